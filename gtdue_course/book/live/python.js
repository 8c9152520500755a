// Starts Python when it is first wanted, gives it one run at a time, and stops it.
import { button, make, messages, page } from "./dom.js";

const LONGEST_MINUTES = 2; // for one cell, or for a pause in loading
const QUIET = 300; // milliseconds, within which a run ends without being announced
const STOPPED = "Stopped. Nothing that you typed is lost.";
const ADVICE = "Try again, reload the page, or use a newer browser.";
const FOR_THE_HOST = "Ask whoever runs the site to allow it.";

const words = make("span", { role: "status" });
const progress = make("progress", { ariaLabel: "Python's progress" });
const stop = button("Stop", () => abandon(new Error(STOPPED)));
const bar = messages.appendChild(
  make("div", { className: "gtdue-busy", hidden: true }, words, progress, stop),
);

let worker = null;
let waiting = null; // the callbacks of the step that the worker is on
let queue = Promise.resolve();
let stops = 0;

function say(text, share) {
  if (words.textContent !== text) words.textContent = text;
  if (share < 1) progress.value = share;
  else progress.removeAttribute("value");
}

// Ending the worker stops any loop. No state is lost, as each run starts from the page's text.
function abandon(reason) {
  stops++;
  worker?.terminate();
  worker = null;
  waiting?.reject(reason);
}

// Safari keeps the pages that a reader has left, for Back, and would keep a Python with each.
addEventListener("pagehide", () => abandon(new Error(STOPPED)));

// Wait for the worker to finish a step. Whatever becomes of it, it may be silent only so long.
function step(onMessage, explain, whySilent) {
  let limit;
  function allowTime() {
    clearTimeout(limit);
    limit = setTimeout(() => abandon(new Error(whySilent)), LONGEST_MINUTES * 60_000);
  }
  return new Promise((resolve, reject) => {
    waiting = { resolve, reject, explain };
    allowTime();
    worker.onmessage = ({ data }) => {
      if (data.done) return resolve();
      if ("failure" in data) return abandon(new Error(explain(data.failure)));
      allowTime();
      onMessage(data);
    };
  }).finally(() => clearTimeout(limit));
}

function start() {
  const explain = (why) =>
    `Python could not be loaded (${why}). ${why.includes("Content-Security-Policy") ? FOR_THE_HOST : ADVICE}`;
  say("Loading Python…", 0);
  try {
    worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  } catch (refusal) {
    throw new Error(explain(refusal.message));
  }
  worker.onerror = (event) =>
    abandon(new Error(waiting.explain(event.message ?? "its script did not arrive")));
  return step(
    ({ share }) => say(share < 1 ? "Loading Python…" : "Starting Python…", share),
    explain,
    explain(`nothing happened for ${LONGEST_MINUTES} minutes`),
  );
}

async function send(request, onCell) {
  const announcing = setTimeout(() => (bar.hidden = false), worker ? QUIET : 0);
  try {
    if (!worker) await start();
    say("Running…");
    worker.postMessage({ ...request, folder: page.folder ?? "" });
    await step(
      ({ cell }) => cell?.outputs && onCell(cell),
      (why) => `Python broke down (${why}). It starts afresh with your next run.`,
      `Stopped after ${LONGEST_MINUTES} minutes, with no verdict. Is there a loop that never ends?`,
    );
  } finally {
    clearTimeout(announcing);
    bar.hidden = true;
  }
}

// Run `request.sources` from `first` to `last`, calling `onCell({index, outputs})` after each.
// If the run cannot finish, the promise fails with a sentence for the reader.
export function run(request, onCell) {
  const stopsBefore = stops;
  const turn = queue.then(() => {
    if (stops > stopsBefore) throw new Error("Not run, as the run before it did not finish.");
    return send(request, onCell);
  });
  queue = turn.catch(() => {});
  return turn;
}

/**
 * @param {string} module A file in kernel/, whose function `answer` is called.
 * @param {object} facts Its arguments.
 * @returns {Promise<{value?: any, refusal?: string}>} What it returned, or else its InputError.
 */
export async function askPython(module, facts) {
  let answer;
  await run({ module, facts }, (reply) => (answer = reply));
  return answer;
}

/** @type {(blob: Blob) => Promise<string>} */
export const inBase64 = (blob) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split("base64,")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
