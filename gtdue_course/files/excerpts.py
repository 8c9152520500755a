"""Find in a table the cell that a message names, so that a workbench can show it."""

import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import takewhile
from typing import NamedTuple

from gtdue import InputError
from gtdue.text import html_text, one_line
from gtdue_course.files import ZIP_SIGNATURE, delimited
from gtdue_course.files.cells import Row
from gtdue_course.files.decoding import decode
from gtdue_course.files.origin import Origin, Place, column_letters, place_in

NEIGHBOURS = 1  # rows on each side
MOST_COLUMNS = 12
_MARKED = ' style="outline: 2px solid; outline-offset: -2px; font-weight: bold"'


class Span(NamedTuple):
    """A cell in a table's text. Its row counts from 1."""

    row: int
    before: str  # on its line
    text: str


def excerpt(message: str, name: str, content: bytes, encoding: str | None = None) -> str:
    """The rows around the place, as HTML with that place boxed; "" if the message names none."""
    if not (place := place_in(message, name)):
        return ""
    rows: dict[int, list[str]] = {}
    with suppress(InputError):  # the fault that the message is about may end the reading
        near = takewhile(lambda r: r[0] <= place.row + NEIGHBOURS, _rows(content, place, encoding))
        rows.update((n, list(map(str, cells))) for n, cells in near if n >= place.row - NEIGHBOURS)
    if place.row not in rows:
        return ""
    width = max(*map(len, rows.values()), (place.column or 0) + 1)
    first = max(0, (place.column or 0) + 1 - MOST_COLUMNS)
    columns = range(first, min(width, first + MOST_COLUMNS))

    def cell(row: int, column: int) -> str:
        text = "".join(rows[row][column : column + 1]).strip()
        mark = _MARKED if row == place.row and place.column in (None, column) else ""
        return f"<td{mark}>{html_text(one_line(text, 24))}</td>"

    head = "".join(f"<th>{column_letters(column)}</th>" for column in columns)
    body = "".join(f"<tr><th>{n}</th>{''.join(cell(n, c) for c in columns)}</tr>" for n in rows)
    return f'<table class="gtdue-excerpt"><tr><th>row</th>{head}</tr>{body}</table>'


def span_of(message: str, name: str, text: str) -> Span | None:
    """The cell, or else the whole line, that the message names in a table of text."""
    lines = text.split("\n")
    if not (place := place_in(message, name)) or place.row > len(lines):
        return None
    line = lines[place.row - 1]
    mark = re.escape(delimited.delimiter_of(text, Origin(name)))
    cells = list(re.finditer(rf'(?:^|{mark}) *("(?:[^"]|"")*"|[^{mark}]*)', line))
    if place.column is None or place.column >= len(cells):
        return Span(place.row, "", line)
    return Span(place.row, line[: cells[place.column].start(1)], cells[place.column][1].rstrip())


def _rows(content: bytes, place: Place, encoding: str | None) -> Iterable[Row]:
    origin = Origin("")
    if content.startswith(ZIP_SIGNATURE):
        from gtdue_course.files import workbook_reader  # imports openpyxl

        return workbook_reader.rows_on(content, origin, place.sheet, place.row + NEIGHBOURS)
    text = decode(content, origin, encoding)
    return delimited.rows_of(text, delimited.delimiter_of(text, origin), origin)
