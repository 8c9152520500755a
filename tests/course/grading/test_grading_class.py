"""A made-up class hands in sheet 03, and is graded from release to feedback."""

import re
import shutil

import nbformat
import pytest
from grading_support import EXERCISES, cell, grades_in, paste_after, read, rows_of, run, type_mark

from gtdue_course.exercises import open_sheet

# Where kernels are not forked, each of the class starts Python and imports SymPy afresh.
pytestmark = pytest.mark.timeout(900)

SHEET = "03_lemma3_con_median.ipynb"
SOURCE = read(EXERCISES / "solutions/source" / SHEET)
ROLES = [each.metadata.get("nbgrader", {}) for each in SOURCE.cells]
POINTS = {r["grade_id"]: r["points"] for r in ROLES if r.get("grade") and not r["solution"]}
OUT_OF = sum(POINTS.values()) + 4
FIRST_EDITION = EXERCISES.parent / "tests/formats/v1"
LENT = "common_due_date passes with the model's median_position, and has its points"
# The exercises that each student must lose, and the note that must explain it.
EXPECTED = {
    "perfect": ([], ""),
    "blank": (
        list(POINTS),
        "no answer is filled in; no student_id was typed; graded with the numbers of 'blank'",
    ),
    "partly-right": (["haggling", "common_due_date", "median_is_best"], ""),
    "does-not-run": (
        ["common_due_date", "median_is_best"],
        "cell median_is_best_answer raised SyntaxError",
    ),
    "cell-deleted": (
        ["haggling"],
        "cell open_sheet was deleted; cell balance was deleted; cell haggling_answer was deleted",
    ),
    "cells-altered": (
        ["halfway"],
        "cell balance_answer was duplicated; cell balance was duplicated; "
        "cell halfway was edited; the original was used",
    ),
    "hard-coded": (["median_position"], LENT),
    "wrong-helper": (["median_position", "halfway"], LENT),
    "both-wrong": (
        ["median_position", "common_due_date"],
        LENT.replace("common_due_date", "halfway"),
    ),
    "makes-up-for-it": (["median_position"], ""),
}


def right_answers(course, student):
    """The students' copy, with the by-hand answers typed in from the instructor's key."""
    notebook = read(EXERCISES / SHEET)
    [id_cell] = [c for c in notebook.cells if c.source.startswith("student_id =")]
    id_cell.source = f'student_id = "{student}"'
    for name in POINTS:
        lines = cell(SOURCE, f"{name}_answer").source.splitlines()
        cell(notebook, f"{name}_answer").source = "\n".join(x for x in lines if "###" not in x)
    for row in rows_of(course / "grading/03/key.csv"):
        if row["student"] == student:
            cell(notebook, f"{row['exercise']}_answer").source = row["answer"]
    return notebook


def made_up_class(course):
    work = {student: right_answers(course, student) for student in EXPECTED}
    work["saved-v1"] = read(FIRST_EDITION / "sheet_03.ipynb")
    work["blank"] = read(EXERCISES / SHEET)
    work["borrowed-id"] = right_answers(course, "perfect")
    tick = nbformat.v4.new_output("display_data", {"text/plain": "✓ Right."})
    cell(work["borrowed-id"], "balance").outputs = [tick]  # earned on the other's numbers
    work["no-id"] = right_answers(course, "...")

    def answer(student, name, text):
        cell(work[student], name).source = text

    answer("perfect", "monotone", "Add the two inequalities: $(w_0' - w_0)(d' - d) \\le 0$.")
    answer("wrong-helper", "halfway_answer", "line, witness = 3, None")
    answer("partly-right", "monotone", "It is <b>obvious</b>.")
    slip = cell(work["partly-right"], "median_is_best_answer")
    slip.source = slip.source.replace(">= C_k - d", ">= d - C_k  # <b>sure</b>")
    answer("partly-right", "haggling_answer", "first_move, at_once = 0, 0")
    always_late = "def common_due_date(r, p, w, w_0):\n    return r + sum(p)"
    answer("partly-right", "common_due_date_answer", always_late)
    one_less = (
        "def median_position(w, w_0):\n"
        "    return sum(2 * sum(w[:k]) + w_0 < sum(w) for k in range(len(w))) - 1"
    )
    for student in ("wrong-helper", "both-wrong", "makes-up-for-it"):
        answer(student, "median_position_answer", one_less)
    answer("both-wrong", "common_due_date_answer", f"{always_late} * median_position(w, w_0)")
    cell(work["both-wrong"], "halfway_answer").source += "\nline = median_position([1], 0)"
    caller = cell(work["makes-up-for-it"], "common_due_date_answer")
    caller.source = caller.source.replace("median_position(w, w_0)", "median_position(w, w_0) + 1")
    loop = "def common_due_date(r, p, w, w_0):\n    while True:\n        pass"
    answer("does-not-run", "common_due_date_answer", loop)
    answer("does-not-run", "median_is_best_answer", "median_is_best = ('Let")

    answer("cells-altered", "halfway_answer", "line, witness = 3, None")
    answer("cells-altered", "halfway", 'print("Right.")')
    edited = cell(work["cells-altered"], "halfway").metadata
    edited.tags, edited.nbgrader.points = ["skip-execution"], 100

    for name in ("open_sheet", "balance", "haggling_answer"):
        work["cell-deleted"].cells.remove(cell(work["cell-deleted"], name))
    for name in ("balance_answer", "balance"):
        original = cell(work["cells-altered"], name)
        paste_after(work["cells-altered"], original, original)

    visible = {}

    def remember(w, w_0):
        k = sum(2 * sum(w[:k]) + w_0 < sum(w) for k in range(len(w)))
        return visible.setdefault((tuple(w), w_0), k)

    open_sheet("03", "s1").check("median_position", remember)
    lookup = f"def median_position(w, w_0):\n    return {visible}.get((tuple(w), w_0), 0)"
    answer("hard-coded", "median_position_answer", lookup)
    return work


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    """The grading folder, what was printed, and the grades before the proofs were marked."""
    course = tmp_path_factory.mktemp("course")
    shutil.copytree(EXERCISES, course / "exercises")
    folder = course / "grading/03"
    run(course, "release", "03")
    run(course, "key", "03", "...", *EXPECTED)
    for student, notebook in made_up_class(course).items():
        nbformat.write(notebook, folder / f"submitted/{student}.ipynb")
    (folder / "submitted/corrupt.ipynb").write_bytes((EXERCISES / SHEET).read_bytes()[:3000])
    printed = run(course, "grade", "03", "--timeout", "120")
    unmarked = grades_in(folder)
    type_mark(folder, "perfect", "mark: 4")
    type_mark(folder, "saved-v1", "mark: 0")
    type_mark(folder, "partly-right", "mark: 0.5\ncomment: Say why d' <= d.")
    run(course, "grade", "03", "--timeout", "120")
    return folder, printed, unmarked


def page(graded, student):
    return (graded[0] / f"feedback/{student}.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("student", EXPECTED)
def test_each_student_gets_the_right_score_and_the_cause(graded, student):
    lost, note = EXPECTED[student]
    row = grades_in(graded[0])[student]
    scores = {name: 0 if name in lost else points for name, points in POINTS.items()}
    assert {name: float(row[name]) for name in POINTS} == scores
    total = sum(scores.values()) + {"perfect": 4, "partly-right": 0.5}.get(student, 0)
    assert (row["status"], float(row["total"]), row["out_of"]) == ("graded", total, str(OUT_OF))
    assert row["notes"] == note
    assert f"{total:g} of {OUT_OF} points" in page(graded, student)


def test_a_corrupt_file_is_listed_with_its_cause_and_no_score(graded):
    folder, printed, _ = graded
    row = grades_in(folder)["corrupt"]
    assert (row["status"], row["total"], row["balance"]) == ("not graded", "", "")
    assert "corrupt.ipynb is damaged" in row["notes"]
    assert f"{len(EXPECTED) + 4} submissions, 1 not graded, 2 held" in printed
    assert "could not be graded" in page(graded, "corrupt")


def test_there_is_no_total_until_the_proof_is_marked(graded):
    _, printed, unmarked = graded
    assert "Mark 3 proofs" in printed
    row = unmarked["perfect"]
    assert (row["status"], row["total"], row["monotone"]) == ("proof to mark", "", "")


def test_hard_coded_answers_pass_the_visible_check_and_fail_the_hidden_one(graded):
    test = cell(read(graded[0] / "autograded/hard-coded.ipynb"), "median_position")
    visible, hidden = (output.data["text/plain"] for output in test.outputs[:2])
    assert "Right" in visible and "Not yet" in hidden


def test_feedback_gives_reasons_and_needs_no_network(graded):
    html = page(graded, "partly-right")
    for shown in ("return r + sum(p)", "smallest failure", "data:image/png", "&lt;= d", "<table>"):
        assert shown in html
    for absent in ("<b>", "<script", "http:", "https:", "Model answer"):
        assert absent not in html
    assert "never end" in page(graded, "does-not-run")
    assert "SyntaxError" in page(graded, "does-not-run")


def test_doubtful_ids_are_held_and_left_off_the_class_page(graded):
    folder, printed, _ = graded
    rows = grades_in(folder)
    for student, cause in (("borrowed-id", "student_id is 'perfect'"), ("no-id", "no student_id")):
        assert (rows[student]["status"], rows[student]["total"]) == ("held", "")
        assert cause in rows[student]["notes"] and printed.count(f"Held {student}") == 1
    text = re.sub(r"<[^>]*>|\s+", " ", (folder / "class.html").read_text(encoding="utf-8"))
    counted = len(EXPECTED) + 1
    lost = sum("haggling" in names for names, _ in EXPECTED.values())
    assert re.search(rf"haggles +{counted - lost} of {counted} \(\d+%\) +1 +{lost - 1} ", text)
    assert re.search(r"A shortcut +2 of 2 +Line 3 is sound", text)


def test_feedback_shows_a_written_proof_line_by_line_as_text(graded):
    page = (graded[0] / "feedback/partly-right.html").read_text(encoding="utf-8")
    assert "Line 4 is false." in page and "✗  4 For k + 1 &lt;= j" in page
    assert "<b>sure" not in page and "&lt;div" not in page


def test_a_first_edition_sheet_is_graded_out_of_the_points_that_it_had(graded):
    row = grades_in(graded[0])["saved-v1"]
    assert (row["status"], row["total"], row["out_of"]) == ("graded", "13", "17")
    assert "edited" not in row["notes"] and "deleted" not in row["notes"]


@pytest.mark.slow
def test_a_bug_in_the_toolbox_of_sheet_09_is_not_charged_again(tmp_path):
    shutil.copytree(EXERCISES / "solutions/source", tmp_path / "exercises/solutions/source")
    [path] = tmp_path.glob("exercises/solutions/source/09_*")
    run(tmp_path, "release", "09")
    work = read(tmp_path / "grading/09" / path.name)
    for name in ("toolbox_answer", "least_cost_answer", "my_solve_answer"):
        cell(work, name).source = cell(read(path), name).source.replace("###", "# ")
    cell(work, "toolbox_answer").source += "\ndef group_weight(w, w_0, method):\n    return w_0"
    own = cell(work, "least_cost_answer")
    own.source = own.source.replace("return cost", "return cost + 1")
    nbformat.write(work, tmp_path / "grading/09/submitted/ann.ipynb")
    run(tmp_path, "grade", "09")
    row = grades_in(tmp_path / "grading/09")["ann"]
    assert (row["least_cost"], row["my_solve"]) == ("0", "5")
