"""Units in headers and cells."""

import re
import unicodedata

from gtdue_course.files.cells import Cell

TIME_UNITS = {
    "milliseconds": "ms millisecond",
    "seconds": "s sec second",
    "minutes": "m min minute minuten",
    "hours": "h hr hour std stunden",
    "shifts": "shift",
    "days": "d day",
    "weeks": "wk week",
    "months": "month",
    "years": "yr year",
}
CURRENCIES = {"$": "usd dollar", "€": "eur euro", "£": "gbp", "¥": "cny rmb jpy", "CHF": "chf"}
_UNITS = {
    word: (kind, unit)
    for kind, names in (("time unit", TIME_UNITS), ("currency", CURRENCIES))
    for unit, words in names.items()
    for word in words.split()
}
LINKING_WORDS = {"in", "per"}
NUMBER_WITH_UNIT = re.compile(r"([^\w\s.,+(-]?)\s*+(.*\d)\s*+([^\d.,()\u2212\u2013-]{0,20})\.?")


def _words(text: str) -> list[str]:
    return [word for word in re.findall(r"[^\W_]+", text.casefold()) if word not in LINKING_WORDS]


def _unit(word: str) -> tuple[str, str] | None:
    return _UNITS.get(word) or _UNITS.get(word.removesuffix("s"))


def units_in(text: str) -> dict[str, str]:
    """'EUR/h' gives {'currency': '€', 'time unit': 'hours'}."""
    symbols = [("currency", sign) for sign in text if unicodedata.category(sign) == "Sc"]
    return dict([*filter(None, map(_unit, _words(text))), *symbols])


def is_unit(text: str) -> bool:
    """Whether the text names units and nothing else."""
    return bool(units_in(text)) and all(map(_unit, _words(text)))


def split_unit(cell: Cell) -> tuple[Cell, str]:
    """'2.5 h' gives ('2.5', 'h'), and '$4' gives ('4', '$'). Other text is left whole."""
    if not isinstance(cell, str) or cell[:1].isdigit() and cell[-1].isdigit():
        return cell, ""
    found = NUMBER_WITH_UNIT.fullmatch(cell)
    if found and all(is_unit(part) for part in (found[1], found[3]) if part):
        return found[2], found[1] + found[3]
    return cell, ""
