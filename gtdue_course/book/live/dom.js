// What every live page uses.

// What the build says of this page; see gtdue_course/book/pages.py.
export const page = JSON.parse(document.getElementById("gtdue-page").textContent);

// An element with these properties. Strings among its children stay text.
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const button = (text, onclick, ariaLabel = null) =>
  make("button", { type: "button", onclick, ariaLabel }, text);
export const row = (...children) => make("div", { className: "gtdue-row" }, ...children);
export const cellElement = (index) => document.querySelector(`.tag_cell-${index}`);

// Messages stay at the foot of the window, wherever the reader is on the page.
export const messages = document.body.appendChild(
  make("aside", { className: "gtdue-messages", ariaLabel: "Messages" }),
);

// Put a question, and resolve to the choice, or to "" on Cancel. A frame may forbid `confirm`.
export function ask(question, ...choices) {
  const dialog = make("dialog", { className: "gtdue-question", ariaLabel: question });
  const cancel = Object.assign(
    button("Cancel", () => dialog.close("")),
    { autofocus: true },
  );
  const buttons = choices.map((choice) => button(choice, () => dialog.close(choice)));
  dialog.append(make("p", {}, question), row(...buttons, cancel));
  document.body.appendChild(dialog).showModal();
  return new Promise((resolve) => (dialog.onclose = () => (dialog.remove(), resolve(dialog.returnValue))));
}

// Do something slow or that may fail, and say in `state` how it goes.
export async function narrate(state, action) {
  state.textContent = "Running…";
  state.ariaBusy = true;
  state.textContent = await action().catch((failure) => failure.message);
  state.ariaBusy = false;
}
