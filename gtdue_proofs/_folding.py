"""Keep SymPy from moving a `Piecewise` out of a sum or a name.

When SymPy builds a sum or a condition, it moves each `Piecewise` inside to the top. It does so
across an inner sum too, so that a case such as h <= j leaves the sum over h, and the formula
changes its value. That happens in the student's own cell, and may leave no trace, so no check
could notice it afterwards. Importing the checker therefore turns the move off for such formulas.
"""

from typing import Any

import sympy as sp
from sympy.concrete import expr_with_limits
from sympy.functions.elementary import piecewise

from gtdue_proofs._names import Expr, Named

_sympys_fold = sp.piecewise_fold


def _fold_if_safe(formula: Expr, *options: Any, **named_options: Any) -> Expr:
    closed = formula.atoms(sp.Sum, Named) if isinstance(formula, sp.Basic) else ()
    if any(part.has(sp.Piecewise) for part in closed):
        return formula
    return _sympys_fold(formula, *options, **named_options)


def install() -> None:
    expr_with_limits.piecewise_fold = piecewise.piecewise_fold = _fold_if_safe
