from fractions import Fraction
from math import prod

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from gtdue import paper_example
from gtdue_course import BalanceExplorer, DueDateExplorer, IdleTimeExplorer, JobOrderExplorer
from gtdue_course.book.stops import MOST_FRAMES, BookError, choose_stops, prose_about

G3 = paper_example()["G3"]


@pytest.fixture(scope="module")
def balance():
    return BalanceExplorer(G3)._control_specs()


def values(controls, prose):
    return {n: [v for _, v in stops] for n, stops in choose_stops(controls, prose, "L").items()}


def test_a_lone_control_keeps_every_stop():
    controls = DueDateExplorer(G3)._control_specs()
    assert choose_stops(controls, "", "L") == {"d": controls["d"].options}
    assert len(set(values(JobOrderExplorer(G3)._control_specs(), "")["order"])) == 120


def test_controls_that_multiply_are_coarsened_but_keep_their_ends_and_opening_values():
    controls = IdleTimeExplorer(G3)._control_specs()
    kept = values(controls, "")
    assert prod(map(len, kept.values())) <= MOST_FRAMES
    assert prod(len(control.options) for control in controls.values()) > MOST_FRAMES
    assert kept["before"] == [0, 1, 2, 3, 4, 5]
    assert len(kept["d"]) > 2 * len(kept["pause"])
    for name, control in controls.items():
        assert {control.options[0][1], control.value, control.options[-1][1]} <= set(kept[name])


def test_numbers_in_the_prose_stay_reachable(balance):
    bare = values(balance, "Job J3-17 has $x = 4 + 17$.")
    assert Fraction(39, 2) not in bare["d"] and 17 not in bare["w_0"]
    kept = values(balance, "Stop at $d = 19.5$, and raise the cost to 17.")
    assert Fraction(39, 2) in kept["d"] and 17 in kept["w_0"]


@pytest.mark.parametrize(
    ("prose", "claim"),
    [("At $d = 14.25$", "d = 14.25"), ("$d=99$", "d = 99"), ("$w_0$ reaches 7/3", "w_0 = 7/3")],
)
def test_a_named_value_that_is_no_stop_fails_the_build(balance, prose, claim):
    with pytest.raises(BookError, match=f"L names {claim}, which is not a stop"):
        values(balance, prose)


def test_the_prose_is_the_explorers_section_and_later_mentions_of_it():
    cells = [
        new_markdown_cell("Earlier.\n\n## Slide\n\nBefore."),
        new_markdown_cell("Predict."),
        new_code_cell("Explorer()"),
        new_markdown_cell("After.\n\n## Proof\n\nLater.\n\nTry it in the explorer."),
    ]
    prose = set(prose_about(cells, 2).split("\n\n"))
    assert prose == {"Before.", "Predict.", "After.", "Try it in the explorer."}
