// The browser keeps each daily game under a key of its own, so that Back or a later visit finds it as it was left.

const VERSION = 2;
const VERSION_1_KEY = "six-degrees:today";

const keyOf = (puzzle) => `six-degrees:game:${puzzle}`;

// Version 1 had the number of hints, and the kind of hint on show. It did not say where the others were taken.
function fromVersion1(saved) {
  const progress = new URLSearchParams(saved.progress);
  const here = progress.getAll("step").at(-1) ?? new URLSearchParams(saved.puzzle).get("source");
  const takenHere = ["clue", "name", "list"].indexOf(progress.get("hint")) + 1;
  for (let i = 0; i < Number(progress.get("hints")); i++) progress.append("hinted", i < takenHere ? here : "");
  progress.delete("hints");
  progress.delete("hint");
  return `${progress}`;
}

// Returns how this puzzle has been played, as a query string, or null if nothing is saved.
export function savedProgress(puzzle) {
  try {
    const saved = JSON.parse(localStorage.getItem(keyOf(puzzle)) ?? localStorage.getItem(VERSION_1_KEY));
    if (saved?.version === VERSION) return saved.progress;
    if (saved?.version === 1 && saved.puzzle === `${puzzle}`) return fromVersion1(saved);
  } catch {} // Storage may be turned off. The address still holds the game.
  return null;
}

export function saveProgress(puzzle, progress) {
  try {
    localStorage.setItem(keyOf(puzzle), JSON.stringify({ version: VERSION, progress: `${progress}` }));
  } catch {}
}
