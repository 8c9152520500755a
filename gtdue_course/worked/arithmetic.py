"""Numbers, sums and ratios in TeX, as both MathJax and LaTeX read it."""

from collections.abc import Sequence
from decimal import Context
from fractions import Fraction

from gtdue.text import number_text
from gtdue.validation import Number

LONGEST_SERIES = 32  # characters of numbers that leave room for the rest of a line
LONGEST_STACKED_FRACTION = 24  # a stacked fraction cannot break across lines


def tex(value: Number) -> str:
    """2.5, a stacked 1/3, or a power of ten."""
    text = number_text(value)
    if "/" not in text:
        return _with_power(text)
    if len(text) > LONGEST_STACKED_FRACTION:
        return f"({text})"
    top, bottom = text.lstrip("-").split("/")
    return rf"{'-' if value < 0 else ''}\tfrac{{{top}}}{{{bottom}}}"


def _with_power(text: str) -> str:
    digits, _, exponent = text.lower().partition("e")
    return rf"{digits} \times 10^{{{int(exponent)}}}" if exponent else digits


def series(values: Sequence[Number], between: str = " + ") -> str:
    """The values in a row. Where that would not fit a line, dots stand for the middle ones."""
    room, shown = LONGEST_SERIES - len(number_text(values[-1])), 0
    for value in values[:-1]:
        room -= len(number_text(value)) + 1
        if room < 0 and shown:
            break
        shown += 1
    if shown >= len(values) - 2:
        return between.join(map(tex, values))
    dots = r"\cdots" if "+" in between else r"\ldots"
    return between.join([*map(tex, values[: min(shown, 3)]), dots, tex(values[-1])])


def added(values: Sequence[Number]) -> str:
    """'2 + 4 + 3 = 9', or just '9' for one value."""
    total = tex(sum(values))
    return f"{series(values)} = {total}" if len(values) > 1 else total


def ratio(length: Number, weight: Number) -> str:
    """The quotient, with a rounded decimal beside a fraction so that ratios compare by eye."""
    if not weight:
        return r"\infty"
    exact = Fraction(length) / Fraction(weight)
    rounded = Context(prec=5).divide(exact.numerator, exact.denominator)
    about = rf"\approx {_with_power(f'{rounded:g}')}"
    if isinstance(length, float) or isinstance(weight, float):
        return _with_power(f"{rounded:g}") if rounded == exact else about
    return f"{tex(exact)} {about}" if "/" in number_text(exact) else tex(exact)
