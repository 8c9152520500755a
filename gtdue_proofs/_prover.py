"""Prove a claim about sums of any length, by asking Z3 about one general term at a time.

The ends of the sums cut the positions into stretches, such as 1..k and k+1..n. Each sum becomes
its parts over those stretches, and each part is an unknown. What links the unknowns is one rule:
if a term is at least 0 at a general position of a stretch, so is its sum over that stretch.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, pairwise, product
from typing import NamedTuple

import sympy as sp

from gtdue_proofs._effort import Effort
from gtdue_proofs._guesses import Guesses, branches
from gtdue_proofs._names import NO_VALUE, Expr, ForAll, parts
from gtdue_proofs._smt import Questions, joined
from gtdue_proofs._stopping import TooLarge
from gtdue_proofs._sums import (
    SHORT,
    Indices,
    at_most,
    closed_form,
    depth,
    expanded,
    offsets,
    outermost,
    plain,
    replaced,
    singled_out,
    split,
)


def proves(goal: Expr, facts: Sequence[Expr], effort: Effort) -> bool:
    """Whether the goal is shown to follow. False means only that it was not shown."""
    goal = _at_any_position(goal)
    # A fixed size, as in Eq(n, 3), lets the sums be written out.
    fixed = tuple(
        f.args for f in facts if isinstance(f, sp.Eq) and f.lhs.is_Symbol and f.rhs.is_Integer
    )
    sizes = tuple(pair for pair in fixed if pair[0].is_integer)
    goal, facts = plain(goal, sizes), [plain(fact, sizes) for fact in facts]
    if isinstance(goal, sp.Or):  # what is known of positions keeps the orders to try few
        simple = [case for case in goal.args if not case.has(sp.Sum, sp.Indexed, ForAll)]
        facts = [*facts, *map(sp.Not, simple)]
    with suppress(TooLarge):
        return _follows(goal, facts, effort)
    return False


def _at_any_position(goal: Expr) -> Expr:
    """The goal with each `for_all` put as a statement about one position, which may be any."""
    if isinstance(goal, sp.And | sp.Or):
        return goal.func(*map(_at_any_position, goal.args))
    if not isinstance(goal, ForAll):
        return goal
    body, index, first, last = parts(goal)
    general = sp.Dummy(integer=True)
    outside = [sp.Lt(general, first, evaluate=False), sp.Lt(last, general, evaluate=False)]
    return sp.Or(*outside, _at_any_position(plain(body, ((index, general),))))


def _follows(goal: Expr, facts: Sequence[Expr], effort: Effort) -> bool:
    few, many = (_cuts([goal, *facts], at_entries) for at_entries in (False, True))
    return any(
        all(_Case(goal, facts, order, effort).holds() for order in _orders(cuts, facts, effort))
        for cuts in ([few] if few == many else [few, many])
    )


def _ends(binder: Expr) -> tuple[Expr, Expr]:
    """The position before the first, and the last."""
    _, _, first, last = parts(binder)
    return expanded(first - 1), expanded(last)


def _cuts(claim: Sequence[Expr], at_entries: bool) -> list[Expr]:
    cuts = [end for total in outermost(claim, sp.Sum) for end in _ends(total)]
    rules = [rule for rule in outermost(claim, ForAll) if not rule.chain()]
    if at_entries and (cuts or rules):
        cuts += [expanded(place - back) for place in singled_out(claim) for back in (1, 0)]
        cuts += [end for rule in rules for end in _ends(rule)]
    return list(dict.fromkeys(cuts))


def _orders(cuts: list[Expr], facts: Sequence[Expr], effort: Effort) -> Iterator[list[Expr]]:
    """Orders of the cuts that cover, between them, all that the facts allow."""
    if len(cuts) < 2:
        yield cuts
        return
    questions = Questions(effort)
    for fact in facts:
        if not fact.has(sp.Sum, sp.Indexed, ForAll):
            questions.know(questions.text(fact))
    marks = {cut: sp.Dummy(real=True) for cut in cuts}
    for cut, mark in marks.items():
        questions.know(f"(= {questions.text(mark)} {questions.text(cut)})")
    # An order found without ties covers its tied cases too, so those are looked for first.
    for restriction in (joined("distinct", map(questions.text, cuts)), "true"):
        while answer := questions.possible(restriction):
            example = questions.example()
            order = sorted(cuts, key=lambda cut: example[marks[cut]])
            yield order
            questions.know(f"(not {joined('<=', map(questions.text, order))})")
    if answer is None:
        raise TooLarge


class _Stretch(NamedTuple):
    """The positions after `before`, up to `last`. `general` is any one of them."""

    before: Expr
    last: Expr
    general: Expr

    def is_short(self) -> bool:
        length = self.last - self.before
        return bool(length.is_Integer and length <= SHORT)


class _Case(Questions):
    """The claim, with its cuts in one order."""

    def __init__(self, goal: Expr, facts: Sequence[Expr], cuts: list[Expr], effort: Effort) -> None:
        super().__init__(effort)
        self._goal, self._cuts = goal, cuts
        self._facts = [*facts, *(at_most(*pair) for pair in pairwise(cuts))]
        self._index = sp.Dummy(integer=True)  # stands for the index of every outermost sum
        self._stretches = [_Stretch(*pair, sp.Dummy(integer=True)) for pair in pairwise(cuts)]
        self._parts: dict[tuple[Expr, _Stretch], str] = {}
        self._first_offsets: dict[Expr, Expr] = {}  # sums of one shape are shifted to the first
        # Z3 slows down with every product that it is shown, so these are kept apart.
        self._rules: list[str] = []  # the hypotheses about every position
        self._learned: list[str] = []  # the signs of sums
        self._details: list[str] = []  # how a sum bounds its own terms
        self._positions = singled_out([goal, *facts])
        for stretch in self._stretches:
            if stretch.is_short():
                self._positions += self._each_of(stretch)
            else:
                self._positions.append(stretch.general)
                self.know(
                    f"(=> {self.text(stretch.before < stretch.last)} {self._inside(stretch)})"
                )
                terms = plain(sp.Tuple(*self._terms(stretch)), ((self._index, stretch.general),))
                self._positions += singled_out(terms)
        self._positions = list(dict.fromkeys(self._positions))
        # An order is applied last, so that it covers the entries that other facts bring in.
        for fact in sorted(self._facts, key=lambda f: isinstance(f, ForAll) and bool(f.chain())):
            keep = self._rules.append if isinstance(fact, ForAll) else self.know
            keep(self.text(fact))

    def holds(self) -> bool:
        goal = self.text(self._goal)
        if self._shown(goal):
            return True
        guesses = {each: self._guesses(each) for each in self._stretches if not each.is_short()}
        tried: set[tuple[Expr, _Stretch]] = set()
        for terms_from in (
            *(Guesses.whole_gaps, Guesses.tangents, Guesses.gaps_to_branches),
            *(Guesses.single_terms, Guesses.weighted_bounds),
        ):
            learned = False
            for stretch, its_guesses in guesses.items():
                for term in terms_from(its_guesses):
                    is_new = not tried & {(term, stretch), (-term, stretch)}
                    if is_new and term.has(self._index) and not term.has(NO_VALUE):
                        tried.add((term, stretch))
                        learned |= self._learn(term, stretch) | self._learn(-term, stretch)
            if learned and self._shown(goal):
                return True
        return False

    def _shown(self, goal: str) -> bool:
        layers = [self._learned, *filter(None, (self._rules, self._details))]
        return any(self.follows(goal, *known) for known in accumulate(layers))

    def _guesses(self, stretch: _Stretch) -> Guesses:
        gaps = []
        for relation in outermost([self._goal], sp.Rel):
            for gap in branches(relation.rhs - relation.lhs, sp.Sum):
                totals = split(gap, sp.Sum)
                gaps.append(
                    sp.Add(*(c * self._term(total, stretch) for total, c in totals.items()))
                )
                # A multiple of n can be shared out among n positions.
                rest = sp.expand(totals.get(sp.S.One, sp.S.Zero))
                later = sp.Tuple(*self._cuts[self._stretches.index(stretch) + 1 :])
                gaps.append(gaps[-1] + sp.Add(*map(rest.coeff, later.free_symbols)))
        rules, places = outermost(self._facts, ForAll), singled_out([self._goal])
        return Guesses(self._index, [*dict.fromkeys(gaps)], self._terms(stretch), rules, places)

    def _terms(self, stretch: _Stretch) -> list[Expr]:
        totals = outermost([self._goal, *self._facts], sp.Sum)
        return list(dict.fromkeys(filter(None, (self._term(total, stretch) for total in totals))))

    def _term(self, total: Expr, stretch: _Stretch) -> Expr:
        """What a position of the stretch adds to a sum: its term, or 0 outside its range."""
        if not isinstance(total, sp.Sum) or not set(_ends(total)) <= set(self._cuts):
            return sp.S.Zero
        body, index, _, _ = parts(total)
        start, end = map(self._cuts.index, _ends(total))
        here = self._stretches.index(stretch)
        return ((start <= here) - (end <= here)) * plain(body, ((index, self._index),))

    def _learn(self, term: Expr, stretch: _Stretch) -> bool:
        """If the term is at least 0 all along the stretch, record the same of its sum."""
        pieces = split(term, self._index) or {sp.S.One: sp.S.Zero}
        general = sp.Add(*(factor * piece for piece, factor in pieces.items()))
        if term.has(sp.Sum):
            inside = [
                at_most(stretch.before + 1, self._index),
                at_most(self._index, stretch.last),
            ]
            facts = [fact for fact in self._facts if depth(fact) < 2]  # or this would never end
            shown = _follows(at_most(0, general), [*facts, *inside], self.effort)
        else:
            shown = self.follows(self._sign(pieces, stretch), self._inside(stretch), *self._rules)
        if shown:
            total = self._total(term, stretch)
            self._learned.append(f"(>= {total} 0)")
            self._details.append(self._bounds(total, general, stretch))
        return shown

    def _sign(self, pieces: dict[Expr, Expr], stretch: _Stretch) -> str:
        """That the pieces add up to 0 or more. Taking out a shared weight spares Z3 a product."""
        shared = set.intersection(*(set(sp.Mul.make_args(piece)) for piece in pieces))
        weight = sp.Mul(*(f for f in shared if isinstance(f, sp.Indexed) and f.is_nonnegative))
        rest = sp.Add(*(factor * (piece / weight) for piece, factor in pieces.items()))
        return f"(or (= {self._at(weight, stretch)} 0) (>= {self._at(rest, stretch)} 0))"

    def _bounds(self, total: str, term: Expr, stretch: _Stretch) -> str:
        return f"(=> {self._inside(stretch)} (>= {total} {self._at(term, stretch)} 0))"

    def _inside(self, stretch: _Stretch) -> str:
        ends = stretch.before + 1, stretch.general, stretch.last
        return joined("<=", map(self.text, ends))

    def _at(self, term: Expr, stretch: _Stretch) -> str:
        return self.text(term, ((self._index, stretch.general),))

    def _each_of(self, stretch: _Stretch) -> list[Expr]:
        return [stretch.before + i + 1 for i in range(stretch.last - stretch.before)]

    def _total(self, term: Expr, stretch: _Stretch) -> str:
        if stretch.is_short():
            each = self._each_of(stretch)
            return joined("+", (self.text(term, ((self._index, place),)) for place in each))
        pieces = split(term, self._index).items() if term != 0 else ()
        return joined("+", (f"(* {self.text(c)} {self._part(f, stretch)})" for f, c in pieces))

    def _part(self, piece: Expr, stretch: _Stretch) -> str:
        """The sum over a stretch of a term that cannot be split further."""
        before, last, _ = stretch
        if (closed := closed_form(piece, self._index, last)) is not None:
            return self.text(closed - closed_form(piece, self._index, before))
        offset: Expr = min(offsets(piece, self._index), default=0)
        shape = replaced(piece, self._index, self._index - offset)
        if shift := offset - self._first_offsets.setdefault(shape, offset):
            # A sum of C[j + 1] is the sum of C[j], with a term gained and a term lost.
            step = 1 if shift > 0 else -1
            nearer = replaced(piece, self._index, self._index - step)
            ends = (last + 1, before + 1) if step > 0 else (before, last)
            gained, lost = (self.text(nearer, ((self._index, end),)) for end in ends)
            return f"(+ {self._part(nearer, stretch)} (- {gained} {lost}))"
        if (piece, stretch) not in self._parts:
            total = self._parts[piece, stretch] = self.unknown(sp.Dummy(real=True))
            length = self.text(last - before)
            self.know(f"(=> (= {length} 0) (= {total} 0))")
            self._details.append(f"(=> (= {length} 1) (= {total} {self._at(piece, stretch)}))")
            if piece.is_nonnegative:
                self.know(f"(>= {total} 0)")
                keep = self.know if isinstance(piece, sp.Indexed) else self._details.append
                keep(self._bounds(total, piece, stretch))
        return self._parts[piece, stretch]

    def over_range(self, binder: Expr, at: Indices) -> str:
        if isinstance(binder, ForAll):
            return joined("and", self._instances(binder, at))
        total = plain(binder, at)
        if not set(_ends(total)) <= set(self._cuts):
            return self.unknown(total, sp.Dummy(real=True))  # a sum within a sum
        return joined("+", (self._total(self._term(total, s), s) for s in self._stretches))

    def _instances(self, rule: Expr, at: Indices) -> Iterator[str]:
        """A hypothesis about every position, applied to each position that is in view."""
        body, index, first, last = parts(rule)
        first, last = plain(first, at), plain(last, at)
        near, positions = offsets(body, index) or [0], self._positions
        if chain := rule.chain():  # what holds between neighbours holds between any two
            near, last = near[:1], last + 1
            families = body.atoms(sp.IndexedBase)
            seen = (each for each in self.unknowns if each.is_Indexed and each.base in families)
            positions = [*positions, *(entry.indices[0] for entry in seen)]
        places = [place - offset for place in positions for offset in near]
        places += self._cuts if body.has(sp.Sum) else []
        places = list(dict.fromkeys(places or [first]))
        if not chain:
            for place in places:
                inside = joined("<=", map(self.text, (first, place, last)))
                yield f"(=> {inside} {self.text(body, (*at, (index, place)))})"
            return
        sign = {"==": "="}.get(body.rel_op, body.rel_op)
        for early, late in product(places, repeat=2):
            if not (late - early).is_nonpositive:
                ends = map(self.text, (first, early, late - 1, last - 1))
                sides = [self.text(chain[0], (*at, (index, place))) for place in (early, late)]
                sides = sides if chain[0] == body.lhs else sides[::-1]
                yield f"(=> {joined('<=', ends)} {joined(sign, sides)})"
