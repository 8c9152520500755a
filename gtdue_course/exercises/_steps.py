"""Exercises that ask for the missing expression in a proof."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from inspect import signature
from itertools import accumulate, cycle, islice, product
from math import isclose, isfinite
from random import Random
from typing import Any, TypeAlias

import sympy as sp

from gtdue.validation import Number
from gtdue_course import notation
from gtdue_course._slips import POWER
from gtdue_course.exercises._blanks import require_filled
from gtdue_course.exercises._feedback import Mistake, Verbatim, as_code, quoted, written
from gtdue_course.notation import C, j, n, w, w0
from gtdue_proofs import (
    Named,
    NamedFunction,
    check_equal,
    for_all,
    in_order,
    parts,
    unfolded,
    with_numbers,
)

Expr: TypeAlias = Any  # SymPy ships no type information
Point: TypeAlias = dict[Expr, Any]

_TRIALS = 24
_SIZES = (3, 4, 2, 1, 5)  # a first failure among three positions is the easiest to read
_LARGER_SIZES = tuple(range(6, 21))  # for a `given` that allows none of those
_DRAWS = 2000  # for each set of numbers, to meet `each`
_BACKWARDS = (
    "A sum whose upper limit is below its lower one has no terms. Write the smaller limit first."
)


@dataclass(frozen=True)
class Step:
    """`right` is the missing expression. Any other symbol in an answer has to cancel.

    Symbols are matched by name, so a student may declare them with any assumptions. Those that
    are integers here are positions, which `given` keeps within 0..n. `each` holds at every
    position j. If `plain`, the question rules out Abs, Min and Max.
    """

    right: Expr
    advice: str
    moral: str = ""
    given: Sequence[Expr] = ()
    slips: Sequence[tuple[Expr, str]] = ()
    each: Expr = sp.true
    plain: bool = False

    def judge(self, answer: Any, seed: str, hidden: bool) -> str:
        require_filled(answer, "your formula")
        expression = self._in_our_symbols(answer)
        if expression not in self._accepted:
            self._accepted[expression] = self._why_right(expression)
        return self._accepted[expression]

    @cached_property
    def _accepted(self) -> dict[Expr, str]:
        """Grading asks about each answer twice, in the check and in the hidden test."""
        return {}

    def _why_right(self, expression: Expr) -> str:
        points = list(islice(self._points(expression), _TRIALS))
        if len(points) < _TRIALS:
            raise ValueError(
                f"Step: no numbers with n up to {max(_LARGER_SIZES)} were found that meet `given` "
                "and `each`, so no answer can be tried"
            )
        for point in points:
            self._compare(expression, point, points)
        verdict = check_equal(expression, self.right, self._hypotheses(), raises=False)
        if verdict:
            return f"The checker proves it for all values of the symbols. {self.moral}"
        if verdict.counterexample is not None:
            sides = (with_numbers(x, verdict.counterexample) for x in (expression, self.right))
            raise Mistake(self.advice, _mismatch(verdict.counterexample, *sides))
        if verdict.residual is None:  # refused, so not even the search for numbers has seen it
            raise Mistake(
                "The checker cannot read your expression, so write it in a simpler form.",
                Verbatim(str(verdict).removeprefix(verdict.heading).strip()),
            )
        return (
            f"It has the right value at {_TRIALS} sets of numbers, though the checker could "
            f"not prove this form of it. {self.moral}"
        )

    def _hypotheses(self) -> list[Expr]:
        everywhere = [] if self.each is sp.true else [for_all(j, 1, n, self.each)]
        return [*self.given, *everywhere, *([in_order(C, 1, n)] if "C" in self._ours else [])]

    @cached_property
    def _ours(self) -> dict[str, Expr]:
        return _symbols(unfolded(sp.Tuple(self.right, *self.given)))

    def _in_our_symbols(self, answer: Any) -> Expr:
        if isinstance(answer, sp.Xor):
            raise Mistake(POWER, diagnosis=POWER)
        if type(answer) in (int, float):
            answer = sp.S(answer)
        if not isinstance(answer, sp.Expr):
            raise Mistake(
                f"I expected one SymPy expression, and got {quoted(answer)}. "
                "Build it from the symbols that are given, with no quotation marks and no `==`."
            )
        ours = self._ours
        # A formula that the sheet has named L is the L of the question.
        answer = unfolded(
            answer.xreplace({x: ours[str(x)] for x in answer.atoms(Named) if str(x) in ours})
        )
        if self.plain and answer.has(sp.Abs, sp.Min, sp.Max):
            raise Mistake("The signs are known, so do without `Abs`, `Min` and `Max`.", self.advice)
        foreign = (x for x in answer.atoms(sp.Indexed) if x.base.name not in ours)
        answer = answer.xreplace({entry: _by_definition(entry) for entry in foreign})
        swaps = {old: ours[name] for name, old in _symbols(answer).items() if name in ours}
        for old, new in swaps.items():
            if (indexed := isinstance(new, sp.IndexedBase)) != isinstance(old, sp.IndexedBase):
                raise Mistake(f"`{new.name}` {'needs an' if indexed else 'takes no'} index.")
        exact = {x: sp.nsimplify(x, rational=True) for x in answer.atoms(sp.Float)}
        # The paper writes the due-date cost as the weight of position 0.
        expression = answer.xreplace(swaps | exact).replace(_starts_at_w_0, _first_term_apart)
        return expression.xreplace({w[0]: w0})

    @cached_property
    def _placings(self) -> list[Point]:
        return self._placed(_SIZES) or self._placed(_LARGER_SIZES)

    def _placed(self, sizes: Sequence[int]) -> list[Point]:
        """Every way to place the positions in groups of these sizes."""
        positions = [x for x in self._ours.values() if x.is_integer and x != n]
        placings = (
            dict(zip([n, *positions], map(sp.Integer, (size, *places)), strict=True))
            for size in sizes
            for places in product(range(size + 1), repeat=len(positions))
        )
        allowed = (at for at in placings if all(fact.xreplace(at) for fact in self.given))
        return [{symbol: int(place) for symbol, place in at.items()} for at in allowed]

    def _points(self, expression: Expr) -> Iterator[Point]:
        symbols = sorted((_symbols(expression) | self._ours).items())
        uniform = Random("step").random
        for placing in cycle(self._placings):
            for _ in range(_DRAWS):
                point = {symbol: _draw(symbol, placing, uniform) for _, symbol in symbols}
                if self.each is sp.true or self._holds_at_each_position(point, placing[n]):
                    yield point
                    break
            else:
                return

    def _holds_at_each_position(self, point: Point, size: int) -> bool:
        met = sp.Piecewise((1, self.each), (0, True))
        return all(with_numbers(met, point | {j: place}) for place in range(1, size + 1))

    def _compare(self, expression: Expr, point: Point, points: list[Point]) -> None:
        found, right = _value(expression, point), _value(self.right, point)
        if _same(found, right):
            return
        ours = self._ours
        for name, symbol in _symbols(expression).items():
            if name not in ours and not _same(_value(expression, _nudged(point, symbol)), found):
                raise Mistake(
                    f"Your expression still depends on {as_code(name)}. The step can be "
                    f"written with {', '.join(f'`{name}`' for name in ours)} alone.",
                    self.advice,
                )
        if found is None:
            raise Mistake(
                f"With {_spelled_out(point)}, your expression has no value. Look at its divisors, "
                "its indices and the limits of its sums: positions run from 1 to n."
            )
        diagnosis = self._diagnosis(expression, point, points)
        raise Mistake(diagnosis or self.advice, _mismatch(point, found, right), diagnosis=diagnosis)

    def _diagnosis(self, expression: Expr, point: Point, points: list[Point]) -> str:
        limits = (limit for part in expression.atoms(sp.Sum) for limit in part.limits)
        if any((_value(low - high, point) or 0) > 1 for _, low, high in limits):
            return _BACKWARDS
        negated = (-self.right, "The size is right and the sign is not. Which side is larger?")
        for slip, diagnosis in (*self.slips, negated):
            if all(_same(_value(slip, at), _value(expression, at)) for at in points):
                return diagnosis
        return ""


def _symbols(expression: Expr) -> dict[str, Expr]:
    plain = {x.name: x for x in expression.free_symbols if isinstance(x, sp.Symbol)}
    return dict(sorted((plain | {x.name: x for x in expression.atoms(sp.IndexedBase)}).items()))


def _by_definition(entry: Expr) -> Expr:
    """What eta[j] stands for, since the lessons have a function eta(j). Any other is left."""
    defined = getattr(notation, entry.base.name, None)
    if isinstance(defined, NamedFunction) and len(signature(defined).parameters) == entry.rank:
        return unfolded(defined(*entry.indices))
    return entry


def _starts_at_w_0(part: Expr) -> bool:
    return isinstance(part, sp.Sum) and part.limits[-1][1] == 0 and part.has(w[part.limits[-1][0]])


def _first_term_apart(total: Expr) -> Expr:
    term, index, _, high = parts(total)
    return term.subs(index, 0) + sp.Sum(term, (index, 1, high))


def _spelled_out(point: Point) -> str:
    return ", ".join(f"{symbol} = {written(value)}" for symbol, value in point.items())


def _mismatch(point: Point, found: object, right: object) -> str:
    return (
        f"With {_spelled_out(point)}, your expression comes to {written(found)}, "
        f"where the proof needs {written(right)}."
    )


def _draw(symbol: Expr, placing: Point, uniform: Any) -> Any:
    if isinstance(symbol, sp.IndexedBase):
        entries = [1 + int(9 * uniform()) for _ in range(placing[n])]
        return list(accumulate(entries)) if symbol == C else entries
    return placing.get(symbol, placing[n] if symbol.is_integer else 1 + int(9 * uniform()))


def _nudged(point: Point, symbol: Expr) -> Point:
    old = point[symbol]
    new = [x + place for place, x in enumerate(old, 1)] if isinstance(old, list) else old - 1
    return point | {symbol: new}


def _value(expression: Expr, point: Point) -> Number | None:
    """None if an index is out of range, or a divisor is 0."""
    for form in (expression, _with_empty_sums(expression)):  # the second is slow
        with suppress(ValueError, TypeError):
            value = with_numbers(form, point)
            return value if isfinite(value) else None
    return None


@lru_cache(maxsize=100)
def _with_empty_sums(expression: Expr) -> Expr:
    """Unlike SymPy, a reader takes a sum that runs backwards to be empty."""

    def forwards(total: Expr) -> Expr:
        limits = ((x, low, sp.Max(high, low - 1)) for x, low, high in total.limits)
        return sp.Sum(total.function, *limits)

    return unfolded(expression).replace(lambda part: isinstance(part, sp.Sum), forwards)


def _same(a: Number | None, b: Number | None) -> bool:
    """A float comes of a function such as sin, and is right only to within rounding."""
    if a is None or b is None or float not in (type(a), type(b)):
        return a == b
    return isclose(a, b, abs_tol=1e-9)
