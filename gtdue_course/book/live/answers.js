// The state of a sheet: its answers, which the store holds, and what their checks have said.
import { page } from "./dom.js";
import { withId } from "./notebook.js";
import { run } from "./python.js";
import { workOn } from "./store.js";

export const work = workOn(page.number);
export const cells = page.cells.map((cell, index) => {
  const { source, cell_type } = page.notebook.cells[index];
  return { ...cell, index, blank: source, isCode: cell_type === "code" };
});
export const withRole = (role) => cells.filter((cell) => cell.role === role);
export const exercises = withRole("answer").filter(({ last, index }) => last > index);
export const results = []; // by cell: its outputs, and the code that gave them
export const forget = ({ index }) => delete results[index];

const watchers = [];
export const refresh = () => watchers.forEach((watcher) => watcher());

// At each refresh, `show` is given the value of `read`, if that has changed.
export function keepShown(read, show) {
  let shown = Symbol("nothing yet");
  watchers.push(() => {
    const value = read();
    if (value !== shown) show((shown = value));
  });
}

export function sourceOf({ role, name, blank }) {
  if (role === "id") return withId(blank, work.id());
  return (name && work.get("answer", name)) ?? blank;
}

export const code = () => cells.map((cell) => (cell.isCode ? sourceOf(cell) : ""));

// Whether a result came from the code that now stands in its cell and all those above.
export const isCurrent = (result, index) =>
  code().every((source, i) => i > index || source === result.sources[i]);

export function save({ name, blank }, text) {
  work.set("answer", name, text === blank ? null : text);
  refresh();
}

// The kind and name of each text with no place on the sheet: uploaded cells, and answers to
// exercises that have gone.
export function spare() {
  const orphans = work.names("answer").filter((name) => !cells.some((cell) => cell.name === name));
  return [...orphans.map((name) => ["answer", name]), ...work.names("spare").map((name) => ["spare", name])];
}

const isRight = ({ output_type, metadata }) =>
  output_type !== "error" && (metadata?.gtdue?.verdict ?? "right") === "right";

// Run the cells from `first` to `last`, and record which of their exercises pass.
export async function check(first, last, keepGoing) {
  const sources = code();
  const asked = exercises.filter(({ index }) => first <= index && index <= last);
  const attempts = asked.map(({ name }) => work.attempt(name));
  await run({ sources, first, last, keepGoing }, ({ index, outputs }) => {
    // If an error ends the run, what the later cells said before must not stay.
    if (index === first) cells.slice(first, last + 1).forEach(forget);
    results[index] = { outputs, sources };
    refresh();
  });
  asked.forEach(({ name, index, last }, i) => {
    const passed = cells.slice(index, last + 1).every((cell) => results[cell.index]?.outputs.every(isRight));
    work.set("passed", name, passed ? attempts[i] : null);
  });
  refresh();
}
