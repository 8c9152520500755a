// The controls of a plan made by hand. kernel/pictures.py prices each plan and draws it.
import { button, make, narrate, row } from "./dom.js";
import { showOutputs } from "./outputs.js";

const PLAN = "application/x-gtdue-plan+json";
export let plan; // the arguments of gtdue.Plan, from when the reader starts to play
let firstPlan; // as JSON

/** @returns {string} The plan as JSON, or "" while it is the one that the game starts with. */
export function movesMade() {
  const now = JSON.stringify(plan);
  return plan && now !== firstPlan ? now : "";
}

// A row of names, with a button between each two that swaps them in the array.
function order(label, names, onMove) {
  const places = names.map((name) => make("b", {}, name));
  function swap(place) {
    names.splice(place, 2, names[place + 1], names[place]);
    places.forEach((element, i) => (element.textContent = names[i]));
    onMove();
  }
  const swapper = (place) =>
    button("⇄", () => swap(place), `${label}: swap places ${place + 1} and ${place + 2}`);
  const parts = places.flatMap((element, i) => (i ? [swapper(i - 1), element] : [element]));
  return control("order", label, make("span", { className: "gtdue-label" }, `${label}:`), ...parts);
}

function dueDate(group, end, onMove) {
  const label = `${group} due`;
  const value = make("b", {}, plan.due_dates[group]);
  const input = make("input", {
    type: "range",
    max: end,
    ariaLabel: label,
    oninput: () => move(input.value),
  });
  input.value = plan.due_dates[group];
  function move(date) {
    input.value = date; // which rounds it, and keeps it within the ends
    value.textContent = plan.due_dates[group] = input.valueAsNumber;
    onMove();
  }
  const step = (sign, by, words) =>
    button(sign, () => move(input.valueAsNumber + by), `${label}: one step ${words}`);
  const name = make("span", { className: "gtdue-label" }, `${label}: `, value);
  return { move, element: control("slider", label, name, step("−", -1, "back"), input, step("+", 1, "on")) };
}

const control = (kind, ariaLabel, ...children) =>
  make("div", { className: `gtdue-control gtdue-${kind}`, role: "group", ariaLabel }, ...children);

// Dragging along a group's rows moves its due date, by the script that the explorers use.
function dragOn(chart, end, dates) {
  const share = (pixels, from, size) =>
    (pixels - chart.getBoundingClientRect()[from]) / chart.getBoundingClientRect()[size];
  function track() {
    const { left, width } = chart.querySelector(".axis").getBoundingClientRect();
    return Array.from({ length: end + 1 }, (_, date) => share(left + (width * date) / end, "left", "width"));
  }
  function mark(rows) {
    const [control, { top, bottom }] = [rows.dataset.group, rows.getBoundingClientRect()];
    const x = track()[plan.due_dates[control]];
    return { control, x, top: share(top, "top", "height"), bottom: share(bottom, "top", "height") };
  }
  allowDragging(chart, {
    track,
    marks: () => [...chart.querySelectorAll("[data-group]")].map(mark),
    stop: (group) => plan.due_dates[group],
    move: (group, date) => dates.get(group).move(date),
  });
}

export function planGame(figure, runCell) {
  const chart = make("div", { className: "gtdue-view" });
  const [cost, words] = [make("b"), make("span")];
  const readout = make("p", { className: "gtdue-readout", role: "status" }, cost, words);
  const state = make("span", { role: "status" });

  async function draw() {
    const outputs = await runCell();
    const shown = outputs.at(-1).data?.[PLAN];
    if (!shown) throw new Error(outputs.at(-1).traceback.join(" "));
    await showOutputs(chart, outputs);
    [cost.textContent, words.textContent] = [shown.cost, shown.words];
    return shown;
  }

  // Moves that come while one is being drawn are drawn together, after it.
  let moved = false;
  async function onMove() {
    moved = true;
    if (figure.ariaBusy === "true") return;
    figure.ariaBusy = true;
    try {
      while (moved) {
        moved = false;
        await draw();
      }
    } catch (failure) {
      [cost.textContent, words.textContent] = ["This plan has not been priced.", failure.message];
    }
    figure.ariaBusy = false;
  }

  async function play() {
    plan = undefined;
    const shown = await draw();
    plan = shown.plan;
    firstPlan = JSON.stringify(plan);
    const dates = new Map(plan.group_order.map((group) => [group, dueDate(group, shown.end, onMove)]));
    const groups = [...dates].flatMap(([group, date]) => [
      order(group, plan.job_orders[group], onMove),
      date.element,
    ]);
    const controls = make(
      "div",
      { className: "gtdue-controls" },
      order("group order", plan.group_order, onMove),
      make("div", { className: "gtdue-control gtdue-restart" }, state, start),
      ...groups,
    );
    Object.assign(start, { textContent: "Start again", className: "" });
    dragOn(chart, shown.end, dates);
    figure.replaceChildren(chart, readout, controls);
    figure.classList.add("gtdue-playing");
    controls.querySelector("button").focus({ preventScroll: true });
    return "";
  }

  const start = button("Play", () => narrate(state, play));
  const note = figure.querySelector(".gtdue-remark:not(.gtdue-behind)");
  start.className = "gtdue-primary";
  state.textContent = "Take the controls. This loads Python into the page.";
  note.replaceChildren(row(start, state));
  figure.prepend(note);
}
