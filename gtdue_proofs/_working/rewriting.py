"""The first moves of a working: write names out, put values in, and take a case."""

from itertools import product

import sympy as sp

from gtdue_proofs._as_typed import arranged, unevaluated
from gtdue_proofs._definitions import definitions
from gtdue_proofs._effort import Effort
from gtdue_proofs._names import Expr, ForAll, Named, free_symbols, parts, raw_sum
from gtdue_proofs._resolving import CHOICES, resolved
from gtdue_proofs._sums import normal_form, outermost, plain
from gtdue_proofs._typeset import listing
from gtdue_proofs._working.board import (
    LINE_STEPS,
    Board,
    NoReason,
    Step,
    equal,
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


def at_fixed_sizes(board: Board, claim: Expr) -> Expr:
    """With C_1 for C_n and its sums written out, at the start of an induction."""
    equations = (fact for fact in board.facts if isinstance(fact, sp.Eq) and is_about_places(fact))
    sizes = tuple(f.args for f in equations if f.rhs.is_Integer and f.lhs in free_symbols(claim))
    if not sizes:
        return claim
    if isinstance(claim, sp.Expr):
        return board.shown(normal_form(plain(claim, sizes)))
    return unevaluated(claim.func, *(at_fixed_sizes(board, part) for part in claim.args))


def substituted(board: Board, formula: Expr, only_choices: bool = False) -> tuple[list[Step], Expr]:
    facts = [each for each in board.facts if is_about_places(each) or each.has(*CHOICES)]
    formula, used = with_values_put_in(formula, facts if only_choices else board.facts)
    used = [fact for fact in used if plain(fact).args not in board.aliases()]
    used = [fact for fact in used if not (only_choices and is_about_places(fact))]
    unrolled = {fact: step for fact in used if (step := _unrolled(board, fact))}
    shown = (unrolled[fact].facts[0] if fact in unrolled else arranged(fact) for fact in used)
    step = Step(["Put in", *listing(shown, "; and"), "."], used, board.facts)
    return [*unrolled.values(), step] if used else [], formula


def _unrolled(board: Board, rule: Expr) -> Step | None:
    """E_i = E_0 + P_1 + ... + P_i, for a rule that gives each E_i from the one before."""
    for family, definition in definitions([plain(rule)]).items():
        equation, index, first, last = parts(definition)
        if equation.rhs.has(family):
            fact = board.shown(plain(equation, ((index, board.index),)))
            step = board.within(first, last).line(["Step by step,", fact], fact, because=[rule])
            return step._replace(facts=[ForAll(fact, board.index, arranged(first), arranged(last))])
    return None


def with_last_term_apart(board: Board, sides: Expr) -> tuple[Step, Expr] | None:
    """The step of an induction: a hypothesis gives the value of a sum without its last term."""
    equations = [fact for fact in board.hypotheses if isinstance(fact, sp.Eq)]
    for total, fact in product(outermost([sides], sp.Sum), equations):
        body, index, first, last = parts(total)
        shorter = plain(raw_sum(body, sp.Tuple(index, first, last - 1)))
        for known, value in (fact.args, fact.args[::-1]):
            if plain(known) == shorter and not plain(value).has(total):
                term = plain(body, ((index, last),))
                sums = [unevaluated(sp.Add, each, board.shown(term)) for each in (known, value)]
                facts = [unevaluated(sp.Eq, total, each) for each in sums]
                step = board.line([equal(board.shown(total), *sums)], *facts, because=[fact])
                return step, plain(sides.xreplace({total: plain(value) + term}))
    return None


def without_cases(board: Board, formula: Expr) -> Expr:
    """The formula with every `Piecewise` decided."""
    value = resolved(plain(formula), list(map(plain, board.facts)), Effort.for_working(LINE_STEPS))
    if value.has(sp.Piecewise):
        raise NoReason
    return value
