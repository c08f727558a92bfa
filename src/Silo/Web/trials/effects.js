// Each variable's total effect (Sobol's total index) on a surrogate model of the trials. The variance is taken over
// points that are uniform within the bounds, not over the trials, which crowd where the search has settled.
import { grow, predict } from "trials/boosting.js";
import { lot, shareOn } from "trials/data.js";

/** @import { Feature, Tree } from "trials/boosting.js" */
/** @import { Column, Trial } from "trials/data.js" */
/**
 * @typedef {object} Effects
 * @property {number} used How many distinct trials the model had.
 * @property {number} needed How many it needs.
 * @property {number[] | null} totals For each column, from 0 to 1. Null with too few trials, or equal values.
 * @property {number} explained The cross-validated R² of the model.
 */

export const mostVariables = 400;

const finestGrid = 63;

/** Odd, so that a cluster in the middle of a range lies in one cell. */
const grids = [finestGrid, 31, 15, 9, 5, 3];
const folds = 5;
const mostTrees = 60;

/** A fold stops after so many trees in a row that have not lowered its error. */
const patience = 10;
const probes = 4096;

/**
 * The same trials always give the same result. It pauses often, so that the page stays responsive.
 * @param {Column[]} columns The free variables.
 * @param {Trial[]} all
 * @returns {Promise<Effects>}
 */
export async function totalEffects(columns, all) {
  const pause = pauser();
  const valid = all.filter(({ variables, value }) => variables && value !== null);
  const binned = [];
  for (const column of columns) {
    binned.push(featureOf(column, valid));
    await pause();
  }

  const rows = await spread(binned, valid, pause);
  const few = { used: rows.length, needed: Math.max(20, 10 + 2 * columns.length), totals: null, explained: 0 };
  const largest = rows.reduce((most, row) => Math.max(most, Math.abs(Number(valid[row].value))), 0);
  const values = Float64Array.from(rows, (row) => Number(valid[row].value) / largest);
  if (few.used < few.needed || !(variance(values) > 0)) {
    return few;
  }

  const features = binned.map((each) => ({ ...each, cells: Uint16Array.from(rows, (row) => each.cells[row]) }));
  const trees = [];
  let error = 0;
  for (let fold = 0; fold < folds; fold++) {
    const model = await fit(features, values, fold, pause);
    trees.push(...model.trees);
    error += model.error;
  }

  const totals = await jansen(trees, features.map((feature, j) => probeOf(feature, j)), pause);
  return { ...few, totals, explained: 1 - error / values.length / variance(values) };
}

/**
 * A trial outside the bounds gets the bin after the last.
 * @param {Column} column
 * @param {Trial[]} trials
 * @returns {Feature}
 */
function featureOf(column, trials) {
  const { min, max, choiceCount } = column.variable;
  const axis = column.axis(trials);
  const margin = column.step / 2;
  const [low, high] = column.isListed ? [0, Number(choiceCount) - 1] : [min ?? axis.min, max ?? axis.max];
  const levels = margin > 0 && !axis.log ? Math.round((high - low) / column.step) + 1 : Infinity;
  const bins = column.isText ? Math.min(levels, 1000) : Math.min(levels, finestGrid);
  const share = shareOn({ min: low - margin, max: high + margin, log: axis.log });
  const cells = new Uint16Array(trials.length);
  trials.forEach((trial, row) => {
    const at = share(column.placeOf(trial));
    cells[row] = at >= 0 && at <= 1 ? Math.min(bins - 1, Math.floor(at * bins)) : bins;
  });
  return { bins, ordered: !column.isText, cells };
}

/**
 * The rows to learn from: the first in each cell of the finest grid that leaves few enough, so that a cluster counts
 * as a few trials and every lone trial stays.
 * @param {Feature[]} features
 * @param {Trial[]} trials
 * @param {() => Promise<void> | void} pause
 */
async function spread(features, trials, pause) {
  const most = features.length > 100 ? 1000 : 2000;
  let rows = trials.map((_, row) => row).filter((row) => features.every(({ bins, cells }) => cells[row] < bins));
  for (const grid of grids) {
    const seen = new Set();
    rows = rows.filter((row) => {
      let hash = 0;
      for (const { bins, ordered, cells } of features) {
        const cell = ordered && bins > grid ? Math.floor(cells[row] * grid / bins) : cells[row];
        hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + cell + 1 | 0;
      }

      return seen.size < seen.add(hash).size;
    });
    await pause();
    if (rows.length <= most) {
      break;
    }
  }

  return rows.sort((a, b) => lot(trials[a].number) - lot(trials[b].number)).slice(0, most);
}

/**
 * Boosts on all rows but a fold's, and keeps as many trees as predict that fold best.
 * @param {Feature[]} features
 * @param {Float64Array} values
 * @param {number} fold
 * @param {() => Promise<void> | void} pause
 */
async function fit(features, values, fold, pause) {
  const rows = [...values.keys()];
  const [learned, held] = [false, true].map((out) => rows.filter((row) => (row % folds === fold) === out));
  const mean = learned.reduce((sum, row) => sum + values[row], 0) / learned.length;
  const residuals = values.map((value) => value - mean);
  const errorNow = () => held.reduce((sum, row) => sum + residuals[row] ** 2, 0);
  const trees = [];
  let best = { count: 0, error: errorNow() };
  while (trees.length < Math.min(mostTrees, best.count + patience)) {
    const tree = grow(features, residuals, learned);
    rows.forEach((row) => (residuals[row] -= predict(tree, features, row)));
    trees.push(tree);
    best = errorNow() < best.error ? { count: trees.length, error: errorNow() } : best;
    await pause();
  }

  return { trees: trees.slice(0, best.count), error: best.error };
}

/**
 * Two Latin hypercube samples of a variable, one after the other. Categories that no trial has are left out.
 * @param {Feature} feature
 * @param {number} index
 * @returns {Feature}
 */
function probeOf(feature, index) {
  const bins = feature.ordered ? [...Array(feature.bins).keys()] : [...new Set(feature.cells)].sort((a, b) => a - b);
  const cells = Uint16Array.from({ length: 2 * probes }, (_, i) => bins[Math.floor(i % probes * bins.length / probes)]);
  for (let i = 0; i < cells.length; i++) {
    const other = i - Math.floor(lot(index * cells.length + i + 1) * (i % probes + 1));
    [cells[i], cells[other]] = [cells[other], cells[i]];
  }

  return { ...feature, cells };
}

/**
 * Jansen's estimator: half the mean squared change when one variable alone is drawn anew, over the variance.
 * @param {Tree[]} trees
 * @param {Feature[]} samples
 * @param {() => Promise<void> | void} pause
 */
async function jansen(trees, samples, pause) {
  const values = new Float64Array(2 * probes);
  const squares = samples.map(() => 0);
  const changes = new Float64Array(samples.length);
  const seen = new Int32Array(samples.length);
  let visit = 0;
  for (let row = 0; row < values.length; row++) {
    const other = (row + probes) % values.length;
    changes.fill(0);
    for (const tree of trees) {
      const value = predict(tree, samples, row);
      values[row] += value;
      visit++;

      // Only a variable on the point's path can change its leaf.
      for (let node = tree; node.split;) {
        const { feature, goesLeft, left, right } = node.split;
        const { cells } = samples[feature];
        const own = cells[row];
        if (seen[feature] !== visit && goesLeft[own] !== goesLeft[cells[other]]) {
          seen[feature] = visit;
          cells[row] = cells[other];
          changes[feature] += predict(node, samples, row) - value;
          cells[row] = own;
        }

        node = goesLeft[own] ? left : right;
      }
    }

    changes.forEach((change, j) => (squares[j] += change * change));
    await pause();
  }

  const whole = variance(values);
  return squares.map((sum) => (whole > 0 ? Math.min(1, sum / values.length / 2 / whole) : 0));
}

/** @param {Float64Array} values */
function variance(values) {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length;
}

/** A function that lets the browser draw, where it has not for a while. A hidden tab's timers would be slow. */
function pauser() {
  let since = performance.now();
  return () => (performance.now() - since < 30 ? undefined : new Promise((resume) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      since = performance.now();
      resume(undefined);
    };
    port2.postMessage(null);
  }));
}
