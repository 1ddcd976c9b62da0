// These cards end a game: the verdict and the score, the player's chain, and a shortest one.

import { chain } from "./chain.js";
import { $, button, h, internalLink, plural } from "./dom.js";
import { caption, levelOf, newPuzzle } from "./puzzles.js";
import { copy, loopbackWarning, shareText } from "./share.js";
import { sentence } from "./views.js";

export function endingCards({ puzzle, position }, note) {
  const { source, target, par, links, shortest, verdict, score } = position;
  const won = links.at(-1)?.costar === target, shared = shareText(score, puzzle);
  const facts = (words) => words && h("p", { class: "facts" }, words);
  async function copyScore({ target: pressed }) {
    pressed.textContent = await copy(shared);
    $("status").textContent = pressed.textContent;
  }
  const summary = h("section", { class: `card ending${won ? " won" : ""}` },
    h("p", { class: "eyebrow" }, caption(puzzle)),
    h("h2", { id: "verdict", tabindex: -1 }, sentence(verdict)),
    facts(note),
    h("p", { id: "score" }, shared),
    facts(loopbackWarning()),
    facts(links.length > 0 && "A mark for each link: ● came nearer, ◐ stayed as far, ○ went farther."),
    h("p", { class: "offers" },
      button("Copy to share", copyScore, { class: "primary" }),
      button("Play another", () => newPuzzle(levelOf(puzzle))),
      internalLink({ source, target }, { class: "button" }, "See every path")));
  const side = (title, length, steps) =>
    h("section", { class: "card" }, h("h2", {}, title), facts(length), chain(source, steps, target));
  return h("div", { class: "halves" }, summary,
    side("Your chain", won ? plural(links.length, "link") : "Unfinished", links),
    side("A shortest chain", plural(par, "link"), shortest));
}
