// The front page's table of how far the reader is with each sheet.
import { make, page } from "./dom.js";
import { progressOn } from "./passes.js";
import { watch } from "./store.js";

function sheetRow(sheet) {
  const { title, href, checked, written } = sheet;
  const { passed, written: proofs } = progressOn(sheet);
  const bar = make("progress", { max: checked.length, value: passed, ariaHidden: true });
  const cells = [
    [make("a", { href }, title)],
    [bar, `${passed} of ${checked.length}`],
    [written.length ? `${proofs} of ${written.length}` : "none"],
  ];
  return make("tr", {}, ...cells.map((parts) => make("td", {}, ...parts)));
}

const fold = document.querySelector(".gtdue-progress");
fold.open = page.sheets.some((sheet) => progressOn(sheet).started);
watch(() => fold.querySelector("tbody").replaceChildren(...page.sheets.map(sheetRow)));
