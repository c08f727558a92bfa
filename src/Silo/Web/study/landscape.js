import { Figure } from "charts/figure.js";
import { textOf } from "charts/plot.js";
import { HeatMap } from "study/heatmap.js";
import { h, patch } from "ui/dom.js";
import { count, number } from "ui/numbers.js";
import { numeric } from "ui/table.js";

/** @import { Axis, Painter, Series } from "charts/plot.js" */
/** @import { LandscapeView, Mark, PlotAxis, StudyView, Surface } from "study/view.js" */

/** More names than these would overlap along an axis. */
const mostLabels = 20;

/** The plane of a study's two free variables, and a close-up once the best point rests. */
export class LandscapeFigure {
  #whole = new Plane("Landscape", "landscape");
  #near = new Plane("Around the best", "close-up");
  element = h("div", { class: "contents", hidden: true }, this.#whole.element, this.#near.element);

  get hasCloseUp() {
    return !this.#near.element.hidden;
  }

  /** @param {StudyView} view */
  update({ landscape, state }) {
    this.element.hidden = !landscape;
    if (!landscape) {
      return;
    }

    // The polls of a paused study leave out the close-up that its first view had.
    const { closeUp } = landscape;
    this.#near.element.hidden = !closeUp && (state.status !== "paused" || this.#near.element.hidden);
    this.#whole.update(landscape, state.goal === "maximize");
    if (closeUp) {
      const note = `A tenth of each real variable's range, with bands of its own. ${closeUp.surface.note ?? ""}`;
      this.#near.update({ ...landscape, ...closeUp, note }, state.goal === "maximize");
    }
  }
}

/** A heat map with the best points on it. It keeps its surface through views that leave that out. */
class Plane {
  element;
  #figure;
  #key = h("div");
  #about = "";

  /** @type {{ surface: Surface, map: HeatMap } | undefined} */
  #shown;

  /**
   * @param {string} title
   * @param {string} id
   */
  constructor(title, id) {
    this.#figure = new Figure({ title, height: 420 });
    this.element = Object.assign(this.#figure.element, { id, hidden: true });
    this.element.querySelector(".legend")?.before(this.#key);
  }

  /**
   * @param {LandscapeView} landscape
   * @param {boolean} maximizes
   */
  update(landscape, maximizes) {
    const { surface, best, islands, path } = landscape;
    this.element.hidden = false;
    if (surface && surface !== this.#shown?.surface) {
      this.#shown = { surface, map: new HeatMap(surface, [landscape.x, landscape.y], maximizes) };
      this.#about = describe(surface);
      patch(this.#key, this.#shown.map.key());
    }

    this.#about = landscape.note ?? this.#about;
    const [x, y] = [axisOf(landscape.x), axisOf(landscape.y)];
    /** @param {Mark} mark */
    const valueOf = (mark) => number(mark.value) + (mark.feasible ? "" : " (infeasible)");
    /** @param {Mark} mark */
    const point = (mark) => ({
      x: mark.x,
      y: mark.y,
      note: `${valueOf(mark)} at ${x.title} = ${textOf(x, mark.x)}, ${y.title} = ${textOf(y, mark.y)}`,
    });

    const way = best && path.length > 0 ? [...path, best] : [];
    /** @type {[Mark[], Omit<Series, "points">][]} */
    const layers = [
      [best ? [best] : [], { label: "Best", kind: "points", style: 4, width: 6, overhang: 8 }],
      [islands, { label: "Islands' best", kind: "points", style: 3, width: 5 }],
      [way, { label: "Path of the best", kind: "points", style: "ink", width: 2.2 }],
      [way, { label: "Path of the best", style: "ink", width: 1.2 }],
    ];
    const drawn = layers.filter(([marks]) => marks.length > 0);
    /** @type {Painter} */
    const under = (context, chart, theme) => {
      this.#shown?.map.paint(context, chart, theme);
      haloes(context, chart, theme);
    };
    this.#figure.update({
      x,
      y,
      series: drawn.map(([marks, series]) => ({ ...series, points: marks.map(point) })),
      under: this.#shown || best ? under : undefined,
      caption: this.#about,
      empty: "There is no best point to show.",
      table: {
        label: "The best points",
        columns: ["Point", numeric(x.title), numeric(y.title), numeric("Value")],
        rows: drawn.filter(([, { kind }]) => kind).flatMap(([marks, { label }]) =>
          marks.map((mark) => [label, textOf(x, mark.x), textOf(y, mark.y), valueOf(mark)])),
      },
    });
  }
}

/** @param {Surface} surface */
function describe({ xEdges, yEdges, values, note }) {
  const grid = `${count(xEdges.length - 1)} × ${count(yEdges.length - 1)}`;
  const colours = `The objective on a grid of ${grid}, which may miss a narrow feature. Lighter is better, and the `
    + "bands go by rank, so their steps are uneven.";
  const about = !values ? `The constraints on a grid of ${grid}.`
    : values.every((value) => value === null) ? `The objective has no value anywhere on a grid of ${grid}.`
    : colours;
  return [about, note].filter(Boolean).join(" ");
}

/**
 * @param {PlotAxis} axis
 * @returns {Axis}
 */
function axisOf({ name, type, scale, min, max, labels }) {
  const plain = { title: name, log: scale === "log", min, max };
  if (labels && labels.length <= mostLabels) {
    return { ...plain, labels };
  }

  /** @param {number} place */
  const format = (place) =>
    !Number.isInteger(place) ? "" : labels ? labels[place] ?? `no. ${count(place + 1)}` : String(place);
  return type === "real" ? plain : { ...plain, format };
}

/**
 * Sets each mark and line off from whatever colour lies below it.
 * @type {Painter}
 */
function haloes(context, chart, theme) {
  context.fillStyle = context.strokeStyle = theme.surface;
  context.lineJoin = "round";
  context.lineWidth = 3.2;
  chart.data.datasets.forEach((dataset, i) => {
    const marks = chart.getDatasetMeta(i).data;
    const { showLine, pointRadius } = /** @type {{ showLine?: boolean, pointRadius?: unknown }} */ (dataset);
    context.beginPath();
    for (const { x, y } of marks) {
      if (showLine) {
        context.lineTo(x, y);
      } else {
        context.moveTo(x, y);
        context.arc(x, y, Number(pointRadius) * 1.25 + 1, 0, 2 * Math.PI);
      }
    }

    showLine ? context.stroke() : context.fill();
  });
}
