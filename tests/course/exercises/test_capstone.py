"""Sheet 10: its three ways to the optimum agree, and its checks refuse what is not exact."""

import runpy
from fractions import Fraction
from functools import cache, cmp_to_key
from itertools import combinations, permutations

import pytest
import sympy as sp
from sheet_support import NAMES, check_cells, checks_file, code_cells, run, source, time_limit

from gtdue import METHODS, random_instance
from gtdue.solver import coefficients
from gtdue_course.exercises import _functions, open_sheet


@pytest.fixture(scope="module")
def capstone():
    cells = code_cells(source(NAMES[10]))
    return run(cell for cell in cells if cell not in check_cells(source(NAMES[10])))


@pytest.fixture
def said(capsys):
    def feedback(name, answer):
        open_sheet("10", "s1").check(name, answer)
        return capsys.readouterr().out

    return feedback


def test_the_yardstick_the_fast_method_and_the_checks_search_agree(capstone):
    best_orders = runpy.run_path(checks_file(NAMES[10]))["best_orders"]
    for seed in range(6):
        shop = random_instance([2, 1, 2], seed=seed, low=seed % 2)
        for method in METHODS:
            least = capstone["search"](shop, method)
            assert least == capstone["least_cost"](shop, method)
            assert least == best_orders(shop.groups, method)[0]


def test_the_prose_has_its_numbers_right(capstone):
    orders = permutations(capstone["three_groups"].groups)
    assert sorted(capstone["cost_in_order"](order, "CON") for order in orders)[:3] == [42, 43, 45]
    (exception,) = (shop for shop in capstone["shops"] if not capstone["ratio_rule_is_best"](shop))
    open_sheet("10", "s1").grade("against_the_ratio", exception)
    X, Y, rust = capstone["X"], capstone["Y"], capstone["cost_with_rust"]
    assert (rust([Y, X]), rust([X, Y])) == (47, 43)
    assert [row[1:] for row in capstone["rows"]] == [[11, 12], [21, 15]]


def as_it_is(groups, cost):
    return groups


def pairwise(groups, cost):
    return sorted(groups, key=cmp_to_key(lambda a, b: cost((a, b)) - cost((b, a))))


def insertion(groups, cost):
    order = ()
    for g in groups:
        order = min(((*order[:i], g, *order[i:]) for i in range(len(order) + 1)), key=cost)
    return order


def adjacent_swaps(order):
    return [(*order[:i], order[i + 1], order[i], *order[i + 2 :]) for i in range(len(order) - 1)]


def swaps_moves_and_reversals(order):
    for i, j in combinations(range(len(order)), 2):
        a, *between, b = order[i : j + 1]
        for new in ((b, *between, a), (*between, b, a), (b, a, *between), (b, *between[::-1], a)):
            yield (*order[:i], *new, *order[j + 1 :])


def descent(neighbours, start=as_it_is):
    def search(groups, cost):
        order = tuple(start(groups, cost))
        while (best := min([order, *neighbours(order)], key=cost)) != order:
            order = best
        return order

    return search


def every_order(groups, cost):
    return min(permutations(groups), key=cost)


@pytest.fixture
def method_from(capstone, monkeypatch):
    """A `least_cost` made of a way to order groups. The random instances are left out."""
    monkeypatch.setattr(_functions, "cases", lambda shapes, hidden: ())
    charge = cache(capstone["least_charge"])

    def made(arrange, by_ratio):
        def least_cost(shop, method):
            def cost(order):
                weights = [coefficients(group, method)[1] for group in order]
                return sum(charge(g, sum(weights[i:]), method) for i, g in enumerate(order, 1))

            ratio = lambda group: capstone["ratio"](group, method) if by_ratio else 0  # noqa: E731
            return cost(arrange(sorted(shop.groups, key=ratio), cost))

        return least_cost

    return made


@pytest.mark.parametrize("by_ratio", [False, True], ids=["as listed", "by ratio"])
@pytest.mark.parametrize(
    "arrange",
    [
        as_it_is,
        pairwise,
        insertion,
        lambda groups, cost: insertion(groups[::-1], cost),
        descent(adjacent_swaps),
        descent(swaps_moves_and_reversals),
        descent(swaps_moves_and_reversals, start=pairwise),
        descent(swaps_moves_and_reversals, start=insertion),
    ],
)
def test_a_method_that_is_not_exact_is_refused(arrange, by_ratio, method_from, said):
    assert "A best order is" in said("least_cost", method_from(arrange, by_ratio))


@time_limit(0.2)
def test_brute_force_is_refused(method_from, said):
    assert "only 1,024 subsets" in said("least_cost", method_from(every_order, False))


def test_sympys_infinity_is_a_ratio(capstone, said):
    def ratio(group, method):
        return capstone["ratio"](group, method) if coefficients(group, method)[1] else sp.oo

    assert "✓" in said("ratio", ratio)


@pytest.mark.parametrize(
    ("divisor", "cause"),
    [
        (lambda group, weight: group.due_date_cost, "and not by w_0"),
        (lambda group, weight: sum(group.position_weights), "and not by T"),
        (lambda group, weight: 2 * weight, None),
    ],
)
def test_a_wrong_divisor_is_not_blamed_on_the_setup(divisor, cause, capstone, said):
    def ratio(group, method):
        weight = coefficients(group, method)[1]
        return capstone["ratio"](group, method) * Fraction(weight, divisor(group, weight))

    feedback = said("ratio", ratio)
    assert "✗" in feedback and "includes the setup" not in feedback
    assert cause in feedback if cause else "likely cause" not in feedback


def test_the_charge_may_be_written_with_the_named_total(capstone, said):
    charge = capstone["charge"].subs(capstone["L"], capstone["total_weight"])
    assert "The checker proves it" in said("charge", charge)
    assert "✗" in said("charge", charge + capstone["total_weight"])
