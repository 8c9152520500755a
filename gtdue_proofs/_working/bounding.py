"""A bound on the terms of a sum, for each stretch of positions, and what they add up to."""

from collections.abc import Iterator, Sequence

import sympy as sp

from gtdue_proofs._as_typed import unevaluated
from gtdue_proofs._guesses import branches
from gtdue_proofs._names import Expr
from gtdue_proofs._resolving import CHOICES
from gtdue_proofs._sums import at_most, expanded, singled_out
from gtdue_proofs._working.board import (
    Board,
    NoReason,
    Step,
)
from gtdue_proofs._working.stretches import Stretch, paired, terms_of, weighted


def bound_for(board: Board, bracket: Expr) -> tuple[type, Expr]:
    """A value of the bracket, or else the best lower bound, in which no entry varies."""
    guesses = dict.fromkeys([sp.S.Zero, *map(expanded, branches(bracket, *CHOICES))])
    steady = [
        each for each in guesses if not any(e.has(board.index) for e in each.atoms(sp.Indexed))
    ]
    bounds = [each for each in steady if board.holds(at_most(each, bracket))]
    for bound in bounds:
        if board.holds(at_most(bracket, bound)):
            return sp.Eq, bound
    if not bounds:
        raise NoReason
    return sp.Ge, max(bounds, key=lambda one: sum(board.holds(at_most(b, one)) for b in bounds))


def ways_to_bound(board: Board, gap: Expr) -> Iterator[list[Stretch]]:
    """The stretches to try: on each side of a position that the term singles out, and then all."""
    term, whole, _ = paired(board, gap, *CHOICES)
    for place in singled_out([term]):
        if not place.has(board.index) and board.in_order(whole.first, place, whole.last):
            around = [(whole.first, place - 1), (place, place), (place + 1, whole.last)]
            yield [Stretch(*ends) for ends in around if ends[0] != ends[1] + 1]
    yield [whole]


def bounded(board: Board, gap: Expr, stretches: Sequence[Stretch]) -> tuple[list[Step], type, Expr]:
    """A bound on each stretch, whether they are all equations, and what they add up to."""
    term, _, rest = paired(board, gap, *CHOICES)
    added = []
    weight, bracket = weighted(term)
    if len(stretches) == 1 and weight == 1 and len(sp.Add.make_args(bracket)) > 2:
        raise NoReason  # such a bound needs a working of its own
    long = [each for each in stretches if each.first != each.last]
    bounds = {each: bound_for(board.within(*each), bracket) for each in long}
    for single in (each for each in stretches if each not in long):
        for stretch, (_, bound) in bounds.items():  # it joins a neighbour, if nothing is lost
            if board.within(*single).holds(unevaluated(sp.Eq, bracket, bound)):
                is_after = stretch.last + 1 == single.first
                joined = stretch._replace(**{"last" if is_after else "first": single.first})
                bounds = {joined if s == stretch else s: each for s, each in bounds.items()}
                break
        else:
            added.append(single.total(board, term))
    steps = []
    for stretch, (relation, bound) in bounds.items():
        fact = unevaluated(relation, board.shown(bracket), board.shown(bound))
        words = ["For", *stretch.words(board), ":", fact]
        reasons = board.within(*stretch).used(fact)
        steps.append(board.line(words, stretch.everywhere(board, fact), because=reasons))
        added.append(stretch.total(board, weight * bound))
    terms = [board.shown(each) for each in added if each != 0] + terms_of(board, rest)
    return (
        steps,
        sp.Eq if all(each is sp.Eq for each, _ in bounds.values()) else sp.Ge,
        unevaluated(sp.Add, *terms),
    )
