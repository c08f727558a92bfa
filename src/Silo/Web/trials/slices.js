import { Figure } from "charts/figure.js";
import { lot } from "trials/data.js";
import { dots } from "trials/dots.js";
import { Choice } from "ui/choice.js";
import { h } from "ui/dom.js";
import { number } from "ui/numbers.js";

/** @import { Column } from "trials/data.js" */
/** @import { Scene } from "trials/section.js" */

const mostFigures = 6;

/** Where there are more variables than figures, so many figures let the reader choose. */
const choosers = 4;

/** A list of more names would be of no use, and slow. */
const mostOffered = 1000;

/** The value against each variable. */
export class Slices {
  element = h("div", { class: "contents", id: "slices" });

  /** @type {{ figure: Figure, choice: Choice }[]} */
  #plots = [];

  /** @type {Scene | undefined} */
  #scene;

  /** @param {Scene} scene */
  update(scene) {
    this.#scene = scene;
    const { free, ranked } = scene;
    const chooses = free.length > mostFigures;
    const offered = free.slice(0, mostOffered);
    (chooses ? ranked.slice(0, choosers) : free).forEach((preferred, i) => {
      const { figure, choice } = this.#plots[i] ?? this.#add(chooses ? "one variable" : preferred.name);
      const name = choice.offer((chooses ? offered : [preferred]).map((column) => column.name), preferred.name);
      figure.update(slice(scene, offered.find((column) => column.name === name) ?? preferred));
    });
  }

  /** @param {string} name */
  #add(name) {
    const figure = new Figure({ title: `Value against ${name}`, height: 240 });
    const choice = new Choice("Variable", () => this.#scene && this.update(this.#scene));
    figure.tools.append(choice.element);
    this.element.append(figure.element);
    this.#plots.push({ figure, choice });
    return { figure, choice };
  }
}

/**
 * @param {Scene} scene
 * @param {Column} column
 */
function slice({ trials, goal, scale }, column) {
  const axis = column.axis(trials);
  const isWhole = column.variable.type === "integer";
  const isFew = !axis.log && axis.max - axis.min < 30 * column.step;
  const margin = axis.labels || isFew ? column.step / 2 : 0;
  const x = { ...axis, min: axis.min - margin, max: axis.max + margin, whole: isWhole };
  const { series, caption } = dots(trials, {
    goal,
    x,
    scale,
    across: 120,
    xOf: (trial) => column.placeOf(trial) + margin * (lot(trial.number) - 0.5),
    describe: (trial) => {
      const value = column.valueIn(trial);
      return ` at ${column.name} = ${typeof value === "number" ? number(value, 10) : value}`;
    },
  });
  return {
    x,
    y: scale.axis,
    series,
    caption: `${margin ? "Dots are spread sideways, so that they can be told apart." : ""}${caption}`,
    empty: "No trial has a point.",
    table: {
      label: `Value against ${column.name}`,
      columns: ["Dot"],
      rows: series.flatMap(({ points }) => points.map(({ note }) => [note])),
    },
  };
}
