"""The prover, without its second judge, against an oracle that reads the claim's text.

For a long run: GTDUE_CLAIMS=10000 pytest -s --timeout 0 tests/proofs/test_whole_language.py
"""

import linecache
from collections import Counter
from functools import cache
from random import Random
from unittest.mock import patch

from hypothesis import HealthCheck, assume, given, seed, settings
from oracle import Point, allowed, seeds
from text_oracle import Text
from typed_claims import FUNCTIONS, PRELUDE, claims

from gtdue_proofs import _gate
from gtdue_proofs._showing import WRITTEN_OUT

SECONDS = 1  # a few hopeless claims would take longer than all the others together
RELATIONS = {
    "check_equal": "Eq({}, {})",
    "check_at_most": "({}) <= ({})",
    "check_induction": "({}) <= ({})",
    "check_chain": "({}) >= ({})",
    "check_less": "({}) < ({})",
    "check_cases": "({}) | ({})",
}


@cache
def letters():
    exec(PRELUDE + FUNCTIONS, names := {})
    return names


def verdict_on(claim):
    """None, if SymPy will not even build the claim."""
    cell, names = claim.cell(), dict(letters())
    place = f"<claim {hash(cell)}>"
    linecache.cache[place] = (len(cell), None, cell.splitlines(keepends=True), place)
    try:
        exec(cell, names | {claim.check: lambda *parts, **options: None})
    except Exception:
        return None
    exec(compile(cell, place, "exec"), names)
    return names["verdict"]


def outcome_at(point, claim, is_as_typed):
    """True or False; None where the claim has no meaning; "outside" where it says nothing."""
    text = Text(letters(), FUNCTIONS, point)
    if not all(text.outcome(fact) for fact in claim.given):
        return "outside"
    holds = text.outcome(RELATIONS[claim.check].format(claim.left, claim.right))
    if text.left_a_sign and not is_as_typed:
        return "outside"
    return bool(holds) if claim.check == "check_cases" else holds


def judged(claim, verdict):
    """Assert that the verdict is right, and say how that was seen."""
    kind, random = type(verdict).__name__, Random(0)
    # A variable or a name holds what SymPy made of its formula, and the verdict then shows that.
    is_as_typed = claim.through != "variables" and WRITTEN_OUT not in repr(verdict)
    if verdict.counterexample is not None:
        assert outcome_at(Point(verdict.counterexample, random), claim, is_as_typed) is not True
    if not verdict:
        return kind
    outcomes = set()
    for point in (Point(random=random) for _ in range(60)):
        if allowed(point, [*(each.fact for each in verdict._conditions), *verdict._claim.given]):
            outcomes.add(outcome := outcome_at(point, claim, is_as_typed))
            assert outcome is not False, f"{verdict}\nfails at {point.values}"
    return "Proved, and held" if True in outcomes else "Proved, and no point met it"


def test_no_verdict_is_wrong_and_no_error_is_raw():
    tally, count = Counter(), len(seeds(usual=80))

    @seed(seeds(usual=80).start)
    @settings(max_examples=count, suppress_health_check=list(HealthCheck))
    @given(claims())
    def check(claim):
        with patch.multiple(_gate, second_opinion=lambda tick: tick, SECONDS=SECONDS):
            assume((verdict := verdict_on(claim)) is not None)
        assert repr(verdict)
        tally[judged(claim, verdict)] += 1

    check()
    print(dict(tally))
    assert tally["Proved, and held"] > count / 5 and tally["Refuted"]
