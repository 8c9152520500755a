"""What is taken from a submission, and that every shipped sheet suits nbgrader. No kernel runs."""

from contextlib import chdir
from copy import deepcopy

import pytest
from grading_support import EXERCISES, cell, paste_after, read, tiny_answers, tiny_course
from nbformat import v4

from gtdue import InputError
from gtdue_course.grading._assignment import find_assignment
from gtdue_course.grading._rebuild import rebuild
from gtdue_course.sheets.student import typed_id

SHEETS = [f"{number:02d}" for number in range(11)]


@pytest.fixture
def work(tmp_path):
    return tiny_answers(tiny_course(tmp_path), "someone", proof="First half.")


@pytest.fixture
def rebuilt(tmp_path, work):
    with chdir(tmp_path):
        assignment = find_assignment("42")
    return lambda: rebuild(assignment.source, work)


def code_of(notebook):
    return [c.source.split("\n")[0] for c in notebook.cells if c.cell_type == "code"][2:]


@pytest.mark.parametrize("number", SHEETS)
def test_the_students_copy_is_what_is_released_and_no_other_sheet_passes_for_it(number):
    with chdir(EXERCISES.parent):
        assignment = find_assignment(number)
    copy = read(EXERCISES / assignment.handout.name)
    assert assignment.source.handout.cells == copy.cells
    notebook, notes = rebuild(assignment.source, copy)
    assert notes == []
    assert sum("sheet.grade(" in c.source for c in notebook.cells) >= 4
    for other in set(EXERCISES.glob("*.ipynb")) - {EXERCISES / assignment.handout.name}:
        with pytest.raises(InputError, match="is it another notebook"):
            rebuild(assignment.source, read(other))


def test_a_students_own_cells_run_where_they_were_put(work, rebuilt):
    paste_after(work, cell(work, "a"), v4.new_code_cell("helper = 2"))
    notebook, notes = rebuilt()
    assert code_of(notebook) == ["a = 1", "pass", "helper = 2", "b = lambda: 2", "pass"]
    assert notes == []


def test_an_answer_retyped_after_its_cell_was_deleted_counts(work, rebuilt):
    work.cells[work.cells.index(cell(work, "a_answer"))] = v4.new_code_cell("a = 1")
    notebook, notes = rebuilt()
    assert code_of(notebook)[:3] == ["a = 1", "", "pass"]
    assert notes == ["cell a_answer was deleted"]


@pytest.mark.parametrize("blank_first", [True, False])
def test_a_blank_copy_does_not_overwrite_the_answer(tmp_path, work, rebuilt, blank_first):
    blank = cell(read(tmp_path / "grading/42/42_tiny.ipynb"), "a_answer")
    answer = cell(work, "a_answer")
    paste_after(work, work.cells[work.cells.index(answer) - blank_first], blank)
    assert code_of(rebuilt()[0])[:2] == ["a = 1", "pass"]


def test_two_filled_copies_both_run_in_the_students_order(work, rebuilt):
    paste_after(work, cell(work, "a_answer"), cell(work, "a_answer")).source = "a += 1"
    assert code_of(rebuilt()[0])[:3] == ["a = 1", "a += 1", "pass"]


def test_a_scratch_copy_further_up_runs_before_the_answer(work, rebuilt):
    paste_after(work, cell(work, "a_answer"), cell(work, "b_answer")).source = "b = None"
    notebook, notes = rebuilt()
    assert code_of(notebook) == ["a = 1", "b = None", "pass", "b = lambda: 2", "pass"]
    assert notes == ["cell b_answer was duplicated"]


@pytest.mark.parametrize("lost", ["metadata", "id", "metadata id"])
def test_cells_are_recognised_after_an_editor_drops_their_labels(work, rebuilt, lost):
    for each in work.cells:
        each.update({label: v4.new_code_cell()[label] for label in lost.split()})
    notebook, notes = rebuilt()
    assert cell(notebook, "a_answer").source == "a = 1"
    assert cell(notebook, "proof").source == "First half."
    assert notes == []


def unlabelled(notebook):
    new = {"code": v4.new_code_cell, "markdown": v4.new_markdown_cell}
    return v4.new_notebook(cells=[new[c.cell_type](f"{c.source}\n") for c in notebook.cells])


@pytest.mark.parametrize("number", SHEETS)
def test_a_finished_sheet_without_any_label_is_read_by_its_text(number):
    with chdir(EXERCISES.parent):
        edition = find_assignment(number).source
    finished = deepcopy(edition.handout)
    for at, each in enumerate(finished.cells):
        if each.metadata.get("nbgrader", {}).get("solution") or "student_id =" in each.source:
            each.source = f"answer = {at}"
    rebuilt = [rebuild(edition, work) for work in (finished, unlabelled(finished))]
    expected, found = ([c.source.strip() for c in notebook.cells] for notebook, _ in rebuilt)
    assert found == expected and rebuilt[1][1] == []
    other = read(sorted(EXERCISES.glob("*.ipynb"))[int(number) - 1])
    with pytest.raises(InputError, match="is it another notebook"):
        rebuild(edition, unlabelled(other))


def test_a_proof_may_run_on_into_new_cells_and_hold_a_picture(work, rebuilt):
    picture = {"page.png": {"image/png": "AAAA"}}
    more = v4.new_markdown_cell("![](attachment:page.png)", attachments=deepcopy(picture))
    paste_after(work, cell(work, "proof"), more)
    proof = cell(rebuilt()[0], "proof")
    assert proof.source == "First half.\n\n![](attachment:page.png)"
    assert proof.attachments == picture


def test_saved_outputs_and_changed_cell_types_are_ignored(work, rebuilt):
    cell(work, "a").outputs = [v4.new_output("execute_result", {"text/plain": "1"})]
    cell(work, "b").cell_type = "markdown"
    notebook, _ = rebuilt()
    assert cell(notebook, "a").outputs == []
    assert cell(notebook, "b").cell_type == "code"
    assert "assert b() == 2" in cell(notebook, "b").source


def test_a_copy_of_the_solution_sheet_is_pointed_out(tmp_path, work, rebuilt):
    work.cells = read(tmp_path / "exercises/solutions/source/42_tiny.ipynb").cells
    assert rebuilt()[1] == ["it contains text from the solution sheet (BEGIN SOLUTION)"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [("student_id = 'x'  # mine", "x"), ("student_id = 17", "17"), ("student_id = 007", "")],
)
def test_reads_the_typed_id(text, expected):
    assert typed_id(v4.new_notebook(cells=[v4.new_code_cell(text)])) == expected
