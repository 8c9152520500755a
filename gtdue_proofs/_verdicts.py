"""The answers: proved, false with numbers, undecided, or refused. Each shows as text or typeset."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from statistics import mode
from typing import Any, TypeAlias

import sympy as sp

from gtdue_proofs._claim import Claim, Condition
from gtdue_proofs._names import USE_EQ, Expr, ForAll, Named, parts
from gtdue_proofs._search import Values
from gtdue_proofs._smt import sign_of
from gtdue_proofs._sums import TooLarge, normal_form, plain
from gtdue_proofs._typeset import plain_text, typeset
from gtdue_proofs._values import entries, filled, truth
from gtdue_proofs._written import arranged, unevaluated

Line: TypeAlias = list[Any]  # words and formulas, to be set one after another

_RELATIONS = {
    **{"zero": sp.Eq, "positive": sp.Gt, "negative": sp.Lt},
    **{"nonnegative": sp.Ge, "nonpositive": sp.Le, "nonzero": sp.Ne},
}
BARE_TRUE = f"A hypothesis arrived as a bare `True`, which says nothing. {USE_EQ}"
_USE_FOR_ALL = "`from gtdue_proofs import for_all` and write `for_all(j, 1, n, ...)`."


class Verdict:
    """What became of a claim. It is true, in an `if` or an `assert`, only for a proof."""

    heading: str
    counterexample: Values | None = None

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
        with suppress(TooLarge):
            return sp.factor_terms(normal_form(right - left))
        return right - left

    def _lines(self) -> Iterator[Line]:
        raise NotImplementedError

    def _working(self) -> Iterator[Line]:
        """What each name stands for."""
        for name in dict.fromkeys(_names(self._claim.everything)):
            yield [unevaluated(sp.Eq, name, name.args[0])]

    def __repr__(self) -> str:
        return f"{self.heading} " + "\n".join(_set(line, plain_text) for line in self._lines())

    def _repr_markdown_(self) -> str:
        text = f"**{self.heading}** " + "\n\n".join(_set(line, typeset) for line in self._lines())
        if working := "\n\n".join(_set(line, typeset) for line in self._working()):
            text += f"\n\n<details><summary>Working</summary>\n\n{working}\n\n</details>"
        return text

    def _statement(self) -> Line:
        goal = self._claim.goal
        if isinstance(goal, sp.Eq) and goal.lhs == goal.rhs:
            return ["As soon as SymPy has collected their terms, both sides are", goal.lhs]
        if goal.is_Relational:
            return [goal]
        return ["One of these cases holds:", *_listing(goal.args, ";")]

    def _hypotheses(self) -> Line:
        """Every condition in force: those given, and those that the claim's parts presume."""
        presumed = [condition.fact for condition in self._conditions]
        # Where a fact has words of its own, commas would not show where it ends.
        worded = any(re.search(" (and|or|for) ", plain_text(fact)) for fact in self._claim.given)
        given = ["if", *_listing(self._claim.given, ",;"[worded])] if self._claim.given else []
        return given + (
            [*[";"] * bool(given), "presuming", *_listing(presumed)] if presumed else []
        )


class Proved(Verdict):
    heading = "✓ Proved."

    def __init__(
        self, claim: Claim, conditions: Sequence[Condition], how: str, has_example: bool
    ) -> None:
        super().__init__(claim, conditions)
        self._how, self._has_example = how, has_example

    def _lines(self) -> Iterator[Line]:
        yield self._statement()
        hypotheses, declarations = self._hypotheses(), self._declarations()
        if hypotheses or declarations:
            yield [*hypotheses, *[";"] * bool(hypotheses and declarations), *declarations, "."]
        if not self._has_example:
            yield ["No small numbers meet these hypotheses, so make sure that some numbers do."]
        if self._claim.has_bare_true:
            yield [BARE_TRUE]

    def _declarations(self) -> Line:
        """The symbols' own assumptions, which the proof may have used too."""
        kinds: dict[tuple[bool, str | None], list[Expr]] = {}
        for symbol in self._claim.symbols:
            shown = symbol[sp.Dummy("i")] if isinstance(symbol, sp.IndexedBase) else symbol
            kinds.setdefault((bool(symbol.is_integer), sign_of(symbol)), []).append(shown)
        line: Line = []
        for (whole, sign), (*early, last) in sorted(kinds.items(), key=lambda kind: kind[0][0]):
            if whole and sign == "positive":
                last = unevaluated(sp.Ge, last, sp.S.One)
            elif sign:
                last = unevaluated(_RELATIONS[sign], last, sp.S.Zero)
            kind = "whole" if whole else "" if sign else "real"
            line += [","] if kind and kind in line else ["and" if line else "for all", kind]
            line += _listing([*early, last])
        return line

    def _working(self) -> Iterator[Line]:
        yield from super()._working()
        with suppress(TooLarge):
            yield from self._cancellation() if self._claim.goal.is_Relational else ()
        yield [self._how]

    def _cancellation(self) -> Iterator[Line]:
        left, right = self._claim.goal.args
        seen = Counter(
            term.as_coeff_Mul()[1]
            for side in (left, right)
            for typed in sp.Add.make_args(side)
            for term in sp.Add.make_args(normal_form(plain(typed)))
        )
        rest = sp.Add.make_args(normal_form(plain(right) - plain(left)))
        kept = {1, *(term.as_coeff_Mul()[1] for term in rest)}
        if gone := [arranged(term) for term in seen if seen[term] > 1 and term not in kept]:
            yield ["What cancels:", *_listing(gone), "."]


class Refuted(Verdict):
    heading = "✗ False."

    def __init__(self, claim: Claim, conditions: Sequence[Condition], values: Values) -> None:
        super().__init__(claim, conditions)
        self.counterexample = values

    def _lines(self) -> Iterator[Line]:
        values, goal = self.counterexample or {}, self._claim.goal
        numbers = entries(values)
        shown: dict[str, Expr] = {}
        for equation in (each for key in values for each in _assignments(key, values)):
            shown.setdefault(typeset(equation), equation)  # w[0] and w_0 are one number
        taken = list(shown.values())
        if not goal.is_Relational:
            yield ["None of the cases covers", *_listing(taken), "."]
            for fact, purpose, part in self._claim.goal_conditions:
                if truth(fact, numbers) is sp.false:
                    yield ["A case has no meaning there: it needs", fact, purpose, part, "."]
                    break
        else:
            yield [goal, *(["fails at", *_listing(taken)] if taken else []), "."]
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


class Undecided(Verdict):
    heading = "? Undecided."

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
            yield ["Of", *_listing(functions), "it knows only the sign. State what else you need."]
        if self._proved_case is not None:
            hypothesis = f"`Eq({self._proved_case.lhs}, {self._proved_case.rhs})`"
            yield [f"It is proved if you add {hypothesis} to `given`, with `from sympy import Eq`."]
        yield [
            "For the whole claim, follow a proof on paper: split it into cases with `given`, "
            "or into smaller steps with `check_chain`."
        ]


class Refused(Verdict):
    heading = "✗ Not checked."
    residual = None

    def __init__(self, *reason: Any) -> None:
        self._reason = list(reason)

    def _lines(self) -> Iterator[Line]:
        yield self._reason if isinstance(self._reason[-1], str) else [*self._reason, "."]

    def _working(self) -> Iterator[Line]:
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
        return ["ProofError: the claim was not proved."]


class _BadClaim(ProofError, ValueError):
    """A refusal is bad input as well."""


def as_error(verdict: Verdict) -> ProofError:
    kind = _BadClaim if isinstance(verdict, Refused) else ProofError
    error = kind(repr(verdict), verdict.residual)
    error.counterexample, error._verdict = verdict.counterexample, verdict
    return error


def _about_one_position(claim: Claim) -> Line:
    """A usual slip: C[j] >= d among the hypotheses, meant for every j."""
    indices = {parts(total)[1] for total in claim.goal.atoms(sp.Sum)}
    for fact in claim.given:
        if not isinstance(fact, ForAll) and (
            index := min(indices & fact.free_symbols, key=str, default=None)
        ):
            return [fact, "speaks of one", index, "only. For all of them, run", _USE_FOR_ALL]
    return []


def _names(formula: Expr) -> Iterator[Expr]:
    if isinstance(formula, Named):
        yield formula
    for part in formula.args:
        yield from _names(part)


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


def _listing(formulas: Iterable[Expr], mark: str = ",") -> Line:
    return [each for formula in formulas for each in (mark, formula)][1:]


def _set(line: Line, form: Callable[[Expr], str]) -> str:
    texts = [piece if isinstance(piece, str) else form(piece) for piece in line if piece != ""]
    return "".join(text if text[0] in ",.;:" else f" {text}" for text in texts).lstrip()
