import { call, experiments, isEmbedded, Problem, studies } from "app/api.js";
import { Editor } from "app/editor.js";
import { examples as studyExamples, experimentExamples } from "app/examples.js";
import { textOf } from "app/study-file.js";
import { h, patch } from "ui/dom.js";
import { card, notice } from "ui/parts.js";

/** @typedef {{ text: string, name?: string }} Draft The name is that of the file which the text came from. */

const kinds = {
  study: { base: studies, pages: "/studies", examples: studyExamples, store: "draft", here: "chaosopt run" },
  experiment: {
    base: experiments, pages: "/experiments", examples: experimentExamples,
    store: "experiment", here: "chaosopt compare",
  },
};

/**
 * The form that submits a study or an experiment.
 * @param {HTMLElement} main
 * @param {keyof typeof kinds} noun
 */
export function showForm(main, noun) {
  const { base, pages, examples, store, here } = kinds[noun];
  const editor = new Editor();
  const error = h("div", { id: "error", role: "alert" });
  const submit = h("button", { type: "submit", class: "primary" }, "Submit");
  const picker = h("input", { type: "file", accept: ".toml,.json,.txt", hidden: true });
  const undo = h("button", { type: "button", id: "undo", hidden: true }, "Bring my text back");
  const form = h("form", { class: "card" },
    h("label", { for: "study" }, `The ${noun}, as TOML or JSON`),
    editor.element,
    error,
    h("div", { class: "row" },
      submit, h("button", { type: "button", onclick: () => picker.click() }, "Open a file…"), picker, undo));

  let draft = recall(store) ?? { text: examples[0].text };

  /** One key stands for one text, so a second try after a lost answer finds the study that the first one made. */
  let key = newKey();

  /** @param {Draft} next */
  function change(next) {
    draft = next;
    key = newKey();
    remember(store, draft);
    editor.mark();
  }

  /** @param {Draft} next */
  function replace(next) {
    const previous = draft;
    if (previous.text.trim() && !examples.some(({ text }) => text === previous.text)) {
      undo.hidden = false;
      undo.onclick = () => {
        replace(previous);
        editor.area.focus();
      };
    } else if (!examples.some(({ text }) => text === next.text)) {
      undo.hidden = true;
    }

    change(next);
    editor.load(next.text);
    patch(error);
  }

  /** @param {unknown} thrown */
  function complain(thrown) {
    const { line, field, message } = Problem.of(thrown);

    // Further lines quote a formula, with a caret under the fault.
    const [sentence, ...quotation] = message.split(/\r?\n/);
    patch(error, notice("bad",
      (line || field) && h("div", {}, line && h("strong", {}, `Line ${line} `), field && h("code", {}, field)),
      sentence,
      quotation.length > 0 && h("pre", {}, quotation.join("\n"))));
    editor.mark(line);
    error.scrollIntoView({ block: "nearest" });
  }

  /** @param {boolean} busy */
  function setBusy(busy) {
    submit.ariaDisabled = String(busy);
    submit.textContent = busy ? "Submitting…" : "Submit";
  }

  async function send() {
    setBusy(true);
    patch(error);
    try {
      if (!draft.text.trim()) {
        throw new Problem(0, { detail: `The ${noun} is empty. Write one, open a file or take an example.` });
      }

      const query = draft.name ? `?${new URLSearchParams({ name: draft.name })}` : "";
      const { id } = await call(query, { method: "POST", body: draft.text, headers: { "Idempotency-Key": key } }, base);
      location.assign(`${pages}/${id}`);
    } catch (thrown) {
      setBusy(false);
      complain(thrown);
    }
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (submit.ariaDisabled !== "true") {
      send();
    }
  });
  editor.area.addEventListener("input", () => change({ ...draft, text: editor.area.value }));
  editor.area.addEventListener("keydown", ({ key: pressed, ctrlKey, metaKey }) => {
    if (pressed === "Enter" && (ctrlKey || metaKey)) {
      form.requestSubmit();
    }
  });
  picker.addEventListener("change", async () => {
    const file = picker.files?.[0];
    if (file) {
      await textOf(file).then((text) => replace({ text, name: file.name.replace(/\.[^.]*$/, "") }), complain);
      picker.value = "";
    }
  });

  // The back button can bring the form out of the browser's memory, still submitting.
  addEventListener("pageshow", ({ persisted }) => {
    if (persisted) {
      setBusy(false);
      key = newKey();
    }
  });

  document.title = `New ${noun} · ChaosOpt`;
  main.replaceChildren(
    h("div", { class: "heading" }, h("h1", {}, `New ${noun}`)),
    h("div", { class: "compose" },
      form,
      card("Examples",
        h("div", { class: "examples" }, examples.map(({ title, about, text }) =>
          h("button", { type: "button", onclick: () => replace({ text }) }, title, h("small", {}, about)))),
        h("p", { class: "caption" }, noun === "study"
          ? "A study sent from here cannot refer to a file or a program. For those, use "
          : "An experiment sent from here cannot refer to a file. For that, use ",
          h("code", {}, isEmbedded ? here : "chaosopt submit"), "."))));
  editor.load(draft.text);
}

function newKey() {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}

/**
 * @param {string} store
 * @returns {Draft | null}
 */
function recall(store) {
  try {
    return JSON.parse(sessionStorage.getItem(store) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {string} store
 * @param {Draft} draft
 */
function remember(store, draft) {
  try {
    sessionStorage.setItem(store, JSON.stringify(draft));
  } catch {
    // Storage is switched off or full. The form works without it.
  }
}
