import { h } from "ui/dom.js";
import { number } from "ui/numbers.js";
import { card } from "ui/parts.js";
import { numeric, PagedTable } from "ui/table.js";

/** @import { StudyView } from "study/view.js" */

/** The named numbers in the worker's answer at the best point. */
export class Outputs {
  #table = new PagedTable(10);
  element = card("Outputs at the best point", this.#table.element);

  constructor() {
    this.element.id = "outputs";
  }

  /** @param {StudyView} view */
  update({ state }) {
    const items = Object.entries(state.best?.outputs ?? {});
    this.element.hidden = items.length === 0;
    this.#table.update({
      label: "Outputs at the best point",
      columns: [{ title: "Output", class: "text" }, numeric("Value")],
      items,
      row: ([name, value]) => [name, h("span", { title: String(value) }, number(value, 10))],
    });
  }
}
