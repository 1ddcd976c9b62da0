// The sheet is a dialog that lists an actor's films, a film's cast, or the like. Each entry opens another page.

import { currentQuery, navigate, navigateWith } from "./address.js";
import { fetchApi } from "./api.js";
import { $, button, filmLabel, filmName, h, percent, plural } from "./dom.js";
import { sentence } from "./views.js";

let pageStack = []; // These are the pages that the Back button returns through.

// A page has a heading, actions, and `load(start)`, which gives a total and items from there on.
function show(page) {
  const sheet = $("sheet"), note = h("p", { class: "facts", role: "status" }), list = h("ul", { class: "items" });
  pageStack = [...(sheet.open ? pageStack : []), page];
  const back = () => show(pageStack.splice(-2)[0]);
  const more = button("Show more", () => load(true), { hidden: true });

  async function load(moveFocus) {
    more.hidden = true;
    try {
      const { total, items } = await page.load(list.children.length);
      note.textContent = plural(total, page.noun) + (page.order ?? "");
      list.append(...items.map((item) => h("li", {}, item)));
      more.hidden = list.children.length >= total;
      if (moveFocus) items[0]?.focus();
    } catch (error) {
      note.textContent = sentence(error.message);
    }
  }

  sheet.replaceChildren(h("div", {},
    h("div", { class: "top" },
      pageStack.length > 1 && button("←", back, { class: "round", "aria-label": "Back" }),
      h("h2", { id: "sheet-heading", tabindex: -1 }, page.heading),
      button("×", () => sheet.close(), { class: "round", "aria-label": "Close" })),
    h("p", { class: "offers" }, page.actions ?? []), note, list, more));
  sheet.onclick = (event) => event.target === sheet && sheet.close(); // A click on the backdrop closes it.
  if (!sheet.open) sheet.showModal();
  sheet.scrollTop = 0;
  $("sheet-heading").focus();
  load(false);
}

// Returns the "Go through" and "Avoid" buttons, if a path is on show. The suffix is "_film" for a film.
function filterButtons(suffix, name) {
  const query = currentQuery(), [via, avoid] = [`via${suffix}`, `avoid${suffix}`];
  const isEnd = !suffix && [query.get("source"), query.get("target")].includes(name);
  if (!query.get("source") || query.has("play") || query.has("center") || isEnd) return [];
  const without = (key) => query.getAll(key).filter((other) => other !== name);
  return [
    button("Go through", () => navigateWith({ via: null, via_film: null, [via]: name, [avoid]: without(avoid) }), { class: "primary" }),
    button("Avoid", () => navigateWith({ [avoid]: [...without(avoid), name], [via]: without(via) })),
  ];
}

const actorItem = (name, note) => button([h("bdi", {}, name), note && h("small", {}, note)], () => openActor(name));

const filmItem = (film, note) => button([filmLabel(film), note && h("small", {}, note)], () => openFilm(film));

export function openActor(name) {
  const target = currentQuery().get("target");
  const start = () => navigate(target && target !== name ? { source: name, target } : { source: name });
  show({
    heading: h("bdi", {}, name),
    actions: [...filterButtons("", name), button("Start from here", start), button("How central?", () => navigate({ center: name }))],
    noun: "film",
    async load() {
      const { films } = (await fetchApi("credits", { name, exact: true })).answer;
      return { total: films.length, items: films.reverse().map((film) => filmItem(film)) };
    },
  });
}

export function openFilm(film) {
  show({
    heading: filmLabel(film),
    actions: filterButtons("_film", filmName(film)),
    noun: "actor",
    async load() {
      const { cast } = (await fetchApi("cast", { title: filmName(film), exact: true })).answer;
      return { total: cast.length, items: cast.map((name) => actorItem(name)) };
    },
  });
}

export function openRow(query, depth) {
  const isFilm = depth % 2 === 1;
  show({
    heading: `${isFilm ? "Films" : "Actors"} at link ${Math.ceil(depth / 2)}`,
    noun: isFilm ? "film" : "actor",
    order: ", with their share of the paths",
    async load(start) {
      const { total, cells } = (await fetchApi("row", [...query, ["depth", depth], ["start", start]])).answer;
      const item = ({ text, year, share }) => (isFilm ? filmItem({ title: text, year }, percent(share)) : actorItem(text, percent(share)));
      return { total, items: cells.map(item) };
    },
  });
}

export function openDistance(name, links) {
  show({
    heading: [`${plural(links, "link")} from `, h("bdi", {}, name)],
    noun: "actor",
    order: ", the best known first",
    async load(start) {
      const { total, actors } = (await fetchApi("at", { name, links, start, exact: true })).answer;
      return { total, items: actors.map((actor) => actorItem(actor)) };
    },
  });
}
