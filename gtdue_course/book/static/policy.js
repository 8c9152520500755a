// Says what a host's Content-Security-Policy keeps the book from doing. It loads before all else.

{
  /** @type {[RegExp, string][]} By the directive and what it blocked. */
  const NEEDS = [
    [/^style-src\S* inline$/, "'unsafe-inline' in style-src"],
    [/^img-src data$/, "data: in img-src"],
    [/^worker-src /, "'self' in worker-src"],
    [/^connect-src /, "'self' in connect-src"],
    [/^font-src /, "'self' in font-src"],
  ];
  /** @type {Set<string>} */
  const missing = new Set();
  const note = Object.assign(document.createElement("p"), { className: "gtdue-note", role: "status" });

  const show = () => {
    if (!missing.size) return;
    note.textContent =
      "This site's Content-Security-Policy blocks a part of the book. " +
      `Ask whoever runs the site to allow ${[...missing].join(", and ")}.`;
    document.querySelector("article h1")?.after(note);
  };

  document.addEventListener("securitypolicyviolation", (event) => {
    const isOurs = !event.sourceFile.includes("extension"); // a browser's add-on can be blocked too
    const need = NEEDS.find(([blocked]) => blocked.test(`${event.effectiveDirective} ${event.blockedURI}`));
    if (need && isOurs && event.disposition === "enforce") missing.add(need[1]);
    show();
  });
  document.addEventListener("DOMContentLoaded", show);
}
