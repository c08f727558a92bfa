// Where a study's work is being done. Only a live study has this to show.
import { isEmbedded, studies } from "app/api.js";
import { hasEnded } from "study/status.js";
import { h, patch } from "ui/dom.js";
import { count } from "ui/numbers.js";
import { card } from "ui/parts.js";
import { numeric, PagedTable } from "ui/table.js";

/** @import { StudyView } from "study/view.js" */

const mostRanges = 24;

/** Which silo holds which island. */
export class Placement {
  #table = new PagedTable(10);
  element = card("Silos", this.#table.element);

  /** @param {StudyView} view */
  update({ state: { placement } }) {
    this.element.hidden = !placement || isEmbedded;
    if (!placement) {
      return;
    }

    const { coordinator, islands, beliefs } = placement;
    const silos = [...new Set([coordinator, beliefs ?? coordinator, ...islands])].sort();
    this.#table.update({
      label: "Silos",
      columns: ["Silo", "Holds"],
      items: silos,
      row: (silo) => [
        silo ? h("code", {}, silo) : h("span", { class: "muted" }, "not placed yet"),
        [
          silo === coordinator && "coordinator",
          silo && silo === beliefs && "belief space",
          named(islands.flatMap((holder, index) => (holder === silo ? [index + 1] : []))),
        ].filter(Boolean).join(", "),
      ],
    });
  }
}

/** Who evaluates a study whose objective lies outside the silo. */
export class Workers {
  #table = new PagedTable(10);
  #none = h("div");
  element = card("Workers", this.#none, this.#table.element);

  /** @param {StudyView} view */
  update({ state }) {
    const workers = state.workers ?? [];
    this.element.hidden = !state.workers || hasEnded(state);
    this.#table.element.hidden = workers.length === 0;

    // Until the first worker comes, this is all that there is to say.
    this.element.className = workers.length === 0 && state.evaluations === 0 ? "card wide first" : "card";
    patch(this.#none, workers.length === 0 ? howToWork(state.id) : state.advice && h("p", {}, state.advice));
    this.#table.update({
      label: "Workers",
      columns: [{ title: "Worker", class: "text" }, numeric("Running"), numeric("Answered"), numeric("Joined")],
      items: workers,
      row: ({ name, running, answered, joined }) =>
        [name, count(running), count(answered), new Date(joined).toLocaleTimeString()],
    });
  }
}

/** @param {string} id */
function howToWork(id) {
  return [
    h("p", {}, "No worker is connected, and the study needs one."),
    !isEmbedded && [
      h("p", {}, "Start one where your program is, with the cluster's ", h("code", {}, "--gateway"), " or ",
        h("code", {}, "--database"), " if it needs one:"),
      h("pre", {}, `chaosopt work ${id} -- PROGRAM`),
    ],
    h("p", {}, isEmbedded ? "Lease" : "Or lease", " trials through the ",
      h("a", { href: "/openapi/v1.json" }, "HTTP API"), ". Put your simulator into a copy of ",
      h("code", {}, "examples/worker.py"), ", and start it:"),
    h("pre", {}, `python3 worker.py ${location.origin}${studies}/${id}`),
  ];
}

/**
 * Islands by their rising numbers, in short: "islands 1–4, 8".
 * @param {number[]} numbers
 */
function named(numbers) {
  const firsts = numbers.filter((value, i) => numbers[i - 1] !== value - 1);
  const lasts = numbers.filter((value, i) => numbers[i + 1] !== value + 1);
  const all = firsts.map((first, i) => (first === lasts[i] ? `${first}` : `${first}–${lasts[i]}`));
  const rest = all.length > mostRanges ? ` … (${count(numbers.length)} in all)` : "";
  return all.length > 0 && `island${numbers.length > 1 ? "s" : ""} ${all.slice(0, mostRanges).join(", ")}${rest}`;
}
