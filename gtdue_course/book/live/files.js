// Work leaves the browser and comes back as files: one sheet's notebook, or a zip of everything.
import { ask, make } from "./dom.js";
import { addedCells, toFile } from "./notebook.js";
import { fits, passFor, passOn } from "./passes.js";
import { adopt, announce, isWritten, plainId, typedId, workOn } from "./store.js";
import { changeId, entriesOf } from "./student.js";
import { isCopyOf, parseNotebook, whatItIs, workIn } from "./submission.js";

const OTHER_WORK = "other-work.json"; // in the zip: what is on no sheet, such as edits to lessons
const LARGEST = 100e6; // bytes of one file in a zip

async function allSheets() {
  const response = await fetch(new URL("../../sheets.json", import.meta.url), { cache: "no-cache" }).catch(
    () => {},
  );
  if (!response?.ok) throw new Error("The blank sheets could not be fetched. Try again when you are online.");
  return response.json();
}

function send(name, content, type, sheets) {
  make("a", { href: URL.createObjectURL(new Blob([content], { type })), download: name }).click();
  for (const { number } of sheets) workOn(number).set("downloaded", "at", new Date().toISOString());
  announce();
  return `Look for ${name} among your downloads.`;
}

export const downloadSheet = (sheet, outputs) =>
  send(sheet.file, toFile(sheet, workOn(sheet.number), outputs), "application/x-ipynb+json", [sheet]);

export async function saveAll() {
  const [{ strToU8, zipSync }, sheets] = await Promise.all([import("./zip.js"), allSheets()]);
  const written = entriesOf(plainId(typedId())).filter(isWritten);
  if (!written.length) return "There is no work to save yet.";
  const started = sheets.filter(({ number }) => written.some(({ page }) => page === number));
  const files = started.map((sheet) => [sheet.file, toFile(sheet, workOn(sheet.number))]);
  const texts = written
    .filter(({ page }) => !started.some(({ number }) => number === page))
    .map(({ page, kind, name, text }) => ({ page, kind, name, text }));
  if (texts.length) files.push([OTHER_WORK, JSON.stringify({ format: 1, id: typedId(), texts }, null, 1)]);
  const zip = zipSync(Object.fromEntries(files.map(([name, text]) => [name, strToU8(text)])));
  const whose = typedId() && `-${typedId().replace(/[^\p{L}\p{N}]+/gu, "_")}`;
  return send(`gtdue-work${whose}.zip`, zip, "application/zip", started);
}

// The name and text of each file, with zips opened. Safari opens a zip as it downloads it.
async function unpacked(files) {
  const { unzipSync } = await import("./zip.js");
  const found = [];
  for (const file of files) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    // macOS and Jupyter leave copies in hidden files and folders.
    const filter = ({ name, originalSize }) => !/(^|\/)(\.[^/]|$)/.test(name) && originalSize < LARGEST;
    try {
      found.push(
        ...(bytes[0] === 0x50 && bytes[1] === 0x4b
          ? Object.entries(unzipSync(bytes, { filter }))
          : [[file.name, bytes]]),
      );
    } catch {
      throw new Error(`${file.name} is a damaged zip. Nothing has changed.`);
    }
  }
  return found.map(([name, bytes]) => [name, decoded(bytes)]);
}

function decoded(bytes) {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return null;
  }
}

// What a file holds, as one part for each page.
function partsIn(text, sheets) {
  if (text === null) throw new Error("it is not a notebook in UTF-8");
  if (/"texts"\s*:/.test(text) && !/"cells"\s*:/.test(text)) return otherWorkIn(text);
  const notebook = parseNotebook(text);
  const sheet = sheets.find((each) => isCopyOf(each, notebook));
  if (!sheet) throw new Error(whatItIs(notebook));
  const part = { page: sheet.number, isSheet: true, ...workIn(sheet, notebook) };
  if (!part.entries.length && !part.spare.length && !plainId(part.id)) throw new Error("it is blank");
  return [part];
}

function otherWorkIn(text) {
  try {
    const { format, id, texts } = JSON.parse(text);
    const isText = (value) => typeof value === "string";
    const isSound = (entry) => isWritten(entry) && [entry.page, entry.name, entry.text].every(isText);
    if (format === 1 && isText(id) && texts.every(isSound))
      return texts.map(({ page, kind, name, text }) => ({
        page,
        id,
        entries: [[kind, name, text]],
        spare: [],
        ticks: [],
      }));
  } catch {
    // reported below
  }
  throw new Error("it is damaged, or comes from a later book");
}

// The entries to set. A blank answer replaces none, but a sheet's added cells go together, and
// so do a text and its pictures.
function changesFrom({ page, isSheet, entries }) {
  const work = workOn(page);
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

function countLost(part) {
  const [work, texts] = [workOn(part.page), part.entries.map(([, , text]) => text)];
  return changesFrom(part).filter(([kind, name]) => ![null, ...texts].includes(work.get(kind, name))).length;
}

function apply(part) {
  const work = workOn(part.page);
  changesFrom(part).forEach((entry) => work.set(...entry));
  const here = entriesOf(work.student()).filter(({ page }) => page === part.page);
  for (const text of part.spare.filter((spare) => !here.some((entry) => entry.text === spare)))
    adopt({ student: work.student(), page: part.page, kind: "spare", name: String(Date.now()), text });
  // A tick from elsewhere is kept for the grader, but is no pass of this build's check.
  for (const [name, pass] of part.ticks) {
    const isInFile = part.entries.some(([kind, each]) => kind === "answer" && each === name);
    const best = fits(pass, work, name) ? pass : { ...passFor(work, "", [name]), id: part.id };
    if (isInFile && !passOn(work, name)?.edition) work.set("passed", name, JSON.stringify(best));
  }
}

// Take these files into the store, if they are copies of these sheets, or of any. Returns a report.
export async function takeFiles(files, sheets) {
  sheets ??= await allSheets();
  const [parts, refused] = [[], []];
  const idOf = (all) => all.map(({ id }) => id).find(plainId) ?? "";
  for (const [name, text] of await unpacked(files)) {
    try {
      const found = partsIn(text, sheets);
      const [id, others] = [idOf(found), idOf(parts)];
      if (id && others && plainId(id) !== plainId(others))
        throw new Error(`its id is “${id}”, and not “${others}”`);
      if (found.some(({ page }) => parts.some((part) => part.page === page)))
        throw new Error("it is a second copy");
      parts.push(...found);
    } catch (failure) {
      refused.push(`${name} was not taken, as ${failure.message}.`);
    }
  }
  if (!parts.length) return `${refused.join(" ") || "There is no work in that."} Nothing has changed.`;
  if (idOf(parts) && !(await changeId(idOf(parts)))) return "Nothing has changed.";
  const lost = parts.reduce((sum, part) => sum + countLost(part), 0);
  if (lost && !(await ask(`This would replace what you have here in ${lost} of the boxes.`, "Replace")))
    return "Nothing was taken.";
  parts.forEach(apply);
  announce();
  const count = (kind) =>
    parts.flatMap(({ entries }) => entries).filter((entry) => entry[0] === kind && entry[2]).length;
  const counts = {
    Answers: count("answer"),
    "Cells of your own": count("added"),
    "Edits to lessons": count("edit"),
  };
  const taken = Object.entries(counts).flatMap(([what, n], i) => (n || !i ? [`${what} taken: ${n}.`] : []));
  return [...taken, "Nothing has been run.", ...refused].join(" ");
}
