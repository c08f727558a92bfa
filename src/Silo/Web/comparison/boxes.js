// The box plot of one problem.
import { nameAxis, numberAxis, shadeFloor, whisker } from "charts/rows.js";
import { colourOf } from "charts/styles.js";
import { count, number, shortCount } from "ui/numbers.js";
import { numeric } from "ui/table.js";
import { translucent } from "ui/theme.js";

/** @import { Plot } from "charts/plot.js" */
/** @import { TableData } from "ui/table.js" */
/** @import { Problem, Summary } from "comparison/data.js" */

/** Half of a box's height, in pixels. */
const half = 8;

/**
 * @param {Problem} problem
 * @param {string[]} names All the algorithms, whose order gives each its style.
 * @returns {Plot}
 */
export function boxPlot(problem, names) {
  const { algorithms, measure } = problem;
  const values = algorithms.flatMap(fiveOf).filter((value) => value !== null);
  const reverse = measure === "value" && problem.goal === "maximize";
  const { axis, place, floor } = numberAxis(values, {
    title: measure === "error" ? "Final error" : `Final value, ${reverse ? "higher" : "lower"} is better`,
    floor: measure === "error" ? problem.precision ?? below(values) : undefined,
    noted: algorithms.filter((each) => remarksOn(each).length > 0).flatMap(fiveOf).filter((value) => value !== null),
    reverse,
  });
  return {
    x: values.length > 0 ? axis : { ...axis, format: () => "" },
    y: nameAxis(algorithms.map((each) => each.algorithm), "Algorithm"),

    // These points are not seen. They carry the tooltips.
    series: [{
      label: "",
      kind: "points",
      style: "ink",
      width: 0,
      points: algorithms.flatMap((each, y) => (each.quartiles.median === null ? [] : [{
        x: place(each.quartiles.median),
        y,
        note: `${each.algorithm}: median ${outcome(each.quartiles.median, each, problem)}`,
      }])),
    }],
    under: (context, chart, theme) => {
      const { scales: { x, y }, chartArea: area } = chart;
      shadeFloor(context, chart, theme, floor);
      context.font = `11px ${theme.font}`;
      context.textAlign = "right";
      context.textBaseline = "middle";
      algorithms.forEach((each, row) => {
        const pixels = fiveOf(each).filter((value) => value !== null).map((value) => x.getPixelForValue(place(value)));
        const level = y.getPixelForValue(row);
        const end = pixels.at(-1) ?? area.left;
        const remarks = remarksOn(each);
        const remark = remarks.find((text) => context.measureText(text).width < area.right - end - 8) ?? remarks.at(-1);
        const tail = area.right - context.measureText(remark ?? "").width - 6;
        context.fillStyle = theme.surface;
        context.fillRect(tail, level - half, remark ? area.right - tail : 0, 2 * half);
        drawBox(context, pixels, level, tail, colourOf(names.indexOf(each.algorithm), theme), theme.surface);
        context.fillStyle = theme.muted;
        context.fillText(remark ?? "", area.right - 2, level);
      });
    },
    caption: [
      problem.finding,
      floor !== undefined && `Shaded: ${number(floor)} or less.`,
      measure === "value" && "The optimum is not known.",
    ].filter(Boolean).join(" "),
    table: tableOf(problem),
  };
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number[]} pixels Of the five numbers, as far as they rest on feasible runs.
 * @param {number} y
 * @param {number} tail Where the line for the other runs ends.
 * @param {string} colour
 * @param {string} surface
 */
function drawBox(context, pixels, y, tail, colour, surface) {
  const [best, better, median, worse] = pixels;
  const last = pixels.at(-1);
  if (last === undefined) {
    return;
  }

  context.strokeStyle = colour;
  context.lineWidth = 1.5;
  whisker(context, best, last, y);
  if (pixels.length < 5 && tail > last) {
    context.setLineDash([2, 3]);
    context.beginPath();
    context.moveTo(last, y);
    context.lineTo(tail, y);
    context.stroke();
    context.setLineDash([]);
  }

  if (better !== undefined) {
    const width = (worse ?? last) - better;
    for (context.fillStyle of [surface, translucent(colour, 0.28)]) {
      context.fillRect(better, y - half, width, 2 * half);
    }

    // A box whose worse quartile is not a number stays open on that side.
    context.beginPath();
    context.moveTo(better + width, y - half);
    context.lineTo(better, y - half);
    context.lineTo(better, y + half);
    context.lineTo(better + width, y + half);
    if (worse !== undefined) {
      context.closePath();
    }

    context.stroke();
  }

  if (median !== undefined) {
    context.fillStyle = colour;
    context.fillRect(median - 1.75, y - half - 1, 3.5, 2 * half + 2);
  }
}

/** @param {Summary} summary */
function fiveOf({ quartiles: { best, betterQuartile, median, worseQuartile, worst } }) {
  return [best, betterQuartile, median, worseQuartile, worst];
}

/**
 * A power of ten under all errors above 0, on which the others can stand.
 * @param {number[]} errors
 */
function below(errors) {
  const least = Math.min(...errors.filter((error) => error > 0), 1);
  return Number(`1e${Math.max(-290, Math.floor(Math.log10(least)) - 1)}`);
}

/**
 * What the box cannot show, from the longest wording to the shortest.
 * @param {Summary} summary
 */
function remarksOn({ runs, successes, expectedRunningTime, infeasibleRuns, failedRuns }) {
  const solved = successes ? `${successes}/${runs} solved` : "";
  const lost = [infeasibleRuns && `${infeasibleRuns} infeasible`, failedRuns && `${failedRuns} failed`]
    .filter(Boolean).join(", ");
  const cost = expectedRunningTime ? `ERT ${shortCount(Math.round(Number(expectedRunningTime.toPrecision(3))))}` : "";
  return [[solved, cost, lost], [solved, lost], [lost || (solved && `${successes}/${runs}`)]]
    .map((parts) => parts.filter(Boolean).join(", "))
    .filter(Boolean);
}

/**
 * An error or a value; where the runs at that place have none, what most of those came to.
 * @param {number | null} value
 * @param {Summary} summary
 * @param {Problem} problem
 */
function outcome(value, { failedRuns, infeasibleRuns }, { measure, precision }) {
  return value === null ? (failedRuns > infeasibleRuns ? "failed" : "infeasible")
    : precision !== null && value <= precision ? `≤${number(precision)}`
    : number(value, measure === "error" ? 3 : 12);
}

/**
 * @param {Problem} problem
 * @returns {TableData}
 */
function tableOf(problem) {
  const { algorithms, beats } = problem;
  const figures = ["Rank", "Best", "Quartile", "Median", "Quartile", "Worst", "Solved", "ERT", "Infeasible", "Failed"];
  return {
    label: `${problem.problem}, ${problem.dimension}-D`,
    columns: ["Algorithm", ...figures.map(numeric), numeric("Significantly better than")],
    rows: algorithms.map((each, i) => [
      each.algorithm,
      each.rank,
      ...fiveOf(each).map((value) => outcome(value, each, problem)),
      each.successes === null ? "–" : `${each.successes}/${each.runs}`,
      each.expectedRunningTime === null ? "–" : count(each.expectedRunningTime),
      each.infeasibleRuns,
      each.failedRuns,
      beats[i].map((place) => algorithms[place].algorithm).join(", ") || "none",
    ]),
  };
}
