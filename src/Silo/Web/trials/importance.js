import { Figure } from "charts/figure.js";
import { nameAxis } from "charts/rows.js";
import { mostVariables, totalEffects } from "trials/effects.js";
import { count, number } from "ui/numbers.js";
import { numeric } from "ui/table.js";

/** @import { Column, TrialSet } from "trials/data.js" */
/** @import { Effects } from "trials/effects.js" */

const mostBars = 12;

/** A model that explains less of the trials that it has not seen says nothing about the variables. */
const leastExplained = 0.2;

/** How much each variable matters. It is estimated in the background, and anew as trials come. */
export class Importance {
  #figure = new Figure({ title: "Importance", height: 240 });
  element = this.#figure.element;

  /**
   * The variables, the most important first; null where that is not known.
   * @type {Column[] | null}
   */
  ranked = null;

  #onRanked;
  #isBusy = false;

  /** @type {TrialSet | undefined} */
  #latest;

  /** @param {() => void} onRanked Is called when the order has changed. */
  constructor(onRanked) {
    this.#onRanked = onRanked;
    this.element.id = "importance";
    this.#explain("Estimating…");
  }

  /**
   * @param {Column[]} free
   * @param {TrialSet} set
   */
  async update(free, set) {
    this.element.hidden = free.length < 2;
    if (free.length > mostVariables) {
      this.#explain(`Importance is estimated for up to ${mostVariables} variables.`);
    }

    if (free.length < 2 || free.length > mostVariables || set.extent === "loading" || set === this.#latest) {
      return;
    }

    this.#latest = set;
    if (this.#isBusy) {
      return;
    }

    this.#isBusy = true;
    for (let done; done !== this.#latest;) {
      const began = performance.now();
      done = this.#latest;
      this.#show(free, await totalEffects(free, done.trials));

      // A running study's estimates take a quarter of the time at most.
      await new Promise((resume) => setTimeout(resume, Math.min(3 * (performance.now() - began), 20_000)));
    }

    this.#isBusy = false;
  }

  /** @param {string} empty */
  #explain(empty) {
    this.#figure.update({ x: { title: "" }, y: { title: "" }, series: [], empty });
  }

  /**
   * @param {Column[]} free
   * @param {Effects} effects
   */
  #show(free, { used, needed, totals, explained }) {
    if (!totals || explained < leastExplained) {
      this.#explain(used < needed
        ? `Too few trials. Importance needs ${needed} that have a value and lie apart, and there are ${used}.`
        : !totals ? "All the trials have the same value."
        : `No estimate: a model of ${count(used, "trial")} cannot predict the value. It needs more trials across the `
          + "bounds, or the value is mostly noise or a few extreme trials.");
      return;
    }

    const rows = free.map((column, j) => ({ column, total: totals[j] })).sort((a, b) => b.total - a.total);
    const shown = rows.slice(0, mostBars);
    /** @param {number} share */
    const percent = (share) => `${Math.round(100 * share)}%`;
    this.#figure.update({
      x: { title: "Total effect", min: 0, max: 1, format: percent },
      y: nameAxis(shown.map(({ column }) => column.name), ""),
      alternative: shown.map(({ column, total }) => `${column.name} ${percent(total)}`).join(", "),
      series: shown.map(({ column, total }, y) => ({
        label: "",
        points: [0, total].map((x) => ({ x, y, note: `${column.name}: ${percent(total)}` })),
        width: Math.min(22, 120 / shown.length),
      })),
      caption: "The share of the value's variance over the bounds in which a variable takes part "
        + "(Sobol's total index). Interactions count for each of their variables, so the sum may pass 100%. "
        + `It is estimated from boosted trees, fitted to ${count(used)} trials that lie apart, `
        + `with a cross-validated R² of ${number(explained, 2)}.`
        + (explained < 0.7 ? " That is a rough fit, so trust only large differences." : "")
        + (shown.length < rows.length ? ` The largest ${shown.length} of ${rows.length} are drawn.` : ""),
      table: {
        label: "Importance",
        columns: ["Variable", numeric("Total effect")],
        rows: rows.map(({ column, total }) => [column.name, percent(total)]),
      },
    });

    const before = this.ranked;
    this.ranked = rows.map(({ column }) => column);
    if (shown.some(({ column }, i) => column !== before?.[i])) {
      this.#onRanked();
    }
  }
}
