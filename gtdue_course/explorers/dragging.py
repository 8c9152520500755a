"""Due dates that can be dragged on the picture, and sliders that line up with its time axis.

Places are fractions of the picture's size, so they hold however the browser scales it.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import traitlets
from anywidget import AnyWidget
from matplotlib.axes import Axes

from gtdue.validation import Number

FOLDER = Path(__file__).parent


class DateMark(NamedTuple):
    """Where a slider's date is drawn. Only a press between `top` and `bottom` can drag it."""

    control: str
    x: float
    top: float = 0
    bottom: float = 1


def mark_in_rows(control: str, chart: Axes, time: Number, rows: range) -> DateMark:
    """A date that can be dragged in these rows of a Gantt chart."""
    box, span = chart.get_position(), chart.get_ylim()[0]
    top, bottom = (1 - box.y1 + box.height * row / span for row in (rows.start, rows.stop))
    return DateMark(control, across(chart, time), top, bottom)


def across(axes: Axes, time: Number) -> float:
    """How far across the picture a time lies."""
    box, (first, last) = axes.get_position(), axes.get_xlim()
    return float(box.x0 + box.width * (float(time) - first) / (last - first))


def line_up(slider: Any, track: Sequence[float]) -> None:
    """Put a slider's ends under its first and last stops, with its label and value outside."""
    columns = f"{track[0]:.3%} {track[-1] - track[0]:.3%} 1fr"
    slider.layout = {"display": "grid", "grid_template_columns": columns, "width": "100%"}
    slider.add_class("gtdue-on-axis")


class SliderScript(AnyWidget):
    """A widget with no view, whose script does the dragging and names things for screen readers."""

    _esm = "".join((FOLDER / name).read_text("utf-8") for name in ("dragging.js", "sliders.js"))
    ids = traitlets.Dict().tag(sync=True)
    tracks = traitlets.Dict().tag(sync=True)  # for each due date's slider, the place of each stop

    def __init__(self, box: Any, screen: Any, controls: Mapping[str, Any]) -> None:
        sliders = {name: c for name, c in controls.items() if hasattr(c, "readout")}
        for widget in (box, *sliders.values()):
            widget.add_class(f"gtdue-{widget.model_id}")
        ids = {name: slider.model_id for name, slider in sliders.items()}
        super().__init__(ids={"box": box.model_id, "screen": screen.model_id, "sliders": ids})
