"""Where data came from, so that every message can name its place."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from gtdue import InputError
from gtdue.text import one_line


class InputWarning(UserWarning):
    """Part of a file was left out, or was read by a guess. The message says which."""


class BadCell(Exception):
    """The cause alone. Whoever knows the place turns it into an InputError."""


@dataclass
class Origin:
    """One source being read. `notes` become warnings once it has loaded."""

    name: str
    decimal: str | None = None  # the decimal mark, if the caller gave one
    sheet: str | None = None
    row_word: str = "row"
    aside: str = ""  # a guess that may lie behind any error
    hidden_rows: set[int] = field(default_factory=set)
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # column, first and last row
    notes: list[str] = field(default_factory=list)
    left_out: list[int] = field(default_factory=list)  # the rows that a note says are not read

    def error(self, cause: str, row: int | None = None, where: str | None = None) -> InputError:
        return InputError(self._message(cause + self.aside, row, where))

    def warn(self, cause: str, row: int | None = None, where: str | None = None) -> None:
        self.notes.append(self._message(cause, row, where))

    def warn_of_rows(self, cause: str, rows: Sequence[int]) -> None:
        """One warning for all these rows, if there are any."""
        if rows:
            word = self.row_word if len(rows) == 1 else f"{self.row_word}s"
            self.warn(cause, where=f"{word} {_in_runs(rows)}")

    def leave_out(self, cause: str, rows: Sequence[int]) -> None:
        self.left_out += rows
        self.warn_of_rows(f"ignored: {cause}", rows)

    def _message(self, cause: str, row: int | None, where: str | None) -> str:
        place = [
            one_line(self.name),
            self.sheet and f"sheet {quoted(self.sheet)}",
            row and f"{self.row_word} {row}",
            where,
        ]
        return f"{', '.join(part for part in place if part)}: {cause}"


class Place(NamedTuple):
    sheet: str  # as `quoted` gives it, or ""
    row: int
    column: int | None  # from 0


def place_in(message: str, name: str) -> Place | None:
    """The first row that one of Origin's messages begins with, and its column."""
    start = rf"{re.escape(one_line(name))}(?:, sheet ('.*?'))?, rows? (\d+)(?:, column ([A-Z]+))?"
    if not (found := re.match(start, message)):
        return None
    number = sum((ord(x) - 64) * 26**power for power, x in enumerate(reversed(found[3] or "")))
    return Place(found[1] or "", int(found[2]), number - 1 if number else None)


def _in_runs(rows: Sequence[int], most: int = 20) -> str:
    """'2, 3, 7 to 40'."""
    runs = [[row for _, row in run] for _, run in groupby(enumerate(rows), lambda x: x[1] - x[0])]
    shown = [f"{x[0]} to {x[-1]}" if len(x) > 2 else listed(x, 2) for x in runs[:most]]
    more = sum(map(len, runs[most:]))
    return ", ".join(shown) + (f" and {more:,} more" if more else "")


def quoted(value: object) -> str:
    """A cell as a message shows it: on one line, and cut if long."""
    return f"'{one_line(str(value)[:61], 60)}'"


def listed(values: Sequence[object], most: int) -> str:
    """The first few, and how many more there are."""
    more = f" and {len(values) - most:,} more" if len(values) > most else ""
    return ", ".join(quoted(v) if isinstance(v, str) else str(v) for v in values[:most]) + more


def column_place(index: int, header: str = "") -> str:
    """'column C (setup)'."""
    return f"column {column_letters(index)}" + (f" ({quoted(header)})" if header else "")


def column_letters(index: int) -> str:
    """As in a spreadsheet."""
    letters, rest = "", index + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters
