import { Figure } from "charts/figure.js";
import { h } from "ui/dom.js";
import { count, number } from "ui/numbers.js";
import { card } from "ui/parts.js";
import { numeric, PagedTable } from "ui/table.js";

/** @import { Plot } from "charts/plot.js" */
/** @import { StudyView, Value, VariableView } from "study/view.js" */
/** @typedef {{ name: string, variable: VariableView, value: Value }} Entry A variable, or an element of a vector. */

const rowsShown = 10;
const mostFigures = 4;

/** A real value counts as at a bound within this share of its range. */
const closeness = 1e-9;

/** The best point against the bounds: a row for each variable, and a figure for a long vector. */
export class Variables {
  #table = new PagedTable(rowsShown);
  #card = card("Best variables", this.#table.element);
  element = h("div", { class: "contents", id: "variables" }, this.#card);

  /** @type {Map<string, Figure>} */
  #figures = new Map();

  /** @param {StudyView} view */
  update({ state: { best }, variables }) {
    this.element.hidden = !best;
    if (!best) {
      return;
    }

    /** @type {(variable: VariableView) => Entry[]} */
    const entriesOf = (variable) => [best.variables[variable.name]].flat().map((value, i) =>
      ({ name: variable.size === null ? variable.name : `${variable.name}[${i + 1}]`, variable, value }));

    const drawn = variables
      .filter(({ size, type, pinned }) => (size ?? 0) > rowsShown && type !== "choice" && !pinned)
      .slice(0, mostFigures);
    drawn.forEach((variable) => this.#figureOf(variable).update(vectorPlot(variable, entriesOf(variable))));

    const items = variables.filter((variable) => !drawn.includes(variable)).flatMap(entriesOf);
    this.#card.hidden = items.length === 0;
    this.#table.update({
      label: "Best variables",
      columns: [
        { title: "Variable", class: "text" }, numeric("Value"), { title: "Within its bounds", class: "bounds" },
      ],
      items,
      row: (entry) => [entry.name, valueOf(entry), gauge(entry)],
    });
  }

  /** @param {VariableView} variable */
  #figureOf({ name }) {
    let figure = this.#figures.get(name);
    if (!figure) {
      figure = new Figure({ title: `Best ${name}, element by element`, height: 220 });
      this.#figures.set(name, figure);
      this.element.append(figure.element);
    }

    return figure;
  }
}

/** @param {VariableView} variable */
function isContinuous({ type, step }) {
  return type === "real" && !step;
}

/** @param {Entry} entry */
function valueOf({ value, variable }) {
  return typeof value !== "number" ? h("span", { class: "words" }, String(value))
    : h("span", { title: String(value) }, isContinuous(variable) ? number(value, 10) : String(value));
}

/**
 * From 0 at the lower bound to 1 at the upper, on the variable's own scale.
 * @param {Entry} entry
 */
function shareOf({ variable: { scale, min, max }, value }) {
  // Halved, so that the widest bounds do not overflow.
  const [low, high, at] = [min, max, value].map(Number).map((each) => (scale === "log" ? Math.log(each) : each / 2));
  return (at - low) / (high - low);
}

/** @param {Entry} entry */
function boundOf(entry) {
  const share = shareOf(entry);
  const margin = isContinuous(entry.variable) ? closeness : 0;
  return share <= margin ? "lower" : share >= 1 - margin ? "upper" : null;
}

/** @param {Entry} entry */
function gauge(entry) {
  const { variable: { type, scale, min, max, step, choices, choiceCount, pinned }, value } = entry;
  if (pinned) {
    return h("span", { class: "muted" }, "fixed");
  }

  if (choices) {
    const shown = choices.slice(0, 6);
    return h("span", { class: "choices" },
      shown.map((choice) => [h(choice === value ? "mark" : "span", {}, String(choice)), " "]),
      (choiceCount ?? 0) > shown.length && `of ${count(choiceCount ?? 0, "choice")}`);
  }

  const bound = boundOf(entry);
  const kind = [type === "integer" && "integer", scale === "log" && "log", step && `step ${step}`]
    .filter(Boolean).join(", ");
  return h("div", { class: "gauge" },
    h("div", { class: bound ? "track warn" : "track", style: { "--at": shareOf(entry).toFixed(4) } }),
    h("span", {}, number(min)),
    bound ? h("b", {}, `at ${bound} bound`) : h("span", {}, kind),
    h("span", {}, number(max)));
}

/**
 * @param {VariableView} variable
 * @param {Entry[]} entries
 * @returns {Plot}
 */
function vectorPlot({ name, scale, min, max }, entries) {
  const points = entries.map((entry, i) =>
    ({ x: i + 1, y: Number(entry.value), note: `${entry.name} = ${entry.value}`, at: boundOf(entry) }));
  const pressed = points.filter(({ at }) => at);
  const width = entries.length > 300 ? 1.5 : 3.5;
  const ends = [0.5, entries.length + 0.5];
  return {
    x: { title: "Element", min: ends[0], max: ends[1] },
    y: { title: scale === "log" ? `${name} (log scale)` : name, log: scale === "log" },
    series: [
      { label: "Inside", kind: "points", points: points.filter(({ at }) => !at), width },
      { label: pressed.length ? "At a bound" : "", kind: "points", points: pressed, style: 1, width: width + 1.5 },
      ...[min, max].map((bound) => ({
        label: "Bounds",
        points: ends.map((x) => ({ x, y: Number(bound), note: number(bound) })),
        style: /** @type {const} */ ("muted"),
        dash: [4, 4],
        width: 1,
      })),
    ],
    caption: `${count(entries.length, "element")} between ${number(min)} and ${number(max)}, `
      + `${pressed.length ? count(pressed.length) : "none"} of them at a bound.`,
    table: {
      label: name,
      columns: ["Element", numeric("Value"), "Bound"],
      rows: points.map(({ y, at }, i) => [entries[i].name, String(y), at]),
    },
  };
}
