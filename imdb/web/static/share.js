// A puzzle is passed on as a line of text and an address, which holds nothing of how it was played.

import { h } from "./dom.js";

const isLoopback = () => /^(localhost|.*\.localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/.test(location.hostname);

export function shareText(words, puzzle) {
  const link = new URL(`?${puzzle}`, location).href;
  return h("span", { class: "shared" }, words, "\n", h("a", { href: link }, link));
}

export const loopbackWarning = () =>
  isLoopback() && "Only this computer can open that address. A friend can play the same two names as their own pair.";

// Copies an element's text, or selects it where the browser allows no copying. Resolves to words that say which.
export async function copy(element) {
  try {
    await navigator.clipboard.writeText(element.textContent);
    return "Copied";
  } catch {
    getSelection().selectAllChildren(element);
    return "Selected: copy it";
  }
}
