import { h } from "ui/dom.js";
import { notice } from "ui/parts.js";

/** @import { Comparison } from "comparison/data.js" */

/** @param {Comparison} comparison */
export function findingsOf({ findings, caveats }) {
  return [...findings.map((text) => h("p", {}, text)), ...caveats.map((text) => notice("warn", text))];
}
