// The small pieces that the page and the reports are laid out with. A parent of class "grid" sets cards side by side,
// and a card of class "wide" takes a whole row.
import { h } from "ui/dom.js";

/** @import { Child } from "ui/dom.js" */
/** @typedef {"good" | "warn" | "bad" | "info" | "plain"} Tone */

/**
 * @param {string} title
 * @param {Child[]} content
 */
export function card(title, ...content) {
  return h("section", { class: "card" }, h("h2", {}, title), ...content);
}

/**
 * A word in a coloured pill. The word carries the meaning, never the colour alone.
 * @param {string} text
 * @param {Tone} [tone]
 */
export function badge(text, tone = "plain") {
  return h("span", { class: `badge ${tone}` }, text);
}

/**
 * @param {Tone} tone
 * @param {Child[]} content
 */
export function notice(tone, ...content) {
  return h("div", { class: `notice ${tone}` }, ...content);
}

/**
 * A row of headline figures.
 * @param {({ label: string, value: Child, detail?: Child } | false | null | undefined)[]} figures
 */
export function stats(figures) {
  return h("dl", { class: "stats" }, figures.map((figure) => figure && h("div", { "data-key": figure.label },
    h("dt", {}, figure.label),
    h("dd", { class: "value" }, figure.value),
    h("dd", { class: "detail" }, figure.detail))));
}
