"""A check ends with a verdict that says why, or with the reader's interrupt."""

import signal
from contextlib import suppress
from functools import reduce
from unittest.mock import Mock

import pytest
import sympy as sp
import z3
from sympy import Max, Sum

from gtdue_course.notation import A, T, i, j, k, n, p, x, y
from gtdue_proofs import (
    _gate,
    _verdicts,
    _working,
    check_added,
    check_at_most,
    check_cases,
    check_chain,
    check_induction,
    check_sorting,
)

LETTERS = sp.symbols("x0:300", nonnegative=True)
DEEP = reduce(lambda inner, _: sp.Function("g", real=True)(inner), range(60), x)
POWERS = reduce(lambda base, _: sp.Function("g", real=True)(base) ** 6, range(3), x)
DOUBLED = reduce(lambda half, _: sp.Add(half, half, evaluate=False), range(14), x)


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        (DEEP, "50 levels deep"),
        (DOUBLED, "5,000 letters"),
        (x + 10**5000, "500 digits"),
        (POWERS, "above 150"),
    ],
    ids=["deep", "long", "digits", "powers"],
)
def test_every_check_refuses_a_claim_past_a_limit(formula, reason):
    tick, options = check_at_most(x, x + 1), {"raises": False}
    for verdict in (
        check_at_most(0, formula, **options),
        check_cases([x >= 0], given=[sp.Le(0, formula, evaluate=False)], **options),
        check_induction(sp.Le(n, formula, evaluate=False), on=n, **options),
        check_chain(x + 1, x, formula, **options),
        check_sorting(Sum(p[j] * formula, (j, 1, n)), p[j], [p], **options),
        check_added(tick, formula, {x: p[i]}, (i, 1, n), **options),
    ):
        assert repr(verdict).startswith("✗ Not checked.") and reason in verdict._repr_markdown_()


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (10**5000, x),
        (2 ** (2 ** (2**n)), 10**400),
        (Sum(x, (j, 1, 10**30)), y),
        (x, x / (y - y)),
        (x, x ^ y),
    ],
    ids=range(5),
)
def test_no_error_is_raw(left, right):
    verdict = check_at_most(left, right, raises=False)
    assert repr(verdict)[0] in "✓✗?" and verdict._repr_markdown_()


@pytest.mark.parametrize(
    "larger",
    [sum(LETTERS), reduce(lambda inner, other: Max(inner, other) + 1, LETTERS[1:16], LETTERS[0])],
    ids=["many letters", "nested"],
)
def test_no_working_is_sought_for_a_claim_too_large_to_explain(larger, monkeypatch):
    monkeypatch.setattr(_working, "_explained", search := Mock())
    assert _working.NO_REASON in check_at_most(LETTERS[0], larger)._repr_markdown_()
    assert not search.called


def test_the_clock_can_withhold_a_verdict_or_a_working(monkeypatch):
    monkeypatch.setattr(_verdicts, "WORKING_SECONDS", -1)
    assert _working.NO_REASON in check_at_most(A(k), T + 5 * x, [k <= n])._repr_markdown_()
    monkeypatch.setattr(_gate, "SECONDS", -1)
    assert "gave the claim up" in repr(check_at_most(A(k), T + 7 * x, [k <= n], raises=False))


@pytest.mark.parametrize("fate", ["lost", "turned into another error"])
def test_an_interrupt_stops_a_check_and_a_working_whatever_becomes_of_it(fate, monkeypatch):
    extra = len(fate) * x  # a claim of its own, of which no cache knows
    tick, check = check_at_most(A(k) * y, (T + extra) * y, [k <= n]), z3.Solver.check

    def interrupted(solver):
        with suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
        if fate != "lost":
            raise TypeError
        return check(solver)

    usual = signal.signal(signal.SIGINT, signal.default_int_handler)  # as while a cell runs
    with monkeypatch.context() as patched:
        patched.setattr(z3.Solver, "check", interrupted)
        for work in (lambda: check_at_most(A(k), T, [k <= n]), tick._repr_markdown_):
            with pytest.raises(KeyboardInterrupt):
                work()
    assert signal.signal(signal.SIGINT, usual) is signal.default_int_handler
    assert check_at_most(A(k), T, [k <= n])
