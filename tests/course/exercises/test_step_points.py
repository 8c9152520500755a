"""A `Step` passes only an answer that was tried."""

import pytest
from sympy import Eq, Product, Sum

from gtdue_course.exercises import Mistake, Step
from gtdue_course.notation import h, j, n, w

TOTAL = Sum(w[j], (j, 1, n))


def judged(answer, **options):
    return Step(TOTAL, "Add them up.", **options).judge(answer, "seed", hidden=False)


def test_an_answer_is_tried_at_the_sizes_that_given_allows():
    with pytest.raises(Mistake, match="n = 6"):
        judged(n**13, given=[n >= 6])
    assert "proves it" in judged(Sum(w[j], (j, 2, n)) + w[1], given=[n >= 6])


@pytest.mark.parametrize("options", [{"given": [n >= 1000]}, {"each": Eq(w[j], 100)}])
def test_an_exercise_that_no_numbers_meet_passes_nothing(options):
    with pytest.raises(ValueError, match="no answer can be tried"):
        judged(TOTAL + 1, **options)


def test_an_answer_that_the_checker_refuses_does_not_pass():
    """It is right up to n = 5, and so at every point that is tried."""
    with pytest.raises(Mistake, match="cannot read"):
        judged(TOTAL + Product(n - h, (h, 1, 5)).doit() * n**13)
