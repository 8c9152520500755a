"""Check a step of a proof. It is proved, or shown false with numbers, or left undecided."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import Any

import sympy as sp

from gtdue_proofs._as_typed import Call, unevaluated
from gtdue_proofs._claim import Claim, Impossible, UnknownLeastCost, typed_cases
from gtdue_proofs._effort import Effort
from gtdue_proofs._gate import concluded
from gtdue_proofs._language import FOR_THE_SIGN, Condition, NotUnderstood
from gtdue_proofs._limits import refuse_if_too_large
from gtdue_proofs._names import USE_EQ, Expr, LeastCost, NamedHypotheses
from gtdue_proofs._prover import proves
from gtdue_proofs._search import Values, as_values, find, size_symbols
from gtdue_proofs._second_judge import TRIAL_STEPS, trial
from gtdue_proofs._strategies import attempts, is_algebra
from gtdue_proofs._sums import plain
from gtdue_proofs._values import entries, truth
from gtdue_proofs._verdicts import BARE_TRUE, Proved, Refuted, Undecided, Verdict

STEPS = 2_000_000  # for the proof, and again for the search
_QUICK_SEARCH_STEPS = 30_000


def check_equal(
    left: Expr, right: Expr, given: Sequence[Expr] = (), *, raises: bool = True
) -> Verdict:
    """Prove left = right, from the symbols' own assumptions and the hypotheses in `given`.

    Anything but a proof raises `ProofError`. With `raises=False` it is returned instead.

    >>> j, n = sp.symbols("j n", integer=True, positive=True)
    >>> check_equal(sp.Sum(2 * j - 1, (j, 1, n)), n**2)
    ✓ Proved. Sum(2*j - 1, (j, 1, n)) = n**2
    for all whole n >= 1.
    """
    return concluded(_plain_check(sp.Eq, [left, right], given), check_equal, raises)


def check_at_most(
    left: Expr, right: Expr, given: Sequence[Expr] = (), *, raises: bool = True
) -> Verdict:
    """Prove left <= right.

    >>> x = sp.Symbol("x", positive=True)
    >>> check_at_most(x, x**2, raises=False).counterexample
    {x: Fraction(1, 2)}
    >>> bool(check_at_most(x, x**2, given=[x >= 1]))
    True
    """
    return concluded(_plain_check(sp.Le, [left, right], given), check_at_most, raises)


def check_less(
    left: Expr, right: Expr, given: Sequence[Expr] = (), *, raises: bool = True
) -> Verdict:
    """Prove left < right.

    >>> x = sp.Symbol("x", positive=True)
    >>> check_less(x, 2 * x)
    ✓ Proved. x < 2*x
    for all x > 0.
    """
    return concluded(_plain_check(sp.Lt, [left, right], given), check_less, raises)


def check_cases(
    cases: Sequence[Expr], given: Sequence[Expr] = (), *, raises: bool = True
) -> Verdict:
    """Prove that the cases leave nothing out: at least one of them always holds.

    >>> x = sp.Symbol("x", real=True)
    >>> check_cases([x < 1, x > 1], raises=False).counterexample
    {x: 1}
    """
    return concluded(_plain_check(sp.Or, as_list(cases), given), check_cases, raises)


def _plain_check(kind: Any, parts: list[Any], given: Any) -> Callable[[Call], Verdict]:
    return lambda call: judge(read_claim(call, kind, parts, as_list(given)))


def as_list(facts: Any) -> list[Any]:
    if isinstance(facts, list | tuple | Iterator):
        return [fact for each in facts for fact in _unpacked(each)]
    return [] if facts is None else [facts]


def _unpacked(fact: Any) -> Sequence[Any]:
    return fact if isinstance(fact, NamedHypotheses) else [fact]


def read_claim(call: Call, kind: Any, parts: list[Any], given: list[Any]) -> Claim:
    def typed(node: Any, value: Any) -> Expr:
        if value is False:
            raise NotUnderstood(BARE_TRUE.replace("`True`, which says nothing", "`False`"))
        try:
            return call.as_typed(node, value)
        except sp.SympifyError:
            got = type(value).__name__
            raise NotUnderstood(
                f"Expected a SymPy formula or a number, and got a `{got}`."
            ) from None

    refuse_if_too_large([*parts, *given])
    if comparison := call.swallowed_comparison():
        raise NotUnderstood(f"`{comparison}` became `True` or `False` before the check. {USE_EQ}")
    if kind is sp.Or:
        nodes = call.entries(call.argument(0, "cases"), len(parts))
        if not parts:
            raise NotUnderstood("The list of cases is empty.")
        if any(case is True for case in parts):
            raise NotUnderstood(BARE_TRUE.replace("hypothesis", "case"))
    else:
        nodes = [call.argument(0, "left"), call.argument(1, "right")]
    goal = list(map(typed, nodes, parts))
    for side in goal if kind is not sp.Or else ():
        if isinstance(side, sp.Xor):
            raise NotUnderstood(
                "In Python a power is written `x**y`. The sign `^` means something else."
            )
        if not isinstance(side, sp.Expr):
            raise NotUnderstood(
                "Each side has to be a formula with a number as its value, not", side
            )
    nodes = call.entries(call.argument(1 if kind is sp.Or else 2, "given"), len(given))
    facts = [typed(node, fact) for node, fact in zip(nodes, given, strict=True) if fact is not True]
    facts = [fact for fact in facts if fact is not sp.true]
    refuse_if_too_large([*goal, *facts])  # as typed, they have all that SymPy cancelled
    return Claim(unevaluated(kind, *goal), facts, any(fact is True for fact in given))


def presumptions(claim: Claim) -> tuple[list[Condition], bool]:
    """What the claim needs beyond its hypotheses, and whether numbers were found that meet both."""
    presumed = claim.conditions()
    given = [plain(fact) for fact in claim.given]
    conditions = _unstated(presumed, given)
    facts = [*(condition.fact for condition in conditions), *claim.given]
    has_example = not facts or find(facts, Effort(STEPS // 5)) is not None
    if not has_example:
        _refuse_if_impossible(claim, given, conditions)
    return conditions, has_example


def judge(claim: Claim) -> Verdict:
    """A tick comes from `is_algebra` or `attempts` alone, and a refutation from numbers alone."""
    conditions, has_example = presumptions(claim)
    presumed = [condition.fact for condition in conditions]
    facts = [plain(fact) for fact in (*claim.given, *presumed)]
    typed_facts = [*presumed, *claim.given]
    goal = plain(claim.to_show)
    failure = [*typed_facts, sp.Not(claim.to_show, evaluate=False)]
    if _is_proved(goal, facts, failure):
        refuse_if_a_case_is_lost(claim, conditions)
        return Proved(claim, conditions, has_example)
    if claim.has_bare_true:  # a counterexample might break the hypothesis that was meant
        raise NotUnderstood(BARE_TRUE)
    if least_costs := claim.everything.atoms(LeastCost):
        least = min(least_costs, key=str)
        raise UnknownLeastCost(  # a counterexample would make up a value for it
            "The claim was not shown from what is known of", least, ". Only the tick of "
            "`check_sorting` speaks of that, so `check_chain` needs that tick in `using`.",
        )  # fmt: skip
    values = find(failure, Effort(STEPS), polish=Effort(STEPS // 2))
    if values is None and (found := trial([claim.goal], typed_facts, TRIAL_STEPS)).is_false:
        values = as_values(found.numbers, claim.everything)
    if values is not None:
        _refuse_if_only_a_sign_is_missed(claim, values)
        return Refuted(claim, conditions, values)
    return Undecided(claim, conditions, _smaller_case(goal, facts, typed_facts))


def _refuse_if_only_a_sign_is_missed(claim: Claim, values: Values) -> None:
    """A case still has a meaning where an index leaves its sign. The checker cannot tell which."""
    for fact, purpose, part in claim.goal_conditions:
        if purpose == FOR_THE_SIGN and truth(fact, entries(values)) is sp.false:
            raise NotUnderstood("A case needs", fact, purpose, part, ". Give that as a hypothesis.")


def follows(goal: Expr, given: Sequence[Expr]) -> bool:
    """Whether the goal is proved. Unlike `judge`, this looks for no numbers that can be shown."""
    failure = [*given, sp.Not(goal, evaluate=False)]
    return _is_proved(plain(goal), list(map(plain, given)), failure)


def _smaller_case(goal: Expr, facts: list[Expr], typed_facts: list[Expr]) -> Expr | None:
    """A hypothesis such as n = 2 with which the goal is proved, so that the advice works."""
    for size, count in product((2, 1), reversed(size_symbols([goal]))):
        case = sp.Eq(count, size, evaluate=False)
        possible = find([*typed_facts, case], Effort(_QUICK_SEARCH_STEPS)) is not None
        if possible and proves(goal, [*facts, case], Effort(STEPS // 5)):
            return case
    return None


def _is_proved(goal: Expr, facts: list[Expr], failure: list[Expr]) -> bool:
    if is_algebra(goal):
        return True
    # Most false claims fail at once with a term or two, and a hopeless proof is the slowest kind.
    if find(failure, Effort(_QUICK_SEARCH_STEPS)) is not None:
        return False
    remaining = attempts(goal, facts, STEPS)
    if next(remaining):
        return True
    return find(failure, Effort(10 * _QUICK_SEARCH_STEPS)) is None and any(remaining)


def _unstated(conditions: list[Condition], given: list[Expr]) -> list[Condition]:
    """Those that follow neither from the hypotheses nor from the others."""
    effort = Effort(STEPS // 5)
    kept = {each: plain(each.fact) for each in conditions}
    for condition, fact in reversed(list(kept.items())):
        others = [*given, *(other for key, other in kept.items() if key != condition)]
        if not fact.has(sp.Sum, sp.Indexed):  # a question of positions needs no more than that
            others = [other for other in others if not other.has(sp.Sum, sp.Indexed)]
        if fact.func(*fact.args) is sp.true or proves(fact, others, effort):
            del kept[condition]
    return list(kept)


def refuse_if_a_case_is_lost(claim: Claim, conditions: list[Condition]) -> None:
    """A tick must cover every case that was typed, so nothing presumed may rule one out."""
    for case, never in dict.fromkeys(typed_cases(claim.everything)) if conditions else ():
        facts = list(map(plain, claim.given))
        if proves(plain(never), facts, Effort(STEPS // 5)):
            continue
        for fact, purpose, part in conditions:
            facts.append(plain(fact))
            if proves(plain(never), facts, Effort(STEPS // 5)):
                raise NotUnderstood(
                    "The claim needs", fact, purpose, part, ", and that rules out the case", case,
                    ". Check that case on its own, and the others with", fact, "as a hypothesis.",
                )  # fmt: skip


def _refuse_if_impossible(claim: Claim, given: list[Expr], conditions: list[Condition]) -> None:
    effort = Effort(STEPS // 2)
    if given and proves(sp.false, given, effort):
        hypotheses = [each for fact in claim.given for each in (",", fact) if fact is not sp.false]
        raise Impossible(
            "The hypotheses cannot hold" + ":" * bool(hypotheses), *hypotheses[1:],
            ". With the signs that the symbols were declared with, no numbers meet them, and from "
            "that anything would follow.",
        )  # fmt: skip
    facts = list(given)
    for fact, purpose, part in conditions:
        facts.append(plain(fact))
        if proves(sp.false, facts, effort):
            raise NotUnderstood(
                "The claim needs", fact, purpose, part, ", and that contradicts",
                "the hypotheses." if given else "the rest of the claim.",
            )  # fmt: skip
