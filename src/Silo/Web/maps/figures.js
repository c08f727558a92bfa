// The figures of one map, from the JSON that MapView and MapSweepView document.
import { Figure } from "charts/figure.js";
import { number } from "ui/numbers.js";
import { numeric } from "ui/table.js";

/** @import { Painter, Plot, Series } from "charts/plot.js" */

/** @typedef {{ symbol: string, value: number, min: number, max: number }} Parameter */
/** @typedef {{ parameters: number[], exponents: number[], low: number, high: number, columns: string[] }} Sweep */
/** @typedef {{ map: ChaoticMap, orbit: number[], sweep: Sweep | null }} Entry */
/**
 * @typedef {object} ChaoticMap
 * @property {string} name
 * @property {string} rule
 * @property {string | null} note
 * @property {Parameter | null} parameter
 * @property {number[]} histogram
 * @property {number | null} lyapunov
 * @property {number} correlation
 */

/** @param {Entry} entry */
export function figuresOf({ map, orbit, sweep }) {
  /** @type {(title: string, plot: Plot) => Figure} */
  const figure = (title, plot) => new Figure({ title, height: 250 }).update(plot);
  return [
    figure("Density", density(map.histogram)),
    figure("Return plot", returns(orbit)),
    ...(sweep && map.parameter ? [
      figure("Bifurcation diagram", bifurcation(sweep, map.parameter)),
      figure("Lyapunov exponent", exponents(sweep, map.parameter)),
    ] : []),
  ];
}

/**
 * @param {number[]} shares
 * @returns {Plot}
 */
function density(shares) {
  const bins = shares.length;
  return {
    x: { title: "z", min: 0, max: 1 },
    y: { title: "Density", min: 0 },
    series: [
      guide([0, 1], [1, 1]),
      { label: "Measured", kind: "area", points: shares.map((share, i) => ({ x: (i + 0.5) / bins, y: share * bins })) },
    ],
    caption: "The distribution of the values that a search gets. The dashed line is an even spread.",
  };
}

/**
 * @param {number[]} orbit
 * @returns {Plot}
 */
function returns(orbit) {
  const points = orbit.slice(1).map((y, i) => ({ x: orbit[i], y }));
  return {
    x: { title: "z", min: 0, max: 1 },
    y: { title: "Next z", min: 0, max: 1 },
    series: [{ label: "Orbit", kind: "points", width: 1.3, opacity: 0.7, points }],
    caption: "Each value against the one before. Independent random numbers fill the square.",
  };
}

/**
 * @param {Sweep} sweep
 * @param {Parameter} parameter
 * @returns {Plot}
 */
function bifurcation(sweep, { symbol, value }) {
  const { parameters, columns, low, high } = sweep;
  /** @type {(cell: number) => string} */
  const heightOf = (cell) => number(low + (high - low) * cell / columns[0].length, 3);
  return {
    x: axisOf(sweep, symbol),
    y: { title: "Value before scaling", min: low, max: high },
    series: [guide([value, value], [low, high])],
    under: cells(columns),
    caption: `Where orbits settle: lines are cycles, and bands are not. The dashed line is ${symbol} = ${value}.`,
    table: {
      label: "Bifurcation diagram",
      columns: [symbol, numeric("Lowest value"), numeric("Highest value")],
      rows: columns.map((column, i) =>
        [number(parameters[i]), heightOf(column.search(/[1-9]/)), heightOf(column.search(/0*$/))]),
    },
  };
}

/**
 * @param {Sweep} sweep
 * @param {Parameter} parameter
 * @returns {Plot}
 */
function exponents(sweep, { symbol, value }) {
  const x = axisOf(sweep, symbol);

  // The exponent of a cycle through a flat point has no lower bound, and would squeeze the rest.
  const min = Math.max(-2, Math.floor(2 * Math.min(0, ...sweep.exponents)) / 2);
  const max = Math.ceil(4 * Math.max(0.1, ...sweep.exponents)) / 4;
  return {
    x,
    y: { title: "Lyapunov exponent", min, max },
    series: [
      { label: "Measured", width: 1.5, points: sweep.exponents.map((y, i) => ({ x: sweep.parameters[i], y })) },
      guide([value, value], [min, max]),
      { ...guide([x.min, x.max], [0, 0]), dash: [] },
    ],
    caption: `The map is chaotic where this is above 0. The dashed line is ${symbol} = ${value}.`,
  };
}

/**
 * @param {Sweep} sweep
 * @param {string} title
 */
function axisOf({ parameters }, title) {
  return { title, min: parameters[0], max: parameters[parameters.length - 1] };
}

/**
 * @param {number[]} xs
 * @param {number[]} ys
 * @returns {Series}
 */
function guide(xs, ys) {
  return { label: "", style: "ink", width: 1, dash: [5, 4], overhang: 2, points: xs.map((x, i) => ({ x, y: ys[i] })) };
}

/**
 * Paints a pixel for each cell, and stretches that over the axes, which leaves no seams between cells.
 * @param {string[]} columns
 * @returns {Painter}
 */
function cells(columns) {
  return (context, { chartArea: area }, theme) => {
    const image = new ImageData(columns.length, columns[0].length);
    columns.forEach((column, x) => [...column].forEach((digit, y) => {
      image.data[4 * ((image.height - 1 - y) * image.width + x) + 3] = 255 * Number(digit) / 9;
    }));
    const canvas = new OffscreenCanvas(image.width, image.height);
    const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext("2d"));
    pen.putImageData(image, 0, 0);
    pen.globalCompositeOperation = "source-in";
    pen.fillStyle = theme.series[0];
    pen.fillRect(0, 0, image.width, image.height);
    context.drawImage(canvas, area.left, area.top, area.width, area.height);
  };
}
