"""What a working is written on: the hypotheses, the case in hand, and lines that are proved.

`Board.line` has the prover prove a line before it is written. The few steps that are made without
it repeat hypotheses, or sum up lines that it has proved. The second judge then tries them all.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple, TypeVar

import sympy as sp

from gtdue_proofs._as_typed import arranged, renamed, unevaluated
from gtdue_proofs._effort import Effort
from gtdue_proofs._names import Expr, ForAll, parts
from gtdue_proofs._prover import proves
from gtdue_proofs._resolving import proves_by_resolving
from gtdue_proofs._stopping import TooLarge
from gtdue_proofs._strategies import is_algebra
from gtdue_proofs._sums import (
    at_most,
    depth,
    offsets,
    outermost,
    plain,
    relevant,
    singled_out,
)
from gtdue_proofs._typeset import Line, listing, plain_text
from gtdue_proofs._working.substituting import with_values_put_in
from gtdue_proofs._working.vocabulary import Vocabulary

QUESTION_STEPS = 150_000  # for a guess, most of which are wrong
LINE_STEPS = 2_000_000
Result = TypeVar("Result")


class NoReason(Exception):
    """This way of explaining the claim leads nowhere."""


class OutOfPatience(Exception):
    """The search for a reason has asked as many questions as a reader would wait for."""


class Patience:
    """Counts questions and not seconds, so that a working is the same on every computer."""

    def __init__(self) -> None:
        self._left = 1500

    def spend(self, questions: int) -> None:
        self._left -= questions
        if self._left < 0:
            raise OutOfPatience


class Step(NamedTuple):
    """A line of a working, with the facts that it states and all that they were proved from."""

    words: Line
    facts: Sequence[Expr] = ()
    supposing: Sequence[Expr] = ()
    indent: int = 0

    def indented(self) -> "Step":
        return self._replace(indent=self.indent + 1)


@dataclass(frozen=True)
class Board:
    hypotheses: tuple[Expr, ...]
    vocabulary: Vocabulary
    index: Expr  # any position of a stretch
    cases: tuple[Expr, ...] = ()
    so_far: tuple[Expr, ...] = ()  # such as Delta >= w_0 x, proved by the lines above
    patience: Patience = field(default_factory=Patience)

    @property
    def facts(self) -> tuple[Expr, ...]:
        return (*self.hypotheses, *self.cases)

    def supposing(self, *cases: Expr) -> "Board":
        return replace(self, cases=(*self.cases, *cases))

    def in_case(self, case: Expr) -> "Board":
        """Also drops the parts of an `|` among the hypotheses that the case rules out."""

        def narrowed(fact: Expr) -> Expr:
            if not isinstance(fact, sp.Or) or case in fact.args:
                return fact
            left = [each for each in fact.args if plain(each) != plain(~case)]
            return left[0] if len(left) == 1 else fact

        return replace(self, hypotheses=tuple(map(narrowed, self.hypotheses))).supposing(case)

    def within(self, first: Expr, last: Expr) -> "Board":
        return self.supposing(at_most(first, self.index), at_most(self.index, last))

    def holds(self, fact: Expr) -> bool:
        self.patience.spend(10 if fact.has(sp.Sum) else 2)
        return follows(fact, relevant(fact, self.facts))

    def in_order(self, *positions: Expr) -> bool:
        return self.holds(sp.And(*map(at_most, positions, positions[1:])))

    def used(self, fact: Expr) -> list[Expr]:
        """The hypotheses without which the fact is not shown, but for the ranges of positions."""
        return self.fewest(lambda facts: follows(fact, facts), relevant(fact, self.facts))

    def fewest(self, suffice: Callable[[list[Expr]], bool], facts: Sequence[Expr]) -> list[Expr]:
        kept = list(facts)
        citable = [each for each in kept if each not in self.cases and not is_about_places(each)]
        for fact in reversed(citable):
            if suffice(others := [each for each in kept if each != fact]):
                kept = others
        return [fact for fact in citable if fact in kept]

    def instances(self, formula: Expr) -> list[Expr]:
        """What each `for_all` says of the positions that the formula singles out."""
        found = []
        for rule in (each for each in self.facts if isinstance(each, ForAll) and not each.chain()):
            body, index, first, last = parts(rule)
            pairs = product(singled_out([plain(formula)]), offsets(body, index) or [0])
            for place in dict.fromkeys(entry - offset for entry, offset in pairs):
                if self.in_order(first, place, last):
                    found.append(self.shown(plain(body, ((index, place),))))
        return found

    def shown(self, formula: Expr) -> Expr:
        """As a person would write it, with the names and the index that the reader knows."""
        formula = self.vocabulary.with_names(arranged(formula))
        for total in outermost([formula], sp.Sum):
            if (index := parts(total)[1]).name.startswith("index"):
                formula = renamed(formula, index, sp.Dummy(self.index.name, integer=True))
        for letter, value in self.aliases():
            formula = renamed(formula, arranged(value), letter)
        return formula

    def aliases(self) -> list[tuple[Expr, Expr]]:
        """(b, a + 1), if a hypothesis says that these two positions are one."""
        equations = (each.args for each in map(plain, self.facts) if isinstance(each, sp.Eq))
        return [(b, a) for b, a in equations if b.is_Symbol and b.is_integer and a.is_Add]

    def line(self, words: Line, *facts: Expr, because: Sequence[Expr] | None = None) -> Step:
        """A step that states these facts, once they are proved. It may cite what they rest on."""
        supposing = list(self.facts)
        if because is not None:
            supposing = [*filter(is_about_places, self.hypotheses), *self.cases, *because]
        known = tuple(map(plain, supposing))
        to_prove = tuple(map(self._left_to_prove, facts))
        if not all(_is_proved(plain(fact), known) for fact in to_prove):
            self.patience.spend(500)  # a line that is not proved has taken the longest of all
            raise NoReason
        if to_prove != facts:
            supposing = list(self.facts)  # it rests on the lines above too, and on what they cite
        return Step([*words, *cited(because or []), "."], facts, supposing)

    def having_shown(self, fact: Expr) -> "Board":
        """Prove that a side, or the difference, is equal to, or at least, a simpler formula."""
        self.line([], fact)
        return replace(self, so_far=(fact, *self.so_far))

    def _left_to_prove(self, fact: Expr) -> Expr:
        """Once x = y or x >= y is proved, x >= z needs only y >= z."""
        if fact.is_Relational and plain(fact.lhs) == plain(fact.rhs):
            return fact
        about_it = (each for each in self.so_far if fact.is_Relational and each.lhs == fact.lhs)
        if (known := next(about_it, None)) is None or not isinstance(fact, sp.Eq | sp.Ge):
            return fact
        if isinstance(fact, sp.Eq):
            return unevaluated(sp.Eq, known.rhs, fact.rhs) if isinstance(known, sp.Eq) else fact
        return at_most(fact.rhs, known.rhs)


def cited(hypotheses: Sequence[Expr]) -> Line:
    if len(hypotheses) < 2:
        return [", as", *hypotheses] if hypotheses else []
    has_words = any(isinstance(each, sp.Or | sp.And) for each in hypotheses)
    *early, last = hypotheses
    return [
        ", as",
        *listing(early, ";" if has_words else ","),
        "; and" if has_words else "and",
        last,
    ]


def is_about_places(fact: Expr) -> bool:
    """Whether it is like k <= n. A reader takes those for granted, so they are not cited."""
    fact = plain(fact)
    return not fact.has(sp.Indexed, ForAll) and all(each.is_integer for each in fact.free_symbols)


def follows(fact: Expr, facts: Sequence[Expr]) -> bool:
    return _follows(plain(fact), tuple(map(plain, facts)))


@lru_cache(maxsize=4096)
def _follows(fact: Expr, facts: tuple[Expr, ...]) -> bool:
    return fact is sp.true or proves(fact, facts, Effort.for_working(QUESTION_STEPS))


@lru_cache(maxsize=1024)
def _is_proved(fact: Expr, facts: tuple[Expr, ...]) -> bool:
    if is_algebra(fact):
        return True
    if isinstance(fact, sp.Eq):
        sides, _ = with_values_put_in(sp.Tuple(*fact.args), facts)
        if is_algebra(unevaluated(sp.Eq, *sides)):
            return True
    fewer = tuple(relevant(fact, facts))
    is_quick = isinstance(fact, ForAll) or depth(fact) < (1 if fact.has(sp.Piecewise) else 2)
    if is_quick and _follows(fact, fewer):
        return True
    # The checker has more ways, for hard claims. A line that needs them is no help to a reader.
    ways = [proves_by_resolving, proves]
    tries = product(dict.fromkeys([fewer, facts]), ways[::-1] if is_quick else ways)
    return any(way(fact, known, Effort.for_working(LINE_STEPS)) for known, way in tries)


def first_that_works(ways: Iterable[Callable[[], Result]]) -> Result:
    for way in ways:
        with suppress(NoReason, TooLarge):
            return way()
    raise NoReason


def in_cases(board: Board, cases: Sequence[Expr], way: Callable[[Board], list[Step]]) -> list[Step]:
    """The same argument in each case that can arise. The cases have to leave nothing out."""
    if len(board.cases) > 4 or not board.holds(unevaluated(sp.Or, *cases)):
        raise NoReason
    steps = []
    for case in (each for each in cases if not board.holds(sp.Not(each))):
        if board.holds(case):
            return way(board.supposing(case))
        heading = ["If", board.shown(case), ":"]
        first, *others = way(board.in_case(case))
        if others:
            steps += [Step(heading), *(step.indented() for step in (first, *others))]
        else:
            steps.append(first._replace(words=[*heading, *first.words]))
    return steps


def equal(*formulas: Expr) -> Expr:
    """a = b = c as one formula to show, without a member that would look like the one before."""
    *early, chained = {plain_text(each): each for each in formulas}.values()
    for formula in reversed(early):
        chained = unevaluated(sp.Eq, formula, chained)
    return chained


def difference(larger: Expr, smaller: Expr) -> Expr:
    minus = unevaluated(sp.Mul, sp.S.NegativeOne, smaller)
    return larger if smaller == 0 else unevaluated(sp.Add, larger, minus)
