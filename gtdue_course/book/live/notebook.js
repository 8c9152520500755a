// A sheet as an .ipynb file, in both directions. Reading a file runs nothing in it.
import { page } from "./dom.js";

const NO_ID = "...";
const ID_LINE = /^student_id\s*=\s*("(?:[^"\\\n]|\\.)*"|'[^'\n]*'|\d+)/m;
const textOf = (cell) => [cell.source ?? ""].flat().join("").replace(/\r\n?/g, "\n");
const gradeId = (cell) => cell.metadata?.nbgrader?.grade_id;
const numberIn = (cells) =>
  cells.map(({ source }) => source.match(/open_sheet\(\s*["'](\d+)/)?.[1]).find(Boolean);

// A JSON string is a Python string too.
export const withId = (source, id) =>
  source.replace(ID_LINE, () => `student_id = ${JSON.stringify(id || NO_ID)}`);

function idIn(source) {
  const literal = source.match(ID_LINE)?.[1] ?? "";
  const id = literal.startsWith('"') ? JSON.parse(literal) : literal.replace(/^'|'$/g, "");
  return id === NO_ID ? "" : id;
}

// The blank sheet with these sources and outputs. Spare texts go last, in cells that never run.
export function toFile(sources, outputs, spare) {
  const cells = page.notebook.cells.map((cell, index) => ({
    ...cell,
    source: sources[index],
    ...(cell.cell_type === "code" && { outputs: outputs[index] ?? [] }),
  }));
  cells.push(...spare.map((source, i) => ({ cell_type: "raw", id: `spare-${i}`, metadata: {}, source })));
  return new Blob([JSON.stringify({ ...page.notebook, cells }, null, 1)], {
    type: "application/x-ipynb+json",
  });
}

// What was written in a copy of this sheet: the id, the answers by name, and any other cells.
export function fromFile(text) {
  let cells;
  try {
    cells = JSON.parse(text).cells.map((cell) => ({ ...cell, source: textOf(cell) }));
  } catch {
    throw new Error("it is not a Jupyter notebook");
  }
  const number = numberIn(cells);
  if (number !== numberIn(page.notebook.cells))
    throw new Error(number ? `it is sheet ${number}` : "it is not this sheet");

  const found = { id: "", answers: new Map(), spare: [], hasPictures: false };
  for (const cell of cells) {
    // Some editors drop cells' metadata, and others their ids.
    const tests = [
      (blank) => gradeId(cell) && gradeId(blank) === gradeId(cell),
      (blank) => blank.id === cell.id,
      (blank) => blank.source === cell.source,
    ];
    const index = tests.map((test) => page.notebook.cells.findIndex(test)).find((index) => index >= 0);
    const { role, name } = page.cells[index] ?? {};
    found.hasPictures ||= Object.keys(cell.attachments ?? {}).length > 0;
    if (!cell.source.trim() || cell.source === page.notebook.cells[index]?.source) continue;
    const givesId = cell.cell_type === "code" && !found.id && ID_LINE.test(cell.source);
    if (givesId) found.id = idIn(cell.source);
    if (name && !found.answers.has(name)) found.answers.set(name, cell.source);
    else if (givesId ? cell.source.trim().includes("\n") : name || !role) found.spare.push(cell.source);
  }
  return found;
}
