// Makes a sheet's page one to work in.
import { pictureBox, pictureKeys, showAdded } from "./added.js";
import {
  cells,
  check,
  exercises,
  isCurrent,
  keepShown,
  program,
  refresh,
  results,
  save,
  textOf,
  work,
} from "./answers.js";
import { ask, button, cellElement, make, narrate, page, row } from "./dom.js";
import { editor } from "./editor.js";
import { answerFields } from "./fields.js";
import { showStorageNotes } from "./keeping.js";
import { arrange, linesFor } from "./lines.js";
import { spareOn } from "./notebook.js";
import { fill, outputBox, showOutputs, written } from "./outputs.js";
import { passOn } from "./passes.js";
import { keyRow, marginOf, proofIn, withProof } from "./proof_box.js";
import { run } from "./python.js";
import { listSpare } from "./spare.js";
import { BOOK, entries, isWritten, warnOfUnsaved, watch } from "./store.js";
import { idBox } from "./student.js";
import { toolbar } from "./toolbar.js";

const PAUSE = 400; // milliseconds without typing, after which a preview follows
const PICTURE = /!\[[^\]]*\]\(attachment:([^)]*)\)/g;

function askForId(cell, element) {
  const help =
    "Your id decides your numbers, and holds for the whole book. If a sheet will be graded, give it first.";
  const others = make("p", { className: "gtdue-small" });
  element.replaceChildren(...idBox(), make("p", { className: "gtdue-small" }, help), others);
  // Whoever finds the sheet blank may have worked under another spelling, or under no id.
  function otherIds() {
    if (work.names("answer").length) return "";
    const here = entries().filter(
      (entry) => entry.book === BOOK && entry.page === page.number && isWritten(entry),
    );
    const ids = new Set(here.map(({ student }) => student).filter((student) => student !== work.student()));
    return [...ids].map((id) => (id ? `“${id}”` : "an empty id")).join(", ");
  }
  keepShown(
    otherIds,
    (ids) => (others.textContent = ids && `This browser has work on this sheet under ${ids}.`),
  );
}

// The practice numbers are in the page. They go as soon as there is an id, Python or no Python.
function showNumbers({ index }, element) {
  const box = outputBox(element);
  const practice = [...box.childNodes];
  async function fetchNumbers() {
    const id = work.student();
    // No answer takes part, so this runs nothing that was typed or uploaded.
    const sources = cells.map((cell) => (cell.isCode && !cell.name ? textOf(cell) : ""));
    box.replaceChildren("Working out your numbers…");
    try {
      await run(
        { sources, first: index, last: index },
        ({ outputs }) => id === work.student() && showOutputs(box, outputs),
      );
    } catch (failure) {
      if (id === work.student())
        box.replaceChildren(row(button("Show my numbers", fetchNumbers), failure.message));
    }
  }
  keepShown(work.student, (id) => (id ? fetchNumbers() : box.replaceChildren(...practice)));
}

function showResults({ index, role }, element) {
  const box = outputBox(element);
  const exercise = exercises.find(({ last }) => last === index);
  keepShown(
    () => results.get(index),
    (result) => {
      // What opening the sheet says is advice for JupyterLab.
      const outputs = (result?.outputs ?? []).filter((output) => role !== "opening" || output.traceback);
      if (exercise && outputs.some(({ ename }) => ename === "NameError")) {
        // If the answer's own error left a name unset, that error says it better.
        if (results.get(exercise.index)?.outputs.some(({ ename }) => ename)) return showOutputs(box, []);
        outputs.push({
          output_type: "stream",
          text: `The check needs the names that the blank answer had:\n\n${exercise.blank}`,
        });
      }
      showOutputs(box, outputs);
    },
  );
  if (role === "score")
    keepShown(
      () => isCurrent(index),
      (holds) => (box.hidden = !holds),
    );
}

function resetButton(cell) {
  const reset = button("Reset", async () => {
    if (!(await ask("Replace this answer with the blank one?", "Replace"))) return;
    pictureKeys(cell.name).forEach((key) => work.set(...key, null));
    save(cell, cell.blank);
  });
  keepShown(
    () => work.get("answer", cell.name) === null,
    (isBlank) => (reset.hidden = isBlank),
  );
  return reset;
}

const labelFor = (element) =>
  `Answer to ${element.closest("section").querySelector("h1, h2, h3").firstChild.textContent}`;

// Says whether an answer has passed, and greys its feedback once it or what it needs changes.
function passMark(cell) {
  const mark = make("span");
  function hasChanged() {
    const { sources, needs = [] } = results.get(cell.last) ?? results.get(cell.index) ?? {};
    const now = sources && program();
    return Boolean(sources) && [cell.index, ...needs].some((key) => sources.get(key) !== now.get(key));
  }
  function words() {
    const pass = passOn(work, cell.name);
    if (pass)
      return pass.edition === page.edition
        ? "✓ Passed"
        : "Ticked elsewhere, or by an earlier book. Check it again.";
    if (hasChanged()) return "Changed since the last check.";
    return work.get("passed", cell.name) && work.get("answer", cell.name)
      ? "Something has changed since it passed. Check it again."
      : "";
  }
  keepShown(words, (text) => (mark.textContent = text));
  keepShown(hasChanged, (changed) => {
    for (const { index } of cells.slice(cell.index, cell.last + 1)) {
      cellElement(index)?.querySelector(".cell_output")?.classList.toggle("gtdue-outdated", changed);
    }
  });
  return mark;
}

// Fields stand in for the code, unless the reader wants that, or it holds more than they can show.
function fieldsOrCode(cell, code, onEdit, onRun) {
  const fields = answerFields(cell.fields, () => textOf(cell), onEdit, onRun);
  let wantsCode = false;
  const toggle = button("", () => ((wantsCode = !wantsCode), refresh()));
  code.addEventListener("focusin", () => (wantsCode = true)); // so that it never goes in mid-word
  keepShown(work.student, fields.renew);
  keepShown(() => textOf(cell), fields.refresh);
  keepShown(fields.fit, (fits) => (toggle.hidden = !fits));
  keepShown(
    () => wantsCode || !fields.fit(),
    (asCode) => {
      [fields.element.hidden, code.hidden] = [asCode, !asCode];
      toggle.textContent = asCode ? "Show fields" : "Show code";
    },
  );
  return [fields.element, toggle];
}

// A plain box stands in for the code, unless that holds more than the proof.
function proofBox(cell, label, code, onEdit, onRun) {
  const proof = () => proofIn(textOf(cell));
  const box = editor({
    text: proof() ?? "",
    label,
    onEdit: (typed) => onEdit(withProof(textOf(cell), typed)),
    onRun,
    python: false,
  });
  const element = make("div", { className: "gtdue-written" }, box.element, keyRow(cell.letters, box.type));
  function margin() {
    const { outputs = [], sources } = results.get(cell.last) ?? {};
    const marks = outputs.find(({ metadata }) => metadata?.gtdue?.marks)?.metadata.gtdue.marks;
    return marginOf(proof() ?? "", proofIn(sources?.get(cell.index) ?? "") ?? "", marks ?? {});
  }
  keepShown(
    () => JSON.stringify([work.student(), proof(), margin()]),
    // This may be a change of the box's own, during which it takes no other.
    () =>
      queueMicrotask(() => {
        [element.hidden, code.hidden] = [proof() === null, proof() !== null];
        box.setMargin(margin());
      }),
  );
  keepShown(proof, (text) => {
    if (withProof(textOf(cell), box.text) !== textOf(cell) || text === null) box.text = text ?? "";
  });
  return element;
}

function takeCode(cell, element) {
  const state = make("span", { role: "status" });
  const onRun = () => narrate(state, () => check(cell.index, cell.last));
  const onEdit = (text) => save(cell, text);
  const box = editor({ text: textOf(cell), label: labelFor(element), onEdit, onRun });
  const start = button(cell.last > cell.index ? "Check" : "Run", onRun);
  const controls = row(start, resetButton(cell), passMark(cell), state);
  element.querySelector(".cell_input").replaceChildren(box.element, controls);
  if (cell.letters) box.element.before(proofBox(cell, labelFor(element), box.element, onEdit, onRun));
  if (cell.fields) {
    const [fields, toggle] = fieldsOrCode(cell, box.element, onEdit, onRun);
    box.element.before(Object.assign(fields, { ariaLabel: labelFor(element) }));
    start.after(toggle);
  }
  keepShown(
    () => textOf(cell),
    (text) => (box.text = text),
  );
  showResults(cell, element);
  const list = linesFor(element, cell.blank);
  if (list) {
    const lines = arrange(list, box, onEdit);
    element.before(lines.element);
    keepShown(() => textOf(cell), lines.refresh);
  }
}

function takeProof(cell, element) {
  const text = () => work.get("answer", cell.name) ?? "";
  const onEdit = (typed) => save(cell, typed || cell.blank);
  const box = editor({ text: text(), label: labelFor(element), onEdit, prose: true });
  const preview = make("div", { className: "gtdue-preview" });
  const pictures = make("div");
  const help = make(
    "span",
    {},
    "Write in Markdown, with formulas as ",
    make("code", {}, "$w_0 \\le T$"),
    ".",
  );
  element.replaceChildren(
    make("div", { className: "cell_input" }, box.element, row(resetButton(cell), help)),
    preview,
    pictures,
  );
  keepShown(
    () => [work.student(), pictureKeys(cell.name)].join(),
    () => pictures.replaceChildren(...pictureKeys(cell.name).map(pictureBox)),
  );
  const pictureNote = (_, file) =>
    work.get("picture", `${cell.name}/${file}`) ? "(picture below)" : "**(a picture that is not kept here)**";
  let timer;
  keepShown(text, (typed) => {
    box.text = typed;
    clearTimeout(timer);
    timer = setTimeout(
      () => fill(preview, ...(typed ? [written(typed.replace(PICTURE, pictureNote))] : [])),
      PAUSE,
    );
  });
}

await MathJax.startup.promise; // the lines of a proof must be typeset before they are moved
const PARTS = { id: askForId, numbers: showNumbers, answer: takeCode, proof: takeProof };
for (const cell of cells.filter(({ isCode, name }) => isCode || name)) {
  const element = cellElement(cell.index);
  if (element) (PARTS[cell.role] ?? showResults)(cell, element);
}
document.querySelectorAll(".gtdue-toolbar").forEach((place) => place.append(...toolbar()));
document.querySelector(".gtdue-spare").replaceWith(listSpare(work, () => spareOn(page, work)));
showAdded();
showStorageNotes();
warnOfUnsaved();
watch(refresh);
