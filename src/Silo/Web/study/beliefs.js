import { Figure } from "charts/figure.js";
import { Choice } from "ui/choice.js";
import { h } from "ui/dom.js";
import { count, percent, shortCount } from "ui/numbers.js";
import { numeric } from "ui/table.js";

/** @import { Axis, Plot } from "charts/plot.js" */
/** @import { BeliefBounds, BeliefsView, StudyView } from "study/view.js" */

const meanWidth = "Mean width";
const empty = "The belief space has had no round yet.";

/** What a cultural study has come to believe: its normative box and its operators' shares, over time. */
export class Beliefs {
  #box = new Figure({ title: "Belief space: the box", height: 240 });
  #shares = new Figure({ title: "Belief space: operator shares", height: 240 });
  #shown = new Choice("Show", () => this.#view && this.update(this.#view));
  element = h("div", { class: "contents", id: "beliefs" }, this.#box.element, this.#shares.element);

  /** @type {StudyView | undefined} */
  #view;

  constructor() {
    this.#box.tools.append(this.#shown.element);
  }

  /** @param {StudyView} view */
  update(view) {
    this.#view = view;
    const { beliefs } = view;
    this.element.hidden = !beliefs;
    if (!beliefs) {
      return;
    }

    const shown = this.#shown.offer([...beliefs.box.map(({ axis }) => axis.name), meanWidth]);
    const bounds = beliefs.box.find(({ axis }) => axis.name === shown);
    this.#box.update(bounds ? boxPlot(beliefs, bounds) : widthPlot(beliefs));
    this.#shares.element.hidden = beliefs.operators.length === 0;
    this.#shares.update(sharesPlot(beliefs));
  }
}

/**
 * @param {BeliefsView} beliefs
 * @returns {Axis}
 */
function timeAxis({ evaluations }) {
  return { title: "Evaluations", min: 0, max: evaluations.at(-1), format: shortCount };
}

/** @param {BeliefsView} beliefs */
function restarts({ eras }) {
  const era = eras.at(-1);
  return era ? ` The belief space has been reset ${count(era, "time")}.` : "";
}

/**
 * @param {BeliefsView} beliefs
 * @param {BeliefBounds} bounds
 * @returns {Plot}
 */
function boxPlot(beliefs, { axis: { name, scale, min, max, labels }, lower, upper }) {
  return {
    x: timeAxis(beliefs),
    y: { title: name, log: scale === "log", min, max, labels: labels && labels.length <= 12 ? labels : undefined },
    series: [{
      label: name, kind: "band", width: 1.5,
      points: beliefs.evaluations.map((x, i) => ({ x, y: upper[i], low: lower[i] })),
    }],
    caption: `The part of its range in which good values of ${name} are believed to lie.${restarts(beliefs)}`,
    empty,
  };
}

/**
 * @param {BeliefsView} beliefs
 * @returns {Plot}
 */
function widthPlot(beliefs) {
  const log = beliefs.width.every((width) => width > 0);
  return {
    x: timeAxis(beliefs),
    y: { title: log ? "Share of the ranges (log scale)" : "Share of the ranges", log },
    series: [{ label: meanWidth, points: beliefs.evaluations.map((x, i) => ({ x, y: beliefs.width[i] })) }],
    caption: `The box's mean width over all the variables.${restarts(beliefs)}`,
    empty,
  };
}

/**
 * @param {BeliefsView} beliefs
 * @returns {Plot}
 */
function sharesPlot(beliefs) {
  const { evaluations, operators } = beliefs;
  return {
    x: timeAxis(beliefs),
    y: { title: "Share of offspring", min: 0, format: percent },
    series: operators.map(({ name, shares }, style) =>
      ({ label: name, style, points: evaluations.map((x, i) => ({ x, y: shares[i] })) })),
    caption: "How the algorithm divides new points among its operators.",
    empty,
    table: {
      label: "Operator shares",
      columns: ["Evaluations", ...operators.map(({ name }) => numeric(name))],
      rows: evaluations.map((at, i) => [count(at), ...operators.map(({ shares }) => percent(shares[i]))]),
    },
  };
}
