"""What all explorers share: controls over a picture that redraws only what moves."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import ipywidgets as widgets
from matplotlib.axes import Axes
from PIL import Image

from gtdue.schedule import Schedule
from gtdue.text import html_text
from gtdue_course._readouts import cost_in_parts
from gtdue_course.explorers.controls import Order
from gtdue_course.explorers.dragging import DateMark, SliderScript, across, line_up
from gtdue_course.explorers.previews import Frame, Previews, running_loop
from gtdue_course.explorers.screen import Screen, jpeg_url
from gtdue_course.explorers.stills import HAS_STILL, WIDGET_VIEW
from gtdue_course.pictures import style
from gtdue_course.pictures.settings import default_settings

# While a control moves, pictures have a quarter of the pixels, which a browser shows much sooner.
REST = 0.25  # seconds without a move, after which the sharp one follows
CSS = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
STEPS = "click it, choose <b>Run ▸ Run All Above Selected Cell</b>, and press <b>Ctrl+Enter</b>"
STILL = f'<p class="gtdue-still"><b>This picture is a still.</b> To bring it to life, {STEPS}.</p>'
NO_KERNEL = (
    f'<p class="gtdue-no-kernel"><b>This picture has lost its kernel.</b> To go on, {STEPS}.</p>'
)


class ControlSpec(NamedTuple):
    """A control as plain data, from which the book builds its own."""

    kind: str  # "slider", "choice" or "order"
    label: str
    options: list[tuple[str, Any]]  # the text and the value of each stop; for an order, its names
    value: Any
    track: list[float] | None  # on a time axis: each stop's place, in widths of the picture


class View(NamedTuple):
    """What one state of the controls shows. The text is plain."""

    schedule: Schedule
    image: Image.Image
    cost: str
    words: str
    alt: str
    marks: list[DateMark]


class Explorer(ABC):
    """Controls, a picture and a few words, kept in step.

    `controls` holds the widgets by name, and `schedule` is the schedule on show.

    A subclass draws its axes once, in `_draw_background`. Whatever `_draw_frame` adds to them
    is painted over a copy of that background and then taken away again.
    """

    schedule: Schedule
    _due_dates: Sequence[str] = ()  # the sliders that lie along the time axis of `_chart`
    _chart: Axes
    _covered = False  # whether the answer is hidden, as it may be until the first move

    def __init__(self, controls: Mapping[str, Any], height: float, alt: str) -> None:
        self.controls = dict(controls)
        self._picture = style.Picture(height, alt)
        self._sharpening: asyncio.TimerHandle | None = None
        self._image = Screen(self._picture)
        self._readout = widgets.HTML().add_class("gtdue-readout")
        self._previews = Previews(
            self._image, self._readout, self._previewed(), self._preview, self._due_dates
        )
        self._reset_background()
        self._refresh()
        below = [self.controls[name] for name in self._due_dates]
        notice = widgets.HTML(f"<style>{CSS}</style>{NO_KERNEL}", layout={"margin": "0"})
        self._box = widgets.VBox(
            [notice, *self._above(), self._image, *below, self._readout],
            layout={"width": f"{round(style.WIDTH * style.SCREEN_DPI)}px", "max_width": "100%"},
        ).add_class("gtdue-explorer")
        self._script = SliderScript(self._box, self._image, self.controls)
        self._line_up()
        for control in below:
            control.observe(self._line_up, "_options_labels")
        for control in self.controls.values():
            control.observe(self._refresh, "value")

    @abstractmethod
    def _draw_background(self, picture: style.Picture) -> None:
        """Add the axes, with fixed limits, and all that never moves."""

    @abstractmethod
    def _draw_frame(self, *args: Any, **values: Any) -> tuple[Schedule, str]:
        """Add what moves, given the controls' values. Return the schedule and what to notice."""

    def _draw_cover(self) -> None:
        """Hide the part of a frame that would answer the lesson's question."""
        raise NotImplementedError

    def _above(self) -> list[Any]:
        """The rows of widgets above the picture."""
        others = [c for name, c in self.controls.items() if name not in self._due_dates]
        return [widgets.HBox(others).add_class("gtdue-row")]

    def _date_marks(self, values: Mapping[str, Any]) -> list[DateMark]:
        """Where the due dates can be dragged: by default, at any height in the picture."""
        return [DateMark(name, across(self._chart, values[name])) for name in self._due_dates]

    def _previewed(self) -> dict[str, Any]:
        """The controls whose moves are drawn ahead."""
        return self.controls

    def _preview(self, changes: Mapping[str, Any]) -> Frame | None:
        """The frame that these changes to the controls would give, if it can be drawn ahead."""
        return self._frame(changes, style.SCREEN_DPI)

    # The book is drawn from these two

    def _control_specs(self) -> dict[str, ControlSpec]:
        specs = {}
        for name, control in self.controls.items():
            if isinstance(control, Order):
                kind, options = "order", [(item, item) for item in control.value]
            else:
                kind = "choice" if isinstance(control, widgets.RadioButtons) else "slider"
                options = list(zip(control._options_labels, control._options_values, strict=True))
            track = self._track(name) if name in self._due_dates else None
            specs[name] = ControlSpec(kind, control.description, options, control.value, track)
        return specs

    def _view(
        self, changes: Mapping[str, Any], covered: bool = False, dpi: int = style.DPI
    ) -> View:
        """Draw the controls' values with these changes. No widget is touched."""

        values = {**self._values(), **changes}

        def draw() -> tuple[Schedule, str]:
            schedule, words = self._draw_frame(**values)
            if covered:
                self._draw_cover()
                words = "The curve is covered until your first move."
            return schedule, words

        (schedule, words), image = self._image.render(draw, dpi)
        cost = cost_in_parts(schedule)
        alt = f"{self._picture.alt} {cost}. {words}"
        return View(schedule, image, cost, words, alt, self._date_marks(values))

    # Keeping the widgets in step

    def _values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def _track(self, name: str) -> list[float]:
        return [across(self._chart, stop) for stop in self.controls[name]._options_values]

    def _line_up(self, _change: object = None) -> None:
        self._script.tracks = {name: self._track(name) for name in self._due_dates}
        for name, track in self._script.tracks.items():
            line_up(self.controls[name], track)

    @default_settings()
    def _reset_background(self) -> None:
        self._previews.forget()
        self._picture.clear()
        self._draw_background(self._picture)
        self._image.keep_background()

    def _refresh(self, change: Any = None) -> None:
        if self._sharpening:
            self._sharpening.cancel()
        if change:
            self._covered = False
        if change and (loop := running_loop()):
            ready = self._previews.frames.get(self._previews.state)
            self._show(ready or self._frame({}, style.SCREEN_DPI))
            # Only the picture is redone, and not what a subclass adds to a refresh.
            self._sharpening = loop.call_later(REST, Explorer._refresh, self)
            self._previews.follow(self.schedule, change["owner"])
        else:
            self._show(self._frame({}, style.DPI, self._covered), sharp=True)
            self._readout.send_state("value")  # a preview may have replaced it in the browser
            self._previews.follow(self.schedule)

    def _frame(self, changes: Mapping[str, Any], dpi: int, covered: bool = False) -> Frame:
        view = self._view(changes, covered, dpi)
        readout = f"<b>{view.cost}</b><br>{html_text(view.words)}"
        marks = [mark._asdict() for mark in view.marks]
        return Frame(view.schedule, readout, jpeg_url(view.image), marks)

    def _show(self, frame: Frame, sharp: bool = False) -> None:
        self.schedule = frame.schedule
        with self._image.hold_sync():
            self._image.shows = {
                "state": self._previews.state,
                "marks": frame.marks,
                "sharp": sharp,
                "covered": self._covered,
            }
            self._image.value = frame.picture
        self._readout.value = frame.readout

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        view = self._view({}, self._covered)
        data, metadata = style.still_bundle(view.image, view.alt)
        data["text/html"] = STILL + data["text/html"]
        data[WIDGET_VIEW] = self._box._repr_mimebundle_()[WIDGET_VIEW]
        return data, metadata | {HAS_STILL: True}
