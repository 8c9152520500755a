"""A job table's cells, column by column, read as names and numbers."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain
from typing import Any

from gtdue._files.cells import Cell, read_name
from gtdue._files.headers import Label
from gtdue._files.numerals import NumberReader
from gtdue._files.origin import BadCell, Origin
from gtdue._validation import InputError

NUMBER_FIELDS = ("processing_time", "position_weight", "setup", "due_date_cost", "position")


@dataclass
class Columns:
    """Entry i of every column belongs to the row numbered `rows[i]`."""

    origin: Origin
    labels: dict[str, Label]
    rows: list[int]
    cells: dict[str, list[Cell]]
    usual_mark: str | None

    def error(self, cause: str, entry: int, field: str) -> InputError:
        return self.origin.error(cause, self.rows[entry], self.labels[field].place)

    def row(self, entry: int) -> str:
        return f"{self.origin.row_word} {self.rows[entry]}"

    def values(self) -> dict[str, list[Any]]:
        """Names as text and numbers as exact numbers, with None for a blank."""
        numeric = (self.cells.get(field, ()) for field in NUMBER_FIELDS)
        reader = NumberReader(self.origin.decimal, self.usual_mark, set(chain(*numeric)))
        return {
            field: self._converted(field, reader.read if field in NUMBER_FIELDS else read_name)
            for field in self.cells
        }

    def _converted(self, field: str, convert: Callable[[Cell], Any]) -> list[Any]:
        cells = self.cells[field]
        known: dict[Cell, Any] = dict.fromkeys(cells)
        for cell in known:
            try:
                known[cell] = None if cell == "" else convert(cell)
            except BadCell as cause:
                raise self.error(str(cause), cells.index(cell), field) from None
        return list(map(known.__getitem__, cells))
