// Makes a sheet's page one to work in.
import {
  cells,
  check,
  code,
  exercises,
  isCurrent,
  keepShown,
  refresh,
  results,
  save,
  sourceOf,
  spare,
  withRole,
  work,
} from "./answers.js";
import { button, cellElement, make, narrate, row } from "./dom.js";
import { editor } from "./editor.js";
import { arrange, linesFor } from "./lines.js";
import { fill, outputBox, showOutputs, written } from "./outputs.js";
import { run } from "./python.js";
import { warnIfUnavailable, watch } from "./store.js";
import { toolbar } from "./toolbar.js";

const PAUSE = 400; // milliseconds without typing, after which a preview or the numbers follow

function askForId(cell, element) {
  const input = make("input", { type: "text", autocapitalize: "off", spellcheck: false });
  input.oninput = () => {
    work.set("student", "id", input.value || null);
    refresh();
  };
  const help = make(
    "p",
    {},
    "Your id decides your numbers. If the sheet will be graded, type it before you start.",
  );
  element.replaceChildren(row(make("label", {}, "Your id ", input)), help);
  keepShown(work.id, (id) => input.value === id || (input.value = id));
}

// The practice numbers are in the page. They go as soon as there is an id, Python or no Python.
function showNumbers({ index }, element) {
  const box = outputBox(element);
  const practice = [...box.childNodes];
  const wait = () => box.replaceChildren("Working out your numbers…");
  let timer;
  async function fetchNumbers() {
    const id = work.id();
    // No answer takes part, so this runs nothing that was typed or uploaded.
    const sources = code().map((source, i) => (cells[i].name ? "" : source));
    wait();
    try {
      await run(
        { sources, first: index, last: index },
        ({ outputs }) => id === work.id() && showOutputs(box, outputs),
      );
    } catch (failure) {
      if (id === work.id())
        box.replaceChildren(row(button("Show my numbers", fetchNumbers), failure.message));
    }
  }
  keepShown(work.id, (id) => {
    clearTimeout(timer);
    if (!id) return box.replaceChildren(...practice);
    wait();
    timer = setTimeout(fetchNumbers, PAUSE);
  });
}

function showResults({ index, role }, element) {
  const box = outputBox(element);
  const exercise = exercises.find(({ last }) => last === index);
  keepShown(
    () => results[index],
    (result) => {
      // What opening the sheet says is advice for JupyterLab.
      const outputs = (result?.outputs ?? []).filter((output) => role !== "opening" || output.traceback);
      if (exercise && outputs.some(({ ename }) => ename === "NameError")) {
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
      () => results[index] && isCurrent(results[index], index),
      (holds) => (box.hidden = !holds),
    );
}

function resetButton(cell) {
  const reset = button(
    "Reset",
    () => confirm("Replace this answer with the blank one?") && save(cell, cell.blank),
  );
  keepShown(
    () => work.get("answer", cell.name) === null,
    (isBlank) => (reset.hidden = isBlank),
  );
  return reset;
}

const labelFor = (element) =>
  `Answer to ${element.closest("section").querySelector("h1, h2, h3").firstChild.textContent}`;

// Says whether an answer has passed, and greys its feedback once the answer or the id changes.
function passMark(cell) {
  const mark = make("span");
  const differs = (input) => results[cell.index].sources[input.index] !== sourceOf(input);
  const hasChanged = () => cell.index in results && [cell, ...withRole("id")].some(differs);
  const passed = () => (work.hasPassed(cell.name) ? "✓ Passed" : "");
  keepShown(
    () => (hasChanged() ? "Changed since the last check." : passed()),
    (text) => (mark.textContent = text),
  );
  keepShown(hasChanged, (changed) => {
    for (const { index } of cells.slice(cell.index, cell.last + 1)) {
      cellElement(index)?.querySelector(".cell_output")?.classList.toggle("gtdue-outdated", changed);
    }
  });
  return mark;
}

function takeCode(cell, element) {
  const state = make("span", { role: "status" });
  const onRun = () => narrate(state, () => check(cell.index, cell.last));
  const onEdit = (text) => save(cell, text);
  const box = editor({ text: sourceOf(cell), label: labelFor(element), onEdit, onRun });
  const start = button(cell.last > cell.index ? "Check" : "Run", onRun);
  element
    .querySelector(".cell_input")
    .replaceChildren(box.element, row(start, resetButton(cell), passMark(cell), state));
  keepShown(
    () => sourceOf(cell),
    (text) => (box.text = text),
  );
  showResults(cell, element);
  const list = linesFor(element, cell.blank);
  if (list) {
    const lines = arrange(list, box, onEdit);
    element.before(lines.element);
    keepShown(() => sourceOf(cell), lines.refresh);
  }
}

function takeProof(cell, element) {
  const text = () => work.get("answer", cell.name) ?? "";
  const onEdit = (typed) => save(cell, typed || cell.blank);
  const box = editor({ text: text(), label: labelFor(element), onEdit, prose: true });
  const preview = make("div", { className: "gtdue-preview" });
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
  );
  let timer;
  keepShown(text, (typed) => {
    box.text = typed;
    clearTimeout(timer);
    timer = setTimeout(() => fill(preview, ...(typed ? [written(typed)] : [])), PAUSE);
  });
}

function listSpare(element) {
  const about =
    "These texts of yours have no place on the sheet. They do not run, and they go at the end of a download.";
  function boxFor([kind, name]) {
    function remove() {
      if (confirm("Delete this text?")) work.set(kind, name, null);
      refresh();
    }
    return make("div", {}, make("pre", {}, work.get(kind, name)), row(button("Delete", remove)));
  }
  keepShown(
    () => spare().join(),
    (any) => element.replaceChildren(...(any ? [make("p", {}, about), ...spare().map(boxFor)] : [])),
  );
}

await MathJax.startup.promise; // the lines of a proof must be typeset before they are moved
const PARTS = { id: askForId, numbers: showNumbers, answer: takeCode, proof: takeProof };
for (const cell of cells.filter(({ isCode, name }) => isCode || name)) {
  const element = cellElement(cell.index);
  if (element) (PARTS[cell.role] ?? showResults)(cell, element);
}
document.querySelectorAll(".gtdue-toolbar").forEach((place) => place.append(toolbar()));
listSpare(document.querySelector(".gtdue-spare"));
warnIfUnavailable();
watch(refresh);
