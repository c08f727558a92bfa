import { Actions } from "app/actions.js";
import { call } from "app/api.js";
import { blank, loading } from "app/blank.js";
import { follow } from "app/follow.js";
import { Placement, Workers } from "app/machines.js";
import { TrialFeed } from "app/trials.js";
import { Overview } from "study/overview.js";
import { hasEnded } from "study/status.js";
import { h, patch } from "ui/dom.js";

/** @import { StudyView } from "study/view.js" */

/**
 * One study, live until it ends.
 * @param {HTMLElement} main
 * @param {string} id As it stands in the address.
 */
export function showStudy(main, id) {
  const overview = new Overview([new Workers(), new Placement()]);
  const trials = new TrialFeed(id, (set) => overview.showTrials(set));
  const spoken = h("p", { class: "unseen", role: "status" });
  main.replaceChildren(loading());

  const refresh = follow({
    interval: 700,

    // A landscape's surface never changes, and its figure keeps the first.
    load: () => /** @type {Promise<StudyView>} */ (call(`/${id}/view?surface=${!overview.element.isConnected}`)),
    show: (view) => {
      if (!overview.element.isConnected) {
        main.replaceChildren(overview.element, spoken, actions.dialog);
      }

      document.title = `${view.state.name} · ${view.state.status} · ChaosOpt`;
      patch(spoken, `Status: ${view.state.status}.`);
      overview.update(view);
      actions.update(view);
      trials.catchUp(view);
      return !hasEnded(view.state);
    },
    refuse: (problem) => {
      document.title = "No such study · ChaosOpt";
      main.replaceChildren(blank("No such study", problem.message, "All studies", "/"));
    },
  });

  const actions = new Actions(overview.actions, refresh);
}
