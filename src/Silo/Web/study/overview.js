import { Beliefs } from "study/beliefs.js";
import { Constraints } from "study/constraints.js";
import { Convergence } from "study/convergence.js";
import { FitFigures } from "study/fit.js";
import { mainNumbers, notices, title } from "study/headline.js";
import { LandscapeFigure } from "study/landscape.js";
import { Outputs } from "study/outputs.js";
import { Parameters } from "study/parameters.js";
import { Variables } from "study/variables.js";
import { Trials } from "trials/section.js";
import { h, patch } from "ui/dom.js";
import { card } from "ui/parts.js";

/** @import { StudyView } from "study/view.js" */
/** @import { TrialSet } from "trials/data.js" */
/**
 * @typedef {object} Part One card or more of a study. It hides its element where it has nothing to show.
 * @property {HTMLElement} element
 * @property {(view: StudyView) => void} update
 */

/** All that is shown of a study, on the live page and in a report alike. Append `element`, and call `update`. */
export class Overview {
  element;

  /** The place beside the title for buttons and links. */
  actions = h("div", { class: "row" });

  #title = h("div");
  #notices = h("div");
  #numbers = h("div");
  #landscape = new LandscapeFigure();
  #convergence = new Convergence();
  #trials = new Trials();
  #solution;
  #parts;

  /** @type {StudyView | undefined} */
  #view;

  /** @type {TrialSet | undefined} */
  #set;

  /** @param {Part[]} [more] Parts to follow those that every view has. */
  constructor(more = []) {
    const figures = [new FitFigures(), this.#convergence, this.#landscape];
    const solution = [new Parameters(), new Variables(), new Outputs(), new Constraints(), new Objective()];
    const search = [new Beliefs(), ...more];
    this.#parts = [...figures, ...solution, ...search];

    /** @param {Part[]} parts */
    const elementsOf = (parts) => parts.map((part) => part.element);
    this.#solution = h("div", {}, elementsOf(solution));
    this.element = h("article", {},
      h("div", { class: "heading" }, this.#title, this.actions),
      this.#notices,
      this.#numbers,
      h("div", { class: "grid" }, elementsOf(figures), this.#solution, elementsOf(search)),
      this.#trials.element);
  }

  /** @param {StudyView} view */
  update(view) {
    this.#view = view;
    this.#set = view.trials.shown ? this.#set : undefined;
    this.#convergence.trials = this.#set?.trials ?? [];
    this.#trials.update(view, this.#set);
    patch(this.#title, title(view.state));
    patch(this.#notices, notices(view.state));
    patch(this.#numbers, mainNumbers(view));
    this.#parts.forEach((part) => part.update(view));

    // A close-up is tall, and has the place beside it free unless a fit's figures have moved it.
    this.#solution.className = this.#landscape.hasCloseUp && !view.fit ? "stack" : "contents";
  }

  /**
   * Adds the trials, which come after the view that they belong to.
   * @param {TrialSet} set
   */
  showTrials(set) {
    if (this.#view?.trials.shown) {
      this.#set = set;
      this.#convergence.trials = set.trials;
      this.#convergence.update(this.#view);
      this.#trials.update(this.#view, set);
    }
  }
}

/** The problem, as it was posed. */
class Objective {
  #text = h("pre");
  element = card("Objective", this.#text);

  /** @param {StudyView} view */
  update({ state, objective: { text, lets, constraints } }) {
    /** @type {(word: string, lines: string[]) => (Node | string)[]} */
    const clause = (word, lines) => (lines.length ? [h("b", {}, word), `\n  ${lines.join("\n  ")}\n`] : []);
    patch(this.#text,
      clause(state.goal === "maximize" ? "Maximize" : "Minimize", [text]),
      clause("subject to", constraints),
      clause("where", lets));
  }
}
