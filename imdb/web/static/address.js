// These functions read and change the page's address, and what its entry in the history remembers.

const STATE_VERSION = 1;
// These parameters say how far the visitor has gone with one question: which path, or which moves.
const FROM_THE_START = { path: null, stop: null, step: null, hinted: null, give_up: null };

export const currentQuery = () => new URLSearchParams(location.search);

// Returns a copy of the query with some parameters changed. A null removes one, and a list repeats it.
export function withParameters(values, query = currentQuery()) {
  const copy = new URLSearchParams(query);
  for (const [key, value] of Object.entries(values)) {
    const items = [value ?? []].flat();
    if (items.length === 1) copy.set(key, items[0]);
    else {
      copy.delete(key);
      for (const item of items) copy.append(key, item);
    }
  }
  return copy;
}

// An entry remembers what reload and Back need, but a shared address should not have:
//   taken     the guesses that led to the names in the address
//   scroll    how far down the page was when the visitor left it
//   sheet     the page of the sheet that is open (see sheet.js)
//   moveNote  what the game last said about a move
//   saved     the game's save, as it was when the moves were written into the address
export const remembered = () => (history.state?.version === STATE_VERSION ? history.state : {});

export const remember = (values) => history.replaceState({ ...remembered(), ...values, version: STATE_VERSION }, "");

// Adds an entry to the history, without rendering.
export function pushEntry(query, values) {
  remember({ scroll: scrollY });
  history.pushState({ ...values, version: STATE_VERSION }, "", `?${query}`);
}

export const onRefresh = (listener) => addEventListener("refresh", listener);

export const refresh = () => dispatchEvent(new Event("refresh"));

export function navigate(parameters, taken) {
  const query = new URLSearchParams(parameters);
  if (`${query}` !== `${currentQuery()}` || remembered().sheet) pushEntry(query, { taken });
  refresh();
}

// Changes some parameters of the question. Its answer starts again, from the first path or the first move.
export const navigateWith = (values) => navigate(withParameters({ ...FROM_THE_START, ...values }), remembered().taken);

// Changes some parameters without adding to the history or rendering again.
export const replaceParameters = (values) => history.replaceState(history.state, "", `?${withParameters(values)}`);
