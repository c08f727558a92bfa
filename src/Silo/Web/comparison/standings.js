// The algorithms over several problems: targets against the budget, ranks and tests.
import { Figure } from "charts/figure.js";
import { heightOf, nameAxis } from "charts/rows.js";
import { colourOf, swatch } from "charts/styles.js";
import { pairMatrix } from "comparison/pairs.js";
import { Choice } from "ui/choice.js";
import { h, patch } from "ui/dom.js";
import { count, percent, shortCount } from "ui/numbers.js";
import { numeric, table } from "ui/table.js";

/** @import { Plot } from "charts/plot.js" */
/** @import { Comparison, Standing, Standings } from "comparison/data.js" */

/** Append `element`, and call `update`. It keeps the reader's choice of a dimension. */
export class StandingsSection {
  #targets = new Figure({ title: "Share of targets reached", height: 360, wide: true });
  #ranks = new Figure({ title: "Mean rank" });
  #figures = h("section");
  #pairs = h("section", { class: "card wide" });
  #findings = h("p", { role: "status" });
  #redraw = () => {};
  #scope = new Choice("Dimension", () => this.#redraw());

  element = h("section", {},
    h("h2", {}, "Overall"),
    this.#scope.element,
    this.#findings,
    h("div", { class: "grid" }, this.#targets.element, this.#ranks.element, this.#figures, this.#pairs));

  /** @param {Comparison} comparison It has standings. */
  update(comparison) {
    const { algorithms, standings: all } = comparison;
    const scopes = all.map(({ dimension }) => (dimension === null ? "All" : `${dimension}-D`));
    const place = scopes.indexOf(this.#scope.offer(scopes));
    const standings = all[place];
    this.#redraw = () => this.update(comparison);
    patch(this.#findings, place > 0 && standings.findings.join(" "));
    this.#targets.update(targetPlot(standings, algorithms));
    this.#ranks.element.hidden = algorithms.length < 2;
    this.#ranks.resize(heightOf(algorithms.length, 32)).update(rankPlot(standings, algorithms));
    this.#figures.className = algorithms.length > 1 ? "card" : "card wide";
    patch(this.#figures, h("h2", {}, "Standings"), standingsTable(standings, algorithms));
    this.#pairs.hidden = standings.pairs.length === 0;
    patch(this.#pairs, h("h2", {}, "Pair by pair"), !this.#pairs.hidden && pairMatrix(standings, comparison));
    return this;
  }
}

/**
 * @param {Standings} standings
 * @param {string[]} names All the algorithms, whose order gives each its style.
 * @returns {Plot}
 */
function targetPlot({ algorithms }, names) {
  const budgets = algorithms[0].targetCurve.map((point) => point.evaluationsPerDimension);
  const highest = Math.max(...algorithms.map(({ targetCurve }) => targetCurve.at(-1)?.share ?? 0));
  return {
    x: {
      title: "Evaluations ÷ dimension (log scale)", log: true, min: budgets[0], max: budgets.at(-1), format: shortCount,
    },
    y: { title: "Share of targets", min: 0, max: Math.min(1, Math.floor(10 * highest + 1) / 10), format: percent },
    series: algorithms.map(({ algorithm, targetCurve }) => ({
      label: algorithm,
      style: names.indexOf(algorithm),
      points: targetCurve.map(({ evaluationsPerDimension: x, share: y }) => ({ x, y })),
    })),
    caption: "Each run has 51 targets: errors from 1e2 down to 1e-8. Higher and further left is better. Every problem "
      + "with a known optimum weighs the same, and the axis ends at the least budget that a run had.",
    empty: "There are no targets: they need runs on a problem whose optimum is known.",
  };
}

/**
 * @param {Standings} standings
 * @param {string[]} names
 * @returns {Plot}
 */
function rankPlot({ algorithms, problems }, names) {
  const last = names.length;
  return {
    x: { title: "Mean rank (1 is the best)", min: 1 - last / 25, max: last + last / 25 },
    y: nameAxis(algorithms.map((each) => each.algorithm), "Algorithm"),
    series: algorithms.map(({ algorithm, meanRank }, y) => ({
      label: "",
      kind: "points",
      style: names.indexOf(algorithm),
      width: 6.5,
      points: [{ x: meanRank, y, note: `${algorithm}: ${meanRank.toFixed(2)}` }],
    })),
    under: (context, { scales: { x, y } }, theme) => algorithms.forEach(({ algorithm, meanRank }, row) => {
      const start = x.getPixelForValue(1);
      context.fillStyle = colourOf(names.indexOf(algorithm), theme);
      context.fillRect(start, y.getPixelForValue(row) - 1, x.getPixelForValue(meanRank) - start, 2);
    }),
    caption: `An algorithm's place among the ${count(last)}, averaged over ${count(problems, "problem")}.`,
    table: {
      label: "Mean ranks",
      columns: ["Algorithm", numeric("Mean rank")],
      rows: algorithms.map((each) => [each.algorithm, each.meanRank.toFixed(2)]),
    },
  };
}

/**
 * @param {Standings} standings
 * @param {string[]} names
 */
function standingsTable({ algorithms }, names) {
  /** @type {[string, (each: Standing) => string][]} */
  const all = [
    ["Rank", (each) => (names.length > 1 ? each.meanRank.toFixed(2) : "")],
    ["Runs", (each) => count(each.runs)],
    ["Solved", (each) => share(each.successRate)],
    ["Targets", (each) => share(each.targetShare)],
    ["Infeasible", (each) => (each.infeasibleRuns ? count(each.infeasibleRuns) : "")],
    ["Failed", (each) => (each.failedRuns ? count(each.failedRuns) : "")],
  ];
  const used = all.filter(([, text]) => algorithms.some(text));
  return [
    table({
      label: "Standings",
      columns: ["Algorithm", ...used.map(([title]) => numeric(title))],
      rows: algorithms.map((each) => [
        h("div", { style: { display: "grid", "grid-template-columns": "auto 1fr", "align-items": "center" } },
          swatch({ label: "", points: [], style: names.indexOf(each.algorithm) }), each.algorithm),
        ...used.map(([, text]) => text(each)),
      ]),
    }),
    algorithms[0].successRate !== null && h("p", { class: "caption" },
      "A run has solved a problem once it meets its target or precision: by default, an error of 1e-8."),
  ];
}

/**
 * A share that is not rounded to none or all.
 * @param {number | null} value
 */
function share(value) {
  return value === null ? ""
    : value > 0 && value < 0.001 ? "<0.1%"
    : value > 0.999 && value < 1 ? ">99.9%"
    : `${(100 * value).toFixed(1)}%`;
}
