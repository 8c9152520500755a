"""The middle of a working: what holds of the terms of a sum, on each stretch of positions."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import sympy as sp

from gtdue_proofs._as_typed import unevaluated
from gtdue_proofs._guesses import branches
from gtdue_proofs._names import Expr, ForAll, parts, raw_sum
from gtdue_proofs._resolving import CHOICES, options, resolved
from gtdue_proofs._smt import Effort
from gtdue_proofs._sums import at_most, expanded, normal_form, outermost, plain, singled_out, split
from gtdue_proofs._typeset import Line, listing
from gtdue_proofs._working.board import (
    LINE_STEPS,
    Board,
    NoReason,
    Step,
    difference,
    first_that_works,
)
from gtdue_proofs._working.signs import tidied


class Stretch(NamedTuple):
    first: Expr
    last: Expr

    def words(self, board: Board) -> Line:
        ends = [board.shown(expanded(end)) for end in self]
        if self.first == self.last:
            return [unevaluated(sp.Eq, board.index, ends[0])]
        return [at_most(ends[0], at_most(board.index, ends[1]))]

    def total(self, board: Board, term: Expr) -> Expr:
        if self.first == self.last:
            return plain(term, ((board.index, self.first),))
        pieces = split(term, board.index).items() if not term.has(*CHOICES, sp.Sum) else ()
        if len(pieces) != 1:
            return plain(raw_sum(term, sp.Tuple(board.index, *self))) if term != 0 else term
        return sp.Add(*(c * plain(raw_sum(f, sp.Tuple(board.index, *self))) for f, c in pieces))

    def everywhere(self, board: Board, fact: Expr) -> Expr:
        return ForAll(fact, board.index, *self)


def opened(board: Board, total: Expr) -> tuple[Expr, Stretch]:
    """The term of a sum at the board's index, and its range."""
    body, index, *ends = parts(total)
    if total.has(board.index):
        raise NoReason
    return plain(body, ((index, board.index),)), Stretch(*ends)


def paired(board: Board, gap: Expr, *having: type) -> tuple[Expr, Stretch, Expr]:
    """One term for the sums with such parts or their families, the range, and the rest."""
    term, ranges, rest = sp.S.Zero, set(), sp.S.Zero
    totals = split(gap, sp.Sum)
    within = sp.Tuple(*(part for total in totals for part in total.atoms(*having)))
    for total, factor in totals.items():
        if isinstance(total, sp.Sum) and total.has(*having, *within.atoms(sp.IndexedBase)):
            body, stretch = opened(board, total)
            term += factor * body
            ranges.add(stretch)
        else:
            rest += factor * total
    if len(ranges) != 1:
        raise NoReason
    return term, ranges.pop(), rest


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


def weighted(term: Expr) -> tuple[Expr, Expr]:
    """The factor that all of a term's parts share and that is not negative, and the bracket."""
    pieces = split(term, sp.Symbol)
    shared = set.intersection(*(set(sp.Mul.make_args(piece)) for piece in pieces or [sp.S.One]))
    weight = sp.Mul(*(each for each in shared if each.is_nonnegative and not each.has(*CHOICES)))
    return weight, sp.Add(*(factor * (piece / weight) for piece, factor in pieces.items()))


def with_weight(board: Board, term: Expr) -> Expr:
    weight, bracket = weighted(term)
    if weight == 1 or not bracket.is_Add:
        return board.shown(weight * bracket)
    return unevaluated(sp.Mul, board.shown(weight), board.shown(bracket))


def terms_of(board: Board, formula: Expr) -> list[Expr]:
    """Multiplied out, but for a factor that they all share. None, if all of them cancel."""
    return [each for each in sp.Add.make_args(with_weight(board, formula)) if each != 0]


def merged(board: Board, formula: Expr) -> Expr:
    """With the sums of one range as one sum, so that their terms can cancel."""
    terms: dict[Stretch, Expr] = {}
    rest = sp.S.Zero
    for total, factor in split(formula, sp.Sum).items():
        if isinstance(total, sp.Sum):
            body, stretch = opened(board, total)
            terms[stretch] = terms.get(stretch, 0) + factor * body
        else:
            rest += factor * total
    return board.shown(expanded(rest) + sum(s.total(board, expanded(t)) for s, t in terms.items()))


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


def _resolved(board: Board, formula: Expr) -> Expr:
    value = resolved(plain(formula), list(map(plain, board.facts)), Effort(LINE_STEPS))
    if value.has(sp.Piecewise):
        raise NoReason
    return value


def after_a_swap(board: Board, gap: Expr) -> tuple[list[Step], Expr]:
    """The gap, where a `Piecewise` in its sums sets one or two places apart."""
    ways = (partial(way, board, gap) for way in (_place_by_place, _all_at_once))
    steps, gap = first_that_works(ways)
    gap = normal_form(plain(gap, tuple(board.aliases())))
    for letter, value in board.aliases():
        gap = gap.xreplace(
            {e: e.base[letter] for e in gap.atoms(sp.Indexed) if e.indices == (value,)}
        )
    return steps, gap


def _place_by_place(board: Board, gap: Expr) -> tuple[list[Step], Expr]:
    term, whole, total = paired(board, gap, sp.Sum)
    conditions = (pair.cond for each in term.atoms(sp.Piecewise) for pair in each.args)
    tested = sp.Tuple(*conditions).free_symbols & gap.free_symbols
    places = sorted((each for each in tested if each.is_integer), key=str)
    if len(places) != 2 or len(outermost([gap], sp.Sum)) < 2:
        raise NoReason
    if not all(board.in_order(whole.first, place, whole.last) for place in places):
        raise NoReason
    others = sp.Or(*(sp.Eq(board.index, place) for place in places), sp.Eq(term, 0, evaluate=False))
    steps = []
    for side in ((sp.Lt, sp.Lt), (sp.Gt, sp.Gt), (sp.Gt, sp.Lt), (sp.Lt, sp.Gt)):
        elsewhere = [kind(board.index, place) for kind, place in zip(side, places, strict=True)]
        inside = board.within(*whole).supposing(*elsewhere)
        if not inside.holds(sp.false):
            inside.line([], unevaluated(sp.Eq, term, sp.S.Zero))
    words = ["The sums have the same term in every place but", places[0], "and", places[1], "."]
    steps.append(Step(words, [whole.everywhere(board, others)], board.facts))
    distinct = board.supposing(sp.Ne(*places))
    for place in places:
        minus = sp.Add(
            *(each for each in sp.Add.make_args(term) if each.could_extract_minus_sign())
        )
        here = [plain(each, ((board.index, place),)) for each in (term - minus, -minus)]
        values = [_resolved(distinct, each) for each in here]
        total += values[0] - values[1]
        shown = difference(*(tidied(board, value) for value in values))
        fact = unevaluated(sp.Eq, here[0] - here[1], shown)
        steps.append(distinct.line(["Place", place, "adds", shown], fact))
    return steps, total


def _all_at_once(board: Board, gap: Expr) -> tuple[list[Step], Expr]:
    return [], _resolved(board, gap)


def collected(board: Board, sides: Expr) -> list[Step]:
    """Sums within sums, added the other way round: what multiplies each entry of one family."""
    ways = []
    for other, side in (sides, sides[::-1]):  # one side has to be collected in that way already
        for family in sorted(_in_inner_sums(other) - _in_inner_sums(side), key=str):
            totals = (each for each in outermost([side], sp.Sum) if each.has(family))
            found = {Stretch(*parts(total)[2:]) for total in totals}
            stretches = sorted(found, key=lambda each: (each.first != 1, str(each)))
            ways += [partial(_collected, board, (other, side), family, stretches)] if found else []
    return first_that_works(ways)


def _in_inner_sums(formula: Expr) -> set[Expr]:
    inner = outermost([parts(total)[0] for total in outermost([formula], sp.Sum)], sp.Sum)
    return set(sp.Tuple(*inner).atoms(sp.IndexedBase))


def _collected(board: Board, sides: Expr, family: Expr, stretches: list[Stretch]) -> list[Step]:
    def with_entries(formula: Expr, value: sp.Lambda) -> Expr:
        if not formula.has(family):
            return formula
        if formula.is_Indexed:
            return value(formula.indices[0])
        rebuild = raw_sum if isinstance(formula, sp.Sum) else formula.func
        return rebuild(*(with_entries(part, value) for part in formula.args))

    place = sp.Dummy(integer=True)
    left = sides[0]
    constant = normal_form(plain(with_entries(left, sp.Lambda(place, 0))))
    only_one = sp.Lambda(place, sp.Piecewise((1, sp.Eq(place, board.index)), (0, True)))
    terms = [tidied(board, constant)] if constant != 0 else []
    for stretch in stretches:
        inside = board.within(*stretch)
        factor = tidied(inside, _resolved(inside, with_entries(left, only_one)) - constant)
        term = unevaluated(sp.Mul, factor, family[board.index])
        terms.append(raw_sum(term, sp.Tuple(board.index, *map(board.shown, stretch))))
    both = unevaluated(sp.Add, *terms)
    words = ["Collect what multiplies each", family[board.index], ". Both sides come to", both]
    return [board.line(words, *(unevaluated(sp.Eq, side, both) for side in sides))]
