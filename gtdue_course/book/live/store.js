// A reader's work, in localStorage. This is a released format: docs/book.md describes it, and
// every later book must read it. Each answer has its own entry, so two tabs never undo each other.
import { make, messages } from "./dom.js";

const VERSION = 1;
const BOOK = new URL("../..", import.meta.url).pathname; // other books may share the site
const unsaved = new Map(); // what the browser refused to store; null stands for a removal

const warning = messages.appendChild(make("div", { className: "gtdue-warning", role: "alert" }));
function warn() {
  warning.textContent =
    "This browser is not saving your answers. Download the sheet before you leave the page.";
}

export function warnIfUnavailable() {
  try {
    localStorage.setItem("gtdue-probe", "probe");
    localStorage.removeItem("gtdue-probe");
  } catch {
    warn();
  }
}

function stored(read, otherwise) {
  try {
    return read(localStorage);
  } catch {
    return otherwise;
  }
}

function write(key, text) {
  unsaved.set(key, text);
  try {
    for (const [key, text] of unsaved) {
      if (text === null) localStorage.removeItem(key);
      else localStorage.setItem(key, text);
      unsaved.delete(key);
    }
    warning.textContent = "";
  } catch {
    warn();
  }
}

addEventListener("beforeunload", (event) => [...unsaved.values()].some(Boolean) && event.preventDefault());

// Call this now, and whenever another tab may have changed the work.
export function watch(refresh) {
  for (const event of ["storage", "pageshow"]) addEventListener(event, refresh);
  refresh();
}

// The work on one sheet: texts, each under a kind and a name. Setting null removes one.
export function workOn(sheet) {
  const keyOf = (kind, name) => `gtdue ${VERSION} ${BOOK} ${sheet} ${kind} ${name}`;
  const read = (key) => (unsaved.has(key) ? unsaved.get(key) : stored((all) => all.getItem(key), null));
  const get = (kind, name) => read(keyOf(kind, name));
  const id = () => get("student", "id") ?? "";
  // A pass holds for the id and the answer that earned it.
  const attempt = (name) => JSON.stringify([id(), get("answer", name)]);
  return {
    get,
    id,
    attempt,
    set: (kind, name, text) => write(keyOf(kind, name), text),
    hasPassed: (name) => get("passed", name) === attempt(name),
    names(kind) {
      const start = keyOf(kind, "");
      const keys = [...new Set([...stored(Object.keys, []), ...unsaved.keys()])].sort();
      return keys
        .filter((key) => key.startsWith(start) && read(key) !== null)
        .map((key) => key.slice(start.length));
    },
  };
}
