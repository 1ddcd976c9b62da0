// This draws all the shortest paths as a row for each step, joined by lines. The server lays it out.

import { button, filmName, h, percent, plural, svg } from "./dom.js";
import { openActor, openFilm, openRow } from "./sheet.js";

const lines = (flows) => svg("svg", { viewBox: "0 0 100 1", preserveAspectRatio: "none", "aria-hidden": true },
  flows.map(({ curve: [start, ...rest], thickness, chosen }) =>
    svg("path", { d: `M${start}C${rest.join(" ")}`, "stroke-width": thickness, class: chosen && "chosen" })));

function cell({ text, year, records, share, chosen }, depth, isEnd) {
  const isFilm = depth % 2 === 1, film = { title: text, year };
  const kind = `cell ${isFilm ? "of-film" : "of-person"}${chosen ? " chosen" : ""}`;
  const portion = !isEnd && h("small", {}, percent(share));
  if (text === null) {
    const words = plural(records, `other ${isFilm ? "film" : "actor"}`);
    return button([h("span", {}, words), portion], () => openRow(depth), { class: `${kind} others`, "aria-haspopup": "dialog" });
  }
  const open = () => (isFilm ? openFilm(film) : openActor(text));
  return button([h("bdi", {}, text), portion], open, { class: kind, title: isFilm ? filmName(film) : text, "aria-haspopup": "dialog" });
}

export const picture = (rows) => h("div", { class: "picture" }, rows.flatMap((row, depth) => [
  depth > 0 && lines(row.flows),
  h("ul", { "--left": `${row.left}%`, "--pitch": `${row.pitch}%`, "aria-label": `${depth % 2 ? "Films" : "Actors"} at link ${Math.ceil(depth / 2)}` },
    row.cells.map((each) => h("li", {}, cell(each, depth, depth === 0 || depth === rows.length - 1)))),
]));
