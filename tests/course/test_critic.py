"""The critic's savings are real, its advice ends at the optimum, and it spares optimal plans."""

import re
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from gtdue import (
    METHODS,
    Group,
    InputError,
    Instance,
    Plan,
    evaluate,
    exhaustive_search,
    paper_example,
    solve,
)
from gtdue.solver import assign_due_dates
from gtdue_course._critic import critique

# Few values, so that zeros and ties are everywhere.
VALUES = {
    "ints": [0, 0, 1, 2, 3, 5],
    "fractions": [0, Fraction(1, 3), Fraction(2, 3), 1, Fraction(7, 2)],
    "floats": [0.0, 0.1, 0.2, 0.3, 0.1 + 0.2, 0.7, 1e3 / 7],
}
# Lesson 0 calls on the critic.
NOT_YET_TAUGHT = re.compile(r"pull|\bk\b|price|coefficient|median|breakpoint|weight|slope")
QUOTE_LEMMAS = {"CON": {2, 3}, "SLK": {2, 4}, "DIF": {5, 6}}


def any_schedule(random, method, values):
    def draw(count):
        return random.choices(values, k=count)

    def shuffled(names):
        return random.sample(list(names), len(names))

    groups, due_dates, idle = [], {}, {}
    for name in "ABC"[: random.randint(1, 3)]:
        size = random.randint(1, 4)
        groups.append(Group(name, *draw(1), draw(size), draw(size), *draw(1)))
        dates = [sum(draw(random.randint(0, 8))) for _ in range(size)]
        due_dates[name] = dates if method == "DIF" else dates[0]
        if random.random() < 0.4:
            idle[name] = draw(size + 1)
    plan = Plan(
        due_dates=due_dates,
        group_order=shuffled(due_dates),
        job_orders={group.name: shuffled(group.job_names) for group in groups},
        idle=idle,
    )
    return evaluate(Instance(groups), method, plan)


def follow(schedule):
    """Take the critic's advice until it has none, checking each saving on the way."""
    lemmas = []
    while (advice := critique(schedule)).improved is not None:
        repriced = evaluate(schedule.instance, schedule.method, advice.improved.plan)
        assert advice.saving == schedule.cost - repriced.cost > 0
        assert not NOT_YET_TAUGHT.search(repr(advice))
        lemmas.append(advice.lemma)
        assert len(lemmas) < 100
        schedule = repriced
    assert (advice.lemma, advice.move, advice.saving) == (None, None, 0)
    return schedule, lemmas


def one_group(method, quote, *, times=(2, 4, 6), weights=(2, 4, 3), w_0=2, idle=(0, 0, 0, 0)):
    instance = Instance([Group("G", 2, times, weights, w_0)])
    return evaluate(instance, method, Plan(due_dates={"G": quote}, idle={"G": idle}))


@pytest.mark.parametrize("kind", VALUES)
@pytest.mark.parametrize("method", METHODS)
def test_savings_are_real_and_lead_to_the_optimum(method, kind):
    random, named = Random(method + kind), set()
    for _ in range(120):
        start = any_schedule(random, method, VALUES[kind])
        end, lemmas = follow(start)
        best = exhaustive_search(start.instance, method)
        assert end.cost == (pytest.approx(best.cost, abs=1e-7) if kind == "floats" else best.cost)
        assert critique(best).improved is None
        assert critique(solve(start.instance, method)).improved is None
        named.update(lemmas)
    expected = {f"Lemma {number}" for number in {1, 7} | QUOTE_LEMMAS[method]}
    assert named == expected | {"Rearrangement rule"}


@pytest.mark.parametrize("method", METHODS)
def test_a_move_changes_only_what_its_lemma_is_about(method):
    random = Random(method)
    for _ in range(100):
        schedule = any_schedule(random, method, VALUES["ints"])
        while (advice := critique(schedule)).improved is not None:
            old, new = schedule.plan, advice.improved.plan
            assert (old.group_order != new.group_order) == (advice.lemma == "Lemma 7")
            assert (old.job_orders != new.job_orders) == (advice.lemma == "Rearrangement rule")
            if advice.lemma in ("Lemma 1", "Rearrangement rule", "Lemma 7"):
                assert not new.idle
                assert ("idle" in advice.move) == any(map(any, old.idle.values()))
            else:
                assert old.idle == new.idle
                assert sum(old.due_dates[g] != new.due_dates[g] for g in old.due_dates) == 1
            schedule = advice.improved


@pytest.mark.parametrize(
    ("method", "quote", "lemma", "saving", "words"),
    [
        ("CON", 5, "Lemma 2", 9, "later saves 7 in tardiness, and adds only 4 in earliness"),
        ("CON", 14, "Lemma 3", 30, "saves 8 in earliness and the quote, and adds only 3 in"),
        ("CON", 0, "Lemma 3", 40, "Move d to 8, the completion of position 2"),
        ("SLK", 3, "Lemma 2", 3, "neither 0 nor a start time"),
        ("SLK", 8, "Lemma 4", 20, "Move q to 4, the start of position 2"),
        ("DIF", [5, 8, 14], "Lemma 5", 4, "J1 of G is due at 5 and completes at 4"),
        ("DIF", [1, 3, 14], "Lemma 6", 10, "Move its due date to 8"),
        ("CON", 8, "Rearrangement rule", 4, "6) is in position 3, where an hour of work costs 3"),
    ],
)
def test_names_the_lemma_the_move_and_the_saving(method, quote, lemma, saving, words):
    advice = critique(one_group(method, quote))
    assert (advice.lemma, advice.saving) == (lemma, saving)
    assert words in advice.move
    for shown in (repr(advice), advice._repr_html_()):
        assert lemma in shown and words in shown and f"That saves {saving}:" in shown


def test_a_dear_quote_goes_to_zero():
    advice = critique(one_group("CON", 4, w_0=10))
    assert (advice.lemma, advice.saving) == ("Lemma 3", 4)
    assert advice.move.endswith("adds only 9 in tardiness. Move d to 0.")


def test_idle_time_that_helps_a_bad_due_date_takes_the_date_with_it():
    waiting = one_group("CON", 28, idle=(20, 0, 0, 0))
    assert one_group("CON", 28).cost > waiting.cost
    advice = critique(waiting)
    assert (advice.lemma, advice.saving) == ("Lemma 1", 40)
    assert advice.improved.plan.due_dates == {"G": 8}
    assert "idle for 20 before the setup of G" in advice.move


def test_harmless_idle_time_is_no_fault():
    schedule = one_group("CON", 4, weights=(5, 0, 0), idle=(0, 0, 7, 1))
    assert schedule.cost == solve(schedule.instance, "CON").cost
    assert repr(critique(schedule)) == "This schedule is optimal: none costs less than 8."


def test_a_quote_inside_a_plateau_is_no_fault():
    schedule = one_group("CON", 5, times=(2, 2, 2), weights=(1, 1, 1), w_0=1)
    assert 5 not in [job.completion for job in schedule.jobs]
    assert critique(schedule).improved is None


def test_a_swap_of_groups_is_explained_by_the_two_waits():
    instance = Instance([Group("A", 1, [6], [9], 2), Group("B", 2, [1], [9], 4)])
    advice = critique(evaluate(instance, "CON", assign_due_dates(instance, "CON")))
    assert advice.saving == 7 * 4 - 3 * 2
    assert "A keeps B waiting for 7 h at 4 an hour" in advice.move
    assert "A would wait for 3 h at 2 an hour" in advice.move


def test_an_empty_group_does_not_hide_a_wrong_group_order():
    groups = [Group("A", 5, [5], [1], 1), Group("B", 0, [0], [0], 0), Group("C", 1, [1], [1], 1)]
    instance = Instance(groups)
    advice = critique(evaluate(instance, "CON", assign_due_dates(instance, "CON")))
    assert (advice.lemma, advice.saving) == ("Lemma 7", 8)


def test_a_swap_that_is_only_rounding_does_not_hide_a_real_one():
    instance = Instance([Group("G", 0, [0.2, 0.1, 0.1 + 0.2, 0.3], [1, 1, 1, 1], 1)])
    advice = critique(evaluate(instance, "DIF", assign_due_dates(instance, "DIF")))
    assert (advice.lemma, advice.saving) == ("Rearrangement rule", pytest.approx(0.1))


@pytest.mark.parametrize("slip", [Fraction(1, 10**30), 1e-9])
def test_a_tiny_real_saving_is_still_found(slip):
    best = solve(paper_example(), "CON")
    dates = {**best.plan.due_dates, "G1": best.plan.due_dates["G1"] + slip}
    advice = critique(evaluate(best.instance, "CON", replace(best.plan, due_dates=dates)))
    assert (advice.lemma, advice.improved.cost) == ("Lemma 2", 389)


def test_names_stay_text():
    instance = Instance([Group("<b>$x$\n", 1, [1], [2], 1)])
    advice = critique(evaluate(instance, "CON", Plan(due_dates={"<b>$x$\n": 9})))
    assert "&lt;b&gt;" in advice._repr_html_()
    assert "$x$" not in advice._repr_html_()
    assert len(repr(advice).splitlines()) == 3


def test_refuses_anything_but_a_schedule():
    with pytest.raises(InputError, match="result of evaluate or solve, got a Plan"):
        critique(Plan(due_dates={}))
