"""Induction on a count."""

from collections.abc import Sequence

import sympy as sp

from gtdue_proofs import _checks as checks
from gtdue_proofs._as_typed import Call, arranged, unevaluated
from gtdue_proofs._claim import Claim
from gtdue_proofs._effort import Effort
from gtdue_proofs._gate import concluded
from gtdue_proofs._language import NotUnderstood
from gtdue_proofs._names import Expr, least_value
from gtdue_proofs._principles import ByPrinciple, Premise, PremiseFails, premise, read, setting_of
from gtdue_proofs._prover import proves
from gtdue_proofs._sums import plain
from gtdue_proofs._verdicts import Proved, Verdict


def check_induction(
    claim: Expr, on: Expr, given: Sequence[Expr] = (), *, raises: bool = True
) -> Verdict:
    """Prove a comparison, or an `|` of them, from the least value of `on` upwards.

    >>> from gtdue_proofs import for_all
    >>> u, (j, n) = sp.IndexedBase("u", real=True), sp.symbols("j n", integer=True, positive=True)
    >>> climbs = for_all(j, 1, n, u[j] >= u[j - 1] + 1)
    >>> bool(check_induction(u[0] + n <= u[n], on=n, given=[climbs]))
    True
    """

    def argument(call: Call) -> Verdict:
        if not isinstance(claim, sp.Rel | sp.Or):
            raise NotUnderstood("Expected an inequality, an `Eq` or cases joined by `|` first.")
        whole = read(call, claim.func, claim.args, given)
        if on not in whole.symbols or not (on.is_integer and on.is_nonnegative):
            raise NotUnderstood("`on` has to be a count that occurs in the claim, such as `n`.")
        verdict = _by_induction(whole, on)
        if not verdict and (direct := checks.judge(whole)).counterexample is not None:
            return direct
        return verdict

    return concluded(argument, check_induction, raises)


def _by_induction(claim: Claim, count: Expr) -> Verdict:
    def following(part: Expr) -> Expr:
        return arranged(plain(part, ((count, count + 1),)))

    setting = setting_of(claim)
    first = unevaluated(sp.Eq, count, least_value(count))
    next_given = list(map(following, claim.given))
    next_goal = unevaluated(claim.goal.func, *map(following, claim.goal.args))
    for fact in claim.given:  # without this, the claim at n could not be used at n + 1
        if not proves(plain(fact), list(map(plain, next_given)), Effort(checks.STEPS)):
            reason = ["The hypothesis", fact, "has to follow from those at", count + 1, "."]
            return PremiseFails(
                claim, [*reason, "That was not shown, so induction does not apply."]
            )
    start = premise(claim.goal, [first, *claim.given])
    if not isinstance(start, Proved):
        return PremiseFails(claim, ["The start of the induction was not proved."], start)
    step = premise(next_goal, [claim.goal, *next_given])
    if not isinstance(step, Proved):
        return PremiseFails(
            claim, ["The step from", count, "to", count + 1, "was not proved."], step
        )
    premises = [
        Premise(["The start,", first, "."], start),
        Premise(["The step. Suppose the claim at", count, ", and show", next_goal, "."], step),
    ]
    return ByPrinciple(setting, ["By induction on", count, "."], premises)
