// The form has the two names, the years, and a chip for each actor or film to avoid or go through.

import { NO_FILTERS, currentQuery, navigate, navigateWith } from "./address.js";
import { fetchApi } from "./api.js";
import { combobox, suggestActors } from "./combobox.js";
import { $, button, h } from "./dom.js";
import { errorView } from "./views.js";

const CHIPS = { via: "Through", via_film: "Through", avoid: "Avoiding", avoid_film: "Avoiding" };

function submit() {
  const [source, target, first, last] = ["source", "target", "first", "last"].map((id) => $(id).value);
  if (!$("form").reportValidity()) return;
  if (matchMedia("(pointer: coarse)").matches) document.activeElement.blur(); // This hides the on-screen keyboard.
  const before = currentQuery(), ends = [before.get("source"), before.get("target")];
  if (before.has("play")) return navigate({ play: "own", source, ...(target.trim() && { target }) });
  const samePair = ends.includes(source) && ends.includes(target);
  const reset = samePair ? {} : { ...NO_FILTERS, max_links: null };
  navigateWith({ ...reset, center: null, source, target: target.trim() ? target : null, years: first || last ? `${first}-${last}` : null });
}

export function fillForm(query) {
  const [first, last = first] = (query.get("years") ?? "").split("-");
  const values = { source: query.get("center") ?? query.get("source"), target: query.get("target"), first, last };
  for (const [id, value] of Object.entries(values)) $(id).value = value ?? "";
  $("form").classList.toggle("for-play", query.has("play"));
  $("form").classList.toggle("for-center", query.has("center"));
  $("connect").textContent = query.has("play") ? "Start" : "Connect";
  $("chips").replaceChildren(...Object.entries(CHIPS).flatMap(([key, word]) => query.getAll(key).map((name) => {
    const remove = () => navigateWith({ [key]: query.getAll(key).filter((other) => other !== name) });
    const label = `Stop ${word === "Through" ? "going through" : "avoiding"} ${name}`;
    return h("li", {}, button([h("small", {}, word), " ", h("bdi", {}, name), " ×"], remove, { "aria-label": label }));
  })));
}

export function startForm() {
  combobox($("source"), suggestActors, () => ($("target").value ? submit() : $("target").focus()));
  combobox($("target"), suggestActors, submit);
  $("form").addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
  $("swap").addEventListener("click", () => {
    [$("source").value, $("target").value] = [$("target").value, $("source").value];
    if ($("source").value && $("target").value) submit();
  });
  $("random").addEventListener("click", async () => {
    try {
      navigate((await fetchApi("random", {})).answer);
    } catch (error) {
      $("result").replaceChildren(...errorView(error).nodes);
    }
  });
  $("center").addEventListener("click", () => {
    const name = $("source").value.trim() || (!$("target").required && $("target").placeholder);
    if (name) navigate({ center: name });
    else $("source").reportValidity();
  });
}
