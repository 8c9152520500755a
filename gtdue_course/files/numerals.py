"""Numbers as people write them, read exactly; and numbers written so that they read back.

Where "1,250" or "1.250" could be above a thousand or below two, the file's other numbers decide.
Failing that, 1.250 between commas and 1,250 between semicolons are decimals.
"""

import re
from collections.abc import Iterable
from decimal import Context, Decimal
from fractions import Fraction
from math import lcm
from typing import TypeAlias

from gtdue.text import number_text
from gtdue.validation import Number
from gtdue_course.files import limits
from gtdue_course.files.cells import Cell, Formatted, require_value
from gtdue_course.files.origin import BadCell, quoted

Exact: TypeAlias = int | Fraction

OTHER_MARK = {".": ",", ",": "."}
FULL_WIDTH = str.maketrans("０１２３４５６７８９．，－＋／", "0123456789.,-+/")
GAPS = " \u00a0\u2009\u202f'\u2019"  # thousands separators that are never a decimal mark


def _numeral(mark: str) -> re.Pattern[str]:
    separator = f"[{GAPS}{OTHER_MARK[mark]}]"
    return re.compile(
        rf"\+?(?=[{mark}]?\d)"
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?P<gap>{separator})\d{{3}}(?:(?P=gap)\d{{3}})*)"
        rf"(?:[{mark}](?P<decimals>\d*))?(?:[eE](?P<exponent>[-+]?\d+))?"
    )


NUMERAL = {mark: _numeral(mark) for mark in OTHER_MARK}
# Most decimals look like this, and take a short cut. A last 0 may make the number whole.
PLAIN_DECIMAL = re.compile(r"([0-9]{1,20})([.,])([0-9]{0,20}[1-9])")
FRACTION = re.compile(r"(\d+)/(\d+)")
NEGATIVE = re.compile(r"[-\u2212\u2013]\s*(.+)|\((.+)\)|(.+)-")
DATE_OR_CLOCK = re.compile(r"\d:\d\d|\d[-/.]\d\d?[-/.]\d|^\d+-[^\W\d]{3}$|^[^\W\d]{3}-\d+$")
LONGEST_NUMERAL = 3 * limits.MOST_DIGITS  # room for a fraction, or for separators
TOO_MANY_DIGITS = f"has more digits than the limit of {limits.MOST_DIGITS}"


class NumberReader:
    """Reads one file's numbers. 1,234 may be above a thousand or below two: the file must tell.

    given    the decimal mark that the caller gave
    usual    the mark that goes with the file's delimiter
    cells    the file's numbers, some of which (2,5 or 1,234.5) allow only one mark
    """

    def __init__(self, given: str | None, usual: str | None = None, cells: Iterable[Cell] = ()):
        self._marks = given or ".,"
        shown = {marks for cell in cells if len(marks := _possible_marks(cell)) == 1}
        self._shown = shown.pop() if len(shown) == 1 else None
        self._usual = None if len(shown) == 2 else usual
        self._undoubted = given or self._shown or self._usual
        self._denominator = 1

    def read(self, cell: Cell) -> Exact:
        """A nonnegative number, or BadCell."""
        if not isinstance(cell, str):
            return self.read_literal(cell.literal if isinstance(cell, Formatted) else str(cell))
        if cell.isdecimal() and len(cell) <= limits.MOST_DIGITS:
            return int(cell)
        plain = PLAIN_DECIMAL.fullmatch(cell)
        if plain and plain[2] == self._undoubted:
            return Fraction(int(plain[1] + plain[3]), 10 ** len(plain[3]))
        require_value(cell)
        return self._nonnegative(cell.translate(FULL_WIDTH), self._marks)

    def read_literal(self, text: str) -> Exact:
        """A number that a program wrote, with a decimal point."""
        return self._nonnegative(text, ".")

    def _nonnegative(self, text: str, marks: str) -> Exact:
        if len(text) > LONGEST_NUMERAL:
            raise BadCell(f"{quoted(text)} is not a number, or {TOO_MANY_DIGITS}")
        negative = NEGATIVE.fullmatch(text)
        try:
            value = self._unsigned(negative[negative.lastindex or 0] if negative else text, marks)
        except BadCell as cause:
            raise BadCell(f"{quoted(text)} {cause}") from None
        if negative and value:
            raise BadCell(f"{quoted(text)} is negative; it must be 0 or more")
        return value.numerator if value.denominator == 1 else value

    def _unsigned(self, text: str, marks: str) -> Exact:
        if fraction := FRACTION.fullmatch(text):
            return self._fraction(*fraction.groups())
        readings = {mark: found for mark in marks if (found := NUMERAL[mark].fullmatch(text))}
        if not readings:
            if DATE_OR_CLOCK.search(text):
                raise BadCell("is a date or a clock time; write a plain number, such as 1.5")
            if _possible_marks(text):
                raise BadCell(f"is not a number with '{marks}' as its decimal mark")
            raise BadCell("is not a number")
        if len(readings) == 2 and ("." in text or "," in text):
            return _value(readings[self._settled_mark(text)])
        return _value(readings.popitem()[1])

    def _settled_mark(self, text: str) -> str:
        mark = "." if "." in text else ","
        if self._undoubted == mark:
            return mark
        # A thousandfold reading needs proof in the file, and no hint to the contrary.
        if self._shown and self._usual != mark:
            return self._shown
        raise BadCell(
            f"is ambiguous: '{mark}' may be a decimal mark or a thousands separator. Write "
            f"{text}0 or {text.replace(mark, '')}, or set the decimal option to '.' or ','"
        )

    def _fraction(self, top: str, bottom: str) -> Fraction:
        if max(len(top), len(bottom)) > limits.MOST_DIGITS:
            raise BadCell(TOO_MANY_DIGITS)
        if not int(bottom):
            raise BadCell("divides by zero")
        value = Fraction(int(top), int(bottom))
        # Sums grow with the common denominator, however short each fraction is.
        self._denominator = lcm(self._denominator, value.denominator)
        if self._denominator >= 10**limits.MOST_DIGITS:
            raise BadCell(f"and the fractions before it need a denominator that {TOO_MANY_DIGITS}")
        return value


def _possible_marks(cell: Cell) -> str:
    if not isinstance(cell, str) or cell.isdecimal() or len(cell) > LONGEST_NUMERAL:
        return ""
    if plain := PLAIN_DECIMAL.fullmatch(cell):
        could_be_thousands = len(plain[1]) <= 3 == len(plain[3]) and cell[0] != "0"
        return ".," if could_be_thousands else plain[2]
    text = cell.translate(FULL_WIDTH)
    return "".join(mark for mark in NUMERAL if NUMERAL[mark].fullmatch(text))


def _value(numeral: re.Match[str]) -> Exact:
    whole = numeral["whole"].replace(numeral["gap"] or " ", "")
    decimals, exponent = numeral["decimals"] or "", int(numeral["exponent"] or 0)
    if len(whole) + len(decimals) > limits.MOST_DIGITS:
        raise BadCell(TOO_MANY_DIGITS)
    if abs(exponent) > limits.LARGEST_EXPONENT:
        raise BadCell(f"has an exponent past the limit of {limits.LARGEST_EXPONENT}")
    digits, shift = int(whole + decimals), exponent - len(decimals)
    return digits * 10**shift if shift >= 0 else Fraction(digits, 10**-shift)


def exact_text(value: Number, checker: NumberReader) -> str:
    """2, 2.5, 1/3 or 1E+100, or BadCell if `checker` could not read it back."""
    if isinstance(value, int) and value.bit_length() < limits.MOST_DIGITS:
        return str(value)
    exact = Fraction(repr(value)) if isinstance(value, float) else value
    if max(exact.numerator, exact.denominator) > 10**LONGEST_NUMERAL:
        raise BadCell(f"the number {TOO_MANY_DIGITS}")
    text = number_text(exact)
    if len(text) > limits.MOST_DIGITS and "/" not in text:
        text = str(Decimal(text).normalize(Context(prec=len(text))))
    checker.read_literal(text)
    return text


def unambiguous(text: str) -> str:
    """1.1250 for 1.125, which could be taken for a thousand and more."""
    return text + "0" if len(_possible_marks(text)) == 2 and "." in text else text
