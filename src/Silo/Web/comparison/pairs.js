// The tests of all pairs of algorithms, as a table in which a sign, and not just a colour, marks what is significant.
import { h } from "ui/dom.js";
import { number } from "ui/numbers.js";
import { badge } from "ui/parts.js";
import { numeric, table } from "ui/table.js";

/** @import { Comparison, Pair, Standings } from "comparison/data.js" */

/** Where columns of one width would need more letters than this, they go by number. */
const longestHeading = 100;

/**
 * @param {Standings} standings
 * @param {Comparison} comparison
 */
export function pairMatrix({ algorithms, pairs }, { problems, significanceLevel }) {
  const names = algorithms.map((each) => each.algorithm);
  const numbered = names.length * Math.max(...names.map((name) => name.length)) > longestHeading;
  const cells = new Map(names.map((name) => [name, /** @type {Map<string, Pair>} */ (new Map())]));
  for (const pair of pairs) {
    cells.get(pair.first)?.set(pair.second, pair);
    cells.get(pair.second)?.set(pair.first, pair);
  }

  const test = problems.length === 1 ? "rank-sum tests of the runs" : "signed-rank tests over the problems";
  return [
    table({
      label: "Tests of pairs",
      columns: ["Row against column", ...names.map((name, i) => numeric(numbered ? `(${i + 1})` : name))],
      rows: names.map((name, i) => [
        numbered ? `(${i + 1})\u00a0${name}` : name,
        ...names.map((rival) => cell(name, cells.get(name)?.get(rival), significanceLevel)),
      ]),
    }),
    h("p", { class: "caption" },
      "▲ The row is significantly better than the column. ▼ It is significantly worse. No sign: no difference is "
      + "shown. The percentage is the chance that a run of the row beats one of the column. Its p is from "
      + `${test} with Holm's correction; ${significanceLevel} or less is significant.`),
  ];
}

/**
 * @param {string} own The row's algorithm.
 * @param {Pair | undefined} pair
 * @param {number} level
 */
function cell(own, pair, level) {
  if (!pair) {
    return null;
  }

  const chance = `${Math.round(100 * (pair.first === own ? pair.winChance : 1 - pair.winChance))}%`;

  // Rounding must not hide on which side of the level it lies.
  const digits = Math.abs(pair.adjustedP - level) < 0.001 ? 4 : 2;
  const p = pair.adjustedP < 0.001 ? "p<0.001" : `p=${number(pair.adjustedP, digits)}`;
  return [
    pair.better === null ? chance : pair.better === own ? badge(`▲ ${chance}`, "good") : badge(`▼ ${chance}`, "bad"),
    h("div", { class: "muted" }, h("small", {}, p)),
  ];
}
