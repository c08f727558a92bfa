import { scaleNamed, scalesFor } from "study/scales.js";
import { hasEnded } from "study/status.js";
import { columnsOf } from "trials/data.js";
import { Importance } from "trials/importance.js";
import { TrialList } from "trials/list.js";
import { Parallel } from "trials/parallel.js";
import { Slices } from "trials/slices.js";
import { Choice } from "ui/choice.js";
import { h, patch } from "ui/dom.js";
import { count } from "ui/numbers.js";
import { notice } from "ui/parts.js";

/** @import { ValueScale } from "study/scales.js" */
/** @import { StudyView } from "study/view.js" */
/** @import { Column, Trial, TrialSet } from "trials/data.js" */
/**
 * @typedef {object} Scene What the figures of trials draw.
 * @property {Trial[]} trials
 * @property {"minimize" | "maximize"} goal
 * @property {ValueScale} scale
 * @property {Column[]} free The variables that are not fixed.
 * @property {Column[]} ranked The same, the most important first where `isRanked`.
 * @property {boolean} isRanked
 */

/** A study's trials: their figures, their table and their CSV. */
export class Trials {
  #status = h("p");
  #scale = new Choice("Scale", () => this.#draw());
  #download = h("a", { class: "button", id: "csv", hidden: true }, "Download CSV");
  #warning = h("div");
  #importance = new Importance(() => this.#draw());
  #slices = new Slices();
  #parallel = new Parallel();
  #list = new TrialList();
  #cards = h("div", { class: "grid", hidden: true },
    this.#importance.element, this.#slices.element, this.#parallel.element, this.#list.element);

  element = h("section", { id: "trials" },
    h("div", { class: "heading" },
      h("div", {}, h("h2", {}, "Trials"), this.#status),
      h("div", { class: "tools" }, this.#scale.element, this.#download)),
    this.#warning,
    this.#cards);

  /** @type {Column[] | undefined} */
  #columns;

  /** @type {{ view: StudyView, set: TrialSet | undefined } | undefined} */
  #shown;

  /**
   * @param {StudyView} view
   * @param {TrialSet} [set]
   */
  update(view, set) {
    const isNew = set !== this.#shown?.set;
    this.#shown = { view, set };
    this.#cards.hidden = !set?.trials.length;
    this.#download.hidden = !set?.total;
    this.#scale.element.hidden ||= this.#cards.hidden;
    patch(this.#status, status(view, set));
    patch(this.#warning, set && lacksBest(view, set) && notice("warn",
      "These trials were computed again, and the study's best is not among them: another version ran it, "
      + "or it was stopped in the middle of a round."));
    if (isNew && set?.trials.length) {
      Object.assign(this.#download, { href: set.csv, download: `${view.state.id}.csv` });
      this.#list.update(this.#columns ??= columnsOf(view.variables), set.trials);
      this.#draw();
    }
  }

  #draw() {
    const { view, set } = this.#shown ?? {};
    if (!view || !set || !this.#columns) {
      return;
    }

    const values = set.trials.flatMap(({ value }) => value ?? []);
    const { names, preferred } = scalesFor(view.state, values, "spread");
    const scale = scaleNamed(this.#scale.offer(names, preferred), view.state, values, "Value");
    const free = this.#columns.filter(({ variable }) => !variable.pinned);
    const { ranked } = this.#importance;
    const { goal } = view.state;
    const scene = { trials: set.trials, goal, scale, free, ranked: ranked ?? free, isRanked: !!ranked };
    this.#slices.update(scene);
    this.#parallel.update(scene);
    this.#importance.update(free, set);
  }
}

/** @param {StudyView} view */
function isComputed({ objective: { kind } }) {
  return kind !== "command" && kind !== "external";
}

/**
 * @param {StudyView} view
 * @param {TrialSet} set
 */
function lacksBest(view, { trials, total, extent }) {
  const { best, known, evaluations } = view.state;
  return isComputed(view) && hasEnded(view.state) && extent !== "loading" && total === evaluations
    && best?.feasible && !known?.holdsBest && !trials.some(({ value }) => value === best.value);
}

/**
 * @param {StudyView} view
 * @param {TrialSet} [set]
 */
function status(view, set) {
  const { state } = view;
  const command = [h("code", {}, `chaosopt trials ${state.id}`), ", with the study's file in place of its id after a ",
    h("code", {}, "run"), ", prints them all."];
  if (!view.trials.shown) {
    return ["This study's trials are not stored, and computing them again would take too long here. ", ...command];
  }

  if (!set || set.total === 0) {
    return !set ? "Loading…"
      : !hasEnded(state) ? "None yet."
      : state.evaluations > 0 ? "This study ended under version 0.1.0, which kept no trials."
      : "Nothing was evaluated.";
  }

  const [held, total] = [count(set.trials.length), count(set.total, "trial")];
  return {
    loading: `Loading… ${held} of ${total}.`,
    all: `${total}${isComputed(view) ? ", computed again from the study's seed" : ""}.`,
    first: `The first ${held} of ${total}, which is as many as the page holds. The CSV has them all.`,
    sample: [`${held} of ${total}, here and in the CSV: the improvements, and a random sample. `, ...command],
  }[set.extent];
}
