"""With the second judge off, the prover itself reads a claim faithfully, or refuses it."""

import subprocess
import sys
from random import Random

import pytest
import sympy as sp
from oracle import judge_working
from sympy import Eq, Function, IndexedBase, Max, Piecewise, Sum, Symbol

from gtdue_course.notation import A, C, T, Z, a, b, c, d, due, f, h, i, j, k, n, p, q, w, w0, x, y
from gtdue_proofs import (
    _gate,
    check_added,
    check_at_most,
    check_cases,
    check_equal,
    check_less,
    named,
    swapped,
)
from gtdue_proofs._showing import WRITTEN_OUT


@pytest.fixture(autouse=True)
def without_the_second_judge(monkeypatch):
    monkeypatch.setattr(_gate, "second_opinion", lambda tick: tick)


def refusal(verdict):
    assert repr(verdict).startswith("✗ Not checked.")
    return repr(verdict)


@pytest.mark.parametrize(
    "total",
    [
        Sum(3 / (j - 2), (j, 3, n + 2)),
        Sum(w[j] / (j * (j - 1)), (j, 2, n)),
        Sum(1 / (n - j), (j, 1, n - 1)),
        Sum(Sum(1 / (j - h), (h, 1, j - 1)), (j, 1, n)),
    ],
    ids=str,
)
def test_a_divisor_that_is_zero_outside_the_range_swallows_nothing(total):
    assert check_equal(abs(total + 2), abs(total), raises=False).counterexample
    assert check_at_most(x, Max(total, x))


def test_a_sum_with_such_a_divisor_can_still_be_cut_and_shifted():
    assert check_equal(Sum(1 / (j - 1), (j, 2, n + 1)), Sum(1 / (j - 1), (j, 2, n)) + 1 / n)
    assert check_equal(Sum(1 / (j - 1), (j, 2, n + 1)), Sum(1 / j, (j, 1, n)))
    capped = Sum(sp.Min(Piecewise((1 / (n - j), j < n), (0, True)), C[n]), (j, 1, n))
    assert check_at_most(capped, w[1], raises=False).counterexample


def counted(case):
    return Sum(Piecewise((1, case), (0, True)), (h, 1, n))


def test_a_case_stays_in_its_inner_sum_however_the_claim_is_built():
    pairs = Sum(counted(h < j) * counted(h >= j), (j, 1, n))
    for total in (pairs, named("pairs", pairs)):
        assert check_equal(total, 0, raises=False).counterexample == {n: 2}
        assert check_equal(total, Sum((j - 1) * (n - j + 1), (j, 1, n)))


def test_a_case_stays_in_a_sum_that_is_given_to_a_named_function():
    early = Sum(Piecewise((p[j], j <= k), (0, True)), (j, 1, n))
    assert check_equal(Z(early), Z(Sum(p[h], (h, 1, k))), [k <= n])


def test_a_sum_that_sympy_spoilt_before_the_import_is_refused():
    script = """
from sympy import Piecewise, Sum, symbols
h, j, n = symbols("h j n", integer=True, positive=True)
total = Sum(j * Sum(Piecewise((1, h <= j), (0, True)), (h, 1, n)), (j, 1, n))
from gtdue_proofs import check_equal
print(ascii(check_equal(total, Sum(j**2, (j, 1, n)), raises=False)))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "Not checked. The case h <= j stands outside the sum over h" in done.stdout


@named("warm")
def warm(j):
    return Piecewise((y, Eq(j, 0)), (x, True))


def test_a_name_does_not_hide_a_case_that_the_sign_of_an_index_removed():
    hidden = named("all")(lambda last: Sum(warm(j), (j, 0, last)))
    for total in (Sum(warm(j), (j, 0, n)), hidden(n), hidden(j)):
        assert "starts below what j" in refusal(check_equal(total, (n + 1) * x, raises=False))
    assert "presuming 1 <= k" in repr(check_equal(Sum(warm(j), (j, k, k)), x))
    t = Symbol("t", integer=True)
    assert check_equal(Sum(warm(t), (t, 0, n)), y + n * x)


def test_cases_are_not_refuted_just_because_an_index_may_leave_its_sign():
    pair = Sum(warm(j), (j, k, k + 1))
    assert "A case needs 1 <= k" in refusal(check_cases([pair < d, pair >= d], raises=False))
    assert check_cases([pair < d, pair >= d], [k >= 1])
    assert check_cases([Eq(k, 0), pair >= 0])


def test_a_tick_warns_of_a_range_that_starts_below_the_sign_of_its_index():
    assert "may have dropped a case" in repr(check_equal(Sum(w[j], (j, 0, n)), w0 + T))
    shown = repr(check_equal(named("R", Sum(C[j + 1], (j, 0, n - 1))), Sum(C[j], (j, 1, n))))
    assert "Sum(C[j + 1], (j, 0, n - 1)) =" in shown and "may have dropped a case" in shown
    assert "may have dropped" not in repr(check_equal(Sum(w[k], (k, 0, n)), w0 + T))


@pytest.mark.parametrize("assumption", ["even", "odd", "prime", "rational", "irrational"])
def test_an_assumption_that_a_tick_cannot_show_is_refused(assumption):
    odd = {assumption: True}
    for letter in (Symbol("N", **odd), IndexedBase("u", **odd)[1], Function("g", **odd)(x)):
        verdict = check_at_most(letter, letter + 1, raises=False)
        assert f"`{assumption}=True`" in refusal(verdict)


def test_the_sign_of_a_function_is_shown():
    assert "g(x) > 0" in repr(check_less(0, Function("g", positive=True)(x)))


def test_adding_up_keeps_a_divisor_that_cancels():
    tick = check_at_most(x * y, x * y + 1)
    added = check_added(tick, 2, {x: 1 / p[i], y: p[i]}, (i, 1, f))
    assert "p[i] != 0 for 1 <= i <= f" in repr(added)


def test_a_value_for_a_symbol_leaves_the_family_of_that_letter_alone():
    tick = check_equal(due[k] * d, due[k] * q, [Eq(d, q)])
    assert judge_working(tick, Random(0)) and "q_{k}" not in tick._repr_markdown_()


def test_a_working_takes_no_letter_that_the_claim_has():
    delta = Symbol("Delta", nonnegative=True)
    assert "Let ${D =" in check_at_most(delta, 2 * delta + x)._repr_markdown_()
    assert r"\Delta = x + y" in check_at_most(x, named("Delta", x + y))._repr_markdown_()
    mine, total = Symbol("T", nonnegative=True), Sum(w[j], (j, 1, n))
    shown = check_at_most(mine * total, (mine + x) * total)._repr_markdown_()
    assert r"x \sum" in shown and "T =" not in shown


def test_two_formulas_of_one_name_are_written_out():
    old, new = named("K")(lambda t: t + 1), named("K")(lambda t: t + 2)
    assert repr(check_less(old(x), new(x))).startswith("✓ Proved. x + 1 < x + 2")
    assert WRITTEN_OUT in check_less(old(x), new(x + y))._repr_markdown_()
    assert "K(x) < K(x + 1)" in repr(check_less(old(x), old(x + 1)))
    bill = named("H", Sum(c[j] * p[j], (j, 1, n)))
    assert "H'" not in repr(check_equal(swapped(bill, p), swapped(bill, c), [a <= n, b <= n]))
    assert "x <= x + y" in repr(check_at_most(x, named("x", x + y)))
    assert WRITTEN_OUT in repr(check_at_most(0, named("C_")(lambda k: A(k))(k) + C[n]))


def test_an_argument_that_is_out_of_its_place_shows_its_name():
    cost = named("F")(lambda t, early=1, late=1: early * t + 3 * late)
    verdict = check_less(cost(x, early=2), cost(x, late=2), [x < 1])
    assert "F(x, 2) < F(x, late = 2)" in repr(verdict)


def test_two_letters_that_print_alike_are_refused():
    twins = {Symbol("C_k"): C[k], Symbol("w_1"): w[1], Symbol("λ"): Symbol("lambda")}
    for twin, entry in [*twins.items(), (sp.Dummy("k", integer=True), k)]:
        assert "both be shown as" in refusal(check_at_most(twin, twin + entry, raises=False))
    assert check_equal(w0, w[0])


def test_a_working_follows_a_variable_that_a_named_function_reads():
    rate = 2

    @named("G_")
    def scaled(k):
        return rate * Sum(w[j], (j, 1, k))

    @named("E_")
    def outer(k):
        return scaled(k) + x

    assert "G_{k} = 2" in check_at_most(0, outer(k))._repr_markdown_()
    rate = 3
    shown = check_at_most(0, outer(k))._repr_markdown_()
    assert "G_{k} = 3" in shown and "G_{k} = 2" not in shown


def test_a_case_is_read_as_typed_under_a_not_or_in_a_function():
    assert check_equal(Sum(sp.sign(j), (j, 0, n)), n + 1, raises=False).counterexample
    assert check_equal(Sum(Piecewise((0, ~(j <= 0)), (1, True)), (j, 0, n)), 1)
    assert check_equal(Sum(abs(j - 1) * sp.S(1) / 2, (j, 0, 1)), sp.S.Half)


def test_a_counterexample_has_a_number_for_a_position_in_a_case_that_never_arises():
    verdict = check_equal(Sum(Piecewise((x, j <= j + 1), (w[k], True)), (j, 1, n)), 0, raises=False)
    assert k in verdict.counterexample
