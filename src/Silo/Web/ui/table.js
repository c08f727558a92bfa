import { h, patch } from "ui/dom.js";
import { count } from "ui/numbers.js";
import { isOnPaper, onPaperChange } from "ui/paper.js";

/** @import { Child } from "ui/dom.js" */
/** @typedef {string | Heading} Column */
/**
 * @typedef {object} Heading
 * @property {string} title
 * @property {boolean} [numeric]
 * @property {string} [class]
 * @property {() => void} [onclick] Sorts the table by it.
 * @property {"ascending" | "descending"} [sorted]
 */
/**
 * @typedef {object} TableData
 * @property {string} label What the table holds, for those who hear the page.
 * @property {Column[]} columns
 * @property {Child[][]} rows The first cell of a row is its heading.
 * @property {string[]} [keys] What each row stands for, where rows come and go while the table is shown.
 */

/** Nobody can turn a table's pages on paper. */
const mostPrinted = 1000;

/**
 * A column of numbers, which are set to the right.
 * @param {string} title
 * @returns {Column}
 */
export function numeric(title) {
  return { title, numeric: true };
}

/**
 * A table that scrolls sideways, by keyboard too, where the window is too narrow for it.
 * @param {TableData} data
 */
export function table({ label, columns, rows, keys }) {
  /** @type {Heading[]} */
  const heads = columns.map((column) => (typeof column === "string" ? { title: column } : column));
  const classes = heads.map((head) => [head.numeric && "numeric", head.class].filter(Boolean).join(" ") || null);
  /** @type {(cell: Child, i: number) => HTMLElement} */
  const cellOf = (cell, i) => h(i ? "td" : "th", { scope: !i && "row", class: classes[i] }, cell);
  return h("div", { class: "scroll", role: "group", "aria-label": label, tabindex: 0 },
    h("table", {},
      h("thead", {}, h("tr", {}, heads.map(({ title, sorted, onclick }, i) =>
        h("th", { scope: "col", class: classes[i], "aria-sort": sorted },
          onclick ? h("button", { type: "button", onclick }, title) : title)))),
      h("tbody", {}, rows.map((row, i) => h("tr", { "data-key": keys?.[i] }, row.map(cellOf))))));
}

/** A table of any length, of which only the page in view is built. It keeps its page when it is updated. */
export class PagedTable {
  element = h("div");
  #page = 0;
  #size;
  #redraw = () => {};

  /**
   * @param {number} size The rows of a page.
   * @param {AbortSignal} [life] Ends where the table leaves the page.
   */
  constructor(size, life) {
    this.#size = size;
    onPaperChange(() => this.#redraw(), life);
  }

  /** Makes the next update show the first page. */
  rewind() {
    this.#page = 0;
  }

  /**
   * @template Item
   * @param {{ label: string, columns: Column[], items: Item[], row: (item: Item) => Child[] }} data
   */
  update(data) {
    const { label, columns, items, row } = data;
    this.#redraw = () => this.update(data);
    const last = Math.max(0, Math.ceil(items.length / this.#size) - 1);
    this.#page = Math.max(0, Math.min(this.#page, last));
    const [first, size] = isOnPaper() ? [0, mostPrinted] : [this.#page * this.#size, this.#size];
    const shown = items.slice(first, first + size);

    // A disabled button would lose the focus that it has.
    /** @type {(text: string, page: number) => HTMLElement} */
    const turn = (text, page) => h("button", {
      type: "button",
      "aria-disabled": String(page < 0 || page > last || page === this.#page),
      onclick: () => {
        this.#page = page;
        this.update(data);
      },
    }, text);

    patch(this.element,
      table({ label, columns, rows: shown.map(row) }),
      shown.length < items.length && h("div", { class: "pager" },
        h("span", {}, `${count(first + 1)}–${count(first + shown.length)} of ${count(items.length)}`),
        last > 2 && turn("First", 0),
        turn("Previous", this.#page - 1),
        turn("Next", this.#page + 1),
        last > 2 && turn("Last", last)));
  }
}
