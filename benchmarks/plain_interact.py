"""Runs in the notebook's kernel: an explorer's own figure, redrawn the usual way."""

from typing import Any

import ipywidgets as widgets
from IPython.display import display
from matplotlib import pyplot as plt

from gtdue_course.explorers.explorer import Explorer
from gtdue_course.pictures.style import SCREEN_DPI


class _Unblitted(Explorer):
    def _refresh(self, change: object = None) -> None:
        """Leave the drawing to `interact`."""


def unprepared(explorer: Explorer) -> Explorer:
    """The explorer with nothing drawn ahead, as when a move outruns the kernel."""
    explorer._previews.close()
    return explorer


def under_interact(kind: type, arguments: tuple[Any, ...], control: str) -> None:
    """Show the explorer's picture as a new inline figure each time that `control` moves."""
    explorer = unprepared(type(kind.__name__, (kind, _Unblitted), {})(*arguments))
    size = explorer._picture.get_size_inches()

    def draw(**_: Any) -> None:
        figure: Any = plt.figure(figsize=size, dpi=SCREEN_DPI)
        explorer._draw_background(figure)
        words = explorer._draw_frame(**explorer._values())[1]
        plt.show()
        print(words)

    widget = explorer.controls[control]
    widget.description = getattr(widget, "description", control)
    display(widgets.interactive(draw, moved=widget))
