"""The CSV files of a grading folder, which a spreadsheet may have saved."""

import csv
from collections.abc import Iterable, Sequence
from io import StringIO
from pathlib import Path

from gtdue import InputError
from gtdue.text import one_line
from gtdue_course.files.atomic import write_atomically
from gtdue_course.files.cells import formula_safe
from gtdue_course.files.decoding import decode
from gtdue_course.files.delimited import as_text, for_excel
from gtdue_course.files.origin import Origin


def read_csv(path: Path) -> tuple[list[str], list[dict[str, str]]]:
    """The headers, and each row that is not blank."""
    text = decode(path.read_bytes(), Origin(str(path)), None)
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    try:
        lines = csv.reader(StringIO(text, newline=""), delimiter=delimiter)
        headers, *rows = ([_unguarded(cell.strip()) for cell in line] for line in lines)
    except csv.Error as error:
        raise InputError(f"{path} is not a CSV file: {error}") from None
    padding = [""] * len(headers)
    return headers, [dict(zip(headers, row + padding, strict=False)) for row in rows if any(row)]


def write_csv(path: Path, rows: Iterable[Sequence[str]], for_platform: bool = False) -> None:
    """With no cell that a spreadsheet would run."""
    text = as_text([formula_safe(one_line(cell)) for cell in row] for row in rows)
    write_atomically(path, text.encode() if for_platform else for_excel(text))


def _unguarded(cell: str) -> str:
    return cell[1:] if cell and formula_safe(cell[1:]) == cell else cell
