import { h, patch } from "ui/dom.js";

/** A labelled list to choose from. It follows what is preferred until the reader has chosen. */
export class Choice {
  element;
  #select = h("select");

  /** @type {string | undefined} */
  #chosen;

  /**
   * @param {string} label
   * @param {() => void} onChange
   */
  constructor(label, onChange) {
    this.element = h("label", {}, `${label} `, this.#select);
    this.#select.addEventListener("change", () => {
      this.#chosen = this.#select.value;
      onChange();
    });
  }

  /**
   * @param {string[]} options
   * @param {string} [preferred]
   * @returns {string} The option in force.
   */
  offer(options, preferred = options[0]) {
    patch(this.#select, options.map((option) => h("option", { value: option, "data-key": option }, option)));
    this.element.hidden = options.length < 2;
    const value = this.#chosen !== undefined && options.includes(this.#chosen) ? this.#chosen : preferred;
    if (this.#select.value !== value) {
      this.#select.value = value;
    }

    return value;
  }
}
