"""From a sheet's rows to an instance: what is header, what is a job, and what is neither."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from gtdue._files import units
from gtdue._files.cells import Cell, Row, trimmed
from gtdue._files.columns import NUMBER_FIELDS, TIME_FIELDS, Columns
from gtdue._files.grouping import instance_from_columns
from gtdue._files.headers import Header, Label, choose_columns, find_header
from gtdue._files.origin import BadCell, Origin, column_place, quoted
from gtdue.model import Instance


def instance_from_rows(
    rows: Iterator[Row], origin: Origin, usual_mark: str | None = None
) -> Instance:
    """`usual_mark` is the decimal mark that such a file normally has."""
    return instance_below(find_header(rows), rows, origin, usual_mark)


def instance_below(
    header: Header, rows: Iterator[Row], origin: Origin, usual_mark: str | None = None
) -> Instance:
    """Read the rows that follow a header."""
    labels = choose_columns(header, origin)
    stated = [(header.row, label, label.unit) for label in labels.values()]
    first = list(islice(rows, 1))
    if first and (below := _units_row(first[0], labels)):
        stated, first = stated + below, []
    agreed = _agreed_units(stated, origin)
    numbers, cells = _collect(chain(first, rows), header, list(labels.values()), origin)
    if not numbers:
        raise origin.error("there are no jobs below the header", header.row)
    by_field = dict(zip(labels, cells, strict=True))
    return instance_from_columns(Columns(origin, labels, numbers, by_field, usual_mark, agreed))


def _units_row(row: Row, labels: dict[str, Label]) -> list[tuple[int, Label, str]]:
    """The units, if this row holds them where the numbers would be."""
    number, cells = row
    by_index = dict(enumerate(cells))
    texts = {field: str(trimmed(by_index.get(label.index, ""))) for field, label in labels.items()}
    if any(c.isdigit() for field in NUMBER_FIELDS for c in texts.get(field, "")):
        return []
    if texts["group"].strip("-") and not units.is_unit(texts["processing_time"]):
        return []
    return [(number, label, texts[field]) for field, label in labels.items()]


def _agreed_units(stated: list[tuple[int, Label, str]], origin: Origin) -> units.Agreement:
    agreed = units.Agreement()
    for row, label, text in stated:
        try:
            if label.field in NUMBER_FIELDS:
                agreed.add(text, label.place)
        except BadCell as cause:
            raise origin.error(str(cause), row, label.place) from None
    # Remarks that we cannot read, such as (1/100 h) or (heures), may be units that differ.
    remarks = [entry for entry in stated if entry[1].field in TIME_FIELDS and entry[2].strip("- ")]
    if len({text for _, _, text in remarks}) > 1:
        for row, label, text in remarks:
            if not units.is_unit(text) and not re.fullmatch(r"[ps][ _,ij]*", text):
                doubt = f"{quoted(text)} is not a known unit; all times are taken to share one"
                origin.warn(doubt, row, label.place)
    return agreed


def _collect(
    rows: Iterator[Row], header: Header, labels: list[Label], origin: Origin
) -> tuple[list[int], list[list[Cell]]]:
    """The job rows' numbers, and their trimmed cells column by column."""
    width = len(header.labels)
    indices = [label.index for label in labels]
    titles = [label.text for label in labels]
    unnamed = {label.index for label in header.labels if not label.text}
    leftmost = indices.index(min(indices))
    numbers: list[int] = []
    flat: list[Cell] = []
    tidy = _Trimmed()
    last_job, remarks = header.row, 0
    for number, cells in rows:
        size = len(cells)
        if unnamed or size > width:
            _warn_of_unnamed(number, cells, width, unnamed, origin)
            width = max(width, size)
        picked = [tidy[cells[index]] if index < size else "" for index in indices]
        blanks = picked.count("")
        if blanks == len(picked) or picked == titles:
            continue
        alone = picked[leftmost] if blanks == len(picked) - 1 else ""
        if isinstance(alone, str) and alone.startswith("# "):
            continue
        # Text by itself after a blank row is a remark, unless more jobs follow it.
        if alone and isinstance(alone, str) and number > last_job + 1:
            remarks += 1
        else:
            last_job, remarks = number, 0
        numbers.append(number)
        flat += picked
    if remarks:
        origin.warn("ignored from here on: this is taken for a remark", numbers[-remarks])
        del numbers[-remarks:], flat[-remarks * len(labels) :]
    return numbers, [flat[start :: len(labels)] for start in range(len(labels))]


class _Trimmed(dict[Cell, Cell]):
    """Most cells repeat. Remembering them saves time, and keeps one copy of each."""

    def __missing__(self, cell: Cell) -> Cell:
        if len(self) > 100_000:
            self.clear()
        self[cell] = tidy = trimmed(cell)
        return tidy


def _warn_of_unnamed(
    number: int, cells: Sequence[Cell], width: int, unnamed: set[int], origin: Origin
) -> None:
    """Warn once of each column that has content and no header."""
    unnamed.update(range(width, len(cells)))
    for index, cell in enumerate(cells):
        if cell != "" and index in unnamed and trimmed(cell) != "":
            unnamed.remove(index)
            origin.warn("ignored: the column has no header", number, column_place(index))
