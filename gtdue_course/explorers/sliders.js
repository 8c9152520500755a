// Ties an explorer's sliders to its picture, and names the controls for screen readers.
// dragging.py sends this script after dragging.js, which defines allowDragging.

// ipywidgets spaces a slider's stops evenly, but a due date's need not be.
function spaceStops(noUiSlider, track) {
  const [first, last] = [track[0], track.at(-1)];
  if (first === last) return;
  const range = { min: 0, max: track.length - 1 };
  track.slice(1, -1).forEach((x, i) => (range[`${(100 * (x - first)) / (last - first)}%`] = i + 1));
  noUiSlider.updateOptions({ range, snap: true }, false);
}

// Left alone, a slider has no name, and announces the number of its stop and not the value.
function announce(handle, slider) {
  const labels = slider.get("_options_labels");
  const label = labels[slider.get("index")];
  handle.setAttribute("aria-label", slider.get("description"));
  handle.setAttribute("aria-valuetext", label);
  const values = [labels[0], label, labels.at(-1)].map((text) => {
    const [above, below = 1] = String(text).replace("≈", "").split("/");
    return above / below;
  });
  if (values.some(Number.isNaN)) return;
  ["min", "now", "max"].forEach((key, i) => handle.setAttribute(`aria-value${key}`, values[i]));
}

async function connect(model, signal) {
  const ids = model.get("ids");
  const screen = await model.widget_manager.get_model(ids.screen);
  const sliders = {};
  for (const [name, id] of Object.entries(ids.sliders)) {
    sliders[name] = await model.widget_manager.get_model(id);
  }
  const equipped = new WeakSet();
  const dates = {
    marks: () => (screen.comm_live ? screen.get("shows").marks : []),
    track: (name) => model.get("tracks")[name],
    stop: (name) => sliders[name].get("index"),
    move(name, stop) {
      sliders[name].set("index", stop);
      sliders[name].save_changes();
    },
  };

  function equipSlider(element, name, slider) {
    const say = () => announce(element.querySelector(".noUi-handle"), slider);
    const space = () => {
      if (name in model.get("tracks")) spaceStops(element.noUiSlider, model.get("tracks")[name]);
    };
    element.noUiSlider.on("update.gtdue", say);
    slider.on("change:_options_labels change:description", say);
    model.on("change:tracks", space);
    space();
  }

  function equip() {
    for (const box of document.querySelectorAll(`.gtdue-${ids.box}`)) {
      const picture = box.querySelector("img");
      if (picture && !equipped.has(picture)) {
        equipped.add(picture);
        picture.alt = screen.get("tooltip");
        if (Object.keys(model.get("tracks")).length) allowDragging(picture, dates);
      }
      for (const [name, slider] of Object.entries(sliders)) {
        const element = box.querySelector(`.gtdue-${slider.model_id} .noUi-target`);
        if (!element || equipped.has(element)) continue;
        equipped.add(element);
        equipSlider(element, name, slider);
      }
      for (const swap of box.querySelectorAll("[class*=gtdue-order] button")) swap.ariaLabel = swap.title;
      box.querySelector(".gtdue-readout")?.setAttribute("role", "status");
    }
  }

  // Views come late and in any order. explorer.css has each part start an animation as it appears.
  const appeared = ({ animationName }) => animationName === "gtdue-appear" && equip();
  document.addEventListener("animationstart", appeared, { signal });
  equip();
}

export default {
  initialize({ model }) {
    const closing = new AbortController();
    connect(model, closing.signal); // not awaited, as in previews.js
    return () => closing.abort();
  },
};
