// Reads a filled-in sheet by the rules of grading/_rebuild.py, so that going through the book
// changes no grade. A property test holds the two together. Reading a file runs nothing in it.
import { cellsOf, TICK, TOP } from "./notebook.js";

const ID_LINE = /^student_id\s*=\s*("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|[1-9]\d*) *(?:#.*)?$\n?/m;
const PICTURE = /^image\/(png|jpeg|gif|webp)$/;
const INLINE_PICTURE = /data:image\/(png|jpeg|gif|webp);base64,[\w+/=]+/g;

const joined = (lines) => [lines ?? ""].flat().join("");
const marks = (cell) => cell.metadata?.nbgrader ?? {};
const differs = (cell, blank) => cell.source.trim() !== blank.source.trim();
const isCode = (cell) => cell.cell_type === "code";
const isLocked = (cell) => !marks(cell).solution && (marks(cell).grade || marks(cell).locked);
const changed = ({ blank, copies }) => copies.filter((cell) => differs(cell, blank));
const numberIn = (cells) =>
  cells.map(({ source }) => source.match(/open_sheet\(\s*["'](\d+)/)?.[1]).find(Boolean);

export function parseNotebook(text) {
  try {
    const { cells, metadata } = JSON.parse(text);
    return {
      metadata,
      cells: cells.map((cell) => ({ ...cell, source: joined(cell.source).replace(/\r\n?/g, "\n") })),
    };
  } catch {
    throw new Error("it is not a Jupyter notebook");
  }
}

// A slot for what stands above the first cell, then one for each cell of the sheet. It has the
// file's copies of that cell, and what was added after it.
function sortCells(sheet, cells) {
  const slots = cellsOf(sheet).map((cell) => ({
    ...cell,
    blank: sheet.notebook.cells[cell.index],
    copies: [],
    added: [],
  }));
  const top = { id: TOP, blank: { source: "" }, copies: [], added: [] };
  // Some editors drop cells' metadata, and others their ids.
  const byLabel = (cell) =>
    slots.find(({ blank }) => marks(cell).grade_id && marks(blank).grade_id === marks(cell).grade_id) ??
    slots.find(({ id }) => id === cell.id) ??
    slots.find(({ id }) => id === cell.metadata?.id);
  const byText = (cell) =>
    slots
      .filter(({ blank }) => !marks(blank).solution && !differs(cell, blank))
      .sort((a, b) => a.copies.length - b.copies.length)[0];
  let last = top;
  for (const cell of cells) {
    const slot = byLabel(cell) ?? byText(cell);
    if (!slot || isScratchCopy(cell, slot, cells)) {
      last.added.push(cell);
      continue;
    }
    const isTaken = (isLocked(slot.blank) ? slot.copies : changed(slot)).length > 0;
    if (isTaken && differs(cell, slot.blank) && slot.role !== "proof") last.added.push(cell);
    else if (!isTaken) last = slot;
    slot.copies.push(cell);
  }
  if (!cells.some(byLabel)) slots.forEach((slot, at) => matchByPlace(slot, slots[at - 1] ?? top));
  return [top, ...slots];
}

// With no label left, a cell that was typed in is known by the cell that it follows.
function matchByPlace(slot, above) {
  const at = above.added.findIndex((cell) => cell.cell_type === slot.blank.cell_type);
  if (at < 0 || slot.copies.length || isLocked(slot.blank)) return;
  const [cell, ...rest] = above.added.splice(at);
  slot.copies.push(cell);
  slot.added.push(...rest);
}

const isScratchCopy = (cell, { role, id, blank }, cells) =>
  role === "answer" &&
  cell.id !== id &&
  differs(cell, blank) &&
  cells.some((other) => other.id === id && differs(other, blank));

export function isCopyOf(sheet, { cells }) {
  if (numberIn(cells)) return numberIn(cells) === numberIn(sheet.notebook.cells);
  const graded = sortCells(sheet, cells).filter(({ blank }) => marks(blank).grade || marks(blank).solution);
  return 2 * graded.filter(({ copies }) => copies.length).length >= graded.length;
}

export function whatItIs({ cells }) {
  return numberIn(cells) ? `it is sheet ${numberIn(cells)}` : "it is no sheet of this book";
}

function idIn(cells) {
  const literal = cells.map((cell) => isCode(cell) && cell.source.match(ID_LINE)?.[1]).find(Boolean) ?? "";
  const text = /^["']/.test(literal) ? literal.slice(1, -1) : literal;
  return text.replace(
    /\\(?:u([\da-f]{4})|(.))/gi,
    (_, code, letter) => letter ?? String.fromCharCode(parseInt(code, 16)),
  );
}

// The entries for a text and its pictures. A picture is kept apart even if it was pasted inline,
// so that the words are stored when it is too large to be.
function textEntries(kind, name, parts) {
  const pictures = new Map();
  for (const [file, bundle] of parts.flatMap((part) => Object.entries(part.attachments ?? {})))
    for (const [type, data] of Object.entries(bundle ?? {}))
      if (PICTURE.test(type)) pictures.set(file, `data:${type};base64,${joined(data)}`);
  const text = [...new Set(parts.map(({ source }) => source))]
    .join("\n\n")
    .replace(INLINE_PICTURE, (address, type) => {
      const file = `pasted-${pictures.size + 1}-${address.length}.${type}`;
      pictures.set(file, address);
      return `attachment:${file}`;
    });
  return [
    [kind, name, text],
    ...[...pictures].map(([file, address]) => ["picture", `${name}/${file}`, address]),
  ];
}

// A proof may run on over several cells, or stand in for a deleted one.
function takeProof(slot, before) {
  const holder = slot.copies.length ? slot : before;
  const parts = [...changed(slot), ...holder.added.filter((cell) => !isCode(cell))];
  holder.added = holder.added.filter(isCode);
  return parts.some(({ source }) => source.trim()) ? textEntries("answer", slot.name, parts) : [];
}

// A deleted answer is left empty, as the blank would undo one given in a cell further up.
function takeCode(slot, check) {
  const text = slot.copies.length || !check.copies.length ? changed(slot)[0]?.source : "";
  return text === undefined ? [] : [["answer", slot.name, text]];
}

const tickIn = ({ copies }) =>
  copies
    .flatMap(({ outputs }) => (Array.isArray(outputs) ? outputs : []))
    .find((output) => joined(output?.data?.["text/plain"]).startsWith(TICK));

// The id, the store's entries as [kind, name, text], the spare texts, and the ticks by answer.
export function workIn(sheet, { cells, metadata }) {
  const isSpare = (cell) => /^spare-\d+$/.test(cell.id);
  const slots = sortCells(
    sheet,
    cells.filter((cell) => !isSpare(cell)),
  );
  const found = { id: idIn(cells), entries: [], spare: cells.filter(isSpare), ticks: new Map() };
  const isGone = (cell) =>
    marks(cell).grade_id && !slots.some(({ blank }) => marks(blank).grade_id === marks(cell).grade_id);
  for (const slot of slots) {
    found.spare.push(...slot.added.filter((cell) => isGone(cell) && marks(cell).solution));
    slot.added = slot.added.filter((cell) => !isGone(cell));
  }
  slots.forEach((slot, at) => {
    if (!slot.name) return;
    const check = slot.last > slot.index ? slots[slot.last + 1] : { copies: [] };
    const entries = slot.role === "proof" ? takeProof(slot, slots[at - 1]) : takeCode(slot, check);
    if (entries.length && differs({ source: entries[0][2] }, slot.blank)) found.entries.push(...entries);
    if (tickIn(check)) found.ticks.set(slot.name, tickIn(check).metadata?.gtdue?.pass);
  });

  // A question that differs was written in by the student, unless the file is another edition.
  const isThisEdition = metadata?.gtdue?.blank === sheet.notebook.metadata.gtdue.blank;
  const isEdited = (slot, cell) =>
    isThisEdition || slot.role === "id" || cell.source.includes(slot.blank.source);
  let count = 0;
  for (const slot of slots) {
    const edited = slot.name || isLocked(slot.blank) ? [] : changed(slot).slice(0, 1);
    for (const cell of [...edited.filter((each) => isEdited(slot, each)), ...slot.added]) {
      const source = isCode(cell) ? cell.source.replace(ID_LINE, "") : cell.source;
      if (!source.trim()) continue;
      const name = `${String(++count).padStart(4, "0")} ${isCode(cell) ? "code" : "markdown"} ${slot.id}`;
      found.entries.push(...(isCode(cell) ? [["added", name, source]] : textEntries("added", name, [cell])));
    }
  }
  return { ...found, spare: found.spare.map(({ source }) => source) };
}
