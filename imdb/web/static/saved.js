// The browser keeps today's game, so that Back or a later visit finds it as it was left.

const KEY = "six-degrees:today";
const VERSION = 1;

// Returns the parameters of how this puzzle has been played, or nothing if another one was saved.
export function savedProgress(puzzle) {
  try {
    const saved = JSON.parse(localStorage.getItem(KEY));
    if (saved?.version === VERSION && saved.puzzle === `${puzzle}`) return new URLSearchParams(saved.progress);
  } catch {} // Storage may be turned off. The address still holds the game.
}

export function saveProgress(puzzle, progress) {
  try {
    localStorage.setItem(KEY, JSON.stringify({ version: VERSION, puzzle: `${puzzle}`, progress: `${progress}` }));
  } catch {}
}
