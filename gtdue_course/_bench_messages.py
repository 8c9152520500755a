"""What the workbench says of a file, the cells that it names, and the options for reading it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import ipywidgets as widgets

from gtdue.text import html_text, one_line
from gtdue_course.files.excerpts import excerpt
from gtdue_course.pictures import style

MARKS = {"automatic": "", "point": ".", "comma": ","}


class Line(NamedTuple):
    lead: str
    text: str
    file: tuple[str, bytes] = ("", b"")  # the name and content of the one that it is about


class Messages:
    """`read_again` is given the options for `load` when the student asks for that."""

    def __init__(self, read_again: Callable[[dict[str, str]], None]) -> None:
        self._warnings: dict[str, str] = {}  # by a table's title, as HTML
        self._text = widgets.HTML().add_class("gtdue-message")
        look = {"layout": {"width": "170px"}, "style": {"description_width": "initial"}}
        self._options = {
            "sheet": widgets.Text(description="sheet", **look),
            "encoding": widgets.Text(description="encoding", **look),
            "decimal": widgets.Dropdown(description="decimal", options=MARKS, **look),
        }
        self._again = widgets.Button(layout={"width": "auto"})
        self._again.on_click(lambda _: read_again(self._chosen()))
        self._form = widgets.HBox([*self._options.values(), self._again]).add_class("gtdue-row")
        self._form.layout.display = "none"
        self.rows = [self._text, self._form]

    def offer_options(self, name: str, options: dict[str, str]) -> None:
        """They are for this file, and show once a message asks for one."""
        self._again.description = f"Read {one_line(name, 24)} again"
        for key, control in self._options.items():
            control.value = options.get(key, "")

    def keep(self, title: str, warnings: Sequence[Line]) -> None:
        """These stay in view for as long as the table does."""
        self._warnings[title] = "".join(map(self._as_html, warnings))

    def tell(self, title: str, *lines: Line, problem: bool = False) -> None:
        kept = self._warnings.get(title, "")
        said = "".join(map(self._as_html, lines)) + kept
        edge = style.TARDY if problem or kept else style.QUOTE
        self._text.value = (
            f'<div role="status" style="border-left: 4px solid {edge}; padding-left: 8px; '
            f'line-height: 20px; max-height: 150px; overflow: auto">{said}</div>'
        )
        self._form.layout.display = None if " option" in said or self._chosen() else "none"

    def _chosen(self) -> dict[str, str]:
        return {key: control.value for key, control in self._options.items() if control.value}

    def _as_html(self, line: Line) -> str:
        cells = excerpt(line.text, *line.file, self._chosen().get("encoding"))
        words = f"<b>{line.lead}</b> {html_text(line.text)}"
        return f'<div style="white-space: pre-wrap">{words}</div>{cells}'
