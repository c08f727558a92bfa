// A study's state in words.
import { badge } from "ui/parts.js";

/** @import { StopReason, StudyState } from "study/view.js" */
/** @typedef {Pick<StudyState, "status"> & { queued?: boolean, fault?: string | null }} Standing */

const tones = /** @type {const} */ ({
  running: "info", paused: "warn", completed: "good", cancelled: "plain", failed: "bad",
});

/** @type {Record<StopReason, string>} */
const endings = {
  "evaluations": "The budget is spent",
  "target": "The target is reached",
  "time": "The time is up",
  "patience": "No better point within the patience",
  "converged": "The search has converged",
  "exhausted": "No point is left to try",
  "no-valid-evaluation": "Every evaluation failed",
  "interrupted": "Interrupted",
  "cancelled": "Cancelled",
  "error": "Stopped by an error",
};

/** @param {Standing} study */
export function hasEnded({ status }) {
  return status !== "running" && status !== "paused";
}

/** @param {Standing} study */
export function statusBadge({ status, queued, fault }) {
  return fault ? badge("waiting", "bad") : queued ? badge("queued") : badge(status, tones[status]);
}

/** @param {StudyState} state */
export function ending({ stopReason }) {
  return stopReason && endings[stopReason];
}
