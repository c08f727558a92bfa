import { h, patch } from "ui/dom.js";
import { count, number, percent } from "ui/numbers.js";
import { badge, card, notice } from "ui/parts.js";
import { numeric, PagedTable } from "ui/table.js";

/** @import { FitSummary, StudyView } from "study/view.js" */

/** A fit's parameters and lets with their uncertainty, how well it suits the data, and each reason for doubt. */
export class Parameters {
  #table = new PagedTable(10);
  #correlations = new PagedTable(5);
  #remarks = h("div");
  element = card("Fitted parameters", this.#table.element, this.#remarks, this.#correlations.element);

  /** @param {StudyView} view */
  update({ state: { fit, best, status }, variables }) {
    this.element.hidden = !fit || !best;
    if (!fit || !best) {
      return;
    }

    const errors = new Map(Object.entries(fit.standardErrors));
    const intervals = new Map(Object.entries(fit.intervals));
    const fitted = variables.filter(({ type, pinned }) => type === "real" && !pinned).flatMap(({ name, size }) =>
      [best.variables[name]].flat().map((value, i) =>
        ({ name: size === null ? name : `${name}[${i + 1}]`, value: Number(value) })));
    const items = [
      ...fitted.map(({ name, value }) => ({
        name, value, standardError: errors.get(name), interval: intervals.get(name),
        note: fit.notIdentifiable.includes(name) ? badge("not identifiable", "warn")
          : fit.onBound.includes(name) && badge("on a bound", "warn"),
      })),
      ...Object.entries(fit.derived).map(([name, derived]) => ({ name, ...derived, note: badge("let") })),
    ];
    this.#table.element.hidden = items.length === 0;
    this.#table.update({
      label: "Fitted parameters",
      columns: [
        { title: "Parameter", class: "text" }, ...["Value", "Standard error", "Relative", "95% interval"].map(numeric),
      ],
      items,
      row: ({ name, value, standardError, interval, note }) => {
        const share = Math.abs((standardError ?? NaN) / (value ?? NaN));
        const digits = Math.min(17, Math.max(4, 2 - Math.floor(Math.log10(share)) || 0));
        return [
          [name, " ", note],
          number(value ?? NaN, 7),
          number(standardError ?? NaN, 3),
          Number.isFinite(share) ? percent(share) : "–",
          interval?.map((end) => number(end, digits)).join(" to ") ?? "–",
        ];
      },
    });

    const pairs = Object.entries(fit.correlations).flatMap(([first, others], place) =>
      Object.entries(others).slice(place + 1).map(([second, value]) => ({ first, second, value })));
    this.#correlations.element.hidden = pairs.length === 0;
    this.#correlations.update({
      label: "Correlations",
      columns: [{ title: "Pair of parameters", class: "text" }, numeric("Correlation")],
      items: pairs.toSorted((a, b) => Math.abs(b.value) - Math.abs(a.value)),
      row: ({ first, second, value }) => [`${first} and ${second}`, number(value, 4)],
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
