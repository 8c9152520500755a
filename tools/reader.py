"""Use a page of the built book in Chromium, as a reader does."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from threading import Thread
from typing import Any

from gtdue_course.book.serving import server_for
from tools import lab

SCREENS: dict[str, dict[str, Any]] = {
    "wide": {"viewport": lab.SCREEN},
    "phone": {
        "viewport": {"width": 390, "height": 844},
        "device_scale_factor": 2,
        "has_touch": True,
        "is_mobile": True,
    },
}
PATIENCE = 200_000  # milliseconds for a run, which may have to load Python on a busy machine
THUMB = 28  # pixels, as in explorer.css
# The text of something that passes the page's edge and has no scrolling box of its own.
OVERHANG = """() => {
    const edge = document.documentElement.clientWidth, article = document.querySelector('article');
    const cut = Math.min(edge, article.getBoundingClientRect().right + 16);
    const scrolls = box => box.tagName !== 'ARTICLE'
        && (getComputedStyle(box).overflowX === 'auto' || scrolls(box.parentElement));
    const wide = [...document.querySelectorAll('article *')].find(part =>
        part.getBoundingClientRect().right > cut + 1 && !scrolls(part.parentElement)
        && !part.closest('mjx-assistive-mml, .headerlink'));
    if (wide) return `<${wide.localName}> ${wide.textContent.slice(0, 60)}`;
    return document.documentElement.scrollWidth > edge ? 'the page scrolls sideways' : '';
}"""
OPEN = """folds => Promise.all(folds.map(fold => new Promise(toggled => {
    fold.addEventListener('toggle', toggled);
    fold.open = true;
})))"""


@contextmanager
def served(book: Path) -> Iterator[str]:
    """Serve the book under a sub-path. Yield its address."""
    with server_for(book.parent, 0) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/{book.name}/"
        finally:
            server.shutdown()


def visit(page: Any, address: str) -> None:
    page.goto(address)
    page.evaluate("async () => { await window.MathJax?.startup?.promise }")
    page.locator("html:not(.gtdue-live), html.gtdue-ready").wait_for()


def open_folds(place: Any) -> None:
    """Open each, and wait for the formulas that are typeset only then."""
    place.locator("details:not([open])").evaluate_all(OPEN)
    finish(place.page)


def press(place: Any, name: str) -> None:
    """Press a button that runs code, and wait for the run to end."""
    place.get_by_role("button", name=name, exact=True).first.click()
    finish(place.page)


def finish(page: Any) -> None:
    page.wait_for_function("() => !document.querySelector('[aria-busy=true]')", timeout=PATIENCE)
    page.evaluate("async () => { await window.MathJax?.startup?.promise }")


def type_in(cell: Any, text: str) -> None:
    """Replace what a cell's editor holds."""
    if (toggle := cell.get_by_role("button", name="Show code")).count():
        toggle.click()
    cell.get_by_role("textbox").click()
    cell.page.keyboard.press("ControlOrMeta+a")
    cell.page.keyboard.insert_text(text)


def give_id(page: Any, student: str) -> None:
    page.get_by_label("Your id", exact=True).fill(student)
    page.keyboard.press("Enter")


def centre(element: Any) -> None:
    element.evaluate("e => e.scrollIntoView({block: 'center', behavior: 'instant'})")


def drag(
    page: Any, start: Sequence[float], end: Sequence[float], touch: bool, pause: int = 0
) -> None:
    """Press, move in a line, rest for `pause` milliseconds and let go, by finger or mouse."""
    if not touch:
        page.mouse.move(*start)
        page.mouse.down()
        page.mouse.move(*end, steps=4)
        page.wait_for_timeout(pause)
        page.mouse.up()
        return
    session = page.context.new_cdp_session(page)  # Playwright itself can only tap
    for step in range(5):
        x, y = (a + (b - a) * step / 4 for a, b in zip(start, end, strict=True))
        event = {"type": "touchMove" if step else "touchStart", "touchPoints": [{"x": x, "y": y}]}
        session.send("Input.dispatchTouchEvent", event)
    page.wait_for_timeout(pause)
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    session.detach()


def thumb(slider: Any, share: float | None = None) -> tuple[float, float]:
    """Where a slider's thumb is on the screen, or would be at a share of its travel."""
    if share is None:
        share = slider.evaluate("s => (s.value - s.min) / (s.max - s.min)")
    box = slider.bounding_box()
    return box["x"] + THUMB / 2 + share * (box["width"] - THUMB), box["y"] + box["height"] / 2


def settle(explorer: Any) -> None:
    """Wait until the picture for the last move is on show."""
    explorer.evaluate(
        """async root => {
            do await new Promise(requestAnimationFrame);
            while (root.ariaBusy === 'true' || !root.querySelector('img').complete);
        }"""
    )
