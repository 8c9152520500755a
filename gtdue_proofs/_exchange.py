"""The swap of the items in places a and b, and the exchange principle that lesson 7 proves."""

from collections.abc import Iterator, Sequence

import sympy as sp

from gtdue_proofs._checks import concluded
from gtdue_proofs._claim import Claim, NotUnderstood
from gtdue_proofs._names import (
    Expr,
    ForAll,
    LeastCost,
    Named,
    named,
    parts,
    raw_sum,
    unfolded,
)
from gtdue_proofs._principles import (
    ByPrinciple,
    Explained,
    PremiseFails,
    premise,
    read,
)
from gtdue_proofs._verdicts import Line, Verdict
from gtdue_proofs._written import Call, arranged, unevaluated

a, b = sp.symbols("a b", integer=True, positive=True)


def swapped(formula: Expr, *moving: Expr) -> Expr:
    """The formula with entries a and b of each moving family exchanged. It shows with a prime."""
    if not moving or not all(isinstance(family, sp.IndexedBase) for family in moving):
        raise ValueError(f"swapped: expected a formula and whole families, such as p, got {moving}")
    if {a, b} & (formula.atoms(sp.Symbol) - formula.free_symbols):
        raise ValueError("swapped: a and b are the two places, so sum over another letter")
    return named(f"{_name(formula)}'", _exchanged(formula, moving))


def _name(formula: Expr) -> str:
    return formula.name if isinstance(formula, Named) and len(formula.args) == 1 else "cost"


def _exchanged(formula: Expr, moving: Sequence[Expr]) -> Expr:
    """The same with no name, for a formula or a fact."""
    if isinstance(formula, Named):
        return _exchanged(unfolded(formula), moving)
    if isinstance(formula, sp.Indexed) and formula.base in moving:
        family, place, *others = formula.args
        return sp.Piecewise(
            (family[b, *others], sp.Eq(place, a)),
            (family[a, *others], sp.Eq(place, b)),
            (formula, True),
        )
    if not formula.has(*moving):
        return formula
    rebuild = raw_sum if isinstance(formula, sp.Sum) else formula.func
    return rebuild(*(_exchanged(part, moving) for part in formula.args))


def check_sorting(
    cost: Expr,
    by: Expr,
    moving: Sequence[Expr],
    along: Expr = None,
    given: Sequence[Expr] = (),
    *,
    raises: bool = True,
) -> Verdict:
    """Prove that no order costs less than one with the smallest `by` first.

    `cost` is a sum over the places 1..n, and `moving` lists the families that belong to the items.
    A ratio with the divisor 0 goes last. With `along`, the first place is the one where that is
    smallest, and so on. For a `for_all`, the sorted order meets it if any order does.
    """

    def argument(call: Call) -> Verdict:
        hypotheses = read(call, sp.Le, [0, 0], given).given
        return _Sorting(cost, by, moving, along, hypotheses).verdict()

    return concluded(argument, check_sorting, raises)


class _Sorting:
    def __init__(
        self, cost: Expr, key: Expr, moving: Sequence[Expr], along: Expr, given: Sequence[Expr]
    ) -> None:
        whole = cost.args[0] if isinstance(cost, Named) else cost
        if not isinstance(whole, sp.Sum | ForAll) or parts(whole)[2] != 1:
            raise NotUnderstood("The cost has to be one `Sum`, or one `for_all`, from 1 to n.")
        self._term, self._index, _, self._count = parts(whole)
        self._cost, self._key, self._along, self._given = cost, sp.S(key), along, given
        self._moving = list(moving) if isinstance(moving, list | tuple) else [moving]
        self._refuse_what_is_no_sorting()

    def _refuse_what_is_no_sorting(self) -> None:
        index, key, moving = self._index, unfolded(self._key), self._moving
        for family in moving or [None]:
            if not isinstance(family, sp.IndexedBase):
                raise NotUnderstood("`moving` has to list whole families, such as `[p, w]`.")
            if not self._cost.has(family):
                raise NotUnderstood(
                    "The cost does not mention", family, ", so no swap would change it. Write the "
                    "times out, as in `Sum(p[h], (h, 1, j))`.",
                )  # fmt: skip
        others = sp.Tuple(*self._given, *[self._along] * (self._along is not None))
        if sp.Tuple(self._cost, key, others).has(a, b):
            raise NotUnderstood("The letters `a` and `b` are kept for the two places that swap.")
        if others.has(*moving):
            raise NotUnderstood("`given` and `along` must not mention a family that moves.")
        place_free = key.xreplace({family[index]: sp.Dummy() for family in moving})
        if place_free == key or place_free.has(index, *moving):
            raise NotUnderstood("`by` has to speak of one item alone, in moving entries at", index)

    def verdict(self) -> Verdict:
        proved = []
        for goal, case in self._premises():
            verdict = premise(goal, [*case, *self._given])
            if not verdict:
                return self._failure(goal, case, verdict)
            proved.append(verdict)
        return self._tick(proved)

    def _at(self, formula: Expr, place: Expr) -> Expr:
        return arranged(formula.xreplace({self._index: place}))

    def _out_of_order(self) -> Iterator[list[Expr]]:
        """The ways in which the item in place b may go before the one in place a."""
        pair = [sp.Eq(b, a + 1), b <= self._count]
        if self._along is not None:
            ranks = (self._at(self._along, place) for place in (a, b))
            pair = [a <= self._count, b <= self._count, unevaluated(sp.Le, *ranks)]
        powers = sorted(unfolded(self._key).atoms(sp.Pow), key=str)
        divisors = [power.base for power in powers if power.exp.is_negative]
        divisors = [divisor for divisor in divisors if divisor.is_zero is not False]
        finite = [sp.Ne(self._at(each, place), 0) for each in divisors for place in (a, b)]
        yield [*pair, *finite, unevaluated(sp.Le, *(self._at(self._key, at) for at in (b, a)))]
        yield from ([*pair, sp.Eq(self._at(divisor, a), 0)] for divisor in divisors)

    def _premises(self) -> Iterator[tuple[Expr, list[Expr]]]:
        index = self._index
        for case in self._out_of_order():
            if not isinstance(self._cost, ForAll):
                yield unevaluated(sp.Le, swapped(self._cost, *self._moving), self._cost), case
                continue
            sides = (_exchanged(side, self._moving) for side in self._term.args)
            kept = unevaluated(self._term.func, *sides)
            inside = [self._cost, index >= 1, index <= self._count]
            for place in (sp.Eq(index, a), sp.Eq(index, b)):
                yield kept, [*case, *inside, place]
            for outside in ((index < a, index < b), (index > a, index > b)):
                yield kept, [*case, *inside, *outside]

    def _failure(self, goal: Expr, case: list[Expr], verdict: Verdict) -> Verdict:
        """With two items the swap sorts them, so numbers there refute the rule itself."""
        if self._count.is_Symbol:
            two = premise(goal, [*case, *self._given, sp.Eq(self._count, 2), sp.Eq(a, 1)])
            if two.counterexample:
                return Explained(["Swapping these two into the rule's order does harm."], two)
        reason = ["It was not shown that swapping a pair into the rule's order does no harm."]
        return PremiseFails(Claim(goal, case), reason, verdict)

    def _tick(self, premises: list[Verdict]) -> Verdict:
        key = self._key
        rule: Line = ["largest", -key] if key.could_extract_minus_sign() else ["smallest", key]
        rule += ["first"] if self._along is None else ["at the smallest", self._along, "and so on"]
        rule[1] = arranged(rule[1])
        rule += ["(last, if a divisor is 0)"] * (len(list(self._out_of_order())) > 1)
        moved = [each for family in self._moving for each in (",", family[self._index])][1:]
        principle = ["By the exchange principle. A swap moves", *moved, "and nothing else."]
        if isinstance(self._cost, ForAll):
            statement = ["If any order has", self._cost, ", so has the order with the", *rule]
            return ByPrinciple(Claim(self._cost, self._given), principle, premises, statement)
        least = LeastCost(f"{_name(self._cost)}^*", real=True)
        claim = Claim(unevaluated(sp.Le, least, arranged(self._cost)), self._given)
        statement = [claim.goal, ", where", least, "is its value with the", *rule]
        tick = ByPrinciple(claim, principle, premises, statement)
        tick.least = least
        return tick
