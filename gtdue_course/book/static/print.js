// Paper has no folds, so they are opened for printing and closed again. Folded code stays so.

{
  /** @type {HTMLDetailsElement[]} */
  let opened = [];

  addEventListener("beforeprint", () => {
    opened = [...document.querySelectorAll("details")].filter((fold) => !fold.open && !fold.matches(".hide"));
    for (const fold of opened) fold.open = true;
    // A working's formulas are typeset when its fold opens, and the printer does not wait for that.
    const raw = document.querySelectorAll(".verdict details .math:not(:has(mjx-container))");
    if (raw.length) Reflect.get(window, "MathJax")?.typeset?.([...raw]);
  });

  addEventListener("afterprint", () => {
    for (const fold of opened.splice(0)) fold.open = false;
  });
}
