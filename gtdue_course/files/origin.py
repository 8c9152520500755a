"""Where data came from, so that every message can name its place."""

from collections.abc import Sequence
from dataclasses import dataclass, field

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

    def error(self, cause: str, row: int | None = None, where: str | None = None) -> InputError:
        return InputError(self._message(cause + self.aside, row, where))

    def warn(self, cause: str, row: int | None = None, where: str | None = None) -> None:
        self.notes.append(self._message(cause, row, where))

    def warn_of_rows(self, cause: str, rows: Sequence[int]) -> None:
        """One warning for all these rows, if there are any."""
        if rows:
            word = self.row_word if len(rows) == 1 else f"{self.row_word}s"
            self.warn(cause, where=f"{word} {listed(rows, 20)}")

    def _message(self, cause: str, row: int | None, where: str | None) -> str:
        place = [
            one_line(self.name),
            self.sheet and f"sheet {quoted(self.sheet)}",
            row and f"{self.row_word} {row}",
            where,
        ]
        return f"{', '.join(part for part in place if part)}: {cause}"


def quoted(value: object) -> str:
    """A cell as a message shows it: on one line, and cut if long."""
    return f"'{one_line(str(value)[:61], 60)}'"


def listed(values: Sequence[object], most: int) -> str:
    """The first few, and how many more there are."""
    more = f" and {len(values) - most:,} more" if len(values) > most else ""
    return ", ".join(quoted(v) if isinstance(v, str) else str(v) for v in values[:most]) + more


def column_place(index: int, header: str = "") -> str:
    """'column C (setup)', lettered as in a spreadsheet."""
    letters, rest = "", index + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"column {letters} ({quoted(header)})" if header else f"column {letters}"
