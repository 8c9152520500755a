"""The conjecture tester finds real, small counterexamples, and is honest when it finds none."""

import hashlib

import numpy as np
import pytest
import sympy

from gtdue import Group, InputError, Instance, evaluate, exhaustive_search, solve
from gtdue.solver import assign_due_dates
from gtdue_course import solve_as_printed
from gtdue_course._conjecture import find_counterexample


def rows(instance):
    return [
        (g.setup, list(g.processing_times), list(g.position_weights), g.due_date_cost)
        for g in instance.groups
    ]


def has_zero(instance):
    return any(0 in [s, *p, *w, w_0] for s, p, w, w_0 in rows(instance))


def instances_tried(**options):
    seen = []
    verdict = find_counterexample(lambda instance: seen.append(instance) is None, **options)
    return verdict, seen


@pytest.mark.parametrize(
    ("fault", "method", "expected"),
    [
        ("E1", "DIF", [(1, [1], [1], 1), (1, [2], [2], 1)]),
        ("E2", "CON", [(1, [1], [1], 1), (1, [2], [1], 2)]),
        ("E2", "SLK", [(1, [1], [1], 1), (1, [2], [1], 2)]),
        ("E3", "SLK", [(1, [1, 2, 2], [1, 2, 1], 1)]),
    ],
)
def test_rediscovers_the_papers_faults(fault, method, expected):
    def printed_rule_is_optimal(instance):
        printed = solve_as_printed(instance, method, [fault])
        return printed.cost == exhaustive_search(instance, method).cost

    assert rows(find_counterexample(printed_rule_is_optimal).counterexample) == expected


def test_refutes_shortest_job_first_under_con():
    def shortest_first_is_optimal(instance):
        orders = {
            g.name: [job for _, job in sorted(zip(g.processing_times, g.job_names, strict=True))]
            for g in instance.groups
        }
        best = solve(instance, "CON")
        plan = assign_due_dates(instance, "CON", best.group_order, orders)
        return evaluate(instance, "CON", plan).cost == best.cost

    verdict = find_counterexample(shortest_first_is_optimal)
    assert not shortest_first_is_optimal(verdict.counterexample)
    assert [len(p) for _, p, _, _ in rows(verdict.counterexample)] == [2]
    assert "The claim is false" in repr(verdict)
    assert repr(verdict.counterexample) in repr(verdict)
    assert "<table" in verdict._repr_html_()


def test_a_true_claim_is_not_called_proved():
    verdict, seen = instances_tried()
    assert verdict.counterexample is None
    assert verdict.tried == len(seen) == len(set(seen)) == 2000
    for shown in (repr(verdict), verdict._repr_html_()):
        assert "No counterexample in 2,000 instances, which is not a proof." in shown
    assert [has_zero(instance) for instance in seen] == [False] * 1500 + [True] * 500
    assert max(len(instance.groups) for instance in seen) == 3
    assert max(sum(len(p) for _, p, _, _ in rows(instance)) for instance in seen) == 6


def test_the_instances_are_the_same_everywhere():
    _, seen = instances_tried()
    digest = hashlib.sha256(repr([rows(instance) for instance in seen]).encode()).hexdigest()
    assert digest[:16] == "8763b29e9f35be37"


@pytest.mark.parametrize("tries", [1, 7, 2500])
def test_tries_sets_the_number_of_instances(tries):
    verdict, seen = instances_tried(tries=tries)
    assert verdict.tried == len(seen) == tries


def test_finds_a_fault_that_needs_a_zero():
    verdict = find_counterexample(lambda instance: solve(instance, "DIF").cost > 0)
    assert has_zero(verdict.counterexample)
    assert solve(verdict.counterexample, "DIF").cost == 0


def test_shrinks_a_large_counterexample():
    def claim(instance):
        return all(len(p) < 4 or max(p) < 12 for _, p, _, _ in rows(instance))

    [(setup, times, weights, w_0)] = rows(find_counterexample(claim).counterexample)
    assert (setup, sorted(times), weights, w_0) == (1, [1, 1, 1, 12], [1, 1, 1, 1], 1)


@pytest.mark.parametrize(("yes", "no"), [(np.True_, np.False_), (sympy.true, sympy.false)])
def test_numpy_and_sympy_truth_values_count(yes, no):
    assert find_counterexample(lambda _: yes, tries=3).counterexample is None
    verdict = find_counterexample(lambda _: no)
    assert verdict.counterexample == Instance([Group("G1", 1, [1], [1], 1)])
    assert verdict.tried == 1


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        (lambda instance: instance.groups[1] is None, r"(?s)raised IndexError.*1 job in 1 group"),
        (lambda instance: None, "Is a `return` missing"),
        (lambda instance: 1, "expected True or False, got 1"),
        (lambda instance: sympy.Symbol("x") > 0, "expected True or False, got x > 0"),
        (lambda: True, "raised TypeError"),
        (True, "pass the function itself"),
    ],
)
def test_a_broken_claim_is_explained(claim, message):
    with pytest.raises(InputError, match=message):
        find_counterexample(claim)


@pytest.mark.parametrize("tries", [0, -1, 2.5, "9", True])
def test_refuses_a_bad_number_of_tries(tries):
    with pytest.raises(InputError, match="tries"):
        find_counterexample(lambda _: True, tries=tries)


def test_a_verdict_is_true_if_a_counterexample_was_found():
    assert find_counterexample(lambda instance: instance.groups[0].setup < 2)
    assert not find_counterexample(lambda instance: True, tries=4)
