"""CSV and TSV."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain

from gtdue import InputError
from gtdue.model import Instance
from gtdue_course.files import limits, records
from gtdue_course.files.cells import Row, guarded
from gtdue_course.files.headers import Header, find_header
from gtdue_course.files.layout import instance_below
from gtdue_course.files.numerals import unambiguous
from gtdue_course.files.origin import Origin, column_place, quoted

DELIMITERS = ",;\t|"
USUAL_DECIMAL_MARK = {",": ".", ";": ","}
LINE = re.compile(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n")
RULE = re.compile(r"[-=:+|\s]+")  # under the header of a Markdown table
EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t ]*\s*', re.IGNORECASE)


def read(text: str, origin: Origin) -> Instance:
    limits.require_rows(max(text.count("\n"), text.count("\r")), origin)
    delimiter = delimiter_of(text, origin)
    rows = rows_of(text, delimiter, origin)
    header = find_header(rows)
    rows = _no_wider_than(header, rows, delimiter, origin)
    return instance_below(header, rows, origin, USUAL_DECIMAL_MARK.get(delimiter))


def delimiter_of(text: str, origin: Origin) -> str:
    """The one under which the file has a header, and of two such, the one whose header is first."""

    def readable(delimiter: str) -> Iterator[Row]:
        # Under a wrong delimiter the quotes may not pair up; that is no fault of the file.
        with suppress(InputError):
            yield from rows_of(text, delimiter, origin)

    def rank(delimiter: str) -> tuple[int, ...]:
        header = find_header(readable(delimiter))
        return (-header.row if header.is_complete else -limits.MOST_ROWS - 1, *header.rank)

    hint = EXCEL_HINT.fullmatch(next(LINE.finditer(text))[0][:100])
    return max(hint[1].strip('"\r') + DELIMITERS if hint else DELIMITERS, key=rank)


def rows_of(text: str, delimiter: str, origin: Origin) -> Iterator[Row]:
    own: list[str] = []  # the lines of the row being read

    def lines() -> Iterator[str]:
        for number, line in enumerate(map(re.Match.group, LINE.finditer(text)), 1):
            if len(line) > limits.LONGEST_LINE:
                cause = f"longer than the limit of {limits.LONGEST_LINE:,} characters"
                raise origin.error(cause, number)
            own.append(line)
            yield line
        own.append("\n")
        yield "\n"

    # The lenient reader allows padding around quotes, but lets a stray quote swallow rows. So a
    # row of several lines is read again strictly; the extra line makes the last row one of them.
    start = 0
    try:
        for cells in csv.reader(lines(), delimiter=delimiter, skipinitialspace=True):
            if len(own) > 1:
                list(csv.reader(own, delimiter=delimiter, skipinitialspace=True, strict=True))
            if cells and not (delimiter == "|" and RULE.fullmatch(own[0])):
                yield start + 1, cells
            start += len(own)
            own.clear()
    except csv.Error:
        raise origin.error(
            'a quotation mark (") opens a cell and is not closed', start + 1
        ) from None


def _no_wider_than(
    header: Header, rows: Iterator[Row], delimiter: str, origin: Origin
) -> Iterator[Row]:
    """An unquoted delimiter in a cell moves every later cell one column to the right."""
    width = len(header.labels)
    named = 1 + max((label.index for label in header.labels if label.text), default=0)
    advice = f"a name or number with {quoted(delimiter)} in it must be in double quotes"
    first_wide, some_fit = None, False
    for number, cells in rows:
        if len(cells) > width:
            for index in range(named, len(cells)):
                if str(cells[index]).strip():
                    cause = f"the row has more cells than the header; {advice}"
                    raise origin.error(cause, number, column_place(index))
            first_wide = first_wide or number
        elif len(cells) == width:
            some_fit = True
        yield number, cells
    if first_wide and some_fit:
        origin.warn(f"the row ends in more blank cells than others do; {advice}", first_wide)


def write(instance: Instance, delimiter: str) -> bytes:
    """One row per job."""
    rows = (
        [guarded(group), guarded(job), *(map(unambiguous, rest) if delimiter != "," else rest)]
        for group, job, *rest in records.job_rows(instance)
    )
    return for_excel(as_text(chain([records.COLUMNS], rows), delimiter))


def as_text(rows: Iterable[Sequence[str]], delimiter: str = ",") -> str:
    return "".join(as_lines(rows, delimiter))


def as_lines(rows: Iterable[Sequence[str]], delimiter: str = ",") -> Iterator[str]:
    """Quote a cell with any usual delimiter in it: a spreadsheet may split at another than ours."""
    needs_quotes = re.compile(f'[{DELIMITERS}"\r\n]').search

    def cell(text: str) -> str:
        return '"' + text.replace('"', '""') + '"' if needs_quotes(text) else text

    return (delimiter.join(map(cell, row)) + "\n" for row in rows)


def for_excel(text: str) -> bytes:
    """UTF-8, with the byte-order mark without which Excel garbles accents."""
    return text.encode("ascii" if text.isascii() else "utf-8-sig")
