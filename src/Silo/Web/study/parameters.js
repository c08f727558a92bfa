import { h, patch } from "ui/dom.js";
import { count, number, percent } from "ui/numbers.js";
import { badge, card, notice } from "ui/parts.js";
import { numeric, PagedTable } from "ui/table.js";

/** @import { FitSummary, StudyView } from "study/view.js" */

/** A fit's parameters with their standard errors, how well it suits the data, and each reason for doubt. */
export class Parameters {
  #table = new PagedTable(10);
  #remarks = h("div");
  element = card("Fitted parameters", this.#table.element, this.#remarks);

  /** @param {StudyView} view */
  update({ state: { fit, best, status }, variables }) {
    this.element.hidden = !fit || !best;
    if (!fit || !best) {
      return;
    }

    const errors = new Map(Object.entries(fit.standardErrors));
    const items = variables.filter(({ type, pinned }) => type === "real" && !pinned).flatMap(({ name, size }) =>
      [best.variables[name]].flat().map((value, i) =>
        ({ name: size === null ? name : `${name}[${i + 1}]`, value: Number(value) })));
    this.#table.element.hidden = items.length === 0;
    this.#table.update({
      label: "Fitted parameters",
      columns: [{ title: "Parameter", class: "text" }, ...["Value", "Standard error", "Relative"].map(numeric)],
      items,
      row: ({ name, value }) => {
        const error = errors.get(name) ?? NaN;
        const doubt = fit.notIdentifiable.includes(name) ? "not identifiable"
          : fit.onBound.includes(name) && "on a bound";
        return [
          [name, " ", doubt && badge(doubt, "warn")],
          number(value, 7),
          number(error, 3),
          Number.isFinite(error / value) ? percent(Math.abs(error / value)) : "–",
        ];
      },
    });
    patch(this.#remarks,
      h("p", { class: "caption" }, summary(fit),
        status !== "completed" && " Only a completed study has standard errors."),
      fit.warnings.map((warning) => notice("warn", warning)));
  }
}

/** @param {FitSummary} fit */
function summary({ rSquared, residualStandardDeviation, rowsUsed, rowsLeftOut, degreesOfFreedom }) {
  return [
    rSquared !== null && `R² is ${number(rSquared)}.`,
    residualStandardDeviation !== null && `The residual standard deviation is ${number(residualStandardDeviation, 4)}.`,
    `${count(rowsUsed, "row")} used${rowsLeftOut > 0 ? `, ${count(rowsLeftOut)} left out` : ""};`,
    `${count(degreesOfFreedom, "degree")} of freedom.`,
  ].filter(Boolean).join(" ");
}
