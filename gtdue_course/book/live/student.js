// Who is at the book. One id holds for every page, and work is kept under it.
import { ask, button, make, messages, row } from "./dom.js";
import { isEnter } from "./keyboards.js";
import { merge, undoMerge } from "./merging.js";
import { adopt, announce, BOOK, entries, isWritten, move, placeOf, plainId, settings, typedId, watch, workOn } from "./store.js";

export const entriesOf = (student) =>
  entries().filter((entry) => entry.book === BOOK && entry.page && entry.student === student);
export const aboutReader = workOn("book");

const placeIn = (key) => key && placeOf(key);
const store = {
  entriesOf,
  give: (entry, student) => placeIn(adopt({ ...entry, student })),
  move: (entry, _from, to) => placeIn(move(entry, to)),
  remove: ({ page, kind, name }, student) => workOn(page, student).set(kind, name, null),
};

let known = typedId(); // the id that this page last told of

function setId(id) {
  settings.set("student", "id", (known = id));
  announce();
}

/**
 * Ask whatever a change of id needs asking. Nothing changes until the result is called.
 * With no id, the work stays under the old one.
 * @param {string} id
 * @param {boolean} bringsWork Whether a file is about to put work under that id.
 * @returns {Promise<(() => void) | null>} Null if the reader thinks better of it.
 */
export async function proposeId(id, bringsWork = false) {
  const typed = typedId();
  const [from, to] = [plainId(typed), plainId(id)];
  const hasWork = (student) => entriesOf(student).some(isWritten);
  const isMerge = bringsWork || hasWork(to);
  let moves = false;
  if (to && to !== from && hasWork(from)) {
    const [same, other] = [from ? "A correction" : "It is mine", "Another person"];
    const question = from
      ? `The work here is kept under “${typed}”. Is “${id}” a correction of that id, or another person?`
      : `There is work here that has no id. Is it yours, “${id}”, or another person's?`;
    const detail = from
      ? "A correction moves the work to the new id. For another person, it stays under the old one."
      : "Your numbers will change with your id, so answers worked by hand need working again.";
    const warning = isMerge ? ` Take care: “${id}” has work already, and “${same}” merges the two.` : "";
    const reply = await ask(`${question} ${detail}${warning}`, same, other);
    if (!reply) return null;
    moves = reply === same;
  }
  return () => {
    const record = { id: typed, moves: moves ? merge(store, from, to) : [] };
    if (moves && isMerge) workOn("book", to).set("merged", String(Date.now()), JSON.stringify(record));
    setId(to ? id.trim() : "");
  };
}

/** @returns {HTMLElement} An offer to undo the latest merge into the present id, while there is one. */
function mergeNote() {
  const note = make("div", { className: "gtdue-note", role: "status" });
  function offer(name) {
    const { id, moves } = JSON.parse(aboutReader.get("merged", name));
    const forget = () => (aboutReader.set("merged", name, null), announce());
    function undo() {
      undoMerge(store, moves, plainId(id), aboutReader.student());
      forget();
      setId(id);
    }
    const whose = id ? `“${id}”` : "an empty id";
    const words = `The work of ${whose} was merged into that of “${typedId()}”. Where both had a text, the one from ${whose} is at the foot of its page.`;
    return [make("p", {}, words), row(button(`Undo, and go back to ${whose}`, undo), button("Keep it so", forget))];
  }
  let shown;
  watch(() => {
    const name = aboutReader.names("merged").at(-1);
    if (name !== shown) note.replaceChildren(...((shown = name) ? offer(name) : []));
  });
  return note;
}

/** Say so when another tab has changed the id, as this page then shows that student's work. */
export function tellOfNewId() {
  const note = messages.appendChild(make("div", { className: "gtdue-notice", role: "status" }));
  watch(() => {
    const isNew = plainId(known) !== plainId(typedId());
    known = typedId();
    if (!isNew) return;
    const whose = known ? `“${known}”` : "no id";
    const close = button("OK", () => note.replaceChildren());
    note.replaceChildren(row(`Another tab changed the id. This page now shows the work under ${whose}.`, close));
  });
}

export function idBox() {
  const input = make("input", {
    type: "text",
    autocapitalize: "off",
    autocomplete: "off",
    spellcheck: false,
  });
  let [shown, asking] = [null, false];
  async function take() {
    if (asking || input.value === typedId()) return;
    asking = true;
    (await proposeId(input.value))?.();
    [input.value, asking] = [typedId(), false];
  }
  input.onblur = () => document.hasFocus() && take(); // not when the reader goes to look the id up
  let entered = false; // taken when the key is let go, or it would also answer the question
  input.onkeydown = (event) => void (entered = isEnter(event));
  input.onkeyup = () => entered && ((entered = false), take());
  watch(() => shown === typedId() || (input.value = shown = typedId()));
  return [row(make("label", {}, "Your id ", input), button("Use this id", take)), mergeNote()];
}
