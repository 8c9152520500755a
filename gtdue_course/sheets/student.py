"""The id: where a sheet states it, and which spellings are the same student."""

import ast
import re
import unicodedata
from collections.abc import Iterator
from numbers import Integral
from typing import NamedTuple

from gtdue import InputError
from gtdue_course.sheets.metadata import Notebook

NO_ID = "..."


class IdLine(NamedTuple):
    """A cell's code, cut around the value that it gives `student_id`."""

    before: str
    typed: str
    after: str


def plain_id(student_id: object) -> str:
    """Letter case and stray spaces must not give a student other numbers than the grader's.

    The book keeps work under an id before its Python has loaded, so `plainId` in
    book/live/store.js folds alike. A test compares the two on every letter.
    """
    if student_id is ...:
        return NO_ID
    if isinstance(student_id, bool) or not isinstance(student_id, str | Integral):
        raise InputError(f"student_id: expected text in quotation marks, got {student_id!r}")
    return unicodedata.normalize("NFKC", str(student_id)).strip().casefold() or NO_ID


def typed_id(notebook: Notebook) -> str:
    """The first id that is filled in, read without running anything; "" if there is none."""
    lines = (id_line(c["source"]) for c in notebook["cells"] if c["cell_type"] == "code")
    return next((line.typed for line in lines if line and plain_id(line.typed) != NO_ID), "")


def id_line(code: str) -> IdLine | None:
    """Where the code sets `student_id` to text, a whole number or `...`."""
    if "student_id" not in code:
        return None
    for above, part, statement in _statements(code):
        match statement:
            case ast.Assign([ast.Name("student_id")], ast.Constant(value) as node) if (
                value is ... or type(value) in (str, int)
            ):
                start = above + _offset(part, node.lineno, node.col_offset)
                end = start + len(ast.get_source_segment(part, node) or "")
                return IdLine(code[:start], NO_ID if value is ... else str(value), code[end:])
    return None


def without_id(code: str) -> str:
    """The code that is left when the id's statement and its comment are taken out."""
    if not (line := id_line(code)):
        return code
    before = line.before[: line.before.rfind("student_id")]
    return before + re.sub(r"\A(\s*\))*[ \t]*(;[ \t]*)?(#.*)?\r?\n?", "", line.after)


def _statements(code: str) -> Iterator[tuple[int, str, ast.stmt]]:
    """Each with the place and text of what was parsed: the cell, or else each line by itself.

    A `%pip` line, or a slip in another line, must not hide the id.
    """
    for part in [*re.finditer(r"(?s).+", code), *re.finditer(r"(?m)^student_id.*", code)]:
        try:
            statements = ast.parse(part[0]).body
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            continue
        yield from ((part.start(), part[0], statement) for statement in statements)
        return


def _offset(code: str, line: int, column: int) -> int:
    """In characters. Python's parser counts lines from 1, and columns in bytes."""
    lines = code.encode().splitlines(keepends=True)
    return len((b"".join(lines[: line - 1]) + lines[line - 1][:column]).decode())
