// A reader's work on a sheet as an .ipynb file. `sheet` is what page_data gives in sheets.py.
import { passOn } from "./passes.js";
import { typedId } from "./store.js";

const TICK = "✓ Right."; // how a grader knows that a saved check had passed
export const TOP = "^"; // in place of a cell's id, for what was added above the first cell

export const cellsOf = (sheet) =>
  sheet.cells.map((cell, index) => {
    const { id, source, cell_type } = sheet.notebook.cells[index];
    return { ...cell, index, id, blank: source, isCode: cell_type === "code" };
  });

export function sourceOf({ around, name, blank }, work) {
  // A JSON string is a Python string too.
  if (around) return around.join(JSON.stringify(typedId() || "..."));
  return (name && work.get("answer", name)) ?? blank;
}

// The cells that the reader added in another editor, in order, each after a cell of the sheet.
export const addedCells = (work) =>
  work.names("added").map((name) => {
    const [, type, after] = name.split(" ");
    return { name, type, after, source: work.get("added", name) };
  });

// The names of the pictures that go with an answer or an added cell.
export const picturesOf = (work, holder) =>
  work.names("picture").filter((name) => name.startsWith(`${holder}/`));

// The kind and name of each text with no place on the sheet, such as the answer to an exercise
// that has gone.
export function spareOn(sheet, work) {
  const ids = [TOP, ...sheet.notebook.cells.map(({ id }) => id)];
  return [
    ...work
      .names("answer")
      .flatMap((name) => (sheet.cells.some((c) => c.name === name) ? [] : [["answer", name]])),
    ...addedCells(work).flatMap(({ name, after }) => (ids.includes(after) ? [] : [["added", name]])),
    ...work.names("spare").map((name) => ["spare", name]),
  ];
}

function attachmentsOf(work, holder) {
  const pictures = picturesOf(work, holder).map((name) => {
    const [kind, data] = work.get("picture", name).slice("data:".length).split(";base64,");
    return [name.slice(holder.length + 1), { [kind]: data }];
  });
  return pictures.length ? { attachments: Object.fromEntries(pictures) } : {};
}

// The pass goes with the tick, so that it comes back with the file.
function ticked(outputs, pass) {
  const tick = { output_type: "display_data", data: { "text/plain": TICK }, metadata: {} };
  const [first, ...rest] = outputs.length ? outputs : [tick];
  const gtdue = { ...first.metadata?.gtdue, pass };
  return first.data ? [{ ...first, metadata: { gtdue } }, ...rest] : [...ticked([], pass), ...outputs];
}

// The edition that the reader uploaded or began, until they answer an exercise that it lacks.
function editionFor(sheet, work) {
  const isIn = ({ cells }, answer) => cells.some(({ name }) => name === answer);
  const hasGone = (name) => sheet.earlier && isIn(sheet.earlier, name) && !isIn(sheet, name);
  const frame = JSON.parse(work.get("frame", "sheet")) ?? (work.names("answer").some(hasGone) && sheet.earlier);
  return frame && work.names("answer").every((name) => isIn(frame, name) || !isIn(sheet, name)) ? frame : sheet;
}

// The text of the file. `outputs` has what the page shows, by a cell's id.
export function toFile(todays, work, outputs = {}) {
  const sheet = editionFor(todays, work);
  const added = addedCells(work);
  const addedAfter = (id) =>
    added
      .filter(({ after }) => after === id)
      .map(({ name, type, source }) => ({
        cell_type: type,
        id: `added-${added.findIndex((cell) => cell.name === name)}`,
        metadata: {},
        source,
        ...(type === "code" ? { outputs: [], execution_count: null } : attachmentsOf(work, name)),
      }));
  function filledIn(cell) {
    const { index, name, isCode } = cell;
    const answer = sheet.cells.find(({ last }, i) => last === index && i < index);
    const pass = answer && passOn(work, answer.name);
    const shown = outputs[cell.id] ?? [];
    return {
      ...sheet.notebook.cells[index],
      source: sourceOf(cell, work),
      ...(isCode ? { outputs: pass ? ticked(shown, pass) : shown } : name && attachmentsOf(work, name)),
    };
  }
  const spare = spareOn(sheet, work).map((key, i) => ({
    cell_type: "raw", // which never runs
    id: `spare-${i}`,
    metadata: {},
    source: work.get(...key),
  }));
  const cells = cellsOf(sheet).flatMap((cell) => [filledIn(cell), ...addedAfter(cell.id)]);
  return JSON.stringify({ ...sheet.notebook, cells: [...addedAfter(TOP), ...cells, ...spare] }, null, 1);
}
