import { h } from "ui/dom.js";
import { number } from "ui/numbers.js";
import { badge, card } from "ui/parts.js";
import { numeric, PagedTable } from "ui/table.js";

/** @import { StudyView } from "study/view.js" */

const rowsShown = 10;

/** By how much the best point meets or misses each constraint. Margins have their own units, so none is drawn. */
export class Constraints {
  #table = new PagedTable(rowsShown);
  element = card("Constraint margins", this.#table.element,
    h("p", { class: "caption" }, "A margin is a constraint's slack. Near zero, the constraint is active."));

  /** @param {StudyView} view */
  update({ state }) {
    const all = state.best?.constraints ?? [];
    this.element.hidden = all.length === 0;
    this.#table.update({
      label: "Constraint margins",
      columns: [{ title: "Constraint", class: "text" }, numeric("Margin"), numeric("State")],

      // Where they do not all fit, the violated and the tight ones matter most.
      items: all.length > rowsShown ? all.toSorted((a, b) => a.margin - b.margin) : all,
      row: ({ constraint, margin }) => [
        h("code", {}, constraint),
        number(margin, 4),
        margin >= 0 ? badge("met", "good") : badge("violated", "bad"),
      ],
    });
  }
}
