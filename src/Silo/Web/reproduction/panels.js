// One of a paper's figures, drawn from our runs.
import { Figure } from "charts/figure.js";
import { Gallery } from "charts/gallery.js";
import { heightOf, numberAxis } from "charts/rows.js";
import { boxPlot } from "comparison/boxes.js";
import { part } from "reproduction/figures.js";
import { number } from "ui/numbers.js";
import { numeric } from "ui/table.js";
import { translucent } from "ui/theme.js";

/** @import { Axis, Plot } from "charts/plot.js" */
/** @import { Problem } from "comparison/data.js" */
/** @import { BoxPanel, PaperFigure, PlotAxis, PlotPanel } from "reproduction/data.js" */

/**
 * @param {PaperFigure} figure
 * @param {number} negligible The error that counts as none.
 */
export function figureSection({ title, method, boxes, plots }, negligible) {
  return part(title, method, new Gallery(6).show([
    ...boxes.map((panel) => () =>
      new Figure({ title: panel.title, height: heightOf(panel.algorithms.length) }).update(boxesOf(panel, negligible))),
    ...plots.map((panel) => () => new Figure({ title: panel.title, height: 340 }).update(plotOf(panel))),
  ]).element);
}

/**
 * A comparison's box plot, without its ranks and tests.
 * @param {BoxPanel} panel
 * @param {number} negligible
 * @returns {Plot}
 */
function boxesOf({ title, algorithms }, negligible) {
  const problem = /** @type {Problem} */ ({
    problem: title,
    measure: "error",
    precision: negligible,
    algorithms: algorithms.map((each) => ({ ...each, expectedRunningTime: null })),
    beats: algorithms.map(() => /** @type {number[]} */ ([])),
  });
  return {
    ...boxPlot(problem, algorithms.map((each) => each.algorithm)),
    table: {
      label: title,
      columns: ["Algorithm", ...["Best", "Quartile", "Median", "Quartile", "Worst", "Solved"].map(numeric)],
      rows: algorithms.map(({ algorithm, quartiles, successes, runs }) =>
        [algorithm, ...Object.values(quartiles).map((error) => number(error ?? NaN, 3)), `${successes}/${runs}`]),
    },
  };
}

/**
 * @param {PlotPanel} panel
 * @returns {Plot}
 */
function plotOf({ x, y, series, caption, shaded }) {
  const all = series.flatMap((each) => each.points);
  return {
    x: axisOf(x, all.map((point) => point[0])),
    y: axisOf(y, all.map((point) => point[1])),
    series: series.map(({ label, kind, points, names }, place) => ({
      label,
      points: points.map(([x, y], i) => ({ x, y, note: names?.[i] })),
      kind: kind === "line" ? "line" : "points",
      style: names ? "muted" : place,
      width: kind === "cloud" ? 1.3 : names ? 9 : undefined,
      opacity: names ? 0.35 : undefined,
    })),
    under: (context, { scales }, theme) => {
      for (const [left, bottom, right, top] of shaded) {
        const [x0, x1] = [left, right].map((value) => scales.x.getPixelForValue(value));
        const [y0, y1] = [top, bottom].map((value) => scales.y.getPixelForValue(value));
        context.rect(x0, y0, x1 - x0, y1 - y0);
      }

      context.fillStyle = translucent(theme.muted, 0.18);
      context.fill();
    },
    over: (context, { scales }, theme) => {
      context.font = `12px ${theme.font}`;
      context.fillStyle = theme.ink;
      context.textAlign = "center";
      context.textBaseline = "top";
      for (const { points, names } of series) {
        names?.forEach((name, i) => context.fillText(
          name, scales.x.getPixelForValue(points[i][0]), scales.y.getPixelForValue(points[i][1]) + 13));
      }
    },
    caption: caption ?? undefined,
  };
}

/**
 * @param {PlotAxis} axis
 * @param {number[]} values
 * @returns {Axis}
 */
function axisOf({ title, min, max, log }, values) {
  const fitted = numberAxis(values, { title }).axis;
  return log || (min === null && max === null)
    ? { ...fitted, min: min ?? fitted.min, max: max ?? fitted.max }
    : { title, min: min ?? undefined, max: max ?? undefined };
}
