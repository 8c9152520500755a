"""What all explorers share: controls over a picture that redraws only what moves."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from io import BytesIO
from typing import Any

import ipywidgets as widgets
from matplotlib.artist import Artist
from traitlets import Unicode

from gtdue._server import HAS_STILL, WIDGET_VIEW
from gtdue._text import html_text, number_text
from gtdue._validation import Number
from gtdue.schedule import Schedule
from gtdue.teach import _style as style


class _Screen(widgets.Image):
    """An Image has no alt attribute, so its tooltip is what a screen reader announces."""

    # The browser fails to draw a widget that has a tooltip and no description.
    description = Unicode().tag(sync=True)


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
        width = f"{round(style.WIDTH * style.SCREEN_DPI)}px"
        self._image = _Screen(
            format="jpeg", tooltip=alt, layout={"width": width, "max_width": "100%", "margin": "0"}
        )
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
        canvas: Any = self._picture.canvas
        with style.missing_glyphs_allowed():
            canvas.draw()
        self._background = canvas.copy_from_bbox(self._picture.bbox)
        self._fixed = set(self._artists())

    def _artists(self) -> list[Artist]:
        return [artist for axes in self._picture.axes for artist in axes.get_children()]

    def _refresh(self, _change: object = None) -> None:
        canvas: Any = self._picture.canvas
        try:
            values = {name: control.value for name, control in self.controls.items()}
            self.schedule, self._words = self._draw_frame(**values)
            canvas.restore_region(self._background)
            with style.missing_glyphs_allowed():
                for artist in sorted(self._moving(), key=Artist.get_zorder):
                    self._picture.draw_artist(artist)
        finally:
            for artist in self._moving():
                artist.remove()
        # At twice the screen's resolution JPEG shows no artefacts, and it encodes far faster.
        frame = BytesIO()
        style.pixels(self._picture).save(frame, "jpeg", quality=88)
        self._image.value = frame.getvalue()
        self._readout.value = (
            '<div style="font-size: 15px; line-height: 22px">'
            f"<b>{cost_in_parts(self.schedule)}</b><br>{html_text(self._words)}</div>"
        )

    def _moving(self) -> list[Artist]:
        return [artist for artist in self._artists() if artist not in self._fixed]

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        alt = f"{self._picture.alt} {cost_in_parts(self.schedule)}. {self._words}"
        data, metadata = style.still_bundle(style.pixels(self._picture), alt)
        data[WIDGET_VIEW] = self._box._repr_mimebundle_()[WIDGET_VIEW]
        return data, metadata | {HAS_STILL: True}


def cost_parts(schedule: Schedule) -> tuple[Number, Number, Number]:
    """What earliness, tardiness and the quotes cost in all."""
    return (
        sum(group.earliness_cost for group in schedule.groups),
        sum(group.tardiness_cost for group in schedule.groups),
        sum(group.quote_cost for group in schedule.groups),
    )


def cost_in_parts(schedule: Schedule) -> str:
    """'Cost 9 = earliness 2 + tardiness 3 + quote 4'."""
    early, tardy, quote = map(number_text, cost_parts(schedule))
    total = number_text(schedule.cost)
    return f"Cost {total} = earliness {early} + tardiness {tardy} + quote {quote}"
