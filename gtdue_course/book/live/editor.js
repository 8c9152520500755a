// A box to type Python or Markdown in.
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { Annotation, Compartment, EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { inWesternKeys } from "./keyboards.js";
import { plainId, typedId, watch } from "./store.js";

// Phones and word processors put these in place of the characters that Python wants.
const TYPOGRAPHIC = [
  [/[“”„‟″]/g, '"'],
  [/[‘’‚‛′]/g, "'"],
  [/[\u2010-\u2015\u2212]/g, "-"],
  [/[×·⋅]/g, "*"],
  [/[÷⁄]/g, "/"],
  [/≤/g, "<="],
  [/≥/g, ">="],
  [/≠/g, "!="],
  [/…/g, "..."],
  [/\p{Zs}/gu, " "],
  [/[\u200b\u2060\ufeff]/g, ""],
];
export const plainCharacters = (text) =>
  TYPOGRAPHIC.reduce((plain, pair) => plain.replace(...pair), inWesternKeys(text));

// Strings and comments in pasted code are meant as they are.
const plainCode = (code) =>
  code.replace(/("""[^]*?"""|"[^"\n]*"|'[^'\n]*'|#.*)|[^]/gu, (all, meant) => meant ?? plainCharacters(all));

const plainInput = EditorState.transactionFilter.of((transaction) => {
  if (!transaction.isUserEvent("input")) return transaction;
  const changes = [];
  transaction.changes.iterChanges((_from, _to, from, to, text) => {
    const insert = plainCode(text.toString());
    if (insert !== text.toString()) changes.push({ from, to, insert });
  });
  return changes.length ? [transaction, { changes, sequential: true }] : transaction;
});

const PYTHON = [
  plainInput,
  pythonLanguage,
  syntaxHighlighting(classHighlighter),
  bracketMatching(),
  indentOnInput(),
  indentUnit.of("    "),
];
const fromPage = Annotation.define();
const margin = new Compartment();

// `onEdit` hears of the reader's changes, and not of those made by setting `text`.
export function editor({ text, label, onEdit, onRun, prose = false, python = !prose }) {
  const runKeys = prose ? [] : ["Ctrl-Enter", "Cmd-Enter", "Shift-Enter"];
  // Tab indents only where indenting means something, and elsewhere moves on as usual.
  const inIndentation = ({ state }) => {
    const { from, to } = state.selection.main;
    const line = state.doc.lineAt(from);
    return !prose && (to > line.to || (line.number > 1 && !state.sliceDoc(line.from, from).trim()));
  };
  const tab = (command) => (view) => inIndentation(view) && command(view);
  const extensions = [
    python ? PYTHON : indentUnit.of("    "),
    margin.of([]),
    history(),
    keymap.of([
      ...runKeys.map((key) => ({ key, run: () => (onRun(), true) })),
      { key: "Tab", run: tab(indentWithTab.run), shift: tab(indentWithTab.shift) },
      ...defaultKeymap,
      ...historyKeymap,
    ]),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: 0, spellcheck: prose }),
    EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions[0].annotation(fromPage)) onEdit(state.doc.toString());
    }),
  ];
  const view = new EditorView({ doc: text, extensions });
  let owner = plainId(typedId());
  watch(() => {
    if (owner === plainId(typedId())) return;
    owner = plainId(typedId());
    // Undo must not reach another student's text, so start afresh once the page has set this one's.
    queueMicrotask(() => view.setState(EditorState.create({ doc: view.state.doc, extensions })));
  });
  return {
    element: view.dom,
    setMargin(labels) {
      const formatNumber = (line) => labels[line - 1] ?? labels.at(-1);
      view.dispatch({ effects: margin.reconfigure(lineNumbers({ formatNumber })) });
    },
    type(insert, back) {
      const { from, to } = view.state.selection.main;
      const selection = { anchor: from + insert.length - back };
      view.dispatch({ changes: { from, to, insert }, selection, userEvent: "input", scrollIntoView: true });
      view.focus();
    },
    get text() {
      return view.state.doc.toString();
    },
    set text(insert) {
      if (insert === this.text) return;
      view.dispatch({
        changes: { from: 0, to: view.state.doc.length, insert },
        annotations: fromPage.of(true),
      });
    },
  };
}
