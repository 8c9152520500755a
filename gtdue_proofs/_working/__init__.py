"""Why a proved claim holds, as a teacher would write it on a board.

The prover only has to be sure. This looks for a proof that a person can follow: take the
difference, remove each abs and Min, bound the terms of the sums, and read off the sign.

board           the hypotheses in force, and the proof of each line before it is written
sides           an equation, by bringing its two sides to one form
by_difference   a comparison, by the difference of its two sides
contradiction   a list of cases, by supposing that none of them holds
rewriting       writing names out and taking a case (substituting puts values in)
stretches       a sum as a term and its positions
deciding        which way each abs and Min goes, stretch by stretch
bounding        a bound on each term, stretch by stretch
swapping        what a swap changes, place by place
collecting      sums within sums, added up the other way round
signs           what remains, factorised, and the sign of each factor
vocabulary      the names that the reader knows
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import sympy as sp

from gtdue_proofs._as_typed import unevaluated
from gtdue_proofs._names import Expr, ForAll, free_symbols, parts
from gtdue_proofs._resolving import CHOICES
from gtdue_proofs._stopping import TooLarge
from gtdue_proofs._strategies import rising_families
from gtdue_proofs._sums import at_most, outermost, plain
from gtdue_proofs._working.board import (
    LINE_STEPS,
    Board,
    NoReason,
    OutOfPatience,
    Step,
    difference,
    first_that_works,
    in_cases,
)
from gtdue_proofs._working.by_difference import Difference
from gtdue_proofs._working.contradiction import by_contradiction
from gtdue_proofs._working.deciding import decided
from gtdue_proofs._working.rewriting import at_fixed_sizes
from gtdue_proofs._working.sides import side_by_side
from gtdue_proofs._working.signs import factors, signs_of_product
from gtdue_proofs._working.vocabulary import Vocabulary

NO_REASON = "Z3 proved this, but no reason was found that is short enough to read."
_MOST_LINES = 20
# Past these, factorising and taking cases would keep the reader waiting, and fill too many lines.
_MOST_LETTERS, _MOST_NESTED = 50, 4


def working(goal: Expr, facts: Sequence[Expr], names: Sequence[Any]) -> list[Step]:
    claim = sp.Tuple(goal, *facts)
    if len(claim.atoms(sp.Symbol, sp.Indexed)) > _MOST_LETTERS or _nesting(goal) > _MOST_NESTED:
        return [Step([NO_REASON])]
    board = Board(tuple(facts), Vocabulary(claim, names), _index_for(claim))
    with suppress(NoReason, TooLarge, OutOfPatience):
        if len(steps := _explained(board, goal)) <= _MOST_LINES:
            return steps
    return [Step([NO_REASON])]


def _nesting(formula: Expr) -> int:
    """How many of abs, Min, Max and Piecewise lie one within another."""
    return isinstance(formula, CHOICES) + max(map(_nesting, formula.args), default=0)


def _index_for(claim: Expr) -> Expr:
    """The letter that the claim's own sums use, unless it stands for one position too."""
    totals = outermost([claim], sp.Sum, ForAll)
    letters = [parts(total)[1].name for total in totals if not parts(total)[1].is_Dummy]
    taken = {symbol.name for symbol in free_symbols(claim)}
    free = [letter for letter in (*letters, *"jhgt") if letter not in taken]
    return sp.Dummy(free[0] if free else "index", integer=True)


def _explained(board: Board, goal: Expr) -> list[Step]:
    goal = goal.reversed if isinstance(goal, sp.Ge | sp.Gt) else goal
    if (fixed := at_fixed_sizes(board, goal)) != goal:
        if fixed.func in (sp.Eq, sp.Le) and plain(fixed.lhs) == plain(fixed.rhs):
            facts = (unevaluated(sp.Eq, side, fixed.lhs) for side in goal.args)
            return [board.line(["Both sides are", fixed.lhs], *facts)]
        return [board.line(["The claim then reads", fixed], fixed), *_explained(board, fixed)]
    if not isinstance(goal, sp.Eq | sp.Le | sp.Lt):
        return by_contradiction(board, goal)
    steps, board = _with_rising_families(board, goal)
    ways = [partial(way, board, goal) for way in (_one_will_do, _factor_by_factor)]
    if isinstance(goal, sp.Eq):
        ways.append(partial(side_by_side, board, goal, plain(sp.Tuple(*goal.args))))
    ways.append(partial(Difference(board, goal).steps, board))
    if _is_linear(plain(goal.rhs - goal.lhs)):
        ways.append(partial(by_contradiction, board, goal))
    for fact in (each for each in board.hypotheses if isinstance(each, sp.Or)):
        others = replace(board, hypotheses=tuple(each for each in board.hypotheses if each != fact))
        is_likely = goal.has(sp.Min) and not fact.has(sp.Sum)
        ways.insert(
            0 if is_likely else len(ways), partial(_in_the_cases_of, board, others, fact, goal)
        )
    later = first_that_works(ways)
    is_cited = [any(step.facts[0] in each.words for each in later) for step in steps]
    return [step for step, used in zip(steps, is_cited, strict=True) if used] + later


def _is_linear(formula: Expr) -> bool:
    letters = (term.as_coeff_Mul()[1] for term in sp.Add.make_args(formula))
    return all(each.is_Atom or each.is_Indexed for each in letters)


def _in_the_cases_of(board: Board, others: Board, fact: Expr, goal: Expr) -> list[Step]:
    def way(case: Board) -> list[Step]:
        return _explained(others.supposing(case.cases[-1]), goal)

    return in_cases(board, fact.args, way)


def _with_rising_families(board: Board, goal: Expr) -> tuple[list[Step], Board]:
    steps = []
    for rising in rising_families(plain(goal), list(map(plain, board.facts)), LINE_STEPS // 4):
        family = rising.atoms(sp.IndexedBase)
        sources = [each for each in board.hypotheses if each.has(*family) and each.has(ForAll)]
        with suppress(NoReason):
            fact, index, first, last = parts(rising)
            general = plain(fact, ((index, board.index),))
            step = board.within(first, last).line([rising], general, because=sources)
            steps.append(step._replace(facts=[rising], supposing=board.facts))
    return steps, replace(board, hypotheses=(*board.hypotheses, *(s.facts[0] for s in steps)))


def _one_will_do(board: Board, goal: Expr) -> list[Step]:
    """A `Min` of several sums is at most the other side if any one of them is."""
    if isinstance(goal, sp.Eq) or not isinstance(goal.lhs, sp.Min) or not goal.lhs.has(sp.Sum):
        raise NoReason
    sign = sp.Gt if isinstance(goal, sp.Lt) else sp.Ge
    rivals = []
    for rival in goal.lhs.args:
        steps, sides = decided(board, plain(sp.Tuple(rival, goal.rhs)))
        if not sides.has(*CHOICES):
            rivals.append((difference(goal.rhs, rival), steps, factors(board, sides[1] - sides[0])))

    def the_one(case: Board, label: Expr, found: list[Expr]) -> list[Step]:
        why, facts = signs_of_product(case, found, sign)
        fact = unevaluated(sign, label, sp.S.Zero)
        return [case.line([fact, *why], fact, *facts)]

    def any_one(case: Board) -> list[Step]:
        return first_that_works(partial(the_one, case, label, found) for label, _, found in rivals)

    endings = [partial(any_one, board)]
    for factor in dict.fromkeys(each for _, _, found in rivals for each in found[::-1]):
        cases = [unevaluated(kind, factor, sp.S.Zero) for kind in (sp.Ge, sp.Lt)]
        endings.append(partial(in_cases, board, cases, any_one))
    ending = first_that_works(endings)
    rivals = [each for each in rivals if any(step.facts[0].lhs == each[0] for step in ending)]
    lines = {str(step.words): step for _, steps, _ in rivals for step in steps}
    facts = [unevaluated(sp.Eq, label, unevaluated(sp.Mul, *found)) for label, _, found in rivals]
    return [*lines.values(), *(board.line([fact], fact) for fact in facts), *ending]


def _factor_by_factor(board: Board, goal: Expr) -> list[Step]:
    """A product of differences of sums, as it was typed, has the sign that its factors give it."""
    if not (isinstance(goal, sp.Le) and goal.lhs == 0 and goal.rhs.is_Mul):
        raise NoReason
    if not all(factor.is_Add and factor.has(sp.Sum) for factor in goal.rhs.args):
        raise NoReason
    steps, signs = [], []
    for factor in goal.rhs.args:
        known = (sign for sign in (at_most(0, factor), at_most(factor, 0)) if board.holds(sign))
        if (sign := next(known, None)) is None:
            raise NoReason
        signs.append(sign)
        steps += [board.line([sign], sign), *map(Step.indented, _explained(board, sign))]
    return [*steps, board.line([goal], goal, because=signs)]
