"""A sheet that goes through Upload and Download is worth what it was before."""

import re
import shutil
from contextlib import chdir
from copy import deepcopy

import nbformat
import pytest
from grading_support import EXERCISES, cell, grade, grades_in, paste_after, read, run, save
from hypothesis import given, settings
from hypothesis import strategies as st
from live_support import (
    SLOW,
    SOURCES,
    answer_cell,
    answers_in,
    download,
    model_answers,
    open_sheet,
    typed_in,
    upload,
)
from nbformat import v4

from gtdue_course.grading._assignment import find_assignment
from gtdue_course.grading._markup import typeset
from gtdue_course.grading._rebuild import rebuild
from gtdue_course.grading._record import read_record
from gtdue_course.sheets.cells import name_of, pictures_of
from gtdue_course.sheets.metadata import facts_of
from gtdue_course.sheets.student import typed_id
from tools import reader

pytestmark = SLOW
MODEL = {name: text for name, text in model_answers("03").items() if name != "monotone"}
PICTURE = "iVBORw0KGgoAAAANSUhEUg=="
TICK = v4.new_output("display_data", {"text/plain": "✓ Right. Well done."})


def filled_in(student="ann"):
    notebook = read(EXERCISES / SOURCES["03"].name)
    next(c for c in notebook.cells if c.id == "student-id").source = f"student_id = '{student}'"
    for name, text in {**MODEL, "monotone": "First half."}.items():
        cell(notebook, name).source = text
    return notebook


# Each is one thing that students or their editors do. `at` is a place, and `one` an answer's cell.
def add_code(cells, at, one):
    cells.insert(at, v4.new_code_cell(f"helper = {at}"))


def add_comment(cells, at, one):
    cells.insert(at, v4.new_code_cell(f"# thoughts {at}"))


def add_text(cells, at, one):
    cells.insert(at, v4.new_markdown_cell(f"More, {at}."))


def paste_scratch_copy(cells, at, one):
    cells.insert(at, copy := deepcopy(one))
    copy.id, copy.source = f"copy-{len(cells)}-{at}", f"scratch = {at}"


def paste_same_copy(cells, at, one):
    cells.insert(at, copy := deepcopy(one))
    copy.id = f"same-{len(cells)}-{at}"


def retype(cells, at, one):
    new = v4.new_code_cell if one.cell_type == "code" else v4.new_markdown_cell
    cells[cells.index(one)] = new(one.source)


def delete(cells, at, one):
    cells.remove(one)


def delete_the_exercise(cells, at, one):
    at = cells.index(one)
    del cells[at - 1 : at + (2 if one.cell_type == "code" else 1)]


def empty(cells, at, one):
    one.source = ""


def move(cells, at, one):
    cells.remove(one)
    cells.insert(at, one)


def go_on_below(cells, at, one):
    attachments = {f"{at}.png": {"image/png": PICTURE}}
    more = v4.new_markdown_cell(f"Second half. ![](attachment:{at}.png)", attachments=attachments)
    cells.insert(cells.index(one) + 1, more)


def paste_picture_inline(cells, at, one):
    if one.cell_type == "markdown":
        one.source += f"\n\n![page](data:image/png;base64,{PICTURE})"


def write_in_the_question(cells, at, one):
    for question in (c for c in cells if c.source.startswith("## 7.")):
        question.source += "\n\nMy proof, in the wrong cell."


def import_beside_the_id(cells, at, one):
    next(c for c in cells if c.id == "student-id").source += "\nimport math"


def spell_the_id_oddly(cells, at, one):
    odd = ["student_id = 'ann';", "student_id = ('ann')", "%load_ext x\nstudent_id = 'ann'"]
    next(c for c in cells if c.id == "student-id").source = odd[at % len(odd)]


def edit_a_check(cells, at, one):
    next(c for c in cells if "sheet.check(" in c.source).source += "  # mine"


def save_a_tick(cells, at, one):
    checks = [c for c in cells if "sheet.check(" in c.source]
    checks[at % len(checks)].outputs = [TICK]


HABITS = [
    *(add_code, add_comment, add_text, paste_scratch_copy, paste_same_copy, retype, delete, empty),
    *(move, go_on_below, paste_picture_inline, write_in_the_question, import_beside_the_id),
    *(edit_a_check, save_a_tick, delete_the_exercise, spell_the_id_oddly),
]


@st.composite
def submissions(draw):
    notebook = filled_in()
    for habit in draw(st.lists(st.sampled_from(HABITS), min_size=1, max_size=5)):
        name = draw(st.just("monotone") | st.sampled_from(sorted(MODEL)))
        at = draw(st.integers(0, len(notebook.cells)))
        if one := next((c for c in notebook.cells if name_of(c) == name), None):
            habit(notebook.cells, at, one)
    lost = draw(st.sampled_from(["", "", "metadata", "id", "id and metadata"]))
    for number, each in enumerate(notebook.cells):
        each.id = f"new-{number}" if "id" in lost else each.id
        each.metadata = {} if "metadata" in lost else each.metadata
    return nbformat.from_dict(notebook)


def as_graded(edition, submission):
    """All that a grade rests on: the id, the code in order, the ticks, and the marker's page."""
    notebook, _ = rebuild(edition, submission)
    code = [c.source for c in notebook.cells if c.cell_type == "code"]
    code = [re.sub(r"(?m)^student_id = .*", "", text).strip() for text in code]
    proof = cell(notebook, "monotone")
    nearby = facts_of(proof).get("nearby", "")
    return {
        "id": typed_id(submission),
        "code": list(filter(None, code)),
        "ticks": [name_of(c) for c in notebook.cells if "tick" in facts_of(c)],
        "absent": [name_of(c) for c in notebook.cells if "absent" in facts_of(c)],
        "proof": (bool(nearby), typeset(proof.source or nearby, pictures_of(proof))),
    }


def through_the_book(page, submission, folder):
    page.evaluate("localStorage.clear(); dispatchEvent(new Event('storage'))")
    (folder / "up.ipynb").write_text(v4.writes(submission), encoding="utf-8")
    assert "Answers taken" in upload(page, folder / "up.ipynb")
    page.wait_for_timeout(110)  # Chromium drops downloads beyond ten a second
    return download(page, folder)[1]


@pytest.fixture
def sheet(page, book):
    open_sheet(page, book, "03")
    return page


def test_the_grader_gets_the_same_code_ticks_and_proof(sheet, tmp_path):
    with chdir(EXERCISES.parent):
        edition = find_assignment("03").source

    @settings(max_examples=100)
    @given(submissions())
    def holds(submission):
        returned = through_the_book(sheet, submission, tmp_path)
        assert as_graded(edition, returned) == as_graded(edition, submission)

    holds()


@pytest.mark.parametrize("release", ["v1", "v3", "release_0.4"])
def test_an_earlier_edition_comes_back_as_that_edition(sheet, tmp_path, release):
    filled = read(EXERCISES.parent / f"tests/formats/{release}/sheet_03.ipynb")
    with chdir(EXERCISES.parent):
        record = read_record(find_assignment("03"))
    edition = record.edition_of(filled)
    returned = through_the_book(sheet, filled, tmp_path)
    assert record.edition_of(returned) is edition
    assert as_graded(edition, returned) == as_graded(edition, filled)


def test_answering_an_exercise_that_an_upload_lacked_gives_todays_sheet(sheet, tmp_path):
    filled = read(EXERCISES.parent / "tests/formats/v1/sheet_03.ipynb")
    assert "median_is_best_answer" not in answers_in(through_the_book(sheet, filled, tmp_path))
    reader.type_in(answer_cell(sheet, "median_is_best_answer"), "Let D = 0")
    notebook, earlier = download(sheet, tmp_path)[1], answers_in(filled)
    assert notebook.cells[-1].source == earlier.pop("one_too_early_answer")
    today = answers_in(notebook)
    assert '"""\nLet D = 0\n"""' in today.pop("median_is_best_answer") and today == earlier


def test_an_untidy_sheet_gets_the_same_grade_and_hold(sheet, tmp_path):
    untidy = filled_in()
    real = cell(untidy, "median_position_answer")
    paste_after(untidy, untidy.cells[4], real).source = "median_position = None"
    paste_after(untidy, real, v4.new_code_cell(MODEL["common_due_date_answer"]))
    untidy.cells.remove(cell(untidy, "common_due_date_answer"))
    cell(untidy, "median_is_best_answer").source = "from only_on_my_computer import median_is_best"
    cell(untidy, "median_is_best").outputs = [TICK]
    returned = through_the_book(sheet, untidy, tmp_path)
    assert typed_in(answer_cell(sheet, "median_position_answer")) == real.source

    rows = []
    for way, notebook in {"direct": untidy, "book": returned}.items():
        shutil.copytree(EXERCISES, tmp_path / way / "exercises")
        run(tmp_path / way, "release", "03")
        save(notebook, folder := tmp_path / way / "grading/03", "ann.ipynb")
        grade(folder)
        rows.append(grades_in(folder)["ann"] | {"notes": ""})
    assert rows[0] == rows[1]
    assert [float(rows[1][name]) for name in ("median_position", "common_due_date")] == [2, 2]
    assert rows[1]["status"] == "held"


def test_the_page_runs_a_students_own_cells_where_the_grader_does(page, book, tmp_path):
    notebook = filled_in("...")
    answer = cell(notebook, "median_is_best_answer")
    paste_after(notebook, answer, v4.new_code_cell("median_is_best = median_is_best[:20]"))
    open_sheet(page, book, "03")
    nbformat.write(notebook, tmp_path / "up.ipynb")
    upload(page, tmp_path / "up.ipynb")
    reader.press(box := answer_cell(page, "median_is_best_answer"), "Check")
    assert "✓ Passed" not in box.inner_text()
    reader.type_in(page.locator(".gtdue-added"), "median_is_best += str()")
    reader.press(box, "Check")
    assert "✓ Passed" in box.inner_text()
    reader.type_in(page.locator(".gtdue-added"), "median_is_best = []")
    assert "✓ Passed" not in box.inner_text()
