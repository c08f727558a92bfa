import { unpack } from "report/trials.js";
import { Overview } from "study/overview.js";
import { hasEnded } from "study/status.js";
import { h } from "ui/dom.js";
import { notice } from "ui/parts.js";

/** @import { StudyView } from "study/view.js" */

/**
 * @param {HTMLElement} root
 * @param {StudyView} view
 */
export function show(root, view) {
  const overview = new Overview();
  root.append(overview.element);
  overview.update(view);
  if (view.trials.csv) {
    unpack(view, view.trials.csv).then((set) => overview.showTrials(set));
  }

  if (view.traceUrl) {
    overview.actions.append(h("a", { class: "button", href: view.traceUrl, rel: "noreferrer" }, "Trace"));
  }

  if (!hasEnded(view.state)) {
    root.prepend(notice("info", "The study had not ended when this report was written, so it shows the best so far."));
  }
}
