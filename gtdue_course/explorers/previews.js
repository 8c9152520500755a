// Shows a picture that was drawn ahead as soon as a control moves, before the kernel answers.
// previews.py draws and sends the pictures.

// A slider has an index, and a row of names has only its value.
const stateOf = (control) => control.get("index") ?? control.get("value");

async function connect(model, signal) {
  const [screen, readout, ...controls] = await Promise.all(
    model.get("widget_ids").map((id) => model.widget_manager.get_model(id)),
  );
  const ready = new Map();

  // set_state changes a widget in this page alone, and tells the kernel nothing.
  function catchUp() {
    const state = controls.map(stateOf);
    const frame = ready.get(JSON.stringify(state));
    if (!frame) return;
    const shown = screen.get("shows");
    if (JSON.stringify(shown.state) !== JSON.stringify(state)) {
      screen.set_state({ shows: { state, marks: frame.marks }, value: frame.picture });
    } else if (shown.covered) return;
    readout.set_state({ value: frame.readout });
  }

  // The kernel swaps the names too, but only once the click has reached it.
  function swapAhead({ target }) {
    for (const control of controls) {
      const row = target.closest?.(`.gtdue-order-${control.model_id}`);
      const place = row ? [...row.querySelectorAll("button")].indexOf(target) : -1;
      if (place < 0) continue;
      const names = [...control.get("value")];
      names.splice(place, 2, names[place + 1], names[place]);
      control.set_state({ value: names });
    }
  }

  // Watching the screen and the readout keeps a late answer from replacing a newer picture.
  // Plain "change" is lost when a slider is moved by anything but its own handle.
  for (const widget of [screen, readout, ...controls]) {
    widget.on("change:index change:value change:shows", () => queueMicrotask(catchUp));
  }
  document.addEventListener("click", swapAhead, { signal });
  model.on("msg:custom", ({ forget, state, ...frame }, [picture] = []) => {
    if (forget) ready.clear();
    else ready.set(JSON.stringify(state), { ...frame, picture });
  });
  model.send("listening");
}

export default {
  initialize({ model }) {
    // Not awaited: anywidget gives up on a widget that takes two seconds to start.
    const closing = new AbortController();
    connect(model, closing.signal);
    return () => closing.abort();
  },
};
