"""The second judge catches a prover that has been spoiled, and leaves true claims alone."""

from fractions import Fraction
from importlib import import_module
from random import Random

import pytest
import sympy as sp
from hypothesis import HealthCheck, assume, given, settings
from oracle import Meaningless, Point, allowed, truth
from sympy import Eq, IndexedBase, Piecewise, Sum
from typed_claims import FUNCTIONS, PRELUDE, formulas

from gtdue_course.notation import (
    A,
    C,
    T,
    W,
    Z,
    best_d,
    c,
    completions,
    d,
    due,
    f,
    h,
    i,
    j,
    k,
    median,
    n,
    p,
    r,
    sigma,
    w,
    w0,
    x,
    y,
)
from gtdue_proofs import (
    _adding,
    _arithmetic,
    _chain,
    _checks,
    _gate,
    _names,
    _prover,
    _sums,
    check_added,
    check_at_most,
    check_cases,
    check_chain,
    check_equal,
    check_induction,
    check_less,
    check_sorting,
    for_all,
    in_order,
)
from gtdue_proofs._working import NO_REASON, board, bounding

OVERRULED = "The second judge found these numbers"
DONE = Sum(p[h], (h, 1, j))


def forget():
    for cached in (_sums.plain, _names.made, board._follows):
        cached.cache_clear()


@pytest.fixture
def spoil(monkeypatch):
    """Replace a part of the prover. The search for numbers would otherwise hide most faults."""
    monkeypatch.setattr(_checks, "find", lambda *facts, **options: None)
    forget()
    yield monkeypatch.setattr
    forget()


@pytest.fixture
def credulous(spoil):
    spoil(_checks, "_is_proved", lambda goal, facts, failure: True)


def assert_overruled(verdict):
    assert not verdict and repr(verdict).startswith("✗ False.") and OVERRULED in repr(verdict)
    assert verdict._repr_markdown_().count("$") % 2 == 0


@pytest.mark.parametrize(
    ("check", "left", "right", "facts"),
    [
        pytest.param(check_less, w[1], T, [for_all(j, 1, n, w[j] > 0)], id="one term"),
        pytest.param(check_less, 0, A(k), [for_all(j, 1, k, w[j] > 0)], id="an empty sum"),
        pytest.param(check_less, C[1], C[2], [in_order(C, 1, 2), C[1] > 0], id="a tie"),
        pytest.param(check_less, 0, x * y + T, [], id="zeros"),
        pytest.param(check_at_most, x, x**2, [], id="a fraction"),
        pytest.param(check_at_most, 0, c[1] + 1, [], id="a negative number"),
        pytest.param(check_equal, C[n], r + n * p[1], [completions], id="a defined family"),
        pytest.param(check_less, Z(best_d), Z(d), [completions, *median, d > C[n]], id="flat"),
        pytest.param(check_at_most, sigma(k), w[k], [*median, k >= 2], id="the median"),
        pytest.param(check_at_most, T, w0, [n >= 30], id="a large size"),
        pytest.param(check_at_most, x, y, [Eq(7 * x + 11 * y, 1000), x > 90], id="numbers from Z3"),
        pytest.param(check_equal, Sum(w[j], (j, 0, n)), T, [w0 > 0], id="w_0 is w[0]"),
    ],
)  # fmt: skip
def test_a_prover_that_accepts_anything_is_overruled(credulous, check, left, right, facts):
    verdict = check(left, right, facts, raises=False)
    assert_overruled(verdict)
    relation = {check_less: sp.Lt, check_at_most: sp.Le, check_equal: sp.Eq}[check]
    point = Point(verdict.counterexample)
    assert allowed(point, facts)
    assert truth(point, relation(left, right, evaluate=False), facts) is False


def test_a_function_of_unknown_values_gets_numbers_too(credulous):
    g = sp.Function("g", real=True)
    verdict = check_equal(g(x), g(x + 1), raises=False)
    assert_overruled(verdict)
    at = verdict.counterexample[x]
    assert verdict.counterexample[g(at)] != verdict.counterexample[g(at + 1)]


def test_each_principle_is_overruled(credulous, spoil):
    assert_overruled(check_cases([x < 1, x > 1], raises=False))
    assert_overruled(check_cases([y / x < 1, y / x >= 1], raises=False))
    assert_overruled(check_induction(n * w[1] >= T, on=n, raises=False))
    assert_overruled(check_chain(x + y + 1, y, x, 0, raises=False))  # its ends are in order
    assert_overruled(check_sorting(Sum(DONE, (j, 1, n)), -p[j], [p], raises=False))
    assert_overruled(check_sorting(Sum(c[j] * p[j], (j, 1, n)), p[j], [p], c[j], raises=False))
    assert_overruled(check_sorting(for_all(j, 1, n, due[j] >= DONE), p[j], [p, due], raises=False))


def test_adding_up_that_drops_its_conditions_is_overruled(spoil):
    ordered, own = check_at_most(x, y, [x <= y]), check_at_most(x, x * w0, [w0 >= 1])
    spoil(_adding, "proves", lambda *question: True)
    assert_overruled(check_added(ordered, w[i], {x: p[i], y: w[i]}, (i, 1, f), raises=False))
    new = IndexedBase("Z", real=True)
    assert_overruled(check_added(own, new[i], {x: p[i]}, (i, 1, f), raises=False))


def test_a_chain_that_shows_a_wrong_equals_sign_is_overruled(spoil):
    spoil(_chain, "_says", lambda result, link: True)
    assert_overruled(check_chain(x + y, x, using=[check_equal(x + x, 2 * x)], raises=False))


def test_a_normal_form_that_divides_by_zero_is_overruled(spoil):
    spoil(_names, "NOT_NUMBERS", ())
    total = Sum(1 / (j - 1), (j, 2, n))
    assert_overruled(check_equal(abs(total + 1), abs(total), raises=False))


def test_a_case_that_leaves_its_sum_is_overruled(spoil):
    for module in ("concrete.expr_with_limits", "functions.elementary.piecewise"):
        spoil(import_module(f"sympy.{module}"), "piecewise_fold", sp.piecewise_fold)
    before, after = (Sum(Piecewise((1, case), (0, True)), (h, 1, n)) for case in (h <= j, h > j))
    assert_overruled(check_equal(Sum(before * after, (j, 1, n)), 0, raises=False))


def test_a_wrong_sum_of_powers_is_overruled(spoil):
    spoil(_sums, "_power_sum", lambda power: lambda end: end ** (power + 1))
    assert_overruled(check_equal(Sum(j, (j, 1, n)), n**2, raises=False))


def test_a_prover_that_looks_at_one_order_only_is_overruled(spoil):
    spoil(_prover, "_orders", lambda cuts, facts, effort: [sorted(cuts, key=str)])
    assert_overruled(check_at_most(A(k), T, raises=False))


def test_a_presumption_that_is_not_shown_is_caught(spoil):
    spoil(_checks, "_unstated", lambda conditions, given: [])
    assert "has no meaning at x = 0" in repr(check_equal(x / x, 1, raises=False))


def test_without_the_second_judge_the_false_tick_would_show(credulous, spoil):
    spoil(_gate, "second_opinion", lambda tick: tick)
    assert check_at_most(x, x**2)


def test_a_working_with_a_false_line_is_not_shown(spoil):
    spoil(bounding, "bound_for", lambda _, bracket: (sp.Ge, sp.S.Zero))
    spoil(board, "_is_proved", lambda fact, facts: True)
    tick = check_at_most(Z(0), Z(d), [w0 >= T])
    assert len(list(tick._working([]))) > 1 and NO_REASON in tick._repr_markdown_()


def test_a_tick_that_could_not_be_tried_says_so():
    assert "could not try" in repr(check_less(0, sp.exp(x)))
    assert "could not try" not in repr(check_equal(sp.sqrt(x) ** 2, x))
    bill = sp.Min(w0, T) * r + Sum(W(j) * p[j], (j, 1, n))
    assert "could not try" not in repr(check_equal(Z(best_d), bill, [completions, median]))


@settings(max_examples=60, suppress_health_check=list(HealthCheck))
@given(formulas(3))
def test_its_arithmetic_agrees_with_the_oracles(text):
    exec(PRELUDE + FUNCTIONS, names := {})
    try:
        formula = eval(text, names)
    except (TypeError, ValueError):  # SymPy will not build it
        assume(False)
    assume(not formula.has(sp.zoo, sp.nan, sp.oo, sp.ITE, sp.Float, names["N"]))
    random = Random(0)
    for _ in range(5):
        ours = _arithmetic.Point(lambda letter: Fraction(random.randint(0, 3)), 10**6, {})
        try:
            value = ours.value(formula, {})
        except _arithmetic.NoMeaning:
            value = None
        theirs = Point()
        theirs.values = {key if key[1:] else key[0]: v for key, v in ours.numbers.items()}
        theirs.random = random
        try:
            assert theirs(formula) == value
        except Meaningless:
            assert value is None


def test_it_refutes_a_claim_that_the_search_leaves_open(spoil):
    verdict = check_at_most(T, n * w[1], raises=False)
    assert truth(Point(verdict.counterexample), n * w[1] >= T, []) is False
