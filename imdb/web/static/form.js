// The form has the two names, the years, and a chip for each filter.
// A box's `defaultValue` is what the address last gave it, so any other value was typed by the visitor.

import { currentQuery, navigate, navigateWith } from "./address.js";
import { fetchApi } from "./api.js";
import { combobox, suggestActors } from "./combobox.js";
import { $ } from "./dom.js";
import { filterChips, NO_FILTERS } from "./filters.js";
import { failureView } from "./views.js";

const typed = (id) => $(id).value.trim();

const isEdited = (id) => $(id).value !== $(id).defaultValue;

// The empty box shows Kevin Bacon as its placeholder, if the database has him.
const defaultTarget = () => ($("target").required ? "" : $("target").placeholder);

const namesOf = (query) => ({ source: query.get("center") ?? query.get("source") ?? "", target: query.get("target") ?? "" });

function setBox(id, value) {
  $(id).defaultValue = value;
  $(id).value = value;
}

// What is typed in these boxes stays, unless their part of the address has changed.
function followAddress(values) {
  const boxes = Object.entries(values);
  if (boxes.every(([id, value]) => value === $(id).defaultValue)) return;
  for (const [id, value] of boxes) setBox(id, value);
}

export function fillForm(query) {
  const [first, last = first] = (query.get("years") ?? "").split("-");
  followAddress(namesOf(query));
  followAddress({ first, last });
  $("form").classList.toggle("for-play", query.has("play"));
  $("form").classList.toggle("for-center", query.has("center"));
  $("connect").textContent = query.has("play") ? "Start" : "Connect";
  $("chips").replaceChildren(...filterChips(query));
}

// Shows the names as they are stored, once the answer has come, except where the visitor has typed since.
export function correctNames(query) {
  for (const [id, name] of Object.entries(namesOf(query))) {
    if (isEdited(id)) $(id).defaultValue = name;
    else setBox(id, name);
  }
  fillForm(query);
}

function swapNames() {
  [$("source").value, $("target").value] = [typed("target"), typed("source")];
}

function submit() {
  if (!typed("source")) swapNames(); // One name is enough, in either box.
  if (!$("form").reportValidity()) return;
  if (matchMedia("(pointer: coarse)").matches) document.activeElement.blur(); // This hides the on-screen keyboard.
  const source = typed("source"), target = typed("target"), before = currentQuery();
  if (before.has("play")) return navigate({ play: "own", source, ...(target && { target }) });
  const ends = [before.get("source"), before.get("target") || defaultTarget()];
  const samePair = ends.includes(source) && ends.includes(target || defaultTarget());
  const reset = samePair ? {} : { ...NO_FILTERS, years: before.get("years"), max_links: null };
  navigateWith({ ...reset, center: null, source, target: target || null });
}

function swap() {
  const isAnswered = currentQuery().has("source");
  if (isAnswered && !typed("target")) $("target").value = defaultTarget();
  swapNames();
  if (typed("source") && typed("target")) submit();
}

function applyYears() {
  const first = typed("first"), last = typed("last");
  if (/s$/i.test(first) && !last) navigateWith({ years: first }); // A decade is a whole range.
  else navigateWith({ years: first || last ? `${first}-${last}` : null });
}

async function askRandomPair() {
  try {
    navigate((await fetchApi("random", {})).answer);
  } catch (error) {
    $("result").replaceChildren(...failureView(error, askRandomPair).nodes);
  }
}

function askCenter() {
  const name = typed("source") || typed("target") || defaultTarget();
  if (name) navigate({ center: name });
  else $("source").reportValidity();
}

export function startForm() {
  combobox($("source"), suggestActors, () => (typed("target") ? submit() : $("target").focus()));
  combobox($("target"), suggestActors, submit);
  $("form").addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
  $("swap").addEventListener("click", swap);
  $("random").addEventListener("click", askRandomPair);
  $("center").addEventListener("click", askCenter);
  for (const id of ["first", "last"]) $(id).addEventListener("change", applyYears);
}
