// All the shortest paths: a row for each step, joined by lines as thick as their share of paths.

import { filmName, h, number, percent, svg } from "./dom.js";

const centre = (index, row, columns) => (100 * (index + 0.5 + (columns - row.cells.length) / 2)) / columns;

function lines(above, below, columns) {
  const isChosen = (flow) => above.cells[flow.above].chosen && below.cells[flow.below].chosen;
  const flows = [...below.flows].sort((a, b) => isChosen(a) - isChosen(b));
  return svg("svg", { viewBox: "0 0 100 10", preserveAspectRatio: "none", "aria-hidden": true },
    flows.map((flow) => {
      const from = centre(flow.above, above, columns), to = centre(flow.below, below, columns);
      const d = `M${from} 0C${from} 6 ${to} 4 ${to} 10`;
      return svg("path", { d, "stroke-width": 1 + 9 * Math.sqrt(flow.share), class: isChosen(flow) && "chosen" });
    }));
}

function cell({ text, year, records, share, chosen }, isFilm, isEnd, actions) {
  const kind = `cell ${isFilm ? "of-film" : "of-person"}${chosen ? " chosen" : ""}`;
  const portion = !isEnd && h("small", {}, percent(share));
  if (text === null) {
    return h("li", {}, h("div", { class: `${kind} others` },
      h("span", {}, `${number(records)} other ${isFilm ? "films" : "actors"}`), portion));
  }
  if (isEnd) return h("li", {}, h("div", { class: kind }, h("bdi", {}, text)));
  const name = isFilm ? filmName({ title: text, year }) : text;
  const onclick = () => actions.avoid(isFilm ? "avoid_film" : "avoid", name);
  const label = `Avoid ${name}, on ${percent(share)} of the paths`;
  return h("li", {}, h("button", { type: "button", class: kind, onclick, title: label, "aria-label": label },
    h("bdi", {}, text), portion));
}

export function picture(rows, actions) {
  const columns = Math.max(3, ...rows.map((row) => row.cells.length));
  return h("div", { class: "picture", "--columns": columns }, rows.flatMap((row, depth) => [
    depth > 0 && lines(rows[depth - 1], row, columns),
    h("ul", { "aria-label": `${depth % 2 ? "Films" : "Actors"} at step ${Math.ceil(depth / 2)}` },
      row.cells.map((each) => cell(each, depth % 2, depth === 0 || depth === rows.length - 1, actions))),
  ]));
}
