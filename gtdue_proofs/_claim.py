"""A claim as typed: its goal, its hypotheses, and what it presumes.

A case of an `|` or a Piecewise is never presumed away. In `check_cases`, a case covers nothing
where it has no meaning, so a ratio does not cover a divisor of 0. w[0] and a symbol called w_0
are one number, if they were declared alike.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from sympy.core.function import AppliedUndef

from gtdue_proofs._as_typed import unevaluated
from gtdue_proofs._language import (
    Condition,
    NotUnderstood,
    is_opaque,
    meaningful,
    needs_of_fact,
    refuse_odd_assumptions,
    refuse_strayed_cases,
)
from gtdue_proofs._names import Expr, ForAll, Named, free_symbols, parts


class Impossible(NotUnderstood):
    """No numbers meet the hypotheses."""


class UnknownLeastCost(NotUnderstood):
    """A claim about the cost of a sorted order was not proved, and numbers cannot refute it."""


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
    def declared(self) -> list[Expr]:
        """All that has assumptions of its own: the symbols, and functions such as f(x)."""
        return [*self.symbols, *sorted(self.everything.atoms(AppliedUndef), key=str)]

    @cached_property
    def unknown_functions(self) -> list[Expr]:
        """The parts of which the checker knows no more than SymPy does about their sign."""
        found = self.everything.atoms(sp.Function, sp.Pow)
        return sorted(filter(is_opaque, found), key=str)

    def conditions(self) -> list[Condition]:
        """What the claim presumes. Raises `NotUnderstood` at the first part that has no meaning."""
        names = [(symbol.name, type(symbol)) for symbol in self.symbols]
        for symbol, name in zip(self.symbols, names, strict=True):
            if names.count(name) > 1:
                raise NotUnderstood(
                    "Two different symbols are called", symbol, ". Declare it once, and run the "
                    "cells that use it again."
                )  # fmt: skip
        for letter in sorted(
            self.everything.atoms(sp.Symbol, sp.IndexedBase, AppliedUndef), key=str
        ):
            refuse_odd_assumptions(letter)
        refuse_strayed_cases(self.everything)
        facts = [*self.given, *self.also_shown]
        found = [each for fact in facts for each in needs_of_fact(fact, may_range=True)]
        for condition in self.goal_conditions:
            if self.goal.is_Relational or isinstance(condition.fact, sp.Contains):
                found.append(condition)
        return list({condition.fact: condition for condition in found}.values())

    @cached_property
    def goal_conditions(self) -> list[Condition]:
        """What gives the two sides a meaning, or each of the cases."""
        return [each for part in self._goal_parts for each in needs_of_fact(part, may_range=False)]

    @cached_property
    def to_show(self) -> Expr:
        """The goal. A case presumes nothing: where it has no meaning, it covers nothing."""
        if self.goal.is_Relational:
            return self.goal
        cases = (
            meaningful(case, needs_of_fact(case, may_range=False)) for case in self._goal_parts
        )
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
