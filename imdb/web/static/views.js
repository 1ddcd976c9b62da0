// These helpers are shared by the views. A view has a `title`, an `announcement` for screen readers,
// and `nodes`. It may also have `taken`, which is the server's guesses, and `resolvedParameters`,
// which are written into the address.

import { button, h } from "./dom.js";

export const duration = (ms) => (ms < 1 ? `${Math.round(1000 * ms)} µs` : `${ms.toFixed(ms < 10 ? 1 : 0)} ms`);

export const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}${text.endsWith(".") ? "" : "."}`;

export function notice(title, words, ...more) {
  const node = h("section", { class: "card notice" }, h("h2", {}, title), h("p", {}, words), more);
  return { title, announcement: `${title}. ${words}`, nodes: [node] };
}

// Returns the parameters that the server had to guess, with the stored names as their values.
export function storedParameters(query, taken) {
  const stored = (key, text) => taken.find(({ argument, typed }) => argument === key && typed === text)?.name ?? text;
  return Object.fromEntries(taken.map(({ argument: key }) => [key, query.getAll(key).map((text) => stored(key, text))]));
}

export const suggestionButtons = (words, names, onChoose) =>
  names.length > 0 && h("span", { class: "offers" }, words, names.map((name) => button(name, () => onChoose(name))));

function takenView({ argument, typed, name, rivals }, replace) {
  const words = sentence(`Taking “${typed}” as ${name}`);
  const others = replace && suggestionButtons("Or did you mean", rivals, (rival) => replace(argument, name, rival));
  return { words, node: h("p", { class: "taken offers" }, h("span", {}, words), others) };
}

// Returns a note for each guess, unless the guess only changed capital letters.
export function takenViews(taken = [], replace = null) {
  const isPlain = ({ typed, name, rivals }) =>
    !rivals.length && [name, name.replace(/ \(\d{4}\)$/, "")].some((text) => text.toLowerCase() === typed.toLowerCase());
  return taken.filter((each) => !isPlain(each)).map((each) => takenView(each, replace));
}

export const errorView = (error, onSuggestion) =>
  notice("No luck", sentence(error.message), suggestionButtons("Did you mean", error.suggestions ?? [], onSuggestion));
