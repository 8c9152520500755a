"""Read a pandas DataFrame. pandas is never imported: whoever has a frame has done that."""

import sys
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

from gtdue.model import Instance
from gtdue_course.files import limits
from gtdue_course.files.cells import Cell, Formatted
from gtdue_course.files.headers import find_header
from gtdue_course.files.layout import instance_below
from gtdue_course.files.origin import Origin


def is_frame(source: object) -> bool:
    return isinstance(source, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def read(frame: Any, origin: Origin) -> Instance:
    """Rows are counted from 1."""
    limits.require_rows(len(frame), origin)
    levels = [level for level in frame.index.names if level not in (None, *frame.columns)]
    if levels:
        frame = frame.reset_index(levels)
    header = find_header(iter([(0, [str(name) for name in frame.columns])]))
    columns = [_cells(frame.iloc[:, index]) for index in range(len(frame.columns))]
    for label in header.labels:
        if label.field == "group" and not label.loose and "" in columns[label.index]:
            origin.warn(
                "a missing group is taken to be the group above it. If a name such as NA was "
                "lost, read the file with keep_default_na=False, or pass its path to load",
                columns[label.index].index("") + 1,
                label.place,
            )
    return instance_below(header, enumerate(zip(*columns, strict=True), 1), origin)


def _cells(column: Any) -> list[Cell]:
    # Widening a float32 would turn its 0.1 into 0.10000000149011612.
    narrow = column.dtype.kind == "f" and getattr(column.dtype, "itemsize", 8) < 8
    values = column.array if narrow else column.tolist()
    missing = column.isna().tolist()
    return ["" if gap else _cell(value) for value, gap in zip(values, missing, strict=True)]


def _cell(value: object) -> Cell:
    if isinstance(value, str | bool):
        return str(value)
    if isinstance(value, Integral | Fraction):
        exact = value if isinstance(value, Fraction) else int(value)
        # Python refuses to print a huge integer, and any text this long is refused later.
        huge = max(abs(exact.numerator), exact.denominator).bit_length() > 4 * limits.LONGEST_NAME
        return "9" * (limits.LONGEST_NAME + 1) if huge else str(exact)
    if isinstance(value, Real | Decimal):
        text = str(value).removesuffix(".0")  # pandas makes 7 into 7.0 beside a gap
        return Formatted(text, text)
    return str(value)
