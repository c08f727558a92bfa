// Trials as GET /api/v1/studies/{id}/trials gives them, and their variables as columns.

/** @import { Axis } from "charts/plot.js" */
/** @import { Value, VariableView } from "study/view.js" */

/**
 * @typedef {object} Trial
 * @property {number} number From 1.
 * @property {Record<string, Value | Value[]> | null} variables Null where version 0.1.0 stored no point.
 * @property {number | null} value Null where it failed.
 * @property {boolean} feasible
 * @property {number | null} violation
 * @property {Record<string, number>} outputs
 * @property {string | null} failure
 * @property {number} [seconds]
 * @property {string} [folder]
 */

/**
 * The trials at hand. Any change makes a new set.
 * @typedef {object} TrialSet
 * @property {Trial[]} trials In the order of their numbers.
 * @property {number} total How many the study has.
 * @property {"loading" | "all" | "first" | "sample"} extent Which of them these are.
 * @property {string} csv The address of their CSV.
 */

/** A variable, or an element of a vector. */
export class Column {
  name;
  variable;
  #element;

  /** @type {Map<string, number>} */
  #places;

  /**
   * @param {VariableView} variable
   * @param {number} element From 0.
   */
  constructor(variable, element) {
    this.name = variable.size === null ? variable.name : `${variable.name}[${element + 1}]`;
    this.variable = variable;
    this.#element = element;
    this.#places = new Map(variable.choices?.map((choice, place) => [String(choice), place]));
  }

  /** Whether its values are texts or Booleans, which have no order. */
  get isText() {
    return this.variable.type === "choice" && typeof this.variable.choices?.[0] !== "number";
  }

  /** Whether its places count its choices. Numbers that are too many to be listed stand at their values. */
  get isListed() {
    return this.isText || this.variable.choices?.length === this.variable.choiceCount;
  }

  /** The distance between two neighbouring places; 0 where it is continuous. */
  get step() {
    return this.isListed ? 1 : this.variable.step ?? (this.variable.type === "integer" ? 1 : 0);
  }

  /** @param {Trial} trial */
  valueIn({ variables }) {
    const value = variables?.[this.variable.name];
    return Array.isArray(value) ? value[this.#element] : value;
  }

  /**
   * Where a trial stands on its axis; NaN where it has no point.
   * @param {Trial} trial
   */
  placeOf(trial) {
    const value = this.valueIn(trial);
    if (value === undefined || !this.isListed) {
      return Number(value);
    }

    // The view lists only the first choices, and an inherited trial may have one that this study lacks.
    const text = String(value);
    return this.#places.get(text) ?? this.#places.set(text, this.#places.size).size - 1;
  }

  /**
   * An axis that holds its bounds and these trials, which may have been inherited from wider ones.
   * @param {Trial[]} trials
   * @returns {Axis & { min: number, max: number }}
   */
  axis(trials) {
    const log = this.variable.scale === "log" && !this.isListed;
    let [min, max] = [this.variable.min ?? Infinity, this.variable.max ?? -Infinity];
    for (const trial of trials) {
      const place = this.placeOf(trial);
      if (log ? place > 0 : !Number.isNaN(place)) {
        [min, max] = [Math.min(min, place), Math.max(max, place)];
      }
    }

    return this.isListed
      ? { title: this.name, labels: [...this.#places.keys()], min: 0, max: this.#places.size - 1 }
      : { title: log ? `${this.name} (log scale)` : this.name, log, min, max };
  }
}

/** @param {VariableView[]} variables */
export function columnsOf(variables) {
  return variables.flatMap((variable) => Array.from({ length: variable.size ?? 1 }, (_, i) => new Column(variable, i)));
}

/**
 * The function from a place on an axis to its share of the way from `min` to `max`.
 * @param {{ min: number, max: number, log?: boolean }} axis
 * @returns {(place: number) => number}
 */
export function shareOn({ min, max, log }) {
  // Halved, so that the widest ranges do not overflow.
  const stretch = log ? Math.log : (/** @type {number} */ place) => place / 2;
  const [low, width] = [stretch(min), stretch(max) - stretch(min)];
  return (place) => (width > 0 ? (stretch(place) - low) / width : 0.5 + 0 * place);
}

/**
 * The feasible trials that were better than all before them. The last is the best.
 * @param {Trial[]} trials
 * @param {"minimize" | "maximize"} goal
 */
export function improvements(trials, goal) {
  const sign = goal === "maximize" ? -1 : 1;
  let best = Infinity;
  return trials.filter(({ feasible, value }) => {
    const improves = feasible && sign * Number(value) < best;
    best = improves ? sign * Number(value) : best;
    return improves;
  });
}

/**
 * A number from 0 to 1 that looks random and is always the same for a trial, so that a sample stays as it grows.
 * @param {number} number
 */
export function lot(number) {
  let bits = Math.imul(number ^ (number >>> 16), 0x45d9f3b);
  bits = Math.imul(bits ^ (bits >>> 16), 0x45d9f3b);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}
