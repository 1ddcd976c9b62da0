// This module opens a game and acts in it. The server has the rules. A game is never changed, and has:
//   puzzle    the parameters that start it
//   progress  the parameters of how it has been played: each `step`, `give_up`, and a `hinted` for each
//             hint, which names the film or actor that the chain then ended in
//   position  the server's answer for that progress
//   saved     what the browser had saved when this tab last looked

import { remember, remembered, replaceParameters, withParameters } from "./address.js";
import { fetchApi, Refusal } from "./api.js";
import { endsOf, isDaily, puzzleOf } from "./puzzles.js";
import { savedProgress, saveProgress } from "./saved.js";

const PROGRESS = ["step", "hinted", "give_up"];
// These are the hints at one position, in order.
const HINTS = ["clue", "name", "list"];
const MAX_HINTS = 999; // The API counts no more.

const lastStep = ({ puzzle, progress }) => progress.getAll("step").at(-1) ?? puzzle.get("source");

export const hintsHere = (game) => game.progress.getAll("hinted").filter((step) => step === lastStep(game)).length;

export const hasMoreHints = (game) => hintsHere(game) < HINTS.length;

// Reads the progress in an address or a save. Those of version 1 have the number of `hints` and the kind of
// `hint` on show, and do not say where the others were taken.
function readProgress(puzzle, text) {
  const query = new URLSearchParams(text);
  const progress = new URLSearchParams([...query].filter(([key]) => PROGRESS.includes(key)));
  const hints = Math.min(Number(query.get("hints")), MAX_HINTS), takenHere = HINTS.indexOf(query.get("hint")) + 1;
  for (let i = 0; i < hints; i++) progress.append("hinted", i < takenHere ? lastStep({ puzzle, progress }) : "");
  return progress;
}

export function writeAddress({ progress, saved }) {
  replaceParameters({ hints: null, hint: null, ...Object.fromEntries(PROGRESS.map((key) => [key, progress.getAll(key)])) });
  remember({ saved });
}

async function fetchPosition(game, move, signal) {
  const { puzzle, progress } = game;
  const parameters = withParameters({
    source: puzzle.get("source"),
    target: puzzle.get("target"),
    seed: isDaily(puzzle) ? puzzle.get("play") : null,
    step: progress.getAll("step"),
    hints: progress.getAll("hinted").length,
    hint: move ? null : HINTS[hintsHere(game) - 1],
    give_up: progress.get("give_up"),
    move,
  }, "");
  return (await fetchApi("play", parameters, signal)).answer;
}

// Resolves to the `game` of an address, as it was saved if it was, and the guesses `taken` at its names.
// If this database refuses its moves, the game is a new one, and `restarted` is true. Any other failure is
// thrown, so that no move can be made over a save that was not read.
export async function openGame(query, signal) {
  const progress = new URLSearchParams();
  const start = await fetchPosition({ puzzle: puzzleOf(query, await endsOf(query, signal)), progress }, null, signal);
  const puzzle = puzzleOf(query, start), saved = savedProgress(puzzle), { taken } = start;
  const fresh = { puzzle, progress, position: start, saved };
  // If the save is as it was when this address was written, the address also has any moves that could not be saved.
  const isSaveNewer = saved !== null && saved !== remembered().saved;
  const played = { ...fresh, progress: readProgress(puzzle, isSaveNewer ? saved : query) };
  if (!played.progress.size) return { game: fresh, taken };
  try {
    return { game: { ...played, position: await fetchPosition(played, null, signal) }, taken };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { game: fresh, taken, restarted: true };
  }
}

// Each action takes a game, and resolves to the next. An action that does not apply gives the same game.

async function withProgress(game, changes) {
  const next = { ...game, progress: withParameters(changes, game.progress) };
  return { ...next, position: await fetchPosition(next) };
}

export const undo = (game) => (game.position.steps.length ? withProgress(game, { step: game.position.steps.slice(0, -1) }) : game);

export const giveUp = (game) => withProgress(game, { give_up: true });

export const takeHint = (game) =>
  (hasMoreHints(game) ? withProgress(game, { hinted: [...game.progress.getAll("hinted"), lastStep(game)] }) : game);

// If the move is not allowed, the next position has `refused`, and is otherwise as it was.
export async function makeMove(game, text) {
  const answer = await fetchPosition(game, text);
  const next = { ...game, progress: withParameters({ step: answer.steps }, game.progress) };
  const { hint, listed } = hintsHere(next) ? await fetchPosition(next) : {}; // A hint is paid for only once.
  return { ...next, position: { ...answer, hint, listed } };
}

// Saves a daily game, and returns it. If another tab has played on, this saves nothing and returns null.
export function save(game) {
  if (savedProgress(game.puzzle) !== game.saved) return null;
  if (isDaily(game.puzzle) && !game.position.refused) saveProgress(game.puzzle, game.progress);
  return { ...game, saved: savedProgress(game.puzzle) };
}
