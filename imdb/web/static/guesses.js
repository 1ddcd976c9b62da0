// Where the server had to guess at a name, the page says so, and offers the other readings.

import { currentQuery, navigateWith, remember, remembered, replaceParameters } from "./address.js";
import { h } from "./dom.js";
import { sentence, suggestionButtons } from "./views.js";

// Asks the same question again, with another name in the place of one.
export function replaceName(key, old, name) {
  const names = currentQuery().getAll(key);
  navigateWith({ [key]: names.map((each) => (each === old ? name : each)) });
}

// Returns the parameters that the server had to guess, with the stored names as their values.
export function storedParameters(query, taken) {
  const stored = (key, text) => taken.find(({ argument, typed }) => argument === key && typed === text)?.name ?? text;
  return Object.fromEntries(taken.map(({ argument: key }) => [key, query.getAll(key).map((text) => stored(key, text))]));
}

// Writes the stored names into the address. Returns these guesses, and the earlier ones that it still holds.
export function recordGuesses(taken = []) {
  const query = currentQuery();
  const earlier = (remembered().taken ?? []).filter(({ argument, name }) => query.getAll(argument).includes(name));
  const guesses = [...earlier, ...taken];
  if (taken.length) replaceParameters(storedParameters(query, taken));
  remember({ taken: guesses });
  return guesses;
}

// A guess that only changed capital letters, or added a film's year, needs no note: the answer shows the year.
function needsNote({ typed, name, rivals }) {
  const spellings = [name, name.replace(/ \(\d{4}\)$/, "")];
  return rivals.length > 0 || !spellings.some((text) => text.toLowerCase() === typed.toLowerCase());
}

const describe = ({ typed, name }) => sentence(`Taking “${typed}” as ${name}`);

export const describeGuesses = (taken = []) => taken.filter(needsNote).map(describe).join(" ");

export const guessNotes = (taken) => taken.filter(needsNote).map((guess) =>
  h("p", { class: "taken offers" },
    h("span", {}, describe(guess)),
    suggestionButtons("Or did you mean", guess.rivals, (rival) => replaceName(guess.argument, guess.name, rival))));
