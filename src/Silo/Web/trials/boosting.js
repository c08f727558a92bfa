// Gradient-boosted regression trees (Friedman, 2001) on variables that have been cut into bins.

/**
 * @typedef {object} Feature
 * @property {number} bins How many it has.
 * @property {boolean} ordered False for categories.
 * @property {Uint16Array} cells Each row's bin.
 */
/** @typedef {{ value: number, split: Split | null }} Tree */
/** @typedef {{ feature: number, goesLeft: Uint8Array, left: Tree, right: Tree }} Split */

const depth = 5;
const rate = 0.2;

/**
 * @param {Tree} tree
 * @param {Feature[]} features
 * @param {number} row
 */
export function predict(tree, features, row) {
  while (tree.split) {
    const { feature, goesLeft, left, right } = tree.split;
    tree = goesLeft[features[feature].cells[row]] ? left : right;
  }

  return tree.value;
}

/**
 * The next tree, which takes a step towards the residuals of these rows.
 * @param {Feature[]} features
 * @param {Float64Array} residuals
 * @param {number[]} rows
 * @returns {Tree}
 */
export function grow(features, residuals, rows, levels = depth) {
  const sum = rows.reduce((total, row) => total + residuals[row], 0);
  const mean = sum / rows.length;
  const tree = { value: rate * mean, split: null };
  if (levels === 0 || rows.length < 4) {
    return tree;
  }

  // Among many variables, some split of a few rows fits by chance. One must gain what the best of those would.
  const variance = rows.reduce((total, row) => total + (residuals[row] - mean) ** 2, 0) / rows.length;
  const byChance = Math.min(2 * Math.log(features.length), rows.length / 3) * variance;
  let best = { gain: byChance, feature: -1, order: [0], cut: 0 };
  const most = features.reduce((largest, { bins }) => Math.max(largest, bins), 0);
  const [sums, counts] = [new Float64Array(most), new Uint32Array(most)];
  features.forEach(({ bins, ordered, cells }, feature) => {
    sums.fill(0, 0, bins);
    counts.fill(0, 0, bins);
    for (let i = 0; i < rows.length; i++) {
      const bin = cells[rows[i]];
      sums[bin] += residuals[rows[i]] - mean;
      counts[bin]++;
    }

    const order = [];
    for (let bin = 0; bin < bins; bin++) {
      if (counts[bin] > 0) {
        order.push(bin);
      }
    }

    // The best split of categories is one of those between their means.
    if (!ordered) {
      order.sort((a, b) => sums[a] / counts[a] - sums[b] / counts[b]);
    }

    for (let cut = 1, left = 0, count = 0; cut < order.length; cut++) {
      left += sums[order[cut - 1]];
      count += counts[order[cut - 1]];
      const gain = left * left * rows.length / (count * (rows.length - count));
      if (gain > best.gain) {
        best = { gain, feature, order, cut };
      }
    }
  });

  const { feature, order, cut } = best;
  if (feature < 0) {
    return tree;
  }

  const { bins, ordered, cells } = features[feature];
  const goesLeft = new Uint8Array(bins);
  if (ordered) {
    goesLeft.fill(1, 0, Math.ceil((order[cut - 1] + order[cut]) / 2));
  } else {
    order.slice(0, cut).forEach((bin) => (goesLeft[bin] = 1));
  }

  const left = grow(features, residuals, rows.filter((row) => goesLeft[cells[row]]), levels - 1);
  const right = grow(features, residuals, rows.filter((row) => !goesLeft[cells[row]]), levels - 1);
  return { value: tree.value, split: { feature, goesLeft, left, right } };
}
