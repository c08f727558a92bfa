import { h, patch } from "ui/dom.js";
import { count } from "ui/numbers.js";
import { isOnPaper, onPaperChange } from "ui/paper.js";

/** @import { Figure } from "charts/figure.js" */

const mostPrinted = 200;

/** A grid of any number of figures, which are made a few at a time, as the reader asks for them. */
export class Gallery {
  #grid = h("div", { class: "grid" });
  #more = h("div", { class: "pager" });
  #batch;

  /** @type {Figure[]} */
  #made = [];

  /** @type {(() => Figure)[]} */
  #makers = [];

  element = h("div", {}, this.#grid, this.#more);

  /** @param {number} batch How many figures come at once. */
  constructor(batch) {
    this.#batch = batch;
    onPaperChange(() => isOnPaper() && this.#extendTo(mostPrinted));
  }

  /** @param {(() => Figure)[]} makers In place of the figures before. */
  show(makers) {
    this.#made.splice(0).forEach((figure) => figure.destroy());
    this.#grid.replaceChildren();
    this.#makers = makers;
    this.#extendTo(this.#batch);
    return this;
  }

  /** @param {number} total */
  #extendTo(total) {
    const makers = this.#makers;
    for (const make of makers.slice(this.#made.length, total)) {
      const figure = make();
      figure.element.classList.toggle("wide", makers.length === 1);
      this.#made.push(figure);
      this.#grid.append(figure.element);
    }

    // A button that was removed or disabled would lose the focus that it has.
    const done = this.#made.length === makers.length;
    const onclick = () => this.#extendTo(this.#made.length + this.#batch);
    this.#more.hidden = makers.length <= this.#batch;
    patch(this.#more,
      h("span", { role: "status" }, `${count(this.#made.length)} of ${count(makers.length, "chart")}`),
      h("button", { type: "button", "aria-disabled": String(done), onclick }, "Show more"));
  }
}
