// Puts a proof's lines in order by dragging or by buttons. The answer's text stays the record.
import Sortable from "sortablejs";
import { button, make } from "./dom.js";

const ASSIGNMENT = /^proof\s*=\s*(\[[^\]]*\]|"[^"\n]*"|'[^'\n]*')/gm;
const assignment = (text) => [...text.matchAll(ASSIGNMENT)].at(-1);
const letterOf = (item) => item.querySelector("strong")?.textContent.match(/^([A-Z])\.$/)?.[1];

// The lettered list of the question above an answer's cell, if the answer is `proof = [...]`.
export function linesFor(cell, blank) {
  const lists = assignment(blank) ? [...cell.parentElement.querySelectorAll(":scope > ul")] : [];
  return lists.findLast(
    (list) =>
      list.compareDocumentPosition(cell) & Node.DOCUMENT_POSITION_FOLLOWING &&
      [...list.children].every(letterOf),
  );
}

// Returns the element, and a function that shows the order that `code` now holds.
export function arrange(list, code, onEdit) {
  const [chosen, unused] = [
    make("ol", { ariaLabel: "Your proof" }),
    make("ul", { ariaLabel: "Lines left out" }),
  ];
  const said = make("p", { role: "status" });
  const letters = () => [...chosen.children].map((item) => item.dataset.letter);

  function save() {
    const line = `proof = [${
      letters()
        .map((letter) => `"${letter}"`)
        .join(", ") || "..."
    }]`;
    const [text, old] = [code.text, assignment(code.text)];
    code.text = old
      ? text.slice(0, old.index) + line + text.slice(old.index + old[0].length)
      : `${text}\n${line}`;
    onEdit(code.text);
  }

  const items = new Map();
  for (const original of [...list.children]) {
    const letter = letterOf(original);
    const item = make("li", {}, make("span", { className: "gtdue-grip", ariaHidden: true }, "⠿"));
    // `focus` names the button to go on from, as the one that was pressed may now be hidden.
    function action(text, label, className, act, focus = className) {
      const onclick = () => (act(), save(), item.querySelector(`.${focus}`).focus());
      return Object.assign(button(text, onclick, label), { className });
    }
    const buttons = [
      action("Use", `Use line ${letter}`, "use", () => chosen.append(item), "drop"),
      action("↑", `Move line ${letter} up`, "up", () => item.previousSibling?.before(item)),
      action("↓", `Move line ${letter} down`, "down", () => item.nextSibling?.after(item)),
      action("Drop", `Drop line ${letter}`, "drop", () => unused.append(item), "use"),
    ];
    item.append(
      make("div", {}, ...original.childNodes),
      make("span", { className: "gtdue-row" }, ...buttons),
    );
    item.dataset.letter = letter;
    items.set(letter, item);
  }
  list.remove();

  for (const side of [chosen, unused]) {
    // A finger drags by the grip, so that the rest of a line still scrolls the page.
    const handle = matchMedia("(pointer: coarse)").matches ? ".gtdue-grip" : null;
    const group = { put: (_, from) => [chosen, unused].includes(from.el) };
    new Sortable(side, {
      group,
      handle,
      filter: "button",
      preventOnFilter: false,
      forceFallback: true,
      onEnd: save,
    });
  }

  function refresh() {
    const typed = new Set(assignment(code.text)?.[1].toUpperCase().match(/[A-Z]/g));
    unused.append(...items.values());
    chosen.append(...[...typed].filter((letter) => items.has(letter)).map((letter) => items.get(letter)));
    said.textContent = `Your proof: ${letters().join(", ") || "no lines yet"}`;
  }
  const help = make("p", {}, "Lines left out. Drag one by its grip, or press Use.");
  return { element: make("div", { className: "gtdue-lines" }, said, chosen, help, unused), refresh };
}
