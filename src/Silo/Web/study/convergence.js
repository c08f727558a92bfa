import { Figure } from "charts/figure.js";
import { scaleNamed, scalesFor } from "study/scales.js";
import { hasEnded } from "study/status.js";
import { dots } from "trials/dots.js";
import { Choice } from "ui/choice.js";
import { count, number, shortCount } from "ui/numbers.js";
import { numeric } from "ui/table.js";

/** @import { Series } from "charts/plot.js" */
/** @import { HistoryPoint, StudyState, StudyView } from "study/view.js" */
/** @import { Trial } from "trials/data.js" */

/** More islands than colours are drawn as one faint family. */
const mostColoured = 8;

/** The best value against the evaluations, overall and for each island, over a dot for each trial. */
export class Convergence {
  #figure = new Figure({ title: "Convergence", height: 320, wide: true });
  #height = new Choice("Scale", () => this.#view && this.update(this.#view));
  #across = new Choice("Evaluations", () => this.#view && this.update(this.#view));
  element = this.#figure.element;

  /**
   * What the next update draws as dots.
   * @type {Trial[]}
   */
  trials = [];

  /** @type {StudyView | undefined} */
  #view;

  constructor() {
    this.element.id = "convergence";
    this.#figure.tools.append(this.#height.element, this.#across.element);
  }

  /** @param {StudyView} view */
  update(view) {
    this.#view = view;
    const { state, islands } = view;
    const trials = this.trials.some(({ value }) => value !== null) ? this.trials : [];
    const values = [state, ...islands].flatMap(({ history }) => history.map(([, value]) => value))
      .concat(trials.flatMap(({ value }) => value ?? []));
    const { names, preferred } = scalesFor(state, values);
    const scale = scaleNamed(this.#height.offer(names, preferred), state, values, trials.length ? "Value" : undefined);

    const log = this.#across.offer(["Linear", "Log"], settledEarly(state) ? "Log" : "Linear") === "Log";
    this.element.classList.toggle("wide", !view.landscape || view.fit !== null);
    this.#figure.tools.hidden = values.length === 0;

    /** @param {HistoryPoint[]} history */
    const pointsOf = (history) => untilNow(history, state.evaluations).map(([evaluations, value]) => ({
      x: log ? Math.max(1, evaluations) : evaluations,
      y: scale.place(value),
      note: `${number(value, 10)} after ${count(evaluations, "evaluation")}`,
    }));

    const many = islands.length > mostColoured;
    const family = islands.length < state.islands
      ? `The first ${islands.length} of ${count(state.islands)} islands`
      : `Each of ${islands.length} islands`;
    /** @type {Series[]} */
    const series = [
      { label: "Overall", points: pointsOf(overall(view)), kind: "steps", style: islands.length ? "ink" : 0 },
      ...islands.map(({ index, history }) => /** @type {Series} */ ({
        kind: "steps",
        points: pointsOf(history),
        ...(many
          ? { label: family, style: 0, width: 1, opacity: 0.4 }
          : { label: `Island ${index + 1}`, style: index, width: 1.75 }),
      })),
    ];

    const first = trials.length ? 1 : state.history[0]?.[0] ?? 0;
    const x = {
      title: log ? "Evaluations (log scale)" : "Evaluations",
      log,
      min: log ? Math.max(1, first) : 0,
      max: Math.max(state.evaluations, trials.at(-1)?.number ?? 0, log ? 2 * first : 0, 5),
      format: shortCount,
    };
    const dotted = dots(trials, { goal: state.goal, x, xOf: (trial) => trial.number, scale, across: 260 });
    const beatsBest = scale.axis.title.startsWith("Distance") && trials.some((trial) => trial.violation);
    this.#figure.update({
      x,
      y: scale.axis,
      series: [...series.filter(({ points }) => points.length > 0 || trials.length === 0), ...dotted.series],
      caption: `The ${state.goal === "maximize" ? "highest" : "lowest"} `
        + `${state.best?.constraints.length ? "feasible " : ""}value against the evaluations. ${scale.caption}`
        + (trials.length ? ` Each dot is a trial.${dotted.caption}` : "")
        + (beatsBest ? " An infeasible one may lie on either side of the best." : "")
        + (state.history.length ? "" : ` ${whyEmpty(state)}`),
      empty: whyEmpty(state),
      table: {
        label: "Improvements",
        columns: ["Of", numeric("Evaluations"), numeric("Best value")],
        rows: [{ index: null, history: state.history }, ...islands].flatMap(({ index, history }) =>
          history.map(([at, value]) =>
            [index === null ? "Overall" : `Island ${index + 1}`, count(at), number(value, 12)])),
      },
    });
  }
}

/**
 * The histories are thinned one by one, so an island's may hold an improvement that the study's has dropped.
 * @param {StudyView} view
 */
function overall({ state, islands }) {
  const sign = state.goal === "maximize" ? -1 : 1;
  let best = Infinity;
  return [state, ...islands].flatMap(({ history }) => history).sort((a, b) => a[0] - b[0]).filter(([, value]) => {
    const improves = sign * value < best;
    best = Math.min(best, sign * value);
    return improves;
  });
}

/**
 * Whether the first six digits came so early that a linear axis would squeeze their progress against its end.
 * @param {StudyState} state
 */
function settledEarly({ history, evaluations }) {
  const best = history.at(-1)?.[1] ?? 0;
  const settled = history.find(([, value]) => Math.abs(value - best) <= 1e-6 * Math.abs(best));
  return settled !== undefined && settled[0] < evaluations / 5;
}

/**
 * A best value holds until it is beaten, so its line goes on to the present.
 * @param {HistoryPoint[]} history
 * @param {number} evaluations
 * @returns {HistoryPoint[]}
 */
function untilNow(history, evaluations) {
  const last = history.at(-1);
  return last && last[0] < evaluations ? [...history, [evaluations, last[1]]] : history;
}

/** @param {StudyState} state */
function whyEmpty(state) {
  const ended = hasEnded(state);
  if (state.best) {
    return `${ended ? "No feasible point was found" : "No feasible point yet"}. `
      + `The nearest misses the constraints by ${number(state.best.violation, 4)}.`;
  }

  return state.evaluations > 0 ? `No evaluation ${ended ? "was valid" : "has been valid yet"}.`
    : ended ? "Nothing was evaluated."
    : "Waiting for the first evaluation.";
}
