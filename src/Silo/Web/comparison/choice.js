import { h } from "ui/dom.js";

/**
 * A labelled list to choose from. It is hidden where there is no choice.
 * @param {string} label
 * @param {string[]} options
 * @param {(place: number) => void} choose
 */
export function choice(label, options, choose) {
  const select = h("select", {}, options.map((option) => h("option", {}, option)));
  select.addEventListener("change", () => choose(select.selectedIndex));
  return h("label", { class: "row", hidden: options.length < 2, style: { "max-width": "100%" } }, label, select);
}
