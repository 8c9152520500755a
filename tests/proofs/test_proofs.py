"""The checker's three verdicts, and its refusals."""

from fractions import Fraction

import practice_claims
import pytest
import sympy as sp
from sympy import Eq, Min, Ne, Sum
from true_claims import CLAIMS, MEDIAN, SORTED, piece, total

from gtdue_course.notation import A, C, T, Z, d, eta, j, k, m, n, p, sigma, w, w0, x, y
from gtdue_proofs import (
    ProofError,
    check_at_most,
    check_cases,
    check_equal,
    check_less,
    for_all,
    in_order,
    named,
    with_numbers,
)
from gtdue_proofs import _checks as checks

CHECKS = {"=": check_equal, "<=": check_at_most, "<": check_less}
SLOW = pytest.mark.slow
BEYOND_IT = {
    "Lemma 2 for three jobs",
    "no quote beats the prices",
    "no peak",
    "both ends of a window",
    "unequal penalties",
    "against the reversed order",
}
e, z = sp.Symbol("e", positive=True), sp.Symbol("z", real=True)
h, loose = sp.Symbol("h", integer=True), sp.Symbol("N")
f = sp.Function("f")


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        *(pytest.param(*each, id=each[0]) for each in CLAIMS.items()),
        *(pytest.param(*each, id=each[0], marks=SLOW) for each in practice_claims.CLAIMS.items()),
    ],
)
def test_true_claims_are_proved_or_known_to_be_beyond_the_checker(name, claim):
    left, sign, right, given = claim
    verdict = CHECKS[sign](left, right, given, raises=False)
    assert repr(verdict).startswith("? Undecided" if name in BEYOND_IT else "✓ Proved")
    assert verdict.counterexample is None


FALSE = [
    (total(w[j], 1, k) + total(w[j], k, n), "=", T, [k >= 1]),
    (total(w[j + 1]), "=", T, []),
    (total(w[j] * C[j]), "=", C[j] * T, []),
    (Sum(w[j] * A(h), (h, 1, n)), "=", T**2, []),
    (abs(x - y), "=", y - x, []),
    # A fact about one j says nothing about the index of a sum.
    (total(abs(C[j] - x)), "=", total(C[j] - x), [C[j] >= x]),
    (0, "<=", total(C[j] - x), [C[j] >= x]),
    (x * z, "<=", y * z, [x <= y]),
    (0, "<=", z, []),
    (0, "<", T, []),
    (x, "<", y, [x <= y]),
    (x * w[j], "<", y * w[j], [x < y]),
    # Once shifted, the index is no longer positive.
    (total(C[j - 1] * abs(j - 2)), "=", total(C[j - 1] * (j - 2)), []),
    (Z(C[k]), "<=", Z(d), MEDIAN),
    (Z(C[k + 1]), "<=", Z(d), [SORTED, *MEDIAN, k < n]),
    (Z(d), "=", piece(d, k), [SORTED, k >= 1, C[k] <= d]),
    # The j of the argument is not the j of the sum inside the name.
    (Z(C[j]), "=", w0 * C[j], []),
    (T, "<=", w0, [n >= 20]),
    (Z(C[k]), "<=", Z(d), [SORTED, k >= 1, sigma(k) >= 0, n >= 8]),
    (sp.Piecewise((y / x, x > 0), (0, True)) * x, "=", y, []),
    (2**n, "<", 3, []),
    (x, "<=", x**2, []),
    (w[k], "<=", w[m], [in_order(w, 1, n), k <= m, m <= n]),
]


@pytest.mark.parametrize(("left", "sign", "right", "given"), FALSE, ids=str)
def test_false_claims_are_answered_with_numbers(left, sign, right, given):
    with pytest.raises(ProofError, match="✗ False") as caught:
        CHECKS[sign](left, right, given)
    a, b = (with_numbers(side, caught.value.counterexample) for side in (left, right))
    assert not {"=": a == b, "<=": a <= b, "<": a < b}[sign]


def test_the_values_are_the_smallest_and_both_sides_are_worked_out():
    verdict = check_at_most(Z(d + x, C[j] + x), Z(d), raises=False)
    assert not verdict
    assert verdict.counterexample == {n: 1, d: 1, w0: 2, x: 3, C: [4], w: [5]}
    assert "Right: Z(d) = 5*Abs(4 - 1) + 2*1 = 17" in repr(verdict)


def test_the_error_carries_the_residual():
    with pytest.raises(ProofError) as caught:
        check_equal(A(k - 1), A(k))
    assert caught.value.residual == w[k]


def test_a_fact_about_one_position_earns_a_hint():
    assert "import for_all`" in repr(check_at_most(0, total(C[j] - x), [C[j] >= x], raises=False))


@pytest.mark.parametrize(
    ("left", "right", "given", "shown"),
    [
        (total(w[j], 1, k) + total(w[j], k + 1, n), T, [], "presuming k <= n;"),
        (Sum(1 / m, (j, 1, m)), 1, [], "presuming m != 0;"),
        (total((p[j] + 1) / p[j]), n + total(1 / p[j]), [], "presuming p[j] != 0 for 1 <= j <= n;"),
        (A(loose + 1), A(loose) + w[loose + 1], [], "presuming Contains(N, Integers), 0 <= N;"),
        (abs(x - y), y - x, [x <= y], "if x <= y; for all x, y >= 0."),
        (f(x), f(y), Eq(x, y), "if x = y;"),
        (A(n + 1), T + w[n + 1], [n >= 10**7, T > 0], "No small numbers meet"),
        (x + x, 2 * x, [x != y], "bare `True`"),
    ],
)
def test_a_tick_shows_what_it_rests_on(left, right, given, shown):
    assert shown in repr(check_equal(left, right, given))


def test_a_range_that_the_hypotheses_imply_is_not_repeated():
    assert "presuming" not in repr(check_at_most(0, total(w[j], k + 1, n), given=[k < n]))


def test_what_sympy_cancels_before_the_call_still_counts():
    assert "presuming x != 0" in repr(check_equal(x / x, 1))
    rounded = 0.1 * e + 0.2 * e
    assert check_equal(rounded, 0.3 * e) and not check_less(0.3 * e, rounded, raises=False)
    assert not check_less(0, 0.1 * e + 0.2 * e - 0.3 * e, raises=False)
    assert not check_at_most(1 + 1e-20, 1, raises=False)
    assert not check_equal(Sum(abs(j - 1), (j, 0, n)), Sum(j - 1, (j, 0, n)), raises=False)
    verdict = check_equal(
        Sum(sp.Piecewise((0, Eq(j, 0)), (1, True)), (j, 0, n), (h, 1, 1)), n + 1, raises=False
    )
    assert verdict.counterexample == {n: 1}
    assert check_equal(x * (1 / 3) * 3, x)


@pytest.mark.parametrize(
    ("left", "right", "given", "reason"),
    [
        (total(e, k + 1, n), 0, [k > n], "needs k <= n for the range of"),
        (1 / x, 0, [x <= 0], "needs x != 0 to divide by"),
        (total(e, 5, 2), 0, [], "runs backwards"),
        (total(e, 3, k) + total(e, k + 1, 1), 0, [], "contradicts the rest of the claim"),
        (total(named("t_")(lambda j: abs(j - 1))(j), 0, n), 0, [], "starts below what j was"),
        (w0, 0, [sigma(n) < 0], "cannot hold: sigma"),
        (x, y, [x < 0], "cannot hold"),
        (x, y, [in_order(C, 1, n), C[n] < C[1]], "cannot hold"),
        (sp.Product(w[j], (j, 1, 3)), w0**3, [Eq(w[j], w0)], "does not understand `Product`"),
        (total(sp.Symbol("w_j")), 0, [], "plain symbol w_j"),
        (0, abs(x - z), [x != z], "from sympy import Eq, Ne"),
        (0, abs(x - z), [x == z], "write `Eq(a, b)`"),
        (0, 0.1 * e + 0.2 * e - 0.3 * e, [], "result of rounding"),
        (x, sp.Symbol("x", positive=True), [], "Two different symbols are called x"),
        (0, w, [], "needs an index"),
        (0, w[n / 2], [], "whole number"),
        (0, total(w[j], 1, sp.oo), [], "whole number"),
        (0, sp.sqrt(z), [], "a real number"),
        (0, sp.I, [], "does not understand"),
        (0, "x", [], "got a `str`"),
        (x < y, 1, [], "Each side"),
        (0, x, [y], "Expected an inequality"),
        (0, x, [~for_all(j, 1, n, w[j] > 0)], "not be negated"),
    ],
)
def test_refusals_name_their_cause(left, right, given, reason):
    with pytest.raises(ProofError, match="Not checked") as caught:
        check_less(left, right, given)
    assert reason in str(caught.value) and isinstance(caught.value, ValueError)
    assert caught.value.counterexample is None


def test_an_undecided_claim_says_what_is_left_and_what_is_not_understood():
    with pytest.raises(ProofError, match=r"(?s)left to show is 0 < 2\*\*n - n.*Of 2\*\*n"):
        check_less(n, 2**n)


def test_the_advice_on_an_undecided_claim_works_as_typed():
    heavy = [k <= n, k >= 1, 2 * w[k] >= w0 + T]
    verdict = check_at_most(Z(C[k]), Z(d), heavy, raises=False)
    hypothesis, _, statement, *_ = repr(verdict).split("`")[1::2]
    names = {"n": n}
    exec(statement, names)
    assert check_at_most(Z(C[k]), Z(d), [*heavy, eval(hypothesis, names)])


def test_running_out_of_steps_is_undecided(monkeypatch):
    monkeypatch.setattr(checks, "STEPS", 5000)
    assert "Undecided" in repr(check_at_most(A(k), T, [k <= n], raises=False))


def test_cases_are_counted():
    between = [(C[i] <= d) & (d <= C[i + 1]) for i in (1, 2)]
    assert check_cases(between, raises=False).counterexample == {d: 1, C: [2, 3, 4]}
    assert check_cases([d <= C[1], *between, d >= C[3]])
    assert "empty" in repr(check_cases([], raises=False))


def test_a_name_is_dropped_once_it_would_mislead():
    assert T.subs(n, 2) == Sum(w[j], (j, 1, 2)) and T.subs(k, 2) is T
    assert check_equal(A(j) - A(j - 1), w[j])


def test_a_tick_keeps_names_and_order_and_folds_the_rest():
    tick = check_equal(Z(d + x, C[j] + x) - Z(d), x * w0 + 0 * eta(j))._repr_markdown_()
    shown, working, folded = tick.split("<details>")
    assert shown.index(r"Z{\left(d + x, C_{j} + x\right)}") < shown.index(r"- Z{\left(d\right)}")
    assert r"= x w_{0} + 0 \eta_{j}" in shown and r"\sum" not in shown
    assert r"\sum_{j=1}^{n} w_{j} \left|{C_{j} - d}\right|" in folded
    assert "both sides come to" in working


@pytest.mark.parametrize(
    ("expression", "latex"),
    [
        (w[j] * (x - C[j]), r"w_{j} \left(x - C_{j}\right)"),
        (-y * (x + 1), r"-y \left(x + 1\right)"),
        (x - 2 * y, r"x - 2 y"),
        (x / y, r"\frac{x}{y}"),
        (Min(x, y) ** 2, r"{\left(\min\left(x, y\right)\right)}^{2}"),
        (sp.Symbol("$<b>"), r"\text{??b?}"),
    ],
)
def test_formulas_are_written_as_a_person_would(expression, latex):
    tick = check_equal(expression, expression)._repr_markdown_()
    assert "both sides are" in tick and f"{{{latex}}}$" in tick


def test_a_students_own_function_is_not_called_again():
    sides = iter([x, y])
    assert check_at_most(next(sides), x + 1)
    assert next(sides) == y


def test_a_notebook_gets_the_answer_and_no_traceback(monkeypatch):
    shown = []
    monkeypatch.setattr("IPython.display.display", shown.append)
    with pytest.raises(ProofError) as caught:
        check_less(named("g", x), y, given=[Ne(x, y)])
    for _ in range(2):
        assert caught.value._render_traceback_() == [
            "The cell stops at a false claim. If you broke it on purpose, that worked."
        ]
    assert len(shown) == 1
    assert r"${g \lt y}$ fails at" in shown[0]._repr_markdown_()


def test_with_numbers_says_what_is_missing():
    assert with_numbers(x * T, {x: Fraction(1, 2), n: 2, w: [1, 2]}) == Fraction(3, 2)
    with pytest.raises(ValueError, match=r"w\[3\]"):
        with_numbers(T, {n: 3, w: [1, 2]})
    with pytest.raises(ValueError, match="from 3 to 1"):
        with_numbers(total(w[j], 3, n), {n: 1, w: [1]})
