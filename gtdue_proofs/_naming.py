"""Give a name to a formula, a list of hypotheses, or a function that makes a formula."""

import inspect
from collections.abc import Callable, Hashable
from functools import cache, partial, update_wrapper
from typing import Any, NoReturn

import sympy as sp

from gtdue_proofs._names import (
    Expr,
    Named,
    NamedHypotheses,
    UnclearIndex,
    free_symbols,
    made,
    names_its_index,
    parts,
    ranges_in,
    starts_too_low,
    unfolded,
)


@cache
def name_kind(name: str, definition: Hashable = None, base: type = Named) -> Any:
    """A class for each name, and another whenever a function of that name is defined anew."""
    return type(f"Named_{name}", (base,), {"name": name})


def _definition(function: Any) -> Hashable:
    """A function's code, and the numbers and formulas that it now takes from outside."""
    if not inspect.isfunction(function):
        return None
    outside = [function.__globals__.get(name) for name in function.__code__.co_names]
    outside += [cell.cell_contents for cell in function.__closure__ or ()]
    return function.__code__, *(each for each in outside if isinstance(each, int | sp.Basic))


class NamedFunction:
    """A function that `named` has decorated. It is a class so that `V[j]` can be explained."""

    def __init__(self, name: str, function: Callable[..., Expr]) -> None:
        update_wrapper(self, function)
        self.name, self.function = name, function

    def __call__(self, *given: Any, **by_name: Any) -> Expr:
        signature = inspect.signature(self.function)
        typed = signature.bind(*given, **by_name).arguments
        arguments = {key: sp.sympify(value, strict=True) for key, value in typed.items()}
        # F(x, late=2) must not show as F(x, 2), if the second parameter is another.
        shown = [
            value if key == in_place else sp.Eq(sp.Symbol(key), value, evaluate=False)
            for (key, value), in_place in zip(arguments.items(), signature.parameters, strict=False)
        ]
        kind = name_kind(self.name, _definition(self.function))
        kind.function = self
        return kind(_without_capture(self.function, arguments), *shown)

    def __getitem__(self, place: Any) -> NoReturn:
        name = getattr(self, "__name__", self.name)
        raise TypeError(
            f"`{name}` is a formula that is worked out, so it takes round brackets: write "
            f"`{name}({place})`. Square brackets are for families of given numbers."
        )


def named(name: str, formula: Expr = None) -> Any:
    """Name a formula or a list of hypotheses, or decorate a function that makes a formula.

    A final _ in a function's name asks for a subscript.

    >>> from sympy import symbols
    >>> x, y = symbols("x y", real=True)
    >>> named("mean", (x + y) / 2) + 1
    mean + 1
    >>> named("x is a share", [x >= 0, x <= 1])
    (x >= 0, x <= 1)
    """
    if isinstance(formula, list | tuple):
        hypotheses = NamedHypotheses(formula)
        hypotheses.name = name
        return hypotheses
    if formula is not None:
        return name_kind(name)(_behind_a_name(formula))
    return partial(NamedFunction, name)


def _behind_a_name(formula: Any) -> Expr:
    """The formula without names of its own, unless a check needs to see one to refuse it."""
    formula = sp.sympify(formula, strict=True)
    is_suspect = any(starts_too_low(each) and names_its_index(each) for each in ranges_in(formula))
    return formula if is_suspect else unfolded(formula)


def _without_capture(function: Callable[..., Expr], arguments: dict[str, Expr]) -> Expr:
    """In Z(C[j]), keep that j apart from the j of Z's own sum.

    A parameter whose default mentions the index, as in `t=C[j]`, is meant to be summed over.
    Indices are matched by name, since a student may have declared a j of their own.
    """
    formula = _behind_a_name(function(**arguments))
    indices = {limit[0].name for total in formula.atoms(sp.Sum) for limit in total.limits}
    summed_over = {
        key: {index.name: index for index in getattr(parameter.default, "free_symbols", ())
              if index.is_Symbol and index.name in indices}
        for key, parameter in inspect.signature(function).parameters.items()
    }  # fmt: skip
    stand_ins: dict[Expr, Expr] = {}
    for key, value in arguments.items():
        for index in (s for s in free_symbols(value) if s.name in indices):
            stand_in = summed_over[key].get(index.name) or stand_ins.setdefault(
                index, sp.Dummy(**index.assumptions0)
            )
            arguments = arguments | {key: arguments[key].xreplace({index: stand_in})}
    if indices:
        formula = _behind_a_name(function(**arguments))
    for index, stand_in in stand_ins.items():
        is_clear = any(index.name in declared for declared in summed_over.values())
        formula = _rebound(formula, index, stand_in, is_clear).xreplace({stand_in: index})
    return formula


def _rebound(formula: Expr, index: Expr, stand_in: Expr, is_clear: bool) -> Expr:
    """The formula with another letter in each sum over `index`."""
    if not formula.has(sp.Sum):
        return formula
    if not isinstance(formula, sp.Sum):
        return made(formula.func, *(_rebound(p, index, stand_in, is_clear) for p in formula.args))
    body, bound, *ends = parts(formula)
    body, other = _rebound(body, index, stand_in, is_clear), bound
    if bound.name == index.name:
        # What says where a sum ends cannot be meant to vary within it.
        varies = body.has(stand_in) and not sp.Tuple(*ends).has(stand_in)
        kind = UnclearIndex if varies and not is_clear else sp.Dummy
        other = kind(f"{bound.name}'", **bound.assumptions0 | {"integer": True})
    return sp.Sum(body.xreplace({bound: other}), (other, *ends))
