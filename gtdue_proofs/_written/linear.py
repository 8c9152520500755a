"""The first means of a step: algebra, and linear reasoning about what algebra leaves.

A formula is multiplied out and its sums are brought to their normal form. Each product of what is
left is then one unknown to Z3. Apart from the facts that it is given, Z3 is told only what holds
of any numbers: what an abs or a min outside a sum is, the letters' signs, and that equal
positions give equal entries and sums.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cache, lru_cache, reduce
from itertools import combinations, count, permutations
from typing import NamedTuple, TypeAlias

import sympy as sp
import z3

from gtdue_proofs._names import Expr, ForAll, parts, place_in, raw_sum
from gtdue_proofs._resolving import CHOICES, options
from gtdue_proofs._smt import RELATION_TO_ZERO, joined, number, sign_of
from gtdue_proofs._stopping import TooLarge, stop_if_due
from gtdue_proofs._sums import depth, expanded, normal_form, outermost, plain

Monomial: TypeAlias = frozenset[tuple[Expr, int]]  # each factor, with its power
Polynomial: TypeAlias = frozenset[tuple[Monomial, Fraction]]  # each term, with its coefficient

ONE: Monomial = frozenset()
_OPERATORS = {"==": "=", "!=": "distinct"}
_CONNECTIVES = {sp.And: "and", sp.Or: "or", sp.Not: "not", sp.Implies: "=>", sp.ITE: "ite"}
_MOST_UNKNOWNS, _STEPS_PER_QUESTION = 2000, 2_000_000
_serial = count()


class Fact(NamedTuple):
    source: Hashable  # what a reader is told that a step follows from
    formula: Expr  # as `plain` gives it


def collected(pairs: Iterable[tuple[Expr, Expr]]) -> frozenset[tuple[Expr, Expr]]:
    """Add up the powers of each factor, or the coefficients of each term."""
    totals: dict[Expr, Expr] = defaultdict(int)
    for key, amount in pairs:
        totals[key] += amount
    return frozenset(pair for pair in totals.items() if pair[1])


def minus(left: Polynomial, right: Polynomial) -> Polynomial:
    return collected([*left, *((term, -amount) for term, amount in right)])


def times(left: Polynomial, right: Polynomial) -> Polynomial:
    return collected((collected([*a, *b]), x * y) for a, x in left for b, y in right)


def alone(term: Monomial) -> Polynomial:
    return frozenset({(term, Fraction(1))})


@lru_cache(maxsize=8192)
def polynomial(formula: Expr) -> Polynomial:
    terms = (term.as_coeff_Mul() for term in sp.Add.make_args(normal_form(formula)))
    return collected((_monomial(rest), Fraction(size.p, size.q)) for size, rest in terms)


def difference(comparison: Expr) -> Polynomial:
    return minus(*map(polynomial, comparison.args))


def summed(term: Expr, index: Expr, first: Expr, last: Expr) -> Polynomial:
    return polynomial(plain(raw_sum(term, sp.Tuple(index, first, last))))


def at(formula: Expr, index: Expr, place: Expr) -> Expr:
    return plain(formula, ((index, place),))


def _monomial(product: Expr) -> Monomial:
    factors = (factor for factor in sp.Mul.make_args(product) if factor != 1)
    return collected(
        (f.base, int(f.exp)) if f.is_Pow and f.exp.is_Integer else (f, 1) for f in factors
    )


class Linear:
    """Some facts, and what follows from them. `about` has the formulas that will be asked about."""

    def __init__(self, facts: Sequence[Fact], about: Sequence[Expr]) -> None:
        self.terms: dict[Monomial, str] = {}  # the name of each unknown
        self.factors: dict[Expr, None] = {}  # what the terms are products of
        self.compared: dict[Polynomial, None] = {}  # each that some fact compares with 0
        self._sources: dict[Hashable, str] = {}
        self._solver = z3.SimpleSolver(_context())
        self._solver.set("ctrl_c", False, "rlimit", _STEPS_PER_QUESTION)
        self._unsent: list[str] = []
        single = [fact for fact in facts if not isinstance(fact.formula, ForAll)]
        for source, formula in single:
            self.know(self.text(formula), source)
        for comparison in outermost(about, sp.Rel):
            self.text(comparison)
        formulas = [*about, *(fact.formula for fact in single)]
        places = _places(formulas)
        for source, formula in facts:
            if isinstance(formula, ForAll):
                formulas += self._know_at(places, formula, source)
        self._relate_sums(formulas)

    def know(self, text: str, *sources: Hashable) -> None:
        """Without a source, the text has to be true of any numbers."""
        for source in set(sources) - self._sources.keys():
            self._sources[source] = self._declared("Bool", f"source{len(self._sources)}")
        switches = joined("and", map(self._sources.__getitem__, sources))
        self._unsent.append(f"(assert (=> {switches} {text}))")

    def shows(self, text: str) -> bool:
        with self._denying(text):
            return bool(self._solver.check(*map(_switch, self._sources.values())) == z3.unsat)

    def grounds(self, text: str, without: Iterable[Hashable] = ()) -> set[Hashable] | None:
        """Sources that it follows from, none of them needless, or None if it does not follow."""
        used = {name: source for source, name in self._sources.items() if source not in without}
        with self._denying(text):
            if self._solver.check(*map(_switch, used)) != z3.unsat:
                return None
            core = {switch.decl().name() for switch in self._solver.unsat_core()}
            for name in sorted(core):
                if self._solver.check(*map(_switch, sorted(core - {name}))) == z3.unsat:
                    core.remove(name)
            return {used[name] for name in core}

    @contextmanager
    def _denying(self, text: str) -> Iterator[None]:
        stop_if_due()
        if self._unsent:
            self._solver.from_string("\n".join(self._unsent))
            self._unsent.clear()
        self._solver.push()
        try:
            self._solver.from_string(f"(assert (not {text}))")
            yield
        finally:
            self._solver.pop()

    def text(self, fact: Expr) -> str:
        if fact.is_Relational:
            self.compared[gap := difference(fact)] = None
            return self.against_zero(gap, fact.rel_op)
        if fact is sp.true or fact is sp.false:
            return str(fact).lower()
        if fact.func not in _CONNECTIVES:  # such as a `for_all` within an "or": it may hold or not
            return self._declared("Bool", f"unread{next(_serial)}")
        return f"({_CONNECTIVES[fact.func]} {' '.join(map(self.text, fact.args))})"

    def against_zero(self, formula: Polynomial, relation: str) -> str:
        terms = (f"(* {number(amount)} {self._unknown(term)})" for term, amount in formula)
        return f"({_OPERATORS.get(relation, relation)} {joined('+', terms)} 0)"

    def in_order(self, *places: Expr) -> str:
        gaps = (minus(*map(polynomial, pair)) for pair in zip(places, places[1:], strict=False))
        return joined("and", (self.against_zero(gap, "<=") for gap in gaps))

    def _declared(self, sort: str, name: str) -> str:
        self._unsent.append(f"(declare-const {name} {sort})")
        return name

    def _unknown(self, term: Monomial) -> str:
        if term and term not in self.terms:
            if len(self.terms) > _MOST_UNKNOWNS:
                raise TooLarge
            is_whole = all(factor.is_integer and power > 0 for factor, power in term)
            self.terms[term] = self._declared("Int" if is_whole else "Real", f"v{len(self.terms)}")
            for factor, power in term:
                if factor not in self.factors:
                    self.factors[factor] = None
                    self._define(factor)
                if power == -1 and len(term) == 1:  # 1/x has the sign of x
                    for relation in "<>":
                        pair = (alone(frozenset({(factor, each)})) for each in (1, -1))
                        self.know(
                            "(=> {} {})".format(*(self.against_zero(x, relation) for x in pair))
                        )
        return self.terms.get(term, "1")

    def _define(self, factor: Expr) -> None:
        itself = alone(frozenset({(factor, 1)}))
        if factor.is_Add:  # a divisor
            self.compared[gap := minus(itself, polynomial(factor))] = None
            self.know(self.against_zero(gap, "=="))
        elif isinstance(factor, CHOICES):
            for value, reasons in options(factor):
                conditions = [self.text(reason) for reason in reasons]
                equation = self.against_zero(minus(itself, polynomial(value)), "==")
                self.know(f"(=> {joined('and', conditions)} {equation})")
        elif not isinstance(factor, sp.Sum):
            if sign := sign_of(factor.base if factor.is_Indexed else factor):
                self.know(self.against_zero(itself, RELATION_TO_ZERO[sign].rel_op))
            for other in list(self.factors):
                if (places := _places_to_be_one(factor, other)) is not None:
                    same = joined("and", (self.in_order(a, b, a) for a, b in places))
                    equation = self.against_zero(minus(itself, polynomial(other)), "==")
                    self.know(f"(=> {same} {equation})")

    def _know_at(self, places: Sequence[Expr], rule: Expr, source: Hashable) -> list[Expr]:
        """What a fact about every position says of those that are mentioned."""
        body, index, first, last = parts(rule)
        near = {place - index for place in _places([body]) if (place - index).is_Integer} or {0}
        if chain := rule.chain():
            step = body.rel_op if body.lhs == chain[0] else body.reversed.rel_op
            for a, b in permutations((place - min(near) for place in places), 2):
                gap = minus(*(polynomial(at(chain[0], index, place)) for place in (a, b)))
                self.compared[gap] = None
                within = self.in_order(first, a, b - 1, last)
                self.know(f"(=> {within} {self.against_zero(gap, step)})", source)
            return []
        wanted = dict.fromkeys(place - offset for place in places for offset in sorted(near))
        for place in wanted:
            instance = self.text(at(body, index, place))
            self.know(f"(=> {self.in_order(first, place, last)} {instance})", source)
        return [at(body, index, place) for place in wanted]

    def _relate_sums(self, formulas: Sequence[Expr]) -> None:
        """Sums of one term to two ends are equal if the ends are, and in order if it is >= 0."""
        ends: dict[tuple[Expr, Expr], dict[Expr, None]] = defaultdict(lambda: {sp.S.Zero: None})
        for total in outermost(formulas, sp.Sum):
            body, index, first, last = parts(total)
            typed_ends = dict.fromkeys([expanded(first - 1), last])
            if body.is_nonnegative:
                ends[body, index] |= typed_ends
            for factor in sorted({f for term, _ in polynomial(total) for f, _ in term}, key=str):
                if isinstance(factor, sp.Sum) and parts(factor)[2] == 1:
                    ends[parts(factor)[:2]] |= {parts(factor)[3]: None} | typed_ends
        for (term, index), each in ends.items():
            for a, b in combinations(each, 2):
                gap = minus(*(summed(term, index, sp.S.One, end) for end in (a, b)))
                self.know(f"(=> {self.in_order(a, b, a)} {self.against_zero(gap, '==')})")
                if not depth(term) and term.is_nonnegative:
                    self.compared[gap] = None
                    self.know(f"(=> {self.in_order(a, b)} {self.against_zero(gap, '<=')})")
                    self.know(f"(=> {self.in_order(b, a)} {self.against_zero(gap, '>=')})")


def product_of(factors: Iterable[Polynomial]) -> Polynomial:
    return reduce(times, factors, alone(ONE))


def _places(formulas: Sequence[Expr]) -> list[Expr]:
    """The positions that are mentioned outside sums, or at which a sum ends."""
    found = [place for entry in outermost(formulas, sp.Indexed) for place in entry.indices]
    found += [end for total in outermost(formulas, sp.Sum) for end in parts(total)[2:]]
    return list(dict.fromkeys(found))


def _places_to_be_one(one: Expr, other: Expr) -> list[tuple[Expr, Expr]] | None:
    """The pairs of positions that make the two the same number if they are equal, if any do."""
    entry, other = (one, other) if one.is_Indexed else (other, one)
    if not entry.is_Indexed or entry == other:
        return None
    if other.is_Indexed:
        is_alike = (entry.base, entry.rank) == (other.base, other.rank)
        return list(zip(entry.indices, other.indices, strict=True)) if is_alike else None
    place = place_in(entry.base, other) if other.is_Symbol and entry.rank == 1 else None
    return None if place is None else [(entry.indices[0], sp.Integer(place))]


@cache
def _context() -> z3.Context:
    return z3.Context()


@cache
def _switch(name: str) -> z3.BoolRef:
    return z3.Bool(name, _context())
