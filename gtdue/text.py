"""Numbers and users' names as text."""

import html
import re
from fractions import Fraction

from gtdue.validation import Number


def number_text(value: Number) -> str:
    """A decimal where one is exact (2.5), a fraction where none is (1/3); floats to 12 digits."""
    if isinstance(value, float):
        return f"{value + 0.0:.12g}"
    if not isinstance(value, Fraction) or value.denominator == 1:
        return str(value)
    places = value.denominator.bit_length()
    digits, remainder = divmod(abs(value.numerator) * 10**places, value.denominator)
    if remainder:
        return str(value)
    whole, decimals = divmod(digits, 10**places)
    return f"{'-' if value < 0 else ''}{whole}.{decimals:0{places}d}".rstrip("0")


def one_line(text: str, width: int | None = None) -> str:
    """Spell out line breaks and control characters, and cut the text to `width` if given."""
    if not text.isprintable():
        text = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
    return text if width is None or len(text) <= width else text[: width - 1] + "…"


def html_text(text: str) -> str:
    """Escape for HTML. MathJax cannot pair delimiters that sit in elements of their own."""
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(text))


def counted(count: int, noun: str) -> str:
    """'1 job', '12 jobs'."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
