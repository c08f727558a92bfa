import "vendor/chart.js";
import { datasetsOf, optionsOf, textOf } from "charts/plot.js";
import { swatch } from "charts/styles.js";
import { h, patch } from "ui/dom.js";
import { onPaperChange } from "ui/paper.js";
import { numeric, PagedTable } from "ui/table.js";
import { onThemeChange, theme } from "ui/theme.js";

/** @import { Chart } from "chart.js" */
/** @import { Painter, Plot, Point } from "charts/plot.js" */

/** Absent in a build without npm. */
const Library = /** @type {{ Chart?: typeof Chart }} */ (globalThis).Chart;

/** A card with a chart, its legend, its caption and the numbers behind it. Append `element`, and call `update`. */
export class Figure {
  element;

  /** The place beside the title for controls. */
  tools = h("div", { class: "tools" });

  #title;
  #canvas = h("canvas", { role: "img" });
  #frame = h("div", { class: "frame" }, this.#canvas);
  #absent = h("p", { class: "empty", hidden: true });
  #legend = h("div", { class: "legend" });
  #caption = h("p", { class: "caption" });
  #life = new AbortController();
  #table = new PagedTable(15, this.#life.signal);
  #numbers = h("details", { open: !Library }, h("summary", {}, "Numbers"), this.#table.element);

  /** @type {Set<string>} */
  #switchedOff = new Set();

  /** @type {Plot | undefined} */
  #plot;

  /** @type {Chart<"scatter", Point[]> | undefined} */
  #chart;

  /** @param {{ title: string, height?: number, wide?: boolean }} layout The height is the chart's, in pixels. */
  constructor({ title, height = 300, wide = false }) {
    this.#title = title;
    this.resize(height);
    this.element = h("figure", { class: wide ? "card wide" : "card" },
      h("figcaption", {}, h("h2", {}, title), this.tools),
      this.#frame, this.#absent, this.#legend, this.#caption, this.#numbers);
    this.#numbers.addEventListener("toggle", () => this.#tabulate());
    onThemeChange(() => this.#plot && this.update(this.#plot), this.#life.signal);
    onPaperChange(() => {
      if (this.#plot) {
        this.update(this.#plot);
        this.#chart?.resize();
      }
    }, this.#life.signal);
  }

  /**
   * Shows a plot in place of the one before.
   * @param {Plot} plot
   * @returns {this}
   */
  update(plot) {
    this.#plot = plot;
    const empty = !plot.under && !plot.over && plot.series.every((series) => series.points.length === 0);
    const drawn = !empty && Library !== undefined;
    this.#frame.hidden = this.#legend.hidden = !drawn;
    this.#absent.hidden = drawn;
    this.#numbers.hidden = this.#caption.hidden = empty;
    patch(this.#absent, empty ? plot.empty ?? "Nothing to show." : "No chart: ChaosOpt was built without npm.");
    patch(this.#caption, plot.caption);
    this.#tabulate();
    if (drawn) {
      this.#draw(plot, Library);
      this.#label(plot);
    }

    return this;
  }

  /** @param {number} height The chart's, in pixels. */
  resize(height) {
    this.#frame.style.height = `${height}px`;
    return this;
  }

  /** Frees the chart of a figure that has left the page. */
  destroy() {
    this.#life.abort();
    this.#chart?.destroy();
  }

  /**
   * @param {Plot} plot
   * @param {typeof Chart} Chart
   */
  #draw(plot, Chart) {
    const datasets = this.#switchedOn().flatMap((series) => datasetsOf(series, theme()));
    const options = optionsOf(plot, theme());
    const subject = plot.alternative ?? `${plot.y.title} against ${plot.x.title}`;
    this.#canvas.ariaLabel = `${this.#title}: ${subject}. ${plot.caption ?? ""}`;
    if (this.#chart) {
      this.#chart.data.datasets = datasets;
      this.#chart.options = options;
      this.#chart.update();
      return;
    }

    this.#chart = new Chart(this.#canvas, {
      type: "scatter",
      data: { datasets },
      options,
      plugins: [{
        id: "painters",
        beforeDatasetsDraw: (chart) => {
          paint(chart, this.#plot?.under);
          this.#switchedOn().reverse().forEach((series) => paint(chart, series.paint));
        },
        afterDatasetsDraw: (chart) => paint(chart, this.#plot?.over),
      }],
    });
  }

  #switchedOn() {
    return this.#plot?.series.filter((series) => !this.#switchedOff.has(series.label)) ?? [];
  }

  /**
   * The legend is made of buttons, since one on the canvas would be out of a keyboard's reach.
   * @param {Plot} plot
   */
  #label(plot) {
    const entries = [...new Map(plot.series.filter(({ label }) => label).map((series) => [series.label, series]))];
    patch(this.#legend, (entries.length > 1 || this.#switchedOff.size > 0) && entries.map(([label, series]) =>
      h("button", {
        type: "button",
        "aria-pressed": String(!this.#switchedOff.has(label)),
        onclick: () => {
          if (!this.#switchedOff.delete(label)) {
            this.#switchedOff.add(label);
          }

          this.update(plot);
        },
      }, swatch(series), label)));
  }

  #tabulate() {
    const plot = this.#plot;
    if (!plot || !this.#numbers.open) {
      return;
    }

    if (plot.table) {
      this.#table.update({ ...plot.table, items: plot.table.rows, row: (row) => row });
      return;
    }

    this.#table.update({
      label: this.#title,
      columns: ["Series", numeric(plot.x.title), numeric(plot.y.title)],
      items: plot.series.flatMap(({ label, points }) => points.map((point) => ({ label, point }))),
      row: ({ label, point: { x, y, low } }) =>
        [label, textOf(plot.x, x), (low === undefined ? "" : `${textOf(plot.y, low)} to `) + textOf(plot.y, y)],
    });
  }
}

/**
 * @param {Chart} chart
 * @param {Painter | undefined} painter
 */
function paint(chart, painter) {
  if (painter) {
    const { ctx: context, chartArea: area } = chart;
    context.save();
    context.beginPath();
    context.rect(area.left, area.top, area.width, area.height);
    context.clip();
    context.beginPath();
    painter(context, chart, theme());
    context.restore();
  }
}
