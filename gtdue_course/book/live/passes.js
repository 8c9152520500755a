// Which exercises have passed, and so how far the reader is with a sheet.
import { workOn } from "./store.js";

// `sheet` is what summary_of gives in sheets.py. To stay current, call this within store.js's watch.
export function progressOn(sheet) {
  const work = workOn(sheet.number);
  return {
    started: work.names("answer").length > 0,
    passed: sheet.checked.filter(work.hasPassed).length,
    written: sheet.written.filter((name) => work.get("answer", name)).length,
  };
}
