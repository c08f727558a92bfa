import { call, isEmbedded, Problem } from "app/api.js";
import { Editor } from "app/editor.js";
import { examples } from "app/examples.js";
import { textOf } from "app/study-file.js";
import { h, patch } from "ui/dom.js";
import { card, notice } from "ui/parts.js";

/** @typedef {{ text: string, name?: string }} Draft The name is that of the file which the text came from. */

/**
 * The form that submits a study.
 * @param {HTMLElement} main
 */
export function showForm(main) {
  const editor = new Editor();
  const error = h("div", { id: "error", role: "alert" });
  const submit = h("button", { type: "submit", class: "primary" }, "Submit");
  const picker = h("input", { type: "file", accept: ".toml,.json,.txt", hidden: true });
  const undo = h("button", { type: "button", id: "undo", hidden: true }, "Bring my text back");
  const form = h("form", { class: "card" },
    h("label", { for: "study" }, "The study, as TOML or JSON"),
    editor.element,
    error,
    h("div", { class: "row" },
      submit, h("button", { type: "button", onclick: () => picker.click() }, "Open a file…"), picker, undo));

  let draft = recall() ?? { text: examples[0].text };

  /** One key stands for one text, so a second try after a lost answer finds the study that the first one made. */
  let key = newKey();

  /** @param {Draft} next */
  function change(next) {
    draft = next;
    key = newKey();
    remember(draft);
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
        throw new Problem(0, { detail: "The study is empty. Write one, open a file or take an example." });
      }

      const query = draft.name ? `?${new URLSearchParams({ name: draft.name })}` : "";
      const { id } = await call(query, { method: "POST", body: draft.text, headers: { "Idempotency-Key": key } });
      location.assign(`/studies/${id}`);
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

  document.title = "New study · ChaosOpt";
  main.replaceChildren(
    h("div", { class: "heading" }, h("h1", {}, "New study")),
    h("div", { class: "compose" },
      form,
      card("Examples",
        h("div", { class: "examples" }, examples.map(({ title, about, text }) =>
          h("button", { type: "button", onclick: () => replace({ text }) }, title, h("small", {}, about)))),
        h("p", { class: "caption" }, "A study sent from here cannot refer to a file or a program. For those, use ",
          h("code", {}, isEmbedded ? "chaosopt run" : "chaosopt submit"), "."))));
  editor.load(draft.text);
}

function newKey() {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}

/** @returns {Draft | null} */
function recall() {
  try {
    return JSON.parse(sessionStorage.getItem("draft") ?? "null");
  } catch {
    return null;
  }
}

/** @param {Draft} draft */
function remember(draft) {
  try {
    sessionStorage.setItem("draft", JSON.stringify(draft));
  } catch {
    // Storage is switched off or full. The form works without it.
  }
}
