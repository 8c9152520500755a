// Which exercises have passed, and so how far the reader is with a sheet.
// A pass has its tick in every download, so the grader holds the exercise if it fails there.
// A tick from JupyterLab or an earlier build stays in the file, but is no pass.
import { plainId, workOn } from "./store.js";

const addedCode = (work) =>
  work
    .names("added")
    .filter((name) => name.split(" ")[1] === "code")
    .map((name) => work.get("added", name));

// A record of all that a verdict rests on: the build's checks, the id, the answers with these
// names, and the reader's own cells.
export const passFor = (work, edition, names, textOf = (name) => work.get("answer", name)) => ({
  edition,
  id: work.student(),
  answers: Object.fromEntries(names.map((name) => [name, textOf(name)])),
  added: addedCode(work),
});

// Whether a pass is for the work as it now stands. It may come from a file, and be anything.
export const fits = (pass, work, name) =>
  typeof pass?.id === "string" &&
  plainId(pass.id) === work.student() &&
  pass.answers?.[name] !== undefined &&
  Object.entries(pass.answers).every(([each, text]) => work.get("answer", each) === text) &&
  JSON.stringify(pass.added) === JSON.stringify(addedCode(work));

// The answer's pass, or null. It counts only if its edition is the sheet's.
export function passOn(work, name) {
  const pass = JSON.parse(work.get("passed", name));
  return fits(pass, work, name) ? pass : null;
}

// `sheet` is what summary_of gives in sheets.py. To stay current, call this within store.js's watch.
export function progressOn(sheet) {
  const work = workOn(sheet.number);
  const passes = sheet.checked.map((name) => passOn(work, name)).filter(Boolean);
  const passed = passes.filter(({ edition }) => edition === sheet.edition).length;
  return {
    passed,
    toCheckAgain: passes.length - passed,
    written: sheet.written.filter((name) => work.get("answer", name)).length,
  };
}
