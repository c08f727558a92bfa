// What a figure shows, and its translation for Chart.js.
import { colourOf, dashOf, markerOf } from "charts/styles.js";
import { number } from "ui/numbers.js";
import { isOnPaper } from "ui/paper.js";
import { translucent } from "ui/theme.js";

/** @import { Chart, ChartDataset, ChartOptions, LinearScaleOptions, Scale } from "chart.js" */
/** @import { Style } from "charts/styles.js" */
/** @import { TableData } from "ui/table.js" */
/** @import { Theme } from "ui/theme.js" */

/** @typedef {{ x: number, y: number, low?: number, note?: string }} Point `note` replaces the tooltip's text. */
/**
 * @typedef {object} Axis
 * @property {string} title
 * @property {boolean} [log]
 * @property {number} [zeroAt] On a log axis, the lowest place, which stands for zero and is labelled so.
 * @property {number} [min]
 * @property {number} [max]
 * @property {boolean} [reverse]
 * @property {boolean} [whole] Keeps its ticks to whole numbers.
 * @property {string[]} [labels] Makes it an axis of names, which stand at 0, 1, 2 and so on.
 * @property {(value: number) => string} [format]
 */
/**
 * @typedef {object} Series
 * @property {string} label Series with one label share an entry of the legend. An empty label has none.
 * @property {Point[]} points
 * @property {"line" | "steps" | "points" | "area" | "band"} [kind] An area reaches down to zero, and a band to
 * each point's `low`.
 * @property {Style} [style]
 * @property {number[]} [dash] In place of the style's own; `[]` is solid.
 * @property {number} [width] Of a line, or the radius of a marker.
 * @property {number} [opacity]
 * @property {number} [overhang] How many pixels of it may show beyond the axes' ends.
 * @property {boolean} [atTop] Its heights go from 0 to 1 at the top edge, whatever the axis.
 * @property {Painter} [paint] Draws it, where it has no points.
 */
/** @typedef {(context: CanvasRenderingContext2D, chart: Chart, theme: Theme) => void} Painter */
/**
 * @typedef {object} Plot
 * @property {Axis} x
 * @property {Axis} y
 * @property {Series[]} series The first is drawn on top.
 * @property {string} [caption] What to read from the figure. It is also the picture's text alternative.
 * @property {string} [alternative] What it shows, for those who hear the page, where the axes' titles do not tell.
 * @property {string} [empty] Shown in place of the picture while no series has a point and nothing is painted.
 * @property {TableData} [table] The numbers behind the picture; by default, every point of every series.
 * @property {Painter} [under] Draws what series cannot, such as a heat map, inside the axes and below the series.
 * @property {Painter} [over] The same, above them.
 */

/** What fits in half of a phone's width. */
const longestName = 22;

/**
 * @param {Series} series
 * @param {Theme} theme
 * @returns {ChartDataset<"scatter", Point[]>[]}
 */
export function datasetsOf(series, theme) {
  const { label, points, kind = "line", style = 0, width, opacity } = series;
  const colour = colourOf(style, theme);
  const filled = kind === "area" || kind === "band";
  const dataset = {
    label,
    data: points,
    yAxisID: series.atTop ? "top" : "y",
    clip: series.overhang,
    showLine: kind !== "points",
    stepped: kind === "steps",
    fill: kind === "area" ? "origin" : kind === "band" && "+1",
    borderColor: translucent(colour, filled ? 1 : opacity ?? 1),
    backgroundColor: translucent(colour, opacity ?? (filled ? 0.25 : 1)),
    borderWidth: kind === "points" ? 0 : width ?? (filled ? 1 : 2),
    borderDash: dashOf(series),
    borderJoinStyle: /** @type {const} */ ("round"),
    pointStyle: markerOf(series).name,
    pointRadius: kind === "points" ? width ?? 3.5 : points.length === 1 ? 3 : 0,
    pointHoverRadius: kind === "points" ? (width ?? 3.5) + 1.5 : 4,
  };
  return kind === "band"
    ? [dataset, { ...dataset, fill: false, data: points.map(({ x, y, low, note }) => ({ x, y: low ?? y, note })) }]
    : [dataset];
}

/**
 * @param {Plot} plot
 * @param {Theme} theme
 * @returns {ChartOptions<"scatter">}
 */
export function optionsOf(plot, theme) {
  return {
    animation: false,
    maintainAspectRatio: false,
    devicePixelRatio: isOnPaper() ? 2 : undefined,
    locale: "en-US",
    interaction: { mode: "nearest", intersect: false },
    scales: {
      x: scaleOf(plot.x, theme),
      y: scaleOf(plot.y, theme, plot.series.some(({ atTop }) => atTop)),
      top: { type: "linear", axis: "y", display: false, min: 0, max: 1 },
    },
    plugins: {
      legend: { display: false },
      tooltip: {
        backgroundColor: theme.ink,
        titleColor: theme.surface,
        bodyColor: theme.surface,
        displayColors: false,
        filter: (_, index) => index === 0,
        callbacks: {
          title: ([item]) => item?.dataset.label ?? "",
          label: (item) => {
            const { x, y, note } = /** @type {Point} */ (item.raw);
            return note ?? [`${plot.x.title}: ${textOf(plot.x, x)}`, `${plot.y.title}: ${textOf(plot.y, y)}`];
          },
        },
      },
    },
  };
}

/**
 * @param {Axis} axis
 * @param {number} value
 */
export function textOf(axis, value) {
  return axis.labels ? axis.labels[Math.round(value)] ?? ""
    : (axis.format ?? number)(value === axis.zeroAt ? 0 : value);
}

/**
 * @param {Axis} axis
 * @param {Theme} theme
 * @param {boolean} [sparesTop] Whether its top edge is for a series that has no value, and so gets no tick.
 */
function scaleOf(axis, theme, sparesTop = false) {
  const { labels, log } = axis;
  const font = { family: theme.font, size: 12 };
  return {
    type: /** @type {"linear"} */ (log ? "logarithmic" : "linear"),
    min: axis.min ?? (labels && -0.5),
    max: axis.max ?? (labels && labels.length - 0.5),
    reverse: axis.reverse ?? false,
    title: { text: axis.title, color: theme.muted, font: { ...font, weight: 600 } },
    grid: { color: theme.line, tickLength: 6, tickColor: "transparent" },
    border: { display: false },
    ticks: {
      color: theme.muted,
      font,
      autoSkip: !labels || (labels.length > 20 && !axis.reverse),
      autoSkipPadding: 12,
      precision: axis.whole ? 0 : undefined,
      includeBounds: false,
      maxRotation: labels ? 60 : 0,
      maxTicksLimit: labels || log ? undefined : 8,
      /** @param {number | string} value */
      callback: (value) => abridge(textOf({ format: (tick) => number(tick, 12), ...axis }, Number(value))),
    },
    /** @param {Scale} scale */
    beforeFit: (scale) => {
      // An axis gets half of the width at most, where its title would lie over long names. Those speak for themselves.
      const crowded = !scale.isHorizontal() && scale.chart.width < 440 && labels?.some(({ length }) => length > 14);
      /** @type {LinearScaleOptions} */ (scale.options).title.display = axis.title !== "" && !crowded;
    },
    afterDataLimits: sparesTop ? freeTop : undefined,
    /** @param {Scale} scale */
    afterBuildTicks: (scale) => {
      const values = labels?.map((_, i) => i) ?? (log ? logTicks(scale.min, scale.max, axis.zeroAt) : []);
      if (labels || values.length > 1) {
        scale.ticks = values.map((value) => ({ value }));
      }

      scale.ticks = scale.ticks.filter(({ value }) => !sparesTop || value < scale.max);
    },
  };
}

/**
 * Keeps the other series clear of those along the top edge.
 * @param {Scale} scale
 */
function freeTop(scale) {
  const { min, max, type } = scale;
  const higher = type === "logarithmic" ? max * (max / min) ** 0.07 : max + 0.07 * (max - min);
  scale.max = Number.isFinite(higher) ? higher : max;
}

/**
 * Powers of ten at an even stride, where Chart.js would crowd the axis with the digits between them.
 * @param {number} min
 * @param {number} max
 * @param {number} [zeroAt]
 */
function logTicks(min, max, zeroAt) {
  const decades = Math.log10(max) - Math.log10(min);
  if (decades > 0 && decades < 0.7) {
    // So short a stretch may hold no power of ten, and round steps are near enough to even on it.
    const unit = 10 ** Math.floor(Math.log10((max - min) / 6));
    const step = unit * ([1, 2, 5].find((digit) => digit * unit * 6 >= max - min) ?? 10);
    return Array.from({ length: 7 }, (_, i) => (Math.ceil(min / step) + i) * step).filter((value) => value <= max);
  }

  const stride = Math.max(1, Math.ceil(decades / 8));
  const values = [];
  for (let power = Math.floor(Math.log10(min) / stride) * stride; power <= Math.log10(max) + 1e-9; power += stride) {
    values.push(...(decades < 2.5 ? [1, 2, 5] : [1]).map((digit) => Number(`${digit}e${power}`)));
  }

  const lowest = zeroAt ? zeroAt * 10 ** (0.9 * stride) : min;
  return [...(zeroAt ? [zeroAt] : []), ...values.filter((value) => value >= lowest && value <= max)];
}

/**
 * Cuts out the middle, since names that are alike mostly differ at an end.
 * @param {string} name
 * @param {number} [most] An even number of letters.
 */
export function abridge(name, most = longestName) {
  const letters = [...name];
  return letters.length <= most
    ? name
    : `${letters.slice(0, most / 2 - 1).join("")}…${letters.slice(-most / 2).join("")}`;
}
