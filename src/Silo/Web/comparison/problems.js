import { Figure } from "charts/figure.js";
import { Gallery } from "charts/gallery.js";
import { heightOf } from "charts/rows.js";
import { boxPlot } from "comparison/boxes.js";
import { choice } from "comparison/choice.js";
import { convergencePlot } from "comparison/convergence.js";
import { h } from "ui/dom.js";

/** @import { Comparison } from "comparison/data.js" */

/**
 * A box plot and convergence curves for each problem, and the means to find one among hundreds.
 * @param {Comparison} comparison
 */
export function problemsSection({ problems, algorithms }) {
  const gallery = new Gallery(12);
  const labels = [...new Set(problems.map((each) => each.problem))];
  const dimensions = [...new Set(problems.map((each) => each.dimension))].sort((a, b) => a - b);
  const none = h("p", { class: "empty" }, "That problem has no runs in that dimension.");

  /** @type {{ problem?: string, dimension?: number }} */
  const wanted = {};

  /** @param {typeof wanted} change */
  const show = (change) => {
    const { problem, dimension } = Object.assign(wanted, change);
    const found = problems.filter((each) =>
      each.problem === (problem ?? each.problem) && each.dimension === (dimension ?? each.dimension));
    none.hidden = found.length > 0;
    gallery.show(found.flatMap((each) => {
      const [title, height] = [`${each.problem}, ${each.dimension}-D`, heightOf(each.algorithms.length)];
      const boxes = () => new Figure({ title, height }).update(boxPlot(each, algorithms));
      const curves = () => new Figure({ title: `${title}: convergence`, height: Math.min(Math.max(height, 270), 420) })
        .update(convergencePlot(each, algorithms));
      return each.curves?.length ? [boxes, curves] : [boxes];
    }));
  };

  show({});
  return h("section", {},
    h("h2", {}, "Problem by problem"),
    h("p", { class: "muted" },
      "The best rank is at the top, and better is to the left. A box holds the middle half of the runs, its bar is the "
      + "median, and its whiskers reach the best run and the worst. Failed and infeasible runs count as the worst: a "
      + "dotted line leads to their number. Solved runs rank by their evaluations, and ERT is the evaluations spent "
      + "for each solved run. A convergence curve is the median of the runs' best so far, and its band holds their "
      + "middle half. A run that has stopped keeps its last value."),
    problems.some((each) => each.curves && each.curves.length < each.algorithms.length)
      && h("p", { class: "muted" }, "Runs that version 0.1.0 stored have no convergence curves."),
    problems.some((each) => !each.curves)
      && h("p", { class: "muted" }, "The later problems have no convergence curves, which would be too large."),
    problems.length > 2 && h("div", { class: "row" },
      labels.length > 1 && choice("Problem", ["All", ...labels], (i) => show({ problem: labels[i - 1] })),
      dimensions.length > 1 && choice(
        "Dimension", ["All", ...dimensions.map((each) => `${each}-D`)], (i) => show({ dimension: dimensions[i - 1] }))),
    none,
    gallery.element);
}
