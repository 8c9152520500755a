"""Judge a verdict by writing the sums out with fractions. None of the checker's code is used."""

import operator
import os
from fractions import Fraction
from functools import reduce
from itertools import islice

import sympy as sp
from sympy.core.function import AppliedUndef

COMPARE = {"==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le}
COMPARE |= {">": operator.gt, ">=": operator.ge}
AMBIGUITIES = ("rules out the case", "Two different symbols", "a default in")
COMBINE = {
    sp.Add: sum,
    sp.Mul: lambda parts: reduce(operator.mul, parts),
    sp.Abs: lambda parts: abs(*parts),
    sp.Min: min,
    sp.Max: max,
    sp.And: all,
    sp.Not: lambda parts: not parts[0],
    sp.floor: lambda parts: Fraction(parts[0] // 1),
}


class Meaningless(Exception):
    """A sum runs backwards, or a divisor is 0."""


class Point:
    """Values for the symbols. With a random generator, those that are missing are drawn."""

    def __init__(self, values=None, random=None):
        self.values, self.random = {}, random
        for key, value in (values or {}).items():
            if isinstance(value, list):
                self.values |= {(key, place): entry for place, entry in enumerate(value, 1)}
            elif isinstance(key, AppliedUndef):
                self.values[key.func, *map(self, key.args)] = value
            else:
                self.values[(key.base, *map(int, key.indices)) if key.is_Indexed else key] = value
        self.rising = random and random.random() < 0.6

    def _read(self, key, declared):
        if key not in self.values:
            assert self.random, f"the counterexample has no value for {key}"
            self.values[key] = self._draw(key, declared)
        return Fraction(self.values[key])

    def _draw(self, key, declared):
        if isinstance(key, tuple) and key[0].name == "w" and key[1] == 0:
            return self(sp.Symbol("w_0", nonnegative=True))
        if isinstance(key, tuple) and self.rising and key[0].name in "BCt":
            return max(0, 2 * key[1] + self.random.randint(-1, 1))  # hypotheses often want order
        pool = [0, 1, 1, 2, 2, 3, 4, -1, -2]
        pool += [] if declared.is_integer else [Fraction(1, 2), Fraction(5, 2), 5, 7]
        allows = {-1: declared.is_negative, 0: declared.is_zero, 1: declared.is_positive}
        return self.random.choice([v for v in pool if allows[(v > 0) - (v < 0)] is not False])

    def __call__(self, formula, scope=None):
        scope = scope or {}
        kind = type(formula).__name__
        if kind.startswith("Named"):
            return self(formula.args[0], scope)
        if formula.is_Rational:
            return Fraction(formula.p, formula.q)
        if formula is sp.true or formula is sp.false:
            return bool(formula)
        if formula.is_Indexed:
            return self._read(self._key(formula, scope), formula.base)
        if formula.is_Symbol:
            return Fraction(scope[formula]) if formula in scope else self._read(formula, formula)
        if kind == "Sum":
            return self._sum(formula.function, formula.limits, scope)
        if kind == "ForAll":
            return all(self(formula.args[0], inner) for inner in self._scopes(formula, scope))
        if kind == "Piecewise":
            return next(self(value, scope) for value, case in formula.args if self(case, scope))
        if kind == "Or":
            return any(self._holds(case, scope) for case in formula.args)
        if kind == "Implies":
            return self(sp.Or(~formula.args[0], formula.args[1]), scope)
        if kind == "Contains":
            return self(formula.args[0], scope).denominator == 1
        parts = [self(part, scope) for part in formula.args]
        if isinstance(formula, AppliedUndef):
            return self._read((formula.func, *parts), formula)
        if formula.is_Pow:
            if parts[0] == 0 and parts[1] < 0:
                raise Meaningless
            return parts[0] ** parts[1]
        return (
            COMPARE[formula.rel_op](*parts)
            if formula.is_Relational
            else COMBINE[formula.func](parts)
        )

    def _holds(self, case, scope):
        """A case that has no meaning covers nothing."""
        try:
            return self(case, scope)
        except Meaningless:
            return False

    def _key(self, entry, scope):
        return (entry.base, *(int(self(place, scope)) for place in entry.indices))

    def _scopes(self, rule, scope):
        _, index, first, last = rule.args
        return [
            scope | {index: i} for i in range(int(self(first, scope)), int(self(last, scope)) + 1)
        ]

    def _sum(self, term, limits, scope):
        if not limits:
            return self(term, scope)
        index, first, last = limits[-1]
        first, last = int(self(first, scope)), int(self(last, scope))
        if last < first - 1:
            raise Meaningless
        each = (self._sum(term, limits[:-1], scope | {index: i}) for i in range(first, last + 1))
        return sum(each, Fraction(0))

    def meets(self, fact, scope=None):
        """Whether a hypothesis holds. An equation sets its left side, if that is still open."""
        scope = scope or {}
        if type(fact).__name__ == "ForAll":
            return all(self.meets(fact.args[0], inner) for inner in self._scopes(fact, scope))
        if isinstance(fact, sp.Or):
            cases = sorted(fact.args, key=lambda case: case.has(sp.Indexed))
            return any(allowed(self, [case], scope) for case in cases)
        if isinstance(fact, sp.Eq) and self.random:
            for entry, other in (fact.args, fact.args[::-1]):
                if entry.is_Indexed and (key := self._key(entry, scope)) not in self.values:
                    if (value := self(other, scope)) >= 0 and key[1] != 0:
                        self.values.setdefault(key, value)
                    break
        return self(fact, scope)


def allowed(point, facts, scope=None):
    try:
        return all(point.meets(fact, scope) for fact in facts)
    except Meaningless:
        return False


def truth(point, goal, given):
    """True or False, or None where some part of the claim has no meaning."""
    try:
        return [point(fact) for fact in (*given, goal)][-1]
    except Meaningless:
        return None


def seeds(usual, share=1):
    """A quick sample, or as many as GTDUE_CLAIMS asks for, from GTDUE_FIRST on."""
    first = int(os.environ.get("GTDUE_FIRST", 0))
    return range(first, first + int(os.environ.get("GTDUE_CLAIMS", usual)) // share)


def judge_working(tick, random, points=10):
    """Assert that each line holds wherever what it cites does. Whether there was any such line."""
    steps = [step for step in tick._working(tick._names_in_scope) if step.facts]
    for step in steps:
        drawn = (Point(random=random) for _ in range(points * 20))
        for point in islice((each for each in drawn if allowed(each, step.supposing)), points):
            outcomes = [truth(point, fact, []) for fact in step.facts]
            assert False not in outcomes, f"false line {step.words} at {point.values}"
    return bool(steps)


def judged(verdict, goal, given, random, points=40):
    """Assert that the verdict is right, and say how that was seen."""
    kind = type(verdict).__name__
    assert kind != "Overruled", "only the second judge kept this from a tick"
    if kind == "Refuted":
        point = Point(verdict.counterexample)
        assert allowed(point, given) and truth(point, goal, given) is False
        return "false, confirmed"

    def outcomes_where(facts):
        drawn = (Point(random=random) for _ in range(points * 10))
        usable = islice((point for point in drawn if allowed(point, facts)), points)
        return {truth(point, goal, given) for point in usable}

    shown = [condition.fact for condition in getattr(verdict, "_conditions", ())]
    outcomes = outcomes_where([*shown, *given])
    if kind == "Proved":
        assert outcomes <= {True}  # None would be a condition that the tick does not show
        # A presumption may only leave out points at which the claim has no meaning.
        assert not shown or False not in outcomes_where(given)
        return "proved, held at every point" if outcomes else "proved, no point drawn met it"
    if kind == "Refused":
        if cause := next((cause for cause in AMBIGUITIES if cause in repr(verdict)), None):
            return f"refused: {cause}"
        assert outcomes <= {None}
        return "refused, no point drawn met it"
    return "undecided, but false" if False in outcomes else "undecided"
