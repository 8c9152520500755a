// The workbench's form. kernel/workbench.py reads the table, solves it and words every result.
import { make, narrate } from "./dom.js";
import { showOutputs } from "./outputs.js";
import { run } from "./python.js";

const RESULT = "application/x-gtdue-workbench+json";
const MOST_MEGABYTES = 5; // far more than the most jobs that the workbench takes
const OPTIONS = ["sheet", "encoding", "decimal"];
const KEPT = `gtdue-workbench ${location.pathname}`;

const bench = document.querySelector(".gtdue-workbench");
const [form, problems, result, state] = ["form", ".gtdue-problems", ".gtdue-result", "[role=status]"].map(
  (selector) => bench.querySelector(selector),
);
const fields = form.elements;
const part = (name) => result.querySelector(`[data-part=${name}]`);
let shown = null; // the files of the result on show, and the settings that gave it
let replaced = ""; // the table that the reader typed or pasted, before a button replaced it
let supplied = fields.table.defaultValue; // what a button put there

const settings = () => JSON.stringify(["table", "method", ...OPTIONS].map((name) => fields[name].value));

function warning() {
  const isBehind = Boolean(shown) && shown.settings !== settings();
  result.classList.toggle("gtdue-outdated", isBehind);
  result.querySelectorAll("[data-file]").forEach((button) => (button.disabled = isBehind));
  return isBehind ? "Changed, and not yet solved." : "";
}

function onEdit() {
  if (shown && state.ariaBusy !== "true") state.textContent = warning();
  try {
    sessionStorage.setItem(KEPT, fields.table.value);
  } catch {
    // The table then lasts only as long as the page.
  }
}

function replaceTable(text) {
  if (![supplied, ""].includes(fields.table.value)) replaced = fields.table.value;
  fields.table.value = text;
  supplied = fields.table.value;
  fields.undo.hidden = ["", text].includes(replaced);
  onEdit();
}

const inBase64 = (blob) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split("base64,")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });

async function ask(blob, name, method, options) {
  if (blob.size > MOST_MEGABYTES * 1e6)
    return { error: `${name}: is over ${MOST_MEGABYTES} MB; solve it with 'gtdue solve' in a terminal` };
  const request = JSON.stringify({ name, content: await inBase64(blob), method, options });
  // A string in JSON is also a string in Python.
  const source = `from gtdue_course.book.kernel.workbench import Result\nResult(${JSON.stringify(request)})`;
  let output;
  await run({ sources: [source], first: 0, last: 0 }, (reply) => (output = reply.outputs.at(-1)));
  return output.data?.[RESULT] ?? { error: output.traceback.join(" ") };
}

// Solve a file, which then takes the table's place, or else the table.
async function solve(file) {
  let asked = settings();
  const [name, method] = [file?.name ?? "your table", fields.method.value];
  const options = Object.fromEntries(OPTIONS.map((key) => [key, fields[key].value]).filter(([, value]) => value));
  const answer = await ask(file ?? new Blob([fields.table.value]), name, method, options);
  const lines = answer.error ? [["Not solved.", answer.error]] : answer.warnings.map((text) => ["Warning:", text]);
  problems.replaceChildren(...lines.map(([lead, text]) => make("p", {}, make("b", {}, lead), ` ${text}`)));
  result.hidden = Boolean(answer.error);
  shown = null;
  if (answer.error) {
    problems.scrollIntoView({ block: "nearest" });
    return "";
  }
  if (file) {
    OPTIONS.forEach((key) => (fields[key].value = "")); // they were for the file, and not for this text
    fields.method.value = method;
    replaceTable(answer.table);
    asked = settings();
  }
  shown = { settings: asked, files: answer.files, method };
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

const start = (file) => narrate(state, () => solve(file));
form.onsubmit = (event) => (event.preventDefault(), start());
form.oninput = onEdit;
form.querySelector("fieldset").onchange = () => shown && start();
fields.table.onkeydown = ({ key, ctrlKey, metaKey }) => {
  if (key === "Enter" && (ctrlKey || metaKey)) start();
};
fields.choose.onclick = () => fields.file.click();
fields.file.onchange = () => {
  if (fields.file.files.length) start(fields.file.files[0]);
  fields.file.value = ""; // so that the same file can be opened again
};
fields.clear.onclick = () => (replaceTable(""), fields.table.focus());
fields.example.onclick = () => replaceTable(fields.table.defaultValue);
fields.undo.onclick = () => (replaceTable(replaced), fields.table.focus());
result.addEventListener("toggle", (event) => fit(event.target), true); // a closed fold has no width

for (const button of result.querySelectorAll("[data-file]")) {
  button.onclick = () => {
    const href = URL.createObjectURL(new Blob([shown.files[button.dataset.file]]));
    make("a", { href, download: `${shown.method.toLowerCase()}-${button.dataset.file}` }).click();
  };
}

try {
  fields.table.value = sessionStorage.getItem(KEPT) ?? fields.table.value;
} catch {
  // See onEdit.
}
