// Lists the reader's texts that have no place on a page, so that none is lost unseen.
import { ask, button, make, row } from "./dom.js";
import { announce, watch } from "./store.js";

export function deleteButton(work, keys, label = null) {
  async function remove() {
    if (await ask("Delete this for good?", "Delete")) keys().forEach((key) => work.set(...key, null));
    announce();
  }
  return button("Delete", remove, label);
}

// `keys` gives the kind and name of each.
export function listSpare(work, keys) {
  const element = make("div", { className: "gtdue-spare" });
  const about =
    "These texts of yours have no place on this page. They do not run, and are saved with your work.";
  const boxFor = (key) =>
    make("div", {}, make("pre", {}, work.get(...key)), row(deleteButton(work, () => [key])));
  let shown;
  watch(() => {
    const now = JSON.stringify([work.student(), keys()]);
    if (now !== shown)
      element.replaceChildren(...(keys().length ? [make("p", {}, about), ...keys().map(boxFor)] : []));
    shown = now;
  });
  return element;
}
