import { Figure } from "charts/figure.js";
import { abridge } from "charts/plot.js";
import { colourOf, dashOf } from "charts/styles.js";
import { improvements, lot, shareOn } from "trials/data.js";
import { kindOf, kinds } from "trials/dots.js";
import { count, number } from "ui/numbers.js";
import { translucent } from "ui/theme.js";

/** @import { Axis, Painter, Series } from "charts/plot.js" */
/** @import { Trial } from "trials/data.js" */
/** @import { Scene } from "trials/section.js" */
/** @typedef {Axis & { min: number, max: number, placeOf: (trial: Trial) => number }} Upright */

const mostLines = 600;
const mostAxes = 12;

/** The pixels that an axis needs for its labels. */
const pitch = 80;

/** Each trial as a line across an upright axis for each variable, and one for its value. */
export class Parallel {
  #figure = new Figure({ title: "Parallel coordinates", height: 340, wide: true });
  element = this.#figure.element;

  constructor() {
    this.element.id = "parallel";
  }

  /** @param {Scene} scene */
  update({ trials: all, goal, scale, free, ranked, isRanked }) {
    this.element.hidden = free.length === 0;
    const trials = all.filter(({ variables }) => variables);
    const room = Math.min(Math.max(Math.floor(this.element.clientWidth / pitch), 4), mostAxes) - 1;
    const columns = free.filter((column) => ranked.slice(0, room).includes(column));
    const heights = trials.flatMap(({ value }) => (value === null ? [] : scale.place(value)));
    /** @type {Upright[]} */
    const axes = [
      ...columns.map((column) => ({
        ...column.axis(trials), title: column.name, placeOf: (/** @type {Trial} */ trial) => column.placeOf(trial),
      })),
      {
        ...scale.axis,
        title: scale.axis.title.split(" ")[0],
        min: heights.reduce((low, y) => Math.min(low, y), Infinity),
        max: heights.reduce((high, y) => Math.max(high, y), -Infinity),
        placeOf: ({ value }) => (value === null ? NaN : scale.place(value)),
      },
    ];

    const improved = improvements(trials, goal);
    const kept = new Set(improved);
    const drawn = trials.filter((trial) => lot(trial.number) < mostLines / trials.length || kept.has(trial));
    const sign = goal === "maximize" ? -1 : 1;
    const order = Float64Array.from(trials.filter(({ feasible }) => feasible), ({ value }) => sign * Number(value));
    const edge = order.sort()[Math.floor(order.length / 10)];
    /** @param {Trial} trial */
    const isGood = (trial) => trial.feasible && sign * Number(trial.value) <= edge;
    const faint = Math.min(0.7, Math.max(0.25, 6 / Math.sqrt(drawn.length)));
    const [feasible, ...others] = kinds.map((_, kind) => drawn.filter((trial) => kindOf(trial) === kind));

    /** @type {[Omit<Series, "points">, Trial[]][]} */
    const groups = [
      [{ label: "Best", style: "ink", width: 2.5, opacity: 1 }, improved.slice(-1)],
      [{ label: "Best tenth", style: 0, dash: [], opacity: Math.min(1, 2 * faint) }, feasible.filter(isGood)],
      [{ label: "Other feasible", style: "muted" }, feasible.filter((trial) => !isGood(trial))],
      [kinds[1], others[0]],
      [kinds[2], others[1]],
    ];
    this.#figure.update({
      x: { title: "", labels: axes.map(({ title, log }) => (log ? `${title} (log)` : title)) },
      y: { title: "", labels: [], min: -0.08, max: 1.08 },
      alternative: `a line for each trial across ${axes.map(({ title }) => title).join(", ")}`,
      series: groups.filter(([, members]) => members.length > 0).map(([look, members]) =>
        ({ ...look, points: [], paint: lines(axes, members, { opacity: faint, ...look }) })),
      over: trials.length > 0 ? uprights(axes) : undefined,
      caption: "Each line is a trial. Where the best ones run together, a variable has a good range."
        + (columns.length < free.length
          ? ` It shows the ${isRanked ? `${room} most important` : `first ${room}`} of ${free.length} variables.`
          : "")
        + (drawn.length < trials.length
          ? ` It draws ${count(drawn.length)} of ${count(trials.length)} trials: a sample, and every improvement.`
          : ""),
      empty: "No trial has a point.",
      table: {
        label: "The axes",
        columns: ["Axis", "Bottom", "Top"],
        rows: axes.map((axis) => [axis.title, labelAt(axis, axis.min), labelAt(axis, axis.max)]),
      },
    });
  }
}

/**
 * @param {Upright} axis
 * @param {number} place
 */
function labelAt({ labels, zeroAt }, place) {
  return labels?.[place] ?? number(place === zeroAt ? 0 : Number.isFinite(place) ? place : null, 4);
}

/**
 * @param {Upright[]} axes
 * @param {Trial[]} trials
 * @param {Omit<Series, "points">} look
 * @returns {Painter}
 */
function lines(axes, trials, { style = 0, width = 1, opacity = 1, dash }) {
  const shares = axes.map(shareOn);
  return (context, { scales: { x, y } }, theme) => {
    context.strokeStyle = translucent(colourOf(style, theme), opacity);
    context.lineWidth = width;
    context.setLineDash(dash ?? dashOf({ label: "", points: [], style }));
    for (const trial of trials) {
      // A canvas passes over a corner that is not a number, such as a failed trial's value.
      context.beginPath();
      axes.forEach((axis, i) =>
        context.lineTo(x.getPixelForValue(i), y.getPixelForValue(shares[i](axis.placeOf(trial)))));
      context.stroke();
    }
  };
}

/**
 * Draws the axes, with their ends or their choices.
 * @param {Upright[]} axes
 * @returns {Painter}
 */
function uprights(axes) {
  return (context, { scales: { x, y }, chartArea }, theme) => {
    context.font = `11px ${theme.font}`;
    Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
    const room = chartArea.width / axes.length - 4;
    axes.forEach((axis, i) => {
      const left = x.getPixelForValue(i);
      context.fillStyle = theme.muted;
      context.fillRect(left - 0.5, y.getPixelForValue(1), 1, y.getPixelForValue(0) - y.getPixelForValue(1));
      Object.assign(context, { fillStyle: theme.ink, strokeStyle: theme.surface, lineWidth: 4 });
      for (const place of axis.labels && axis.labels.length <= 12 ? axis.labels.keys() : [axis.min, axis.max]) {
        const share = shareOn(axis)(place);
        const text = abridge(labelAt(axis, place), Math.max(10, 2 * Math.floor(room / 12)));
        const top = y.getPixelForValue(share) + (share === 0 ? 10 : -10);
        context.strokeText(text, left, top, room);
        context.fillText(text, left, top, room);
      }
    });
  };
}
