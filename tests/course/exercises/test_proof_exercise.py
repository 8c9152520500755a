"""The kind of exercise `Proof`: its feedback, and the help that a sheet gets for it."""

import re
from copy import deepcopy

import nbformat
import pytest
from sheet_support import EXERCISES, NAMES, checks_file, source
from test_written_mutants import PROOFS

from gtdue import InputError
from gtdue_course.exercises import Proof, open_sheet
from gtdue_course.exercises._proofs import with_gaps
from gtdue_course.exercises._solutions import solutions_copy
from gtdue_course.exercises._source import without_solution_links
from gtdue_course.notation import x

MODEL = PROOFS["median_is_best"][1]


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ("\n\n", "○ Not answered yet. Write your proof, a step to a line. It may use"),
        (["Let D = 0"], "✗ Not yet. Write the proof between"),
        (MODEL.replace("{k-1}", "k"), "✗ Not yet. Line 9 is false.\n·  1 Let D"),
        (MODEL.partition("Otherwise")[0], "A case is missing"),
        (with_gaps(MODEL), "That is a gap"),
    ],
)
def test_an_answer_that_is_no_proof_earns_nothing_and_is_told_why(answer, words, capsys):
    sheet = open_sheet("03", "s1")
    sheet.check("median_is_best", answer)
    assert words in capsys.readouterr().out
    with pytest.raises(AssertionError):
        sheet.grade("median_is_best", answer)


def test_a_line_with_no_range_is_about_the_groups_that_the_claim_adds_up():
    assert PROOFS["jump_ahead"][0]._verdict("Omega_i > 0").lines[0].status == "holds"


def test_a_claim_that_cannot_be_checked_is_not_blamed_on_the_student():
    with pytest.raises(InputError, match="cannot be set as a proof"):
        Proof(x == x + 0).judge("x = x", "", False)


def test_a_skeleton_keeps_cases_and_names_and_loses_right_sides():
    model = "Let D = a - b\nIf a >= b:\n    For 1 <= j <= n: sum(h=1..j) p_h = C_j >= 0\n    >= 0"
    gaps = "Let D = a - b\nIf a >= b:\n    For 1 <= j <= n: sum(h=1..j) p_h = ?\n    >= ?"
    assert with_gaps(model) == gaps


@pytest.mark.parametrize("name", NAMES[1:9], ids=lambda name: name[:2])
def test_help_fades_from_a_hint_to_a_skeleton_to_the_model(name):
    sheet = nbformat.read(EXERCISES / name, 4)
    text, solutions = (
        "\n".join(cell.source for cell in each.cells)
        for each in (sheet, nbformat.read(EXERCISES / "solutions" / name, 4))
    )
    questions = [cell.source for cell in source(name).cells if "*A checked proof" in cell.source]
    models = [model for key, (_, model) in PROOFS.items() if f'"{key}"' in text]
    for question, model in zip(questions, models, strict=True):
        number = question[3]
        assert question.index(">Hint<") < question.index(with_gaps(model))
        assert f"solutions/{name}#Model-proof-{number})" in text and model not in text
        assert f"### Model proof {number}\n\n```text\n{model}\n```" in solutions
    assert "Model-proof" not in str(without_solution_links(sheet)) and "skeleton" not in solutions


def test_a_model_with_no_words_around_it_still_gets_its_heading():
    sheet = deepcopy(source(NAMES[3]))
    for cell in sheet.cells:
        cell.source = re.sub(r"#:.*\n", "", cell.source)
    cells = solutions_copy(sheet, checks_file(NAMES[3])).cells
    assert any("\n\n### Model proof 5\n" in cell.source for cell in cells)
