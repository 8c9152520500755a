"""Judge a principle's tick by the words and formulas that it shows, and by trying every order.

None of the checker's code is used. What a tick does not show, this does not know.
"""

import operator
from itertools import combinations, pairwise, permutations, product
from math import inf
from typing import NamedTuple

import sympy as sp
from oracle import Meaningless, Point, allowed


class Reordered(Point):
    """A point whose moving families can be read in another order."""

    moving, sources = (), {}

    def _key(self, entry, scope):
        family, place, *others = super()._key(entry, scope)
        return (family, self.sources.get(place, place) if family in self.moving else place, *others)

    def in_order(self, order, rule, formula):
        self.moving, self.sources = rule.moving, dict(enumerate(order, 1))
        try:
            return self(formula)
        finally:
            self.sources = {}


class Rule(NamedTuple):
    cost: sp.Basic
    count: sp.Expr
    key: sp.Expr  # the smallest goes first
    along: sp.Expr
    moving: list
    index: sp.Symbol
    zero_goes_last: bool = True

    def orders(self, point):
        """Every order of the items, and those of them that the rule allows."""
        places = range(1, int(point(self.count)) + 1)
        keys = {place: self._key_at(point, place) for place in places}
        ranks = {
            at: at if self.along is None else point(self.along, {self.index: at}) for at in places
        }
        every = list(permutations(places))
        pairs = [(s, t) for pair in combinations(places, 2) for s, t in (pair, pair[::-1])]
        pairs = [(s, t) for s, t in pairs if ranks[s] < ranks[t]]
        return every, [o for o in every if all(keys[o[s - 1]] <= keys[o[t - 1]] for s, t in pairs)]

    def _key_at(self, point, place):
        try:
            return point(self.key, {self.index: place})
        except Meaningless:
            assert self.zero_goes_last, "a divisor is 0, and the tick does not say what then"
            return inf

    def holds(self, point):
        every, by_rule = self.orders(point)
        value = {order: point.in_order(order, self, self.cost) for order in every}
        best = max if type(self.cost).__name__ == "ForAll" else min
        return all(value[order] == best(value.values()) for order in by_rule)


def formulas(line):
    return [piece for piece in line if not isinstance(piece, str)]


def rule_in(line, cost):
    def after(words):
        return line[line.index(words) + 1] if words in line else None

    entries = formulas(line[line.index(". A swap moves") :])
    key = after("smallest") if "smallest" in line else -after("largest")
    return Rule(
        cost, after("places 1 to"), key, after("at the smallest"),
        [entry.base for entry in entries], entries[0].indices[0],
        "(last, if a divisor is 0)" in line,
    )  # fmt: skip


def letters_in(formula):
    if type(formula).__name__.startswith("Named"):
        return letters_in(formula.args[0])
    if isinstance(formula, sp.Symbol | sp.IndexedBase):
        return set() if isinstance(formula, sp.Dummy) else {formula}
    found = set().union(*map(letters_in, formula.args))
    if isinstance(formula, sp.Sum):
        return found - {limit[0] for limit in formula.limits}
    return found - {formula.args[1]} if type(formula).__name__ == "ForAll" else found


class Shown:
    """What a reader is told."""

    def __init__(self, tick):
        self.statement, *lines = tick._lines()
        conditions = next((line for line in lines if "for all" in line), ["for all"])
        at = conditions.index("for all")
        self.hypotheses = formulas(conditions[:at])
        declared = set().union(*map(letters_in, formulas(conditions[at:])))
        used = set().union(*map(letters_in, [*formulas(self.statement), *self.hypotheses]))
        assert used <= declared, f"the signs of {used - declared} are not shown"
        sortings = [line for line in lines if "places 1 to" in line]
        self.least = {line[0]: rule_in(line, line[2]) for line in sortings if line[1] == "is"}
        self.sorted_fact = [rule_in(l, self.statement[1]) for l in sortings if l[1] != "is"]  # noqa: E741
        self.provisos = [line for line in lines if line[0] == "Provided that each"]

    def outcome(self, point):
        """Whether the statement holds here, or None if the point does not meet the conditions."""
        if not allowed(point, self.hypotheses) or not all(
            self._met(point, p) for p in self.provisos
        ):
            return None
        if self.sorted_fact:
            return self.sorted_fact[0].holds(point)
        options = [
            {point.in_order(order, rule, rule.cost) for order in rule.orders(point)[1]}
            for rule in self.least.values()
        ]
        scopes = [dict(zip(self.least, values, strict=True)) for values in product(*options)]
        return all(self._says(point, scope) for scope in scopes)

    def _met(self, point, line):
        _, index, _, count, *rest = line
        own, facts = (formulas(part) for part in _split_at(rest, ", with"))
        for item in range(1, int(point(count)) + 1):
            if not allowed(point, facts, {index: item}):
                return False
            owner = {key: key[0] if isinstance(key, tuple) else key for key in point.values}
            point.values = {key: v for key, v in point.values.items() if owner[key] not in own}
        return True

    def _says(self, point, scope):
        line = self.statement
        if line[0] == "One of these cases holds:":
            return any(point._holds(case, scope) for case in formulas(line))
        if isinstance(line[0], str):  # both sides are the same formula
            return True
        if len(line) == 1:
            return point(line[0], scope)
        signs = [{"≥": operator.ge, "=": operator.eq}[sign] for sign in line[1::2]]
        values = pairwise(point(formula, scope) for formula in line[::2])
        return all(sign(*pair) for sign, pair in zip(signs, values, strict=True))


def _split_at(line, word):
    return line[: line.index(word)], line[line.index(word) :]


def tick_holds(tick, random, points=30):
    """Assert that the tick is true as it is shown. Whether any point met its conditions."""
    shown, met = Shown(tick), 0
    for _ in range(points * 10):
        point = Reordered(random=random)
        outcome = shown.outcome(point)  # raises, if the statement has no meaning there
        assert outcome is not False, f"{tick}\nfails at {point.values}"
        met += outcome is not None
        if met == points:
            break
    return met > 0
