// One of a paper's tables: published beside measured, in charts and in numbers.
import { Figure } from "charts/figure.js";
import { Gallery } from "charts/gallery.js";
import { heightOf, nameAxis, numberAxis, shadeFloor, whisker } from "charts/rows.js";
import { colourOf } from "charts/styles.js";
import { metrics, verdictBadge } from "reproduction/data.js";
import { h } from "ui/dom.js";
import { count, number, shortCount } from "ui/numbers.js";
import { card } from "ui/parts.js";
import { numeric, PagedTable } from "ui/table.js";

/** @import { Plot } from "charts/plot.js" */
/** @import { Child } from "ui/dom.js" */
/** @import { Column, TableData } from "ui/table.js" */
/** @import { Estimate, ResultTable, Row } from "reproduction/data.js" */

const sources = /** @type {const} */ ([
  { key: "published", label: "Published", style: 1 },
  { key: "measured", label: "Measured", style: 0 },
  { key: "shifted", label: "Measured, shifted", style: 2 },
]);

/**
 * @param {ResultTable} result
 * @param {number} negligible The error that counts as none.
 */
export function tableSection({ title, method, rows }, negligible) {
  const numbers = new PagedTable(30);
  const all = tableOf(title, rows);
  numbers.update({ ...all, items: all.rows, row: (row) => row });

  // A chart compares the algorithms on one function or, where there is but one algorithm, the functions.
  const ran = rows.filter((row) => row.runs > 0);
  const [across, within] = /** @type {("function" | "algorithm")[]} */ (
    new Set(ran.map((row) => row.algorithm)).size > 1 ? ["function", "algorithm"] : ["algorithm", "function"]);

  /** @type {Map<string, Row[]>} */
  const groups = new Map();
  for (const row of ran) {
    const name = `${row[across]}: ${metrics[row.metric]}`;
    groups.set(name, [...groups.get(name) ?? [], row]);
  }

  const gallery = new Gallery(6).show([...groups].map(([name, group]) => () =>
    new Figure({ title: name, height: heightOf(group.length, 36) }).update(pairedPlot(name, group, within, negligible))));
  return part(title, method, gallery.element, card("All figures", numbers.element));
}

/**
 * One table or figure of a paper, under its heading.
 * @param {string} title
 * @param {string} method
 * @param {Child[]} content
 */
export function part(title, method, ...content) {
  return h("section", {},
    h("h3", { style: { "font-size": "16px", "margin-top": "28px" } }, title),
    h("p", { class: "muted" }, method),
    ...content);
}

/**
 * @param {string} title
 * @param {Row[]} rows They have one metric.
 * @param {"function" | "algorithm"} name What tells them apart.
 * @param {number} negligible
 * @returns {Plot}
 */
function pairedPlot(title, rows, name, negligible) {
  const { metric } = rows[0];
  const present = sources.filter(({ key }) => rows.some((row) => row[key]));

  /** @type {(row: number, source: number) => number} */
  const level = (row, source) => row + 0.24 * (source - (present.length - 1) / 2);
  const marks = present.map(({ key }, source) =>
    rows.flatMap((row, i) => (row[key] ? [{ row, estimate: row[key], y: level(i, source) }] : [])));
  const estimates = marks.flat().map((mark) => mark.estimate);

  // The interval of a mean of errors may reach below 0. It then runs off a log axis, and does not decide the scale.
  const signed = estimates.some(({ value }) => value < -negligible);
  const values = estimates.flatMap(({ value, low, high }) => [value, high, ...signed || low > 0 ? [low] : []]);
  const countAxis = { title: metrics[metric], min: 0, max: 1.05 * Math.max(1, ...values), format: shortCount };
  const counts = ["mean-steps", "expected-steps", "mean-generations"].includes(metric);
  const { axis, place, floor } = metric === "success-percent"
    ? { axis: { title: metrics[metric], min: -4, max: 104 }, place: Number, floor: undefined }
    : counts ? { axis: countAxis, place: Number, floor: undefined }
    : numberAxis(values, { title: metrics[metric], floor: signed ? undefined : negligible });
  return {
    x: axis,
    y: nameAxis(rows.map((row) => row[name]), name === "function" ? "Function" : "Algorithm"),
    series: present.map(({ label, style }, source) => ({
      label,
      style,
      kind: "points",
      width: 5,
      points: marks[source].map(({ row, estimate, y }) => ({
        x: place(estimate.value),
        y,
        note: `${row[name]}: ${[figure(estimate.value, row), interval(estimate, row)].filter(Boolean).join(", ")}`,
      })),
    })),
    under: (context, chart, theme) => {
      const { x, y } = chart.scales;
      shadeFloor(context, chart, theme, floor);
      context.lineWidth = 1.5;
      present.forEach(({ label, style }, source) => {
        // The legend may have switched a source off.
        const shown = chart.data.datasets.some((dataset) => dataset.label === label) ? marks[source] : [];
        context.strokeStyle = colourOf(style, theme);
        for (const { estimate: { low, high }, y: row } of shown.filter(({ estimate }) => estimate.low < estimate.high)) {
          whisker(context, x.getPixelForValue(place(low)), x.getPixelForValue(place(high)), y.getPixelForValue(row));
        }
      });
    },
    caption: `${metric === "success-percent" || metric === "saving-factor" ? "Higher" : "Lower"} is better.`
      + " Lines are 95% intervals."
      + (present[0]?.key === "published" ? "" : " No such figure was published.")
      + (floor === undefined ? "" : ` Shaded: ${number(floor)} or less.`),
    table: tableOf(title, rows),
  };
}

/**
 * @param {string} label
 * @param {Row[]} rows
 * @returns {TableData}
 */
function tableOf(label, rows) {
  /** @type {[Column, (row: Row) => Child][]} */
  const all = [
    ["Function", (row) => row.function],
    ["Algorithm", (row) => row.algorithm],
    ["Figure", (row) => metrics[row.metric]],
    [numeric("Runs"), (row) => row.runs > 0 && count(row.runs)],
    [numeric("Published"), (row) => figure(row.published?.value, row)],
    [numeric("Measured"), (row) => figure(row.measured?.value, row)],
    [numeric("95% interval"), (row) => interval(row.measured, row)],
    [numeric("Shifted"), (row) => figure(row.shifted?.value, row)],
    ["Verdict", (row) => verdictBadge(row.verdict)],
  ];
  const used = all.filter(([, cell]) => rows.some(cell));
  return { label, columns: used.map(([column]) => column), rows: rows.map((row) => used.map(([, cell]) => cell(row))) };
}

/**
 * @param {number | undefined} value
 * @param {Row} row
 */
function figure(value, { metric }) {
  return value === undefined ? "" : number(value, metric === "best-value" ? 7 : 3);
}

/**
 * @param {Estimate | null} estimate
 * @param {Row} row
 */
function interval(estimate, row) {
  return estimate && estimate.low < estimate.high ? `${figure(estimate.low, row)} to ${figure(estimate.high, row)}` : "";
}
