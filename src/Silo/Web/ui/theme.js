// The style sheet's colours, for a canvas, which cannot read them itself.
import { h } from "ui/dom.js";
import { isOnPaper } from "ui/paper.js";

/**
 * @typedef {object} Theme
 * @property {boolean} dark
 * @property {string} font
 * @property {string} ink
 * @property {string} muted
 * @property {string} line
 * @property {string} surface
 * @property {string[]} series Eight colours that stay apart for the colour-blind.
 */

const darkness = matchMedia("(prefers-color-scheme: dark)");

/** @type {Theme | undefined} */
let current;

/** @returns {Theme} */
export function theme() {
  const dark = darkness.matches && !isOnPaper();
  if (current?.dark !== dark) {
    current = {
      dark,
      font: getComputedStyle(document.body).fontFamily,
      ink: resolve("ink"),
      muted: resolve("muted"),
      line: resolve("line"),
      surface: resolve("surface"),
      series: Array.from({ length: 8 }, (_, i) => resolve(`series-${i}`)),
    };
  }

  return current;
}

/**
 * @param {() => void} listener
 * @param {AbortSignal} signal Ends the listening.
 */
export function onThemeChange(listener, signal) {
  darkness.addEventListener("change", listener, { signal });
}

/**
 * @param {string} colour One of a theme's.
 * @param {number} opacity
 */
export function translucent(colour, opacity) {
  return colour.replace("rgb(", "rgba(").replace(")", `, ${opacity})`);
}

/** @param {string} name */
function resolve(name) {
  const probe = document.body.appendChild(h("span", { style: { color: `var(--${name})` } }));
  const colour = getComputedStyle(probe).color;
  probe.remove();
  return colour;
}
