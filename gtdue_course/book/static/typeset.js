// Typesets formulas after the page has loaded: those in new outputs, and those in a verdict's folds.
// The folds hold most of a lesson's formulas, which take much memory, so each waits until it is opened.
"use strict";

// live/outputs.js calls this too. conf.py says which formulas are typeset at once.
async function typeset(root, selector = MathJax.config.startup.elements[0]) {
  function whenFree() {
    const formulas = [...root.querySelectorAll(selector)].filter((f) => !f.querySelector("mjx-container"));
    return formulas.length && MathJax.typesetPromise(formulas);
  }
  // MathJax takes one job at a time.
  await (MathJax.startup.promise = MathJax.startup.promise.then(whenFree).catch(() => {}));
  fit(root);
}

// A click comes before the fold is painted. A search opens it with none.
for (const kind of ["click", "toggle"]) {
  addEventListener(
    kind,
    ({ target }) => {
      const fold = target.closest?.(".verdict details");
      if (fold) typeset(fold, ".math");
    },
    { capture: true },
  );
}
