// These helpers build the page. Strings only ever become text nodes and attribute values, never markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (name.startsWith("--")) node.style.setProperty(name, value);
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter((child) => child !== false && child != null));
  return node;
}

// Returns a new HTML element. An attribute named on... is a listener, and --... is a CSS variable.
export const h = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const $ = (id) => document.getElementById(id);

export const button = (label, onclick, attributes) => h("button", { type: "button", onclick, ...attributes }, label);

// Returns a link to another view of this page.
export const internalLink = (parameters, attributes, ...children) =>
  h("a", { href: `?${new URLSearchParams(parameters)}`, "data-inside": "", ...attributes }, ...children);

export const filmLabel = ({ title, year }) => h("span", {}, h("cite", {}, title), " ", h("small", {}, year));

export const number = (value) => value.toLocaleString("en");

export const plural = (count, noun) => `${number(count)} ${noun}${Number(count) === 1 ? "" : "s"}`;

export const percent = (share) => (share < 0.01 ? "<1%" : `${Math.round(100 * share)}%`);

export const filmName = ({ title, year }) => `${title} (${year})`;
