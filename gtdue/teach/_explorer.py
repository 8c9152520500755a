"""What all explorers share: controls over a picture that redraws only what moves."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, NamedTuple

import ipywidgets as widgets

from gtdue._server import HAS_STILL, WIDGET_VIEW
from gtdue._text import html_text, number_text
from gtdue._validation import Number
from gtdue.schedule import Schedule, _cost_parts
from gtdue.teach import _style as style
from gtdue.teach._screen import Screen, jpeg

# While a control moves, pictures have a quarter of the pixels, which a browser shows much sooner.
REST = 0.25  # seconds without a move, after which the sharp one follows


class _Frame(NamedTuple):
    schedule: Schedule
    words: str
    picture: bytes


class Explorer(ABC):
    """Controls, a picture and a few words, kept in step.

    `controls` holds the widgets by name, and `schedule` is the schedule on show.

    A subclass draws its axes once, in `_draw_background`. Whatever `_draw_frame` adds to them
    is painted over a copy of that background and then taken away again.
    """

    schedule: Schedule

    def __init__(self, controls: Mapping[str, Any], height: float, alt: str) -> None:
        self.controls = dict(controls)
        self._picture = style.Picture(height, alt)
        self._sharpening: asyncio.TimerHandle | None = None
        self._drawn_ahead: dict[tuple[Any, ...], _Frame] = {}
        width = f"{round(style.WIDTH * style.SCREEN_DPI)}px"
        self._image = Screen(self._picture, width)
        self._readout = widgets.HTML(layout={"max_width": width, "min_height": "66px"})
        self._readout.add_class("gtdue-readout")
        row = widgets.HBox(list(self.controls.values()), layout={"flex_flow": "row wrap"})
        self._box = widgets.VBox([row, self._image, self._readout])
        self._box.add_class("gtdue-explorer")
        self._reset_background()
        self._refresh()
        for control in self.controls.values():
            control.observe(self._refresh, "value")

    @abstractmethod
    def _draw_background(self, picture: style.Picture) -> None:
        """Add the axes, with fixed limits, and all that never moves."""

    @abstractmethod
    def _draw_frame(self, *args: Any, **values: Any) -> tuple[Schedule, str]:
        """Add what moves, given the controls' values. Return the schedule and what to notice."""

    def _reset_background(self) -> None:
        self._picture.clear()
        self._draw_background(self._picture)
        self._image.keep_background()

    def _refresh(self, change: object = None) -> None:
        if self._sharpening:
            self._sharpening.cancel()
        values = {name: control.value for name, control in self.controls.items()}
        if change and (loop := _running_loop()):
            ready = self._drawn_ahead and self._drawn_ahead.get(tuple(values.values()))
            self._show(ready or self._frame(values, style.SCREEN_DPI))
            # Only the picture is redone, and not what a subclass adds to a refresh.
            self._sharpening = loop.call_later(REST, Explorer._refresh, self)
        else:
            self._show(self._frame(values, style.DPI))

    def _frame(self, values: Mapping[str, Any], dpi: int) -> _Frame:
        (schedule, words), image = self._image.render(lambda: self._draw_frame(**values), dpi)
        return _Frame(schedule, words, jpeg(image))

    def _show(self, frame: _Frame) -> None:
        self.schedule, self._image.value = frame.schedule, frame.picture
        self._readout.value = (
            '<div style="font-size: 15px; line-height: 22px">'
            f"<b>{cost_in_parts(frame.schedule)}</b><br>{html_text(frame.words)}</div>"
        )

    def _draw_ahead(self, name: str, stops: list[Number]) -> None:
        """Prepare every picture of a lone slider, one at a time, while the kernel is idle."""
        if stops and (loop := _running_loop()):
            self._drawn_ahead[stops[0],] = self._frame({name: stops[0]}, style.SCREEN_DPI)
            loop.call_later(0.001, self._draw_ahead, name, stops[1:])

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        values = {name: control.value for name, control in self.controls.items()}
        (schedule, words), image = self._image.render(lambda: self._draw_frame(**values), style.DPI)
        alt = f"{self._picture.alt} {cost_in_parts(schedule)}. {words}"
        data, metadata = style.still_bundle(image, alt)
        data[WIDGET_VIEW] = self._box._repr_mimebundle_()[WIDGET_VIEW]
        return data, metadata | {HAS_STILL: True}


def _running_loop() -> asyncio.AbstractEventLoop | None:
    """The kernel's event loop. A plain script has none."""
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None


def cost_in_parts(schedule: Schedule) -> str:
    """'Cost 9 = earliness 2 + tardiness 3 + quote 4'."""
    early, tardy, quote = map(number_text, _cost_parts(schedule))
    total = number_text(schedule.cost)
    return f"Cost {total} = earliness {early} + tardiness {tardy} + quote {quote}"
