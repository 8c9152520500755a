"""The ways to a proof, in the order in which they are tried."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache

import sympy as sp

from gtdue_proofs._definitions import definitions, with_inner_sums_named
from gtdue_proofs._effort import Effort
from gtdue_proofs._names import Expr, ForAll, free_symbols, least_value, parts
from gtdue_proofs._prover import proves
from gtdue_proofs._resolving import CHOICES, proves_by_resolving
from gtdue_proofs._stopping import TooLarge
from gtdue_proofs._sums import at_most, depth, normal_form, offsets, plain, vanishes

_PLACE = sp.Dummy(integer=True)


def is_algebra(goal: Expr) -> bool:
    """Whether the two sides of an = or a <= are the same, once they are multiplied out."""
    with suppress(TooLarge):
        return isinstance(goal, sp.Eq | sp.Le) and vanishes(goal.rhs - goal.lhs)
    return False


def attempts(goal: Expr, facts: Sequence[Expr], steps: int) -> Iterator[bool]:
    """For each attempt, whether it proved the goal. Each has an allowance of its own."""
    facts = [*facts, *rising_families(goal, facts, steps // 4)]
    ways = [proves, proves_by_resolving]
    is_by_definitions = isinstance(goal, sp.Eq) and goal.has(*definitions(facts))
    if depth(goal) > 1 or goal.has(sp.Piecewise) or is_by_definitions:
        ways = [proves_by_resolving, _proves_with_inner_sums_named, proves]
    for way in [*ways, _proves_by_induction]:
        proved = False
        with suppress(TooLarge):
            proved = way(goal, facts, Effort(steps))
        yield proved


def rising_families(goal: Expr, facts: Sequence[Expr], steps: int) -> Iterator[Expr]:
    """`in_order`, for each family of the goal that a hypothesis about every position makes rise."""
    ranges = {family: parts(rule)[2:] for family, rule in definitions(facts).items()}
    for rule in facts:
        if isinstance(rule, ForAll) and not rule.chain():
            body, index, first, last = parts(rule)
            for family in sorted(body.atoms(sp.IndexedBase), key=str):
                own = [entry for entry in body.atoms(sp.Indexed) if entry.base == family]
                if len(near := offsets(sp.Tuple(*own), index)) > 1:  # it speaks of neighbours
                    ranges.setdefault(family, (first + near[0], last + near[-1]))
    # To an equation, an order is of use only where it decides an abs or the like.
    compared = sp.Tuple(*goal.atoms(*CHOICES)) if isinstance(goal, sp.Eq) else goal
    for family, (first, last) in ranges.items():
        if compared.has(family) and _rises(family, first, last, tuple(facts), steps):
            yield plain(
                ForAll(at_most(family[_PLACE], family[_PLACE + 1]), _PLACE, first, last - 1)
            )


@lru_cache(maxsize=256)  # a working asks again what its proof asked
def _rises(family: Expr, first: Expr, last: Expr, facts: tuple[Expr, ...], steps: int) -> bool:
    rises = at_most(family[_PLACE], family[_PLACE + 1])
    known = [*facts, at_most(first, _PLACE), at_most(_PLACE + 1, last)]
    return any(way(rises, known, Effort(steps)) for way in (proves_by_resolving, proves))


def _proves_with_inner_sums_named(goal: Expr, facts: Sequence[Expr], effort: Effort) -> bool:
    flat, meanings = with_inner_sums_named(goal)
    return bool(meanings) and proves(flat, [*facts, *meanings], effort)


def _proves_by_induction(goal: Expr, facts: Sequence[Expr], effort: Effort) -> bool:
    """Whether it holds at each count, given that it holds at the count before, if there is one."""
    if not isinstance(goal, sp.Eq | sp.Le | sp.Lt):
        return False
    ends = sp.Tuple(*(parts(total)[3] for total in goal.atoms(sp.Sum)))
    for count in sorted(free_symbols(ends) & free_symbols(goal), key=str, reverse=True):
        if not (count.is_integer and count.is_nonnegative):
            continue
        least = least_value(count)
        before = sp.Dummy(**count.assumptions0)
        earlier, *its_facts = (plain(each, ((count, before),)) for each in (goal, *facts))
        now, *known = (plain(each, ((count, before + 1),)) for each in (goal, *facts))
        # The earlier claim is of use only where its own hypotheses hold.
        unsettled = [f for f in its_facts if f not in known and not proves(f, known, effort)]
        if any(fact.has(ForAll) for fact in unsettled):
            continue
        start, *at_start = (plain(each, ((count, least),)) for each in (goal, *facts))
        if proves(start, at_start, effort) and _step_holds(earlier, now, known, unsettled, effort):
            return True
    return False


def _step_holds(
    earlier: Expr, now: Expr, known: list[Expr], unsettled: list[Expr], effort: Effort
) -> bool:
    old, new = (normal_form(goal.rhs - goal.lhs) for goal in (earlier, now))
    old_goal, goal = (now.func(0, gap, evaluate=False) for gap in (old, new))
    if unsettled and not proves(goal, [*known, sp.Or(*map(sp.Not, unsettled))], effort):
        return False
    kept = sp.Eq if isinstance(now, sp.Eq) else sp.Le
    gained = kept(0, normal_form(new - old), evaluate=False)
    known = [*known, *unsettled]
    return proves(gained, known, effort) or proves(goal, [*known, old_goal], effort)
