// This view is the game. The server has the rules, and the address has the game: its puzzle, steps and hints.

import { currentQuery, navigate, refresh, replaceParameters, withParameters } from "./address.js";
import { fetchApi } from "./api.js";
import { chain, film, person } from "./chain.js";
import { combobox } from "./combobox.js";
import { $, button, h, internalLink, plural } from "./dom.js";
import { savedProgress, saveProgress } from "./saved.js";
import { sentence, suggestionButtons, takenViews } from "./views.js";

const RANDOM_SEED_LIMIT = 1e6; // A seed below this is never a date.
const DEFAULT_LEVEL = "medium";
// These parameters say how a puzzle has been played.
const PROGRESS = ["step", "hints", "hint", "give_up"];
// These are the hints at one position, in order, and the labels of the button that asks for each.
const HINTS = { clue: "Hint", name: "Tell me", list: "List them" };
const puzzles = new Map();
let position, lastGuess = "", actionQueue = Promise.resolve();

function today() {
  const now = new Date();
  return `${now.getFullYear() * 10000 + (now.getMonth() + 1) * 100 + now.getDate()}`;
}

const levelOf = (query) => query.get("level") || DEFAULT_LEVEL;

const newPuzzle = (level) => navigate({ play: Math.floor(Math.random() * RANDOM_SEED_LIMIT), level });

// Returns the parameters that start the same game again on any database, with nothing of how it was played.
function shareParameters({ source, target }) {
  const query = currentQuery(), play = query.get("play");
  return new URLSearchParams(play === "own" ? { play, source, target } : { play, level: levelOf(query), source, target });
}

// Returns "own", "today", or the name of a level.
function kindOf(query) {
  const seed = query.get("play"), level = levelOf(query);
  if (seed === "own") return seed;
  return seed === today() && level === DEFAULT_LEVEL ? "today" : level;
}

const caption = (query) =>
  ({ own: "Your own pair", today: "Today’s puzzle" })[kindOf(query)] ?? `Puzzle ${query.get("play")} · ${levelOf(query)}`;

const progressOf = (query) => new URLSearchParams([...query].filter(([key]) => PROGRESS.includes(key)));

function gameParameters({ source, target }, query) {
  const mayBeDaily = /^\d{8}$/.test(query.get("play")) && levelOf(query) === DEFAULT_LEVEL;
  return [["source", source], ["target", target ?? ""], ["seed", mayBeDaily ? query.get("play") : ""], ...progressOf(query)];
}

const nextHint = (query) => Object.keys(HINTS)[Object.keys(HINTS).indexOf(query.get("hint")) + 1];

const isLoopback = () => /^(localhost|.*\.localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/.test(location.hostname);

function showMessage(kind, ...parts) {
  $("message").className = kind;
  $("message").replaceChildren(...parts.filter(Boolean));
}

function showBoard(query) {
  const { source, target, par, steps, turn, hints, hint, listed } = position;
  const asFilm = (step) => ({ title: step.slice(0, -" (1995)".length), year: step.slice(-5, -1) });
  $("caption").textContent = caption(query);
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
  $("hint").textContent = HINTS[nextHint(query) ?? "list"];
  $("hint").ariaDisabled = !nextHint(query);
  const rules = !steps.length && "Name a film, then a co-star in it. That makes a link, and par is the fewest links that can do it.";
  if (listed) showMessage("clue", suggestionButtons(`${hint}:`, listed, move));
  else showMessage(hint ? "clue" : "", hint ? sentence(hint).replace(/·\.$/, "·") : rules);
}

function resultCards(query) {
  const { source, target, par, links, shortest, verdict, score } = position;
  const won = links.at(-1)?.costar === target, link = new URL(`?${shareParameters(position)}`, location).href;
  const shared = h("p", { class: "score", id: "score" }, h("span", {}, score), "\n", h("a", { href: link }, link));
  async function copy(event) {
    const done = await navigator.clipboard?.writeText(`${score}\n${link}`).then(() => true, () => false);
    if (!done) getSelection().selectAllChildren(shared);
    $("status").textContent = event.target.textContent = done ? "Copied" : "Selected: copy it";
  }
  const summary = h("section", { class: `card ending${won ? " won" : ""}` },
    h("p", { class: "eyebrow" }, caption(query)), h("h2", { id: "verdict", tabindex: -1 }, sentence(verdict)),
    h("p", { class: "facts" }, lastGuess), shared,
    isLoopback() && h("p", { class: "facts" }, "Only this computer can open that address. A friend can play the same two names as their own pair."),
    links.length > 0 && h("p", { class: "facts" }, "A mark for each link: ● came nearer, ◐ stayed as far, ○ went farther."),
    h("p", { class: "offers" },
      button("Copy to share", copy, { class: "primary" }),
      button("Play another", () => newPuzzle(levelOf(query))),
      internalLink({ source, target }, { class: "button" }, "See every path")));
  const side = (title, facts, steps) =>
    h("section", { class: "card" }, h("h2", {}, title), h("p", { class: "facts" }, facts), chain(source, steps, target));
  return h("div", { class: "halves" }, summary,
    side("Your chain", won ? plural(links.length, "link") : "Unfinished", links), side("A shortest chain", plural(par, "link"), shortest));
}

// Actions run one at a time, so that a quick player's next move follows from the last.
const enqueue = (action) => (actionQueue = actionQueue.then(action).catch((error) => showMessage("refusal", sentence(error.message))));

function sendAction(changes, typed) {
  return enqueue(async () => {
    const before = `${currentQuery()}`;
    if (!currentQuery().has("play") || !position.turn) return;
    const wanted = changes(currentQuery());
    if (!wanted) return;
    const query = new URLSearchParams(gameParameters(position, currentQuery()));
    const { answer } = await fetchApi("play", [...withParameters(wanted, query), ["move", typed ?? ""]]);
    if (`${currentQuery()}` !== before) return;
    const notes = takenViews(answer.taken).map(({ words }) => words).join(" ");
    if (answer.refused) {
      showMessage("refusal", `${notes} ${answer.refused}`.trim(), suggestionButtons("Did you mean", answer.suggestions, move));
      $("move").value ||= typed;
      return $("move").select();
    }
    position = answer;
    replaceParameters({ ...wanted, step: answer.steps });
    if (kindOf(currentQuery()) === "today") saveProgress(shareParameters(position), progressOf(currentQuery()));
    lastGuess = notes;
    if (!answer.turn) return refresh();
    showBoard(currentQuery());
    if (notes) showMessage("", notes);
    if (!wanted.hint) $("status").textContent = `${$("move-label").textContent}?`;
  });
}

function move(text) {
  $("move").focus();
  if (!text.trim()) return;
  $("move").value = "";
  sendAction(() => ({ hint: null }), text.trim());
}

// Puts today's saved game into the address, if this database still allows its steps. Returns the query.
async function resume(ends, signal) {
  const saved = savedProgress(shareParameters(ends));
  if (saved && (await fetchApi("play", gameParameters(ends, saved), signal).catch(() => null))) {
    replaceParameters(Object.fromEntries(PROGRESS.map((key) => [key, saved.getAll(key)])));
  }
  return currentQuery();
}

export async function playView(query, signal) {
  if (!/^(\d+|own)$/.test(query.get("play"))) replaceParameters({ play: today() });
  query = currentQuery();
  for (const each of $("puzzles").children) each.ariaCurrent = each.dataset.kind === kindOf(query) || null;
  const seed = query.get("play"), key = `${seed} ${levelOf(query)}`;
  if (seed === "own" && !query.get("source")) return { title: "Your own pair", nodes: [], focus: "source" };
  let ends = { source: query.get("source"), target: query.get("target") };
  if (seed !== "own" && !(ends.source && ends.target)) {
    if (!puzzles.has(key)) puzzles.set(key, (await fetchApi("puzzle", { seed, level: levelOf(query) }, signal)).answer);
    ends = puzzles.get(key);
  }
  if (kindOf(query) === "today") query = await resume(ends, signal);
  ({ answer: position } = await fetchApi("play", gameParameters(ends, query), signal));
  const { source, target, par, turn, taken, verdict } = position;
  const view = { title: `Play: ${source} to ${target}`, isGame: true, taken, resolvedParameters: seed === "own" && { source, target } };
  if (!turn) return { ...view, announcement: sentence(verdict), nodes: [resultCards(query)], focus: "verdict" };
  showBoard(query);
  lastGuess = $("move").value = "";
  const focus = matchMedia("(pointer: coarse)").matches ? "ends" : "move"; // An on-screen keyboard would hide the puzzle.
  return { ...view, announcement: `Get from ${source} to ${target}. Par is ${par} links.`, nodes: [], inProgress: true, focus };
}

export function startPlay() {
  const suggest = async (q, signal) =>
    (await fetchApi("complete", { q, turn: position.turn, limit: 6 }, signal)).answer.map((name) => ({ name }));
  combobox($("move"), suggest, () => move($("move").value));
  $("move-form").addEventListener("submit", (event) => {
    event.preventDefault();
    move($("move").value);
  });
  const on = (id, changes) => $(id).addEventListener("click", () => sendAction(changes));
  on("undo", () => position.steps.length > 0 && { step: position.steps.slice(0, -1), hint: null });
  on("hint", (query) => nextHint(query) && { hint: nextHint(query), hints: position.hints + 1 });
  on("give-up", () => ({ give_up: true, hint: null }));
  for (const each of document.querySelectorAll("button[data-kind]")) each.addEventListener("click", () => newPuzzle(each.dataset.kind));
}
