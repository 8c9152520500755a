"""A table in blocks, each with a title and the same header, such as a block for each group."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from gtdue_course.files.cells import TOTAL, as_seen
from gtdue_course.files.columns import NUMBER_FIELDS, Cells
from gtdue_course.files.origin import Origin

SECOND_TABLE = (
    "a second table starts here; save each table in a file or sheet of its own, "
    "or put all the jobs under one header"
)


def joined(
    rows: Sequence[int], cells: Cells, header_rows: Mapping[int, int], origin: Origin
) -> tuple[Sequence[int], Cells]:
    """The rows and cells without the titles. `header_rows` goes by each later block's first entry.

    Blocks that share a group are separate tables, such as Monday's and Tuesday's, and are refused.
    """
    numbers = [cells[field] for field in NUMBER_FIELDS if field in cells]
    starts = [start for start in header_rows if start < len(rows)]
    seen: set[str] = set()
    jobs: list[int] = []
    for start, end in pairwise([0, *starts, len(rows)]):
        while start < end < len(rows) and all(column[end - 1] == "" for column in numbers):
            end -= 1  # the next block's title
        names = [as_seen(str(name)) for name in cells["group"][start:end]]
        groups = {name for name in names if name and not TOTAL.fullmatch(name)}
        if start and (names[:1] == [""] or groups & seen):
            raise origin.error(SECOND_TABLE, header_rows[start])
        seen |= groups
        jobs += range(start, end)
    kept = [rows[entry] for entry in jobs]
    titles = sorted(set(rows).difference(kept))
    origin.leave_out("taken for a title; all the blocks are read as one table", titles)
    return kept, {field: [column[entry] for entry in jobs] for field, column in cells.items()}
