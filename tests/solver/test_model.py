"""Checks on input, pricing from the definition, and tables."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from gtdue import Group, InputError, Instance, Plan, evaluate, paper_example, random_instance, solve
from gtdue.text import number_text
from gtdue_course import gantt

GOOD = {
    "name": "red",
    "setup": 2,
    "processing_times": [2, 4],
    "position_weights": [3, 1],
    "due_date_cost": 2,
}
RED = Instance([Group(**GOOD)])


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("setup", -1, "negative"),
        ("setup", "2", "expected a number"),
        ("setup", True, "expected a number"),
        ("setup", 1e200, "at most"),
        ("due_date_cost", float("nan"), "finite"),
        ("due_date_cost", Decimal("NaN"), "finite"),
        ("due_date_cost", 1j, "expected a number"),
        ("processing_times", [1, -2], "entry 2: must not be negative"),
        ("processing_times", [1, None], "entry 2: expected a number"),
        ("processing_times", np.array([1, np.inf]), "entry 2: must be finite"),
        ("processing_times", [], "at least one job"),
        ("processing_times", 3, "expected a list"),
        ("processing_times", {2, 4}, "expected a list"),
        ("position_weights", [1], "expected 2 entries"),
        ("job_names", ["a", "a"], "'a' is used 2 times"),
        ("job_names", ["a"], "expected 2 entries"),
        ("job_names", "ab", "expected a list"),
    ],
)
def test_bad_data_names_the_group_the_field_and_the_cause(field, value, cause):
    with pytest.raises(ValueError, match=f"group 'red', {field}.*{cause}"):
        Group(**GOOD | {field: value})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Instance([]), "at least one group"),
        (lambda: Instance([Group(**GOOD)] * 2), "'red' is used 2 times"),
        (lambda: Instance([GOOD]), "entry 1: expected a Group"),
        (lambda: Group(**GOOD | {"name": " "}), "group name"),
        (lambda: solve(RED, "EDD"), "expected CON, SLK or DIF, got 'EDD'"),
        (lambda: solve(RED["red"], "CON"), r"expected Instance\("),
        (lambda: RED["blue"], "no group 'blue'"),
        (lambda: random_instance([2, 0]), "sizes, entry 2"),
        (lambda: random_instance(low=5, high=4), "low, high"),
    ],
)
def test_bad_calls_are_explained(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_an_instance_says_whether_it_has_a_group():
    assert "red" in RED and RED["red"] in RED
    assert "blue" not in RED and ["red"] not in RED


@pytest.mark.parametrize(
    ("method", "change", "message"),
    [
        ("CON", {"due_dates": {}}, "'red', due_dates: the plan gives none"),
        ("CON", {"due_dates": {"red": -1}}, "'red', due_dates: must not be negative"),
        ("DIF", {"due_dates": {"red": [1]}}, "'red', due_dates: expected 2 entries"),
        ("CON", {"job_orders": {"red": ["J1"]}}, "'red', job_orders: 'J2' is missing"),
        ("CON", {"job_orders": {"red": ["J1", "J1"]}}, "'J1' is used 2 times"),
        ("CON", {"job_orders": {"red": [0, 1]}}, "0 is not one of"),
        ("CON", {"group_order": ["blue"]}, "group_order: 'blue' is not one of"),
        ("CON", {"idle": {"red": [1, 1]}}, "'red', idle: expected 3 entries"),
        ("CON", {"idle": {"blue": [0]}}, "idle: there is no group 'blue'"),
    ],
)
def test_bad_plans_are_explained(method, change, message):
    with pytest.raises(InputError, match=message):
        evaluate(RED, method, Plan(**{"due_dates": {"red": 1}} | change))


@pytest.mark.parametrize(
    ("method", "quote", "due_dates", "parts"),
    [
        ("CON", 10, [10, 10], (3, 4, 20)),
        ("SLK", 6, [10, 8], (3, 6, 12)),
        ("DIF", [0, 15], [0, 15], (1, 27, 30)),
    ],
)
def test_evaluate_prices_any_order_idle_time_and_due_dates(method, quote, due_dates, parts):
    plan = Plan(due_dates={"red": quote}, job_orders={"red": ["J2", "J1"]}, idle={"red": [1, 2, 3]})
    schedule = evaluate(RED, method, plan)
    (group,) = schedule.groups
    assert [(j.job, j.start, j.completion) for j in schedule.jobs] == [("J2", 5, 9), ("J1", 12, 14)]
    assert [job.due_date for job in schedule.jobs] == due_dates
    assert (group.earliness_cost, group.tardiness_cost, group.quote_cost) == parts
    assert schedule.cost == sum(parts)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(-5, 2), "-2.5"),
        (Fraction(1, 3), "1/3"),
        (Fraction(1, 80), "0.0125"),
        (0.1 * 3, "0.3"),
    ],
)
def test_numbers_print_as_decimals_where_that_is_exact(value, text):
    assert number_text(value) == text


def test_long_tables_are_shortened():
    instance = random_instance([20] * 40)
    assert "(20 in all)" in repr(instance) and "10 more rows" in repr(instance)
    html = solve(instance, "DIF")._repr_html_()
    assert html.count("<tr>") == 31 and "770 more rows" in html


def test_names_stay_text():
    name = r"<b>$\frac{$</b>"
    instance = Instance([Group(**GOOD | {"name": name, "job_names": [name, "$x$"]}), RED["red"]])
    schedule = solve(instance, "CON")
    for html in (instance._repr_html_(), schedule._repr_html_()):
        assert "<b>" not in html and "$x$" not in html
    data, _ = gantt(schedule, title=name)._repr_mimebundle_()  # mathtext would raise here
    assert data["image/png"].startswith(b"\x89PNG")


@pytest.mark.parametrize("instance", [paper_example(), random_instance([5] * 200)])
def test_gantt_labels_neither_overlap_nor_leave_the_figure(instance):
    figure = gantt(solve(instance, "SLK"))
    figure.canvas.draw()
    boxes = [text.get_window_extent() for text in figure.axes[0].texts]
    assert len(boxes) >= 15
    assert all(figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max) for box in boxes)
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)
