// Shows on the front page how far the reader is with each sheet.
import { make, page } from "./dom.js";
import { workPanel } from "./files.js";
import { showStorageNotes } from "./keeping.js";
import { progressOn } from "./passes.js";
import { watch } from "./store.js";

function showProgress(sheet) {
  const { passed, toCheckAgain, written } = progressOn(sheet);
  const [value, max] = [passed + written, sheet.checked.length + sheet.written.length];
  const place = document.querySelector(`[data-sheet="${sheet.number}"] small`);
  const bar = make("progress", { max, value, ariaHidden: true });
  if (value) place.replaceChildren(bar, `${value === max ? "✓ " : ""}${value} of ${max} done`);
  else place.textContent = `${max} exercises`;
  if (toCheckAgain) place.append(`, ${toCheckAgain} to check again`);
}

watch(() => page.sheets.forEach(showProgress));
document.querySelector("#your-work").parentElement.append(workPanel());
showStorageNotes();
