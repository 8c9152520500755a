"""The second judge's arithmetic: a formula's exact value, by fractions and plain loops.

SymPy's objects are only read here, as a tree. Nothing is simplified, and none of the prover's
code is used. `_second_judge` chooses the numbers.
"""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef

from gtdue_proofs._names import Expr, ForAll, LeastCost, Named, Ordering

Number: TypeAlias = int | Fraction
Scope: TypeAlias = dict[Expr, Any]  # the number of each index, and the order of a sorted family
Entry: TypeAlias = tuple[Any, ...]  # (x,) for a symbol, and (w, 2) for w[2]
Numbers: TypeAlias = dict[Entry, Number]

_MOST_BITS = 20_000


class NoMeaning(Exception):
    """A divisor is 0, a sum runs backwards, or a position is not a whole number."""


class OutOfReach(Exception):
    """The value is irrational, or would take too long to work out."""


def _whole(number: Number) -> int:
    if number.denominator != 1:
        raise NoMeaning
    return int(number)


def _power(base: Number, exponent: Number) -> Number:
    if base == 0 and exponent < 0:
        raise NoMeaning
    bits = (base.numerator * base.denominator).bit_length()
    if bits * abs(exponent.numerator) > _MOST_BITS:
        raise OutOfReach
    if exponent.denominator == 1:
        return base ** int(exponent) if exponent >= 0 else 1 / Fraction(base) ** int(-exponent)
    root = Fraction(math.isqrt(abs(base.numerator)), math.isqrt(base.denominator))
    if exponent.denominator != 2 or root * root != base:
        raise OutOfReach
    return _power(root, exponent.numerator)


_OPERATIONS: dict[type, Callable[..., Any]] = {
    sp.Add: lambda *terms: sum(terms),
    sp.Mul: lambda *factors: math.prod(factors),
    sp.Pow: _power,
    sp.Abs: abs,
    sp.Min: min,
    sp.Max: max,
    sp.floor: math.floor,
    sp.ceiling: math.ceil,
    sp.sign: lambda number: (number > 0) - (number < 0),
    sp.Eq: operator.eq,
    sp.Ne: operator.ne,
    sp.Le: operator.le,
    sp.Lt: operator.lt,
    sp.Ge: operator.ge,
    sp.Gt: operator.gt,
    sp.Not: operator.not_,
}


class Point:
    """One set of numbers. A letter gets its number from `draw` when it is first read."""

    def __init__(
        self, draw: Callable[[Expr], Number], steps: int, aliases: dict[Expr, Entry]
    ) -> None:
        self.numbers: Numbers = {}
        self.steps_left = steps
        self._draw, self._aliases = draw, aliases  # w_0 is an alias of w[0]

    def value(self, formula: Expr, scope: Scope) -> Any:
        """A number for a formula, and True or False for a fact."""
        self.steps_left -= 1
        if self.steps_left < 0:
            raise OutOfReach
        if operation := _OPERATIONS.get(type(formula)):
            return operation(*[self.value(part, scope) for part in formula.args])
        match formula:
            case LeastCost():
                return self._when_sorted(formula, scope)
            case sp.Symbol() if formula in scope:
                return scope[formula]
            case sp.Rational():
                return formula.p if formula.q == 1 else Fraction(formula.p, formula.q)
            case sp.Symbol() | sp.Indexed() | AppliedUndef():
                entry = self.entry(formula, scope)
                if entry not in self.numbers:
                    self.numbers[entry] = self._draw(formula)
                return self.numbers[entry]
            case Named():
                return self.value(formula.args[0], scope)
            case sp.Sum():
                return self._sum(formula.args[0], formula.args[1:], scope)
            case sp.Piecewise():
                for value, case in (pair.args for pair in formula.args):
                    if self.value(case, scope):
                        return self.value(value, scope)
                raise NoMeaning
            case ForAll():
                fact, index, first, last = formula.args
                places = self.places(first, last, scope)
                return all(self.value(fact, scope | {index: i}) for i in places)
            case sp.And() | sp.Or():
                return self._joined(formula.args, isinstance(formula, sp.Or), scope)
            case sp.Implies():
                premise, conclusion = formula.args
                return self._joined([sp.Not(premise, evaluate=False), conclusion], True, scope)
            case sp.Contains():  # the only set is that of the whole numbers
                return self.value(formula.args[0], scope).denominator == 1
            case _ if formula is sp.true or formula is sp.false:
                return formula is sp.true
        raise OutOfReach

    def entry(self, letter: Expr, scope: Scope) -> Entry:
        """Which number a symbol, w[j] or f(x) stands for here."""
        if isinstance(letter, sp.Symbol):
            return self._aliases.get(letter, (letter,))
        if isinstance(letter, AppliedUndef):
            return letter.func, *(self.value(part, scope) for part in letter.args)
        family, *places = letter.args
        first, *others = [_whole(self.value(place, scope)) for place in places]
        return family, scope.get(family, {}).get(first, first), *others

    def places(self, first: Expr, last: Expr, scope: Scope) -> range:
        return range(_whole(self.value(first, scope)), _whole(self.value(last, scope)) + 1)

    def _sum(self, term: Expr, limits: Expr, scope: Scope) -> Number:
        if not limits:
            return self.value(term, scope)
        index, first, last = limits[-1].args  # the outermost
        places = self.places(first, last, scope)
        if places.stop < places.start:
            raise NoMeaning
        return sum(self._sum(term, limits[:-1], scope | {index: i}) for i in places)

    def _joined(self, facts: Expr, settling: bool, scope: Scope) -> bool:
        """True settles an "or", and False an "and", even if another part has no meaning."""
        has_meaning = True
        for fact in facts:
            try:
                if self.value(fact, scope) == settling:
                    return settling
            except NoMeaning:
                has_meaning = False
        if not has_meaning:
            raise NoMeaning
        return not settling

    def _when_sorted(self, least: Expr, scope: Scope) -> Number:
        """The cost, once the items have been sorted into the places by the rule."""
        rule: Ordering = least.ordering

        def rank(formula: Expr, place: int) -> Number | float:
            try:
                return self.value(formula, scope | {rule.index: place})
            except NoMeaning:  # a ratio with the divisor 0 goes last
                return math.inf

        listed = self.places(sp.S.One, rule.count, scope)
        items = sorted(listed, key=lambda item: rank(rule.key, item))
        places = sorted(listed, key=lambda place: rank(rule.along, place))
        order = dict.fromkeys(rule.moving, dict(zip(places, items, strict=True)))
        self.numbers[(least,)] = self.value(rule.cost, scope | order)
        return self.numbers[(least,)]
