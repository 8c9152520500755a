"""What a cell holds, and how a name goes into a cell and comes out unchanged."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from gtdue_course.files import limits
from gtdue_course.files.origin import BadCell, quoted


class Formatted(NamedTuple):
    """A number that the source itself knew to be one. As a name, it is what the user sees."""

    literal: str  # with a decimal point, so 1.125 is never in doubt
    shown: str
    unit: str = ""

    def __str__(self) -> str:
        return self.shown


Cell: TypeAlias = str | int | Formatted  # Blank is "".
Row: TypeAlias = tuple[int, Sequence[Cell]]  # with its number, as the user sees it

UNCALCULATED = "#UNCALCULATED!"  # stands for a formula that was saved without its result
ERROR_VALUE = re.compile(
    r"#(N/[ABD]|NV|¿?(NAME|NOM|NOME|NOMBRE|NAAM)\?|GETTING_DATA|##+)|Err:\d{3}|#¡?(DIV/0|NULL|NUM"
    r"|REF|VALUE|SPILL|CALC|FIELD|BLOCKED|BUSY|ERROR|WERT|BEZUG|ZAHL|VALEUR|VALORE?|WAARDE)!"
)
TOTAL = re.compile(r"(.* )?((sub-?)?totals?|sum):?|(sub-?)?total .*", re.IGNORECASE)
SUMMARY_WORD = re.compile(  # averages, and totals in other languages
    r"\b((sub)?tota(l|le|ux|al|lt)|(gesamt|zwischen)?summe|(ins)?gesamt|(gesamt|teil)?ergebnis"
    r"|somm[ea]|summa|s[ou]ma|razem|celkem|toplam|итого?|всего|average|avg|mean|mittel(wert)?"
    r"|durchschnitt|moyenne|promedio|média|gemiddelde|среднее|σ|ø$|计)\b"
    r"|[合总總小][计計]|汇总|平均|합계|소계|평균",
    re.IGNORECASE,
)
FORMULA_STARTS = tuple("=+-@＝＋－＠")
TEXT_FORMULA = re.compile(r'="([^"]*)"')  # how exports keep Excel from reading 007 as 7
INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"


def trimmed(cell: Cell) -> Cell:
    """Without the padding around it."""
    if not isinstance(cell, str):
        return cell
    text = cell.strip().strip(INVISIBLE).strip()
    return found[1].strip() if text[:1] == "=" and (found := TEXT_FORMULA.fullmatch(text)) else text


def require_value(text: str) -> None:
    """Refuse what a spreadsheet shows when it has no value."""
    if text == UNCALCULATED:
        raise BadCell("the formula has no saved result; recalculate the workbook and save it")
    if ERROR_VALUE.fullmatch(text):
        raise BadCell(f"{quoted(text)} is a spreadsheet error value; mend the cell and save again")


def checked_name(name: str) -> str:
    """Refuse a name that some file format could not hold."""
    if len(name) > limits.LONGEST_NAME:
        raise BadCell(f"{quoted(name)} is longer than the limit of {limits.LONGEST_NAME:,}")
    if not name.isprintable() and re.search("[\0\ud800-\udfff]", name):
        raise BadCell(f"{quoted(name)} holds a character that is not text")
    return name


def read_name(cell: Cell) -> str:
    """The name in a trimmed cell. This undoes `guarded`."""
    if not isinstance(cell, str):
        return checked_name(str(cell))
    require_value(cell)
    if cell.startswith("'"):
        if _is_padded(cell):
            cell = cell[1:-1] if cell.endswith("'") else cell
        elif _is_special(cell):
            cell = cell[1:]
    return checked_name(cell)


def as_seen(name: str) -> str:
    """One spelling for names that no eye can tell apart: split accents, no-break spaces."""
    return unicodedata.normalize("NFC", name).replace("\u00a0", " ").replace("\u202f", " ")


def guarded(name: str) -> str:
    """Add apostrophes where a spreadsheet would run the name, or our reader would alter it."""
    if _is_padded(name):
        return f"'{name}'"
    return f"'{name}" if _is_special(name) else name


def formula_safe(name: str) -> str:
    """Add an apostrophe only where a spreadsheet would run the name."""
    runs = name.lstrip().startswith(FORMULA_STARTS) or name.startswith(("\t", "\r", "\n"))
    return f"'{name}" if runs else name


def _is_padded(name: str) -> bool:
    core = name.strip("'")
    return core != core.strip() or core != core.strip(INVISIBLE)


def _is_special(name: str) -> bool:
    core = name.lstrip("'")
    return bool(
        core.startswith(FORMULA_STARTS) or ERROR_VALUE.fullmatch(core) or TOTAL.fullmatch(core)
    )
