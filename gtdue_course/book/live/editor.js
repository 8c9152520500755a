// A box to type Python or Markdown in.
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { Annotation } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

const PYTHON = [
  pythonLanguage,
  syntaxHighlighting(classHighlighter),
  bracketMatching(),
  indentOnInput(),
  indentUnit.of("    "),
];
const fromPage = Annotation.define();

// `onEdit` hears of the reader's changes, and not of those made by setting `text`.
export function editor({ text, label, onEdit, onRun, prose = false }) {
  const runKeys = prose ? [] : ["Ctrl-Enter", "Cmd-Enter", "Shift-Enter"];
  // Tab indents only where indenting means something, and elsewhere moves on as usual.
  const inIndentation = ({ state }) => {
    const { from, to } = state.selection.main;
    const line = state.doc.lineAt(from);
    return !prose && (to > line.to || (line.number > 1 && !state.sliceDoc(line.from, from).trim()));
  };
  const tab = (command) => (view) => inIndentation(view) && command(view);
  const view = new EditorView({
    doc: text,
    extensions: [
      prose ? [] : PYTHON,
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
    ],
  });
  return {
    element: view.dom,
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
