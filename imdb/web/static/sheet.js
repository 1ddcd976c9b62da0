// The sheet is a dialog that lists an actor's films, a film's cast, or the like. Each entry opens another page.
//
// Each page is an entry in the browser's history, so Back returns through them. The entry remembers the page's
// `kind` and `subject`, its `depth` among the open pages, and the `place` where the visitor left its list.

import { currentQuery, navigate, navigateWith, pushEntry, remember, remembered } from "./address.js";
import { fetchApi } from "./api.js";
import { $, button, filmLabel, filmName, h, percent, plural } from "./dom.js";
import { sentence } from "./views.js";

// `beneath` has the address and the `ends` of the view under the sheet. `shown` is the page on the sheet, if any.
let beneath = {}, shown;

function open(kind, subject) {
  const entry = remembered();
  pushEntry(currentQuery(), { ...entry, sheet: { kind, subject, depth: (entry.sheet?.depth ?? 0) + 1 } });
  showSheet();
}

export const openActor = (name) => open("actor", name);

export const openFilm = ({ title, year }) => open("film", { title, year });

export const openRow = (depth) => open("row", depth);

export const openDistance = (name, links) => open("distance", { name, links });

function close() {
  $("sheet").close();
  history.go(-shown.depth);
}

// Returns the "Go through" and "Avoid" buttons, if a path is on show. The suffix is "_film" for a film.
function filterButtons(suffix, name) {
  if (!beneath.ends || beneath.ends.includes(name)) return [];
  const [via, avoid] = [`via${suffix}`, `avoid${suffix}`];
  const without = (key) => currentQuery().getAll(key).filter((other) => other !== name);
  return [
    button("Go through", () => navigateWith({ via: null, via_film: null, [via]: name, [avoid]: without(avoid) }), { class: "primary" }),
    button("Avoid", () => navigateWith({ [avoid]: [...without(avoid), name], [via]: without(via) })),
  ];
}

const actorItem = (name, note) => button([h("bdi", {}, name), note && h("small", {}, note)], () => openActor(name));

const filmItem = (film, note) => button([filmLabel(film), note && h("small", {}, note)], () => openFilm(film));

// A page has a heading, actions, and `load(start)`, which gives a total and the items from there on.

function actorPage(name) {
  const target = currentQuery().get("target");
  const start = () => navigate(target && target !== name ? { source: name, target } : { source: name });
  return {
    heading: h("bdi", {}, name),
    actions: [...filterButtons("", name), button("Start from here", start), button("How central?", () => navigate({ center: name }))],
    noun: "film",
    async load() {
      const { films } = (await fetchApi("credits", { name, exact: true })).answer;
      return { total: films.length, items: films.reverse().map((film) => filmItem(film)) };
    },
  };
}

function filmPage(film) {
  return {
    heading: filmLabel(film),
    actions: filterButtons("_film", filmName(film)),
    noun: "actor",
    async load() {
      const { cast } = (await fetchApi("cast", { title: filmName(film), exact: true })).answer;
      return { total: cast.length, items: cast.map((name) => actorItem(name)) };
    },
  };
}

function rowPage(depth) {
  const isFilm = depth % 2 === 1;
  return {
    heading: `${isFilm ? "Films" : "Actors"} at link ${Math.ceil(depth / 2)}`,
    noun: isFilm ? "film" : "actor",
    order: ", with their share of the paths",
    async load(start) {
      const { total, cells } = (await fetchApi("row", [...currentQuery(), ["depth", depth], ["start", start]])).answer;
      const item = ({ text, year, share }) => (isFilm ? filmItem({ title: text, year }, percent(share)) : actorItem(text, percent(share)));
      return { total, items: cells.map(item) };
    },
  };
}

function distancePage({ name, links }) {
  return {
    heading: [`${plural(links, "link")} from `, h("bdi", {}, name)],
    noun: "actor",
    order: ", the best known first",
    async load(start) {
      const { total, actors } = (await fetchApi("at", { name, links, start, exact: true })).answer;
      return { total, items: actors.map((actor) => actorItem(actor)) };
    },
  };
}

const PAGES = { actor: actorPage, film: filmPage, row: rowPage, distance: distancePage };

// Shows the page that this entry of the history remembers, or closes the sheet if it has none.
export async function showSheet() {
  const sheet = $("sheet");
  shown = remembered().sheet;
  if (!shown) return sheet.close();
  const { kind, subject, depth, place } = shown, page = PAGES[kind](subject);
  const note = h("p", { class: "facts", role: "status" }), list = h("ul", { class: "items" });
  const more = button("Show more", showMore, { hidden: true });
  const itemAt = (index) => list.children[index]?.firstChild;

  // Loads items until the list has at least this many, or all that there are.
  async function load(length) {
    more.hidden = true;
    try {
      let total = length;
      while (list.children.length < Math.min(length, total)) {
        const loaded = await page.load(list.children.length);
        total = loaded.total;
        list.append(...loaded.items.map((item) => h("li", {}, item)));
      }
      note.textContent = plural(total, page.noun) + (page.order ?? "");
      more.hidden = list.children.length >= total;
    } catch (error) {
      note.textContent = sentence(error.message);
      more.hidden = false;
    }
  }

  async function showMore() {
    const start = list.children.length;
    await load(start + 1);
    itemAt(start)?.focus();
  }

  function rememberPlace(event) {
    const index = [...list.children].indexOf(event.target.closest("li"));
    remember({ sheet: { ...shown, place: { index, length: list.children.length, scroll: sheet.scrollTop } } });
  }

  list.addEventListener("click", rememberPlace, { capture: true });
  sheet.replaceChildren(h("div", {},
    h("div", { class: "top" },
      depth > 1 && button("←", () => history.back(), { id: "sheet-back", class: "round", "aria-label": "Back", "data-repeats": "" }),
      h("h2", { id: "sheet-heading", tabindex: -1 }, page.heading),
      button("×", close, { class: "round", "aria-label": "Close" })),
    h("p", { class: "offers" }, page.actions ?? []), note, list, more));
  if (!sheet.open) sheet.showModal();
  sheet.scrollTop = 0;
  $("sheet-heading").focus();
  await load(place?.length ?? 1);
  if (place && list.isConnected) {
    itemAt(place.index)?.focus();
    sheet.scrollTop = place.scroll;
  }
}

// The sheet is hidden while another view loads, and restored once it is on show.
export function hideSheet() {
  beneath = { ...beneath, query: null };
  $("sheet").close();
}

export function restoreSheet({ ends }) {
  beneath = { query: `${currentQuery()}`, ends };
  showSheet();
}

// Whether Back or Forward has just moved among the sheet's pages, and left the view beneath as it was.
export const isSheetStep = () => Boolean(shown ?? remembered().sheet) && beneath.query === `${currentQuery()}`;

export function startSheet() {
  $("sheet").addEventListener("cancel", close);
  $("sheet").addEventListener("click", (event) => event.target === $("sheet") && close()); // That is the backdrop.
}
