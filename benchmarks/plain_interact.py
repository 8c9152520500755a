"""Runs in the notebook's kernel: an explorer's own figure, redrawn the usual way."""

from typing import Any

import ipywidgets as widgets
from IPython.display import display
from matplotlib import pyplot as plt

from gtdue.teach._explorer import Explorer


class _Unblitted(Explorer):
    def _refresh(self, change: object = None) -> None:
        """Leave the drawing to `interact`."""

    def _draw_ahead(self, name: str, stops: list[Any]) -> None:
        """Prepare nothing."""


def under_interact(kind: type, arguments: tuple[Any, ...], control: str, dpi: int) -> None:
    """Show the explorer's picture as a new inline figure each time that `control` moves."""
    explorer = type(kind.__name__, (kind, _Unblitted), {})(*arguments)
    size = explorer._picture.get_size_inches()

    def draw(**_: Any) -> None:
        explorer._draw_background(plt.figure(figsize=size, dpi=dpi))
        values = {name: widget.value for name, widget in explorer.controls.items()}
        _, words = explorer._draw_frame(**values)
        plt.show()
        print(words)

    widget = explorer.controls[control]
    widget.description = getattr(widget, "description", control)
    display(widgets.interactive(draw, moved=widget))
