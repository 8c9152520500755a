"""The working of an equation, by bringing its two sides to one form."""

from collections.abc import Iterator

import sympy as sp

from gtdue_proofs._as_typed import unevaluated
from gtdue_proofs._definitions import definitions
from gtdue_proofs._names import Expr
from gtdue_proofs._resolving import CHOICES
from gtdue_proofs._sums import plain
from gtdue_proofs._working.board import (
    Board,
    NoReason,
    Step,
    equal,
    in_cases,
)
from gtdue_proofs._working.collecting import collected
from gtdue_proofs._working.deciding import decided
from gtdue_proofs._working.rewriting import (
    cases_of_a_piecewise,
    chosen,
    has_a_swap,
    substituted,
    with_last_term_apart,
    written_out,
)
from gtdue_proofs._working.signs import tidied
from gtdue_proofs._working.stretches import merged
from gtdue_proofs._working.substituting import differ


def side_by_side(board: Board, goal: Expr, sides: Expr) -> list[Step]:
    """`sides` holds what the left and the right of the goal have come to so far."""
    if has_a_swap(sides):
        raise NoReason
    if sides.has(sp.Piecewise):
        cases = cases_of_a_piecewise(sides)
        return in_cases(board, cases, lambda case: side_by_side(case, goal, chosen(case, sides)))
    if found := with_last_term_apart(board, sides):
        step, sides = found
        return [step, *side_by_side(board, goal, sides)]
    values, sides = substituted(board, sides, only_choices=True)
    board = _having_reached(board, goal, sides)
    choices, sides = decided(board, sides) if differ(*sides) else ([], sides)
    if differ(*sides) and sides.has(*CHOICES) and not definitions(board.facts):
        raise NoReason
    board = _having_reached(board, goal, sides)
    steps = [*values, *choices, *_each_side(board, goal, sides)]
    if sides[0] == sides[1] and sides[0] != 0:
        facts = (unevaluated(sp.Eq, typed, sides[0]) for typed in goal.args)
        return [*steps, board.line(["The two sides are the same"], *facts)]
    if differ(*sides):
        values, sides = substituted(board, sides)
        steps, board = steps + values, _having_reached(board, goal, sides)
    if differ(*sides):
        return [*steps, *collected(board, sides)]
    both, other = (merged(board, side) for side in sides)
    both = both if plain(both) == plain(other) else tidied(board, sides[1])
    facts = (unevaluated(sp.Eq, typed, both) for typed in goal.args)
    return [*steps, board.line(["With like terms collected, both sides come to", both], *facts)]


def _each_side(board: Board, goal: Expr, sides: Expr) -> Iterator[Step]:
    """A side that has changed, or else its names written out, if algebra is all that is left."""
    for word, typed, side in zip(("Left:", "Right:"), goal.args, sides, strict=True):
        if side != plain(typed):
            form = board.shown(side)
        else:
            form = typed if differ(*sides) else written_out(board, typed)
        if isinstance(fact := equal(typed, form), sp.Eq):
            yield board.line([word, fact], fact)


def _having_reached(board: Board, goal: Expr, sides: Expr) -> Board:
    for typed, side in zip(goal.args, sides, strict=True):
        board = board.having_shown(unevaluated(sp.Eq, typed, side))
    return board
