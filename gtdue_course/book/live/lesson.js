// Makes the cells of a lesson, or of a sheet's solutions, editable and runnable.
import { button, cellElement, make, narrate, page, row } from "./dom.js";
import { editor } from "./editor.js";
import { watchFigures } from "./figures.js";
import { showStorageNotes } from "./keeping.js";
import { plan, planGame } from "./plan_game.js";
import { outputBox, showOutputs } from "./outputs.js";
import { run } from "./python.js";
import { listSpare } from "./spare.js";
import { BOOK, watch, workOn } from "./store.js";

const sources = page.cells.map((cell) => cell.source);
const work = workOn(location.pathname.slice(BOOK.length).replace(/\.html$/, ""));
const reviews = [watchFigures(sources)]; // each marks an output, if an edit has left it behind

async function runCell(index) {
  let outputs;
  await run({ sources: [...sources], first: index, last: index, plan }, (reply) => (outputs = reply.outputs));
  return outputs;
}

function enliven(index, label) {
  const [cell, originals] = [cellElement(index), page.cells.map(({ source }) => source)];
  const { name } = page.cells[index];
  const box = outputBox(cell);
  const saved = [...box.childNodes];
  const state = make("span", { role: "status" });
  let shownFor = originals; // the page's code, as it was when it gave the output on show

  const hasChanged = (i) => sources[i] !== shownFor[i];
  function warning() {
    if (hasChanged(index)) return "Changed, and not yet run.";
    const isBehind = box.childElementCount && page.cells[index].needs.some(hasChanged);
    return isBehind ? "A cell above has changed. Run this one again." : "";
  }

  function review() {
    reset.hidden = [sources, shownFor].every((texts) => texts[index] === originals[index]);
    box.classList.toggle("gtdue-outdated", Boolean(warning()));
    if (state.ariaBusy !== "true" && state.textContent !== warning()) state.textContent = warning();
  }
  reviews.push(review);

  function show(text) {
    sources[index] = text;
    reviews.forEach((each) => each());
  }

  function onEdit(text) {
    work.set("edit", name, text === originals[index] ? null : text);
    show(text);
  }

  async function runAndShow() {
    const asked = [...sources];
    await showOutputs(box, await runCell(index));
    shownFor = asked;
    review();
    return warning() || "Done.";
  }

  const onRun = () => narrate(state, runAndShow);
  const code = editor({ text: originals[index], label, onEdit, onRun });
  const start = button("Run", onRun);
  const reset = button("Reset", () => {
    box.replaceChildren(...saved);
    shownFor = originals;
    onEdit((code.text = originals[index]));
    start.focus();
  });
  cell.querySelector(".cell_input").replaceChildren(code.element, row(start, reset, state));
  watch(() => {
    const text = work.get("edit", name) ?? originals[index];
    if (text !== sources[index]) show((code.text = text));
  });
  review();
}

page.cells.forEach(({ role }, index) => {
  if (role === "code") enliven(index, `Code cell ${index + 1}`);
  if (role === "game") planGame(document.querySelector(".gtdue-game .gtdue-figure"), () => runCell(index));
});

const isGone = (name) => !page.cells.some((cell) => cell.name === name && cell.role === "code");
const spare = () => [
  ...work
    .names("edit")
    .filter(isGone)
    .map((name) => ["edit", name]),
  ...work.names("spare").map((name) => ["spare", name]),
];
document.querySelector("article").append(listSpare(work, spare));
showStorageNotes();
