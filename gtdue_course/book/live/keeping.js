// What a page must say about where a reader's work is kept.
import { button, make, row } from "./dom.js";
import { adopt, announce, BOOK, entries, isWritten, settings, watch } from "./store.js";
import { aboutReader, tellOfNewId } from "./student.js";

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

/** Have static/place.js keep the place for each student. */
export function keepPlace() {
  const place = { get: () => aboutReader.get("place", "last"), set: (to) => aboutReader.jot("place", "last", to) };
  const earlier = browsersPlace.take(); // from a book that kept one place for everyone
  if (earlier && !place.get()) place.set(earlier);
  watch(() => leadBack(place));
  // Not at every change of id: a tab in the background is not where that student has been.
  for (const event of ["pageshow", "focus", "click", "keyup"]) addEventListener(event, () => rememberPlace(place));
  rememberPlace(place);
}

export function showStorageNotes() {
  keepPlace();
  tellOfNewId();
  const notes = [...(isInAnotherSite() ? [frameNote()] : []), offerToBring()];
  document.querySelector("article h1").after(...notes);
}
