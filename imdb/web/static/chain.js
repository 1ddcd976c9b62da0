// One path, as people and the films between them.

import { filmName, h } from "./dom.js";

function initials(name) {
  const words = name.replace(/\(.*|,? [JS]r\.$/, "").split(", ").reverse().join(" ").match(/\p{L}\S*/gu) ?? ["?"];
  return (words.length > 1 ? [words[0], words.at(-1)] : words).map((word) => [...word][0]).join("");
}

const cross = () => h("span", { class: "cross", "aria-hidden": true }, "avoid");

function person(name, isEnd, actions) {
  const action = isEnd
    ? { onclick: () => actions.center(name), "aria-label": `${name}: how central?`, title: "How central?" }
    : { onclick: () => actions.avoid("avoid", name), "aria-label": `Avoid ${name}` };
  return h("li", { class: isEnd ? "person end" : "person" },
    h("button", { type: "button", ...action },
      h("span", { class: "face", "aria-hidden": true }, initials(name)), h("bdi", {}, name), !isEnd && cross()));
}

function film(link, actions) {
  const onclick = () => actions.avoid("avoid_film", filmName(link));
  return h("li", { class: "film" },
    h("button", { type: "button", onclick, "aria-label": `Avoid ${filmName(link)}` },
      h("span", { class: "frame", "aria-hidden": true }),
      h("span", {}, h("cite", {}, link.title), " ", h("small", {}, link.year)), cross()));
}

export function chain(source, links, actions) {
  return h("ol", { class: "chain", "aria-label": "The chain" },
    person(source, true, actions),
    links.flatMap((link, i) => [film(link, actions), person(link.costar, i === links.length - 1, actions)]));
}
