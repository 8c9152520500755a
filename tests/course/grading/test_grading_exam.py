"""The printed paper and its key."""

import re
import shutil
import subprocess

import pytest
from grading_support import EXERCISES, edit_source, rows_of, run

from gtdue import Group, Instance, solve

ROW = r"(G\d) & \$(\d)\$ & ([\d, ]+) & ([\d, ]+) & \$(\d)\$"


@pytest.fixture
def course(tmp_path):
    shutil.copytree(EXERCISES / "solutions/source", tmp_path / "exercises/solutions/source")
    return tmp_path


def written(course, *arguments):
    run(course, "exam", *arguments, "--seed", "june")
    return [
        (course / f"grading/exam-june/{name}.tex").read_text("utf-8") for name in ("paper", "key")
    ]


def test_each_key_solves_the_numbers_that_are_printed_on_its_variant(course):
    paper, key = written(course, "09", "--variants", "5")
    variants, keys = (text.split(r"\markright")[1:] for text in (paper, key))
    tables = [tuple(re.findall(ROW, variant)) for variant in variants]
    assert len(set(tables)) == 5
    for table, worked in zip(tables, keys, strict=True):
        groups = [
            Group(name, int(s), *([int(x) for x in xs.split(",")] for xs in (p, w)), int(w_0))
            for name, s, p, w, w_0 in table
        ]
        best = solve(Instance(groups), "CON")
        assert f"group order: {', '.join(best.group_order)}." in worked
        assert f"cost: ${best.cost}$." in worked
    assert "Answers" not in paper and "Hint" not in paper


def test_the_paper_and_the_key_follow_an_instructors_own_sheet(course):
    (course / "exercises/checks").mkdir()
    checks = (EXERCISES / "checks/03_lemma3_con_median.py").read_text("utf-8")
    (course / "exercises/checks/12_mine.py").write_text(checks.replace("best_k", "mine"), "utf-8")
    [path] = course.glob("exercises/solutions/source/03_*")
    text = path.read_text("utf-8").replace('\\"03\\"', '\\"12\\"')
    text = text.replace("Find the position", r"Find:\n\n- **50%** of\n- the position")
    path.with_name("12_mine.ipynb").write_text(text, "utf-8")
    edit_source(course / "grading/12", balance=7, haggling=None)
    paper, key = written(course, "12", "--variants", "1")
    assert "1 question, 7 points" in paper and r"\item \textbf{50\%} of" in paper
    assert "mine: $" in key
    run(course, "key", "12", "ann")
    [row] = rows_of(course / "grading/12/key.csv")
    assert row["answer"].startswith("mine = ")


def test_a_paper_is_never_replaced_by_another(course):
    assert written(course, "03") == written(course, "03")
    assert "holds another paper" in run(course, "exam", "07", "--seed", "june", status=1)
    for _ in range(2):
        run(course, "exam", "03")
    assert len({path.read_bytes() for path in course.glob("grading/*/paper.tex")}) == 3


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_every_question_compiles_and_fits_its_lines(course):
    written(course, *(f"{number:02d}" for number in range(10)), "--variants", "1")
    for name in ("paper", "key"):
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", f"{name}.tex"]
        done = subprocess.run(command, cwd=course / "grading/exam-june", capture_output=True)
        assert done.returncode == 0 and b"Overfull" not in done.stdout, done.stdout[-2000:]
