"""The grading commands on a tiny sheet: nothing is lost, and nothing stops the batch."""

import os
import runpy
import subprocess
import sys

import nbformat
import pytest
from grading_support import (
    EXERCISES,
    cell,
    grade,
    grades_in,
    hand_in,
    paste_after,
    read,
    run,
    tiny_answers,
    type_mark,
)

from gtdue_course.grading import _autograde


def test_code_that_takes_the_kernel_down_loses_only_its_own_exercise(folder):
    deaf = "while True:\n    try:\n        while True: pass\n    except BaseException: pass"
    hand_in(folder, "crash", a="import os; os._exit(1)")
    hand_in(folder, "exit", a="exit()")
    hand_in(folder, "deaf", a=deaf)
    grade(folder, "--timeout", "3")
    assert {
        name: (row["a"], row["b"], row["notes"]) for name, row in grades_in(folder).items()
    } == {
        "crash": ("0", "2", "cell a_answer stopped the kernel"),
        "exit": ("0", "2", "cell a_answer stopped the kernel"),
        "deaf": ("0", "2", "cell a_answer ran out of time"),
    }
    assert "Does a loop never end?" in (folder / "feedback/deaf.html").read_text()


def test_where_kernels_are_not_forked_they_start_afresh(folder, monkeypatch):
    monkeypatch.setattr("gtdue_course.grading._launch._FORKS", False)
    hand_in(folder, "someone", a="import sys; a = int('gtdue_course.exercises' not in sys.modules)")
    grade(folder)
    assert grades_in(folder)["someone"]["total"] == "3"


MANY_CORES = """
import os, resource, sys
from gtdue_course.cli import main
resource.setrlimit(resource.RLIMIT_NOFILE, (100, {hard}))
os.sched_getaffinity = lambda process: range(12)
sys.exit(main(["grade", "42"]))
"""


@pytest.mark.skipif(os.name != "posix", reason="Windows has no such limit")
@pytest.mark.parametrize("hard", [100, 1000])
def test_many_cores_do_not_use_up_the_open_files(folder, hard):
    for number in range(6):
        hand_in(folder, f"s{number}")
    command = [sys.executable, "-c", MANY_CORES.format(hard=hard)]
    subprocess.run(command, cwd=folder.parent.parent, check=True, timeout=200)
    assert [row["total"] for row in grades_in(folder).values()] == ["3"] * 6


def test_a_table_that_is_open_in_excel_gets_a_hint_and_no_copies(folder, runs, monkeypatch):
    def replace(draft, target, replace=os.replace):
        if target.name == "grades.csv":
            raise PermissionError(13, "Access is denied")
        replace(draft, target)

    hand_in(folder, "ann")
    grade(folder)
    hand_in(folder, "ann", proof="Because.")
    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", replace)
        for _ in range(2):
            assert "grades.csv: Access is denied. If it is open in Excel" in grade(folder, status=1)
    assert "ann: was 3 of 7" in grade(folder)
    assert [path.name for path in folder.glob("grades-*")] == ["grades-before-1.csv"]


def test_install_and_shell_lines_are_skipped_with_a_note(folder, tmp_path):
    made = tmp_path / "made"
    write = f"\"{sys.executable}\" -c \"open(r'{made}', 'w')\""
    lines = f"%pip --log {made} list\n!{write}\nif True:\n    x = !{write}\n%cd {tmp_path}"
    work = tiny_answers(folder, "colab", a=f"{lines}\na = int(1\n!= 2)\nopen('made', 'w')")
    for text in (f"%%bash\n{write}", f"%%capture\n!{write}", f"pip --log {made} list"):
        work.cells.insert(0, nbformat.v4.new_code_cell(text))
    nbformat.write(work, folder / "submitted/colab.ipynb")
    grade(folder)
    row = grades_in(folder)["colab"]
    assert (row["total"], row["notes"]) == ("3", "install and shell lines were skipped")
    assert not made.exists()


def test_warnings_stray_files_and_a_broken_id_cell_cost_nothing(folder):
    noisy = "def b():\n    import warnings; warnings.warn('hm'); print('x' * 10**6); return 2"
    work = tiny_answers(folder, "noisy", a="open('stray', 'w'); a = int(seed == 'noisy')", b=noisy)
    work.cells[0].source = "student_id = noisy"
    nbformat.write(work, folder / "submitted/noisy.ipynb")
    grade(folder)
    assert grades_in(folder)["noisy"]["total"] == "3"
    assert not list(folder.parent.parent.rglob("stray"))
    assert (folder / "feedback/noisy.html").stat().st_size < 100_000


def test_only_a_longer_timeout_runs_a_timed_out_submission_again(folder, runs, monkeypatch):
    monkeypatch.setattr(_autograde, "_notes_on_run", lambda _: ["cell b ran out of time"])
    hand_in(folder, "slow")
    for seconds in ("30", "30", "60", "30"):
        grade(folder, "--timeout", seconds)
    assert runs == ["slow", "slow"]


def test_running_again_keeps_submissions_and_marks(folder, runs):
    hand_in(folder, "early", proof="Because.")
    submitted = (folder / "submitted/early.ipynb").read_bytes()
    grade(folder)
    type_mark(folder, "early", "Mark: 2,5\ncomment: Go on.\nAnd on.")
    hand_in(folder, "late", proof="Since.")
    run(folder.parent.parent, "release", "42")
    assert "Mark 1 proof " in grade(folder)
    book = (folder / "proofs.ipynb").read_bytes()
    grade(folder)
    assert runs == ["early", "late"]
    assert (folder / "submitted/early.ipynb").read_bytes() == submitted
    assert (folder / "proofs.ipynb").read_bytes() == book
    assert [row["proof"] for row in grades_in(folder).values()] == ["2.5", ""]
    assert "Go on.\nAnd on." in (folder / "feedback/early.html").read_text()
    texts = [each.source for each in read(folder / "proofs.ipynb").cells]
    assert texts[1:3] == ["## Prove it", "The model answer."]
    assert texts[4::3] == ["Because.", "Since."]
    assert not list(folder.glob("grades-edited*"))


def test_a_resubmission_keeps_its_mark_unless_the_proof_changed(folder, runs):
    hand_in(folder, "twice", proof="Because.")
    grade(folder)
    type_mark(folder, "twice", "mark: 3")
    hand_in(folder, "twice", a="a = 2 - 1", proof="Because.")
    grade(folder)
    assert (len(runs), grades_in(folder)["twice"]["proof"]) == (2, "3")
    hand_in(folder, "twice", proof="Because of this.")
    grade(folder)
    assert grades_in(folder)["twice"]["status"] == "proof to mark"
    texts = "\n".join(each.source for each in read(folder / "proofs.ipynb").cells)
    assert "mark: 3" in texts and "replaces one above" in texts


def test_a_source_in_the_first_release_s_place_comes_first(folder):
    course = folder.parent.parent
    source = read(course / "exercises/solutions/source/42_tiny.ipynb")
    cell(source, "a").metadata.nbgrader.points = 5
    nbformat.write(source, course / "exercises/solutions/42_tiny.ipynb")
    assert "(11 points)" in run(course, "release", "42")


def test_an_edited_grades_file_is_set_aside(folder, runs):
    hand_in(folder, "someone")
    grade(folder)
    for number in (1, 2):
        (folder / "grades.csv").write_text(f"my marks {number}")
        assert f"grades-edited-{number}.csv" in grade(folder)
    assert (folder / "grades-edited-1.csv").read_text() == "my marks 1"
    assert "someone" in grades_in(folder)


@pytest.mark.parametrize("typed", ["mark: 5", "mark: -1", "mark: nan", "mark: 3/4", "3"])
def test_a_bad_mark_is_refused_with_its_place(folder, runs, typed):
    hand_in(folder, "someone", proof="Because.")
    grade(folder)
    type_mark(folder, "someone", typed)
    assert "proofs.ipynb, proof, student 'someone': " in grade(folder, status=1)
    assert read(folder / "proofs.ipynb").cells[-1].source == typed


def test_two_marks_for_one_answer_or_a_damaged_marks_file_stop_the_command(folder, runs):
    hand_in(folder, "someone", proof="Because.")
    grade(folder)
    book = read(folder / "proofs.ipynb")
    book.cells[-1].source = "mark: 1"
    paste_after(book, book.cells[-1], book.cells[-1]).source = "mark: 2"
    nbformat.write(book, folder / "proofs.ipynb")
    assert "2 different mark cells" in grade(folder, status=1)
    (folder / "proofs.ipynb").write_text('{"cells": [')
    assert "proofs.ipynb is damaged" in grade(folder, status=1)
    assert (folder / "proofs.ipynb").read_text() == '{"cells": ['


def test_every_entry_is_graded_or_listed_with_its_cause(folder, runs):
    submitted = folder / "submitted"
    for name in ("nested/work/42_tiny", "nested/other", "NESTED"):
        (submitted / name).parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(tiny_answers(folder, "nested"), submitted / f"{name}.ipynb")
    nbformat.write(nbformat.v4.new_notebook(), submitted / "other.ipynb")
    files = {"empty.ipynb": b"", "list.ipynb": b"[]", "binary.ipynb": b"\xff\x00", "scan.pdf": b"%"}
    for name, content in (files | {".DS_Store": b""}).items():
        (submitted / name).write_bytes(content)
    grade(folder)
    grades = grades_in(folder)
    assert runs == ["nested"] and grades.pop("nested")["status"] == "graded"
    causes = {
        "binary": "is damaged",
        "empty": "is empty",
        "list": "is not a notebook",
        "other": "is it another notebook",
        "scan": "no .ipynb file",
    }
    assert [name.lower() for name in grades] == list(causes)
    for name, row in grades.items():
        assert (row["status"], row["total"]) == ("not graded", "")
        assert causes[name.lower()] in row["notes"]


def test_ids_and_answers_stay_text(folder, runs):
    student = "=1+1 &amp; `x` ü"
    hand_in(folder, student, a="a = '<script>'", proof="<img src=x onerror=f()>")
    grade(folder)
    assert list(grades_in(folder)) == [f"'{student}"]
    page = (folder / f"feedback/{student}.html").read_text(encoding="utf-8")
    assert "&amp;amp;" in page and "<script" not in page and "<img" not in page
    assert f"``` {student} ```" in read(folder / "proofs.ipynb").cells[3].source


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["release", "7"], "expected one of 42, got '7'"), (["grade", "42"], "submitted is empty")],
)
def test_says_what_is_missing(folder, arguments, message):
    assert message in run(folder.parent.parent, *arguments, status=1)


def test_says_where_to_run_it(tmp_path):
    assert "holds no sheets" in run(tmp_path, "release", "03", status=1)
    assert not list(tmp_path.iterdir())


def test_a_faulty_source_is_named(folder):
    path = folder.parent.parent / "exercises/solutions/source/42_tiny.ipynb"
    path.write_text(path.read_text().replace("END SOLUTION", "END"))
    assert "42_tiny.ipynb, cell 4 (a_answer): BEGIN SOLUTION is unpaired" in grade(folder, status=1)


def test_the_first_release_s_command_takes_its_abbreviations(folder, runs, monkeypatch):
    hand_in(folder, "someone")
    monkeypatch.chdir(folder.parent.parent)
    monkeypatch.setattr(sys, "argv", ["", "grade", "42", "--time", "7"])
    with pytest.raises(SystemExit, match="0"):
        runpy.run_module("gtdue.grading", run_name="__main__")
    assert read(folder / "autograded/someone.ipynb").metadata.gtdue.timeout == 7


def test_says_how_to_install_nbgrader():
    script = (
        "import runpy, sys; sys.modules['nbgrader'] = None; sys.argv[1:] = ['release', '03'];"
        "runpy.run_module('gtdue.grading', run_name='__main__')"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=EXERCISES.parent, capture_output=True, text=True
    )
    assert done.returncode == 1
    assert "run.py setup instructor" in done.stderr and "Traceback" not in done.stderr
