"""A job table's cells, column by column, read as names and numbers."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain
from typing import Any

from gtdue._files.cells import Cell, read_name
from gtdue._files.headers import Label
from gtdue._files.numerals import NumberReader
from gtdue._files.origin import BadCell, Origin, quoted
from gtdue._files.units import Agreement, split_unit, units_in
from gtdue._validation import InputError

TIME_FIELDS = ("processing_time", "setup")
NUMBER_FIELDS = (*TIME_FIELDS, "position_weight", "due_date_cost", "position")


@dataclass
class Columns:
    """Entry i of every column belongs to the row numbered `rows[i]`."""

    origin: Origin
    labels: dict[str, Label]
    rows: list[int]
    cells: dict[str, list[Cell]]
    usual_mark: str | None
    units: Agreement

    def error(self, cause: str, entry: int, field: str) -> InputError:
        return self.origin.error(cause, self.rows[entry], self.labels[field].place)

    def row(self, entry: int) -> str:
        return f"{self.origin.row_word} {self.rows[entry]}"

    def values(self) -> dict[str, list[Any]]:
        """Names as text and numbers as exact numbers, with None for a blank."""
        unit_is_stated = self.units.states("time unit")
        for field in NUMBER_FIELDS:
            if field in self.cells:
                self._remove_units(field, field in TIME_FIELDS and not unit_is_stated)
        numeric = (self.cells.get(field, ()) for field in NUMBER_FIELDS)
        reader = NumberReader(self.origin.decimal, self.usual_mark, set(chain(*numeric)))
        return {
            field: self._converted(field, reader.read if field in NUMBER_FIELDS else read_name)
            for field in self.cells
        }

    def _remove_units(self, field: str, all_or_none: bool) -> None:
        cells = self.cells[field]
        distinct = dict.fromkeys(cells)
        bare: dict[Cell, Cell] = {}
        for cell in distinct:
            if not isinstance(cell, str) or cell[:1].isdigit() and cell[-1].isdigit():
                continue
            number, unit = split_unit(cell)
            if not unit:
                continue
            try:
                if field in TIME_FIELDS and "currency" in units_in(unit):
                    raise BadCell(f"{quoted(cell)} is an amount of money, not a time")
                self.units.add(unit, self.labels[field].place)
            except BadCell as cause:
                raise self.error(str(cause), cells.index(cell), field) from None
            bare[cell] = number
        if bare and all_or_none and distinct.keys() - bare.keys() - {""}:
            cell = next(iter(bare))
            mixed = f"{quoted(cell)} has a unit, and other cells of this column have none"
            raise self.error(f"{mixed}; use one unit, without its name", cells.index(cell), field)
        if bare:
            self.cells[field] = [bare.get(cell, cell) for cell in cells]

    def _converted(self, field: str, convert: Callable[[Cell], Any]) -> list[Any]:
        cells = self.cells[field]
        known: dict[Cell, Any] = dict.fromkeys(cells)
        for cell in known:
            try:
                known[cell] = None if cell == "" else convert(cell)
            except BadCell as cause:
                raise self.error(str(cause), cells.index(cell), field) from None
        return list(map(known.__getitem__, cells))
