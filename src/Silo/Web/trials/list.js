import { kindOf, kinds } from "trials/dots.js";
import { h, patch } from "ui/dom.js";
import { count, number } from "ui/numbers.js";
import { badge, card } from "ui/parts.js";
import { PagedTable } from "ui/table.js";

/** @import { Value } from "study/view.js" */
/** @import { Column, Trial } from "trials/data.js" */
/** @import { Child } from "ui/dom.js" */
/**
 * @typedef {object} Field
 * @property {string} key Tells it from a variable or an output of the same title.
 * @property {string} title
 * @property {(trial: Trial) => Value | null | undefined} of What it is sorted by.
 * @property {boolean} [isText]
 * @property {(trial: Trial) => Child} [cell]
 */

const mostVariables = 100;
const tones = /** @type {const} */ (["good", "warn", "bad"]);
const collator = new Intl.Collator("en", { numeric: true });

/** The table of trials. A click on a column's title sorts all of them, and only the page in view is built. */
export class TrialList {
  #table = new PagedTable(15);
  #caption = h("p", { class: "caption" });
  element = card("Table of trials", this.#table.element, this.#caption);
  #order = { key: "number", sign: 1 };

  constructor() {
    this.element.id = "trial-table";
    this.element.classList.add("wide");
  }

  /**
   * @param {Column[]} columns
   * @param {Trial[]} trials
   */
  update(columns, trials) {
    const fields = fieldsOf(columns.slice(0, mostVariables), trials);
    const { key, sign } = this.#order;
    this.#table.update({
      label: "Trials",
      columns: fields.map((field) => ({
        title: field.title,
        numeric: !field.isText,
        sorted: field.key === key ? (sign > 0 ? "ascending" : "descending") : undefined,
        onclick: () => {
          this.#order = { key: field.key, sign: field.key === key ? -sign : 1 };
          this.#table.rewind();
          this.update(columns, trials);
        },
      })),
      items: sorted(trials, fields.find((field) => field.key === key) ?? fields[0], sign),
      row: (trial) => fields.map((field) => field.cell?.(trial) ?? cellOf(field.of(trial))),
    });
    patch(this.#caption,
      "A click on a column's title sorts by it.",
      columns.length > mostVariables && ` It has the first ${mostVariables} of ${count(columns.length)} variables.`,
      fields.some((field) => field.key === "folder")
        && " A folder is on its worker's machine, and the study's key keep decides whether it stays.",
      trials.some(({ variables }) => !variables) && " Version 0.1.0 stored some trials without their variables.");
  }
}

/**
 * @param {Column[]} columns
 * @param {Trial[]} trials
 * @returns {Field[]}
 */
function fieldsOf(columns, trials) {
  /** @type {Set<string>} */
  const outputs = new Set();
  trials.forEach((trial) => Object.keys(trial.outputs).forEach((name) => outputs.add(name)));

  /** @type {(key: "violation" | "seconds" | "failure" | "folder", title: string, isText?: boolean) => Field[]} */
  const where = (key, title, isText) =>
    (trials.some((trial) => trial[key]) ? [{ key, title, isText, of: (trial) => trial[key] }] : []);
  return [
    { key: "number", title: "Trial", isText: true, of: (trial) => trial.number, cell: (trial) => trial.number },
    {
      key: "state",
      title: "State",
      isText: true,
      of: kindOf,
      cell: (trial) => badge(kinds[kindOf(trial)].label.toLowerCase(), tones[kindOf(trial)]),
    },
    { key: "value", title: "Value", of: (trial) => trial.value },
    ...where("violation", "Violation"),
    ...columns.map((column) => /** @type {Field} */ ({
      key: `variable ${column.name}`, title: column.name, isText: column.isText, of: (trial) => column.valueIn(trial),
    })),
    ...[...outputs].slice(0, mostVariables).map((name) => /** @type {Field} */ (
      { key: `output ${name}`, title: name, of: ({ outputs: own }) => (Object.hasOwn(own, name) ? own[name] : null) })),
    ...where("seconds", "Seconds"),
    ...where("failure", "Failure", true),
    ...where("folder", "Folder", true),
  ];
}

/** @param {Value | null | undefined} value */
function cellOf(value) {
  return value === null || value === undefined ? ""
    : typeof value === "number" ? h("span", { title: String(value) }, number(value, Number.isInteger(value) ? 16 : 6))
    : h("div", { class: "prose" }, String(value));
}

/**
 * Empty cells come last either way, and equal ones keep the order of their trials.
 * @param {Trial[]} trials
 * @param {Field} field
 * @param {number} sign
 */
function sorted(trials, field, sign) {
  const keys = trials.map((trial) => field.of(trial) ?? null);
  return [...keys.keys()].sort((i, j) => {
    const [a, b] = [keys[i], keys[j]];
    return a === b ? 0
      : a === null ? 1
      : b === null ? -1
      : sign * (typeof a === "number" && typeof b === "number" ? a - b : collator.compare(String(a), String(b)));
  }).map((i) => trials[i]);
}
