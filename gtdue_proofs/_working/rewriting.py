"""The first moves of a working: write names out, put values in, and take a case."""

import sympy as sp

from gtdue_proofs._as_typed import arranged, unevaluated
from gtdue_proofs._names import Expr, Named
from gtdue_proofs._resolving import CHOICES
from gtdue_proofs._sums import outermost, plain
from gtdue_proofs._typeset import listing
from gtdue_proofs._working.board import (
    Board,
    NoReason,
    Step,
    is_about_places,
)
from gtdue_proofs._working.substituting import with_values_put_in


def has_a_swap(formula: Expr) -> bool:
    """Whether a `Piecewise` asks if a position is a given one, as those of `swapped` do."""
    conditions = [[pair.cond for pair in each.args[:-1]] for each in formula.atoms(sp.Piecewise)]
    return any(len(each) > 1 and all(isinstance(c, sp.Eq) for c in each) for each in conditions)


def cases_of_a_piecewise(formula: Expr) -> list[Expr]:
    """A condition that is the same all through the formula, such as k = 0, and its opposite."""
    for choice in sorted(formula.atoms(sp.Piecewise), key=str):
        condition = choice.args[0].cond
        if condition.is_Relational and condition.free_symbols <= formula.free_symbols:
            return [condition, ~condition]
    raise NoReason


def chosen(board: Board, formula: Expr) -> Expr:
    case = board.cases[-1]
    return plain(formula.xreplace({case: sp.true, ~case: sp.false}))


def written_out(board: Board, formula: Expr) -> Expr:
    """The formula as it was typed, with what each of its names stands for."""
    if isinstance(formula, Named):
        return board.vocabulary.meaning(formula)
    in_sums = sp.Tuple(*outermost([formula], sp.Sum)).atoms(Named)
    if not formula.has(Named) or (
        formula in outermost([formula], sp.Sum) and all(each.name.endswith("_") for each in in_sums)
    ):
        return formula
    return unevaluated(formula.func, *(written_out(board, part) for part in formula.args))


def substituted(board: Board, formula: Expr, only_choices: bool = False) -> tuple[list[Step], Expr]:
    facts = [each for each in board.facts if is_about_places(each) or each.has(*CHOICES)]
    formula, used = with_values_put_in(formula, facts if only_choices else board.facts)
    used = [fact for fact in used if plain(fact).args not in board.aliases()]
    used = [fact for fact in used if not (only_choices and is_about_places(fact))]
    step = Step(["Put in", *listing(map(arranged, used), "; and"), "."], used, board.facts)
    return [step] if used else [], formula
