// This module draws one path, as people and the films between them.

import { button, filmLabel, filmName, h } from "./dom.js";
import { openActor, openFilm } from "./sheet.js";

function initials(name) {
  const words = name.replace(/\(.*|,? [JS]r\.$/, "").split(", ").reverse().join(" ").match(/\p{L}\S*/gu) ?? ["?"];
  return (words.length > 1 ? [words[0], words.at(-1)] : words).map((word) => [...word][0]).join("");
}

// An entry with no `onclick` cannot be opened. In a game, opening it would give the answer away.
const entry = (kind, parts, onclick) =>
  h("li", { class: kind }, onclick ? button(parts, onclick, { "aria-haspopup": "dialog" }) : h("div", {}, parts));

export const person = (name, isEnd, onclick) =>
  entry(isEnd ? "person end" : "person", [h("span", { class: "face", "aria-hidden": true }, initials(name)), h("bdi", {}, name)], onclick);

export const film = (which, onclick) => entry("film", [h("span", { class: "frame", "aria-hidden": true }), filmLabel(which)], onclick);

export function chain(source, links, target = links.at(-1)?.costar) {
  const actor = (name) => person(name, name === source || name === target, () => openActor(name));
  return h("ol", { class: "chain" }, actor(source), links.flatMap((link) => [film(link, () => openFilm(link)), actor(link.costar)]));
}

export const describeChain = (source, links) =>
  `${source} ${links.map((link) => `was in ${filmName(link)} with ${link.costar}`).join(", who ")}.`;
