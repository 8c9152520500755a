"""A verdict speaks of the claim that was meant, and a counterexample can be learnt from."""

import pytest
import sympy as sp
from sympy import Eq, Ne, Piecewise, Sum
from true_claims import SORTED, total

from gtdue_course.notation import A, C, T, Z, d, due, j, k, m, n, p, sigma, w, w0, x, y
from gtdue_proofs import check_at_most, check_cases, check_equal, check_less, for_all, named


def test_a_case_is_checked_although_its_neighbour_has_no_meaning_there():
    either = Eq(m, 0) | (A(m - 1) >= 0)
    assert check_at_most(1, m, either, raises=False).counterexample == {m: 0}
    assert check_less(0, x, Eq(x, 0) | (y / x > 1), raises=False).counterexample[x] == 0
    assert check_less(0, x, (x > 0) >> (y / x > 1), raises=False).counterexample[x] == 0


def test_the_whole_of_lemma_3_is_proved_with_nothing_presumed():
    best = Piecewise((C[k], k >= 1), (0, True))
    median = [SORTED, k <= n, Eq(k, 0) | (sigma(k - 1) < 0), sigma(k) >= 0]
    assert "presuming" not in repr(check_at_most(Z(best), Z(d), median))
    assert check_at_most(Z(C[k]), Z(d), median, raises=False).counterexample[k] == 0


def test_a_later_case_of_a_piecewise_need_not_make_sense_at_an_earlier_one():
    steps = Piecewise((5, Eq(x, 0)), (1, y / x > 1), (2, True))
    assert check_at_most(steps, 2, raises=False).counterexample[x] == 0


@pytest.mark.parametrize(
    ("right", "given", "lost"),
    [
        (A(m - 1), [Eq(m, 0) | (m > 3)], "m = 0"),
        (1 / x + Piecewise((1, x > 0), (2, True)), [], "x <= 0"),
        (total(1 / p[j]), [for_all(j, 1, n, Eq(p[j], 0) | (p[j] > 2))], "p[j] = 0"),
    ],
)
def test_a_presumption_may_not_rule_out_a_typed_case(right, given, lost):
    verdict = check_at_most(0, right, given, raises=False)
    assert not verdict and f"rules out the case {lost}." in repr(verdict)


def test_a_case_covers_nothing_where_it_has_no_meaning():
    mean = total(w[j] * C[j]) / T
    verdict = check_cases([d < mean, d >= mean], raises=False)
    assert verdict.counterexample[w] == [0] and "it needs T != 0" in repr(verdict)
    assert "presuming" not in repr(check_cases([d < mean, d >= mean, T <= 0]))
    ratios = total(w[j] / p[j])
    assert check_cases([ratios < 1, ratios >= 1], raises=False).counterexample[p] == [0]
    assert check_cases([ratios < 1, ratios >= 1], for_all(j, 1, n, p[j] > 0))


def test_an_index_that_is_declared_again_is_the_same_index_or_is_refused():
    again = sp.Symbol("j", integer=True)
    assert check_equal(Z(2 * d, 2 * C[again]), 2 * Z(d))
    assert not check_equal(Z(C[again]), w0 * C[again], raises=False)
    mixed = check_equal(Sum(p[j], (again, 1, n)), n * p[j], raises=False)
    assert "Not checked. Two different symbols are called j" in repr(mixed)


def test_a_named_function_has_to_say_whether_its_argument_varies():
    unclear = named("L")(lambda time: total(sp.Max(time - d, 0)))
    verdict = check_equal(unclear(C[j]), n * sp.Max(C[j] - d, 0), raises=False)
    assert "Not checked" in repr(verdict) and "a default in `j`" in repr(verdict)
    clear = named("L")(lambda time=C[j]: total(sp.Max(time - d, 0)))
    assert check_at_most(total(C[j] - d), clear(C[j]))
    up_to = named("R")(lambda last: total(last * p[j], 1, last))
    assert check_equal(up_to(j), j * Sum(p[m], (m, 1, j)))


def test_a_comparison_that_python_decided_is_refused_wherever_it_was_typed():
    def first(place):
        return Piecewise((1, place == 1), (0, True))

    either = [(k == 0) | (k > 2)]
    verdicts = {
        "y != 1": check_less(0, x, given=[(y != 1) & (x > 0)], raises=False),
        "m == k": check_equal(Piecewise((x, m == k), (0, True)), 0, raises=False),
        "k == 0": check_less(2, k, either, raises=False),
        "place == 1": check_equal(total(first(j)), 0, raises=False),
    }
    for comparison, verdict in verdicts.items():
        assert f"Not checked. `{comparison}` became" in repr(verdict)


def test_a_comparison_in_an_earlier_cell_is_found():
    cells = ["either = [(k == 0) | (k > 2)]", "%not python", "the running cell"]
    either = [k > 2]
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(globals(), "In", [cell.replace("either", "EARLIER") for cell in cells])
        patch.setitem(globals(), "EARLIER", either)
        assert "`k == 0` became" in repr(check_less(2, k, EARLIER, raises=False))  # noqa: F821


def test_pythons_own_tests_are_left_alone():
    method = "CON"
    others = [C[i] <= d for i in range(1, 4) if i != 2 and i != 5]
    assert check_at_most(Piecewise((C[3], method == "CON"), (x, True)), d, others)


def test_the_advice_on_equations_works_as_typed():
    advice = repr(check_equal(x, y, given=[x == y], raises=False)).split("`")
    names = {"a": x, "b": y}
    exec(advice[-6], names)
    assert (eval(advice[-4], names), eval(advice[-2], names)) == (Eq(x, y), Ne(x, y))


def test_a_symbol_and_a_family_with_one_letter_are_both_shown():
    verdict = check_at_most(d, due[1] + due[2], raises=False)
    assert "fails at d = 4, d[1] = 1, d[2] = 2." in repr(verdict)
    assert "for all d, d[i] >= 0" in repr(check_at_most(d, d + due[1]))


def test_another_job_is_preferred_to_a_zero_or_a_tie():
    values = check_less(T, w0, given=[w0 >= T], raises=False).counterexample
    assert values == {n: 2, w0: 3, w: [1, 2]}
    assert check_at_most(T, A(k), k <= n, raises=False).counterexample == {k: 1, n: 2, w: [1, 2]}


def test_zeros_and_ties_are_used_only_where_they_are_needed():
    assert check_less(0, x * (y + d), raises=False).counterexample == {d: 1, x: 0, y: 2}
    assert check_less(0, d * abs(x - y), raises=False).counterexample == {d: 1, x: 2, y: 2}


def test_a_fixed_position_takes_the_right_case_of_a_piecewise():
    """The large numbers keep the search for a counterexample from coming first."""
    date = Piecewise((0, Eq(k, 0)), (C[k], True))
    assert check_equal(date, 0, Eq(k, 0))
    assert not check_equal(date, C[k], [Eq(k, 0), C[k] >= 1, T >= 1, n >= 100], raises=False)
    assert check_equal(Piecewise((x, k <= 1), (y, True)), x, Eq(k, 0))
