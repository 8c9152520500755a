"""Read XLSX workbooks."""

import re
import warnings
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing, contextmanager
from decimal import Decimal
from functools import cached_property
from io import BytesIO
from typing import Any
from zipfile import ZipFile

from openpyxl import load_workbook

from gtdue._files import limits
from gtdue._files.cells import UNCALCULATED, Cell
from gtdue._files.headers import REQUIRED, find_header
from gtdue._files.layout import instance_below
from gtdue._files.origin import Origin, quoted
from gtdue._validation import InputError
from gtdue.model import Instance

ESCAPED_CHARACTER = re.compile("_x([0-9A-Fa-f]{4})_")


def read(data: bytes, origin: Origin, sheet: str | None) -> Instance:
    """Read the named sheet, or the one visible sheet that has a job table."""
    with ExitStack() as cleanup:
        cleanup.enter_context(warnings.catch_warnings())
        # These are about styles and extensions that would be lost on saving, which we never do.
        warnings.filterwarnings("ignore", module="openpyxl")
        with _damage_reported(origin):
            book = _Book(data, origin, cleanup)
        tables = []
        for title in book.candidates(sheet):
            rows = cleanup.enter_context(closing(book.rows(title)))
            tables.append((title, find_header(rows), rows))
        complete = [quoted(title) for title, head, _ in tables if head.likeness == len(REQUIRED)]
        if len(complete) > 1:
            cause = f"the sheets {', '.join(complete)} each hold a job table"
            raise origin.error(f"{cause}; choose one with the sheet option")
        origin.sheet, header, rows = max(tables, key=lambda table: table[1].likeness)
        return instance_below(header, rows, origin)


@contextmanager
def _damage_reported(origin: Origin) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as problem:  # openpyxl passes on whatever zip, XML or its own code raises.
        cause = f"this is a damaged workbook, or not an XLSX file ({quoted(problem)})"
        raise origin.error(f"{cause}; save it again as .xlsx or CSV") from problem


class _Book:
    """openpyxl gives either formulas or their saved results. Results are opened when needed."""

    def __init__(self, data: bytes, origin: Origin, cleanup: ExitStack) -> None:
        self._data, self._origin, self._cleanup = data, origin, cleanup
        with ZipFile(BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > limits.MOST_UNPACKED_BYTES:
                limit = limits.MOST_UNPACKED_BYTES // 10**6
                raise origin.error(f"the workbook unpacks to more than the limit of {limit} MB")
            main = "xl/workbook.xml"
            settings = archive.read(main) if main in archive.namelist() else b""
        # Libraries that cannot calculate store 0 for every formula, and set this flag.
        self._zeros_are_fake = bool(re.search(rb'fullCalcOnLoad="(1|true)"', settings))
        self._formulas = self._opened(data_only=False)

    def _opened(self, data_only: bool) -> Any:
        book = load_workbook(
            BytesIO(self._data), read_only=True, data_only=data_only, keep_links=False
        )
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # Some programs state too small a size.
        return self._cleanup.enter_context(closing(book))

    @cached_property
    def _results(self) -> Any:
        return self._opened(data_only=True)

    def candidates(self, wanted: str | None) -> list[str]:
        sheets = self._formulas.worksheets
        if wanted is None:
            titles = [sheet.title for sheet in sheets if sheet.sheet_state == "visible"]
        else:
            titles = [sheet.title for sheet in sheets if sheet.title.lower() == wanted.lower()]
        if not titles:
            listed = ", ".join(quoted(sheet.title) for sheet in sheets) or "none"
            sought = "visible sheet" if wanted is None else f"sheet {quoted(wanted)}"
            raise self._origin.error(f"there is no {sought}; the workbook has {listed}")
        return titles

    def rows(self, title: str) -> Generator[tuple[int, Any], None, None]:
        results: Iterator[tuple[int, Any]] | None = None
        with _damage_reported(self._origin):
            for number, cells in enumerate(self._formulas[title].rows, 1):
                limits.require_rows(number, self._origin)
                row = ["" if cell.value is None else _cell(cell) for cell in cells]
                if None in row:
                    results = results or enumerate(self._results[title].rows, 1)
                    saved = next(found for at, found in results if at == number)
                    row = [self._result(saved[i]) if c is None else c for i, c in enumerate(row)]
                if row:
                    yield number, row

    def _result(self, cell: Any) -> Cell | None:
        if cell.value is None:
            return "" if cell.data_type == "str" else UNCALCULATED
        return UNCALCULATED if cell.value == 0 and self._zeros_are_fake else _cell(cell)


def _cell(cell: Any) -> Cell | None:
    """None stands for a formula."""
    value = cell.value
    if cell.data_type == "f":
        return None
    if isinstance(value, str):
        return ESCAPED_CHARACTER.sub(lambda code: chr(int(code[1], 16)), value)
    if isinstance(value, float):
        # A spreadsheet shows 15 digits; those after them are binary rounding.
        return Decimal(f"{value:.15g}")
    if isinstance(value, int) and not isinstance(value, bool):
        shown_as = cell.number_format
        return str(value).zfill(len(shown_as)) if not shown_as.strip("0") else value  # 007
    return str(value).removesuffix(" 00:00:00")
