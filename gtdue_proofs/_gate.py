"""What every check passes through: the limits, the second judge, and the raising of an error."""

import sys
from collections.abc import Callable
from typing import Any

import sympy as sp

from gtdue_proofs._as_typed import Call
from gtdue_proofs._claim import Claim
from gtdue_proofs._language import NotUnderstood
from gtdue_proofs._limits import TOO_DEEP
from gtdue_proofs._lookalikes import lookalikes
from gtdue_proofs._search import as_values, trial_with_help
from gtdue_proofs._second_judge import TRIAL_STEPS
from gtdue_proofs._stopping import OutOfTime, TooLarge, watched
from gtdue_proofs._typeset import listing
from gtdue_proofs._verdicts import Overruled, Proved, Refused, Verdict, as_error

SECONDS = 90
_SPLIT = "Split it into smaller steps."


def concluded(argument: Callable[[Call], Verdict], function: Any, raises: bool) -> Verdict:
    """Run the argument on the source of the call to `function`, and raise unless it is a proof."""
    __tracebackhide__ = True  # pytest then points at the claim
    call = Call(sys._getframe(2), function)
    try:
        with watched(SECONDS):
            verdict = argument(call)
            _refuse_letters_that_print_alike(verdict._claim)
            if isinstance(verdict, Proved):
                verdict = second_opinion(verdict)
    except NotUnderstood as reason:
        verdict = Refused(*reason.args)
    except RecursionError:
        verdict = Refused(TOO_DEEP)
    except TooLarge:
        verdict = Refused(f"The claim grows too large when it is worked out. {_SPLIT}")
    except OutOfTime:
        verdict = Refused(f"The checker gave the claim up after {SECONDS} seconds. {_SPLIT}")
    verdict._names_in_scope = call.names_in_scope()
    if raises and not verdict:
        raise as_error(verdict)
    return verdict


def second_opinion(tick: Proved) -> Verdict:
    """The tick, unless numbers break it."""
    goals, facts = tick._to_try()
    found = trial_with_help(goals, facts, TRIAL_STEPS)
    if found.broken is None:
        tick._was_tried = bool(found.points)
        return tick
    values = as_values(found.numbers, sp.Tuple(*goals, *facts))
    overruled = Overruled(tick, Claim(found.broken, facts), values)
    if not found.is_false and found.broken.is_Relational:
        raise NotUnderstood(
            "The claim has no meaning at", *listing(overruled._numbers()), ". A divisor is 0, or "
            "a sum runs backwards. Rule that out with a hypothesis.",
        )  # fmt: skip
    return overruled


def _refuse_letters_that_print_alike(claim: Claim) -> None:
    for things in lookalikes([claim.everything], names=False):
        raise NotUnderstood(
            "Two different symbols would both be shown as", min(things, key=str), ". Give one of "
            "them another letter, and run the cells that use it again.",
        )  # fmt: skip
