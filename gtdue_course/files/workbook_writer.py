"""Write XLSX workbooks."""

import re
from decimal import Decimal
from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell

from gtdue.model import Instance
from gtdue_course.files import records
from gtdue_course.files.cells import TOTAL, guarded, read_name, trimmed
from gtdue_course.files.origin import BadCell, Origin

ROWS_IN_A_SHEET = 1_048_576
DIGITS_IN_A_CELL = 15
# What XML cannot hold, and the underscore of whatever looks like an escape already.
NEEDS_ESCAPE = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


def write(instance: Instance, origin: Origin) -> bytes:
    """One sheet, with one row per job."""
    if sum(len(group.job_names) for group in instance.groups) >= ROWS_IN_A_SHEET:
        raise origin.error(f"a sheet holds only {ROWS_IN_A_SHEET:,} rows; save as .csv or .json")
    rows = list(records.job_rows(instance))  # Any refusal comes before openpyxl opens its files.
    book = Workbook(write_only=True)
    sheet = book.create_sheet("jobs")
    sheet.freeze_panes = "A2"
    for letter in "ABCDEF":
        sheet.column_dimensions[letter].width = 18
    sheet.append(records.COLUMNS)
    for group, job, *numbers in rows:
        sheet.append([_name(sheet, group), _name(sheet, job), *map(_number, numbers)])
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def _name(sheet: Any, name: str) -> Any:
    text = name if _survives(name) else guarded(name)
    cell = WriteOnlyCell(sheet, NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text))
    if cell.data_type != "s":  # openpyxl took it for a formula
        cell.data_type, cell.quotePrefix = "s", True
    return cell


def _survives(name: str) -> bool:
    """A text cell is never run, so it needs apostrophes only against our own reader."""
    try:
        return read_name(trimmed(name)) == name and not TOTAL.fullmatch(name)
    except BadCell:
        return False


def _number(text: str) -> float | str:
    """Text, where a number cell would round it."""
    if "/" in text or Decimal(f"{float(text):.{DIGITS_IN_A_CELL}g}") != Decimal(text):
        return text
    return float(text)
