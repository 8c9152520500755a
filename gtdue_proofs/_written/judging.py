"""Judge one link of a chain: it holds by one step, or numbers refute it, or it is too big."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import sympy as sp

from gtdue_proofs._claim import Claim
from gtdue_proofs._effort import Effort
from gtdue_proofs._language import Condition, needs_of_fact
from gtdue_proofs._names import Expr, ForAll, parts
from gtdue_proofs._resolving import CHOICES
from gtdue_proofs._search import Values, as_values, find, trial_with_help
from gtdue_proofs._second_judge import TRIAL_STEPS, trial
from gtdue_proofs._stopping import OutOfTime, TooLarge, watched
from gtdue_proofs._sums import at_most, depth, plain
from gtdue_proofs._typeset import Line, listing
from gtdue_proofs._verdicts import Refuted
from gtdue_proofs._written.formulas import Stretch
from gtdue_proofs._written.linear import Fact, difference
from gtdue_proofs._written.one_step import divides_by, linear_grounds, step_grounds
from gtdue_proofs._written.tokens import Unreadable

HOLDS, FALSE, TOO_BIG, UNREADABLE = "holds", "false", "too big", "unreadable"
IN_THE_CASE = "the case"  # the source of what a line supposes
STEP_SECONDS = 20
_SEARCH_STEPS = 300_000


class Outcome(NamedTuple):
    status: str
    grounds: frozenset[Hashable] = frozenset()
    why: Sequence[Line] = ()
    counterexample: Values | None = None


class Statement(NamedTuple):
    """A comparison as typed, in some cases, and perhaps for each position of a stretch."""

    link: Expr
    cases: Sequence[Expr]
    stretch: Stretch | None

    def supposed(self) -> list[Expr]:
        index, first, last = self.stretch or (None, None, None)
        return [*self.cases, *([at_most(first, index), at_most(index, last)] if index else [])]

    def in_general(self, formula: Expr) -> Expr:
        """As `plain` gives it, with an index that has lost any declared sign."""
        if not self.stretch:
            return plain(formula)
        return plain(formula, ((self.stretch.letter, sp.Symbol("_", integer=True)),))

    def within(self, facts: Sequence[Fact]) -> list[Fact]:
        sources = [*[IN_THE_CASE] * len(self.cases), None, None]  # a stretch goes without saying
        return [*facts, *map(Fact, sources, map(self.in_general, self.supposed()))]

    def as_fact(self) -> Expr:
        """For the lines below, in whatever case they stand."""
        link, cases = self.in_general(self.link), map(self.in_general, self.cases)
        fact = (
            sp.Implies(sp.And(*cases, evaluate=False), link, evaluate=False) if self.cases else link
        )
        if not self.stretch:
            return fact
        index, *ends = map(self.in_general, self.stretch)
        return ForAll(fact, index, *ends)

    def conditions(self) -> Iterator[Condition]:
        """What gives the link a meaning. Raises NotUnderstood if nothing could."""
        refuse_varying_divisors(self.link)
        whole = ForAll(self.link, *self.stretch) if self.stretch else self.link
        for condition in needs_of_fact(whole, may_range=True):
            if isinstance(fact := condition.fact, sp.Contains):
                raise Unreadable(
                    "A position has to be a whole number, and not", condition.part, "."
                )
            is_ours = self.stretch and isinstance(fact, ForAll) and fact.args[1:] == self.stretch
            yield condition._replace(fact=fact.args[0]) if is_ours else condition


def refuse_varying_divisors(formula: Expr) -> None:
    for total in plain(formula).atoms(sp.Sum):
        if divides_by(*parts(total)[:2]):
            raise Unreadable("In a written proof, a sum may not divide by a term of its own.")


def judged(
    statement: Statement, given: Sequence[Expr], facts: Sequence[Fact], is_case: bool = False
) -> Outcome:
    """`given` has the hypotheses as typed. A case has only to have a meaning."""
    link, supposed = statement.link, [*given, *statement.supposed()]
    facts, goal = statement.within(facts), statement.in_general(link)
    grounds = None
    with suppress(TooLarge, OutOfTime), watched(STEP_SECONDS):
        for condition in statement.conditions():
            if not _is_met(statement.in_general(condition.fact), facts):
                return _without_meaning(condition, supposed)
        grounds = set() if is_case else step_grounds(goal, facts)
    if is_case and grounds is not None:
        return Outcome(HOLDS)
    steps = TRIAL_STEPS // (1 if grounds is None else 5)
    tried = (trial if grounds is None else trial_with_help)([link], supposed, steps)
    if grounds is not None and tried.broken is None:
        return Outcome(HOLDS, frozenset(grounds))
    values = numbers_for([*supposed, sp.Not(link, evaluate=False)]) if link.is_Relational else None
    if values is None and tried.is_false:
        values = as_values(tried.numbers, sp.Tuple(link, *supposed))
    if values is None:
        return Outcome(
            TOO_BIG, why=[[link, "does not follow in one step.", _what_is_missing(goal, facts)]]
        )
    why = list(Refuted(Claim(link, []), [], values)._lines())
    return Outcome(
        FALSE,
        why=why if link.is_Relational else [[link, "fails at", *shown(values), "."]],
        counterexample=values,
    )


def follows_at_once(statement: Statement, facts: Sequence[Fact]) -> bool:
    return linear_grounds(statement.in_general(statement.link), statement.within(facts)) is not None


def numbers_for(facts: Sequence[Expr]) -> Values | None:
    return find(facts, Effort(_SEARCH_STEPS), polish=Effort(3 * _SEARCH_STEPS))


def shown(values: Values) -> Line:
    return listing(Refuted(Claim(sp.true, []), [], values)._numbers())


def _is_met(condition: Expr, facts: Sequence[Fact]) -> bool:
    of_positions = tuple(fact for fact in facts if not fact.formula.has(sp.Sum, sp.Indexed))
    return _follows(condition, of_positions) or step_grounds(condition, facts) is not None


@lru_cache(maxsize=1024)  # most lines need the same few, such as k <= n
def _follows(condition: Expr, facts: tuple[Fact, ...]) -> bool:
    return linear_grounds(condition, facts) is not None


def _without_meaning(condition: Condition, supposed: Sequence[Expr]) -> Outcome:
    needs = ["This needs", condition.fact, condition.purpose, condition.part]
    is_single = not condition.fact.has(ForAll)
    values = numbers_for([*supposed, sp.Not(condition.fact, evaluate=False)]) if is_single else None
    if values is None:
        return Outcome(TOO_BIG, why=[[*needs, ". Show that first."]])
    return Outcome(
        FALSE, why=[[*needs, ", which fails at", *shown(values), "."]], counterexample=values
    )


def _what_is_missing(goal: Expr, facts: Sequence[Fact]) -> str:
    """The kind of step, and not the step."""
    factors, is_a_product = set(), False
    with suppress(TooLarge):
        terms = [term for term, _ in difference(goal)] if goal.is_Relational else []
        factors = {factor for term in terms for factor, _ in term}
        is_a_product = any(len(term) > 1 for term in terms)
    sums = [factor for factor in factors if isinstance(factor, sp.Sum)]
    has_for = any(isinstance(x.formula, ForAll) and isinstance(x.source, int) for x in facts)
    if any(total.has(*CHOICES) for total in sums) and not has_for:
        return "Bars and `min` do not open inside a sum. Take one term in a `For` line, and add up."
    if any(depth(total) > 1 for total in sums):
        return "Put in what the terms are in one step, and exchange the two sums in another."
    if any(total.has(*CHOICES) for total in sums):
        return "The `For` lines above must cover every position, and their sum needs its own line."
    if any(isinstance(factor, CHOICES) for factor in factors) and is_a_product:
        return "Take the cases in which the bars or the `min` open, or change one factor at a time."
    if sums and not has_for:
        return (
            "Compare the sums term by term in a `For` line, or write the difference as a product."
        )
    if is_a_product:
        return "Write the difference as a product, and give the sign of each factor."
    return "It needs a fact that no line above states."
