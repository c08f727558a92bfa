// The JSON of ReproductionView, which documents it, and the words for its codes.
import { badge } from "ui/parts.js";

/** @import { Summary } from "comparison/data.js" */
/** @import { Tone } from "ui/parts.js" */

/** @typedef {{ papers: Paper[], rules: string[], negligible: number }} Reproduction */
/** @typedef {{ id: string, title: string, tables: ResultTable[], claims: Claim[], figures: PaperFigure[] }} Paper */
/** @typedef {{ title: string, method: string, rows: Row[] }} ResultTable */
/** @typedef {{ statement: string, verdict: Verdict, evidence: string }} Claim */
/** @typedef {{ value: number, low: number, high: number }} Estimate */
/** @typedef {{ title: string, method: string, boxes: BoxPanel[], plots: PlotPanel[] }} PaperFigure */
/** @typedef {{ title: string, algorithms: ErrorBox[] }} BoxPanel */
/** @typedef {Pick<Summary, "algorithm" | "runs" | "successes" | "quartiles">} ErrorBox */
/** @typedef {{ title: string, min: number | null, max: number | null, log: boolean }} PlotAxis */
/** @typedef {"line" | "points" | "cloud"} SeriesKind */
/** @typedef {{ label: string, kind: SeriesKind, points: number[][], names: string[] | null }} PlotSeries */
/**
 * @typedef {object} PlotPanel
 * @property {string} title
 * @property {PlotAxis} x
 * @property {PlotAxis} y
 * @property {PlotSeries[]} series
 * @property {string | null} caption
 * @property {number[][]} shaded
 */
/** @typedef {keyof typeof verdicts} Verdict */
/**
 * @typedef {object} Row
 * @property {string} function
 * @property {string} algorithm
 * @property {keyof typeof metrics} metric
 * @property {number} runs
 * @property {Estimate | null} published
 * @property {Estimate | null} measured
 * @property {Estimate | null} shifted
 * @property {Verdict | null} verdict
 */

export const metrics = {
  "mean-value": "Mean value",
  "best-value": "Best value",
  "median-error": "Median error",
  "root-mean-square-error": "RMSE",
  "success-percent": "Success, %",
  "mean-generations": "Mean generations",
  "mean-steps": "Mean steps",
  "expected-steps": "Expected steps",
  "saving-factor": "Saving factor",
};

/** @satisfies {Record<string, [string, Tone]>} */
const verdicts = {
  "agrees": ["✓ agrees", "good"],
  "better": ["▲ better", "info"],
  "worse": ["▼ worse", "bad"],
  "unidentified": ["unidentified", "plain"],
  "holds": ["✓ holds", "good"],
  "fails": ["✕ fails", "bad"],
  "not-shown": ["not shown", "warn"],
};

/** @param {Verdict | null} verdict */
export function verdictBadge(verdict) {
  return verdict && badge(verdicts[verdict][0], verdicts[verdict][1]);
}

/**
 * A badge with a count for each verdict that occurs.
 * @param {{ verdict: Verdict | null }[]} items
 */
export function tally(items) {
  return Object.entries(verdicts).flatMap(([verdict, [text, tone]]) => {
    const found = items.filter((item) => item.verdict === verdict).length;
    return found > 0 ? [badge(`${text}: ${found}`, tone)] : [];
  });
}
