// These helpers are shared by the views. A view has `nodes`, and may have:
//   title         for the browser's tab
//   announcement  its answer in words, for screen readers
//   taken         the server's guesses at names
//   ends          the two actors, if it shows a chain that can be filtered
//   game          "playing" or "over", if it is a game
//   focus         the id of the element that should have the focus

import { refresh } from "./address.js";
import { button, h } from "./dom.js";

export const duration = (ms) => (ms < 1 ? `${Math.round(1000 * ms)} µs` : `${ms.toFixed(ms < 10 ? 1 : 0)} ms`);

export const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}${text.endsWith(".") ? "" : "."}`;

export function notice(heading, words, ...more) {
  const headline = h("h2", {}, heading);
  const node = h("section", { class: "card notice" }, headline, h("p", {}, words), more);
  return { title: headline.textContent, announcement: `${headline.textContent}. ${words}`, nodes: [node] };
}

export const suggestionButtons = (words, names, onChoose) =>
  names.length > 0 && h("span", { class: "offers" }, words, names.map((name) => button(name, () => onChoose(name))));

// This is for a request that failed, and may well work the next time.
export const failureView = (error, retry = refresh) => notice("No answer", sentence(error.message), button("Try again", retry));
