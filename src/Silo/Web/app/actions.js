import { call, experiments, Problem, studies } from "app/api.js";
import { hasEnded } from "study/status.js";
import { h, patch } from "ui/dom.js";
import { notice } from "ui/parts.js";

/** @import { StudyState } from "study/view.js" */

const kinds = {
  study: {
    base: studies,
    cancelling: "It keeps its best point, but can never be resumed.",
    deleting: "It stops, and its result and history are removed permanently.",
  },
  experiment: {
    base: experiments,
    cancelling: "It keeps the runs that have ended. Only submitting it again resumes it.",
    deleting: "It stops, and its runs are removed permanently.",
  },
};

/** The buttons that steer a study or an experiment, and its links. */
export class Actions {
  /** Asks before what cannot be undone, and tells of an order that failed. */
  dialog = h("dialog", { "aria-labelledby": "question" });

  #row;
  #refresh;
  #noun;
  #busy = false;

  /**
   * @param {HTMLElement} row
   * @param {() => void} refresh
   * @param {keyof typeof kinds} [noun]
   */
  constructor(row, refresh, noun = "study") {
    this.#noun = noun;
    this.#row = row;
    this.#refresh = refresh;
  }

  /** @param {{ state: Pick<StudyState, "id" | "name" | "status">, traceUrl?: string | null }} view */
  update({ state, traceUrl }) {
    const { id, name, status } = state;
    const [label, verb] = status === "paused" ? ["Resume", "resume"] : ["Pause", "pause"];
    const { base } = kinds[this.#noun];
    const hadFocus = this.#row.contains(document.activeElement);

    /** @type {(key: string, text: string, onclick: () => unknown, style?: string) => HTMLElement} */
    const button = (key, text, onclick, style) =>
      h("button", { type: "button", id: key, "data-key": key, class: style, onclick }, text);
    patch(this.#row,
      !hasEnded(state) && [
        button("hold", label, () => this.#order(verb, `/${id}/${verb}`, "POST"), "primary"),
        button("cancel", "Cancel", () => this.#confirmCancelling(id, name)),
      ],
      traceUrl && h("a", { class: "button", "data-key": "trace", href: traceUrl, rel: "noreferrer" }, "Trace"),
      h("a", { class: "button", "data-key": "report", href: `${base}/${id}/report`, download: true }, "Report"),
      button("delete", "Delete", () => this.#confirmDeletion(id, name), "danger"));

    // The button that ended the study has gone, and a keyboard must not be thrown back to the top.
    if (hadFocus && !this.#row.contains(document.activeElement)) {
      this.#row.querySelector("a")?.focus({ preventScroll: true });
    }
  }

  /**
   * @param {string} id
   * @param {string} name
   */
  #confirmCancelling(id, name) {
    const cancel = () => {
      this.dialog.close();
      this.#order("cancel", `/${id}/cancel`, "POST");
    };
    this.#ask(`Cancel ${name}?`, h("p", {}, kinds[this.#noun].cancelling), "Keep it",
      h("button", { type: "button", id: "confirm", class: "danger", onclick: cancel }, `Cancel the ${this.#noun}`));
  }

  /**
   * @param {string} id
   * @param {string} name
   */
  #confirmDeletion(id, name) {
    const remove = () => {
      this.dialog.close();
      this.#order("delete", `/${id}`, "DELETE", () => location.replace("/"));
    };
    this.#ask(`Delete ${name}?`, h("p", {}, kinds[this.#noun].deleting), "Keep it",
      h("button", { type: "button", id: "confirm", class: "danger", onclick: remove }, "Delete"));
  }

  /**
   * @param {string} verb
   * @param {string} path
   * @param {string} method
   */
  async #order(verb, path, method, then = this.#refresh) {
    if (this.#busy) {
      return;
    }

    this.#setBusy(true);
    try {
      await call(path, { method }, kinds[this.#noun].base);
      then();
    } catch (error) {
      this.#ask(`Could not ${verb} the ${this.#noun}`, notice("bad", Problem.of(error).message), "Close");
      this.#refresh();
    } finally {
      this.#setBusy(false);
    }
  }

  /** @param {boolean} busy */
  #setBusy(busy) {
    this.#busy = busy;
    this.#row.ariaBusy = String(busy);
  }

  /**
   * The harmless answer comes first, and so has the focus.
   * @param {string} question
   * @param {HTMLElement} text
   * @param {string} no
   * @param {HTMLElement} [yes]
   */
  #ask(question, text, no, yes) {
    this.dialog.replaceChildren(h("h2", { id: "question" }, question), text,
      h("div", { class: "row" }, h("button", { type: "button", onclick: () => this.dialog.close() }, no), yes));
    this.dialog.showModal();
  }
}
