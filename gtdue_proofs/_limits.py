"""How large a claim may be. Beyond this, SymPy and Python would stall or fail with a raw error."""

from collections.abc import Iterable
from typing import Any

import sympy as sp

from gtdue_proofs._language import NotUnderstood

MOST_PARTS = 5000  # letters, numbers and operations, with names written out
DEEPEST = 50
MOST_DIGITS = 500
HIGHEST_DEGREE = 150  # of powers within powers, which SymPy may multiply out
TOO_DEEP = (
    f"The claim is nested more than {DEEPEST} levels deep, which is the checker's limit. Give an "
    "inner part a symbol of its own, and check it apart."
)


def refuse_if_too_large(formulas: Iterable[Any]) -> None:
    """It uses no recursion, and stops at the limit, so it is safe on anything."""
    waiting = [(formula, 1, 1) for formula in formulas]
    for _ in range(MOST_PARTS + 1):
        if not waiting:
            return
        part, level, degree = waiting.pop()
        if level > DEEPEST:
            raise NotUnderstood(TOO_DEEP)
        if hasattr(part, "denominator") and _is_too_long(part):
            raise NotUnderstood(
                f"A number in the claim has more than {MOST_DIGITS} digits, which is the checker's "
                "limit. Use a symbol in its place."
            )
        if isinstance(part, sp.Pow) and part.exp.is_Integer:
            degree *= abs(int(part.exp))
        if degree > HIGHEST_DEGREE:
            raise NotUnderstood(
                f"Multiplied out, the claim has a power above {HIGHEST_DEGREE}, which is the "
                "checker's limit. Give an inner part a symbol of its own, and check it apart."
            )
        if isinstance(part, sp.Basic) and not isinstance(part, sp.IndexedBase):
            waiting += [(inner, level + 1, degree) for inner in part.args]
    raise NotUnderstood(
        f"The claim has more than {MOST_PARTS:,} letters, numbers and operations, which is the "
        "checker's limit. Write a long sum with `Sum`, or split the claim into steps."
    )


def _is_too_long(number: Any) -> bool:
    return bool(max(abs(number.numerator), number.denominator) >= 10**MOST_DIGITS)
