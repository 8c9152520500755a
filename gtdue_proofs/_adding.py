"""Adding up, over many items, an inequality that was proved for any one."""

from collections.abc import Iterator, Mapping, Sequence

import sympy as sp

from gtdue_proofs._as_typed import Call, arranged, unevaluated
from gtdue_proofs._checks import STEPS
from gtdue_proofs._claim import Claim
from gtdue_proofs._gate import concluded
from gtdue_proofs._language import NotUnderstood
from gtdue_proofs._limits import refuse_if_too_large
from gtdue_proofs._names import (
    Expr,
    ForAll,
    LeastCost,
    entry_called,
    free_symbols,
    raw_sum,
    unfolded,
)
from gtdue_proofs._principles import (
    NOTHING,
    ByPrinciple,
    Cited,
    Premise,
    Remark,
    premise,
    remarks_of,
    setting_of,
    tick_to_build_on,
)
from gtdue_proofs._prover import proves
from gtdue_proofs._smt import RELATION_TO_ZERO, Effort, sign_of
from gtdue_proofs._sums import at_most, plain
from gtdue_proofs._typeset import listing
from gtdue_proofs._verdicts import Proved, Verdict


def check_added(
    tick: Verdict,
    larger: Expr,
    letters: Mapping[Expr, Expr],
    over: tuple[Expr, Expr, Expr],
    *,
    raises: bool = True,
) -> Verdict:
    """Add up, over many items, an inequality that was proved for any one of them.

    `letters` says what an item has in place of each letter of the smaller side. `larger` is the
    item's larger side, or an entry of a new family, which the tick then defines as that side.

    >>> from gtdue_proofs import check_at_most
    >>> x, (i, n) = sp.Symbol("x", real=True), sp.symbols("i n", integer=True, positive=True)
    >>> u = sp.IndexedBase("u", real=True)
    >>> check_added(check_at_most(x, x**2, given=[x >= 1]), u[i] ** 2, {x: u[i]}, (i, 1, n))
    ✓ Proved. Sum(u[i], (i, 1, n)) <= Sum(u[i]**2, (i, 1, n))
    if u[i] >= 1 for 1 <= i <= n; for all real u[i] and whole n >= 1.
    By adding up.
    """

    def argument(_: Call) -> Verdict:
        try:
            values = {old: sp.sympify(new, strict=True) for old, new in letters.items()}
            limits, term = sp.Tuple(*over), sp.sympify(larger, strict=True)
        except (AttributeError, TypeError, sp.SympifyError):
            raise NotUnderstood(
                "Expected a tick, a formula, a dict such as `{x: u[i]}`, and a range such as "
                "`(i, 1, n)`."
            ) from None
        refuse_if_too_large([term, limits, *values.values()])
        if len(limits) != 3 or limits[1] != 1 or not limits[2].is_nonnegative:
            raise NotUnderstood("`over` has to run from 1 to a count, as `(i, 1, n)` does.")
        if limits[2].has(limits[0]):
            raise NotUnderstood("The count in `over` must not mention the index", limits[0])
        return _added(tick_to_build_on(tick), arranged(term), values, limits)

    return concluded(argument, check_added, raises)


def _added(tick: Proved, larger: Expr, letters: dict[Expr, Expr], limits: Expr) -> Verdict:
    goal, index = tick._claim.goal, limits[0]
    goal = goal.reversed if isinstance(goal, sp.Ge | sp.Gt) else goal
    if not isinstance(goal, sp.Le | sp.Lt | sp.Eq):
        raise NotUnderstood("Only an inequality or an equation can be added up.")
    _refuse_what_cannot_be_replaced(tick, goal.lhs, letters)
    replaced = {old: new for old, new in letters.items() if not isinstance(old, LeastCost)}
    smaller, bound = _with(goal.lhs, letters), _with(goal.rhs, replaced)
    inside = [at_most(sp.S.One, index), at_most(index, limits[2])]
    conditions = [_with(fact, replaced) for fact in tick._facts()]
    # A division in what replaces a letter may cancel in the sums, and is needed all the same.
    for new in replaced.values():
        conditions += [each.fact for each in Claim(at_most(new, new), []).conditions()]
    conditions += _declared_signs(tick._letters(), replaced)
    conditions += [
        sp.Eq(letters[old], old, evaluate=False) for old in letters if old not in replaced
    ]
    conditions = [
        each for each in dict.fromkeys(conditions) if not proves(each, inside, Effort(STEPS // 5))
    ]

    spoken_of = sp.Tuple(tick._claim.everything, *letters.values())
    is_new = larger.is_Indexed and larger.indices == (index,) and not spoken_of.has(larger.base)
    if is_new:
        conditions.append(unevaluated(sp.Eq, larger, bound))
    # Conditions that no item can meet are refused here.
    one_item = setting_of(Claim(NOTHING, [*inside, *conditions]))
    premises = [Premise(["For each", index, ", by the earlier tick,", at_most(smaller, bound), "."],
                        Cited(tick._claim, [], has_example=True))]  # fmt: skip
    if not is_new and plain(larger) != plain(bound):
        compared = premise(at_most(bound, larger), one_item._facts())
        if not isinstance(compared, Proved):
            raise NotUnderstood(
                "For one item the tick's larger side is", bound, ", and `larger` was not shown to "
                "be at least that:", larger,
            )  # fmt: skip
        premises.append(Premise(["And", compared._claim.goal, "."], compared))

    sums = at_most(raw_sum(smaller, limits), raw_sum(larger, limits))
    shared = [*Claim(sums, []).symbols, index, *replaced]
    own = [each for each in tick._letters() if is_new and each not in shared]
    remarks = list(remarks_of(tick))
    ranged = [ForAll(each, *limits) if index in free_symbols(each) else each for each in conditions]
    if own:  # no formula here can give each item a letter of its own, so this is put in words
        each_item = ["Provided that each", index, "from 1 to", limits[2], "has its own"]
        words = [*each_item, *listing(own), ", with", *listing(one_item._facts()[2:], ";"), "."]
        # The items may all have the same numbers for those letters, and that can be tried.
        met = [ForAll(fact, *limits) for fact in one_item._facts()]
        remarks.append(Remark(words, Claim(NOTHING, conditions).symbols, met))
        ranged = []
    setting = setting_of(Claim(sums, ranged))
    setting._has_example &= one_item._has_example
    return ByPrinciple(setting, ["By adding up."], premises, remarks=remarks)


def _with(formula: Expr, letters: Mapping[Expr, Expr]) -> Expr:
    """The formula for one item. A name stays only if it still stands for the same."""
    if not free_symbols(formula) & letters.keys():
        return formula
    return arranged(plain(formula, tuple(letters.items())))


def _refuse_what_cannot_be_replaced(tick: Proved, smaller: Expr, letters: dict[Expr, Expr]) -> None:
    for letter in sorted(free_symbols(smaller) | unfolded(smaller).atoms(sp.IndexedBase), key=str):
        if not isinstance(letter, sp.Symbol) or letter not in letters:
            raise NotUnderstood("`letters` has to say what each item has in place of", letter)
    families = {family.name for family in tick._claim.everything.atoms(sp.IndexedBase)}
    for old, new in letters.items():
        if not isinstance(old, sp.Symbol) or not isinstance(new, sp.Expr):
            raise NotUnderstood("`letters` has to give formulas to plain symbols, and has", old)
        if old.is_integer and not new.is_integer:
            raise NotUnderstood("The letter", old, "is a whole number, and", new, "may not be.")
        if any(old in remark.letters for remark in remarks_of(tick)):
            raise NotUnderstood("The tick speaks of", old, "in words, so it cannot be replaced.")
        family, _ = entry_called(old) or ("", 0)
        if family in families and not _holds_with_another_name(tick, old):
            raise NotUnderstood("The tick may take", old, f"for an entry of the family `{family}`.")


def _holds_with_another_name(tick: Proved, symbol: Expr) -> bool:
    """It may not, if it rests on w_0 being w[0]."""
    renamed = ((symbol, sp.Dummy(**symbol.assumptions0)),)
    goal, *facts = (plain(each, renamed) for each in (tick._claim.goal, *tick._facts()))
    return bool(premise(goal, facts))


def _declared_signs(declared: Sequence[Expr], letters: Mapping[Expr, Expr]) -> Iterator[Expr]:
    for old, new in letters.items():
        if old in declared and (sign := sign_of(old)):
            yield unevaluated(RELATION_TO_ZERO[sign], arranged(new), sp.S.Zero)
