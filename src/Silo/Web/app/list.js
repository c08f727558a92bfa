import { call, experiments, isEmbedded } from "app/api.js";
import { blank, loading } from "app/blank.js";
import { follow } from "app/follow.js";
import { statusBadge } from "study/status.js";
import { h, patch } from "ui/dom.js";
import { count, duration, number } from "ui/numbers.js";
import { numeric, table } from "ui/table.js";

/** @import { ExperimentState } from "app/experiment.js" */
/** @import { StudyState } from "study/view.js" */
/**
 * @typedef {Pick<StudyState, "id" | "name" | "algorithm" | "status" | "queued" | "submitted" | "evaluations">
 *   & { budget: number | null, bestValue: number | null, feasible: boolean }} Summary
 */
/** @typedef {{ studies: Summary[], next: string | null }} Page */

const statuses = ["running", "paused", "completed", "cancelled", "failed"];
const moment = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/**
 * The latest experiments and the studies, the newest first. The address holds the filter and the page.
 * @param {HTMLElement} main
 */
export function showList(main) {
  const query = new URLSearchParams(location.search);
  const [status, cursor] = [query.get("status"), query.get("cursor")];

  /** @param {Record<string, string | null>} changes */
  const queryWith = (changes) => {
    const entries = Object.entries({ status, limit: query.get("limit"), ...changes }).filter(([, value]) => value);
    return entries.length ? `?${new URLSearchParams(/** @type {string[][]} */ (entries))}` : "";
  };

  const content = h("div", {}, loading());
  document.title = "Studies · ChaosOpt";
  main.replaceChildren(
    h("div", { class: "heading" }, h("h1", {}, "Studies"),
      h("div", { class: "row" },
        h("a", { class: "button", href: "/new-experiment" }, "New experiment"),
        h("a", { class: "button primary", href: "/new" }, "New study"))),
    h("nav", { class: "row filters", "aria-label": "Status" }, [null, ...statuses].map((each) =>
      h("a", { href: `/${queryWith({ status: each })}`, "aria-current": each === status && "true" }, each ?? "all"))),
    content);

  let pagesOfExperiments = 1;
  const loadExperiments = async () => {
    /** @type {{ experiments: ExperimentState[], next: string | null }} */
    const found = { experiments: [], next: null };
    for (let page = 0; !cursor && page < pagesOfExperiments && (page === 0 || found.next); page++) {
      const more = await call(queryWith({ cursor: found.next, limit: page === 0 ? "5" : "50" }), {}, experiments);
      found.experiments.push(...more.experiments);
      found.next = more.next;
    }

    return found;
  };

  const showOlder = () => {
    pagesOfExperiments++;
    refresh();
  };

  const refresh = follow({
    interval: 1500,
    load: () => Promise.all([
      /** @type {Promise<Page>} */ (call(queryWith({ cursor, limit: query.get("limit") ?? "25" }))),
      loadExperiments(),
    ]),
    show: ([{ studies, next }, found]) => {
      patch(content,
        found.experiments.length > 0 && h("section", { class: "card experiments", "data-key": "experiments" },
          experimentsOf(found.experiments),
          found.next && h("div", { class: "pager" },
            h("button", { type: "button", onclick: showOlder }, "Older experiments"))),
        studies.length > 0 ? h("section", { class: "card studies" }, listOf(studies))
        : found.experiments.length > 0 ? null
        : cursor || next ? blank("No studies on this page", "They may have been deleted.", "All studies", "/")
        : status ? blank(`No ${status} studies`, "They will appear here by themselves.", "All studies", "/")
        : blank("No studies yet",
          ["Start from an example", !isEmbedded && [", or send a file with ", h("code", {}, "chaosopt submit")], "."],
          "Submit a study", "/new"),
        (cursor || next) && h("nav", { class: "pager", "aria-label": "Pages" },
          cursor && h("a", { class: "button", href: `/${queryWith({})}` }, "Newest"),
          next && h("a", { class: "button", rel: "next", href: `/${queryWith({ cursor: next })}` }, "Older")));
      return true;
    },
    refuse: (problem) => patch(content, blank("There is no such list", problem.message, "All studies", "/")),
  });
}

/** @param {ExperimentState[]} all */
function experimentsOf(all) {
  return table({
    label: "Experiments",
    columns: [
      { title: "Experiment", class: "text" },
      "Status",
      numeric("Runs"),
      { title: "Time", numeric: true, class: "spare" },
      { title: "Submitted", numeric: true, class: "spare muted" },
    ],
    keys: all.map(({ id }) => id),
    rows: all.map((each) => [
      [h("a", { href: `/experiments/${each.id}` }, each.name), h("small", {}, each.id)],
      statusBadge(each),
      [
        `${count(each.done)} of ${count(each.runs)}`,
        h("progress", { max: each.runs, value: each.done, "aria-label": "Runs done" }),
      ],
      duration(each.elapsedSeconds),
      each.submitted && h("time", { datetime: each.submitted }, moment.format(new Date(each.submitted))),
    ]),
  });
}

/** @param {Summary[]} studies */
function listOf(studies) {
  return table({
    label: "Studies",
    columns: [
      { title: "Study", class: "text" },
      "Status",
      { title: "Algorithm", class: "spare" },
      { title: "Evaluations", numeric: true, class: "spare" },
      numeric("Best value"),
      { title: "Submitted", numeric: true, class: "spare muted" },
    ],
    keys: studies.map(({ id }) => id),
    rows: studies.map((study) => [
      [h("a", { href: `/studies/${study.id}` }, study.name), h("small", {}, study.id)],
      statusBadge(study),
      study.algorithm,
      [
        count(study.evaluations),
        study.budget !== null && h("progress", {
          max: study.budget, value: study.evaluations, "aria-label": "Budget spent", title: `of ${count(study.budget)}`,
        }),
      ],
      [number(study.bestValue), study.bestValue !== null && !study.feasible && h("small", {}, "infeasible")],
      h("time", { datetime: study.submitted }, moment.format(new Date(study.submitted))),
    ]),
  });
}
