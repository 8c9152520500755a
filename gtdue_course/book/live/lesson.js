// Makes the cells of a lesson, or of a sheet's solutions, editable and runnable.
import { button, cellElement, make, narrate, page, row } from "./dom.js";
import { editor } from "./editor.js";
import { watchFigures } from "./figures.js";
import { showStorageNotes } from "./keeping.js";
import { movesMade, plan, planGame } from "./plan_game.js";
import { outputBox, showOutputs } from "./outputs.js";
import { run } from "./python.js";
import { listSpare } from "./spare.js";
import { BOOK, watch, workOn } from "./store.js";

const sources = page.cells.map((cell) => cell.source);
const work = workOn(location.pathname.slice(BOOK.length).replace(/\.html$/, ""));
const reviews = [watchFigures(sources)]; // each marks an output, if an edit has left it behind

const reviewAll = () => reviews.forEach((each) => each());
// What each cell rests on, as Python last worked it out, and the page's code at that time.
let known = { sources: [...sources], needs: page.cells.map((cell) => cell.needs) };

async function runCell(index) {
  let answer;
  const asked = [...sources];
  const allNeeds = asked.some((text, i) => text !== known.sources[i]);
  await run({ sources: asked, first: index, last: index, plan, allNeeds }, (reply) => (answer = reply));
  if (allNeeds) known = { sources: asked, needs: answer.allNeeds };
  reviewAll();
  return answer;
}

/** @param {number} index The cell whose fold, if it has one, is to be opened. */
function unfold(index) {
  cellElement(index).querySelector("details:has(.cell_input)")?.setAttribute("open", "");
}

/**
 * @param {number} index The cell above that has failed.
 * @returns {HTMLElement} A button that takes the reader there.
 */
function wayTo(index) {
  unfold(index);
  const code = cellElement(index).querySelector(".cm-content");
  function go() {
    code.focus({ preventScroll: true });
    code.scrollIntoView({ block: "center" });
  }
  return row(button("Go to that cell", go));
}

function enliven(index, label) {
  const [cell, originals] = [cellElement(index), page.cells.map(({ source }) => source)];
  const { name } = page.cells[index];
  const box = outputBox(cell);
  const saved = [...box.childNodes];
  const state = make("span", { role: "status" });
  // The page's code and the game's moves, as they were when they gave the output on show.
  const asSaved = { sources: originals, needs: page.cells[index].needs, moves: "" };
  let shownFor = asSaved;

  const hasChanged = (i) => sources[i] !== shownFor.sources[i];
  function warning() {
    if (hasChanged(index)) return "Changed, and not yet run.";
    const needs = [...shownFor.needs, ...known.needs[index]];
    // Until Python has read an edit, it may define anything.
    const matters = (i) => needs.includes(i) || sources[i] !== known.sources[i];
    if (sources.some((_, i) => i < index && hasChanged(i) && matters(i)))
      return "A cell above has changed. Run this one again.";
    const isOfThePlan = needs.some((i) => page.cells[i].role === "game");
    return isOfThePlan && shownFor.moves !== movesMade() ? "Your plan has changed. Run this again." : "";
  }

  function review() {
    reset.hidden = [sources, shownFor.sources].every((texts) => texts[index] === originals[index]);
    box.classList.toggle("gtdue-outdated", Boolean(warning()));
    if (state.ariaBusy !== "true" && state.textContent !== warning()) state.textContent = warning();
  }
  reviews.push(review);

  function show(text) {
    sources[index] = text;
    reviewAll();
  }

  function onEdit(text) {
    work.set("edit", name, text === originals[index] ? null : text);
    show(text);
  }

  async function runAndShow() {
    const asked = { sources: [...sources], moves: movesMade() };
    const student = work.student();
    const { outputs, needs, failed } = await runCell(index);
    if (student !== work.student()) return "";
    await showOutputs(box, outputs);
    if (page.cells[failed]?.role === "code") box.append(wayTo(failed));
    shownFor = { ...asked, needs };
    review();
    return warning() || "Done.";
  }

  const onRun = () => narrate(state, runAndShow);
  const code = editor({ text: originals[index], label, onEdit, onRun });
  const start = button("Run", onRun);
  const reset = button("Reset", () => {
    box.replaceChildren(...saved);
    shownFor = asSaved;
    onEdit((code.text = originals[index]));
    start.focus();
  });
  cell.querySelector(".cell_input").replaceChildren(code.element, row(start, reset, state));
  let owner = work.student();
  watch(() => {
    if (owner !== work.student()) {
      [owner, shownFor] = [work.student(), asSaved];
      box.replaceChildren(...saved);
      review();
    }
    const text = work.get("edit", name) ?? originals[index];
    if (text === sources[index]) return;
    show((code.text = text));
    unfold(index);
  });
  review();
}

page.cells.forEach(({ role }, index) => {
  if (role === "code") enliven(index, `Code cell ${index + 1}`);
  if (role === "game")
    planGame(document.querySelector(".gtdue-game .gtdue-figure"), async () => (await runCell(index)).outputs);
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
