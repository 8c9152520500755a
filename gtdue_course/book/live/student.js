// Who is at the book. One id holds for every page, and work is kept under it.
import { ask, button, make, row } from "./dom.js";
import { announce, BOOK, entries, isWritten, move, plainId, settings, typedId, watch } from "./store.js";

export const entriesOf = (student) =>
  entries().filter((entry) => entry.book === BOOK && entry.page && entry.student === student);

// Returns false if the reader thinks better of it. With no id, the work stays under the old one.
export async function changeId(id) {
  const [from, to] = [plainId(typedId()), plainId(id)];
  if (to && to !== from && entriesOf(from).some(isWritten)) {
    const [same, other] = [from ? "A correction" : "It is mine", "Another person"];
    const question = from
      ? `The work here is kept under “${typedId()}”. Is “${id}” a correction of that id, or another person?`
      : `There is work here that has no id. Is it yours, “${id}”, or another person's?`;
    const detail = from
      ? "A correction moves the work to the new id. For another person, it stays under the old one."
      : "Your numbers will change with your id, so answers worked by hand need working again.";
    const reply = await ask(`${question} ${detail}`, same, other);
    if (!reply) return false;
    if (reply === same) entriesOf(from).forEach((entry) => move(entry, to));
  }
  settings.set("student", "id", to ? id.trim() : "");
  announce();
  return true;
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
    await changeId(input.value);
    [input.value, asking] = [typedId(), false];
  }
  input.onblur = () => document.hasFocus() && take(); // not when the reader goes to look the id up
  input.onkeyup = ({ key }) => key === "Enter" && take();
  watch(() => shown === typedId() || (input.value = shown = typedId()));
  return row(make("label", {}, "Your id ", input), button("Use this id", take));
}
