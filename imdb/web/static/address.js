// These functions read and change the query string of the page's URL.

export const currentQuery = () => new URLSearchParams(location.search);

export const NO_FILTERS = { years: null, avoid: null, avoid_film: null, via: null, via_film: null };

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

export const onNavigate = (listener) => addEventListener("popstate", listener);

export const refresh = () => dispatchEvent(new PopStateEvent("popstate"));

export function navigate(parameters) {
  const query = new URLSearchParams(parameters);
  if (`${query}` !== `${currentQuery()}`) history.pushState(null, "", `?${query}`);
  refresh();
}

// Changes some parameters of the question. Its answer starts again from the first path.
export const navigateWith = (values) => navigate(withParameters({ path: null, stop: null, ...values }));

// Changes some parameters without adding to the history or rendering again.
export const replaceParameters = (values) => history.replaceState(null, "", `?${withParameters(values)}`);
