// Remembers the lesson or sheet that was open last, so that the front page can lead back to it.
"use strict";

(() => {
  const root = new URL(document.documentElement.dataset.content_root, location).pathname;
  const key = `gtdue-place ${root}`;
  const start = document.querySelector(".gtdue-start a");

  function remember() {
    const page = location.pathname.slice(root.length);
    if (/^(notebooks|exercises)\/\d/.test(page)) localStorage.setItem(key, page);
  }

  function leadBack() {
    const page = localStorage.getItem(key);
    for (const link of document.querySelectorAll(".gtdue-way a")) {
      const isLast = link.getAttribute("href") === page;
      link.parentElement.classList.toggle("gtdue-last", isLast);
      if (!isLast) continue;
      start.href = page;
      start.replaceChildren("Pick up where you left off ", document.createElement("small"));
      start.lastChild.textContent = link.textContent;
    }
  }

  addEventListener("pageshow", () => {
    try {
      start ? leadBack() : remember();
    } catch {
      // A browser may refuse storage. The front page then starts at lesson 0.
    }
  });
})();
