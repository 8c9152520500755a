"""Tables that show as HTML in Jupyter and as aligned text elsewhere."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, islice
from unicodedata import east_asian_width

from gtdue.text import counted, html_text, number_text, one_line

MOST_ROWS = 30
MOST_ENTRIES = 12


class Table:
    """Rows under headers. Rows past `most_rows` are counted and left out; None keeps all."""

    def __init__(
        self,
        headers: Sequence[str],
        rows: Iterable[Sequence[object]],
        caption: str = "",
        most_rows: int | None = MOST_ROWS,
    ) -> None:
        rows = iter(rows)
        self._headers = [cell_text(header) for header in headers]
        self._rows = [[cell_text(value) for value in row] for row in islice(rows, most_rows)]
        self._caption = caption
        hidden = sum(1 for _ in rows)
        self._footer = f"… and {counted(hidden, 'more row')}" if hidden else ""

    def __repr__(self) -> str:
        lines = text_lines(self._headers, lambda: self._rows)
        return "\n".join(filter(None, [self._caption, *lines, self._footer]))

    def _repr_html_(self) -> str:
        def line(tag: str, cells: list[str]) -> str:
            return f"<tr>{''.join(f'<{tag}>{html_text(cell)}</{tag}>' for cell in cells)}</tr>"

        caption = f"<p><strong>{html_text(self._caption)}</strong></p>" if self._caption else ""
        footer = f"<p>{self._footer}</p>" if self._footer else ""
        body = "\n".join(line("td", row) for row in self._rows)
        head = f"<thead>{line('th', self._headers)}</thead>"
        return f'{caption}<table class="dataframe">{head}<tbody>\n{body}\n</tbody></table>{footer}'


def text_lines(
    headers: Sequence[str], rows: Callable[[], Iterable[Sequence[object]]]
) -> Iterator[str]:
    """Aligned lines. The rows are asked for twice, so that millions of cells need not be kept."""
    widths = [0] * len(headers)
    for row in chain([headers], rows()):
        widths = [max(w, _columns(cell_text(cell))) for w, cell in zip(widths, row, strict=True)]
    for row in chain([headers], rows()):
        yield "  ".join(map(_padded, map(cell_text, row), widths)).rstrip()


def _columns(text: str) -> int:
    """How wide text is in a terminal, where Chinese and Japanese characters take two columns."""
    return len(text) + (0 if text.isascii() else sum(east_asian_width(c) in "WF" for c in text))


def _padded(text: str, width: int) -> str:
    return " " * (width - _columns(text)) + text


def cell_text(value: object) -> str:
    """A number, a name or a list, as a table shows it."""
    if isinstance(value, int | float | Fraction):
        return number_text(value)
    if isinstance(value, list | tuple):
        more = [f"… ({len(value):,} in all)"] if len(value) > MOST_ENTRIES else []
        return ", ".join([*map(cell_text, value[:MOST_ENTRIES]), *more])
    return one_line(str(value))
