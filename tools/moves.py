"""Move an explorer in the built book, and hold what it shows against the lesson's own explorer."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import urlparse
from urllib.request import url2pathname

from PIL import Image, ImageChops

from gtdue import evaluate
from gtdue_course._readouts import short_number
from tools import reader

PALETTE_ERROR = 110  # of 255: the most that a frame's few colours may change a pixel


def faults_in_moving(root: Any, explorer: Any, touch: bool) -> Iterator[str]:
    """`root` is the explorer on the page, and `explorer` the one that its cell makes in Python."""
    before = _settings(root, explorer)
    for name, control in explorer._control_specs().items():
        element = root.locator(f'[data-name="{name}"]')
        for gesture in _gestures(root, element, control, touch):
            reader.settle(root)
            values = _settings(root, explorer)
            faults = list(_disagreements(root, explorer, values))
            if values[name] == before[name]:
                faults.append("nothing moved")
            if control.track and not _is_lined_up(root, element, control, values[name]):
                faults.append("the slider's thumb is not below its date")
            yield from (f"after {gesture} on {control.label!r}, {fault}" for fault in faults)
            before = values


def _gestures(root: Any, element: Any, control: Any, touch: bool) -> Iterator[str]:
    """Use a control in each way that it offers, and name each move once it is made."""
    buttons = element.get_by_role("button").all()
    if control.kind == "slider":
        slider = element.get_by_role("slider", name=control.label)
        reader.centre(slider)
        for share in (1, 0, 0.55):
            reader.drag(root.page, reader.thumb(slider), reader.thumb(slider, share), touch)
            yield f"a drag to {share:.0%}"
        slider.press("ArrowLeft")
        yield "the left arrow key"
        if control.track:
            reader.centre(image := root.locator("img"))
            box = image.bounding_box()
            y = box["y"] + box["height"] / 2
            start, end = reader.thumb(slider)[0], reader.thumb(slider, 0.85)[0]
            reader.drag(root.page, (start, y), (end, y), touch)
            yield "a drag across the picture"
    for button in reversed(buttons):
        button.tap() if touch else button.click()
        yield f"the button {button.inner_text()}"


def _settings(root: Any, explorer: Any) -> dict[str, Any]:
    """The controls' values, from the text that the reader sees."""
    values = {}
    for name, control in explorer._control_specs().items():
        texts = root.locator(f'[data-name="{name}"] :is(b, [aria-pressed=true])').all_inner_texts()
        values[name] = tuple(texts) if control.kind == "order" else dict(control.options)[texts[0]]
    return values


def _disagreements(root: Any, explorer: Any, values: dict[str, Any]) -> Iterator[str]:
    view = explorer._view(values)
    schedule = view.schedule
    cost = short_number(evaluate(schedule.instance, schedule.method, schedule.plan).cost)
    readout = root.get_by_role("status").inner_text()
    if not readout.startswith(f"Cost {cost} ="):
        yield f"evaluate gives {cost} for {values}, but the page says {readout!r}"
    elif view.words not in readout:
        yield f"the page says {readout!r}, and not {view.words!r}"
    address = root.locator("img").evaluate("image => image.currentSrc")
    with Image.open(Path(url2pathname(urlparse(address).path))) as frame:
        difference = ImageChops.difference(frame.convert("L"), view.image.convert("L"))
        if frame.size != view.image.size or any(difference.histogram()[PALETTE_ERROR:]):
            yield f"the picture is not that of {values}"


def _is_lined_up(root: Any, element: Any, control: Any, value: Any) -> bool:
    across = control.track[[stop for _, stop in control.options].index(value)]
    box = root.locator("img").bounding_box()
    x, _ = reader.thumb(element.get_by_role("slider"))
    return bool(abs(x - box["x"] - across * box["width"]) < 1.5)
