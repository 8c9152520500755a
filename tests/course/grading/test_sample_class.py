"""The made-up class, as docs/teaching.md takes an instructor through it."""

import re
import shlex

import pytest
from grading_support import EXERCISES, grade, outcomes, run, type_mark

GUIDE = (EXERCISES.parent / "docs/teaching.md").read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.timeout(600)
def test_the_guide_prints_what_it_shows_and_ends_in_final_grades(tmp_path):
    [session] = re.findall(r"```console\n(.*?)```", GUIDE, re.DOTALL)
    here = tmp_path
    for step in session.split("$ ")[1:]:
        line, *shown = step.splitlines()
        program, *arguments = shlex.split(line)
        if program == "cd":
            here /= arguments[0]
            continue
        pattern = "".join("(.*\n)*" if x == "..." else re.escape(x) + "\n" for x in shown)
        printed = run(here, *arguments).replace("\\", "/")
        assert re.fullmatch(pattern, printed), printed
    folder = here / "grading/03"
    type_mark(folder, "student-1", "mark: 3")
    grade(folder)
    assert outcomes(folder) == {
        "student-1": ("graded", "19"),
        "student-2": ("graded", "7"),
        "student-3": ("graded", "7"),
        "student-4": ("nothing handed in", ""),
    }


def test_the_class_can_be_collected(tmp_path):
    run(tmp_path, "sample-class", "trial")
    printed = run(tmp_path / "trial", "collect", "03", "submissions.zip", "--roster", "Grades.csv")
    assert "work from 3 students" in printed and "Nothing handed in (1): student-4" in printed


def test_a_folder_that_exists_is_left_alone(tmp_path):
    (tmp_path / "Grades.csv").write_text("real")
    assert "exists already" in run(tmp_path, "sample-class", ".", status=1)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["real"]
