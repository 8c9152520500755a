"""The answers: proved, false with numbers, undecided, or refused. Each shows as text or typeset."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from statistics import mode
from typing import Any

import sympy as sp

from gtdue_proofs._as_typed import arranged, unevaluated
from gtdue_proofs._claim import Claim
from gtdue_proofs._language import Condition
from gtdue_proofs._names import USE_EQ, Expr, ForAll, parts, ranges_in, starts_too_low
from gtdue_proofs._search import Values, trial_with_help
from gtdue_proofs._second_judge import LINE_TRIAL_STEPS
from gtdue_proofs._showing import as_markdown, as_text, formulas_in
from gtdue_proofs._smt import RELATION_TO_ZERO, sign_of
from gtdue_proofs._stopping import OutOfTime, TooLarge, watched
from gtdue_proofs._sums import normal_form, plain
from gtdue_proofs._typeset import Line, listing, plain_text, set_line, typeset
from gtdue_proofs._values import entries, filled, truth
from gtdue_proofs._working import NO_REASON, working
from gtdue_proofs._working.board import Step
from gtdue_proofs._working.vocabulary import Vocabulary

BARE_TRUE = f"A hypothesis arrived as a bare `True`, which says nothing. {USE_EQ}"
_USE_FOR_ALL = "`from gtdue_proofs import for_all` and write `for_all(j, 1, n, ...)`."
WORKING_SECONDS = 20


class Verdict:
    """What became of a claim. It is true, in an `if` or an `assert`, only for a proof."""

    heading: str
    border: str  # so that the kinds of verdict differ in more than colour
    colour = "#888888"
    _names_in_scope: Sequence[Any] = ()
    counterexample: Values | None = None
    lines: Sequence[Any] = ()  # of a written proof

    def __init__(self, claim: Claim, conditions: Sequence[Condition] = ()) -> None:
        self._claim, self._conditions = claim, conditions

    def __bool__(self) -> bool:
        return isinstance(self, Proved)

    @cached_property
    def residual(self) -> Expr:
        """The right side less the left, with all that cancels taken out."""
        if not self._claim.goal.is_Relational:
            return None
        left, right = map(plain, self._claim.goal.args)
        with suppress(TooLarge, OutOfTime), watched(WORKING_SECONDS):
            return sp.factor_terms(normal_form(right - left))
        return right - left

    def _lines(self) -> Iterator[Line]:
        raise NotImplementedError

    def _lines_in_view(self) -> Iterator[Line]:
        return self._lines()

    def _folds(self) -> dict[str, list[Step]]:
        return {"Letters and names": list(map(Step, self._definitions()))}

    def _definitions(self, also: Sequence[Expr] = ()) -> Iterator[Line]:
        vocabulary = Vocabulary(self._claim.everything, self._names_in_scope)
        return vocabulary.definitions(self._claim.given if self else (), also)

    def __repr__(self) -> str:
        return f"{self.heading} {as_text(list(self._lines()))}"

    def _repr_markdown_(self) -> str:
        text = f"**{self.heading}** {as_markdown(list(self._lines_in_view()), self._folds())}"
        style = f"border-left: 6px {self.border} {self.colour}; padding-left: 10px"
        return f'<div class="verdict" style="{style}">\n\n{text}\n\n</div>'

    def _statement(self) -> Line:
        goal = self._claim.goal
        if isinstance(goal, sp.Eq) and goal.lhs == goal.rhs:
            return ["As soon as SymPy has collected their terms, both sides are", goal.lhs]
        if goal.is_Relational:
            return [goal]
        return ["One of these cases holds:", *listing(goal.args, ";")]

    def _hypotheses(self, by_name: bool = False) -> Line:
        """Every condition in force: those given, and those that the claim's parts presume."""
        facts = list(self._claim.given)
        if by_name:
            facts = Vocabulary(self._claim.everything, self._names_in_scope).by_name(facts)
        # Where a fact has words of its own, commas would not show where it ends.
        worded = any(re.search(" (and|or|for) ", set_line([fact], plain_text)) for fact in facts)
        given = ["if", *listing(facts, ";" if worded else ",")] if facts else []
        presumed = listing(condition.fact for condition in self._conditions)
        return _clauses(given, presumed and ["presuming", *presumed])

    def _low_ranges(self) -> Iterator[Line]:
        ranges = sorted(ranges_in(self._claim.everything), key=str)
        for index in dict.fromkeys(parts(each)[1] for each in ranges if starts_too_low(each)):
            yield [
                "A range starts below what", index, "was declared to be, so SymPy may have dropped "
                "a case. Make sure that this is the claim that you meant.",
            ]  # fmt: skip

    def _facts(self) -> list[Expr]:
        return [*self._claim.given, *(condition.fact for condition in self._conditions)]


class Proved(Verdict):
    heading = "✓ Proved."
    border, colour = "solid", "#2e8b57"
    _was_tried = True  # false if the second judge found no numbers to try

    def __init__(self, claim: Claim, conditions: Sequence[Condition], has_example: bool) -> None:
        super().__init__(claim, conditions)
        self._has_example = has_example

    def _lines(self) -> Iterator[Line]:
        yield self._statement()
        if conditions := _clauses(self._hypotheses(), self._declarations()):
            yield [*conditions, "."]
        yield from self._notes()

    def _lines_in_view(self) -> Iterator[Line]:
        yield self._statement()
        if hypotheses := self._hypotheses(by_name=True):
            yield [*hypotheses, "."]
        yield from self._notes()

    def _notes(self) -> Iterator[Line]:
        if not self._was_tried:
            if not self._has_example:
                yield ["No small numbers meet these hypotheses, so make sure that some numbers do."]
            yield [
                "The second judge could not try this with numbers, so it rests on the prover alone."
            ]
        yield from self._low_ranges()
        if self._claim.has_bare_true:
            yield [BARE_TRUE]

    def _to_try(self) -> tuple[list[Expr], list[Expr]]:
        """For the second judge: all that the tick states, and all that it supposes."""
        return [self._claim.goal], self._facts()

    def _folds(self) -> dict[str, list[Step]]:
        steps = self._tried_working()
        formulas = formulas_in(step.words for step in steps)
        letters = [["The claim holds", *line, "."] for line in [self._declarations()] if line]
        return {
            "Working": steps,
            "Letters and names": list(map(Step, [*letters, *self._definitions(formulas)])),
        }

    def _tried_working(self) -> list[Step]:
        """The working, unless numbers break one of its lines. Later lines would rest on that."""
        # Whatever SymPy objects to in the search for a reason, the tick stands.
        with suppress(Exception), watched(WORKING_SECONDS):
            steps = list(self._working(self._names_in_scope))
            if not any(map(_is_broken, steps)):
                return steps
        return [Step([NO_REASON])]

    def _working(self, names: Sequence[Any]) -> Iterator[Step]:
        """Worked out only when it is shown, so no verdict depends on it or waits for it."""
        yield from working(self._claim.to_show, self._facts(), names)

    def _letters(self) -> list[Expr]:
        return self._claim.declared

    def _declarations(self) -> Line:
        """The symbols' own assumptions, which the proof may have used too."""
        kinds: dict[tuple[bool, str | None], list[Expr]] = {}
        for symbol in self._letters():
            shown = symbol[sp.Dummy("i")] if isinstance(symbol, sp.IndexedBase) else symbol
            kinds.setdefault((bool(symbol.is_integer), sign_of(symbol)), []).append(shown)
        line: Line = []
        for (whole, sign), (*early, last) in sorted(kinds.items(), key=lambda kind: kind[0][0]):
            if whole and sign == "positive":
                last = unevaluated(sp.Ge, last, sp.S.One)
            elif sign:
                last = unevaluated(RELATION_TO_ZERO[sign], last, sp.S.Zero)
            kind = "whole" if whole else "" if sign else "real"
            line += [","] if kind and kind in line else ["and" if line else "for all", kind]
            line += listing([*early, last])
        return line


class Refuted(Verdict):
    heading = "✗ False."
    border, colour = "double", "#c77700"

    def __init__(self, claim: Claim, conditions: Sequence[Condition], values: Values) -> None:
        super().__init__(claim, conditions)
        self.counterexample = values

    def _numbers(self) -> list[Expr]:
        values = self.counterexample or {}
        shown: dict[str, Expr] = {}
        for equation in (each for key in values for each in _assignments(key, values)):
            shown.setdefault(typeset(equation), equation)  # w[0] and w_0 are one number
        return list(shown.values())

    def _lines(self) -> Iterator[Line]:
        goal, numbers, taken = self._claim.goal, entries(self.counterexample or {}), self._numbers()
        if not goal.is_Relational:
            yield ["None of the cases covers", *listing(taken), "."]
            for fact, purpose, part in self._claim.goal_conditions:
                if truth(fact, numbers) is sp.false:
                    yield ["A case has no meaning there: it needs", fact, purpose, part, "."]
                    break
        else:
            yield [goal, *(["fails at", *listing(taken)] if taken else []), "."]
        for word, side in zip(("Left:", "Right:"), goal.args * goal.is_Relational, strict=False):
            steps = [side, filled(side, numbers, work_out=False), filled(side, numbers)]
            texts = {plain_text(step): step for step in steps}
            *early, worked = (
                step for text, step in texts.items() if step is side or len(text) < 500
            )
            for step in reversed(early):
                worked = unevaluated(sp.Eq, step, worked)
            if early:
                yield [word, worked]
        if self._claim.given:
            yield ["These numbers meet every hypothesis.", *_about_one_position(self._claim)]
        yield from self._low_ranges()


class Overruled(Refuted):
    """The prover gave a tick, and the second judge found numbers that break it."""

    def __init__(self, tick: Proved, claim: Claim, values: Values) -> None:
        super().__init__(claim, [], values)
        self._tick = tick

    def _lines(self) -> Iterator[Line]:
        if self._claim.goal.is_Symbol:  # it stands for a fact about the sorted order
            yield [*self._tick._statement(), ". That fails at", *listing(self._numbers()), "."]
        else:
            yield from super()._lines()
        yield [
            "The second judge found these numbers. The prover had been wrong to accept the claim."
        ]


class Undecided(Verdict):
    heading = "? Undecided."
    border = "dashed"

    def __init__(self, claim: Claim, conditions: Sequence[Condition], proved_case: Expr) -> None:
        super().__init__(claim, conditions)
        self._proved_case = proved_case

    def _lines(self) -> Iterator[Line]:
        yield [*self._statement(), *self._hypotheses(), "."]
        yield ["The checker found no proof, and no small numbers that break it."]
        if self.residual is not None:
            rest = unevaluated(self._claim.goal.func, sp.S.Zero, arranged(self.residual))
            yield ["What is left to show is", rest, "."]
        if functions := self._claim.unknown_functions:
            yield ["Of", *listing(functions), "it knows only the sign. State what else you need."]
        if self._proved_case is not None:
            hypothesis = f"`Eq({self._proved_case.lhs}, {self._proved_case.rhs})`"
            yield [f"It is proved if you add {hypothesis} to `given`, with `from sympy import Eq`."]
        yield [
            "For the whole claim, follow a proof on paper: split it into cases with `given`, "
            "or into smaller steps with `check_chain`."
        ]


class Refused(Verdict):
    heading = "✗ Not checked."
    border = "dotted"
    residual = None

    def __init__(self, *reason: Any) -> None:
        self._reason = list(reason)

    def _lines(self) -> Iterator[Line]:
        yield self._reason if isinstance(self._reason[-1], str) else [*self._reason, "."]

    def _definitions(self, also: Sequence[Expr] = ()) -> Iterator[Line]:
        yield from ()


class ProofError(AssertionError):
    """A claim was not proved.

    `residual` is its right side less its left. `counterexample` holds values at which it fails,
    as `with_numbers` takes them, or None.
    """

    def __init__(self, message: str, residual: Expr = None) -> None:
        super().__init__(message)
        self.residual = residual
        self.counterexample: Values | None = None
        self._verdict: Verdict | None = None
        self._shown = False

    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of the traceback."""
        if self._verdict is None:
            return [f"ProofError: {self}"]
        if not self._shown:  # IPython asks more than once
            from IPython.display import display  # the checker also runs where there is no IPython

            display(self._verdict)
        self._shown = True
        if self.counterexample is not None:
            return ["The cell stops at a false claim. If you broke it on purpose, that worked."]
        return ["ProofError: the claim was not proved."]


class _BadClaim(ProofError, ValueError):
    """A refusal is bad input as well."""


def as_error(verdict: Verdict) -> ProofError:
    kind = _BadClaim if isinstance(verdict, Refused) else ProofError
    error = kind(repr(verdict), verdict.residual)
    error.counterexample, error._verdict = verdict.counterexample, verdict
    return error


def _is_broken(step: Step) -> bool:
    """Whether numbers make the line false. Its sums may rely on a range that it does not cite."""
    if not step.facts:
        return False
    return trial_with_help(step.facts, step.supposing, LINE_TRIAL_STEPS).is_false


def _clauses(*clauses: Line) -> Line:
    return [piece for clause in clauses if clause for piece in (";", *clause)][1:]


def _about_one_position(claim: Claim) -> Line:
    """A usual slip: C[j] >= d among the hypotheses, meant for every j."""
    indices = {parts(total)[1] for total in claim.goal.atoms(sp.Sum)}
    for fact in claim.given:
        if not isinstance(fact, ForAll) and (
            index := min(indices & fact.free_symbols, key=str, default=None)
        ):
            return [fact, "speaks of one", index, "only. For all of them, run", _USE_FOR_ALL]
    return []


def _assignments(key: Expr, values: Values) -> Line:
    def equation(symbol: Expr, value: Any) -> Expr:
        return unevaluated(sp.Eq, symbol, sp.S(value))

    row = values[key]
    if not isinstance(row, list):
        return [equation(key, row)]
    if len(row) > 12 and row.count(usual := mode(row)) > 1:
        odd = [equation(key[j], entry) for j, entry in enumerate(row, 1) if entry != usual]
        return [*odd, equation(key[sp.Symbol("other" if odd else "all")], usual)]
    # Beside d = 1 or C_0 = 1, a list called d or C would be misread.
    if len(row) == 1 or any(
        other != key and str(other).split("[")[0] == key.name for other in values
    ):
        return [equation(key[j], entry) for j, entry in enumerate(row, 1)]
    return [equation(key, sp.Tuple(*row))]
