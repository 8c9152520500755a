"""Whose a file in submitted/ is, and the book's zip of all work."""

import shutil
from zipfile import ZipFile

import pytest
from grading_support import EXERCISES, grade, grades_in, hand_in, outcomes, run

BOOKS_ZIP = EXERCISES.parent / "tests/formats/book_work_v1.zip"


@pytest.mark.parametrize("typed", [True, False])
def test_names_that_look_like_canvas_do_not_make_two_students_one(folder, runs, typed):
    students = ["bsc_24_301_ito", "bsc_24_302_roy"]
    for student in students:
        hand_in(folder, student if typed else "...", f"{student}.ipynb", a=f"a = 1  # {student}")
    grade(folder)
    assert outcomes(folder) == dict.fromkeys(students, ("graded", "3"))


def test_names_that_look_like_copies_do_not_make_two_students_one(folder, runs):
    hand_in(folder, "ito", "sheet.ipynb")
    hand_in(folder, "roy", "sheet (1).ipynb")
    grade(folder)
    assert set(outcomes(folder)) == {"sheet", "sheet (1)"}


def test_one_students_canvas_files_stay_together(folder, runs):
    hand_in(folder, "ito", "ito_7_101_sheet.ipynb")
    hand_in(folder, "ito", "ito_LATE_7_102_sheet.ipynb", a="a = 1  # again")
    grade(folder)
    assert outcomes(folder) == {"ito_7": ("graded", "3")}


@pytest.fixture
def course(tmp_path):
    shutil.copytree(EXERCISES, tmp_path / "exercises")
    return tmp_path


@pytest.mark.parametrize("name", ["gtdue-work-Zoë Z.zip", "Zoë Z.zip", "Zoë Z/work.zip"])
def test_the_books_zip_is_graded_as_the_notebook_in_it(course, runs, name):
    run(course, "release", "03")
    submitted = course / "grading/03/submitted"
    with ZipFile(BOOKS_ZIP) as archive:
        (submitted / "Zoë Z.ipynb").write_bytes(archive.read(archive.namelist()[0]))
    grade(submitted.parent)
    expected = grades_in(submitted.parent)
    (submitted / "Zoë Z.ipynb").unlink()
    (submitted / name).parent.mkdir(exist_ok=True)
    shutil.copy(BOOKS_ZIP, submitted / name)
    grade(submitted.parent)
    assert grades_in(submitted.parent) == expected and expected["Zoë Z"]["status"] != "not graded"


def test_a_zip_without_this_sheet_says_so(course, runs):
    run(course, "release", "04")
    shutil.copy(BOOKS_ZIP, course / "grading/04/submitted/zoe.zip")
    assert "has no work on sheet 04" in grade(course / "grading/04")
