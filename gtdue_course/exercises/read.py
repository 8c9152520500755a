"""Read a student's answer for its value, whatever type it came in, or raise a Mistake.

`label` is what the feedback calls the answer.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from math import isclose, isfinite
from numbers import Rational, Real
from typing import Any

import sympy as sp

from gtdue.model import Group, Instance
from gtdue.text import counted
from gtdue.validation import InputError, Number, as_tuple
from gtdue_course.exercises._feedback import Misreading, Verbatim, quoted, written

__all__ = ["entries", "group", "indices", "instance", "number", "time"]

_RESULT = "the result"


def number(value: Any, label: str = _RESULT) -> Number:
    """An exact number. A float within rounding error of a simple fraction is that fraction."""
    if getattr(value, "ndim", None) == 0:  # one of NumPy's
        value = value.item()
    if isinstance(value, sp.Expr) and value.is_number and value.is_real and not value.is_Rational:
        value = float(value)
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        advice = _how_to_write(value)
        raise Misreading(f"I expected a number for {label}, and got {quoted(value)}.{advice}")
    if isinstance(value, Rational):
        exact = Fraction(int(value.numerator), int(value.denominator))
    elif isfinite(value):
        exact = Fraction(float(value))
        simple = exact.limit_denominator(10**6)
        # The absolute tolerance is for a difference that should have cancelled to 0.
        if isclose(simple, exact, rel_tol=1e-12, abs_tol=1e-12):
            exact = simple
    else:
        raise Misreading(f"I expected a finite number for {label}, and got {quoted(value)}.")
    return int(exact) if exact.denominator == 1 else exact


def _how_to_write(value: object) -> str:
    """Advice on what was meant for a number. Python reads 9,5 as a pair."""
    text = ",".join(map(str, value)) if isinstance(value, tuple) else value
    if not isinstance(text, str):
        return ""
    if parts := re.fullmatch(r"(-?\d+),(\d+)", text):
        return f" A number has no comma in it. For a decimal, write `{parts[1]}.{parts[2]}`."
    if isinstance(value, str) and re.fullmatch(r"\s*-?\d+([./]\d+)?\s*", value):
        return " Leave out the quotation marks."
    return " Write it as in `12`, `3.5` or `7/2`."


def time(value: object, label: str = _RESULT) -> Number:
    """A date or a duration: a number that is not negative."""
    result = number(value, label)
    if result < 0:
        raise Misreading(f"I got {written(result)} for {label}, but nothing comes before time 0.")
    return result


def entries(
    value: object, length: int | None, label: str = _RESULT, each: Any = number
) -> list[Any]:
    """A list of this length, or of any, with `each` reading its entries. None leaves them be."""
    try:
        found = as_tuple(value, label)
    except InputError:
        raise Misreading(f"I expected a list for {label}, and got {quoted(value)}.") from None
    if length not in (None, len(found)):
        got = counted(len(found), "item")
        raise Misreading(f"I expected a list of {length} for {label}, and got {got}.")
    return [each(entry, f"an entry of {label}") if each else entry for entry in found]


def indices(value: object, items: Sequence[Number], label: str = _RESULT) -> list[int]:
    """An order of the indices into `items`."""
    order, length = entries(value, len(items), label), len(items)
    if sorted(order) != list(range(length)):
        diagnosis = ""
        if sorted(order) == list(range(1, length + 1)):
            diagnosis = "Your indices count from 1, and Python's count from 0."
        elif sorted(order) == sorted(items):
            diagnosis = "Those are the entries of the list. Return their indices."
        wanted = f"each index from 0 to {length - 1} exactly once" if length > 1 else "`[0]`"
        raise Misreading(
            f"I expected {wanted} in {label}, and got `{written(order)}`. {diagnosis}".strip(),
            diagnosis=diagnosis,
        )
    return order


def group(value: object, label: str = "your group") -> Group:
    """A group with exact numbers, so that rounding cannot pass for a counterexample."""
    if isinstance(value, Instance) and len(value.groups) == 1:
        value = value.groups[0]
    if not isinstance(value, Group):
        raise Misreading(
            f'I expected one `Group("G1", s, p, w, w_0)` for {label}, and got {quoted(value)}.'
        )
    return replace(
        value,
        setup=number(value.setup, label),
        processing_times=[number(p, label) for p in value.processing_times],
        position_weights=[number(w, label) for w in value.position_weights],
        due_date_cost=number(value.due_date_cost, label),
    )


def instance(value: object, label: str = "your instance") -> Instance:
    """An instance or a list of groups, with exact numbers."""
    groups = value.groups if isinstance(value, Instance) else value
    if not isinstance(groups, list | tuple) or not groups:
        raise Misreading(
            f"I expected `Instance([group, ...])` for {label}, and got {quoted(value)}."
        )
    try:
        return Instance(entries(groups, None, label, group))
    except InputError as error:
        raise Misreading("These groups make no instance.", Verbatim(str(error))) from None
