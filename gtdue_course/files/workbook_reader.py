"""Read XLSX workbooks."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from decimal import Decimal
from fractions import Fraction
from io import BytesIO
from itertools import islice, takewhile
from typing import Any
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from gtdue import InputError
from gtdue.model import Instance
from gtdue_course.files import display, limits
from gtdue_course.files.cells import UNCALCULATED, Cell, Formatted, Row
from gtdue_course.files.headers import find_header
from gtdue_course.files.layout import instance_below
from gtdue_course.files.ledger import could_be_a_job
from gtdue_course.files.origin import Origin, listed, quoted

ESCAPED_CHARACTER = re.compile("_x([0-9A-Fa-f]{4})_")
OTHER_FORMATS = {  # by a part that only their archives have
    "META-INF/manifest.xml": "an OpenDocument file (.ods)",
    "xl/workbook.bin": "a binary workbook (.xlsb)",
    "Index/Document.iwa": "an Apple Numbers file",
    "word/document.xml": "a Word document",
}
SAVE_AGAIN = "save the table as an Excel Workbook (.xlsx) or as CSV"
COMMON_DENOMINATOR = 86_400 * 7 * 11 * 13  # of all fractions to sixteenths, and a day's seconds


def read(data: bytes, origin: Origin, wanted: str | None) -> Instance:
    """Read the named sheet, or the one visible sheet that has a job table."""
    with _opened(data, origin) as sheets:
        shown = [sheet for sheet in sheets if sheet.is_visible]
        named = [sheet for sheet in sheets if sheet.title.lower() == (wanted or "").lower()]
        tables = {}
        for sheet in named if wanted else shown:
            rows = sheet.rows(origin)
            tables[sheet.title] = find_header(rows), rows
        if not tables:
            sought = f"sheet {quoted(wanted)}" if wanted else "visible sheet"
            titles = listed([sheet.title for sheet in sheets], len(sheets)) or "none"
            raise origin.error(f"there is no {sought}; the workbook has {titles}")
        complete = [title for title, (header, _) in tables.items() if header.is_complete]
        if len(complete) > 1:
            cause = f"the sheets {listed(complete, len(complete))} each hold a job table"
            raise origin.error(f"{cause}; choose one with the sheet option")
        chosen = max(tables, key=lambda title: tables[title][0].rank)
        for sheet in sheets:
            if not wanted and sheet.title != chosen:
                _warn_of_unread(sheet, chosen, origin)
        origin.sheet = chosen
        return instance_below(*tables[chosen], origin)


def rows_on(data: bytes, origin: Origin, quoted_title: str, last: int) -> list[Row]:
    """The rows of the sheet that a message names, up to this one."""
    with _opened(data, origin) as sheets:
        rows = (row for s in sheets if quoted(s.title) == quoted_title for row in s.rows(origin))
        return list(takewhile(lambda row: row[0] <= last, rows))


def _warn_of_unread(sheet: "_Sheet", chosen: str, origin: Origin) -> None:
    other = Origin(origin.name, sheet=sheet.title, notes=origin.notes)
    top = islice(sheet.rows(other), limits.MOST_ROWS_ABOVE_HEADER)
    with suppress(InputError):  # damage here does not touch the sheet that is read
        if first := next((number for number, cells in top if could_be_a_job(cells)), None):
            other.warn(
                f"jobs may start here, but only the sheet {quoted(chosen)} is read. To read "
                "another, or to have no such warning, set the sheet option",
                first,
            )


@contextmanager
def _opened(data: bytes, origin: Origin) -> Iterator[list["_Sheet"]]:
    with warnings.catch_warnings():
        # These are about styles and extensions that would be lost on saving, which we never do.
        warnings.filterwarnings("ignore", module="openpyxl")
        with _damage_reported(origin):
            # Libraries that cannot calculate store 0 for every formula, and set this flag.
            fake_zeros = bool(re.search(rb'fullCalcOnLoad="(1|true)"', _settings(data, origin)))
            sheets = load_workbook(BytesIO(data), read_only=True, keep_links=False).worksheets
        yield [_Sheet(sheet, fake_zeros) for sheet in sheets]


@contextmanager
def _damage_reported(origin: Origin) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as problem:  # openpyxl passes on whatever zip, XML or its own code raises.
        cause = f"this is a damaged workbook, or not an XLSX file ({quoted(problem)})"
        raise origin.error(f"{cause}; {SAVE_AGAIN}") from problem


def _settings(data: bytes, origin: Origin) -> bytes:
    """The workbook's main part, if this archive is one that can be read."""
    with ZipFile(BytesIO(data)) as archive:
        names = archive.namelist()
        if sum(part.file_size for part in archive.infolist()) > limits.MOST_UNPACKED_BYTES:
            limit = limits.MOST_UNPACKED_BYTES // 10**6
            raise origin.error(f"the workbook unpacks to more than the limit of {limit} MB")
        settings = archive.read("xl/workbook.xml") if "xl/workbook.xml" in names else b""
    kinds = [kind for part, kind in OTHER_FORMATS.items() if part in names and not settings]
    if b"purl.oclc.org/ooxml/spreadsheetml" in settings:
        kinds.append("a Strict Open XML workbook")
    if kinds:
        raise origin.error(f"this is {kinds[0]}, which gtdue does not read; {SAVE_AGAIN}")
    if "[Content_Types].xml" not in names:
        raise origin.error(f"this is a zip archive of {listed(names, 3)}; unpack the table first")
    return settings


class _Sheet(WorkSheetParser):
    """openpyxl's own parser. Its streaming interface conceals hidden rows and merged cells."""

    def __init__(self, sheet: Any, fake_zeros: bool) -> None:
        book = sheet.parent
        dates = book.epoch, book._date_formats, book._timedelta_formats
        super().__init__(None, sheet._shared_strings, True, *dates)
        self._sheet, self._fake_zeros = sheet, fake_zeros
        self.title, self.is_visible = sheet.title, sheet.sheet_state == "visible"

    def rows(self, origin: Origin) -> Iterator[Row]:
        """Once the last row is out, `origin` knows what this sheet hides and merges."""
        hidden, self.row_counter = set(), 0
        with _damage_reported(origin), self._sheet._get_source() as self.source:
            for count, (number, cells) in enumerate(self.parse(), 1):
                limits.require_rows(max(count, number), origin)
                look = self.row_dimensions.pop(str(number), {})
                if look.get("hidden") in ("1", "true") or look.get("ht") == "0":
                    hidden.add(number)
                if filled := {column: cell for column, cell in cells if cell != ""}:
                    yield number, [filled.get(i + 1, "") for i in range(max(filled))]
            merged = self.merged_cells.mergeCell if self.merged_cells else ()
            origin.merged = [(area.min_col - 1, area.min_row, area.max_row) for area in merged]
            origin.hidden_rows = hidden

    def parse_cell(self, element: Any) -> tuple[int, Cell]:
        cell = ReadOnlyCell(self._sheet, **super().parse_cell(element))
        is_formula = element.find(FORMULA_TAG) is not None
        unsaved = cell.value is None and cell.data_type != "str"
        if is_formula and (unsaved or cell.value == 0 and self._fake_zeros):
            return cell.column, UNCALCULATED
        if cell.value is None:
            return cell.column, ""
        return cell.column, _cell(cell.value, cell.number_format, is_formula)


def _cell(value: Any, number_format: str, is_formula: bool) -> Cell:
    if isinstance(value, str):
        text = ESCAPED_CHARACTER.sub(lambda code: chr(int(code[1], 16)), value)
        return display.shown_text(text, number_format)
    if isinstance(value, date):
        return Formatted(str(value), display.shown_date(value, number_format))
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    # A spreadsheet keeps 15 digits; those after them are binary rounding.
    digits = f"{value:.15g}" if isinstance(value, float) else str(value)
    if number_format == "General" and not is_formula:  # as `save` writes it
        return value if isinstance(value, int) else Formatted(digits, str(Decimal(digits)))
    shown = display.shown_number(Decimal(digits), number_format)
    if isinstance(value, float) and digits != f"{value:.12g}":  # =20/60 is a third
        simple = Fraction(round(value * COMMON_DENOMINATOR), COMMON_DENOMINATOR)
        digits = str(simple) if f"{float(simple):.15g}" == digits else digits
    return Formatted(digits, shown or digits, display.words_in(number_format))
