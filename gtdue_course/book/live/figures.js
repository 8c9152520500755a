// A lesson's pictures are drawn ahead, so each says when an edit has left it behind.
import { make, page } from "./dom.js";

const toWorkbench = () => [
  "This picture was drawn ahead with the lesson's own numbers, and cannot follow your edit above. ",
  "To solve a shop with your numbers, use ",
  make("a", { href: "11_workbench.html" }, "the workbench"),
  ".",
];
const TO_RESTART = "The game starts from your edit above once you press Play or Start again.";

// Returns a function to call after each edit of `sources`.
export function watchFigures(sources) {
  const reviews = [...document.querySelectorAll(".gtdue-figure[data-cell]")].map((figure) => {
    const { role, needs } = page.cells[figure.dataset.cell];
    const note = make("p", { className: "gtdue-remark gtdue-behind" });
    note.append(...(role === "game" ? [TO_RESTART] : toWorkbench()));
    const isEdited = (index) => sources[index] !== page.cells[index].source;
    return () => (needs.some(isEdited) ? figure.prepend(note) : note.remove());
  });
  return () => reviews.forEach((review) => review());
}
