// Shows what an uploaded sheet had besides its answers: cells of the reader's own, and pictures.
import { cells, check, keepShown, refresh, results, work } from "./answers.js";
import { button, cellElement, make, narrate, row } from "./dom.js";
import { editor } from "./editor.js";
import { addedCells, picturesOf, TOP } from "./notebook.js";
import { outputBox, showOutputs } from "./outputs.js";
import { deleteButton } from "./spare.js";

export const pictureKeys = (holder) => picturesOf(work, holder).map((name) => ["picture", name]);

export function pictureBox(key) {
  const file = key[1].split("/").at(-1);
  const src = work.get(...key);
  const picture = src.startsWith("data:image/") ? make("img", { src, alt: file }) : "";
  return make(
    "div",
    { className: "gtdue-picture" },
    picture,
    row(deleteButton(work, () => [key], `Delete ${file}`)),
  );
}

// Returns the element, and a function that brings it up to date.
function addedBox({ name, type, source }) {
  const prose = type !== "code";
  const state = make("span", { role: "status" });
  const onRun = () => narrate(state, () => check(name, name));
  const onEdit = (text) => (work.set("added", name, text), refresh());
  const box = editor({ text: source, label: "A cell of your own", onEdit, onRun, prose });
  const remove = deleteButton(work, () => [["added", name], ...pictureKeys(name)]);
  const about = make("span", {}, `A cell of your own.${prose ? "" : " A grader runs it here."}`);
  const controls = row(...(prose ? [] : [button("Run", onRun)]), remove, about, state);
  const element = make(
    "div",
    { className: `cell container gtdue-added${prose ? " gtdue-prose" : ""}` },
    make("div", { className: "cell_input" }, box.element, controls),
    ...pictureKeys(name).map(pictureBox),
  );
  let shown;
  function update() {
    box.text = work.get("added", name);
    if (shown !== results.get(name))
      showOutputs(outputBox(element), (shown = results.get(name))?.outputs ?? []);
  }
  return { element, update };
}

// Markdown leaves no element in the page, so a cell goes above the next one that does.
function place(element, after) {
  const index = cells.findIndex(({ id }) => id === after);
  if (index < 0 && after !== TOP) return; // it is listed with the spare texts
  const next = cells
    .slice(index + 1)
    .map((cell) => cellElement(cell.index))
    .find(Boolean);
  const previous = cellElement(index);
  if (!previous) return (next ?? document.querySelector(".gtdue-spare")).before(element);
  let last = previous;
  while (last.nextElementSibling?.matches(".gtdue-added")) last = last.nextElementSibling;
  last.after(element);
}

export function showAdded() {
  let boxes = [];
  keepShown(
    () => JSON.stringify([work.student(), work.names("added"), work.names("picture")]),
    () => {
      boxes.forEach(({ element }) => element.remove());
      const added = addedCells(work);
      boxes = added.map(addedBox);
      boxes.forEach(({ element }, i) => place(element, added[i].after));
    },
  );
  keepShown(Symbol, () => boxes.forEach(({ update }) => update())); // at every refresh
}
