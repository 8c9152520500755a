"""What the four general principles share: their premises, and their kinds of verdict.

A principle proves each of its premises, or shows it in full as a condition of its tick.
"""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Any, NamedTuple

import sympy as sp

from gtdue_proofs import _checks as checks
from gtdue_proofs._as_typed import Call, unevaluated
from gtdue_proofs._claim import Claim, Impossible
from gtdue_proofs._language import NotUnderstood
from gtdue_proofs._names import Expr
from gtdue_proofs._typeset import Line
from gtdue_proofs._verdicts import BARE_TRUE, Proved, Refuted, Verdict
from gtdue_proofs._working.board import Step

NOTHING = unevaluated(sp.Le, sp.S.Zero, sp.S.One)  # the goal, when only hypotheses are in question


class Remark(NamedTuple):
    """A sentence that a tick is not true without. Whatever builds on the tick repeats it."""

    words: Line
    letters: Sequence[Expr]
    conditions: Sequence[Expr] = ()  # if it puts some in words: a way for numbers to meet them


class Premise(NamedTuple):
    heading: Line
    tick: Proved


class ByPrinciple(Proved):
    """A tick that rests on a principle. Its working is that of its premises."""

    least: Expr = None  # a symbol for the sorted order's cost, from `check_sorting`

    def __init__(
        self,
        setting: Proved,
        principle: Line,
        premises: Sequence[Premise],
        statement: Line | None = None,
        remarks: Sequence[Remark] = (),
        stated: Sequence[Expr] = (),
    ) -> None:
        """A `statement` replaces the claim's own, and `stated` has its content as facts."""
        super().__init__(setting._claim, setting._conditions, setting._has_example)
        self._principle, self._premises, self._own_statement = principle, premises, statement
        self._stated = list(stated) or [self._claim.goal]
        self._remarks = [each for at, each in enumerate(remarks) if each not in remarks[:at]]

    def _statement(self) -> Line:
        return self._own_statement or super()._statement()

    def _to_try(self) -> tuple[list[Expr], list[Expr]]:
        in_words = [fact for remark in self._remarks for fact in remark.conditions]
        return self._stated, [*self._facts(), *in_words]

    def _letters(self) -> list[Expr]:
        letters = [*super()._letters(), *(each for r in self._remarks for each in r.letters)]
        return [each for each in dict.fromkeys(letters) if not isinstance(each, sp.Dummy)]

    def _notes(self) -> Iterator[Line]:
        yield from (remark.words for remark in self._remarks)
        yield self._principle
        yield from super()._notes()

    def _working(self, names: Sequence[Any]) -> Iterator[Step]:
        before: list[Step] = []
        for heading, tick in self._premises:
            steps = list(tick._working(names))
            pairs = zip(before, steps[:-1], strict=False)
            shared = len(
                list(takewhile(lambda pair: str(pair[0].words) == str(pair[1].words), pairs))
            )
            skipped = shared if shared > 1 else 0
            yield Step([*heading, "Begin as above."] if skipped else heading)
            yield from (step.indented() for step in steps[skipped:])
            before = steps


class Cited(Proved):
    """A premise that needs no working: an earlier tick has it, or its case cannot arise."""

    def _working(self, names: Sequence[Any]) -> Iterator[Step]:
        yield from ()


class PremiseFails(Verdict):
    """A principle that does not apply. The claim itself may still be true."""

    heading = "? Undecided."
    border = "dashed"

    def __init__(self, claim: Claim, reason: Line, premise: Verdict | None = None) -> None:
        super().__init__(claim)
        self._reason, self._premise = reason, premise

    def _lines(self) -> Iterator[Line]:
        yield self._reason
        yield from self._premise._lines() if self._premise is not None else ()


class Explained(Refuted):
    """A refutation, after a sentence that says what its numbers mean."""

    def __init__(self, meaning: Line, claim: Claim, values: Any) -> None:
        super().__init__(claim, [], values)
        self._meaning = meaning

    def _lines(self) -> Iterator[Line]:
        yield self._meaning
        yield from super()._lines()


def read(call: Call, kind: Any, parts: Sequence[Any], given: Any) -> Claim:
    claim = checks.read_claim(call, kind, list(parts), checks.as_list(given))
    if claim.has_bare_true:
        raise NotUnderstood(BARE_TRUE)
    return claim


def setting_of(claim: Claim) -> Proved:
    """The claim with what it presumes, for a principle to tick once its premises are proved."""
    conditions, has_example = checks.presumptions(claim)
    checks.refuse_if_a_case_is_lost(claim, conditions)
    return Proved(claim, conditions, has_example)


def premise(goal: Expr, given: Sequence[Expr]) -> Verdict:
    """A premise may presume nothing, as the principle needs it for all values."""
    claim = Claim(goal, [fact for fact in given if fact is not sp.true])
    try:
        verdict = checks.judge(claim)
    except Impossible:  # `setting_of` has refused hypotheses that fail whatever the case
        return Cited(claim, [], has_example=False)
    for fact, purpose, part in verdict._conditions if verdict else ():
        raise NotUnderstood(
            "The claim needs", fact, purpose, part, ". A principle presumes nothing, so declare "
            "the symbols to suit, or give a hypothesis.",
        )  # fmt: skip
    return verdict


def tick_to_build_on(verdict: Any) -> Proved:
    if not isinstance(verdict, Proved):
        raise NotUnderstood("Only a tick, the result of a check that passed, can be built on.")
    if verdict._claim.goal is NOTHING:  # it holds of the sorted order, and not of any
        raise NotUnderstood("A tick about sorting and a `for_all` cannot be built on.")
    return verdict


def remarks_of(tick: Proved) -> list[Remark]:
    return tick._remarks if isinstance(tick, ByPrinciple) else []
