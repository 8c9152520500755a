"""A row that could be a job is in the instance, or a warning names it.

Every row of a table passes through here, those above the header too. Whatever a guess elsewhere
makes of a row, it cannot go unmentioned.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from gtdue_course.files.cells import Cell, Formatted, Row
from gtdue_course.files.origin import Origin
from gtdue_course.files.units import split_unit

_SEPARATOR = re.compile(r"[,;\t|]| {2,}")
_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,/ ]*([eE][-+]?\d+)?")


class Ledger:
    """The rows that could be jobs, and are not yet accounted for."""

    def __init__(self) -> None:
        self._is_open = bytearray()  # by row number; a set of two million would take 100 MB

    def entered(self, rows: Iterable[Row]) -> Iterator[Row]:
        for row in rows:
            if could_be_a_job(row[1]):
                self._is_open += bytes(max(0, row[0] + 1 - len(self._is_open)))
                self._is_open[row[0]] = True
            yield row

    def close(self, jobs: Iterable[int], header_row: int, origin: Origin) -> None:
        """Warn of each row that is no job, and that no other warning has said to be left out."""
        for rows in (jobs, origin.left_out):
            for row in rows:
                if row < len(self._is_open):
                    self._is_open[row] = False
        rows = [found.start() for found in re.finditer(b"\x01", self._is_open)]
        origin.leave_out(
            f"this may be a job, but stands above the header in {origin.row_word} {header_row}. "
            "If it is one, put it below a header that has every column",
            [row for row in rows if row < header_row],
        )
        origin.leave_out(
            "this may be a job, but does not fit the header's columns",
            [row for row in rows if row > header_row],
        )


def could_be_a_job(cells: Sequence[Cell]) -> bool:
    """A job has two numbers. With one of them mistyped, it still has more cells than a title."""
    filled = numbers = 0
    for cell in cells:
        more_filled, more_numbers = _counted(cell)
        filled, numbers = filled + more_filled, numbers + more_numbers
        if numbers >= 2:
            return True
    return numbers == 1 and filled >= 4


@lru_cache(100_000)
def _counted(cell: Cell) -> tuple[int, int]:
    """Its parts, and the numbers among them. Under another delimiter, a cell is a whole row."""
    if not isinstance(cell, str):
        return 1, not isinstance(cell, Formatted) or bool(_NUMBER.fullmatch(cell.literal))
    parts = [cell] if _is_number(cell) else list(filter(str.strip, _SEPARATOR.split(cell)))
    return len(parts), sum(map(_is_number, parts))


def _is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(str(split_unit(text.strip())[0])))
