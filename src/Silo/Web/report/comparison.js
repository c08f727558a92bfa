import { findingsOf } from "comparison/findings.js";
import { problemsSection } from "comparison/problems.js";
import { StandingsSection } from "comparison/standings.js";
import { h } from "ui/dom.js";
import { count } from "ui/numbers.js";
import { card } from "ui/parts.js";

/** @import { Comparison } from "comparison/data.js" */

/**
 * @param {HTMLElement} root
 * @param {Comparison} comparison
 */
export function show(root, comparison) {
  const { name, algorithms, problems, runs, standings } = comparison;
  const functions = new Set(problems.map((each) => each.problem)).size;
  const dimensions = [...new Set(problems.map((each) => each.dimension))].sort((a, b) => a - b);
  const extent = `${count(algorithms.length, "algorithm")} on ${count(functions, "problem")}`
    + (functions < problems.length ? ` in ${new Intl.ListFormat("en").format(dimensions.map(String))} dimensions` : "")
    + `, ${count(runs, "run")}`;
  root.append(h("div", {},
    h("header", { class: "heading" }, h("div", {}, h("h1", {}, name), h("p", {}, extent))),
    card("Findings", findingsOf(comparison)),
    standings.length > 0 && new StandingsSection().update(comparison).element,
    problems.length > 0 && problemsSection(comparison)));
}
