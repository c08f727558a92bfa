// How series are told apart: by colour, and also by dashes or markers, so that colour is never the only sign.
import { svg } from "ui/dom.js";

/** @import { Theme } from "ui/theme.js" */
/** @import { Series } from "charts/plot.js" */
/** @typedef {number | "ink" | "muted"} Style A place in the palette, or the colour of text. */

const colours = 8;
const dashes = [[], [7, 3], [2, 3], [9, 3, 2, 3], [4, 4], [14, 4], [9, 3, 2, 3, 2, 3], [2, 7]];
const markers = /** @type {const} */ ([
  ["circle", "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0"],
  ["triangle", "M0-5L4.5 3.5H-4.5Z"],
  ["rect", "M-3.5-3.5h7v7h-7Z"],
  ["rectRot", "M0-5L5 0L0 5L-5 0Z"],
]);

/**
 * @param {Style} style
 * @param {Theme} theme
 */
export function colourOf(style, theme) {
  return typeof style === "number" ? theme.series[style % colours] : theme[style];
}

/**
 * The colour for an element, which follows the theme by itself.
 * @param {Style} style
 */
export function cssColourOf(style) {
  return typeof style === "number" ? `var(--series-${style % colours})` : `var(--${style})`;
}

/** @param {Series} series */
export function dashOf({ dash, style = 0 }) {
  return dash ?? (typeof style === "number" ? dashes[style % dashes.length] : []);
}

/** @param {Series} series */
export function markerOf({ style = 0 }) {
  const [name, path] = markers[typeof style === "number" ? (style + Math.floor(style / colours)) % markers.length : 0];
  return { name, path };
}

/**
 * A small picture of a series, for a legend or a table.
 * @param {Series} series
 */
export function swatch(series) {
  const { kind = "line", style = 0, width = 2 } = series;
  const paint = { color: cssColourOf(style) };
  return svg("svg", { class: "swatch", viewBox: "-13 -6 26 12", "aria-hidden": "true", style: paint },
    kind === "points" ? svg("path", { d: markerOf(series).path, fill: "currentColor" })
    : kind === "band" || kind === "area" ? svg("path", { d: "M-9-5h18v10h-18Z", fill: "currentColor", opacity: 0.6 })
    : svg("path", {
      d: "M-13 0H13", stroke: "currentColor", "stroke-width": width, "stroke-dasharray": dashOf(series).join(" "),
    }));
}
