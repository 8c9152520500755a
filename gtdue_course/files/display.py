"""What a spreadsheet shows in a cell, given its number format."""

import re
from datetime import date
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

# Text in quotes, after a backslash or in [$€-407]; then colours and padding; then a code.
TOKEN = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*]|\[[^]]*]|[_*].|(general|[ymd]+|[0#?.,%@;]|e[-+])|(.)',
    re.IGNORECASE,
)
DATE_CODES = {"yyyy": "%Y", "yy": "%y", "mmmm": "%B", "mmm": "%b", "dddd": "%A", "ddd": "%a"}
DATE_CODES |= {"mm": "%m", "dd": "%d", "m": "%m", "d": "%d"}
SYSTEM_DATE = "mm-dd-yy"  # stands for whatever the reader's computer prefers


@lru_cache(1000)
def _parts(number_format: str) -> list[tuple[str, str]]:
    """The format's first section, as (code, text) pairs with one of the two empty."""
    parts = [(code.lower(), a + b + c + d) for a, b, c, code, d in TOKEN.findall(number_format)]
    return parts[: parts.index((";", ""))] if (";", "") in parts else parts


def words_in(number_format: str) -> str:
    """The text that a format puts beside a number, such as 'h' or '€'."""
    return "".join(text for _, text in _parts(number_format)).strip(" -/()")


def shown_text(text: str, number_format: str) -> str:
    parts = _parts(number_format)
    return "".join(text if code else own for code, own in parts) if ("@", "") in parts else text


def shown_date(day: date, number_format: str) -> str:
    """In ISO form, where the format holds a time of day or depends on the computer."""
    if number_format == SYSTEM_DATE or ":" in number_format:
        return str(day).removesuffix(" 00:00:00")
    return "".join(
        day.strftime(DATE_CODES.get(code, code)).lstrip("0" if code in "md" else "") + text
        for code, text in _parts(number_format)
    )


def shown_number(number: Decimal, number_format: str) -> str:
    """Digits fill the format's places from the right, as in 00-000. Fractions stay decimals."""
    parts = _parts(number_format)
    codes = "".join(code for code, _ in parts)
    if not re.fullmatch(r"[0#?,]+(\.[0#?]*)?%?", codes) or "?/" in number_format:
        plain = codes in ("general", "@")
        return "".join(str(number) if c else text for c, text in parts) if plain else str(number)
    whole, _, places = codes.removesuffix("%").partition(".")
    exact = Context(prec=1000, rounding=ROUND_HALF_UP)
    rounded = exact.quantize(number * (100 if "%" in codes else 1), Decimal(10) ** -len(places))
    digits, _, decimals = f"{rounded:{',' if ',' in whole else ''}f}".partition(".")
    digits = digits.lstrip("0").zfill(whole.count("0"))
    decimals = decimals.rstrip("0").ljust(places.count("0"), "0")
    slots, shown = len(whole), []
    for code, text in parts:
        if code and slots:
            slots -= 1
            cut = max(0, len(digits) - slots)
            text, digits = digits[:cut], digits[cut:]
        shown.append({".": f".{decimals}", "%": "%"}.get(code, text))
    return "".join(shown).strip()
