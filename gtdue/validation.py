"""Turn what a caller passes into plain numbers and names, or say what is wrong with it."""

import numbers
import reprlib
from collections import Counter
from collections.abc import Iterable, Mapping, Set, Sized
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

Number: TypeAlias = int | float | Fraction

# Below this, no sum of products in a cost can overflow a float.
LARGEST_FLOAT = 1e100


class InputError(ValueError):
    """Bad data. The message names the place and the cause."""


def kind_of(value: object) -> str:
    """'a list', 'an Instance'."""
    name = type(value).__name__
    return f"{'an' if name[0] in 'AEIOaeio' else 'a'} {name}"


def as_number(value: object, place: str) -> Number:
    """Return `value` as a nonnegative int, Fraction or float. Exact types stay exact."""
    number: Number
    if type(value) is Fraction and value.numerator > 0 and value.denominator > 1:
        return value  # as a file's decimals arrive, a million at a time
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise InputError(f"{place}: expected a number, got {reprlib.repr(value)}")
    if isinstance(value, numbers.Rational):
        number = Fraction(int(value.numerator), int(value.denominator))
    elif isinstance(value, Decimal) and value.is_finite():
        number = Fraction(value)
    else:
        number = float("nan") if isinstance(value, Decimal) else float(value)
        if not abs(number) <= LARGEST_FLOAT:
            raise InputError(f"{place}: must be finite and at most {LARGEST_FLOAT}, got {value}")
    if number < 0:
        raise InputError(f"{place}: must not be negative, got {value}")
    return int(number) if isinstance(number, Fraction) and number.denominator == 1 else number


def as_tuple(values: Any, place: str) -> tuple[Any, ...]:
    """Return an ordered collection as a tuple."""
    if not isinstance(values, str | bytes | Mapping | Set):
        try:
            items = iter(values)
        except TypeError:
            pass
        else:
            return tuple(items)
    raise InputError(f"{place}: expected a list, got {reprlib.repr(values)}")


def as_numbers(values: object, place: str) -> tuple[Number, ...]:
    """Apply `as_number` to every entry of a list."""
    entries = as_tuple(values, place)
    if set(map(type, entries)) == {int} and min(entries) >= 0:
        return entries
    return tuple(as_number(value, f"{place}, entry {i}") for i, value in enumerate(entries, 1))


def as_name(value: object, place: str) -> str:
    """Return `value` if it is text with something in it."""
    if not isinstance(value, str) or not value.strip():
        raise InputError(f"{place}: expected a name, got {reprlib.repr(value)}")
    return str(value)


def require_distinct(names: Iterable[str], place: str) -> None:
    """Refuse a name that occurs twice."""
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(f"{place}: {name!r} is used {count} times; names must differ")


def require_length(values: Sized, length: int, place: str, rule: str) -> None:
    """Refuse a list of the wrong length. `rule` says what the entries stand for."""
    if len(values) != length:
        raise InputError(f"{place}: expected {length} entries ({rule}), got {len(values)}")


def as_order(order: object, names: tuple[str, ...], place: str) -> tuple[str, ...]:
    """Return `order` if it lists each of `names` once. None means the order of `names`."""
    if order is None:
        return names
    listed, known = as_tuple(order, place), set(names)
    for name in listed:
        if not isinstance(name, str) or name not in known:
            raise InputError(f"{place}: {name!r} is not one of {reprlib.repr(list(names))}")
    require_distinct(listed, place)
    if missing := known.difference(listed):
        raise InputError(f"{place}: {min(missing)!r} is missing")
    return listed


def require_known_groups(by_group: object, names: Set[str], place: str) -> None:
    """Refuse anything but a dict whose keys are group names."""
    if not isinstance(by_group, Mapping):
        raise InputError(f"{place}: expected a dict by group name, got {reprlib.repr(by_group)}")
    for name in by_group:
        if name not in names:
            raise InputError(f"{place}: there is no group {name!r}")
