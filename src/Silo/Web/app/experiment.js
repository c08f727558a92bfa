import { Actions } from "app/actions.js";
import { call, experiments } from "app/api.js";
import { blank, loading } from "app/blank.js";
import { follow } from "app/follow.js";
import { findingsOf } from "comparison/findings.js";
import { problemsSection } from "comparison/problems.js";
import { StandingsSection } from "comparison/standings.js";
import { hasEnded, statusBadge } from "study/status.js";
import { h, patch } from "ui/dom.js";
import { count, duration, percent } from "ui/numbers.js";
import { notice, stats } from "ui/parts.js";
import { numeric, table } from "ui/table.js";

/** @import { Comparison } from "comparison/data.js" */
/** @import { StudyState } from "study/view.js" */
/**
 * @typedef {object} ExperimentState
 * @property {string} id
 * @property {string} name
 * @property {StudyState["status"]} status
 * @property {number} runs
 * @property {number} done
 * @property {number} elapsedSeconds
 * @property {Record<string, number>} silos
 * @property {string | null} message
 * @property {string | null} submitted
 * @property {string | null} traceUrl
 */

/**
 * One experiment: its progress and its standings while it runs, and its whole report once it has stopped.
 * @param {HTMLElement} main
 * @param {string} id As it stands in the address.
 */
export function showExperiment(main, id) {
  const [title, row, progress] = [h("div"), h("div", { class: "row" }), h("div")];
  const findings = h("section", { class: "card", id: "findings" }, loading());
  const [overall, problems] = [h("div"), h("div")];
  const spoken = h("p", { class: "unseen", role: "status" });
  const page = h("article", {}, h("div", { class: "heading" }, title, row), progress, findings, overall, problems);
  main.replaceChildren(loading());

  /** @type {ExperimentState | undefined} */
  let latest;

  /** @type {StandingsSection | undefined} */
  let standings;

  /** @type {(() => void) | undefined} */
  let compareAgain;

  /** @param {Error} problem */
  const refuse = (problem) => {
    document.title = "No such experiment · ChaosOpt";
    main.replaceChildren(blank("No such experiment", problem.message, "All studies", "/"));
  };

  // The statistics of many runs take a while, so they are asked for apart from the progress, and less often.
  const followComparison = () => follow({
    interval: 3000,
    load: async () => {
      const whole = latest?.status !== "running";
      const comparison = /** @type {Comparison} */ (await call(`/${id}/view?problems=${whole}`, {}, experiments));
      return { whole, comparison };
    },
    show: ({ whole, comparison }) => {
      patch(findings, h("h2", {}, latest?.status === "completed" && whole ? "Findings" : "Findings so far"),
        findingsOf(whole ? comparison : { ...comparison, caveats: [] }));
      if (comparison.standings.length > 0) {
        standings ??= new StandingsSection();
        if (!standings.element.isConnected) {
          overall.append(standings.element);
        }

        standings.update(comparison);
      }

      problems.replaceChildren(comparison.problems.length > 0 ? problemsSection(comparison) : "");
      return !whole;
    },
    refuse,
  });

  const refresh = follow({
    interval: 700,
    load: () => /** @type {Promise<ExperimentState>} */ (call(`/${id}`, {}, experiments)),
    show: (state) => {
      if (!page.isConnected) {
        main.replaceChildren(page, spoken, actions.dialog);
      }

      const hasChanged = state.status !== latest?.status;
      latest = state;
      document.title = `${state.name} · ${state.status} · ChaosOpt`;
      patch(spoken, `Status: ${state.status}.`);
      patch(title, h("h1", {}, state.name, statusBadge(state)), h("p", {}, "experiment · ", h("code", {}, state.id)));
      patch(progress, state.message && notice("warn", `Held up: ${state.message}`), mainNumbers(state), silosOf(state));
      actions.update({ state, traceUrl: state.traceUrl });
      if (hasChanged) {
        compareAgain?.();
        compareAgain ??= followComparison();
      }

      return !hasEnded(state);
    },
    refuse,
  });

  const actions = new Actions(row, refresh, "experiment");
}

/** @param {ExperimentState} state */
function mainNumbers({ status, runs, done, elapsedSeconds }) {
  const left = status === "running" && done > 0 && `about ${duration(elapsedSeconds * (runs - done) / done)} left`;
  return stats([
    {
      label: "Runs",
      value: count(done),
      detail: [`of ${count(runs)}`, h("progress", { max: runs, value: done, "aria-label": "Runs done" })],
    },
    { label: "Time", value: duration(elapsedSeconds), detail: left },
    { label: "Runs a minute", value: elapsedSeconds > 0 ? count(60 * done / elapsedSeconds) : "–" },
  ]);
}

/** @param {ExperimentState} state */
function silosOf({ silos }) {
  const shares = Object.entries(silos).sort();
  const total = shares.reduce((sum, [, runs]) => sum + runs, 0);
  return total > 0 && h("section", { class: "card", "data-key": "silos" },
    h("h2", {}, "Silos"),
    table({
      label: "Silos",
      columns: ["Silo", numeric("Runs"), numeric("Share"), { title: "", class: "spare share" }],
      keys: shares.map(([silo]) => silo),
      rows: shares.map(([silo, runs]) => [
        h("code", {}, silo),
        count(runs),
        percent(runs / total),
        h("progress", { max: total, value: runs, "aria-hidden": "true" }),
      ]),
    }),
    h("p", { class: "caption" }, "The runs that each has ended since the experiment last started or resumed."));
}
