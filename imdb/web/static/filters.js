// A search's filters are shown twice: as chips that take them off, and in the headline of the answer.

import { navigateWith } from "./address.js";
import { button, h, plural } from "./dom.js";

// The headline counts the values of a filter that has more than this many.
const MAX_NAMED = 2;

function describeYears(years) {
  if (years.startsWith("-")) return `up to ${years.slice(1)}`;
  if (years.endsWith("-")) return `from ${years.slice(0, -1)}`;
  return `of ${years.replace("-", "–")}`;
}

const THROUGH = { chip: "Through", stop: "going through", clause: "by way of", describe: String };
const AVOIDING = { chip: "Avoiding", stop: "avoiding", clause: "avoiding", describe: String };
const FILTERS = {
  years: { chip: "Films", stop: "using only films", clause: "in films", describe: describeYears, noun: "period" },
  via: { ...THROUGH, noun: "actor" },
  via_film: { ...THROUGH, noun: "film" },
  avoid: { ...AVOIDING, noun: "actor" },
  avoid_film: { ...AVOIDING, noun: "film" },
};

export const FILTER_PARAMETERS = Object.keys(FILTERS);

export const NO_FILTERS = Object.fromEntries(FILTER_PARAMETERS.map((key) => [key, null]));

function filtersInForce(query) {
  const filters = FILTER_PARAMETERS.map((key) => ({ ...FILTERS[key], key, values: query.getAll(key).filter(Boolean) }));
  return filters.filter(({ values }) => values.length > 0);
}

export function filterChips(query) {
  return filtersInForce(query).flatMap(({ key, values, chip, stop, describe }) => values.map((value) => {
    const remove = () => navigateWith({ [key]: values.filter((other) => other !== value) });
    const label = [h("small", {}, chip), " ", h("bdi", {}, describe(value)), " ×"];
    return h("li", {}, button(label, remove, { "aria-label": `Stop ${stop} ${describe(value)}` }));
  }));
}

const joined = (parts, separator) => parts.flatMap((part, i) => (i ? [separator, part] : [part]));

// Returns the end of a headline, such as " in films from 1980, avoiding Tom Hanks", if there are filters.
export function filterWords(query) {
  const clauses = filtersInForce(query).map(({ values, clause, describe, noun }) => {
    const names = values.map((value) => h("bdi", {}, describe(value)));
    return h("span", {}, `${clause} `, names.length > MAX_NAMED ? plural(names.length, noun) : joined(names, " and "));
  });
  return clauses.length > 0 && h("span", { class: "filtered" }, " ", joined(clauses, ", "));
}
