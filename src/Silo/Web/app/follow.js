// Keeps a view up to date by asking again and again. An event stream would take one of the six connections that a
// browser allows a host for all its tabs, and carries less than a study's page draws.
import { Problem } from "app/api.js";
import { h, patch } from "ui/dom.js";
import { notice } from "ui/parts.js";

/** @import { Child } from "ui/dom.js" */

const slowAnswer = 5000;
const retry = 2000;

/**
 * @template Data
 * @param {object} view
 * @param {number} view.interval The least milliseconds between two questions.
 * @param {() => Promise<Data>} view.load
 * @param {(data: Data) => boolean} view.show Says whether more can change.
 * @param {(problem: Problem) => void} view.refuse Is told of a 400 or 404, which asking again would not mend.
 * @returns {() => void} Asks at once, and drops the answer to any earlier question.
 */
export function follow({ interval, load, show, refuse }) {
  let timer = 0;
  let latest = 0;

  async function ask() {
    const turn = ++latest;
    const began = performance.now();
    clearTimeout(timer);
    timer = setTimeout(() => announce("The silo is slow to answer. Waiting…"), slowAnswer);
    const answer = await load().catch(Problem.of);
    if (turn !== latest) {
      return;
    }

    clearTimeout(timer);
    if (!(answer instanceof Problem)) {
      announce(null);
      if (show(answer)) {
        // A study that is costly to send or to draw is asked for less often.
        later(Math.min(Math.max(interval, 3 * (performance.now() - began)), 10_000));
      }
    } else if (answer.status === 400 || answer.status === 404) {
      announce(null);
      refuse(answer);
    } else {
      announce(answer.status === 401
        ? ["The silo needs its token again. ", h("a", { href: location.href }, "Sign in")]
        : `${answer.message} What you see may be out of date. Trying again…`);
      later(retry);
    }
  }

  /** @param {number} delay */
  function later(delay) {
    timer = setTimeout(() => {
      if (document.hidden) {
        document.addEventListener("visibilitychange", ask, { once: true });
      } else {
        ask();
      }
    }, delay);
  }

  // The back button can bring a page out of the browser's memory, as it was.
  addEventListener("pageshow", (event) => event.persisted && ask());
  ask();
  return ask;
}

/** @param {Child} message */
function announce(message) {
  patch(/** @type {HTMLElement} */ (document.getElementById("connection")), message && notice("warn", message));
}
