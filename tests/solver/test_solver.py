import inspect
import pickle
import re
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import exact, instances, methods

from gtdue import (
    METHODS,
    Group,
    InputError,
    Instance,
    Schedule,
    evaluate,
    exhaustive_search,
    paper_example,
    random_instance,
    solve,
)
from gtdue.solver import coefficients, median_position, optimal_cost, order_groups
from gtdue_course import solve_as_printed


def instance_of(*rows):
    return Instance([Group(f"G{i}", *row) for i, row in enumerate(rows, 1)])


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=300)
@given(instance=instances() | instances(exact, most_jobs=3))
def test_solver_matches_exhaustive_search(method, instance):
    best = solve(instance, method)
    assert best.cost == exhaustive_search(instance, method).cost
    assert best.cost == evaluate(instance, method, best.plan).cost
    assert best.cost == optimal_cost(instance, method)
    assert not isinstance(best.cost, float)


@given(instances(st.floats(0, 100), most_jobs=3), methods)
def test_floats_match_up_to_rounding(instance, method):
    best = solve(instance, method)
    assert best.cost == pytest.approx(exhaustive_search(instance, method).cost, abs=1e-8)
    assert best.cost == evaluate(instance, method, best.plan).cost
    assert best.cost == pytest.approx(optimal_cost(instance, method), abs=1e-8)


def test_every_number_printed_for_example_1():
    shop = paper_example()
    best = solve(shop, "con")
    assert [median_position(g) for g in shop.groups] == [2, 2, 3]
    assert [coefficients(g, "CON") for g in shop.groups] == [
        ([2, 4, 3], 2),
        ([1, 4, 5, 3], 1),
        ([5, 9, 11, 10, 7], 5),
    ]
    assert best.group_order == ["G3", "G1", "G2"]
    assert " ".join(job.job[1:] for job in best.jobs) == (
        "3-1 3-2 3-3 3-4 3-5 1-3 1-1 1-2 2-2 2-3 2-4 2-1"
    )
    assert best.plan.due_dates == {"G3": 18, "G1": 38, "G2": 58}


@pytest.mark.parametrize(("method", "cost"), [("CON", 389), ("SLK", 324), ("DIF", 739)])
def test_costs_of_example_1(method, cost):
    assert solve(paper_example(), method).cost == cost
    assert exhaustive_search(paper_example(), method).cost == cost


@pytest.mark.parametrize(
    ("fault", "method", "instance", "printed", "optimum"),
    [
        ("E1", "DIF", instance_of((1, [1], [1], 1), (1, [2], [2], 1)), 8, 7),
        ("E2", "CON", instance_of((1, [1], [1], 1), (1, [2], [1], 2)), 8, 7),
        ("E2", "SLK", instance_of((1, [1], [1], 1), (1, [2], [1], 2)), 5, 4),
        ("E3", "SLK", instance_of((1, [1, 2, 2], [1, 2, 1], 1)), 6, 5),
        ("E3", "SLK", paper_example(), 334, 324),
    ],
)
def test_each_fault_alone_spoils_its_counterexample(fault, method, instance, printed, optimum):
    others = {"E1", "E2", "E3"} - {fault}
    assert solve_as_printed(instance, method, [fault]).cost == printed
    assert solve_as_printed(instance, method, others).cost == optimum
    assert solve(instance, method).cost == exhaustive_search(instance, method).cost == optimum


def test_ratios_too_close_for_floats_are_told_apart():
    big = 10**30
    instance = instance_of((0, [big + 1], [big], big), (0, [big + 2], [big + 1], big + 1))
    assert solve(instance, "CON").group_order == ["G2", "G1"]


@given(st.lists(st.tuples(exact, exact), min_size=1, max_size=8))
def test_group_order_is_a_stable_sort_by_exact_ratio(blocks):
    def ratio(i):
        length, weight = blocks[i]
        return Fraction(length) / weight if weight else float("inf")

    assert order_groups(*zip(*blocks, strict=True)) == sorted(range(len(blocks)), key=ratio)


def test_a_large_group_costs_what_the_price_list_says():
    instance = random_instance([5000], high=10**6)
    assert solve(instance, "CON").cost == optimal_cost(instance, "CON")


def test_ties_go_to_the_earliest():
    twin = (1, [2, 2, 2], [0, 0, 0], 0)
    best = solve(instance_of(twin, twin), "CON")
    assert best.group_order == ["G1", "G2"]
    assert [job.job for job in best.jobs[:3]] == ["J1", "J2", "J3"]
    assert solve(instance_of((1, [1, 1], [1, 1], 0)), "CON").jobs[0].due_date == 2
    assert solve(instance_of((1, [1], [3], 3)), "DIF").jobs[0].due_date == 0


def test_numpy_integers_do_not_overflow():
    big = np.array([2**62, 2**62])
    assert solve(instance_of((np.int8(0), big, big, 2**70)), "CON").cost == 3 * 2**124


@pytest.mark.parametrize("sizes", [[9], [1] * 10, [7] * 5, [50_000]])
def test_exhaustive_search_refuses_what_it_cannot_finish(sizes):
    with pytest.raises(InputError, match="too large"):
        exhaustive_search(random_instance(sizes), "CON")


def test_a_seed_fixes_the_instance():
    group = random_instance([3], seed=7).groups[0]
    assert group == Group("G1", 3, [6, 1, 5], [4, 1, 5], 2)
    assert random_instance(seed=1) != random_instance(seed=2)


def test_a_schedule_can_be_pickled():
    best = solve(paper_example(), "SLK")
    assert pickle.loads(pickle.dumps(best)).jobs == best.jobs


def test_solving_does_not_switch_off_the_garbage_collector(monkeypatch):
    monkeypatch.setattr("gc.disable", lambda: pytest.fail("that affects the whole process"))
    assert solve(paper_example(), "CON").cost == 389


def test_a_schedule_made_by_hand_builds_its_rows():
    best = solve(paper_example(), "DIF")
    assert Schedule(best.instance, "DIF", best.cost, lambda: best.plan).jobs == best.jobs


def test_the_solver_that_lessons_show_has_no_private_name():
    source = inspect.getsource(inspect.getmodule(solve))
    assert re.findall(r"\b_\w+", source[source.index("\ndef ") :]) == []


def test_importing_gtdue_loads_only_the_standard_library():
    script = (
        "import sys; before = set(sys.modules); import gtdue;"
        "print(*{m.split('.')[0] for m in set(sys.modules) - before} - sys.stdlib_module_names)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["gtdue"]
