// Trials as dots: feasible, infeasible and failed ones differ in colour and in shape.
import { improvements, shareOn } from "trials/data.js";
import { count, number } from "ui/numbers.js";

/** @import { Series } from "charts/plot.js" */
/** @import { ValueScale } from "study/scales.js" */
/** @import { Trial } from "trials/data.js" */

/** Up to so many, every dot is drawn. */
const mostUnthinned = 2000;

/** The rows of the grid that thins them. A cell is about as large as a dot. */
const up = 60;

export const kinds = /** @type {const} */ ([
  { label: "Feasible", style: 0 }, { label: "Infeasible", style: 1 }, { label: "Failed", style: 3 },
]);

/**
 * Its place among the kinds.
 * @param {Trial} trial
 */
export function kindOf({ feasible, value }) {
  return feasible ? 0 : value === null ? 2 : 1;
}

/**
 * @param {Trial[]} trials
 * @param {object} plot
 * @param {"minimize" | "maximize"} plot.goal
 * @param {{ min: number, max: number, log?: boolean }} plot.x
 * @param {(trial: Trial) => number} plot.xOf NaN leaves it out.
 * @param {ValueScale} plot.scale
 * @param {number} plot.across The columns of the grid that thins them.
 * @param {(trial: Trial) => string} [plot.describe] More for its tooltip.
 * @returns {{ series: Series[], caption: string }}
 */
export function dots(trials, { goal, x: axis, xOf, scale, across, describe }) {
  const heights = trials.map(({ value }) => (value === null ? NaN : scale.place(value)));
  const shareOfX = shareOn(axis);
  const shareOfY = shareOn({
    min: heights.reduce((low, y) => (y < low ? y : low), Infinity),
    max: heights.reduce((high, y) => (y > high ? y : high), -Infinity),
    log: scale.axis.log,
  });

  const kept = new Set(improvements(trials, goal));
  const taken = new Set();
  const series = kinds.map((kind) => /** @type {Series} */ ({
    ...kind,
    kind: "points",
    points: [],
    width: (trials.length > 500 ? 2 : 3) + (kind.style ? 1 : 0),
    opacity: trials.length > 500 ? 0.5 : 0.7,
    atTop: kind.label === "Failed",
    overhang: 6,
  }));
  let hidden = 0;
  trials.forEach((trial, i) => {
    const [kind, x] = [kindOf(trial), xOf(trial)];
    if (!Number.isFinite(shareOfX(x))) {
      return;
    }

    const cell = `${kind} ${Math.round(across * shareOfX(x))} ${Math.round(up * shareOfY(heights[i]))}`;
    if (trials.length > mostUnthinned && taken.size === taken.add(cell).size && !kept.has(trial)) {
      hidden++;
      return;
    }

    const note = `Trial ${trial.number}: ${trial.value === null ? "failed" : number(trial.value, 10)}`;
    series[kind].points.push({ x, y: trial.value === null ? 1 : heights[i], note: note + (describe?.(trial) ?? "") });
  });

  return {
    series: series.filter(({ points }) => points.length > 0),
    caption: (series[2].points.length > 0 ? " Failed trials lie along the top edge." : "")
      + (hidden > 0 ? ` ${count(hidden, "dot")} that overlap others are left out, but no improvement is.` : ""),
  };
}
