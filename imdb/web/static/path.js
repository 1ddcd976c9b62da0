// This view shows a chain between two actors, beside the picture of all the shortest paths.

import { navigate, navigateWith, withParameters } from "./address.js";
import { fetchApi } from "./api.js";
import { chain, describeChain } from "./chain.js";
import { button, h, internalLink, plural } from "./dom.js";
import { filterWords, NO_FILTERS } from "./filters.js";
import { storedParameters } from "./guesses.js";
import { picture } from "./picture.js";
import { duration, notice } from "./views.js";

const MAX_LINKS = 50; // The API allows no greater max_links.

function noPath({ source, target, reason, links_needed: needed, cut_off: cutOff }, query) {
  if (reason === "not-connected") {
    const who = cutOff.length > 1 ? "Both are" : `${cutOff[0]} is`;
    return notice("No path", `${source} and ${target} are not connected at all. ${who} cut off from the main group of actors.`);
  }
  if (reason === "filtered") {
    return notice(["No path", filterWords(query)], `No chain from ${source} to ${target} passes these filters.`,
      button("Clear the filters", () => navigateWith(NO_FILTERS)));
  }
  return notice(["Too far apart", filterWords(query)], `The shortest chain from ${source} to ${target} has ${plural(needed, "link")}.`,
    needed <= MAX_LINKS && button("Show it anyway", () => navigateWith({ max_links: needed })));
}

// Returns the path to show. That is a stop of /api/tour, unless `path` gives a number in stored order.
async function chosenPath(query, signal) {
  if (/^[1-9]\d*$/.test(query.get("path"))) {
    const index = BigInt(query.get("path")) - 1n;
    const { answer: { count, paths } } = await fetchApi("paths", [...query, ["start", index], ["limit", 1]], signal);
    if (paths.length) return { count, index, links: paths[0], last: true, caption: `Path ${index + 1n}` };
  }
  const { answer } = await fetchApi("tour", query, signal);
  const stop = Number(query.get("stop"));
  return { ...answer, caption: stop ? `Way ${stop + 1}` : "The best known" };
}

function headline({ source, links }, query) {
  if (query.get("target")) return [h("strong", {}, plural(links.length, "link")), " apart"];
  return [h("bdi", {}, source), " has a ", h("strong", {}, `Bacon number of ${links.length}`)];
}

async function chainView(first, milliseconds, query, signal) {
  const { source, target } = first;
  const { count, index, links, last, caption } = await chosenPath(query, signal);
  const width = innerWidth < 560 ? 3 : innerWidth < 1080 ? 4 : 5;
  const rows = count > 1n && (await fetchApi("picture", [...query, ["index", index], ["width", width]], signal)).answer;

  const heading = h("h2", {}, headline(first, query), filterWords(query));
  const another = () => navigateWith({ stop: last ? null : Number(query.get("stop")) + 1 });
  const one = h("section", { class: "card" },
    heading,
    h("p", { class: "facts" }, `${plural(count, "shortest path")} · found in ${duration(milliseconds)}`),
    rows && h("p", { class: "pager" }, button("Another path", another, { id: "another", "data-repeats": "" }), h("span", {}, caption)),
    chain(source, links),
    h("p", { class: "facts" }, "Choose a film or an actor to open it."));
  const all = rows && h("section", { class: "card" },
    h("h2", {}, count > 2n ? `All ${plural(count, "path")}` : "Both paths"),
    h("p", { class: "facts" }, "With the share of them that passes through each film and actor."),
    picture(rows));
  return { title: `${source} to ${target}`, announcement: `${heading.textContent}. ${describeChain(source, links)}`, nodes: [one, all] };
}

export async function pathView(query, signal, again = false) {
  const { answer, milliseconds } = await fetchApi("path", query, signal);
  const { source, target, links, taken } = answer;
  // Ask again by the stored names, so that the time shown is for the search and not for matching the names.
  if (taken && !again) return { ...(await pathView(withParameters(storedParameters(query, taken), query), signal, true)), taken };
  if (!links) return noPath(answer, query);
  if (!links.length && !query.get("target")) return notice(headline(answer, query), "He is the only one who does.");
  if (!links.length) return notice("Good one", "This is only interesting with two different people.");
  return { ...(await chainView(answer, milliseconds, query, signal)), ends: [source, target] };
}

export async function welcomeView(signal) {
  const replies = await Promise.allSettled([1, 2, 3].map(() => fetchApi("random", {}, signal)));
  const pairs = new Map(replies.flatMap(({ value }) => (value ? [[`${value.answer.source} → ${value.answer.target}`, value.answer]] : [])));
  const invitation = h("section", { class: "card invitation" },
    h("h2", {}, "Can you find the chain yourself?"),
    h("p", {}, "Two stars, and a par to match. There is a new puzzle every day."),
    internalLink({ play: "today" }, { class: "button primary" }, "Play today’s puzzle"));
  const tries = pairs.size > 0 && h("section", { class: "card tries" },
    h("h2", {}, "Or have it found for you"), h("p", {}, "Name an actor or two above, or try one of these."),
    [...pairs].map(([words, pair]) => button(words, () => navigate(pair))));
  return { nodes: [h("div", { class: "halves" }, invitation, tries)] };
}
