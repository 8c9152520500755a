// Fits formulas and tables to a narrow screen. MathJax 3 breaks no lines by itself.
"use strict";

const LONG = 15; // characters in a formula; a shorter one always stays on one line

// MathJax names each character's element after its code point.
function isOneOf(part, characters) {
  const code = part.localName === "mjx-mo" && part.firstChild?.className.match(/mjx-c(\w+)/);
  return Boolean(code) && characters.includes(String.fromCodePoint(parseInt(code[1], 16)));
}

// Where a line may break, from the best place to the worst.
const BREAKS = [
  (part) => part.previousSibling?.localName === "mjx-mspace" && parseFloat(part.previousSibling.style.width) >= 1,
  (part) => part.localName === "mjx-mtext", // a word, such as "for" or "or"
  (part) => isOneOf(part, "=≤≥<>≠"),
  (part) => isOneOf(part, "+−") && part.getAttribute("space") === "3",
];

// Nest the parts of a row in boxes, each of which wraps only if it is too long for a whole line.
function allowBreaks(row, [isBreak, ...worse]) {
  const runs = [[]];
  let [brackets, inBars] = [0, false];
  for (const part of row.children) {
    if (!brackets && !inBars && runs.at(-1).length && isBreak(part)) runs.push([]);
    runs.at(-1).push(part);
    brackets += isOneOf(part, "([{") - isOneOf(part, ")]}");
    inBars = inBars !== isOneOf(part, "|");
  }
  for (const run of runs) {
    const box = row.appendChild(document.createElement("span"));
    box.className = worse.length ? "gtdue-clause" : "gtdue-term";
    box.append(...run);
    if (worse.length) allowBreaks(box, worse);
  }
}

function keepPunctuation(formula) {
  const text = formula.nextSibling;
  const marks = text?.nodeType === Node.TEXT_NODE && text.data.match(/^[.,:;?!)]+/);
  if (!marks) return;
  formula.append(marks[0]);
  text.data = text.data.slice(marks[0].length);
}

// A table that is too wide, and has more columns than rows, is turned on its side.
function turn(table) {
  const columns = table.rows[0].cells.length;
  table.style.setProperty("--columns", columns);
  table.classList.remove("gtdue-turned");
  const isTooWide = table.offsetWidth > table.parentElement.clientWidth;
  table.classList.toggle("gtdue-turned", isTooWide && columns > table.rows.length);
}

// A list may wrap between its items, but not at the hyphen in a job's name.
function keepNames(cell) {
  const items = cell.textContent.match(/[^ ,][^,]*,?/g) ?? [];
  if (items.length < 2 || cell.children.length) return;
  const boxes = items.map((textContent) => Object.assign(document.createElement("span"), { textContent }));
  cell.replaceChildren(...boxes.flatMap((box) => [box, " "]));
}

function fitTables(root) {
  root.querySelectorAll("table.dataframe td").forEach(keepNames);
  root.querySelectorAll("table.dataframe").forEach(turn);
}

function fitFormulas(root) {
  root.querySelectorAll("span.math").forEach(keepPunctuation);
  for (let formula of root.querySelectorAll("mjx-math:not(.gtdue-long)")) {
    if (formula.querySelectorAll("mjx-c").length < LONG || formula.closest("table")) continue;
    formula.classList.add("gtdue-long");
    while (formula.firstChild.matches(":is(mjx-mstyle, mjx-mrow, mjx-texatom):only-child")) {
      formula = formula.firstChild;
      formula.classList.add("gtdue-long");
    }
    allowBreaks(formula, BREAKS);
    // After a box that wraps, a full stop would stand on a line of its own.
    const marks = formula.closest("span.math")?.lastChild;
    if (marks?.nodeType === Node.TEXT_NODE) [...formula.querySelectorAll(".gtdue-term")].pop().append(marks);
  }
}

// A box that hides a part says so, and takes the focus, as a keyboard can scroll no other.
function reachScrollers(root) {
  const boxes = "mjx-container[display], .text_html, .table-wrapper, pre, p:has(> .math), .cell_output > div";
  for (const box of root.querySelectorAll(boxes)) {
    const hides = box.scrollWidth > box.clientWidth + 2 && getComputedStyle(box).overflowX === "auto";
    box.classList.toggle("gtdue-scrolls", hides);
    if (hides) box.tabIndex = 0;
  }
}

// typeset.js calls this too, on what it typesets.
function fit(root) {
  fitTables(root);
  fitFormulas(root);
  reachScrollers(root);
}

fitTables(document);
addEventListener("resize", () => (fitTables(document), reachScrollers(document)));
addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  fit(document);
});
