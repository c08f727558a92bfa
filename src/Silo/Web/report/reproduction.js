import { tally, verdictBadge } from "reproduction/data.js";
import { tableSection } from "reproduction/figures.js";
import { figureSection } from "reproduction/panels.js";
import { h } from "ui/dom.js";
import { card } from "ui/parts.js";
import { table } from "ui/table.js";

/** @import { Paper, Reproduction } from "reproduction/data.js" */

/**
 * @param {HTMLElement} root
 * @param {Reproduction} reproduction
 */
export function show(root, { papers, rules, negligible }) {
  root.append(h("div", {},
    h("header", { class: "heading" }, h("div", {},
      h("h1", {}, "Published beside measured"),
      h("p", {}, "The papers' experiments, run again. Shifted: with the optimum at a random place, new for each run."))),
    card("Verdicts", papers.map(overview)),
    papers.map((paper) => h("section", { id: `paper-${paper.id}` },
      h("h2", {}, `${paper.id} · ${paper.title}`),
      card("Claims", claims(paper)),
      paper.tables.map((each) => tableSection(each, negligible)),
      paper.figures.map((each) => figureSection(each, negligible)))),
    card("How the verdicts are reached", h("ul", {}, rules.map((rule) => h("li", {}, rule))))));
}

/** @param {Paper} paper */
function overview({ id, title, claims, tables }) {
  const figures = tally(tables.flatMap((each) => each.rows));
  return h("div", {},
    h("h3", {}, h("a", { href: `#paper-${id}` }, `${id} · ${title}`)),
    h("p", { class: "row muted" },
      h("span", { class: "row" }, "Claims", tally(claims)),
      figures.length > 0 && h("span", { class: "row" }, "Measured against published", figures)));
}

/** @param {Paper} paper */
function claims(paper) {
  return table({
    label: "Claims",
    columns: ["Claim and evidence", "Verdict"],
    rows: paper.claims.map(({ statement, verdict, evidence }) =>
      [[statement, h("div", { class: "caption", style: { margin: "0", "font-weight": "400" } }, evidence)], verdictBadge(verdict)]),
  });
}
