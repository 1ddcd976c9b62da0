// The address holds the question: every action changes it, and `render` follows it.

import { currentQuery, navigate, onRefresh, remembered } from "./address.js";
import { fetchApi, Refusal } from "./api.js";
import { centerView } from "./center.js";
import { ignoreDoubleClicks } from "./clicks.js";
import { $, button, filmName, h, plural } from "./dom.js";
import { FILTER_PARAMETERS } from "./filters.js";
import { correctNames, fillForm, startForm } from "./form.js";
import { describeGuesses, guessNotes, recordGuesses, replaceName } from "./guesses.js";
import { pathView, welcomeView } from "./path.js";
import { playView, startPlay } from "./play.js";
import { hideSheet, isSheetStep, openFilm, restoreSheet, showSheet, startSheet } from "./sheet.js";
import { failureView, notice, sentence, suggestionButtons } from "./views.js";

// These are the parameters whose value the server may not know, and may have suggestions for.
const TYPED_PARAMETERS = ["center", "source", "target", ...FILTER_PARAMETERS];
// This much of a new answer is brought into sight, with a margin above it. Both are in pixels.
const ANSWER_HEIGHT = 440, MARGIN = 8;
let pending;

function refusalView({ message, suggestions, films }, query) {
  const unknown = [...query].find(([key, text]) => TYPED_PARAMETERS.includes(key) && message.includes(`"${text}"`));
  const offers = unknown && suggestionButtons("Did you mean", suggestions, (name) => replaceName(...unknown, name));
  const casts = films.length > 0 && h("span", { class: "offers" },
    "See the cast of", films.map((film) => button(filmName(film), () => openFilm(film))));
  return notice("No luck", sentence(message), offers, casts);
}

async function viewOf(query, signal) {
  try {
    if (query.has("play")) return await playView(signal);
    if (query.get("center")) return await centerView(query.get("center"), signal);
    return await (query.get("source") ? pathView(query, signal) : welcomeView(signal));
  } catch (error) {
    return error instanceof Refusal ? refusalView(error, query) : failureView(error);
  }
}

// Scrolls to the start of the answer, unless it is in sight, and leaves as much of the form in sight as fits.
function revealAnswer() {
  const card = document.querySelector("main .card:not([hidden])");
  const { top: cardTop, height } = card.getBoundingClientRect();
  const top = ($("notes").hasChildNodes() ? $("notes").getBoundingClientRect().top : cardTop) - MARGIN;
  const overflow = cardTop + Math.min(height, ANSWER_HEIGHT) - innerHeight;
  if (top < 0 || overflow > 0) scrollBy(0, Math.min(top, overflow));
  // One year applies while the visitor goes on to type the other.
  document.querySelector(".years input:focus")?.scrollIntoView({ block: "nearest" });
}

function showView(view, query) {
  const playing = query.has("play"), guesses = recordGuesses(view.taken);
  correctNames(currentQuery());
  $("to-play").ariaCurrent = playing ? "page" : null;
  $("to-explore").ariaCurrent = playing ? null : "page";
  $("puzzles").hidden = !playing;
  $("form").hidden = playing && (query.get("play") !== "own" || Boolean(view.game));
  $("game").hidden = view.game !== "playing";
  $("notes").replaceChildren(...guessNotes(guesses));
  $("result").replaceChildren(...view.nodes.filter(Boolean));
  $("status").textContent = `${describeGuesses(guesses)} ${view.announcement ?? ""}`;
  document.title = [view.title, "Six Degrees"].filter(Boolean).join(" · ");
}

// `scroll` is where the page was, if the visitor is returning to it.
async function render(scroll) {
  pending?.abort();
  pending = new AbortController();
  const { signal } = pending;
  const query = currentQuery(), focused = document.activeElement;
  fillForm(query);
  hideSheet();
  $("confirm").close();
  $("result").setAttribute("aria-busy", true);
  const view = await viewOf(query, signal);
  if (signal.aborted) return;

  showView(view, query);
  if (view.focus) $(view.focus).focus({ preventScroll: true });
  else if (!focused.checkVisibility()) ($(focused.id) ?? $("result")).focus({ preventScroll: true });
  if (scroll === undefined && view.announcement) revealAnswer();
  else scrollTo(0, scroll ?? 0);
  restoreSheet(view);
  $("result").setAttribute("aria-busy", false);
}

ignoreDoubleClicks();
// Links within the page change the address without loading it again.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-inside]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  navigate(new URL(link.href).searchParams);
});
history.scrollRestoration = "manual"; // The browser would scroll before the answer had come.
addEventListener("popstate", () => (isSheetStep() ? showSheet() : render(remembered().scroll)));
onRefresh(() => render());
startForm();
startPlay();
startSheet();
render(remembered().scroll);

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
