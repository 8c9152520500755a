"""Work is graded against what was handed out, and no final grade changes without a word."""

import json
import shutil
from copy import deepcopy
from zipfile import ZipFile

import nbformat
import pytest
from grading_support import (
    EXERCISES,
    cell,
    decide,
    edit_source,
    grade,
    grades_in,
    hand_in,
    outcomes,
    read,
    rows_of,
    run,
    save,
    tiny_answers,
    type_mark,
)
from nbformat import v4

from gtdue_course.exercises._source import PUBLISHED
from gtdue_course.grading._editions import scheme_of

FORMATS = EXERCISES.parent / "tests/formats"


def scores(folder):
    return {name: (row["total"], row["out_of"]) for name, row in grades_in(folder).items()}


def add_exercise(folder):
    """Exercise c, which is a copy of b."""
    path = edit_source(folder)
    source = read(path)
    at = source.cells.index(cell(source, "b")) + 1
    new = deepcopy(source.cells[at - 3 : at])
    for each in new:
        each.id += "-c"
        each.source = each.source.replace("b", "c").replace("lamcda", "lambda")
    new[1].metadata.nbgrader.grade_id, new[2].metadata.nbgrader.grade_id = "c_answer", "c"
    source.cells[at:at] = new
    nbformat.write(source, path)


@pytest.fixture
def stock(tmp_path):
    """The grading folder of sheet 03, not yet made, in a copy of the course."""
    shutil.copytree(EXERCISES, tmp_path / "exercises")
    return tmp_path / "grading/03"


def test_an_exercise_added_later_counts_only_for_those_who_were_given_it(folder, runs):
    hand_in(folder, "ann")
    add_exercise(folder)
    for options in ([], ["--regrade"]):
        assert "Exercises that were not handed out (1): c" in grade(folder, *options)
        assert scores(folder) == {"ann": ("3", "7")}
        assert grades_in(folder)["ann"]["notes"] == ""
    assert "This is edition 2" in run(folder.parent.parent, "release", "42")
    hand_in(folder, "bob")
    assert "source" not in grade(folder)
    assert scores(folder) == {"ann": ("3", "7"), "bob": ("5", "9")}


def test_work_that_fits_two_editions_equally_badly_is_held(folder, runs):
    work = tiny_answers(folder, "ann")
    work.cells = [each for each in work.cells if each.source != "## Find a"]
    save(work, folder, "ann.ipynb")
    add_exercise(folder)
    run(folder.parent.parent, "release", "42")
    assert "Held ann: c is not in the notebook" in grade(folder)


def test_a_reworded_question_is_not_taken_for_the_students_text(folder, runs):
    hand_in(folder, "ann")
    path = edit_source(folder)
    path.write_text(path.read_text().replace("## Prove it", "## Show it"))
    assert "text has changed" in grade(folder)
    assert outcomes(folder) == {"ann": ("graded", "3")}


def test_new_points_wait_for_a_regrade_and_a_mark_keeps_its_share(folder, runs):
    hand_in(folder, "ann", proof="Because.")
    grade(folder)
    type_mark(folder, "ann", "mark: 3")
    grade(folder)
    table = (folder / "grades.csv").read_bytes()
    edit_source(folder, proof=8)
    assert "proof is worth 8, and was 4" in grade(folder)
    assert (folder / "grades.csv").read_bytes() == table and not list(folder.glob("grades-*"))
    assert "ann: was 6 of 7, now 9 of 11" in grade(folder, "--regrade")
    assert (folder / "grades-before-1.csv").read_bytes() == table
    assert "marked 3 of 4, which counts as 6 of 8" in (folder / "feedback/ann.html").read_text()
    hand_in(folder, "bob", proof="Since.")
    printed = grade(folder)
    assert "source" not in printed and "changed" not in printed
    type_mark(folder, "bob", "mark: 7")
    grade(folder)
    assert scores(folder) == {"ann": ("9", "11"), "bob": ("10", "11")}


@pytest.mark.slow
def test_a_mended_test_waits_for_a_regrade(folder):
    hand_in(folder, "ann", a="a = -1")
    path = edit_source(folder)
    path.write_text(path.read_text().replace("a == 1", "abs(a) == 1"))
    assert "the tests or model answers differ in a" in grade(folder)
    assert "ann: was 2 of 7, now 3 of 7" in grade(folder, "--regrade")


def test_a_score_that_was_set_on_another_scale_is_held(folder, runs):
    for student, about in (("ann", "b"), ("bob", "total"), ("cy", "a")):
        hand_in(folder, student)
        decide(folder, student, about, "1", "--reason", "Why not")
    grade(folder)
    edit_source(folder, b=0.5)
    printed = grade(folder, "--regrade")
    assert "ann: was 2 of 7, now held" in printed and "bob: was 1 of 7, now held" in printed
    assert "b was set to 1, and is now out of 0.5" in printed
    decide(folder, "ann", "b", "0.25", "--reason", "Half")
    grade(folder)
    assert scores(folder) == {"ann": ("1.25", "5.5"), "bob": ("", "5.5"), "cy": ("1.5", "5.5")}


@pytest.mark.parametrize("lost", ["grades.csv", ".grades.csv"])
def test_a_final_grade_that_changes_for_any_reason_is_listed(folder, runs, lost):
    for student in ("ann", "bob", "=cy"):
        hand_in(folder, student)
    assert "changed" not in grade(folder)
    hand_in(folder, "ann", proof="Because.")
    for name in ("submitted/bob.ipynb", lost):
        (folder / name).unlink()
    printed = grade(folder)
    assert "Final grades that have changed (2)" in printed
    assert "ann: was 3 of 7, now proof to mark" in printed
    assert "bob: was 3 of 7, now not in the table" in printed


def test_a_dropped_exercise_leaves_the_grades_and_the_key(stock, runs):
    course = stock.parent.parent
    run(course, "release", "03")
    shutil.copy(stock / "03_lemma3_con_median.ipynb", stock / "submitted/ann.ipynb")
    edit_source(stock, haggling=None)
    path = course / "exercises/checks/03_lemma3_con_median.py"
    path.write_text(path.read_text("utf-8") + '\ndel EXERCISES["haggling"]\n', "utf-8")
    for options, left in (([], ["balance", "haggling"]), (["--regrade"], ["balance"])):
        grade(stock, *options)
        run(course, "key", "03")
        assert [row["exercise"] for row in rows_of(stock / "key.csv")] == left
        assert grades_in(stock)["ann"]["out_of"] == str(16 + 2 * len(left))
    assert '("haggling"' not in "".join(
        c.source for c in read(stock / "autograded/ann.ipynb").cells
    )


def test_releasing_again_keeps_a_hand_out_that_was_edited(folder):
    handout = read(folder / "42_tiny.ipynb")
    handout.cells.append(v4.new_markdown_cell("Due on Monday."))
    nbformat.write(handout, folder / "42_tiny.ipynb")
    assert "is kept as" in run(folder.parent.parent, "release", "42")
    assert read(folder / "42_tiny-edited-1.ipynb") == handout
    assert len(json.loads((folder / "record.json").read_bytes())["editions"]) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [('{"version": 2}', "needs a newer gtdue"), ("{", "is damaged"), ("[]", "is damaged")],
)
def test_a_record_that_cannot_be_read_stops_the_command(folder, text, message):
    hand_in(folder, "ann")
    (folder / "record.json").write_text(text)
    assert message in grade(folder, status=1)
    assert (folder / "record.json").read_text() == text


@pytest.mark.parametrize(
    ("archive", "totals"),
    [
        pytest.param("v1/grading_03.zip", ["16.5", "12"], marks=pytest.mark.slow),
        ("v1/grading_03_edited_points.zip", ["19.5"]),  # edited before it was released
        ("v2/grading_03_edited_points.zip", ["19.5", "12"]),  # edited after; two decisions
        ("v3/grading_03.zip", ["19", "15"]),
        ("release_0.4/grading_03.zip", ["19", "10.5"]),
    ],
)
def test_a_grading_folder_of_an_earlier_release_keeps_its_grades(stock, archive, totals):
    shutil.unpack_archive(FORMATS / archive, stock.parent)
    before, book = grades_in(stock), (stock / "proofs.ipynb").read_bytes()
    assert [row["total"] for row in before.values()] == totals
    printed = grade(stock)
    assert "had been edited" not in printed and "have changed" not in printed
    for student, row in grades_in(stock).items():
        assert all(row[name] == was for name, was in before[student].items() if name != "notes")
    assert (stock / "proofs.ipynb").read_bytes() == book
    page = (stock / f"feedback/{next(iter(before))}.html").read_text("utf-8")
    assert "factor is positive" in page


def test_marks_and_decisions_of_an_earlier_release_keep_their_scale_in_a_regrade(stock, runs):
    shutil.unpack_archive(FORMATS / "v2/grading_03_edited_points.zip", stock.parent)
    assert "bob: was 12 of 19, now held" in grade(stock, "--regrade")
    assert "marked 7 of 8, which counts as 3.5 of 4" in grades_in(stock)["ann"]["notes"]


@pytest.mark.parametrize(
    "number", [pytest.param(f"{n:02d}", marks=[pytest.mark.slow] * (n != 8)) for n in range(11)]
)
def test_each_published_copy_of_a_sheet_is_known_for_what_it_is(stock, runs, number):
    folder = stock.with_name(number)
    run(stock.parent.parent, "release", number)
    worth = {}
    with ZipFile(PUBLISHED) as archive:
        for name in (name for name in archive.namelist() if name[2:4] == number):
            sheet = v4.reads(archive.read(name))
            save(sheet, folder, f"v{name[0]}.ipynb")
            roles = (each.metadata.get("nbgrader", {}) for each in sheet.cells)
            worth[f"v{name[0]}"] = str(sum(role.get("points", 0) for role in roles))
    assert "0 not graded, 0 held" in grade(folder)
    for student, row in grades_in(folder).items():
        assert row["out_of"] == worth[student]
        assert row["notes"].startswith("no answer is filled in") and "cell" not in row["notes"]


def test_an_exercise_that_an_instructor_sets_again_has_their_points():
    sheet = read(FORMATS / "v3/sheet_03.ipynb")
    sheet.metadata.gtdue = {"retired": {"balance": 7, "gone": 3}}
    assert (scheme_of(sheet)["balance"], scheme_of(sheet)["gone"]) == (2, 3)


def test_deleting_a_newer_exercise_does_not_make_a_sheet_the_first_edition(stock, runs):
    run(stock.parent.parent, "release", "03")
    ids = {each.id for each in read(FORMATS / "v1/sheet_03.ipynb").cells}
    work = read(stock / "03_lemma3_con_median.ipynb")
    work.cells = [each for each in work.cells if each.id in ids]
    save(work, stock, "ann.ipynb")
    assert "Held ann: median_is_best is not in the notebook" in grade(stock)
    assert scores(stock) == {"ann": ("", "20")}
