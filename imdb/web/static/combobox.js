// This is a text box with suggestions, which follows the ARIA combobox pattern.

import { fetchApi } from "./api.js";
import { h, plural } from "./dom.js";

function career({ credits, first_year: first, last_year: last, known_for: films }) {
  const years = first === last ? first : `${first}–${last}`;
  const titles = films.map((film) => film.title).join(" · ");
  return credits ? `${plural(credits, "film")}, ${years} · ${titles}` : "no films";
}

export async function suggestActors(q, signal) {
  let { answer } = await fetchApi("find", { q, limit: 6, complete: true }, signal);
  if (!answer.length) ({ answer } = await fetchApi("find", { q, limit: 6 }, signal));
  return answer.map((actor) => ({ name: actor.name, note: career(actor) }));
}

// On a narrow screen the list pushes the buttons down. If it closed during a click, the button would
// move from under the pointer, so closing waits until the mouse button is released.
let released = Promise.resolve();
addEventListener("mousedown", () => {
  released = new Promise((resolve) => addEventListener("mouseup", () => setTimeout(resolve), { once: true }));
}, true);

// `find` gives the suggestions for some text: each has a name, and may have a note.
export function combobox(input, find, onChoose) {
  const list = h("ul", { id: `${input.id}-options`, role: "listbox", "aria-label": "Suggestions", tabindex: -1 });
  let options = [], active = -1, pending;

  function show(found) {
    options = found;
    list.replaceChildren(...options.map(({ name, note }, index) =>
      h("li", { id: `${list.id}-${index}`, role: "option", onclick: () => choose(index) },
        h("bdi", {}, name), note && h("small", {}, note))));
    list.hidden = !options.length;
    input.setAttribute("aria-expanded", !list.hidden);
    activate(-1);
  }

  function activate(index) {
    active = index;
    for (const [i, option] of [...list.children].entries()) option.setAttribute("aria-selected", i === index);
    if (index < 0) return input.removeAttribute("aria-activedescendant");
    input.setAttribute("aria-activedescendant", list.children[index].id);
    list.children[index].scrollIntoView({ block: "nearest" });
  }

  function close() {
    pending?.abort();
    show([]);
  }

  function choose(index) {
    input.value = options[index].name;
    close();
    onChoose();
  }

  async function suggest() {
    const q = input.value.trim();
    if (!q) return close();
    pending?.abort();
    pending = new AbortController();
    const { signal } = pending;
    try {
      show(await find(q, signal));
    } catch {
      if (!signal.aborted) show([]); // A search will report what is wrong.
    }
  }

  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    if (step) {
      event.preventDefault();
      if (!options.length) suggest();
      else activate(active < 0 && step < 0 ? options.length - 1 : (active + step + options.length) % options.length);
    } else if (event.key === "Enter" && active >= 0) {
      event.preventDefault();
      choose(active);
    } else if (event.key === "Tab" && active >= 0) {
      input.value = options[active].name;
    } else if (event.key === "Enter" || event.key === "Escape") {
      close();
    }
  });
  input.addEventListener("input", suggest);
  input.addEventListener("blur", () => {
    pending?.abort();
    released.then(close);
  });
  input.form.addEventListener("submit", close);
  list.addEventListener("mousedown", (event) => event.preventDefault()); // This keeps the focus in the text box.
  input.setAttribute("role", "combobox");
  input.setAttribute("aria-autocomplete", "list");
  input.setAttribute("aria-controls", list.id);
  input.after(list);
  close();
}
