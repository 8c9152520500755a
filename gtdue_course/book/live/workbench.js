// The workbench's form. kernel/workbench.py reads the table, solves it and words every result.
import { button, make, narrate, row } from "./dom.js";
import { keepPlace } from "./keeping.js";
import { showOutputs } from "./outputs.js";
import { askPython, inBase64 } from "./python.js";
import { putBack, replaced } from "./shelf.js";

const MOST_MEGABYTES = 5; // far more than the most jobs that the workbench takes
const OPTIONS = ["sheet", "encoding", "decimal"];
const KEPT = `gtdue-workbench ${location.pathname}`; // the table's text
const SHELF = `${KEPT} shelf`; // its file's warnings, and the tables that it replaced

const bench = document.querySelector(".gtdue-workbench");
const [form, problems, result, state] = ["form", ".gtdue-problems", ".gtdue-result", "[role=status]"].map(
  (selector) => bench.querySelector(selector),
);
const fields = form.elements;
const example = fields.table.defaultValue;
const part = (name) => result.querySelector(`[data-part=${name}]`);
let shown = null; // the files of the result on show, and the settings that gave it
let file = null; // which Solve reads, until the reader turns to the text
let tables = { shown: { text: example, warnings: [] }, shelf: [] };

const settings = () => JSON.stringify(["table", "method", ...OPTIONS].map((name) => fields[name].value));

function warning() {
  const isBehind = Boolean(shown) && shown.settings !== settings();
  result.classList.toggle("gtdue-outdated", isBehind);
  result.querySelectorAll("[data-file]").forEach((button) => (button.disabled = isBehind));
  return isBehind ? "Changed, and not yet solved." : "";
}

function onEdit() {
  if (shown && state.ariaBusy !== "true") state.textContent = warning();
  tables.shown.text = fields.table.value;
  fields.undo.hidden = !tables.shelf.length;
  fields.undo.textContent = `Put back my table${tables.shelf.length > 1 ? ` (${tables.shelf.length} kept)` : ""}`;
  fields.close.hidden = !file;
  fields.close.textContent = file ? `Close ${file.name}` : "";
  try {
    sessionStorage.setItem(KEPT, fields.table.value);
    sessionStorage.setItem(SHELF, JSON.stringify({ warnings: tables.shown.warnings, shelf: tables.shelf }));
  } catch {
    // The table then lasts only as long as the page.
  }
}

function closeFile() {
  if (file) OPTIONS.forEach((key) => (fields[key].value = "")); // they were for the file
  file = null;
  onEdit();
}

function showTables(next) {
  tables = next;
  fields.table.value = tables.shown.text;
  onEdit();
}

// The text in the box lacks what its file's warnings name, so they stay with it.
const keptWarnings = () => tables.shown.warnings.map((text) => ({ lead: "Warning:", text }));

function turnTo(next) {
  showTables(next);
  closeFile();
  tell(keptWarnings());
}

function select({ row, before, text }) {
  const lines = fields.table.value.split("\n");
  const start = lines.slice(0, row - 1).reduce((sum, line) => sum + line.length + 1, before.length);
  fields.table.focus();
  fields.table.setSelectionRange(start, start + text.length);
  const { scrollWidth, scrollHeight, clientWidth, clientHeight } = fields.table;
  const widest = lines.reduce((most, line) => Math.max(most, line.length), 1);
  const across = (scrollWidth * before.length) / widest - clientWidth / 3;
  fields.table.scrollTo(across, (scrollHeight * row) / lines.length - clientHeight / 2);
  fields.table.scrollIntoView({ block: "center" });
}

// A cell of the text is a button away. One in a file is shown, with the rows around it.
function tell(lines) {
  const boxes = lines.map(({ lead, text, span, html }) => {
    const box = make("div", {}, make("p", {}, make("b", {}, lead), ` ${text}`));
    if (span) box.append(row(button(`Go to row ${span.row}`, () => select(span))));
    if (html) showOutputs(box.appendChild(make("div", { className: "cell_output" })), [{ data: { "text/html": html } }]);
    return box;
  });
  problems.replaceChildren(...boxes);
  if (lines.some(({ text }) => text.includes(" option"))) form.querySelector("details").open = true;
}

async function ask(blob, name, method, options) {
  if (blob.size > MOST_MEGABYTES * 1e6)
    return { error: { text: `${name}: is over ${MOST_MEGABYTES} MB; solve it with 'gtdue solve' in a terminal` } };
  const facts = { name, content: await inBase64(blob), is_typed: !(blob instanceof File), method, options };
  return (await askPython("workbench", facts)).value;
}

// Solve the file that is open, which then takes the table's place, or else the table.
async function solve() {
  let asked = settings();
  const [source, method] = [file, fields.method.value];
  const name = source?.name ?? "your table";
  const options = Object.fromEntries(OPTIONS.map((key) => [key, fields[key].value]).filter(([, value]) => value));
  const answer = await ask(source ?? new Blob([fields.table.value]), name, method, options);
  const said = answer.error ? [answer.error] : answer.warnings;
  const lead = answer.error ? "Not solved." : "Warning:";
  tell([...said.map((line) => ({ ...line, lead })), ...(source ? [] : keptWarnings())]);
  result.hidden = Boolean(answer.error);
  shown = null;
  if (answer.error) {
    problems.scrollIntoView({ block: "nearest" });
    return "";
  }
  if (source) {
    fields.method.value = method;
    showTables(replaced(tables, { text: answer.table, warnings: said.map(({ text }) => text) }, example));
    asked = settings();
  }
  shown = { settings: asked, files: answer.files, method };
  part("about-files").textContent = answer.aboutFiles.map((text) => `${text}.`).join(" ");
  for (const key of ["chart", "methods", "jobs", "worked"])
    await showOutputs(part(key), [{ data: { [key === "worked" ? "text/markdown" : "text/html"]: answer[key] } }]);
  for (const table of part("worked").querySelectorAll("table")) {
    table.before(make("div", { className: "table-wrapper" }));
    table.previousSibling.append(table);
  }
  fit(result);
  state.scrollIntoView({ block: "start" });
  return warning() || `Solved ${name}: ${answer.size}.`;
}

const start = () => narrate(state, solve);
form.onsubmit = (event) => (event.preventDefault(), start());
form.oninput = ({ target }) => (target === fields.table ? closeFile() : onEdit());
form.querySelector("fieldset").onchange = () => shown && start();
fields.table.onkeydown = ({ key, ctrlKey, metaKey }) => {
  if (key === "Enter" && (ctrlKey || metaKey)) start();
};
fields.choose.onclick = () => fields.file.click();
fields.file.onchange = async () => {
  const [chosen] = fields.file.files;
  if (!chosen) return;
  if (chosen.name !== file?.name) closeFile();
  // A copy, as a browser will not read a file again once it has changed on disk.
  file = chosen.size > MOST_MEGABYTES * 1e6 ? chosen : new File([await chosen.arrayBuffer()], chosen.name);
  fields.file.value = ""; // so that the same file can be opened again
  onEdit();
  start();
};
const replaceBy = (text) => turnTo(replaced(tables, { text, warnings: [] }, example));
fields.close.onclick = () => (turnTo(tables), fields.table.focus());
fields.clear.onclick = () => (replaceBy(""), fields.table.focus());
fields.example.onclick = () => replaceBy(example);
fields.undo.onclick = () => (turnTo(putBack(tables, example)), fields.table.focus());
result.addEventListener("toggle", (event) => fit(event.target), true); // a closed fold has no width

for (const button of result.querySelectorAll("[data-file]")) {
  button.onclick = () => {
    const href = URL.createObjectURL(new Blob([shown.files[button.dataset.file]]));
    make("a", { href, download: `${shown.method.toLowerCase()}-${button.dataset.file}` }).click();
  };
}

try {
  const { warnings = [], shelf = [] } = JSON.parse(sessionStorage.getItem(SHELF)) ?? {};
  turnTo({ shown: { text: sessionStorage.getItem(KEPT) ?? fields.table.value, warnings }, shelf });
} catch {
  // See onEdit.
}
keepPlace();
