// What can be done to a sheet as a whole: check it, download it, upload it and reset it.
import {
  cells,
  check,
  code,
  exercises,
  forget,
  isCurrent,
  keepShown,
  refresh,
  results,
  sourceOf,
  spare,
  withRole,
  work,
} from "./answers.js";
import { button, make, narrate, page, row } from "./dom.js";
import { fromFile, toFile } from "./notebook.js";

async function checkAll() {
  await check(0, cells.length - 1, true);
  return `${exercises.filter(({ name }) => work.hasPassed(name)).length} of ${exercises.length} checks passed.`;
}

async function download() {
  // A grader distrusts a saved tick that the code beside it would not earn.
  const outputs = results.map((result, index) => (isCurrent(result, index) ? result.outputs : []));
  const file = toFile(
    cells.map(sourceOf),
    outputs,
    spare().map((key) => work.get(...key)),
  );
  make("a", { href: URL.createObjectURL(file), download: page.file }).click();
  const lacksId = !work.id() && withRole("numbers").length;
  return `Look for ${page.file} among your downloads.${lacksId ? " It has no id, and so the practice numbers." : ""}`;
}

async function upload(file) {
  let found;
  try {
    found = fromFile(await file.text());
  } catch (failure) {
    throw new Error(`${file.name} was not taken, as ${failure.message}. Nothing has changed.`);
  }
  if (!found.answers.size && !found.spare.length && !found.id)
    return `${file.name} is blank. Nothing has changed.`;
  const entries = [...found.answers].map(([name, text]) => ["answer", name, text]);
  if (found.id) entries.push(["student", "id", found.id]);
  const lost = entries.filter(([kind, name, text]) => ![null, text].includes(work.get(kind, name))).length;
  if (lost && !confirm(`${file.name} would replace what you have here in ${lost} of the boxes. Go on?`)) {
    return "Nothing has changed.";
  }
  const kept = spare().map((key) => work.get(...key));
  const others = found.spare.filter((text) => !kept.includes(text));
  const now = Date.now();
  entries.push(...others.map((text, i) => ["spare", String(now + i), text]));
  entries.forEach((entry) => work.set(...entry));
  refresh();
  return [
    `Answers taken from ${file.name}: ${found.answers.size}. Nothing has been run.`,
    others.length ? "Its other cells are at the foot of this page." : "",
    found.hasPictures ? "Its pictures were not taken, so keep that file." : "",
  ].join(" ");
}

async function resetAll() {
  if (!confirm("Delete all your work on this sheet? Download it first if you may want it again.")) return;
  for (const kind of ["answer", "passed", "spare"])
    work.names(kind).forEach((name) => work.set(kind, name, null));
  cells.forEach(forget);
  refresh();
  return "The sheet is blank again.";
}

export function toolbar() {
  const state = make("span", { role: "status" });
  const picker = make("input", { type: "file", hidden: true });
  picker.onchange = () =>
    picker.files.length && narrate(state, () => upload(picker.files[0])).then(() => (picker.value = ""));
  keepShown(
    () => code().join(),
    () => state.replaceChildren(),
  ); // what it said may no longer hold
  const acting = (text, action) => button(text, () => narrate(state, action));
  const buttons = [
    acting("Check all", checkAll),
    acting("Download", download),
    button("Upload", () => picker.click()),
  ];
  return row(...buttons, acting("Reset the sheet", resetAll), picker, state);
}
