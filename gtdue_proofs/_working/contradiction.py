"""The working of a list of cases, or of a linear comparison: suppose that it fails."""

from functools import partial

import sympy as sp

from gtdue_proofs._as_typed import arranged, unevaluated
from gtdue_proofs._names import Expr, ForAll, Named
from gtdue_proofs._sums import outermost, plain
from gtdue_proofs._typeset import listing
from gtdue_proofs._working.board import Board, NoReason, Step, cited, follows, is_about_places
from gtdue_proofs._working.signs import plainly_follows, tidied


def by_contradiction(board: Board, goal: Expr) -> list[Step]:
    known = [*board.facts, *board.instances(sp.Tuple(goal, *board.facts))]
    known.sort(key=lambda fact: isinstance(fact, ForAll))
    # What needs a look inside a sum needs a working of its own.
    suffice = partial(plainly_follows if goal.has(sp.Sum) else follows, goal)
    if not suffice(known):
        raise NoReason
    used = board.fewest(suffice, known)
    if not used and not goal.has(sp.Sum) and not suffice([]):
        used = list(filter(is_about_places, known))
    denials = [_denied(board, case) for case in (goal.args if isinstance(goal, sp.Or) else [goal])]
    deductions, left = _narrowed(board, denials, used)
    ending = ["That contradicts", *cited(left)[1:]] if left else ["That is impossible"]
    return [
        Step(["Suppose not. Then", *cited(denials)[1:], "."]),
        *_names_written_out(board, goal),
        *deductions,
        board.line([], goal, because=used)._replace(words=[*ending, "."]),
    ]


def _denied(board: Board, case: Expr) -> Expr:
    """Its opposite. That a sum in it has a meaning is taken for granted, where it is known."""
    if isinstance(case, sp.And):
        case = sp.And(*(f for f in case.args if not (is_about_places(f) and board.holds(f))))
    return arranged(sp.Not(case).to_nnf(simplify=False))


def _names_written_out(board: Board, goal: Expr) -> list[Step]:
    def meaning(name: Expr) -> Expr:
        formula = plain(name)
        return tidied(board, formula) if formula.is_Add else board.vocabulary.meaning(name)

    names = [name for name in outermost([goal], Named) if not isinstance(plain(name), sp.Sum)]
    facts = [unevaluated(sp.Eq, name, meaning(name)) for name in names]
    return [board.line(["Here", *listing(facts, "and")], *facts)] if facts else []


def _narrowed(board: Board, found: list[Expr], used: list[Expr]) -> tuple[list[Step], list[Expr]]:
    """Each hypothesis with an "or" of which only one part is left, and the other hypotheses."""
    for fact in (each for each in used if isinstance(each, sp.Or) and len(used) > 1):
        so_far = [*filter(is_about_places, board.facts), *found]
        match [part for part in fact.args if not follows(~part, so_far)]:
            case [only]:
                step = board.supposing(*found).line(["So", only], only, because=[fact])
                steps, left = _narrowed(board, [*found, only], [f for f in used if f != fact])
                return [step, *steps], left
    return [], used
