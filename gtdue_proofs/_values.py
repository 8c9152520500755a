"""Put numbers into a formula, in exact arithmetic."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef

from gtdue_proofs._as_typed import unevaluated
from gtdue_proofs._names import Expr, ForAll, Named, parts

Number: TypeAlias = int | Fraction | float


def with_numbers(expression: Expr, values: Mapping[Expr, Number | Sequence[Number]]) -> Number:
    """A formula's value. A list gives an indexed symbol its entries 1, 2, 3, ...

    >>> u, j = sp.IndexedBase("u"), sp.Symbol("j", integer=True)
    >>> with_numbers(sp.Sum(j * u[j], (j, 1, 3)), {u: [5, 0, 2]})
    11
    """
    result = filled(sp.sympify(expression, strict=True), entries(values))
    if not result.is_number:
        raise ValueError(f"values: some symbols have none, which leaves {result}")
    if not result.is_Rational:
        return float(result)
    return int(result) if result.is_Integer else Fraction(result.p, result.q)


def entries(values: Mapping[Expr, Any]) -> dict[Expr, Expr]:
    """One number for each symbol and for each entry of a list."""
    numbers = {}
    for symbol, value in values.items():
        if isinstance(value, Sequence):
            numbers.update({symbol[j]: sp.S(entry) for j, entry in enumerate(value, 1)})
        else:
            numbers[symbol] = sp.S(value)
    return numbers


def filled(formula: Expr, numbers: Mapping[Expr, Expr], work_out: bool = True) -> Expr:
    """The formula or fact with its sums written out and the numbers in it."""
    if isinstance(formula, Named):
        return filled(formula.args[0], numbers, work_out)
    if isinstance(formula, sp.Indexed):
        formula = formula.base[tuple(filled(place, numbers) for place in formula.indices)]
    if not formula.args or isinstance(formula, sp.Indexed):
        return numbers.get(formula, formula)
    if isinstance(formula, sp.Sum | ForAll):
        body, index, *ends = parts(formula)
        first, last = (filled(end, numbers) for end in ends)
        kind = sp.Add if isinstance(formula, sp.Sum) else sp.And
        if not (first.is_Integer and last.is_Integer and (last >= first - 1 or kind is sp.And)):
            raise ValueError(f"values: cannot write out a sum from {first} to {last}")
        places = map(sp.Integer, range(first, last + 1))
        args = [filled(body, {**numbers, index: place}, work_out) for place in places]
    elif formula.is_Piecewise:
        for value, case in formula.args:
            if (holds := filled(case, numbers)) is sp.true:
                return filled(value, numbers, work_out)
            if holds is not sp.false:
                raise ValueError(f"values: cannot tell whether {case}")
        return sp.nan
    elif isinstance(formula, sp.And | sp.Or | sp.Implies):
        return formula.func(*(truth(part, numbers) for part in formula.args))
    else:
        kind, args = formula.func, [filled(part, numbers, work_out) for part in formula.args]
        if formula.is_Pow and args[0] == 0 and args[1].is_negative:
            raise ValueError(f"values: cannot divide by {formula.base}, which is 0")
        if isinstance(formula, AppliedUndef):
            return numbers.get(kind(*(filled(part, numbers) for part in formula.args)), kind(*args))
    return kind(*args) if work_out else unevaluated(kind, *args)


def truth(fact: Expr, numbers: Mapping[Expr, Expr]) -> Expr:
    """SymPy's true or false, or an unknown where the fact has no meaning at these numbers."""
    try:
        return filled(fact, numbers)
    except (TypeError, ValueError):  # a division by zero, or a sum that runs backwards
        return sp.Dummy()
