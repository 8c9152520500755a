"""Units in headers. Nothing is converted, so they have to agree."""

import re
import unicodedata

TIME_UNITS = {
    "milliseconds": "ms millisecond",
    "seconds": "s sec second",
    "minutes": "m min minute",
    "hours": "h hr hour std",
    "shifts": "shift",
    "days": "d day",
    "weeks": "wk week",
    "months": "month",
}
CURRENCIES = {"$": "usd dollar", "€": "eur euro", "£": "gbp", "¥": "cny rmb jpy", "CHF": "chf"}
_UNITS = {
    word: (kind, unit)
    for kind, names in (("time unit", TIME_UNITS), ("currency", CURRENCIES))
    for unit, words in names.items()
    for word in words.split()
}
LINKING_WORDS = {"in", "per"}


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
