// Remembers the lesson or sheet that was open last, so that the front page can lead back to it.
// Where code runs, live/keeping.js calls these with each student's own place.
"use strict";

const bookRoot = new URL(document.documentElement.dataset.content_root, location).pathname;
const withoutEnding = (page) => page?.replace(/(\.html|\/)$/, ""); // some hosts drop it

// A browser may refuse storage. The front page then starts at lesson 0.
const browsersPlace = (() => {
  const key = `gtdue-place ${bookRoot}`;
  function attempt(use) {
    try {
      return use(localStorage);
    } catch {
      return null;
    }
  }
  const get = () => attempt((all) => all.getItem(key));
  const take = () => [get(), attempt((all) => all.removeItem(key))][0];
  return { get, take, set: (page) => attempt((all) => all.setItem(key, page)) };
})();

function rememberPlace(place) {
  const page = withoutEnding(location.pathname.slice(bookRoot.length));
  if (/^(notebooks|exercises)\/\d/.test(page) && place.get() !== page) place.set(page);
}

const firstStart = document.querySelector(".gtdue-start a")?.cloneNode(true);

function leadBack(place) {
  const start = firstStart?.cloneNode(true);
  const page = withoutEnding(place.get());
  for (const link of document.querySelectorAll(".gtdue-way a")) {
    const isLast = withoutEnding(link.getAttribute("href")) === page;
    link.parentElement.classList.toggle("gtdue-last", isLast);
    if (!isLast) continue;
    start.href = link.getAttribute("href");
    start.replaceChildren("Pick up where you left off ", document.createElement("small"));
    start.lastChild.textContent = link.textContent;
  }
  const shown = document.querySelector(".gtdue-start a");
  if (start && !start.isEqualNode(shown)) shown.replaceWith(start);
}

addEventListener("pageshow", () => {
  if (document.documentElement.classList.contains("gtdue-live")) return;
  leadBack(browsersPlace);
  rememberPlace(browsersPlace);
});
