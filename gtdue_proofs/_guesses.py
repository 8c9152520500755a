"""Terms that may keep one sign along a stretch of positions, the most promising first.

Z3 tests each guess before it is used, so nothing here can make a proof wrong.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice, product

import sympy as sp

from gtdue_proofs._names import Expr, parts
from gtdue_proofs._sums import outermost, replaced, split

_MOST_BRANCHES = 16


def branches(formula: Expr, *varying: Expr) -> Iterator[Expr]:
    """What the formula may equal, once each abs, Min and Max has gone one way or the other."""
    if not formula.has(*varying) or isinstance(formula, sp.Sum | sp.Indexed | sp.Symbol):
        yield formula
    elif isinstance(formula, sp.Abs):
        yield from (sign * one for one in branches(formula.args[0], *varying) for sign in (1, -1))
    elif isinstance(formula, sp.Min | sp.Max | sp.Piecewise):
        options = [part.expr if formula.is_Piecewise else part for part in formula.args]
        yield from (one for option in options for one in branches(option, *varying))
    elif formula.is_Add or formula.is_Mul:
        choices = (islice(branches(part, *varying), _MOST_BRANCHES) for part in formula.args)
        yield from (formula.func(*parts) for parts in islice(product(*choices), _MOST_BRANCHES))
    else:
        yield formula


@dataclass(frozen=True)
class Guesses:
    """What one position of a stretch, called `index`, has to do with the claim."""

    index: Expr
    gaps: Sequence[Expr]  # all that it adds to the difference of the two sides
    terms: Sequence[Expr]  # what it adds to each sum
    rules: Sequence[Expr]  # the hypotheses about every position
    places: Sequence[Expr]  # the positions that the goal singles out

    def whole_gaps(self) -> Iterator[Expr]:
        yield from self.gaps
        yield from self._stated()

    def tangents(self) -> Iterator[Expr]:
        """w_j (|C_j - q| - |C_j - d|) against w_j (q - d): the branches in which most cancels."""
        for gap in (self._collected(gap) for gap in self.gaps if not gap.has(sp.Sum)):
            options = [
                *filter(None, dict.fromkeys(map(self._collected, branches(gap, self.index))))
            ]
            entries = [sum(e.has(self.index) for e in one.atoms(sp.Indexed)) for one in options]
            for option, count in zip(options, entries, strict=True):
                if count == min(entries):
                    yield gap - option

    def gaps_to_branches(self) -> Iterator[Expr]:
        """w_j |C_j - d| less w_j (C_j - d), and so on."""
        for term in self.terms:
            yield from (term - branch for branch in branches(term, self.index))

    def weighted_bounds(self) -> Iterator[Expr]:
        """w_j (C_j - C_1) where the C_j are in order, and w_j (C_j - x) where each C_j >= x."""
        chains = [(rule.chain()[0], rule.args[1]) for rule in self.rules if rule.chain()]
        bounds = [*self._stated()]
        for (term, index), place in product(chains, self.places):
            bounds.append(replaced(term, index, self.index) - replaced(term, index, place))
        times = sp.Tuple(*(term for term, _ in chains)).atoms(sp.IndexedBase) | {sp.Abs}
        factors = (factor for term in self.terms for factor in sp.Mul.make_args(term))
        weights = dict.fromkeys(
            f for f in factors if f.has(self.index) and f.is_nonnegative and not f.has(*times)
        )
        for weight, bound in product(weights, bounds):
            if not (weight * bound).has(sp.Sum):
                yield weight * bound

    def single_terms(self) -> Iterator[Expr]:
        """Each sum's own term: against 0, against the other sums', and against single entries."""
        yield from self.terms
        yield from (a - b for a, b in combinations(self.terms, 2))
        for term, place in product(self.terms, self.places):
            if not term.has(sp.Sum):
                yield term - replaced(term, self.index, place)

    def _stated(self) -> Iterator[Expr]:
        for rule in self.rules:
            body, index, _, _ = parts(rule)
            for relation in () if rule.chain() else outermost([body], sp.Rel):
                if relation.has(sp.Indexed):
                    yield (relation.rhs - relation.lhs).xreplace({index: self.index})

    def _collected(self, term: Expr) -> Expr:
        return sp.Add(*(piece * sp.expand(c) for piece, c in split(term, self.index).items()))
