import { Figure } from "charts/figure.js";
import { h } from "ui/dom.js";
import { count, number } from "ui/numbers.js";
import { numeric } from "ui/table.js";

/** @import { Axis, Painter, Plot, Series } from "charts/plot.js" */
/** @import { FitCurve, FitView, StudyView } from "study/view.js" */

/** A fit's data beside its model, and its residuals. Append `element`, which hides itself for any other study. */
export class FitFigures {
  #data = new Figure({ title: "Data and fit", height: 340 });
  #residuals = new Figure({ title: "Residuals", height: 340 });
  element = h("div", { class: "contents", id: "fit", hidden: true }, this.#data.element, this.#residuals.element);

  /** @param {StudyView} view */
  update({ fit, state }) {
    this.element.hidden = !fit;
    if (fit) {
      // An implicit fit, such as a circle's, has one side that is the same in every row.
      const implicit = isConstant(fit.observed) || (!fit.x && isConstant(fit.fitted));
      this.#data.element.hidden = implicit && !fit.x;
      this.#residuals.element.classList.toggle("wide", this.#data.element.hidden);
      this.#data.update(fit.x ? curvePlot(fit, fit.x) : agreementPlot(fit));
      this.#residuals.update(residualPlot(fit, implicit, state.fit?.residualStandardDeviation ?? null));
    }
  }
}

/**
 * @param {FitView} fit
 * @param {number[]} x
 * @returns {Plot}
 */
function curvePlot(fit, x) {
  // A pole between two rows must not flatten the data, so the curve breaks off where it leaves them far behind.
  const [low, high] = extent([...fit.observed, ...fit.fitted]);
  const margin = high - low || Math.abs(high) || 1;
  /** @param {number | null} y */
  const shown = (y) => (y !== null && y >= low - margin && y <= high + margin ? y : NaN);

  /** @type {(curve: FitCurve, label: string, style: number) => Series} */
  const band = ({ x, y, reach }, label, style) => ({
    label, style, kind: "band", width: 0, opacity: 0.18,
    points: x.map((x, i) => {
      const [middle, by] = [shown(y[i]), reach?.[i] ?? NaN];
      return { x, y: Math.min(middle + by, high + margin), low: Math.max(middle - by, low - margin) };
    }),
  });

  const grouped = fit.groups.length > 0;
  const models = grouped
    ? fit.groups.map((group, style) => ({ ...group, style }))
    : [{ label: "Fit", curve: fit.curve, style: 4 }];
  const bands = models.flatMap(({ curve, label, style }) =>
    (curve?.reach ? [band(curve, grouped ? label : "95% confidence band", style)] : []));

  /** @type {Series[]} */
  const lines = models.map(({ curve, label, style }, group) => (curve
    ? { label, style, dash: [], points: curve.x.map((x, i) => ({ x, y: shown(curve.y[i]) })) }
    : {
      label: "Fit", style: grouped ? "ink" : style, kind: "points", width: 2.5,
      points: x.map((x, i) => ({ x, y: fit.fitted[i] })).filter((_, i) => !grouped || fit.groupOfRow?.[i] === group),
    }));
  return {
    x: predictorAxis(fit),
    y: { title: fit.left },
    series: [...lines, ...rowSeries(fit, x, fit.observed), ...bands],
    caption: `The model at the best point, over ${coverage(fit)}`
      + (bands.length > 0 ? " The shading is the 95% confidence band of the curve, not of single rows." : ""),
    table: rowTable(fit),
  };
}

/**
 * @param {FitView} fit
 * @returns {Plot}
 */
function agreementPlot(fit) {
  const diagonal = extent(fit.fitted).map((value) => ({ x: value, y: value }));
  return {
    x: { title: `Fitted ${fit.left}` },
    y: { title: `Observed ${fit.left}` },
    series: [
      { label: "Perfect fit", style: 4, dash: [], points: diagonal },
      ...rowSeries(fit, fit.fitted, fit.observed),
    ],
    caption: `The model has several columns, so this plots observed against fitted values, for ${coverage(fit)}`,
    table: rowTable(fit),
  };
}

/**
 * @param {FitView} fit
 * @param {boolean} implicit
 * @param {number | null} deviation
 * @returns {Plot}
 */
function residualPlot(fit, implicit, deviation) {
  const across = fit.x ? predictorAxis(fit) : { title: implicit ? "Row" : `Fitted ${fit.left}` };
  const reach = 1.1 * Math.max(...fit.residuals.map(Math.abs), deviation ?? 0) || 1;
  return {
    x: across,
    y: { title: fit.weights ? "Weighted residual" : "Residual", min: -reach, max: reach },
    series: rowSeries(fit, fit.x ?? (implicit ? fit.numbers : fit.fitted), fit.residuals),
    under: zeroBand(deviation ?? 0),
    caption: `Observed less fitted${fit.weights ? `, times the root of the weight ${fit.weights}` : ""}. `
      + (deviation ? `The band is one residual standard deviation, ±${number(deviation, 3)}. ` : "")
      + "A pattern here is something that the model misses.",
    table: rowTable(fit),
  };
}

/**
 * @param {number} deviation
 * @returns {Painter}
 */
function zeroBand(deviation) {
  return (context, { chartArea: { left, width }, scales: { y } }, theme) => {
    const [top, zero, bottom] = [deviation, 0, -deviation].map((value) => y.getPixelForValue(value));
    context.fillStyle = theme.muted;
    context.fillRect(left, zero - 0.5, width, 1);
    context.globalAlpha = 0.13;
    context.fillRect(left, top, width, bottom - top);
  };
}

/**
 * The rows as points. Those that were picked for their residuals stand apart, since they are no fair sample.
 * @param {FitView} fit
 * @param {number[]} x
 * @param {number[]} y
 * @returns {Series[]}
 */
function rowSeries(fit, x, y) {
  const points = x.map((x, i) => ({ x, y: y[i] }));
  const sampled = points.length - fit.outliers;
  const [width, opacity] = sampled > 600 ? [1.8, 0.45] : sampled > 100 ? [2.6, 0.7] : [3.5, 0.9];
  const labels = fit.groupOfRow ? fit.groups.map(({ label }) => label) : ["Data"];

  /** @type {Series[]} */
  const series = [
    {
      label: "Largest residuals", kind: "points", style: fit.groupOfRow ? "muted" : 3, width: 3,
      points: points.slice(sampled),
    },
    ...labels.map((label, style) => ({
      label, kind: /** @type {const} */ ("points"), style, width, opacity,
      points: points.slice(0, sampled).filter((_, i) => (fit.groupOfRow?.[i] ?? 0) === style),
    })),
  ];
  return series.filter(({ points }) => points.length > 0);
}

/** @param {FitView} fit */
function coverage({ rows, scanned, outliers, observed }) {
  if (observed.length === rows) {
    return `${count(rows, "row")}.`;
  }

  return `an even sample of ${count(observed.length - outliers)} of the ${count(rows)} rows`
    + (outliers === 0 ? "." : `, and ${count(outliers)} more that have the largest residuals`
      + (scanned < rows ? ` among ${count(scanned)} of them.` : " of all."));
}

/**
 * @param {FitView} fit
 * @returns {Axis}
 */
function predictorAxis(fit) {
  return { title: fit.predictor ?? "", log: fit.scale === "log" };
}

/** @param {FitView} fit */
function rowTable(fit) {
  const lists = [...(fit.x ? [fit.x] : []), fit.observed, fit.fitted, fit.residuals];
  const titles = [...(fit.x ? [fit.predictor ?? ""] : []), "Observed", "Fitted", "Residual"];
  return {
    label: "The fit's rows",
    columns: ["Row", ...(fit.groupOfRow ? ["Group"] : []), ...titles.map(numeric)],
    rows: fit.numbers.map((row, i) => [
      count(row),
      ...(fit.groupOfRow ? [fit.groups[fit.groupOfRow[i]].label] : []),
      ...lists.map((list) => number(list[i])),
    ]),
  };
}

/** @param {number[]} values */
function extent(values) {
  return [Math.min(...values), Math.max(...values)];
}

/** @param {number[]} values */
function isConstant(values) {
  return values.every((value) => value === values[0]);
}
