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
 */
export function scalesFor({ history }, values) {
  const best = history.at(-1)?.[1] ?? 0;
  const varies = values.some((value) => value !== best);
  const loggable = values.every((value) => value >= 0) && values.some((value) => value > 0);

  // Where the later half of the improvements spans less than a factor of two, a log scale draws them as a flat line.
  const middle = history[Math.floor((history.length - 1) / 2)]?.[1] ?? 0;
  const spread = Math.max(middle, best) >= 2 * Math.min(middle, best);
  return {
    names: [...(loggable ? [logValue] : []), ...(varies ? [logDistance] : []), linearValue],
    preferred: !varies ? linearValue : loggable && spread ? logValue : logDistance,
  };
}

/**
 * @param {string} name
 * @param {StudyState} state
 * @param {number[]} values
 * @returns {ValueScale}
 */
export function scaleNamed(name, { history, goal, status }, values) {
  if (name === linearValue) {
    return { axis: { title: "Best value" }, place: (value) => value, caption: "" };
  }

  if (name === logValue) {
    return logScale("Best value (log scale)", values, (value) => value, "");
  }

  const best = history.at(-1)?.[1] ?? 0;
  const reference = status === "running" || status === "paused" ? "best so far" : "best found";
  return logScale(
    `Distance from ${reference} (log)`,
    values,
    (value) => Math.min(Math.abs(value - best), Number.MAX_VALUE),
    `The height is how far a value lies ${goal === "maximize" ? "below" : "above"} the ${reference}, `
      + `${number(best, 10)}, which need not be the optimum. So the curve always ends at zero.`);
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
  if (!heights.includes(0)) {
    return { axis: { title, log: true }, place: measure, caption };
  }

  const least = heights.reduce((low, height) => (height > 0 ? Math.min(low, height) : low), Infinity);
  const most = heights.reduce((high, height) => Math.max(high, height));
  const step = Math.max(1, (Math.log10(most) - Math.log10(least)) / 10);
  const zeroAt = Math.max(1e-300, 10 ** Math.floor(Math.log10(least) - step));
  return {
    axis: { title, log: true, zeroAt, min: zeroAt / 10 ** (step / 4) },
    place: (value) => Math.max(measure(value), zeroAt),
    caption: `${caption} Zero has a line of its own, below the log scale.`,
  };
}
