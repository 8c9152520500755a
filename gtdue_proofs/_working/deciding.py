"""Which way each abs, Min, Max and Piecewise goes, on each stretch of positions."""

from collections.abc import Iterator

import sympy as sp

from gtdue_proofs._as_typed import unevaluated
from gtdue_proofs._names import Expr, parts
from gtdue_proofs._resolving import CHOICES, options
from gtdue_proofs._sums import expanded, outermost, plain, singled_out
from gtdue_proofs._typeset import Line, listing
from gtdue_proofs._working.board import (
    Board,
    Step,
)
from gtdue_proofs._working.stretches import Stretch, opened


def cuts(board: Board, stretch: Stretch, *formulas: Expr) -> Iterator[Expr]:
    """The last positions of a first part, where the stretch might be cut in two."""
    places = singled_out([*formulas, *map(plain, board.facts)])
    ends = [parts(total)[3] for total in outermost(list(map(plain, board.facts)), sp.Sum)]
    for cut in dict.fromkeys(expanded(p - back) for back in (0, 1) for p in (*places, *ends)):
        is_inner = cut not in (stretch.first - 1, stretch.last) and not cut.has(board.index)
        if is_inner and board.in_order(stretch.first - 1, cut, stretch.last):
            yield cut


def value_of(board: Board, choice: Expr) -> tuple[Expr, list[Expr]] | None:
    """Which way an abs, Min, Max or Piecewise goes here, and the hypotheses that decide it."""
    for value, reasons in options(choice):
        if board.holds(reason := sp.And(*reasons)):
            return value, board.used(reason)
    return None


def innermost_choices(formula: Expr) -> list[Expr]:
    """Those outside every sum that have no other choice within them."""
    found = []
    for choice in outermost([formula], *CHOICES):
        found += innermost_choices(sp.Tuple(*choice.args)) or [choice]
    return sorted(dict.fromkeys(found), key=lambda each: (not each.is_Piecewise, str(each)))


def decided(board: Board, sides: Expr) -> tuple[list[Step], Expr]:
    """The sides without each choice that goes one way, or one way on each side of a cut."""
    known = {choice: value_of(board, choice) for choice in innermost_choices(sides)}
    if values := {choice: found[0] for choice, found in known.items() if found}:
        reasons = [each for found in known.values() if found for each in found[1]]
        facts = [unevaluated(sp.Eq, *map(board.shown, pair)) for pair in values.items()]
        steps, sides = decided(board, plain(sides.xreplace(values)))
        step = board.line(listing(facts, "and"), *facts, because=list(dict.fromkeys(reasons)))
        return [step, *steps], sides
    for total in sorted(outermost([sides], sp.Sum), key=str):
        term, whole = opened(board, total)
        for choice in innermost_choices(term):
            if pieces := _values_along(board, choice, whole):
                new = sp.Add(*(s.total(board, term.xreplace({choice: v})) for s, v, _ in pieces))
                steps, sides = decided(board, plain(sides.xreplace({total: new})))
                step = _step_along(board, choice, pieces)
                return [step, *(each for each in steps if each.words != step.words)], sides
    return [], sides


def _values_along(
    board: Board, choice: Expr, whole: Stretch
) -> list[tuple[Stretch, Expr, list[Expr]]]:
    def halves() -> Iterator[list[Stretch]]:
        yield [whole]
        for cut in cuts(board, whole, choice):
            yield [Stretch(whole.first, cut), Stretch(cut + 1, whole.last)]

    for stretches in halves():
        pieces = []
        for stretch in stretches:
            if not (found := value_of(board.within(*stretch), choice)):
                break
            pieces.append((stretch, *found))
        else:
            return pieces
    return []


def _step_along(board: Board, choice: Expr, pieces: list[tuple[Stretch, Expr, list[Expr]]]) -> Step:
    words: Line = []
    facts, reasons = [], []
    for stretch, value, its_reasons in pieces:
        fact = unevaluated(sp.Eq, board.shown(choice), board.shown(value))
        words += [*([", and", fact.rhs] if words else [fact]), "for", *stretch.words(board)]
        facts.append(stretch.everywhere(board, fact))
        reasons += its_reasons
    return board.line(words, *facts, because=list(dict.fromkeys(reasons)))
