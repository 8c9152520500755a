// Loads the script that lets a page run its code. Without it, the page stays one to read.
"use strict";

(() => {
  const script = document.getElementById("gtdue-page")?.dataset.script;
  const why = document.querySelector(".gtdue-why");
  if (!script) return;
  if (location.protocol === "file:") {
    why.textContent = "Code cannot run in a book that is opened from disk.";
    return;
  }
  document.documentElement.classList.add("gtdue-live");
  import(new URL(script, location)).then(
    () => document.documentElement.classList.add("gtdue-ready"),
    () => {
      document.documentElement.classList.remove("gtdue-live");
      why.textContent = "The script that runs code here did not load; try reloading the page.";
    },
  );
})();
