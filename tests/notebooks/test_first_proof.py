"""Lesson 0's written proof does what its prose says."""

import re

import nbformat
import pytest
from lessons import LESSONS, names_after

from gtdue_proofs import check_proof

PROSE = next(cell.source for cell in nbformat.read(LESSONS[0], 4).cells if cell.id == "notation")
THIRD = re.search(r"`(Adding up.*)`", PROSE)[1]
BY_CASES = re.search(r"(?s)```text\n(.*?)\n```", PROSE)[1]


@pytest.mark.parametrize(
    ("change", "summary"),
    [
        (lambda line: line, "Every line holds, and the claim is reached."),
        (lambda line: BY_CASES, "Every line holds, and the claim is reached."),
        (lambda line: line.removesuffix("x") + "0", "Line 2 is false."),
        (lambda line: None, "Line 2 is too big a step."),
        (lambda line: line.replace("|", "", 1), "Line 2 could not be read."),
    ],
)
def test_each_change_to_line_2_gets_its_mark(change, summary):
    names = names_after(0, "my_proof =")
    first, second = names["my_proof"].strip().splitlines()
    text = "\n".join(filter(None, [first, change(second), THIRD]))
    assert check_proof(names["claim"], text, raises=False).summary == summary
