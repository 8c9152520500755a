"""Put into a formula the values that hypotheses give to its letters."""

from collections.abc import Sequence

import sympy as sp

from gtdue_proofs._definitions import definitions
from gtdue_proofs._effort import Effort
from gtdue_proofs._names import Expr, ForAll
from gtdue_proofs._resolving import resolved
from gtdue_proofs._sums import normal_form, plain, replaced

_STEPS = 150_000


def with_values_put_in(formula: Expr, facts: Sequence[Expr]) -> tuple[Expr, list[Expr]]:
    """A formula, or a `Tuple` of them, that is equal where the facts hold, and the facts used."""
    rules = list(filter(_defines_a_letter, facts))
    places = [each for each in map(plain, facts) if not each.has(sp.Indexed, ForAll)]
    used: list[Expr] = []
    for rule in rules * len(rules):  # one value may bring in the letter of another
        if rule in used:
            continue
        if isinstance(rule, sp.Eq):
            new = plain(replaced(formula, plain(rule.lhs), plain(rule.rhs)))
        else:
            effort = Effort.for_working(_STEPS)
            new = resolved(formula, [*places, plain(rule)], effort, choices=False)
        if new != formula and differ(formula, new):
            formula = new
            used.append(rule)
    return formula, used


def _defines_a_letter(fact: Expr) -> bool:
    if isinstance(fact, sp.Eq):
        return isinstance(fact.lhs, sp.Symbol | sp.Indexed) and not fact.rhs.has(fact.lhs)
    return bool(definitions([plain(fact)]))


def differ(old: Expr, new: Expr) -> bool:
    """Whether algebra leaves a difference between two formulas, or two `Tuple`s of them."""
    pairs = zip(old, new, strict=True) if isinstance(old, sp.Tuple) else [(old, new)]
    return any(normal_form(one - other) != 0 for one, other in pairs)
