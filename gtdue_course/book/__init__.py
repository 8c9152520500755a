"""The parts of the book's build. This folder also holds Sphinx's settings and static files.

contents, pages, sheets   turn notebooks into pages
editions                  say under which code a pass in a browser counts
stops, pictures           choose the stops of each explorer, and draw a frame for each
runtime, bundle.js        fetch and pack what package.json and wheels.txt pin
static/                   the styles, and the scripts that need no Python
live/                     the editors, the store of readers' work, and the web worker
kernel/                   the Python in that worker

The worker runs gtdue itself under Pyodide, so no check or feedback is written twice. Its Z3 is
the newest with a wheel for Pyodide, and may find other counterexamples than a native one.
Outputs are cleaned by DOMPurify. A Sphinx warning or a broken link fails the build.
"""
