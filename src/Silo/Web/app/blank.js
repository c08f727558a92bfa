import { h } from "ui/dom.js";

/** @import { Child } from "ui/dom.js" */

/**
 * What stands where a view has nothing to show: the reason, and a way on.
 * @param {string} title
 * @param {Child} text
 * @param {string} action
 * @param {string} href
 */
export function blank(title, text, action, href) {
  return h("section", { class: "card blank" },
    h("h2", {}, title), h("p", {}, text), h("a", { class: "button primary", href }, action));
}

export function loading() {
  return h("p", { class: "empty" }, "Loading…");
}
