// How the runs on one problem converged.
import { numberAxis } from "charts/rows.js";
import { count, number, shortCount } from "ui/numbers.js";
import { numeric } from "ui/table.js";

/** @import { Plot, Series } from "charts/plot.js" */
/** @import { Curve, Problem } from "comparison/data.js" */

/** More bands than this would hide each other, so only the best algorithms have one. */
const mostBands = 6;

/**
 * @param {Problem} problem
 * @param {string[]} names All the algorithms, whose order gives each its style.
 * @returns {Plot}
 */
export function convergencePlot(problem, names) {
  const curves = problem.algorithms.flatMap(({ algorithm }) =>
    problem.curves?.filter((curve) => curve.algorithm === algorithm) ?? []);
  const figures = curves.flatMap((curve) => [...curve.betterQuartile, ...curve.median, ...curve.worseQuartile])
    .filter((value) => value !== null);
  const { axis, place, note } = scaleOf(problem, figures);

  /** @type {(curve: Curve, kind: "line" | "band", top: (number | null)[], bottom: (number | null)[]) => Series} */
  const seriesOf = ({ algorithm, evaluations }, kind, top, bottom) => ({
    label: algorithm,
    kind,
    style: names.indexOf(algorithm),
    ...(kind === "band" && { width: 0, opacity: 0.14 }),
    points: evaluations.flatMap((x, i) => {
      const [y, low] = [top[i], bottom[i]];
      return y === null || low === null ? [] : [{ x, y: place(y), ...(kind === "band" && { low: place(low) }) }];
    }),
  });

  const lines = curves.map((curve) => seriesOf(curve, "line", curve.median, curve.median));
  const bands = curves.slice(0, mostBands)
    .map((curve) => seriesOf(curve, "band", curve.worseQuartile, curve.betterQuartile));
  const budgets = curves.flatMap(({ evaluations }) => [evaluations[0], evaluations[evaluations.length - 1]]);
  return {
    x: {
      title: "Evaluations (log scale)", log: true, min: Math.min(...budgets), max: Math.max(...budgets),
      format: shortCount,
    },
    y: axis,

    // The legend shows the last series of each label.
    series: [...bands, ...lines],
    caption: [
      note,
      curves.length > mostBands && `The ${mostBands} best algorithms have bands.`,
    ].filter(Boolean).join(" "),
    empty: "Too few runs found a feasible point to draw a median.",
    table: {
      label: `Convergence on ${problem.problem}`,
      columns: ["Algorithm", ...["Evaluations", "Better quartile", "Median", "Worse quartile"].map(numeric)],
      rows: curves.flatMap(({ algorithm, evaluations, betterQuartile, median, worseQuartile }) => evaluations.map(
        (x, i) => [algorithm, count(x), ...[betterQuartile, median, worseQuartile].map((all) => number(all[i], 10))])),
    },
  };
}

/**
 * Values that level off far from zero would be one flat line, so they are drawn by their distance from the best.
 * @param {Problem} problem
 * @param {number[]} figures
 */
function scaleOf({ measure, goal, precision, algorithms }, figures) {
  const sign = goal === "maximize" ? -1 : 1;
  const ends = algorithms.map(({ quartiles }) => quartiles.best).filter((value) => value !== null);
  const best = measure === "error" || ends.length === 0 ? 0 : sign * Math.min(...ends.map((value) => sign * value));

  /** @param {number} figure */
  const heightOf = (figure) => (measure === "error" ? figure : sign * (figure - best));
  const heights = figures.map(heightOf);
  const least = heights.reduce((low, height) => (height > 0 ? Math.min(low, height) : low), Infinity);
  const most = heights.reduce((high, height) => Math.max(high, height), 0);
  const floor = precision ?? (least < Infinity ? 10 ** Math.floor(Math.log10(Math.max(least, most * 1e-14))) : 1e-8);
  const { axis, place } = numberAxis([heights.reduce((low, height) => Math.min(low, height), most), most], {
    title: measure === "error" ? "Error" : "Gap to best found", floor,
  });
  return {
    axis,
    place: (/** @type {number} */ figure) => place(heightOf(figure)),
    note: measure === "value" && `The optimum is not known. The best value that a run found is ${number(best, 10)}.`,
  };
}
