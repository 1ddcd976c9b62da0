// This view is the game's board. It shows a game of game.js, and writes its progress into the address.

import { currentQuery, refresh, remember, remembered, replaceParameters } from "./address.js";
import { fetchApi } from "./api.js";
import { film, person } from "./chain.js";
import { combobox } from "./combobox.js";
import { $, button, h, plural } from "./dom.js";
import { endingCards } from "./ending.js";
import { giveUp, hasMoreHints, hintsHere, makeMove, openGame, save, takeHint, undo, writeAddress } from "./game.js";
import { describeGuesses } from "./guesses.js";
import { caption, kindOf, newPuzzle, today } from "./puzzles.js";
import { copy, loopbackWarning, shareText } from "./share.js";
import { sentence, suggestionButtons } from "./views.js";

const HINT_LABELS = ["Hint", "Tell me", "List them"];
const RULES = "Name a film, then a co-star in it. That makes a link, and par is the fewest links that can do it.";
const RESTARTED = "This database does not allow your earlier moves, so the game starts again.";
const PLAYED_ELSEWHERE = "You have played on in another tab, and this is where that game stands.";

// This has the `game` on the board, its `queue` of actions, and a `signal` that is aborted once the visitor has left it.
let shown;

function showMessage(kind, ...parts) {
  $("message").className = kind;
  $("message").replaceChildren(...parts.filter(Boolean));
}

function showBoard(game) {
  const { source, target, par, steps, turn, hints, hint, listed } = game.position;
  const asFilm = (step) => ({ title: step.slice(0, -" (1995)".length), year: step.slice(-5, -1) });
  $("caption").textContent = caption(game.puzzle);
  $("ends").replaceChildren(h("bdi", {}, source), h("span", {}, " to "), h("bdi", {}, target));
  $("par").textContent = par;
  $("tally").textContent = `${plural(Math.floor(steps.length / 2), "link")} so far${hints ? ` · ${plural(hints, "hint")}` : ""}`;
  $("so-far").replaceChildren(person(source, true), ...steps.map((step, i) => (i % 2 ? person(step, false) : film(asFilm(step)))));
  $("goal").replaceChildren(person(target, true));
  if (turn === "actor") $("goal").firstChild.append(button("Finish here", () => move(target), { "aria-label": `Finish here, with ${target}` }));
  const last = steps.at(-1) ?? source;
  $("move-label").textContent = turn === "film" ? `A film with ${last}` : `A co-star in ${asFilm(last).title}`;
  $("move").placeholder = turn === "film" ? "Its title" : "Their name";
  $("undo").ariaDisabled = !steps.length;
  $("hint").textContent = HINT_LABELS[hintsHere(game)] ?? HINT_LABELS.at(-1);
  $("hint").ariaDisabled = !hasMoreHints(game);
  if (listed) $("clue").replaceChildren(suggestionButtons(`${hint}:`, listed, move));
  else $("clue").textContent = hint ? sentence(hint).replace(/·\.$/, "·") : "";
  showMessage("", remembered().moveNote || (!steps.length && !hint && RULES));
}

// Brings the box for the next move into sight, with what is said below it, as far as that fits.
function revealMove() {
  $("move-form").scrollIntoView({ block: "nearest" });
  $("move-label").scrollIntoView({ block: "nearest" });
}

// Gives back a move that was not made, unless the player has begun to type another.
function giveBack(typed) {
  if (!typed || $("move").value) return;
  $("move").value = typed;
  $("move").select();
}

function showOutcome(game, typed) {
  const { taken, refused, suggestions, turn } = game.position, note = describeGuesses(taken);
  if (refused) {
    showMessage("refusal", `${note} ${refused}`.trim(), suggestionButtons("Did you mean", suggestions, move));
    return giveBack(typed);
  }
  writeAddress(game);
  remember({ moveNote: note });
  if (!turn) return refresh();
  showBoard(game);
  $("status").textContent = `${$("move-label").textContent}?`;
}

// An action is saved even if the visitor has left before the server answers.
async function perform(board, action, typed) {
  if (!board.game.position.turn) return;
  const next = await action(board.game);
  if (next === board.game) return;
  const saved = save(next);
  board.game = saved ?? board.game;
  if (board.signal.aborted) return;
  if (saved) return showOutcome(saved, typed);
  remember({ moveNote: PLAYED_ELSEWHERE });
  giveBack(typed);
  refresh();
}

// Actions run one at a time, so that a quick player's next move follows from the last.
function act(action, typed) {
  const board = shown;
  board.queue = board.queue.then(async () => {
    try {
      await perform(board, action, typed);
    } catch (error) {
      if (board.signal.aborted) return;
      showMessage("refusal", sentence(error.message), typed ? ` “${typed}” was not played; try again.` : " Try again.");
      giveBack(typed);
    }
    if (!board.signal.aborted) revealMove();
  });
}

function move(text) {
  const typed = text.trim();
  $("move").focus();
  if (!typed) return;
  $("move").value = "";
  act((game) => makeMove(game, typed), typed);
}

// A press asks for the hint that the button offered, so a second press before it has come asks for nothing.
function askForHint() {
  const { hints } = shown.game.position;
  act((game) => (game.position.hints === hints ? takeHint(game) : game));
}

async function share() {
  const { puzzle, position: { source, target, par } } = shown.game;
  const shared = shareText(`Six Degrees, ${source} to ${target}: can you do it in ${par} links?`, puzzle);
  showMessage("", shared, loopbackWarning());
  revealMove();
  shared.before(h("strong", {}, await copy(shared)));
}

export async function playView(signal) {
  if (!/^(\d+|own)$/.test(currentQuery().get("play"))) replaceParameters({ play: today() });
  const query = currentQuery();
  for (const each of $("puzzles").children) each.ariaCurrent = each.dataset.kind === kindOf(query) || null;
  if (kindOf(query) === "own" && !query.get("source")) return { title: "Your own pair", nodes: [], focus: "source" };

  const { game, taken, restarted } = await openGame(query, signal);
  if (`${game.puzzle}` !== `${shown?.game.puzzle}`) $("move").value = "";
  shown = { game, queue: Promise.resolve(), signal };
  if (!restarted) writeAddress(game);
  const { source, target, par, turn, verdict } = game.position;
  const view = { title: `Play: ${source} to ${target}`, taken };
  if (!turn) {
    return { ...view, game: "over", announcement: sentence(verdict), nodes: [endingCards(game, remembered().moveNote)], focus: "verdict" };
  }
  showBoard(game);
  if (restarted) showMessage("refusal", RESTARTED);
  const focus = matchMedia("(pointer: coarse)").matches ? "ends" : "move"; // An on-screen keyboard would hide the puzzle.
  return { ...view, game: "playing", announcement: `Get from ${source} to ${target}. Par is ${par} links.`, nodes: [], focus };
}

export function startPlay() {
  const suggest = async (q, signal) =>
    (await fetchApi("complete", { q, turn: shown.game.position.turn, limit: 6 }, signal)).answer.map((name) => ({ name }));
  combobox($("move"), suggest, () => move($("move").value));
  $("move-form").addEventListener("submit", (event) => {
    event.preventDefault();
    move($("move").value);
  });
  $("undo").addEventListener("click", () => act(undo));
  $("hint").addEventListener("click", askForHint);
  $("share").addEventListener("click", share);
  $("give-up").addEventListener("click", () => $("confirm").showModal());
  $("keep-playing").addEventListener("click", () => $("confirm").close());
  $("really-give-up").addEventListener("click", () => {
    $("confirm").close();
    act(giveUp);
  });
  for (const each of document.querySelectorAll("button[data-kind]")) each.addEventListener("click", () => newPuzzle(each.dataset.kind));
}
