"""What a claim means: the forms that are understood, and what its sums and divisions presume.

A case of an `|` or a Piecewise is never presumed away. In `check_cases`, a case covers nothing
where it has no meaning, so a ratio does not cover a divisor of 0. w[0] and a symbol called w_0
are one number, if they were declared alike.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from gtdue_proofs._as_typed import arranged, unevaluated
from gtdue_proofs._names import Expr, ForAll, Named, UnclearIndex, free_symbols, parts
from gtdue_proofs._sums import expanded, plain

_ARITHMETIC = (sp.Add, sp.Mul, sp.Abs, sp.Min, sp.Max)
_HIGHEST_POWER = 12


class NotUnderstood(Exception):
    """Why a claim is refused, in pieces: text, and the formulas that it speaks of."""


class Impossible(NotUnderstood):
    """No numbers meet the hypotheses."""


class UnknownLeastCost(NotUnderstood):
    """A claim about the cost of a sorted order was not proved, and numbers cannot refute it."""


class Condition(NamedTuple):
    """Something that has to hold for a part of the claim to have a meaning."""

    fact: Expr
    purpose: str
    part: Expr


@dataclass(frozen=True)
class Claim:
    """A goal and its hypotheses, as typed. The goal compares two sides, or lists cases."""

    goal: Expr
    given: Sequence[Expr]
    has_bare_true: bool = False  # a hypothesis that Python decided before the checker saw it
    also_shown: Sequence[Expr] = ()  # other facts in the statement, such as the links of a chain

    @cached_property
    def everything(self) -> Expr:
        return sp.Tuple(self.goal, *self.given, *self.also_shown)

    @cached_property
    def symbols(self) -> list[Expr]:
        """The free symbols and the families."""
        families = self.everything.atoms(sp.IndexedBase)
        return [*sorted(free_symbols(self.everything), key=str), *sorted(families, key=str)]

    @cached_property
    def unknown_functions(self) -> list[Expr]:
        """The parts of which the checker knows no more than SymPy does about their sign."""
        found = self.everything.atoms(sp.Function, sp.Pow)
        return sorted(filter(_is_opaque, found), key=str)

    def conditions(self) -> list[Condition]:
        """What the claim presumes. Raises `NotUnderstood` at the first part that has no meaning."""
        names = [(symbol.name, type(symbol)) for symbol in self.symbols]
        for symbol, name in zip(self.symbols, names, strict=True):
            if names.count(name) > 1:
                raise NotUnderstood(
                    "Two different symbols are called", symbol, ". Declare it once, and run the "
                    "cells that use it again."
                )  # fmt: skip
        facts = [*self.given, *self.also_shown]
        found = [each for fact in facts for each in _of_fact(fact, may_range=True)]
        for condition in self.goal_conditions:
            if self.goal.is_Relational or isinstance(condition.fact, sp.Contains):
                found.append(condition)
        return list({condition.fact: condition for condition in found}.values())

    @cached_property
    def goal_conditions(self) -> list[Condition]:
        """What gives the two sides a meaning, or each of the cases."""
        return [each for part in self._goal_parts for each in _of_fact(part, may_range=False)]

    @cached_property
    def to_show(self) -> Expr:
        """The goal. A case presumes nothing: where it has no meaning, it covers nothing."""
        if self.goal.is_Relational:
            return self.goal
        cases = (_meaningful(case, _of_fact(case, may_range=False)) for case in self._goal_parts)
        return unevaluated(sp.Or, *cases)

    @property
    def _goal_parts(self) -> Sequence[Expr]:
        return self.goal.args if isinstance(self.goal, sp.Or) else [self.goal]


def typed_cases(formula: Expr) -> Iterator[tuple[Expr, Expr]]:
    """Each case of an `|` or a `Piecewise`, with the statement that it never arises."""
    if isinstance(formula, sp.Sum | ForAll):
        body, *over = parts(formula)
        yield from ((case, ForAll(never, *over)) for case, never in typed_cases(body))
        return
    if isinstance(formula, sp.Or):
        yield from ((case, sp.Not(case)) for case in formula.args)
    elif isinstance(formula, sp.Piecewise):
        cases = [pair.cond for pair in formula.args]
        for i, case in enumerate(cases):
            shown = sp.Not(cases[i - 1]) if case is sp.true else case
            yield shown, unevaluated(sp.Or, sp.Not(case), *cases[:i])
    for part in formula.args[:1] if isinstance(formula, Named) else formula.args:
        yield from typed_cases(part)


def _is_opaque(formula: Expr) -> bool:
    if formula.is_Pow:
        return not formula.exp.is_Integer
    return isinstance(formula, sp.Function) and not isinstance(formula, sp.Abs | sp.Piecewise)


def _of_fact(fact: Expr, may_range: bool) -> Iterator[Condition]:
    if isinstance(fact, ForAll) and may_range:
        yield from _of_binder(fact)
    elif isinstance(fact, sp.And | sp.Or | sp.Not | sp.Implies):
        yield from _of_connective(fact, may_range and isinstance(fact, sp.And | sp.Or))
    elif isinstance(fact, sp.Rel):
        for side in fact.args:
            yield from _of_formula(side)
    elif isinstance(fact, ForAll):
        raise NotUnderstood("`for_all` can be a hypothesis, but not a case, and not be negated.")
    elif fact is not sp.true and fact is not sp.false:
        raise NotUnderstood("Expected an inequality, `Eq`, `Ne` or `for_all`, and got", fact)


def _of_connective(fact: Expr, may_range: bool) -> Iterator[Condition]:
    """A part has to make sense only where no other part settles the matter."""
    needs = [list(_of_fact(part, may_range)) for part in fact.args]
    settling = list(fact.args)
    if isinstance(fact, sp.Implies):
        settling[0] = sp.Not(settling[0])
    elif isinstance(fact, sp.And):  # a hypothesis has to be true, so it needs all of its parts
        settling = [] if may_range else [sp.Not(part) for part in fact.args]
    for condition in (each for own in needs for each in own):
        others = (
            _meaningful(other, its_needs)
            for other, its_needs in zip(settling, needs, strict=False)
            if all(each.fact != condition.fact for each in its_needs)
        )
        yield _unless(condition, others)


def _meaningful(fact: Expr, conditions: Iterable[Condition]) -> Expr:
    """That the fact has a meaning, and holds."""
    needed = [each.fact for each in conditions if not _is_evident(each.fact)]
    return unevaluated(sp.And, *needed, fact) if needed else fact


def _is_evident(fact: Expr) -> bool:
    """Whether it is a comparison of numbers, such as 0 <= 3, that holds."""
    return bool(fact.is_Relational and not fact.free_symbols and fact.func(*fact.args) is sp.true)


def _unless(condition: Condition, exceptions: Iterable[Expr]) -> Condition:
    """The condition, needed only where none of the exceptions holds."""
    exceptions = [each for each in exceptions if each is not sp.false]
    if not exceptions or isinstance(condition.fact, sp.Contains):
        return condition
    return condition._replace(fact=unevaluated(sp.Or, condition.fact, *exceptions))


def _of_formula(formula: Expr) -> Iterator[Condition]:
    inside = formula.args
    if isinstance(formula, Named):
        inside = inside[:1]
    elif isinstance(formula, sp.Sum):
        yield from _of_binder(formula)
        return
    elif isinstance(formula, sp.Indexed):
        yield from (each for place in formula.indices for each in _of_position(place))
        inside = [formula.base.label]
    elif formula.is_Piecewise and formula.args[-1].cond is sp.true:
        yield from _of_cases(formula)
        return
    elif formula.is_Pow and formula.exp.is_Integer and abs(formula.exp) <= _HIGHEST_POWER:
        if formula.exp < 0:
            yield Condition(
                unevaluated(sp.Ne, formula.base, sp.S.Zero), "to divide by", formula.base
            )
    elif not (formula.is_Rational or isinstance(formula, _ARITHMETIC) or _is_a_number(formula)):
        raise _refusal(formula)
    for part in inside:
        yield from _of_formula(part)


def _of_cases(piecewise: Expr) -> Iterator[Condition]:
    """A case has to make sense only where it is reached, and a value where it is chosen."""
    earlier: list[Expr] = []
    for value, case in piecewise.args:
        yield from (_unless(each, earlier) for each in _of_fact(case, may_range=False))
        yield from (_unless(each, [*earlier, sp.Not(case)]) for each in _of_formula(value))
        earlier.append(case)


def _is_a_number(formula: Expr) -> bool:
    """Whether it can stand for some real number, about which little else need be known."""
    if isinstance(formula, sp.Symbol | AppliedUndef):
        return formula.is_real is not False and not formula.has(sp.Sum)
    return _is_opaque(formula) and not formula.has(sp.Sum) and bool(plain(formula).is_real)


def _refusal(formula: Expr) -> NotUnderstood:
    if isinstance(formula, sp.Float):
        advice = "looks like the result of rounding. Write fractions as `sp.Rational(1, 10)`."
        return NotUnderstood("The float", formula, advice)
    if isinstance(formula, sp.IndexedBase):
        return NotUnderstood("The family", formula, "needs an index.")
    if formula.is_Piecewise:
        return NotUnderstood("A `Piecewise` has to end with a case for `True`.")
    if _is_opaque(formula) and not formula.has(sp.Sum):
        return NotUnderstood("The symbols' assumptions do not make", formula, "a real number.")
    return NotUnderstood(
        f"The checker does not understand `{type(formula).__name__}` in", formula, ". It knows +, "
        f"-, *, /, whole powers up to {_HIGHEST_POWER}, `abs`, `Min`, `Max`, `Piecewise` and `Sum`."
    )  # fmt: skip


def _of_position(place: Expr) -> Iterator[Condition]:
    """An index, or the end of a range, has to be a whole number."""
    symbols = sorted(place.atoms(sp.Symbol), key=str)
    whole = place.xreplace({symbol: sp.Dummy(integer=True) for symbol in symbols})
    if place.has(sp.Sum, sp.Indexed, AppliedUndef) or not plain(whole).is_integer:
        raise NotUnderstood("A position has to be a whole number such as k + 1, and not", place)
    yield from _of_formula(place)
    for symbol in symbols:
        if not symbol.is_integer:
            fact = sp.Contains(symbol, sp.S.Integers, evaluate=False)
            yield Condition(fact, "for the position", place)


def _of_binder(binder: Expr) -> Iterator[Condition]:
    body, index, first, last = parts(binder)
    if not isinstance(index, sp.Symbol) or index.is_nonpositive:
        raise NotUnderstood("An index has to be a symbol that may be positive, and not", index)
    if isinstance(index, UnclearIndex):
        letter = index.name.rstrip("'")
        raise NotUnderstood(
            f"A named function sums over `{letter}`, and was given a formula in `{letter}`. If "
            f"that is to vary in the sum, give the parameter a default in `{letter}`, such as "
            f"`term=u[{letter}]`. If it is one fixed number, write it with another letter."
        )
    for symbol in sorted(free_symbols(body), key=str):
        if (
            symbol != index
            and symbol.name == index.name
            and sp.Dummy not in map(type, (symbol, index))
        ):
            raise NotUnderstood(
                "Two different symbols are called", symbol, ": one is the index of", binder,
                ", and the other stands inside it. Declare it once, and run the cells that use it "
                "again."
            )  # fmt: skip
        if symbol.name.endswith(f"_{index.name}"):
            advice = (
                f"is one number, and does not change with `{index.name}`. Use an `IndexedBase`."
            )
            raise NotUnderstood("The plain symbol", symbol, advice)
    yield from (each for end in (first, last) for each in _of_position(end))
    if isinstance(binder, sp.Sum):
        length = sp.Add.make_args(expanded(plain(last - first + 1)))
        minus = sp.Add(*(term for term in length if term.could_extract_minus_sign()))
        fact = unevaluated(sp.Le, arranged(-minus), arranged(sp.Add(*length) - minus))
        if fact.func(*fact.args) is sp.false:
            raise NotUnderstood("The range of", binder, "runs backwards.")
        yield Condition(fact, "for the range of", binder)
    if any(index in name.free_symbols for name in body.atoms(Named)) and index.is_nonnegative:
        # SymPy may have used the index's sign to simplify what the name hides.
        least = sp.S.One if index.is_positive else sp.S.Zero
        if plain(least - first).is_positive:
            advice = "was declared to be. Use a new letter, declared `integer=True` only."
            raise NotUnderstood("The range of", binder, "starts below what", index, advice)
        yield Condition(unevaluated(sp.Le, least, first), "for the declared sign of", index)
    for fact, *why in _of_formula(body) if isinstance(binder, sp.Sum) else _of_fact(body, True):
        if index not in fact.free_symbols:
            yield Condition(fact, *why)
        elif not isinstance(fact, sp.Contains):  # an index is whole, however it was declared
            yield Condition(ForAll(fact, index, first, last), *why)
