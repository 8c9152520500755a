"""A formula with some of its entries in other places."""

from collections.abc import Mapping, Sequence

import sympy as sp

from gtdue_proofs._names import Expr, Named, raw_sum, unfolded
from gtdue_proofs._naming import named

a, b = sp.symbols("a b", integer=True, positive=True)
SWAP = {a: b, b: a}


def swapped(formula: Expr, *moving: Expr) -> Expr:
    """The formula with entries a and b of each moving family exchanged. It shows with a prime.

    >>> from gtdue_proofs import with_numbers
    >>> u = sp.IndexedBase("u", real=True)
    >>> with_numbers(swapped(u[1] - u[2], u), {u: [5, 3], a: 1, b: 2})
    -2
    """
    if not moving or not all(isinstance(family, sp.IndexedBase) for family in moving):
        raise ValueError(f"swapped: expected a formula and whole families, such as p, got {moving}")
    if {a, b} & (formula.atoms(sp.Symbol) - formula.free_symbols):
        raise ValueError("swapped: a and b are the two places, so sum over another letter")
    return named(f"{name_of(formula)}'", moved(formula, moving, SWAP))


def name_of(formula: Expr) -> str:
    return formula.name if isinstance(formula, Named) and len(formula.args) == 1 else "cost"


def moved(formula: Expr, moving: Sequence[Expr], sources: Mapping[Expr, Expr]) -> Expr:
    """A formula or a fact, in which each place of `sources` gets its entries from another."""
    if isinstance(formula, Named):
        return moved(unfolded(formula), moving, sources)
    if isinstance(formula, sp.Indexed) and formula.base in moving:
        family, place, *others = formula.args
        cases = ((family[source, *others], sp.Eq(place, to)) for to, source in sources.items())
        return sp.Piecewise(*cases, (formula, True))
    if not formula.has(*moving):
        return formula
    rebuild = raw_sum if isinstance(formula, sp.Sum) else formula.func
    return rebuild(*(moved(part, moving, sources) for part in formula.args))
