"""Try a claim with numbers, whatever the prover has said. This is a net, and no proof."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import cycle, islice, product
from random import Random
from typing import NamedTuple

import sympy as sp

from gtdue_proofs._arithmetic import NoMeaning, Number, Numbers, OutOfReach, Point, Scope
from gtdue_proofs._names import Expr, ForAll, LeastCost, aliases_in

# A point takes its whole numbers from one pool, and the rest from another. The small pools give
# the edges: one term, empty sums, ties and zeros.
_WHOLE = [(0, 1), (1, 2), (0, 1, 2, 3), (1, 2, 3, 4, 5)]
_REAL = [
    (1, 2, 3, 4, 5, 7),
    (0,),
    (0, 1),
    (1,),
    (0, 1, 2, 3, 8, 20),
    (0, Fraction(1, 4), Fraction(2, 3), 1, Fraction(3, 2), Fraction(9, 4)),
]
_POOLS = [(whole, real) for real, whole in product(_REAL, _WHOLE)]
_REDRAWS = 4
# How many parts of formulas may be worked out, for a claim and for one line of a working.
TRIAL_STEPS, LINE_TRIAL_STEPS = 30_000, 3000


class Trial(NamedTuple):
    """How many points met the hypotheses, and the first goal that one of them broke."""

    points: int
    broken: Expr = None
    numbers: Numbers = {}
    is_false: bool = False  # or else the broken goal has no meaning there


def trial(
    goals: Sequence[Expr], facts: Sequence[Expr], steps: int, example: Numbers | None = None
) -> Trial:
    """Work the goals out at points that meet the facts. Each point starts from `example`."""
    random, tried, meaningless = Random(0), 0, None
    aliases = aliases_in(sp.Tuple(*goals, *facts))
    for pools in islice(cycle(_POOLS), steps // 100):
        point = Point(partial(_drawn, random, pools), steps, aliases)
        point.numbers |= example or {}
        with suppress(OutOfReach):
            if all(_meet(point, fact, {}, random) for fact in _in_turn(facts, random)):
                for goal in goals:
                    if (holds := _outcome(point, goal, {})) is False:
                        return Trial(tried + 1, goal, point.numbers, is_false=True)
                    if holds is None:
                        meaningless = meaningless or Trial(tried + 1, goal, point.numbers)
                tried += 1
        if (steps := point.steps_left) <= 0:
            break
    return meaningless or Trial(tried)


def _outcome(point: Point, fact: Expr, scope: Scope) -> bool | None:
    try:
        return bool(point.value(fact, scope))
    except NoMeaning:
        return None


def _drawn(random: Random, pools: Sequence[Sequence[Number]], letter: Expr) -> Number:
    pool = pools[0] if letter.is_integer else pools[1]
    for _ in range(_REDRAWS):
        if _suits(letter, number := random.choice(pool) * random.choice((1, 1, -1))):
            return number
    return next(number for number in (pool[-1], -pool[-1], 1, -1, 0) if _suits(letter, number))


def _suits(letter: Expr, number: Number) -> bool:
    """Whether it has the sign that the letter was declared with, and is whole if it has to be."""
    may_be = letter.is_positive if number > 0 else letter.is_negative if number else letter.is_zero
    return may_be is not False and (number.denominator == 1 or not letter.is_integer)


def _in_turn(facts: Sequence[Expr], random: Random) -> list[Expr]:
    """Facts about sizes first, then equations, so that they can still choose their numbers."""

    def turn(fact: Expr) -> int:
        inner = fact.args[0] if isinstance(fact, ForAll) else fact
        is_about_sizes = isinstance(fact, sp.Rel) and all(side.is_integer for side in fact.args)
        return 0 if is_about_sizes else 1 if isinstance(inner, sp.Eq) else 2

    return sorted(random.sample(facts, len(facts)), key=turn)


def _meet(point: Point, fact: Expr, scope: Scope, random: Random) -> bool:
    """Make the fact hold, by the choice of those numbers that the point does not have yet."""
    if isinstance(fact, ForAll):
        body, index, first, last = fact.args
        with suppress(NoMeaning):
            places = point.places(first, last, scope)
            return all(_meet(point, body, scope | {index: i}, random) for i in places)
        return False
    settled = len(point.numbers)
    for _ in range(_REDRAWS):
        with suppress(NoMeaning):
            for comparison in _comparisons(fact, random):
                _aim(point, comparison, scope, random)
        if _outcome(point, fact, scope):
            return True
        if len(point.numbers) == settled:
            break
        point.numbers = dict(islice(point.numbers.items(), settled))
    return False


def _comparisons(fact: Expr, random: Random) -> Iterator[Expr]:
    """Some that would make the fact hold."""
    if isinstance(fact, sp.Or):
        yield from _comparisons(random.choice(fact.args), random)
    elif isinstance(fact, sp.And):
        yield from (each for part in fact.args for each in _comparisons(part, random))
    elif isinstance(fact, sp.Rel):
        yield fact


def _aim(point: Point, comparison: Expr, scope: Scope, random: Random) -> None:
    """If one side is a letter with no number yet, put it at or beside the other side's value."""
    direction = {"==": 0, "<=": -1, "<": -1}.get(comparison.rel_op, 1)
    left, right = comparison.args
    for letter, other, side in ((left, right, direction), (right, left, -direction)):
        is_free = isinstance(letter, sp.Symbol | sp.Indexed) and letter not in scope
        if is_free and not isinstance(letter, LeastCost):
            entry = point.entry(letter, scope)
            if entry not in point.numbers:
                number = point.value(other, scope) + side * random.choice((0, 1, 1, 2, 3))
                if _suits(letter, number):
                    point.numbers.setdefault(entry, number)
                return
