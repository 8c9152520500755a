// Shows a notebook's outputs, and Markdown with formulas.
import { tex } from "@mdit/plugin-tex";
import DOMPurify from "dompurify";
import MarkdownIt from "markdown-it";
import { make } from "./dom.js";

export const CHART = "text/x-gtdue-chart";
// Nothing that is shown may run, restyle the page, pass for a control or fetch a file.
const ALLOWED = {
  USE_PROFILES: { html: true },
  FORBID_TAGS: ["style", "form", "input", "button", "img", "picture", "source", "audio", "video"],
  RETURN_DOM_FRAGMENT: true,
};

function formula(source, display) {
  const text = withTags.utils.escapeHtml(source);
  return display ? `<div class="math">\\[${text}\\]</div>` : `<span class="math">\\(${text}\\)</span>`;
}
const reader = (html) =>
  MarkdownIt({ html }).disable("image").use(tex, { render: formula, allowInlineWithSpace: true });
const [withTags, tagsAsText] = [reader(true), reader(false)];
const fromHtml = (html, className) => make("div", { className }, DOMPurify.sanitize(html, ALLOWED));

export const written = (text) => fromHtml(tagsAsText.render(text), "");

function shown({ output_type: kind, text, traceback, data }) {
  if (kind === "stream") return make("pre", {}, text);
  if (kind === "error") return make("pre", { className: "gtdue-error" }, traceback.join("\n"));
  const html = data[CHART] ?? data["text/html"];
  const markdown = data["text/markdown"] ?? data["text/latex"];
  if (html) return fromHtml(html, "text_html");
  return markdown ? fromHtml(withTags.render(markdown), "") : make("pre", {}, data["text/plain"]);
}

// Put these elements in a box, typeset and fitted to the screen as the rest of the page is.
export async function fill(box, ...elements) {
  await MathJax.startup.promise;
  MathJax.typesetClear([box]);
  box.replaceChildren(...elements);
  await typeset(box);
}

export const showOutputs = (box, outputs) => fill(box, ...outputs.map(shown));

// Where a cell's outputs go: the box that holds its saved ones, or a new one.
export function outputBox(cell) {
  const box =
    cell.querySelector(".cell_output") ?? cell.appendChild(make("div", { className: "cell_output" }));
  box.ariaLive = "polite";
  return box;
}
