// Readers' work, in localStorage. Each text has its own entry, so two tabs never undo each other.
//
// This is format 2, which every later book must read; format 1 is moved into it when the book
// opens. tests/formats/book_* has samples of both, and of the zip that files.js writes.
// A key is "gtdue 2 " and the JSON list [book, student, page, kind, name]: the book's path, the id
// as the grader folds it, and a sheet's number or a lesson's path.
//
//   kind        name                                  value
//   answer      the cell's grade_id                   its text; a blank answer has no key
//   passed      the same                              JSON: the checks' digest, the id, the code
//   added       rank, type and id of the cell above   an uploaded cell of the student's own
//   picture     its text's name, "/" and a file name  a data URL
//   edit        a lesson cell's id, and a checksum    the edited code
//   spare       anything                              a text whose place was taken
//   frame       "sheet"                               JSON: an uploaded edition; see kernel/upload.py
//   place       "last", on the page "book"            the lesson or sheet that was open last
//   merged      a time, likewise                      JSON: the id that was merged in, and its moves
//   downloaded  "at"                                  a time
//   student     "id", with no student or page         the present id, as typed
//   brought     another book's path, likewise         when its work was brought here
//
// Spare texts, and work on a cell that a later build drops, never run. They are shown at the foot
// of the page, and go at the end of a download as raw cells.
import { make, messages } from "./dom.js";
import { entriesInFormat1 } from "./format1.js";

export const BOOK = new URL("../..", import.meta.url).pathname; // other books may share the site
const PREFIX = "gtdue 2 ";
const LARGE = 200_000; // characters; a larger value is stored only if it leaves this much room
const unsaved = new Map(); // what the browser refused to store; null stands for a removal

const keyOf = ({ book, student, page, kind, name }) =>
  PREFIX + JSON.stringify([book, student, page, kind, name]);

export function placeOf(key) {
  const [book, student, page, kind, name] = JSON.parse(key.slice(PREFIX.length));
  return { book, student, page, kind, name };
}

// The grader's rule: letter case and spaces around an id do not count. Python folds case letter
// by letter, and keeps the dotless i apart.
export function plainId(id) {
  const fold = (letter) => letter.toLowerCase().toUpperCase().toLowerCase();
  const plain = id.normalize("NFKC").trim().replace(/[^ı]/gu, fold);
  return plain === "..." ? "" : plain;
}

function stored(use, otherwise) {
  try {
    return use(localStorage);
  } catch {
    return otherwise;
  }
}

const read = (key) => (unsaved.has(key) ? unsaved.get(key) : stored((all) => all.getItem(key), null));
const keysFrom = (start) =>
  [...new Set([...stored(Object.keys, []), ...unsaved.keys()])]
    .filter((key) => key.startsWith(start) && unsaved.get(key) !== null)
    .sort();

// Returns whether the browser took it.
function put(key, text) {
  const taken = stored((all) => {
    if (text?.length > LARGE) all.setItem("gtdue-probe", "x".repeat(LARGE));
    if (text === null) all.removeItem(key);
    else all.setItem(key, text);
    return true;
  }, false);
  stored((all) => all.removeItem("gtdue-probe"));
  return taken;
}

const warning = messages.appendChild(make("div", { className: "gtdue-warning", role: "alert" }));
const isAvailable = () => put("gtdue-probe", "probe");

export function warnOfUnsaved() {
  const [key, text] = [...unsaved].sort(([, a], [, b]) => (b?.length ?? 0) - (a?.length ?? 0))[0] ?? [];
  const advice = "Press “Save all work” before you leave the page.";
  let words = "";
  if (text?.length > LARGE && unsaved.size === 1) {
    const { page, kind } = placeOf(key);
    const size = (text.length / 1e6).toFixed(1);
    words = `One ${kind} on sheet ${page} is too large for this browser to keep (${size} MB). The rest is saved. ${advice}`;
  } else if (key || !isAvailable()) {
    words = `This browser is not saving all your work, as its storage is full or switched off. ${advice}`;
  }
  if (warning.textContent !== words) warning.textContent = words;
}

let persisting;
function write(key, text) {
  unsaved.set(key, text);
  // The newest goes first, as it may make room for the others.
  for (const each of new Set([key, ...unsaved.keys()]))
    if (put(each, unsaved.get(each))) unsaved.delete(each);
  if (unsaved.size || warning.textContent) warnOfUnsaved();
  // Other browsers decide this by themselves. Firefox would put a question to the reader.
  if (!navigator.userAgent.includes("Firefox")) persisting ??= navigator.storage?.persist?.().catch(() => {});
}

addEventListener("beforeunload", (event) => [...unsaved.values()].some(Boolean) && event.preventDefault());

const watchers = [];
export const announce = () => watchers.forEach((watcher) => watcher());
for (const event of ["storage", "pageshow"]) addEventListener(event, announce);

// Call this now, at each `announce`, and whenever another tab may have changed the work.
export function watch(refresh) {
  watchers.push(refresh);
  refresh();
}

// One student's work on one page: texts, each under a kind and a name. Setting null removes one.
// With no student given, it follows whoever is at the book.
export function workOn(page, student) {
  const owner = () => student ?? plainId(typedId());
  const key = (kind, name) => keyOf({ book: BOOK, student: owner(), page, kind, name });
  return {
    student: owner,
    get: (kind, name) => read(key(kind, name)),
    set: (kind, name, text) => write(key(kind, name), text),
    jot: (kind, name, text) => put(key(kind, name), text), // for what is not worth a warning
    names: (kind) => keysFrom(key(kind, "").slice(0, -2)).map((each) => placeOf(each).name),
  };
}

export const settings = workOn("", "");
export const typedId = () => settings.get("student", "id") ?? "";
export const isWritten = ({ kind }) => ["answer", "added", "picture", "spare", "edit"].includes(kind);

// What all the books on this site hold, in either format.
export function entries() {
  const keys = keysFrom(PREFIX).map((key) => ({ ...placeOf(key), key, text: read(key) }));
  return [...keys, ...entriesInFormat1(keysFrom("gtdue 1 "), read, plainId)];
}

// Put an entry into this book without replacing anything. A text whose place is taken is kept
// as a spare. Returns the key that now holds it, if one does.
export function adopt(entry) {
  const key = keyOf({ ...entry, book: BOOK });
  if (read(key) === null) write(key, entry.text);
  if (read(key) === entry.text) return key;
  if (!isWritten(entry) || entry.kind === "picture") return null;
  return adopt({ ...entry, kind: "spare", name: `${entry.name}+` });
}

// Storage may have no room for two copies, so the old one goes first, and returns if need be.
export function move(entry, student) {
  write(entry.key, null);
  const key = adopt({ ...entry, student });
  if (key ? unsaved.has(key) : isWritten(entry)) stored((all) => all.setItem(entry.key, entry.text));
  return key;
}

for (const entry of entriesInFormat1(keysFrom(`gtdue 1 ${BOOK} `), read, plainId)) {
  if (entry.key) move(entry, entry.student);
  else adopt(entry);
}
