"""General principles: induction, a chain of inequalities, and adding up.

Each puts its premises to the checker, and names itself in the tick. The principles themselves are
proved in words, in lessons 2 and 9.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

import sympy as sp

from gtdue_proofs import _checks as checks
from gtdue_proofs._checks import concluded
from gtdue_proofs._claim import Claim, NotUnderstood
from gtdue_proofs._names import Expr, ForAll, LeastCost, free_symbols, raw_sum, unfolded
from gtdue_proofs._prover import proves
from gtdue_proofs._smt import Effort
from gtdue_proofs._sums import plain
from gtdue_proofs._verdicts import Line, Proved, Refuted, Verdict
from gtdue_proofs._written import Call, arranged, unevaluated


class ByPrinciple(Proved):
    """A tick that rests on a principle. Its working shows the ticks of the premises."""

    least: Expr = None  # a symbol for the sorted order's cost, from `check_sorting`
    supposes: Sequence[Any] = ()  # conditions that are words, and no formula

    def __init__(
        self, claim: Claim, principle: Line, premises: Sequence[Any], statement: Line | None = None
    ) -> None:
        super().__init__(claim, [], "", all(each._has_example for each in premises))
        self._principle, self._premises, self._own_statement = principle, premises, statement

    def _statement(self) -> Line:
        return self._own_statement or super()._statement()

    def _hypotheses(self) -> Line:
        stated = super()._hypotheses()
        return [*stated, *[";"] * bool(stated and self.supposes), *self.supposes]

    def _declarations(self) -> Line:
        free = [each for each in self._claim.symbols if not isinstance(each, sp.Dummy)]
        return Proved(Claim(sp.Tuple(*free), []), [], "", True)._declarations()

    def _lines(self) -> Iterator[Line]:
        yield from super()._lines()
        yield self._principle

    def _working(self) -> Iterator[Line]:
        yield from Verdict._working(self)
        for premise in self._premises:
            yield ["✓", *premise._statement(), *premise._hypotheses(), "."]


class PremiseFails(Verdict):
    """A principle that does not apply. The claim itself may still be true."""

    heading = "? Undecided."

    def __init__(self, claim: Claim, reason: Line, premise: Verdict | None = None) -> None:
        super().__init__(claim)
        self._reason, self._premise = reason, premise

    def _lines(self) -> Iterator[Line]:
        yield self._reason
        yield from self._premise._lines() if self._premise is not None else ()


class Explained(Refuted):
    """A refutation, after a sentence that says what its numbers mean."""

    def __init__(self, meaning: Line, refuted: Any) -> None:
        super().__init__(refuted._claim, refuted._conditions, refuted.counterexample)
        self._meaning = meaning

    def _lines(self) -> Iterator[Line]:
        yield self._meaning
        yield from super()._lines()


def read(call: Call, kind: Any, parts: Sequence[Any], given: Any) -> Claim:
    claim = checks._read(call, kind, list(parts), checks._as_list(given))
    if claim.has_bare_true:
        raise NotUnderstood(checks.BARE_TRUE)
    return claim


def premise(goal: Expr, given: Sequence[Expr]) -> Verdict:
    """A premise may presume nothing, as the principle needs it for all values."""
    verdict = checks.judge(Claim(goal, [fact for fact in given if fact is not sp.true]))
    for fact, purpose, part in verdict._conditions if isinstance(verdict, Proved) else ():
        raise NotUnderstood(
            "The claim needs", fact, purpose, part, ". A principle presumes nothing, so declare "
            "the symbols to suit, or give a hypothesis.",
        )  # fmt: skip
    return verdict


def check_induction(
    claim: Expr, on: Expr, given: Sequence[Expr] = (), *, raises: bool = True
) -> Verdict:
    """Prove a comparison, or an `|` of them, from the least value of `on` upwards."""

    def argument(call: Call) -> Verdict:
        if not isinstance(claim, sp.Rel | sp.Or):
            raise NotUnderstood("Expected an inequality, an `Eq` or cases joined by `|` first.")
        whole = read(call, claim.func, claim.args, given)
        if on not in whole.symbols or not (on.is_integer and on.is_nonnegative):
            raise NotUnderstood("`on` has to be a count that occurs in the claim, such as `n`.")
        verdict = _by_induction(whole, on)
        if not verdict and (direct := checks.judge(whole)).counterexample:
            return direct
        return verdict

    return concluded(argument, check_induction, raises)


def _by_induction(claim: Claim, count: Expr) -> Verdict:
    def following(part: Expr) -> Expr:
        return arranged(plain(part, ((count, count + 1),)))

    first = unevaluated(sp.Eq, count, sp.Integer(1 if count.is_positive else 0))
    next_given = list(map(following, claim.given))
    next_goal = unevaluated(claim.goal.func, *map(following, claim.goal.args))
    for fact in claim.given:  # without this, the claim at n could not be used at n + 1
        if not proves(plain(fact), list(map(plain, next_given)), Effort(checks._STEPS)):
            reason = ["The hypothesis", fact, "has to follow from those at", count + 1, "."]
            return PremiseFails(
                claim, [*reason, "That was not shown, so induction does not apply."]
            )
    start = premise(claim.goal, [first, *claim.given])
    if not start:
        return PremiseFails(claim, ["The start of the induction was not proved."], start)
    step = premise(next_goal, [claim.goal, *next_given])
    if not step:
        return PremiseFails(
            claim, ["The step from", count, "to", count + 1, "was not proved."], step
        )
    return ByPrinciple(claim, ["By induction on", count, "."], [start, step])


def check_chain(
    *formulas: Expr, given: Sequence[Expr] = (), using: Sequence[Verdict] = (), raises: bool = True
) -> Verdict:
    """Prove that each formula is at least the next. `using` lists earlier ticks to build on."""

    def argument(call: Call) -> Verdict:
        if len(formulas) < 2:
            raise NotUnderstood("A chain needs two formulas or more, the largest first.")
        links = [read(call, sp.Ge, pair, given) for pair in pairwise(formulas)]
        shown = [call.as_typed(call.argument(at, ""), each) for at, each in enumerate(formulas)]
        ticks = [_tick(each) for each in checks._as_list(using)]
        inherited = [fact for tick in ticks for fact in _rests_on(tick)]
        hypotheses = list(dict.fromkeys([*links[0].given, *inherited]))
        results = [tick._claim.goal for tick in ticks]
        supposes = [piece for tick in ticks for piece in getattr(tick, "supposes", ())]
        whole = Claim(unevaluated(sp.Le, shown[-1], shown[0]), hypotheses)
        # Hypotheses that cannot hold together are refused here, whichever links use them.
        possible: Any = premise(unevaluated(sp.Le, sp.S.Zero, sp.S.One), hypotheses)
        proved = []
        for number, (larger, smaller) in enumerate(pairwise(shown), 1):
            link = unevaluated(sp.Le, smaller, larger)
            if plain(link) in map(plain, results):
                continue
            relevant = [each for each in results if link.has(LeastCost) or not each.has(LeastCost)]
            verdict = _link(link, [*hypotheses, *relevant])
            if verdict.counterexample and not supposes:  # numbers may break what is said in words
                place = [f"The chain breaks at link {number}, from", larger, "to", smaller, "."]
                return Explained(place, verdict)
            if not verdict:
                return PremiseFails(whole, [f"Link {number} was not proved."], verdict)
            proved.append(verdict)
        statement = [piece for formula in shown for piece in ("≥", formula)][1:]
        built_on = [piece for result in results for piece in ("and", result)][1:]
        principle = ["By a chain", *["that builds on"] * bool(ticks), *built_on, "."]
        chain = ByPrinciple(whole, principle, [*ticks, *proved], statement)
        chain._has_example = possible._has_example
        chain.supposes = supposes
        return chain

    return concluded(argument, check_chain, raises)


def _link(goal: Expr, facts: list[Expr]) -> Verdict:
    """Most links need only the facts about their own families, and are far quicker with those."""
    own = [fact for fact in facts if fact.atoms(sp.IndexedBase) <= goal.atoms(sp.IndexedBase)]
    with suppress(NotUnderstood):
        if own != facts and (verdict := premise(goal, own)):
            return verdict
    return premise(goal, facts)


def _tick(verdict: Any) -> Proved:
    if not isinstance(verdict, Proved):
        raise NotUnderstood("Only a tick, the result of a check that passed, can be built on.")
    if isinstance(verdict._claim.goal, ForAll):  # it holds of the sorted order, and not of any
        raise NotUnderstood("A tick about sorting and a `for_all` cannot be built on.")
    return verdict


def _rests_on(tick: Proved) -> list[Expr]:
    return [*tick._claim.given, *(condition.fact for condition in tick._conditions)]


def check_added(
    tick: Verdict,
    larger: Expr,
    letters: Mapping[Expr, Expr],
    over: tuple[Expr, Expr, Expr],
    *,
    raises: bool = True,
) -> Verdict:
    """Add up, over many items, an inequality that was proved for any one of them.

    `larger` names its larger side for one item, and `letters` each letter of its smaller side.
    """

    def argument(_: Call) -> Verdict:
        goal = _tick(tick)._claim.goal
        if not isinstance(goal, sp.Le | sp.Lt | sp.Eq):
            raise NotUnderstood("Only an inequality or an equation can be added up.")
        smaller = unfolded(goal.lhs)
        for letter in sorted(free_symbols(smaller) | smaller.atoms(sp.IndexedBase), key=str):
            if not isinstance(letter, sp.Symbol) or letter not in letters:
                raise NotUnderstood("`letters` has to say what each item has in place of", letter)
        if len(over) != 3 or over[1] != 1 or not sp.S(over[2]).is_nonnegative:
            raise NotUnderstood("`over` has to run from 1 to a count, as `(i, 1, f)` does.")
        limits = sp.Tuple(*over)
        terms = [arranged(sp.S(term)) for term in (smaller.xreplace(dict(letters)), larger)]
        added = Claim(unevaluated(sp.Le, *(raw_sum(term, limits) for term in terms)), [])
        meanings = [(larger, goal.rhs), *((new, old) for old, new in letters.items())]
        where = [each for pair in meanings for each in (",", unevaluated(sp.Eq, *pair))]
        verdict = ByPrinciple(added, ["By adding up."], [tick])
        each_meets = ["if each", over[0], "meets the conditions of the tick that is added up, with"]
        verdict.supposes = [*each_meets, *where[1:]]
        return verdict

    return concluded(argument, check_added, raises)
