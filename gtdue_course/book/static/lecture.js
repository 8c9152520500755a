// Lets an explorer fill the screen, beside the Predict question that leads up to it.
"use strict";

(() => {
  const LETTERS = [..."abcdefgh"]; // of the answers, many of which are themselves numbers
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  // The last prediction above the figure in its section, or else the last paragraph.
  function questionFor(figure) {
    const isAbove = (part) => part.compareDocumentPosition(figure) & Node.DOCUMENT_POSITION_FOLLOWING;
    const last = (kind) => [...figure.closest("section").querySelectorAll(`:scope > ${kind}`)].findLast(isAbove);
    return last(".gtdue-predict") ?? last("p");
  }

  // Move an element onto the stage, keeping its room on the page. Return a way to put it back.
  function borrow(element, stage) {
    const gap = make("div");
    Object.assign(gap.style, { height: `${element.offsetHeight}px`, margin: getComputedStyle(element).margin });
    element.replaceWith(gap);
    stage.append(element);
    return () => gap.replaceWith(element);
  }

  // The picture that is drawn for phones has the larger lettering.
  function useNarrowPicture(figure) {
    const source = figure.querySelector("source") ?? {};
    const usual = source.media;
    source.media = "all";
    figure.classList.add("gtdue-narrow");
    return () => {
      source.media = usual;
      figure.classList.remove("gtdue-narrow");
    };
  }

  function present(figure, opener) {
    const question = questionFor(figure);
    const answers = [...(question?.querySelectorAll("details") ?? [])];
    const dialog = make("dialog", { className: "gtdue-lecture", ariaLabel: "Explorer, full screen" });
    const stage = dialog.appendChild(make("div")); // a dialog itself cannot go full screen
    const keys = make("p", { className: "gtdue-keys", textContent: "Tab picks a control; arrows or Enter work it. " });
    if (answers.length) keys.append("A letter opens its answer. ");
    keys.append(make("button", { type: "button", textContent: "Leave (Esc)", onclick: () => dialog.close() }));
    opener.after(dialog);
    const undo = [question, figure].filter(Boolean).map((element) => borrow(element, stage));
    undo.push(useNarrowPicture(figure));
    stage.append(keys);
    for (const answer of answers) Object.assign(answer, { open: false, name: "lecture" });

    dialog.onkeydown = ({ key, ctrlKey, metaKey, altKey }) => {
      if (!(ctrlKey || metaKey || altKey)) answers[LETTERS.indexOf(key.toLowerCase())]?.toggleAttribute("open");
    };
    stage.onfullscreenchange = () => document.fullscreenElement || dialog.close();
    dialog.onclose = () => {
      undo.forEach((each) => each());
      answers.forEach((answer) => answer.removeAttribute("name"));
      document.documentElement.classList.remove("gtdue-presenting");
      dialog.remove(); // which also ends full screen
      opener.focus({ preventScroll: true });
    };
    document.documentElement.classList.add("gtdue-presenting");
    dialog.showModal();
    (figure.querySelector("input") ?? figure.querySelector("button"))?.focus();
    stage.requestFullscreen?.().catch(() => {}); // if refused, the dialog fills the window
  }

  for (const figure of document.querySelectorAll(".gtdue-explorer:not(.gtdue-narrow), .gtdue-game .gtdue-figure")) {
    const opener = make("button", { type: "button", className: "gtdue-present", textContent: "Full screen" });
    opener.onclick = () => present(figure, opener);
    figure.after(opener);
  }
})();
