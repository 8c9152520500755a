"""From a sheet's rows to an instance: what is header, what is a job, and what is neither."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from gtdue._files import limits, units
from gtdue._files.cells import Cell, Row, trimmed
from gtdue._files.columns import NUMBER_FIELDS, Columns
from gtdue._files.grouping import instance_from_columns
from gtdue._files.headers import Header, Label, choose_columns, find_header
from gtdue._files.origin import Origin, column_place, quoted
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
    _require_same_units(stated, origin)
    numbers, cells = _collect(chain(first, rows), header, list(labels.values()), origin)
    if not numbers:
        raise origin.error("there are no jobs below the header", header.row)
    by_field = dict(zip(labels, cells, strict=True))
    return instance_from_columns(Columns(origin, labels, numbers, by_field, usual_mark))


def _units_row(row: Row, labels: dict[str, Label]) -> list[tuple[int, Label, str]]:
    """The units, if this row holds them where the numbers would be."""
    number, cells = row
    texts = {index: str(trimmed(cell)) for index, cell in enumerate(cells)}
    if not units.is_unit(texts.get(labels["processing_time"].index, "")):
        return []
    if any(c.isdigit() for c in texts.get(labels["position_weight"].index, "")):
        return []
    return [(number, label, texts.get(label.index, "")) for label in labels.values()]


def _require_same_units(stated: list[tuple[int, Label, str]], origin: Origin) -> None:
    seen: dict[str, tuple[str, Label]] = {}
    for row, label, text in stated:
        if label.field not in NUMBER_FIELDS:
            continue
        for kind, unit in units.units_in(text).items():
            first_unit, first = seen.setdefault(kind, (unit, label))
            if unit != first_unit:
                cause = f"the {kind} here is {unit}, but in {first.place} it is {first_unit}"
                raise origin.error(f"{cause}; convert the numbers to one {kind}", row, label.place)


def _collect(
    rows: Iterator[Row], header: Header, labels: list[Label], origin: Origin
) -> tuple[list[int], list[list[Cell]]]:
    """The job rows' numbers, and their trimmed cells column by column."""
    width = len(header.labels)
    indices = [label.index for label in labels]
    titles = [label.text for label in labels]
    unnamed = {label.index for label in header.labels if not label.text}
    numbers: list[int] = []
    flat: list[Cell] = []
    tidy = _Trimmed()
    previous = header.row
    for number, cells in rows:
        if number > limits.MOST_ROWS:
            limits.require_rows(number, origin)
        if len(cells) < width:
            cells = [*cells, *[""] * (max(indices) + 1 - len(cells))]
        if unnamed or len(cells) > width:
            _warn_of_unnamed(number, cells, width, unnamed, origin)
            width = max(width, len(cells))
        picked = [tidy[cells[index]] for index in indices]
        blanks = picked.count("")
        if blanks == len(picked) or picked == titles:
            continue
        if blanks == len(picked) - 1 and _is_remark(cells, number > previous + 1):
            origin.warn(f"ignored: {quoted(trimmed(cells[0]))} is taken for a remark", number)
            continue
        numbers.append(number)
        flat += picked
        previous = number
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


def _is_remark(cells: Sequence[Cell], after_gap: bool) -> bool:
    """A sentence by itself in the first column, set apart by a blank row or a #."""
    text = trimmed(cells[0])
    return isinstance(text, str) and " " in text and (after_gap or text.startswith("#"))
