// The address is the page's whole state: every action changes it, and `render` follows it.

import { currentQuery, navigate, navigateWith, onNavigate, replaceParameters } from "./address.js";
import { fetchApi } from "./api.js";
import { centerView } from "./center.js";
import { $, plural } from "./dom.js";
import { fillForm, startForm } from "./form.js";
import { pathView, welcomeView } from "./path.js";
import { playView, startPlay } from "./play.js";
import { errorView, storedParameters, takenViews } from "./views.js";

// These are the parameters that hold a name or a title.
const NAME_PARAMETERS = ["center", "source", "target", "avoid", "avoid_film", "via", "via_film"];
let pending;

const replace = (key, old, name) => navigateWith({ [key]: currentQuery().getAll(key).map((each) => (each === old ? name : each)) });

async function viewOf(query, signal) {
  try {
    if (query.has("play")) return await playView(query, signal);
    if (query.get("center")) return await centerView(query.get("center"), signal);
    return await (query.get("source") ? pathView(query, signal) : welcomeView(signal));
  } catch (error) {
    const unknown = [...query].find(([key, text]) => NAME_PARAMETERS.includes(key) && error.message.includes(`"${text}"`));
    return errorView(error, (name) => replace(...unknown, name));
  }
}

async function render() {
  pending?.abort();
  pending = new AbortController();
  const { signal } = pending;
  const query = currentQuery(), focused = document.activeElement;
  fillForm(query);
  $("sheet").close();
  $("result").setAttribute("aria-busy", true);
  const view = await viewOf(query, signal);
  if (signal.aborted) return;

  // Show the names as they are stored, and say so where they differ from what was typed.
  const notes = takenViews(view.taken, replace);
  if (view.taken || view.resolvedParameters) {
    replaceParameters({ ...storedParameters(query, view.taken ?? []), ...view.resolvedParameters });
    fillForm(currentQuery());
  }
  const playing = query.has("play");
  $("to-play").ariaCurrent = playing ? "page" : null;
  $("to-explore").ariaCurrent = playing ? null : "page";
  $("puzzles").hidden = !playing;
  $("form").hidden = playing && (query.get("play") !== "own" || Boolean(view.isGame));
  $("game").hidden = !view.inProgress;
  $("notes").replaceChildren(...notes.map(({ node }) => node));
  $("result").replaceChildren(...view.nodes.filter(Boolean));
  $("result").setAttribute("aria-busy", false);
  $("status").textContent = [...notes.map(({ words }) => words), view.announcement ?? ""].join(" ");
  document.title = [view.title, "Six Degrees"].filter(Boolean).join(" · ");
  if (view.focus) $(view.focus).focus({ preventScroll: true });
  else if (!focused.checkVisibility()) ($(focused.id) ?? $("result")).focus({ preventScroll: true });
}

// Links within the page change the address without loading it again.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-inside]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  navigate(new URL(link.href).searchParams);
});
onNavigate(render);
startForm();
startPlay();
render();

fetchApi("info", {}).then(({ answer: info }) => {
  const years = info.first_year ? `, ${info.first_year} to ${info.last_year}` : "";
  const fetched = info.fetched ? ` Fetched on ${info.fetched.slice(0, 10)}.` : "";
  $("database").textContent = `Database: ${info.name}. ${plural(info.actors, "actor")} in ${plural(info.films, "film")}${years}.${fetched}`;
  $("credit").textContent = info.credit;
  $("first").placeholder = info.first_year ?? "";
  $("last").placeholder = info.last_year ?? "";
  $("target").placeholder = info.default_target ?? "Another actor";
  $("target").required = !info.default_target;
}, () => {}); // The page works without its footer, and a search will report what is wrong.
