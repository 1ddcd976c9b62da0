// This view shows how many actors lie at each distance from one, beside the best centres.

import { fetchApi } from "./api.js";
import { button, h, internalLink, number, percent, plural } from "./dom.js";
import { openDistance } from "./sheet.js";
import { duration } from "./views.js";

// The first ranking of a large database takes seconds, so this card fills in when it can.
function bestCentersCard(name, signal) {
  const note = h("p", { class: "facts" }, "Ranking them…"), list = h("ol", { class: "ranking" });
  fetchApi("top", {}, signal).then(({ answer }) => {
    note.textContent = "By their mean distance.";
    list.append(...answer.centers.map((each) => h("li", {},
      internalLink({ center: each.name }, { "aria-current": each.name === name }, h("bdi", {}, each.name), h("small", {}, each.mean.toFixed(3))))));
  }, () => (note.textContent = "They could not be ranked."));
  return h("section", { class: "card" }, h("h2", {}, "The best centres"), note, list);
}

// This fills in later too. It is left out if there are no pairs, or if they cannot be counted.
function separationLine(signal) {
  const line = h("p", { class: "facts", id: "separation" });
  fetchApi("separation", {}, signal).then(({ answer }) => {
    if (!answer.farthest) return;
    const about = answer.exact ? "" : "about ", atLeast = answer.diameter_exact ? "" : "at least ";
    line.textContent = `Among the ${number(answer.component)} actors of the largest connected group, two are ${about}`
      + `${answer.mean.toFixed(2)} links apart on average, and the farthest two ${atLeast}${answer.diameter}.`;
  }, () => line.remove());
  return line;
}

export async function centerView(typed, signal) {
  const { answer: { name, counts, mean, unreachable, cut_off: isCutOff, taken }, milliseconds } = await fetchApi("center", { name: typed }, signal);
  const reached = counts.reduce((a, b) => a + b), most = counts.reduce((a, b) => Math.max(a, b));
  const [summary, rest] = isCutOff ? ["cut off", "from the main group of actors"] : [`${mean.toFixed(2)} links`, "from the average actor"];
  const bar = (count, distance) => button(
    [h("span", { class: "bar", "--size": count / most }), h("small", {}, percent(count / reached))],
    () => openDistance(name, distance),
    { "aria-label": `${percent(count / reached)}: list the ${plural(count, "actor")} at ${plural(distance, "link")}` });
  const node = h("section", { class: "card" },
    h("h2", {}, h("bdi", {}, name), " is ", h("strong", {}, summary), ` ${rest}`),
    h("p", { class: "facts" },
      `${plural(reached, "actor")} reached, ${number(unreachable)} unreachable · found in ${duration(milliseconds)}`),
    h("table", { class: "histogram" },
      h("thead", {}, h("tr", {}, ["Links", "Actors", "Share"].map((text) => h("th", { scope: "col" }, text)))),
      h("tbody", {}, counts.map((count, distance) => h("tr", {},
        h("th", { scope: "row" }, distance), h("td", {}, number(count)), h("td", {}, bar(count, distance)))))),
    h("p", { class: "facts" }, "Choose a bar to see who is there."),
    separationLine(signal));
  return {
    title: `Around ${name}`,
    announcement: `${name} is ${summary} ${rest}.`,
    nodes: [h("div", { class: "wide-first" }, node, bestCentersCard(name, signal))],
    taken: taken?.map((each) => ({ ...each, argument: "center" })),
  };
}
