// What stands above a study's figures: its name, its main numbers, and whatever went wrong.
import { ending, hasEnded, statusBadge } from "study/status.js";
import { h } from "ui/dom.js";
import { count, duration, number, percent } from "ui/numbers.js";
import { notice, stats } from "ui/parts.js";

/** @import { StudyState, StudyView } from "study/view.js" */

/** @param {StudyState} state */
export function title(state) {
  return [
    h("h1", {}, state.name, statusBadge(state)),
    h("p", {}, `${state.algorithm} on ${count(state.islands, "island")} · seed ${state.seed} · `,
      h("code", {}, state.id)),
  ];
}

/** @param {StudyView} view */
export function mainNumbers({ state, objective }) {
  const { best, evaluations, budget, failedEvaluations, elapsedSeconds, timeLimitSeconds, lostTrials } = state;
  const extreme = state.goal === "maximize" ? "Highest" : "Lowest";
  const remarks = [
    best?.constraints.length && (best.feasible ? "feasible" : "infeasible"),
    best?.estimate && `expected ${number(best.estimate.value)} ± ${number(best.estimate.standardError, 2)}`,
    best?.foundBy && `found by ${best.foundBy}`,
    state.known?.holdsBest && "a known result",
    objective.target !== null && `target ${number(objective.target)}`,
  ];
  return stats([
    {
      label: best?.feasible === false ? "Value, infeasible"
        : best?.estimate ? "Value at the recommended point" : `${extreme} value${hasEnded(state) ? "" : " so far"}`,
      value: h("span", { title: best && String(best.value) }, number(best?.value, 9)),
      detail: remarks.filter(Boolean).join(" · "),
    },
    {
      label: "Evaluations",
      value: count(evaluations),
      detail: budget !== null && [
        `of ${count(budget)}`,
        h("progress", { max: budget, value: evaluations, "aria-label": "Budget spent" }),
      ],
    },
    {
      label: "Time",
      value: duration(elapsedSeconds),
      detail: ending(state) ?? (timeLimitSeconds ? `of ${duration(timeLimitSeconds)}` : null),
    },
    {
      label: "Failed evaluations",
      value: count(failedEvaluations),
      detail: [
        failedEvaluations > 0 && `${percent(failedEvaluations / evaluations)} of all`,
        lostTrials && `${count(lostTrials, "trial")} lost and offered again`,
      ].filter(Boolean).join(" · "),
    },
  ]);
}

/** @param {StudyState} state */
export function notices(state) {
  const { status, queued, best, message, known, inheritedTrials, fault, faultSince, versionChanges = [] } = state;
  return [
    faultSince ? notice("bad",
      h("strong", {}, `Waiting since ${new Date(faultSince).toLocaleString()}. `),
      `${fault} The study continues by itself once this is fixed.`) : null,
    ...versionChanges.map(({ from, to, evaluations }) => notice("warn",
      `Version ${to} took over from ${from} after ${count(evaluations, "evaluation")}.`)),
    inheritedTrials ? notice("info",
      `This study continues another, and took over its ${count(inheritedTrials, "trial")}. `,
      "They come first, and count as evaluations.") : null,
    queued && notice("info", "Queued until its silo has room."),
    best?.feasible === false && notice("warn",
      h("strong", {}, "Infeasible. "), "The point shown has the smallest constraint violation."),
    message ? notice(status === "failed" ? "bad" : "warn", h("pre", { id: "message" }, message)) : null,
    known && known.skipped > 0 && notice("warn",
      `${count(known.used, "known result")} used, and ${count(known.skipped)} skipped.`),
  ];
}
