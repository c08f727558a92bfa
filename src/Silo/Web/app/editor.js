import { h } from "ui/dom.js";

/** A text area with numbered lines, one of which can be marked as wrong. */
export class Editor {
  area = h("textarea", {
    id: "study", wrap: "off", spellcheck: "false", autocapitalize: "off", autocomplete: "off",
    "aria-describedby": "error",
  });

  #numbers = h("pre", { class: "gutter", "aria-hidden": "true" });
  #lines = 0;
  element = h("div", { class: "editor" }, this.#numbers, this.area);

  constructor() {
    this.area.addEventListener("input", () => this.#number());
    this.area.addEventListener("scroll", () => this.#numbers.scrollTo(0, this.area.scrollTop));
  }

  /** @param {string} text */
  load(text) {
    this.area.value = text;
    this.area.setSelectionRange(0, 0);
    this.area.scrollTo(0, 0);
    this.#number();
  }

  /**
   * Marks a line and puts the caret there, or with no line takes the mark away.
   * @param {number} [line] From 1.
   */
  mark(line) {
    this.area.ariaInvalid = String(line !== undefined);
    if (line === undefined) {
      return;
    }

    const before = this.area.value.split("\n", line - 1).reduce((length, text) => length + text.length + 1, 0);
    const height = parseFloat(getComputedStyle(this.area).lineHeight);
    this.area.style.setProperty("--line-index", String(line - 1));
    this.area.setSelectionRange(before, before);
    this.area.focus();
    this.area.scrollTo(0, line * height - this.area.clientHeight / 2);
  }

  #number() {
    const lines = this.area.value.split("\n").length;
    if (lines !== this.#lines) {
      this.#lines = lines;
      this.#numbers.textContent = Array.from({ length: lines }, (_, i) => i + 1).join("\n");
    }
  }
}
