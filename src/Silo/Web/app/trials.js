import { call, Problem, studies } from "app/api.js";
import { hasEnded } from "study/status.js";

/** @import { StudyView } from "study/view.js" */
/** @import { Trial, TrialSet } from "trials/data.js" */

const pageSize = 1000;

/** About how many numbers a tab may hold. */
const mostNumbers = 1e7;
const retry = 2000;

/** Fetches a study's trials beside its view, and each only once it has its final number. */
export class TrialFeed {
  #id;
  #show;

  /** @type {Trial[]} */
  #trials = [];

  /** How many of them will not change. */
  #settled = 0;
  #isBusy = false;
  #shown = "";
  #nextShow = 0;

  /** @type {StudyView | undefined} */
  #wanted;

  /**
   * @param {string} id As it stands in the address.
   * @param {(set: TrialSet) => void} show
   */
  constructor(id, show) {
    this.#id = id;
    this.#show = show;
  }

  /**
   * Fetches what is new, now or after the fetch that is under way.
   * @param {StudyView} view
   */
  async catchUp(view) {
    this.#wanted = view;
    if (this.#isBusy) {
      return;
    }

    this.#isBusy = true;
    for (let done; done !== this.#wanted && this.#wanted.trials.shown;) {
      /** @type {StudyView} */
      const wanted = this.#wanted;
      const problem = await this.#fetch(wanted).catch(Problem.of);

      // The view's own polls tell of any trouble, and bring the next try. An ended study has none.
      if (problem && hasEnded(wanted.state) && problem.status !== 400 && problem.status !== 404) {
        await new Promise((resume) => setTimeout(resume, retry));
      } else {
        done = wanted;
      }
    }

    this.#isBusy = false;
  }

  /** @param {StudyView} view */
  async #fetch({ variables, state }) {
    const width = variables.reduce((sum, { size }) => sum + (size ?? 1), 10);
    for (let after = this.#settled; ;) {
      const limit = after * width < mostNumbers ? pageSize : 0;
      /** @type {{ trials: Trial[], next: string | null, total: number, settled: number }} */
      const page = await call(`/${this.#id}/trials?limit=${limit || 1}&cursor=${after}`);
      this.#trials.splice(after, Infinity, ...page.trials.slice(0, limit));
      this.#settled = after > this.#settled ? this.#settled : Math.min(page.settled, this.#trials.length);
      after = this.#trials.length;

      const extent = !limit && after < page.total ? "first" : page.next === null ? "all" : "loading";
      const gist = `${extent} ${after} ${this.#settled} ${page.total}`;
      const isLast = extent !== "loading";

      // Many trials are slow to draw, and are drawn less often.
      if (gist !== this.#shown && (performance.now() >= this.#nextShow || (isLast && this.#shown.startsWith("loading"))
        || (isLast && state.status !== "running"))) {
        const began = performance.now();
        this.#shown = gist;
        this.#show({ trials: [...this.#trials], total: page.total, extent, csv: `${studies}/${this.#id}/trials.csv` });
        this.#nextShow = performance.now() + 5 * (performance.now() - began) + (isLast ? 0 : 1000);
      }

      if (isLast) {
        return;
      }
    }
  }
}
