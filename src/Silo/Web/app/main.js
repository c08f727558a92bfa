// The live page. Each view has an address and a document of its own, so links and the back button need no code.
import { showExperiment } from "app/experiment.js";
import { showForm } from "app/form.js";
import { showList } from "app/list.js";
import { showStudy } from "app/study.js";

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const [, section, id] = location.pathname.split("/");
document.querySelector(`nav a[href="/${["new", "new-experiment"].includes(section) ? section : ""}"]:not(.brand)`)
  ?.setAttribute("aria-current", id ? "true" : "page");

if (id) {
  (section === "experiments" ? showExperiment : showStudy)(main, id);
} else if (section) {
  showForm(main, section === "new-experiment" ? "experiment" : "study");
} else {
  showList(main);
}
