// The JSON of ComparisonView, which documents it.

/**
 * @typedef {object} Comparison
 * @property {string} name
 * @property {number} runs
 * @property {string[]} algorithms
 * @property {string[]} findings
 * @property {string[]} caveats
 * @property {number} significanceLevel
 * @property {Standings[]} standings
 * @property {Problem[]} problems
 */
/**
 * @typedef {object} Standings
 * @property {number | null} dimension
 * @property {number} problems
 * @property {string[]} findings
 * @property {Standing[]} algorithms
 * @property {Pair[]} pairs
 */
/**
 * @typedef {object} Standing
 * @property {string} algorithm
 * @property {number} meanRank
 * @property {number} runs
 * @property {number} infeasibleRuns
 * @property {number} failedRuns
 * @property {number | null} successRate
 * @property {number | null} targetShare
 * @property {{ evaluationsPerDimension: number, share: number }[]} targetCurve
 */
/** @typedef {{ first: string, second: string, winChance: number, adjustedP: number, better: string | null }} Pair */
/**
 * @typedef {object} Problem
 * @property {string} problem
 * @property {number} dimension
 * @property {"minimize" | "maximize"} goal
 * @property {"error" | "value"} measure
 * @property {number | null} precision
 * @property {string | null} finding
 * @property {Summary[]} algorithms
 * @property {number[][]} beats
 * @property {Curve[] | null} curves
 */
/**
 * @typedef {{ algorithm: string, evaluations: number[] }
 *   & Record<"betterQuartile" | "median" | "worseQuartile", (number | null)[]>} Curve
 */
/**
 * @typedef {object} Summary
 * @property {string} algorithm
 * @property {number} rank
 * @property {number} runs
 * @property {number} infeasibleRuns
 * @property {number} failedRuns
 * @property {number | null} successes
 * @property {number | null} expectedRunningTime
 * @property {Record<"best" | "betterQuartile" | "median" | "worseQuartile" | "worst", number | null>} quartiles
 */

export {};
