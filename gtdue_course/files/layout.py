"""From a sheet's rows to an instance: what is header, what is a job, and what is neither."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice

from gtdue.model import Instance
from gtdue_course.files import units
from gtdue_course.files.blocks import SECOND_TABLE, joined
from gtdue_course.files.cells import Cell, Row, trimmed
from gtdue_course.files.columns import NUMBER_FIELDS, Cells, Columns
from gtdue_course.files.grouping import instance_from_columns, members_of
from gtdue_course.files.headers import Header, Label, choose_columns, find_header
from gtdue_course.files.ledger import Ledger
from gtdue_course.files.origin import Origin, column_place
from gtdue_course.files.progress import with_progress


def instance_below(
    header: Header, rows: Iterator[Row], origin: Origin, usual_mark: str | None = None
) -> Instance:
    """Read the rows after a header. `usual_mark` is the decimal mark that such a file has."""
    labels = choose_columns(header, origin)
    ledger = Ledger()
    rows = islice(ledger.entered(chain(header.passed, rows)), len(header.passed), None)
    first = list(islice(rows, 1))
    below = _units_row(first[0][1], labels) if first else {}
    rows = with_progress(rows if below else chain(first, rows), "reading row")
    table = Columns(origin, labels, *_collect(rows, header, labels, origin))
    if not table.rows:
        raise origin.error("there are no jobs below the header", header.row)
    for field, label in labels.items():
        table.add_unit(label.unit, header.row, field)
    for field, text in below.items():
        table.add_unit(text, first[0][0], field)
    _fill_merged(table)
    table.read(usual_mark)
    members = members_of(table)
    jobs = (table.rows[entry] for entries in members.values() for entry in entries)
    ledger.close(jobs, header.row, origin)
    return instance_from_columns(table, members)


def _units_row(cells: Sequence[Cell], labels: dict[str, Label]) -> dict[str, str]:
    """The units, if this row holds them where the numbers would be."""
    by_index = dict(enumerate(cells))
    texts = {field: str(trimmed(by_index.get(label.index, ""))) for field, label in labels.items()}
    if any(c.isdigit() for field in NUMBER_FIELDS for c in texts.get(field, "")):
        return {}
    return (
        {} if texts["group"].strip("-") and not units.is_unit(texts["processing_time"]) else texts
    )


def _fill_merged(table: Columns) -> None:
    """A merged cell counts in every row that it covers. A blank continues a group anyway."""
    fields = {label.index: field for field, label in table.labels.items()}
    for column, top, bottom in table.origin.merged:
        first, end = bisect_left(table.rows, top), bisect_right(table.rows, bottom)
        if column in fields and first < end and table.rows[first] == top:
            cells = table.cells[fields[column]]
            covered = "" if fields[column] == "group" else cells[first]
            cells[first + 1 : end] = [covered] * (end - first - 1)


def _collect(
    rows: Iterator[Row], header: Header, labels: dict[str, Label], origin: Origin
) -> tuple[Sequence[int], Cells]:
    """The job rows' numbers, and their trimmed cells column by column."""
    width = len(header.labels)
    indices = [label.index for label in labels.values()]
    titles = [label.text for label in labels.values()]
    unnamed = {label.index for label in header.labels if not label.text}
    leftmost = indices.index(min(indices))
    numbers = array("q")
    flat: list[Cell] = []
    tidy = lru_cache(100_000)(trimmed)  # Most cells repeat: this keeps one copy of each.
    time = list(labels).index("processing_time")
    last_job, remarks, second_header = header.row, 0, 0
    blocks: dict[int, int] = {}  # by its first entry, the row of a repeated header below a title
    for number, cells in rows:
        size = len(cells)
        if unnamed or size > width:
            _warn_of_unnamed(number, cells, width, unnamed, origin)
            width = max(width, size)
        picked = [tidy(cells[index]) if index < size else "" for index in indices]
        blanks = picked.count("")
        if blanks == len(picked):
            continue
        if picked == titles or _is_header(picked[time], cells):
            if picked != titles:
                second_header = second_header or number
            elif flat and flat[time - len(picked)] == "":
                blocks[len(numbers)] = number
            continue
        alone = picked[leftmost] if blanks == len(picked) - 1 else ""
        if isinstance(alone, str) and alone.startswith("# "):
            continue
        # Text by itself after a blank row is a remark, unless more jobs follow it.
        if alone and isinstance(alone, str) and number > last_job + 1:
            remarks += 1
        elif second_header:
            raise origin.error(SECOND_TABLE, second_header)
        else:
            last_job, remarks = number, 0
        numbers.append(number)
        flat += picked
    if remarks:
        origin.leave_out("this is taken for a remark", numbers[-remarks:])
        del numbers[-remarks:], flat[-remarks * len(labels) :]
    columns = {field: flat[start :: len(labels)] for start, field in enumerate(labels)}
    return joined(numbers, columns, blocks, origin) if blocks else (numbers, columns)


def _is_header(time: Cell, cells: Sequence[Cell]) -> bool:
    """Only a row with a word in place of its time is worth the closer look."""
    is_word = isinstance(time, str) and time[:1].isalpha()
    return is_word and find_header(iter([(0, cells)])).is_complete


def _warn_of_unnamed(
    number: int, cells: Sequence[Cell], width: int, unnamed: set[int], origin: Origin
) -> None:
    """Warn once of each column that has content and no header."""
    unnamed.update(range(width, len(cells)))
    for index, cell in enumerate(cells):
        if cell != "" and index in unnamed and trimmed(cell) != "":
            unnamed.remove(index)
            origin.warn("ignored: the column has no header", number, column_place(index))
