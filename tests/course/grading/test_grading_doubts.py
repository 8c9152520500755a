"""A failure that may not be the student's is held. An ordinary wrong answer is not."""

import pytest
from grading_support import (
    cell,
    decide,
    follow_advice,
    grade,
    grades_in,
    hand_in,
    outcomes,
    paste_after,
    read,
    run,
    save,
)
from nbformat import v4

SOURCE = "exercises/solutions/source/12_doubling.ipynb"
CHECKS = """\
from gtdue_course.exercises import Function, Mistake

def trial(call, instance):
    n = instance.groups[0].setup
    found = call(n=n)
    if found == "unforeseen":
        {}["a slip of the author's"]
    if found != 2 * n:
        raise Mistake("That is not twice n.")

EXERCISES = {name: Function(trial, "Good.", shapes=((1,),)) for name in ("double", "twice")}
"""
RIGHT = "def double(n):\n    return 2 * n"
# By student: the first answer, whether its check shows a tick, and what the hold must say.
HELD = {
    "lacks-module": (f"import no_such_package\n{RIGHT}", True, "raised ModuleNotFoundError"),
    "below-its-check": (None, True, "run out of order"),
    "scratch-cell": (RIGHT, True, "raised AttributeError"),
    "cleared-scratch": (f"{RIGHT}\ndel sheet", False, "the name `sheet` was lost"),
    "cleared": (f"open('my-data.csv')\n{RIGHT}", False, "only on the grader's computer"),
    "cleared-inside": ("def double(n):\n    import no_such_package", False, "ModuleNotFoundError"),
    "our-fault": ("def double(n):\n    return 'unforeseen'", False, "a slip of the author's"),
}
WRONG = {
    "wrong": ("def double(n):\n    return n", False),
    "blank": (None, False),
    "crashes": ("def double(n):\n    return m", False),
    # Only the hidden test has a setup of 4.
    "fails-hidden": ("def double(n):\n    return 2 * n + (n == 4)", True),
}


def cell_of(source, name, **role):
    role = {"grade_id": name, "grade": False, "solution": False, "locked": False} | role
    return v4.new_code_cell(source, metadata={"nbgrader": role})


def exercise(number, name):
    answer = f"def {name}(n):\n    ...\n    ### BEGIN SOLUTION\n    return 2 * n\n### END SOLUTION"
    return [
        v4.new_markdown_cell(f"## {number}. Write {name}"),
        cell_of(answer, f"{name}_answer", solution=True),
        cell_of(f'sheet.check("{name}", {name})', name, grade=True, locked=True, points=number),
    ]


def answered(folder, student, double, ticked):
    """The second answer is always right, and its check shows that."""
    work = read(folder / "12_doubling.ipynb")
    next(c for c in work.cells if "..." in c.source).source = f"student_id = {student!r}"
    cell(work, "twice_answer").source = "def twice(n):\n    return n + n"
    cell(work, "double_answer").source = double or cell(work, "double_answer").source
    for name in ["twice", "double"][: 1 + ticked]:
        cell(work, name).outputs = [v4.new_output("display_data", {"text/plain": "✓ Right. Good."})]
    return work


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    """An instructor's own sheet 12, with what `release` and `grade` printed."""
    course = tmp_path_factory.mktemp("course")
    opening = 'from gtdue_course.exercises import open_sheet\nsheet = open_sheet("12", student_id)'
    cells = [v4.new_code_cell('student_id = "..."'), cell_of(opening, "opening", locked=True)]
    source = v4.new_notebook(cells=[*cells, *exercise(1, "double"), *exercise(2, "twice")])
    for name, text in ((SOURCE, v4.writes(source)), ("exercises/checks/12_doubling.py", CHECKS)):
        (course / name).parent.mkdir(parents=True)
        (course / name).write_text(text, "utf-8")
    printed = run(course, "release", "12")
    folder = course / "grading/12"
    work = {name: answered(folder, name, *facts[:2]) for name, facts in (HELD | WRONG).items()}
    below = work["below-its-check"]
    paste_after(below, cell(below, "double"), v4.new_code_cell(RIGHT))
    work["scratch-cell"].cells.insert(3, v4.new_code_cell("sheet = 'my notes'"))
    for student, notebook in work.items():
        save(notebook, folder, f"{student}/work.ipynb")
    # Neither a student's copy of the checks nor a later edit of the instructor's may count.
    lenient = CHECKS.replace("found != 2 * n", "False")
    (folder / "submitted/wrong/12_doubling.py").write_text(lenient)
    (course / "exercises/checks/12_doubling.py").write_text(lenient)
    return folder, printed + grade(folder), grades_in(folder)


def test_the_sheet_is_handed_out_with_its_checks_and_graded_with_those(graded):
    folder, printed, _ = graded
    assert (folder / "12_doubling.py").read_text("utf-8") == CHECKS
    assert "12_doubling.py" in printed and "the file of checks differs" in printed


@pytest.mark.parametrize("student", HELD)
def test_a_failure_that_may_not_be_the_students_is_held_with_its_cause(graded, student):
    _, printed, rows = graded
    _, ticked, cause = HELD[student]
    assert [rows[student][x] for x in ("status", "total", "double")] == ["held", "", ""]
    [line] = [each for each in printed.splitlines() if each.startswith(f"Held {student}: double")]
    assert cause in line and ("was saved as “✓ Right.”" in line) == ticked


@pytest.mark.parametrize("student", WRONG)
def test_an_ordinary_wrong_answer_is_final(graded, student):
    assert [graded[2][student][x] for x in ("status", "total", "double")] == ["graded", "2", "0"]


def test_the_student_is_told_of_a_fault_in_our_check(graded):
    page = (graded[0] / "feedback/our-fault.html").read_text("utf-8")
    assert "That is our fault" in page and "Your total will follow" in page


def test_one_command_settles_all_of_a_students_exercises(graded):
    folder, printed, _ = graded
    follow_advice(folder, printed, 'scratch-cell "double,twice" full')
    follow_advice(folder, printed, "cleared double 0")
    decide(folder, "cleared-scratch", "total", "3", "--reason", "Both are right")
    for student in ("lacks-module", "below-its-check", "cleared-inside", "our-fault"):
        decide(folder, student, "double", "0.5", "--reason", "Half")
    printed = grade(folder)
    assert "0 held" in printed and "in doubt" not in printed
    assert [outcomes(folder)[x][1] for x in ("scratch-cell", "cleared")] == ["3", "2"]


def test_a_held_exercise_is_run_again_once_what_it_lacked_is_there(folder, tmp_path):
    hand_in(folder, "ann", a=f"a = int(open({str(tmp_path / 'data')!r}).read())")
    assert "FileNotFoundError" in grade(folder)
    (tmp_path / "data").write_text("1")
    grade(folder)
    assert outcomes(folder) == {"ann": ("graded", "3")}
