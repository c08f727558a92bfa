// The ways to set a study's values on an axis. A plain log scale fails for zero and for negative values, and shows
// nothing of values that level off far from zero; their distance from the best has neither fault.
import { number } from "ui/numbers.js";

/** @import { Axis } from "charts/plot.js" */
/** @import { StudyState } from "study/view.js" */
/** @typedef {{ axis: Axis, place: (value: number) => number, caption: string }} ValueScale */

const logValue = "Value, log";
const logDistance = "Distance from best, log";
const linearValue = "Value, linear";

/**
 * The names of the scales that can show these values, and of the one that shows them best.
 * @param {StudyState} state
 * @param {number[]} values All that are plotted.
 * @param {"progress" | "spread"} [subject] Whether the improvements are to be seen, or how all the values lie.
 */
export function scalesFor({ history }, values, subject = "progress") {
  const best = history.at(-1)?.[1] ?? 0;
  const varies = history.length > 0 && values.some((value) => value !== best);
  const loggable = values.every((value) => value >= 0) && values.some((value) => value > 0);

  // Where the later half of the improvements moves the value by little, a log scale draws them as a flat line.
  const middle = history[Math.floor((history.length - 1) / 2)]?.[1] ?? 0;
  const spread = Math.max(middle, best) >= 1.05 * Math.min(middle, best);
  const names = [...(loggable ? [logValue] : []), ...(varies ? [logDistance] : []), linearValue];
  if (subject === "progress" && history.length > 1) {
    return { names, preferred: !varies ? linearValue : loggable && spread ? logValue : logDistance };
  }

  // A linear axis serves unless a few extreme values would press all the others against one end.
  const sorted = Float64Array.from(values).sort();
  const [least, low, high, most] = [0, 0.05, 0.95, 1].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  const isWide = loggable && most > 100 * least;
  const hasOutliers = varies && most - least > 100 * (high - low);
  return { names, preferred: isWide ? logValue : hasOutliers ? logDistance : linearValue };
}

/**
 * @param {string} name
 * @param {StudyState} state
 * @param {number[]} values
 * @param {string} [noun] What the values are.
 * @returns {ValueScale}
 */
export function scaleNamed(name, { history, goal, status }, values, noun = "Best value") {
  if (name === linearValue) {
    return { axis: { title: noun }, place: (value) => value, caption: "" };
  }

  if (name === logValue) {
    return logScale(`${noun} (log scale)`, values, (value) => value, "");
  }

  const best = history.at(-1)?.[1] ?? 0;
  const reference = status === "running" || status === "paused" ? "best so far" : "best found";
  return logScale(
    `Distance from ${reference} (log)`,
    values,
    (value) => Math.min(Math.abs(value - best), Number.MAX_VALUE),
    `The height is how far a value lies ${goal === "maximize" ? "below" : "above"} the ${reference}, `
      + `${number(best, 10)}, which need not be the optimum, so the curve always ends at zero.`);
}

/**
 * @param {string} title
 * @param {number[]} values
 * @param {(value: number) => number} measure Never negative.
 * @param {string} caption
 * @returns {ValueScale}
 */
function logScale(title, values, measure, caption) {
  const heights = values.map(measure);
  const least = Math.log10(heights.reduce((low, height) => (height > 0 ? Math.min(low, height) : low), Infinity));
  const most = Math.log10(heights.reduce((high, height) => Math.max(high, height)));

  // Some room keeps the lines off the frame.
  const room = (most - least) / 25 || 0.5;
  const axis = { title, log: true, min: power(least - room), max: power(most + room) };
  if (!heights.includes(0)) {
    return { axis, place: measure, caption };
  }

  const step = Math.max(1, (most - least) / 10);
  const zeroAt = power(Math.floor(least - step));
  return {
    axis: { ...axis, zeroAt, min: zeroAt / 10 ** (step / 4) },
    place: (value) => Math.max(measure(value), zeroAt),
    caption: `${caption} Zero has a line of its own, below the log scale.`,
  };
}

/**
 * A power of ten that a chart can still compute with.
 * @param {number} exponent
 */
function power(exponent) {
  const bounded = Math.min(Math.max(exponent, -323), 308);
  return Number.isInteger(bounded) ? Number(`1e${bounded}`) : 10 ** bounded;
}
