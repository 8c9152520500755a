// Starts Python when it is first wanted, gives it one run at a time, and stops it.
import { button, make, messages, page } from "./dom.js";

const LONGEST_MINUTES = 2; // for one cell; the slowest in the course takes about ten seconds
const QUIET = 300; // milliseconds, within which a run ends without being announced

const words = make("span", { role: "status" });
const progress = make("progress", { ariaLabel: "Python's progress" });
const stop = button("Stop", () => abandon(new Error("Stopped. Nothing that you typed is lost.")));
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

const step = (onCell, explain) =>
  new Promise((resolve, reject) => (waiting = { resolve, reject, onCell, explain }));

function start() {
  say("Loading Python…", 0);
  const started = step(null, (why) => `Python could not be loaded (${why}). Try again, or reload the page.`);
  worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.onerror = (event) =>
    abandon(new Error(waiting.explain(event.message ?? "its script did not arrive")));
  worker.onmessage = ({ data }) => {
    if ("share" in data) say(data.share < 1 ? "Loading Python…" : "Starting Python…", data.share);
    else if (data.cell) waiting.onCell(data.cell);
    else if (data.done) waiting.resolve();
    else abandon(new Error(waiting.explain(data.failure)));
  };
  return started;
}

async function send(request, onCell) {
  const announcing = setTimeout(() => (bar.hidden = false), worker ? QUIET : 0);
  let limit;
  function allowTime() {
    clearTimeout(limit);
    const why = `Stopped after ${LONGEST_MINUTES} minutes, with no verdict. Is there a loop that never ends?`;
    limit = setTimeout(() => abandon(new Error(why)), LONGEST_MINUTES * 60_000);
  }
  try {
    if (!worker) await start();
    say("Running…");
    allowTime();
    worker.postMessage({ ...request, folder: page.folder });
    await step(
      (cell) => (allowTime(), cell.outputs && onCell(cell)),
      (why) => `Python broke down (${why}). It starts afresh with your next run.`,
    );
  } finally {
    [announcing, limit].forEach(clearTimeout);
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
