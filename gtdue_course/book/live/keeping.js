// The controls for all of a reader's work, and what a page must say about where it is kept.
import { button, make, narrate, row } from "./dom.js";
import { saveAll, takeFiles } from "./files.js";
import { adopt, announce, BOOK, entries, isWritten, settings, watch } from "./store.js";
import { idBox } from "./student.js";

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
  return make("div", { className: "gtdue-toolbar" }, idBox(), row(...allWorkButtons(state), state));
}

// Another path of this site that has work, which has not been brought here. After several moves,
// the latest is the one that no book has taken from.
function earlierAddress() {
  const all = entries();
  const paths = all.filter((entry) => entry.book !== BOOK && isWritten(entry)).map(({ book }) => book);
  const open = paths.filter((path) => !settings.get("brought", path));
  return open.find((path) => !all.some(({ kind, name }) => kind === "brought" && name === path)) ?? open[0];
}

function offerToBring() {
  const note = make("div", { className: "gtdue-note", role: "status" });
  function bring(path) {
    entries().forEach((entry) => entry.book === path && adopt(entry));
    settings.set("brought", path, new Date().toISOString());
    announce();
    note.prepend(
      make("p", {}, "That work is here now. A text whose box was filled is at the foot of its page."),
    );
  }
  let shown;
  watch(() => {
    const path = earlierAddress();
    if (path === shown) return;
    const words = ["This browser has work from a book at ", make("code", {}, path), ". Has the book moved?"];
    const offer = [make("p", {}, ...words), row(button("Bring that work here", () => bring(path)))];
    note.replaceChildren(...((shown = path) ? offer : []));
  });
  return note;
}

function isInAnotherSite() {
  try {
    return top.location.origin !== location.origin;
  } catch {
    return true;
  }
}

// The address is spelt out, as a frame may be forbidden to open tabs.
const frameNote = () =>
  make(
    "div",
    { className: "gtdue-note" },
    make(
      "p",
      {},
      make("b", {}, "Your work may not be kept here, "),
      "as the book is inside another site, which may also block downloads. ",
      make("a", { href: location.href, target: "_blank" }, "Open it in a tab of its own"),
      ", or go to ",
      make("code", {}, location.href),
      ". Work done here moves there by “Save all work” and “Take work back”.",
    ),
  );

export function showStorageNotes() {
  const notes = [...(isInAnotherSite() ? [frameNote()] : []), offerToBring()];
  document.querySelector("article h1").after(...notes);
}
