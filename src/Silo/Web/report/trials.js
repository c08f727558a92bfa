// A report holds its trials once, as the CSV that it offers for download, and reads them back from that.
import { columnsOf } from "trials/data.js";

/** @import { StudyView, Value } from "study/view.js" */
/** @import { Trial, TrialSet } from "trials/data.js" */

/** The columns that end a worker's trial: failure, proposer, worker, started, seconds and folder. */
const callColumns = 6;

/**
 * @param {StudyView} view
 * @param {string} packed The CSV in gzip and base64.
 * @returns {Promise<TrialSet>}
 */
export async function unpack(view, packed) {
  const letters = atob(packed);
  const bytes = new Uint8Array(letters.length).map((_, i) => letters.charCodeAt(i));
  const file = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).blob();
  const [header, ...rows] = parse(await file.text());
  const trials = rows.map(reader(view, header));
  const total = view.trials.total ?? trials.length;
  const csv = URL.createObjectURL(new Blob([file], { type: "text/csv" }));
  return { trials, total, extent: trials.length < total ? "sample" : "all", csv };
}

/**
 * The columns go by their places, since a variable may have any name.
 * @param {StudyView} view
 * @param {string[]} header
 * @returns {(cells: string[]) => Trial}
 */
function reader({ variables, objective: { kind } }, header) {
  const columns = columnsOf(variables);
  const valueAt = 2 + columns.length;
  const callAt = header.length - (kind === "command" || kind === "external" ? callColumns : 0);
  const outputs = header.slice(valueAt + 2, callAt).map(textOf);
  return (cells) => {
    const value = numberOf(cells[valueAt]);
    const violation = value === null ? null : valueAt + 1 < callAt ? numberOf(cells[valueAt + 1]) : 0;
    const point = cells.slice(2, valueAt);

    /** @type {Value[]} */
    const slots = point.map((cell, i) => (columns[i].isText ? textOf(cell) : Number(cell)));
    const entries = variables.map(({ name, size }) => [name, size === null ? slots.shift() : slots.splice(0, size)]);
    const hasPoint = point.some((cell) => cell !== "") || columns.every(({ isText }) => isText);
    const [failure, , , , seconds, folder] = cells.slice(callAt).map(textOf);
    return {
      number: Number(cells[0]),
      variables: hasPoint ? Object.fromEntries(entries) : null,
      value,
      violation,
      feasible: violation === 0,
      outputs: Object.fromEntries(outputs.flatMap((name, i) =>
        (cells[valueAt + 2 + i] === "" ? [] : [[name, Number(cells[valueAt + 2 + i])]]))),
      failure: failure || null,
      seconds: seconds ? Number(seconds) : undefined,
      folder: folder || undefined,
    };
  };
}

/** @param {string} cell */
function numberOf(cell) {
  return cell === "" ? null : Number(cell);
}

/**
 * Takes off the apostrophe that keeps a spreadsheet from running a text.
 * @param {string} cell
 */
function textOf(cell) {
  return cell.startsWith("'") ? cell.slice(1) : cell;
}

/** @param {string} text Each of its rows ends with a line feed. */
function parse(text) {
  /** @type {string[][]} */
  const rows = [[]];
  for (const [, quoted, plain, end] of text.matchAll(/(?:"([^"]*(?:""[^"]*)*)"|([^,\n]*))([,\n])/gy)) {
    rows[rows.length - 1].push(plain ?? quoted.replaceAll('""', '"'));
    if (end === "\n") {
      rows.push([]);
    }
  }

  return rows.slice(0, -1);
}
