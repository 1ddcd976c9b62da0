// The browser keeps each daily game under a key of its own, so that Back or a later visit finds it as it was left.

const VERSION = 2;
const VERSION_1_KEY = "six-degrees:today";

const keyOf = (puzzle) => `six-degrees:game:${puzzle}`;

// Returns how this puzzle has been played, as a query string, or null if nothing is saved.
export function savedProgress(puzzle) {
  try {
    const saved = JSON.parse(localStorage.getItem(keyOf(puzzle)) ?? localStorage.getItem(VERSION_1_KEY));
    if (saved?.version === VERSION || (saved?.version === 1 && saved.puzzle === `${puzzle}`)) return saved.progress;
  } catch {} // Storage may be turned off. The address still holds the game.
  return null;
}

export function saveProgress(puzzle, progress) {
  try {
    localStorage.setItem(keyOf(puzzle), JSON.stringify({ version: VERSION, progress: `${progress}` }));
  } catch {} // Storage may be full, too.
}
