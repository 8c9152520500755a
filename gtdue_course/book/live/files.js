// Work leaves the browser and comes back as files: one sheet's notebook, or a zip of everything.
import { strToU8, zipSync } from "fflate";
import { ask, button, make, narrate, row } from "./dom.js";
import { addedCells, toFile } from "./notebook.js";
import { fits, passFor, passOn } from "./passes.js";
import { askPython, inBase64 } from "./python.js";
import sheets from "./sheets.json"; // which the build writes; bundled, so that saving needs no network
import { adopt, announce, isWritten, plainId, typedId, workOn } from "./store.js";
import { aboutReader, entriesOf, idBox, proposeId } from "./student.js";

const OTHER_WORK = "other-work.json"; // in the zip: what is on no sheet, such as edits to lessons

function send(name, content, type, sheets) {
  make("a", { href: URL.createObjectURL(new Blob([content], { type })), download: name }).click();
  const look = `Look for ${name} among your downloads.`;
  // A frame may block a download, and the page is not told.
  if (top !== self) return `${look} If it is not there, this frame blocks them: open the book in a tab of its own.`;
  for (const { number } of sheets) workOn(number).set("downloaded", "at", new Date().toISOString());
  announce();
  return look;
}

export const downloadSheet = (sheet, outputs) =>
  send(sheet.file, toFile(sheet, workOn(sheet.number), outputs), "application/x-ipynb+json", [sheet]);

async function saveAll() {
  const written = entriesOf(plainId(typedId())).filter(isWritten);
  if (!written.length) return "There is no work to save yet.";
  const started = sheets.filter(({ number }) => written.some(({ page }) => page === number));
  const files = started.map((sheet) => [sheet.file, toFile(sheet, workOn(sheet.number))]);
  const texts = written
    .filter(({ page }) => !started.some(({ number }) => number === page))
    .map(({ page, kind, name, text }) => ({ page, kind, name, text }));
  const other = { format: 1, id: typedId(), texts, place: aboutReader.get("place", "last") };
  files.push([OTHER_WORK, JSON.stringify(other, null, 1)]);
  const zip = zipSync(Object.fromEntries(files.map(([name, text]) => [name, strToU8(text)])));
  const whose = typedId() && `-${typedId().replace(/[^\p{L}\p{N}]+/gu, "_")}`;
  return send(`gtdue-work${whose}.zip`, zip, "application/zip", started);
}

// The entries to set. A blank answer replaces none, but a sheet's added cells go together, and
// so do a text and its pictures.
function changesFrom({ page, frame, entries }, student) {
  const [work, isSheet] = [workOn(page, student), frame !== undefined];
  const taken = entries.filter(([kind, name, text]) => text.trim() || work.get(kind, name) === null);
  const has = (kind, name) => taken.some((entry) => entry[0] === kind && entry[1] === name);
  const added = isSheet && taken.length ? addedCells(work).map(({ name }) => name) : [];
  const isReplaced = (holder) => has("answer", holder) || added.includes(holder);
  const pictures = work.names("picture").filter((name) => isReplaced(name.split("/")[0]));
  const gone = [
    ...added.map((name) => ["added", name, null]),
    ...pictures.map((name) => ["picture", name, null]),
  ];
  return [...gone.filter((entry) => !has(...entry)), ...taken];
}

function countLost(part, student) {
  const [work, texts] = [workOn(part.page, student), part.entries.map(([, , text]) => text)];
  const isLost = ([kind, name]) => isWritten({ kind }) && ![null, ...texts].includes(work.get(kind, name));
  return changesFrom(part, student).filter(isLost).length;
}

function apply(part, student, idInFile) {
  const work = workOn(part.page, student);
  changesFrom(part, student).forEach((entry) => work.set(...entry));
  if (part.frame !== undefined) work.set("frame", "sheet", part.frame && JSON.stringify(part.frame));
  const here = entriesOf(work.student()).filter(({ page }) => page === part.page);
  for (const text of part.spare.filter((spare) => !here.some((entry) => entry.text === spare)))
    adopt({ student: work.student(), page: part.page, kind: "spare", name: String(Date.now()), text });
  // A tick from elsewhere is kept for the grader, but is no pass of this build's check.
  for (const [name, pass] of Object.entries(part.ticks)) {
    const isInFile = part.entries.some(([kind, each]) => kind === "answer" && each === name);
    const best = fits(pass, work, name) ? pass : { ...passFor(work, "", [name]), id: idInFile };
    if (isInFile && !passOn(work, name)?.edition) work.set("passed", name, JSON.stringify(best));
  }
}

// Take these files into the store, if they are copies of this sheet, or of any. Returns a report.
// Every question is put before anything changes.
export async function takeFiles(chosen, only = "") {
  const files = await Promise.all(chosen.map(async (file) => ({ name: file.name, content: await inBase64(file) })));
  const blanks = Object.fromEntries(sheets.map(({ number, notebook }) => [number, notebook]));
  const { value, refusal } = await askPython("upload", { files, sheets: blanks, only });
  if (refusal) return `${refusal}. Nothing has changed.`;
  const { parts, refused } = value;
  if (parts.every(({ page }) => page === "book"))
    return `${refused.join(" ") || "There is no work in that."} Nothing has changed.`;
  const id = value.id || typedId();
  const [student, isNewId] = [plainId(id), plainId(id) !== plainId(typedId())];
  const takeId = await proposeId(id, true);
  const lost = parts.reduce((sum, part) => sum + countLost(part, student), 0);
  const question = `This would replace what ${id ? `“${id}” has` : "you have"} here in ${lost} of the boxes.`;
  if (!takeId || (lost && !(await ask(question, "Replace")))) return "Nothing has changed.";
  const theirs = workOn("book", student);
  // Undoing an earlier merge would now carry off the file's texts.
  if (lost) theirs.names("merged").forEach((name) => theirs.set("merged", name, null));
  parts.forEach((part) => apply(part, student, value.id));
  takeId();
  const count = (kind) =>
    parts.flatMap(({ entries }) => entries).filter((entry) => entry[0] === kind && entry[2]).length;
  const counts = {
    Answers: count("answer"),
    "Cells of your own": count("added"),
    "Edits to lessons": count("edit"),
  };
  const taken = Object.entries(counts).flatMap(([what, n], i) => (n || !i ? [`${what} taken: ${n}.`] : []));
  const newId = isNewId ? [`The id is now “${typedId()}”, as in the file.`] : [];
  return [...newId, ...taken, "Nothing has been run.", ...refused].join(" ");
}

// A button that has files chosen, and the hidden input that does it.
export function fileButton(text, state, take, multiple = false) {
  const picker = make("input", { type: "file", hidden: true, multiple });
  picker.onchange = () =>
    picker.files.length && narrate(state, () => take([...picker.files])).then(() => (picker.value = ""));
  return [button(text, () => picker.click()), picker];
}

export const allWorkButtons = (state) => [
  button("Save all work", () => narrate(state, saveAll)),
  ...fileButton("Take work back", state, takeFiles, true),
];

// For the front page: whose work this is, and the buttons that move all of it.
export function workPanel() {
  const state = make("span", { role: "status" });
  return make("div", { className: "gtdue-toolbar" }, ...idBox(), row(...allWorkButtons(state), state));
}
