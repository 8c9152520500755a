// What can be done to a sheet as a whole: check it, download it, upload it and reset it.
import {
  cells,
  check,
  exercises,
  isCurrent,
  keepShown,
  program,
  results,
  withRole,
  work,
} from "./answers.js";
import { ask, button, make, narrate, page, row } from "./dom.js";
import { allWorkButtons, downloadSheet, fileButton, takeFiles } from "./files.js";
import { passOn } from "./passes.js";
import { announce, typedId } from "./store.js";

async function checkAll() {
  await check([...program().keys()][0], cells.length - 1);
  const passed = exercises.filter(({ name }) => passOn(work, name)?.edition === page.edition);
  return `${passed.length} of ${exercises.length} checks passed.`;
}

async function download() {
  const current = cells.filter(({ index, runs }) => isCurrent(index) && !runs);
  const outputs = Object.fromEntries(current.map(({ id, index }) => [id, results.get(index).outputs]));
  const lacksId = !typedId() && withRole("numbers").length;
  return downloadSheet(page, outputs) + (lacksId ? " It has no id, and so the practice numbers." : "");
}

async function resetAll() {
  const question = "Delete all your work on this sheet? Download it first if you may want it again.";
  if (!(await ask(question, "Delete"))) return "";
  for (const kind of ["answer", "added", "picture", "spare", "passed", "frame", "downloaded"])
    work.names(kind).forEach((name) => work.set(kind, name, null));
  results.clear();
  announce();
  const id = typedId() && ` The id “${typedId()}” stays, as it holds for the whole book.`;
  return `Your work on this sheet is deleted.${id}`;
}

function lastDownload() {
  const line = make("p", { className: "gtdue-small" });
  const when = (time) =>
    new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const risk = "A browser can clear your work; Safari does after a week without a visit.";
  keepShown(
    () => work.get("downloaded", "at"),
    (time) =>
      (line.textContent = `${time ? `Last downloaded ${when(time)}` : "Not downloaded yet"}. ${risk}`),
  );
  return line;
}

export function toolbar() {
  const state = make("span", { role: "status" });
  keepShown(
    () => [work.student(), ...program()].join(),
    () => state.replaceChildren(),
  ); // what it said may no longer hold
  const acting = (text, action) => button(text, () => narrate(state, action));
  const buttons = [
    acting("Check all", checkAll),
    acting("Download", download),
    ...fileButton("Upload", state, (files) => takeFiles(files, page.number)),
    acting("Reset the sheet", resetAll),
    ...allWorkButtons(state),
  ];
  return [row(...buttons, state), lastDownload()];
}
