// A name box with suggestions, after the ARIA combobox pattern.

import { ask } from "./api.js";
import { h, plural } from "./dom.js";

function career({ credits, first_year: first, last_year: last, known_for: films }) {
  const years = first === last ? first : `${first}–${last}`;
  const titles = films.map((film) => film.title).join(" · ");
  return credits ? `${plural(credits, "film")}, ${years} · ${titles}` : "no films";
}

export function combobox(input, onChoose) {
  const list = h("ul", { id: `${input.id}-options`, role: "listbox", "aria-label": "Suggestions" });
  let actors = [], active = -1, pending;

  function show(found) {
    actors = found;
    list.replaceChildren(...actors.map((actor, index) =>
      h("li", { id: `${list.id}-${index}`, role: "option", onclick: () => choose(index) },
        h("bdi", {}, actor.name), h("small", {}, career(actor)))));
    list.hidden = !actors.length;
    input.setAttribute("aria-expanded", !list.hidden);
    activate(-1);
  }

  function activate(index) {
    active = index;
    [...list.children].forEach((option, i) => option.setAttribute("aria-selected", i === index));
    if (index < 0) return input.removeAttribute("aria-activedescendant");
    input.setAttribute("aria-activedescendant", list.children[index].id);
    list.children[index].scrollIntoView({ block: "nearest" });
  }

  function close() {
    pending?.abort();
    show([]);
  }

  function choose(index) {
    input.value = actors[index].name;
    close();
    onChoose();
  }

  async function suggest() {
    const q = input.value.trim();
    if (!q) return close();
    pending?.abort();
    const { signal } = (pending = new AbortController());
    try {
      let { answer } = await ask("find", { q, limit: 7, complete: true }, signal);
      if (!answer.length) ({ answer } = await ask("find", { q, limit: 7 }, signal));
      show(answer);
    } catch {
      if (!signal.aborted) show([]); // a search will say what is wrong
    }
  }

  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    if (step) {
      event.preventDefault();
      if (!actors.length) suggest();
      else activate(active < 0 && step < 0 ? actors.length - 1 : (active + step + actors.length) % actors.length);
    } else if (event.key === "Enter" && active >= 0) {
      event.preventDefault();
      choose(active);
    } else if (event.key === "Tab" && active >= 0) {
      input.value = actors[active].name;
    } else if (event.key === "Enter" || event.key === "Escape") {
      close();
    }
  });
  input.addEventListener("input", suggest);
  input.addEventListener("blur", close);
  list.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the focus here
  input.setAttribute("role", "combobox");
  input.setAttribute("aria-autocomplete", "list");
  input.setAttribute("aria-controls", list.id);
  input.after(list);
  close();
}
