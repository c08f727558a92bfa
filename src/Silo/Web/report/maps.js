import { figuresOf } from "maps/figures.js";
import { h } from "ui/dom.js";
import { count } from "ui/numbers.js";
import { card, notice } from "ui/parts.js";
import { numeric, table } from "ui/table.js";

/** @import { ChaoticMap, Entry } from "maps/figures.js" */

/**
 * @param {HTMLElement} root
 * @param {{ values: number, maps: Entry[] }} data
 */
export function show(root, { values, maps }) {
  root.append(h("div", {},
    h("header", { class: "heading" }, h("div", {},
      h("h1", {}, "Chaotic maps"),
      h("p", {}, `Measured over ${count(values, "value")}. A positive Lyapunov exponent means chaos. `,
        "The correlation is that of a value with the next."))),
    card("Overview", table({
      label: "Maps",
      columns: ["Map", "Rule", "Parameter", numeric("Lyapunov exponent"), numeric("Correlation")],
      rows: maps.map(({ map }, i) => [
        h("a", { href: `#map-${i}` }, map.name),
        [map.rule, map.note && h("div", { class: "muted" }, map.note)],
        parameterOf(map),
        map.lyapunov === null ? "–" : fixed(map.lyapunov, 3),
        fixed(map.correlation, 2),
      ]),
    })),
    maps.map((entry, i) => h("section", { id: `map-${i}` },
      h("h2", {}, entry.map.name),
      h("p", { class: "muted" }, entry.map.rule, entry.sweep ? ` · ${parameterOf(entry.map)}` : " · no parameter"),
      entry.map.note && notice("info", entry.map.note),
      h("div", { class: "grid" }, figuresOf(entry).map((figure) => figure.element))))));
}

/** @param {ChaoticMap} map */
function parameterOf({ parameter }) {
  return parameter ? `${parameter.symbol} = ${parameter.value} (${parameter.min} to ${parameter.max})` : "–";
}

/**
 * With no sign before a zero.
 * @param {number} value
 * @param {number} places
 */
function fixed(value, places) {
  return Number(value.toFixed(places)).toFixed(places);
}
