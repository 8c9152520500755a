// Shows the frame and the readout that the build made for the state of an explorer's controls.
// allowDragging comes from dragging.js, which the notebooks use too.
"use strict";

const NEARBY = 6; // stops to each side of every control, fetched before they are asked for
const REST = 200; // milliseconds without a move, after which those are fetched
const PAINTED = 30; // milliseconds, by when the frame of a move is on screen
const KEY_STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

function nearest(places, target) {
  const gaps = places.map((place) => Math.abs(place - target));
  return gaps.indexOf(Math.min(...gaps));
}

function swapped(control, stop, place) {
  const names = [...control.stops[stop]];
  names.splice(place, 2, names[place + 1], names[place]);
  return control.stops.findIndex((order) => order.every((name, i) => name === names[i]));
}

// The stops that one gesture reaches within `reach` steps, the nearest first.
function around(control, reach) {
  if (control.kind === "order") {
    return control.stops[0].slice(1).map((_, i) => swapped(control, control.stop, i));
  }
  const gap = (stop) => Math.abs(stop - control.stop);
  return [...control.stops.keys()].filter((stop) => gap(stop) <= reach).sort((a, b) => gap(a) - gap(b));
}

// Each kind of control listens to its elements, and returns a function that updates them.
const KINDS = {
  slider(element, control, move) {
    const input = element.querySelector("input");
    const [back, on] = element.querySelectorAll("button");
    const step = (by) => move(Math.max(0, Math.min(control.stops.length - 1, control.stop + by)));
    back.onclick = () => step(-1);
    on.onclick = () => step(1);
    // Stops are unevenly spaced, so the input runs freely and is snapped to them.
    input.oninput = () => move(nearest(control.places, input.valueAsNumber));
    input.onkeydown = (event) => {
      if (!(event.key in KEY_STEPS) || event.altKey || event.metaKey) return;
      event.preventDefault();
      step(KEY_STEPS[event.key]);
    };
    return () => {
      input.value = control.places[control.stop];
      input.setAttribute("aria-valuetext", control.stops[control.stop]);
      element.querySelector("b").textContent = control.stops[control.stop];
    };
  },
  choice(element, control, move) {
    const buttons = element.querySelectorAll("button");
    buttons.forEach((button, stop) => (button.onclick = () => move(stop)));
    return () => buttons.forEach((b, stop) => b.setAttribute("aria-pressed", stop === control.stop));
  },
  order(element, control, move) {
    element.querySelectorAll("button").forEach((button, place) => {
      button.onclick = () => move(swapped(control, control.stop, place));
    });
    const names = element.querySelectorAll("b");
    return () => names.forEach((name, place) => (name.textContent = control.stops[control.stop][place]));
  },
};

function animate(root) {
  const { controls, tracks, marks, readouts } = JSON.parse(root.querySelector("script").textContent);
  const [source, image] = root.querySelector("picture").children;
  const [cost, words] = root.querySelector(".gtdue-readout").children;
  const screen = matchMedia(source.media);
  const layout = () => (screen.matches || root.classList.contains("gtdue-narrow") ? "phone" : "wide");
  const address = (frame, shape = layout()) => `${root.dataset.frames}/${shape}-${frame}.webp`;
  const frameWith = (moved, stop) =>
    controls.reduce((frame, c) => frame * c.stops.length + (c === moved ? stop : c.stop), 0);
  const named = (name) => controls.find((control) => control.name === name);
  const fetched = new Map();
  for (const control of controls) control.stop = control.start;
  let [asked, shown, resting] = [0, 0, null];

  // Images, unlike fetch(), may be loaded by a page that was opened from disk.
  function load(frame, fetchPriority) {
    const src = address(frame);
    if (!fetched.has(src)) {
      const arrival = new Promise((onload, onerror) => {
        Object.assign(new Image(), { fetchPriority, onload, onerror, src });
      });
      // Holding the image keeps it in the browser's memory. A failed one is asked for again.
      fetched.set(src, arrival.then((event) => event.target, () => void fetched.delete(src)));
    }
    return fetched.get(src);
  }

  function loadAround(control, reach = NEARBY) {
    for (const stop of around(control, reach)) load(frameWith(control, stop), "low");
    clearTimeout(control.decoding);
    control.decoding = setTimeout(() => decodeAround(control), PAINTED);
  }

  // Decoding is half the time of a move, so the next frame to each side is decoded ahead.
  function decodeAround(control) {
    // WebKit keeps such frames after the page is left: some 30 MB for each lesson that is read.
    if (navigator.vendor.startsWith("Apple")) return;
    for (const stop of around(control, 1)) {
      load(frameWith(control, stop), "low").then((next) => next?.decode().catch(() => {}));
    }
  }

  // The readout changes with the picture, and a late frame never replaces a newer one.
  async function show() {
    const [frame, turn] = [frameWith(), ++asked];
    root.setAttribute("aria-busy", true);
    const arrived = await load(frame, "high");
    if (turn < shown) return;
    shown = turn;
    root.setAttribute("aria-busy", turn < asked);
    [cost.textContent, words.textContent] = readouts[frame];
    root.classList.toggle("gtdue-stale", !arrived);
    if (!arrived) return words.prepend("The picture for this move could not be loaded. ");
    source.srcset = address(frame, "phone");
    image.src = address(frame, "wide");
  }

  root.querySelectorAll(".gtdue-control").forEach((element) => {
    const control = named(element.dataset.name);
    const update = KINDS[control.kind](element, control, move);
    function move(stop) {
      control.stop = stop;
      update();
      show();
      loadAround(control, Infinity);
      clearTimeout(resting);
      resting = setTimeout(() => controls.forEach((other) => loadAround(other)), REST);
    }
    update();
    control.move = move;
  });
  if (Object.keys(tracks).length) {
    allowDragging(image, {
      marks: () => marks[layout()][frameWith()],
      track: (name) => tracks[name][layout()],
      stop: (name) => named(name).stop,
      move: (name, stop) => named(name).move(stop),
    });
  }
  addEventListener("load", () => controls.forEach((control) => loadAround(control)));
}

document.querySelectorAll(".gtdue-explorer").forEach(animate);
