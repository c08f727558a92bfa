// Charts with a row for each name, in which ranges lie along one axis of numbers.
import { number } from "ui/numbers.js";

/** @import { Chart } from "chart.js" */
/** @import { Axis } from "charts/plot.js" */
/** @import { Theme } from "ui/theme.js" */

/** Leaves room for margins below the largest number that there is. */
const largest = 1e200;

/**
 * @param {string[]} names From the top down.
 * @param {string} title
 * @returns {Axis}
 */
export function nameAxis(names, title) {
  return { title, labels: names, reverse: true };
}

/**
 * @param {number} rows
 * @param {number} [pitch] The pixels of a row.
 */
export function heightOf(rows, pitch = 26) {
  return 64 + Math.max(rows, 2) * pitch;
}

/**
 * An axis that holds the values, and where on it a value stands. It is logarithmic where they span two decades.
 * @param {number[]} values
 * @param {{ title: string, floor?: number, noted?: number[], reverse?: boolean }} options Values at or below the floor
 * stand on it, since a log axis has no zero. Those that are noted keep a third of the axis free on their right.
 * @returns {{ axis: Axis, place: (value: number) => number, floor?: number }} The floor, where a value is on it.
 */
export function numberAxis(values, { title, floor, noted = [], reverse = false }) {
  /** @param {number} value */
  const place = (value) => Math.min(Math.max(value, floor ?? -largest), largest);
  const places = values.length > 0 ? values.map(place) : [1];
  const [least, most] = [Math.min(...places), Math.max(...places)];
  const floored = least === floor;
  const log = floored || (least > 0 && most / least >= 100);
  const scaled = log ? Math.log10 : Number;
  const [low, high] = [scaled(least), scaled(log ? Math.max(most, least * 100) : most)];

  // A spread in the last digits is rounding, which no tick could name.
  const margin = 0.06 * (high - low > 1e-9 * Math.abs(high) ? high - low : Math.abs(high) || 1);
  const ends = [low - margin, high + margin];
  const left = ends[reverse ? 1 : 0];
  ends.push(...noted.map((value) => left + 1.5 * (scaled(place(value)) - left)));
  const [min, max] = [Math.min(...ends), Math.max(...ends)]
    .map((end) => (log ? 10 ** Math.min(Math.max(end, -300), 300) : end));

  /** @param {number} value */
  const format = (value) => (floored && value <= least ? `≤${number(least)}`
    : log && (value < 0.01 || value >= 1e4) ? value.toExponential(2).replace(/\.?0*e\+?/, "e")
    : number(value, log ? 3 : 10));
  const axis = { title: log ? `${title} (log scale)` : title, log, min, max, reverse, format };
  return { axis, place, floor: floored ? floor : undefined };
}

/**
 * Shades the strip in which values stand on the floor, and not where they belong.
 * @param {CanvasRenderingContext2D} context
 * @param {Chart} chart
 * @param {Theme} theme
 * @param {number | undefined} floor
 */
export function shadeFloor(context, { chartArea: area, scales }, theme, floor) {
  if (floor !== undefined) {
    context.fillStyle = theme.line;
    context.fillRect(area.left, area.top, scales.x.getPixelForValue(floor) - area.left, area.height);
  }
}

/**
 * A level line with a bar at each end, in pixels.
 * @param {CanvasRenderingContext2D} context
 * @param {number} from
 * @param {number} to
 * @param {number} y
 */
export function whisker(context, from, to, y) {
  context.beginPath();
  context.moveTo(from, y);
  context.lineTo(to, y);
  for (const end of [from, to]) {
    context.moveTo(end, y - 3.5);
    context.lineTo(end, y + 3.5);
  }

  context.stroke();
}
