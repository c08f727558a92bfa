// Paints a surface in bands of colour, like a contour map, and makes the key to them.
import { h } from "ui/dom.js";
import { number } from "ui/numbers.js";

/** @import { Chart, Scale } from "chart.js" */
/** @import { PlotAxis, Surface } from "study/view.js" */
/** @import { Theme } from "ui/theme.js" */

const mostBands = 12;

/** Five stops of the viridis ramp, whose lightness falls evenly for every kind of colour vision. The best is first. */
const ramp = [[253, 231, 37], [94, 201, 98], [33, 145, 140], [59, 82, 139], [68, 1, 84]];

/** The distance between the lines of a hatching, in CSS pixels. */
const hatch = 7;

export class HeatMap {
  #surface;
  #axes;
  #sign;

  /** The values at the bands' borders, from the best to the worst. */
  #borders;

  /** @type {{ key: string, canvas: HTMLCanvasElement } | undefined} */
  #painted;

  /**
   * @param {Surface} surface
   * @param {[PlotAxis, PlotAxis]} axes
   * @param {boolean} maximizes
   */
  constructor(surface, axes, maximizes) {
    this.#surface = surface;
    this.#axes = axes;
    this.#sign = maximizes ? -1 : 1;

    // Borders go by rank, so any range of values shows its structure. Squared shares give a bowl rings of one width.
    const sorted = rankedValues(surface).sort((a, b) => this.#sign * (a - b));
    const borders = Array.from({ length: sorted.length && mostBands + 1 },
      (_, i) => sorted[Math.round((i / mostBands) ** 2 * (sorted.length - 1))]);
    this.#borders = [...new Set(borders)];
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Chart} chart
   * @param {Theme} theme
   */
  paint(context, chart, theme) {
    const { left, top, width, height } = chart.chartArea;
    if (!(width >= 1 && height >= 1)) {
      return;
    }

    // A chart is drawn again at each move of the pointer.
    const key = [left, top, width, height, devicePixelRatio, theme.dark].join();
    if (this.#painted?.key !== key) {
      this.#painted = { key, canvas: this.#render(chart, theme) };
    }

    context.drawImage(this.#painted.canvas, left, top, width, height);
  }

  /** What the colours and the hatchings mean. */
  key() {
    const { values, infeasible } = this.#surface;
    const bands = Math.max(1, this.#borders.length - 1);
    const places = [...new Set([0, 1, 2, 3, 4].map((i) => Math.round((i * (this.#borders.length - 1)) / 4)))];
    const labels = distinctTexts(places.map((place) => this.#borders[place]));
    return h("div", { class: "key" },
      this.#borders.length > 0 && h("div", { class: "ramp" },
        h("span", {}, "Value"),
        h("div", {},
          h("div", { class: "bands" }, Array.from({ length: bands },
            (_, band) => h("i", { style: { background: `rgb(${colourOf(band, bands).join()})` } }))),
          h("div", { class: "labels" }, places.map((place, i) =>
            h("span", { style: { left: `${(100 * place) / bands}%` } }, labels[i]))))),
      infeasible.includes("1") && h("span", {}, h("i", { class: "infeasible" }), "Infeasible"),
      values?.includes(null) && h("span", {}, h("i", { class: "failed" }), "No value"));
  }

  /**
   * @param {Chart} chart
   * @param {Theme} theme
   */
  #render({ chartArea: area, scales }, theme) {
    const { xEdges, yEdges, values, infeasible } = this.#surface;
    const density = Math.min(2, devicePixelRatio);
    const image = new ImageData(Math.ceil(area.width * density), Math.ceil(area.height * density));
    const columns = locate(xEdges, this.#axes[0], scales.x, area.left, area.width, image.width);
    const rows = locate(yEdges, this.#axes[1], scales.y, area.top, area.height, image.height);
    const stride = xEdges.length - 1;
    const heights = Float64Array.from(values ?? [], (value) => (value === null ? NaN : this.#sign * value));
    const misses = Float64Array.from(infeasible, Number);
    const inner = this.#borders.slice(1, -1).map((value) => this.#sign * value);
    const colours = Array.from({ length: inner.length + 1 }, (_, band) => colourOf(band, inner.length + 1));
    const [paper, pen] = [theme.surface, theme.muted].map((colour) => (colour.match(/[\d.]+/g) ?? []).map(Number));
    const period = Math.round(hatch * density);

    rows.forEach((row, y) => columns.forEach((column, x) => {
      const rising = (x + y) % period < density;
      let colour = paper;
      if (values) {
        const smooth = blend(heights, stride, column, row);
        const height = Number.isNaN(smooth) ? heights[row.cell * stride + column.cell] : smooth;
        let band = 0;
        while (band < inner.length && height >= inner[band]) {
          band++;
        }

        const falling = (x + (period - 1) * y) % period < density;
        colour = !Number.isNaN(height) ? colours[band] : rising || falling ? mix(paper, pen, 0.45) : paper;
        if (Number.isNaN(height)) {
          put(image, x, y, colour);
          return;
        }
      }

      const missed = infeasible !== "" && blend(misses, stride, column, row) > 0.5;
      put(image, x, y, !missed ? colour : rising ? mix(colour, pen, 0.7) : mix(colour, paper, 0.68));
    }));

    const canvas = h("canvas", { width: image.width, height: image.height });
    canvas.getContext("2d")?.putImageData(image, 0, 0);
    return canvas;
  }
}

/**
 * The values that the bands are cut from. A constraint mostly keeps the search from better values, so bands over all
 * the cells would spend their colours on the infeasible ones, and leave the region that matters in one.
 * @param {Surface} surface
 */
function rankedValues({ values, infeasible }) {
  const all = (values ?? []).filter((value) => value !== null);
  const feasible = (values ?? []).filter((_, cell) => infeasible[cell] !== "1").filter((value) => value !== null);
  return feasible.length >= Math.min(mostBands ** 2, all.length / 4) ? feasible : all;
}

/** @typedef {{ cell: number, other: number, share: number }} Place A pixel's cell, and its way towards the next. */

/**
 * Finds each pixel of an axis among the cells. Only a real variable has values between two cells' middles.
 * @param {number[]} edges
 * @param {PlotAxis} axis
 * @param {Scale} scale
 * @param {number} start
 * @param {number} length
 * @param {number} pixels
 * @returns {Place[]}
 */
function locate(edges, axis, scale, start, length, pixels) {
  const at = edges.map((edge) => ((scale.getPixelForValue(edge) - start) / length) * pixels);
  const last = edges.length - 2;
  const direction = Math.sign(at[last + 1] - at[0]);
  return Array.from({ length: pixels }, (_, pixel) => {
    let cell = 0;
    while (cell < last && direction * (pixel + 0.5 - at[cell + 1]) > 0) {
      cell++;
    }

    const offset = (pixel + 0.5 - at[cell]) / (at[cell + 1] - at[cell]) - 0.5;
    const smooth = axis.type === "real" && !axis.step;
    const other = smooth ? Math.max(0, Math.min(last, cell + (offset < 0 ? -1 : 1))) : cell;
    return { cell, other, share: other === cell ? 0 : Math.abs(offset) };
  });
}

/**
 * @param {Float64Array} cells
 * @param {number} stride
 * @param {Place} column
 * @param {Place} row
 */
function blend(cells, stride, column, row) {
  const [near, far] = [row.cell * stride, row.other * stride];
  return between(
    between(cells[near + column.cell], cells[near + column.other], column.share),
    between(cells[far + column.cell], cells[far + column.other], column.share),
    row.share);
}

/** @type {(from: number, to: number, share: number) => number} */
const between = (from, to, share) => from + share * (to - from);

/** @type {(from: number[], to: number[], share: number) => number[]} */
const mix = (from, to, share) => [0, 1, 2].map((i) => Math.round(between(from[i], to[i], share)));

/**
 * @param {number} band
 * @param {number} bands
 */
function colourOf(band, bands) {
  const place = (bands === 1 ? 0.5 : band / (bands - 1)) * (ramp.length - 1);
  const stop = Math.min(Math.floor(place), ramp.length - 2);
  return mix(ramp[stop], ramp[stop + 1], place - stop);
}

/** @type {(image: ImageData, x: number, y: number, colour: number[]) => void} */
function put({ data, width }, x, y, [red, green, blue]) {
  const at = 4 * (y * width + x);
  data[at] = red;
  data[at + 1] = green;
  data[at + 2] = blue;
  data[at + 3] = 255;
}

/**
 * The numbers in as few digits as tell them apart.
 * @param {number[]} values
 */
function distinctTexts(values) {
  for (let digits = 3; ; digits++) {
    const texts = values.map((value) => number(value, digits));
    if (digits === 12 || new Set(texts).size === texts.length) {
      return texts;
    }
  }
}
