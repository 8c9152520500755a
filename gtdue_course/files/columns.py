"""A job table's cells, column by column, read as names and numbers."""

import re
from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any, TypeAlias

from gtdue import InputError
from gtdue_course.files.cells import Cell, Formatted, read_name
from gtdue_course.files.headers import Label
from gtdue_course.files.numerals import NumberReader
from gtdue_course.files.origin import BadCell, Origin, quoted
from gtdue_course.files.progress import with_progress
from gtdue_course.files.units import is_unit, split_unit, units_in

TIME_FIELDS = ("processing_time", "setup")
NUMBER_FIELDS = (*TIME_FIELDS, "position_weight", "due_date_cost", "position")
Cells: TypeAlias = dict[str, list[Cell]]  # by field


class Columns:
    """Entry i of every column belongs to the row numbered `rows[i]`."""

    def __init__(
        self, origin: Origin, labels: dict[str, Label], rows: Sequence[int], cells: Cells
    ) -> None:
        self.origin, self.labels, self.rows, self.cells = origin, labels, rows, cells
        self.values: dict[str, list[Any]] = {}
        self._units: dict[str, tuple[str, Label]] = {}  # the first of each kind
        self._time_remarks: dict[str, tuple[int, Label]] = {}

    def error(self, cause: str, entry: int, field: str) -> InputError:
        return self.origin.error(cause, self.rows[entry], self.labels[field].place)

    def row(self, entry: int) -> str:
        return f"{self.origin.row_word} {self.rows[entry]}"

    def add_unit(self, text: str, row: int, field: str) -> None:
        """Nothing is converted, so a table has one time unit and one currency."""
        label = self.labels[field]
        if field in TIME_FIELDS and text.strip("- "):
            self._time_remarks.setdefault(text, (row, label))
        for kind, unit in units_in(text).items() if field in NUMBER_FIELDS else ():
            first, where = self._units.setdefault(kind, (unit, label))
            if unit != first:
                cause = f"the {kind} here is {unit}, but in {where.place} it is {first}"
                advice = f"convert the numbers to one {kind}"
                raise self.origin.error(f"{cause}; {advice}", row, label.place)

    def read(self, usual_mark: str | None) -> None:
        """Fill `values` with names, exact numbers and None for a blank. Only name cells stay."""
        numeric = [field for field in NUMBER_FIELDS if field in self.cells]
        unit_is_stated = "time unit" in self._units
        for field in numeric:
            self._remove_units(field, field in TIME_FIELDS and not unit_is_stated)
        # Remarks that we cannot read, such as (1/100 h) or (heures), may be units that differ.
        for text, (row, label) in self._time_remarks.items():
            is_known = is_unit(text) or re.fullmatch(r"[ps][ _,ij]*", text)
            if len(self._time_remarks) > 1 and not is_known:
                doubt = f"{quoted(text)} is not a known unit; all times are taken to share one"
                self.origin.warn(doubt, row, label.place)
        distinct = chain.from_iterable(set(self.cells[field]) for field in numeric)
        reader = NumberReader(self.origin.decimal, usual_mark, distinct)
        for field in list(self.cells):
            self._convert(field, reader.read if field in numeric else read_name)
            if field in numeric:
                del self.cells[field]

    def _remove_units(self, field: str, all_or_none: bool) -> None:
        cells = self.cells[field]
        distinct = dict.fromkeys(cells)
        bare: dict[Cell, Cell] = {}
        first_with: dict[str, Cell] = {}
        for cell in distinct:
            number, unit = (cell, cell.unit) if isinstance(cell, Formatted) else split_unit(cell)
            if unit:
                bare[cell] = number
                first_with.setdefault(unit, cell)
        for unit, cell in first_with.items():
            entry = cells.index(cell)
            if field in TIME_FIELDS and "currency" in units_in(unit):
                raise self.error(f"{quoted(cell)} is an amount of money, not a time", entry, field)
            self.add_unit(unit, self.rows[entry], field)
        if bare and all_or_none and distinct.keys() - bare.keys() - {""}:
            cell = next(iter(bare))
            mixed = f"{quoted(cell)} has a unit, and other cells of this column have none"
            raise self.error(f"{mixed}; use one unit, without its name", cells.index(cell), field)
        if bare:
            self.cells[field] = [bare.get(cell, cell) for cell in cells]

    def _convert(self, field: str, convert: Callable[[Cell], Any]) -> None:
        cells = self.cells[field]
        known: dict[Cell, Any] = dict.fromkeys(cells)
        for cell in with_progress(known, f"reading {field}"):
            try:
                known[cell] = None if cell == "" else convert(cell)
            except BadCell as cause:
                raise self.error(str(cause), cells.index(cell), field) from None
        self.values[field] = list(map(known.__getitem__, cells))
