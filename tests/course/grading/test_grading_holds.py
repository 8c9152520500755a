"""A doubtful grade is held, and what the instructor decides or marks is kept. No kernel runs."""

import shutil
from pathlib import Path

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
    save,
    tiny_answers,
    type_mark,
)
from nbformat import v4

pytestmark = pytest.mark.usefixtures("runs")


def graded_answer(folder, student):
    return cell(read(folder / f"autograded/{student}.ipynb"), "a_answer").source


@pytest.mark.parametrize(
    ("blank", "filled"),
    [("ann/42_tiny.ipynb", "ann/mine.ipynb"), ("ann.ipynb", "ann (1).ipynb")],
)
def test_the_blank_hand_out_beside_the_filled_in_copy_is_passed_over(folder, blank, filled):
    save(read(folder / "42_tiny.ipynb"), folder, blank)
    hand_in(folder, "ann", filled)
    grade(folder)
    assert outcomes(folder) == {"ann": ("graded", "3")}
    assert graded_answer(folder, "ann") == "a = 1"
    assert f"graded {filled.split('/')[-1]}; the other" in grades_in(folder)["ann"]["notes"]


@pytest.mark.parametrize("other", ["ann (1).ipynb", "ann-Copy1.ipynb", "ann/42_tiny.ipynb"])
def test_two_different_notebooks_are_held_until_one_is_chosen(folder, other):
    hand_in(folder, "ann")
    hand_in(folder, "ann", other, a="a = 3 - 2")
    printed = grade(folder)
    assert outcomes(folder) == {"ann": ("held", "")}
    assert "1 held" in printed and "Held ann: 2 different notebooks" in printed
    assert "of 7 points" not in (folder / "feedback/ann.html").read_text()
    follow_advice(folder, printed, str(Path(other)))
    assert "0 held" in grade(folder)
    assert graded_answer(folder, "ann") == "a = 3 - 2"
    hand_in(folder, "ann", a="a = 4 - 3")
    grade(folder)
    assert outcomes(folder) == {"ann": ("held", "")}


def test_a_damaged_notebook_beside_a_sound_one_is_held(folder):
    hand_in(folder, "ann")
    (folder / "submitted/ann (1).ipynb").write_text('{"cells": [')
    assert "ann (1).ipynb beside it is damaged" in grade(folder)
    assert outcomes(folder) == {"ann": ("held", "")}


def test_another_id_is_held_until_the_instructor_says_whose_numbers_count(folder, runs):
    hand_in(folder, "s17", "Ann Lee - homework.ipynb")
    printed = grade(folder)
    assert outcomes(folder) == {"Ann Lee - homework": ("held", "")}
    follow_advice(folder, printed, "id s17")
    grade(folder)
    assert (runs[-1], outcomes(folder)) == ("s17", {"Ann Lee - homework": ("graded", "3")})


def test_advice_never_holds_a_students_shell_code(folder):
    hand_in(folder, "$(whoami)", "ann.ipynb")
    advice = [line for line in grade(folder).splitlines() if "gtdue decide" in line]
    assert len(advice) == 2 and not any("$" in line for line in advice)


@pytest.mark.parametrize("place", ["ann/proof.pdf", "ann_proof.pdf", "comments", "question"])
def test_a_blank_proof_is_held_if_it_may_be_somewhere_else(folder, place):
    work = tiny_answers(folder, "ann")
    if place == "comments":
        paste_after(work, cell(work, "proof"), v4.new_code_cell("# Suppose not."))
    elif place == "question":
        work.cells[-2].source += "\n\nSuppose not."
    save(work, folder, "ann/work.ipynb")
    if place.endswith(".pdf"):
        (folder / "submitted" / place).write_bytes(b"%PDF")
    assert "Held ann: proof is blank, and there is" in grade(folder)
    assert outcomes(folder) == {"ann": ("held", "")}
    shown = "\n".join(each.source for each in read(folder / "proofs.ipynb").cells)
    assert (f"(submitted/{place})" if place.endswith(".pdf") else "Suppose not.") in shown
    type_mark(folder, "ann", "mark: 4")
    grade(folder)
    assert outcomes(folder) == {"ann": ("graded", "7")}


def test_a_proof_is_marked_afresh_when_the_file_that_it_points_to_changes(folder):
    hand_in(folder, "ann", proof="See the scan.")
    (folder / "submitted/ann.pdf").write_bytes(b"one")
    grade(folder)
    type_mark(folder, "ann", "mark: 1")
    (folder / "submitted/ann.pdf").write_bytes(b"two")
    grade(folder)
    assert outcomes(folder) == {"ann": ("proof to mark", "")}


@pytest.mark.parametrize("name", ["ann.ipynb.json", "ann.ipynb.txt", "ann/Work.IPYNB"])
def test_a_notebook_is_found_under_another_ending_and_with_ids_in_its_metadata(folder, name):
    work = tiny_answers(folder, "ann", proof="Because.")
    for each in work.cells:
        each.metadata = {"id": each.pop("id")}
    work.nbformat_minor = 0
    save(work, folder, name)
    (folder / "submitted/receipt.txt").write_text("Thank you.")
    assert "Left out, as nobody's (1)" in grade(folder)
    assert outcomes(folder) == {"ann": ("proof to mark", "")}
    assert graded_answer(folder, "ann") == "a = 1"


def test_marks_and_decisions_follow_a_renamed_file(folder):
    for student, proof in (("ann", "Because."), ("bob", "Since.")):
        hand_in(folder, student, f"{student}-1.ipynb", proof=proof)
    grade(folder)
    type_mark(folder, "ann-1", "mark: 3\ncomment: Nearly.")
    decide(folder, "ann-1", "b", "0,5", "--reason", "=Copied")
    book = (folder / "proofs.ipynb").read_bytes()
    for student in ("ann", "bob"):
        (folder / f"submitted/{student}-1.ipynb").rename(folder / f"submitted/{student}.ipynb")
    shutil.rmtree(folder / "autograded")
    grade(folder)
    assert outcomes(folder) == {"ann": ("graded", "4.5"), "bob": ("proof to mark", "")}
    assert (folder / "proofs.ipynb").read_bytes() == book
    page = (folder / "feedback/ann.html").read_text()
    assert "Nearly." in page and "by the instructor: =Copied" in page
    assert sorted(path.stem for path in (folder / "feedback").iterdir()) == ["ann", "bob"]


def test_a_mark_is_not_lent_to_another_student_with_the_same_proof(folder):
    hand_in(folder, "ann", proof="Because.")
    grade(folder)
    type_mark(folder, "ann", "mark: 3")
    hand_in(folder, "bob", proof="Because.")
    grade(folder)
    assert outcomes(folder) == {"ann": ("graded", "6"), "bob": ("proof to mark", "")}


def test_a_changed_score_survives_reruns_and_is_held_when_the_work_changes(folder):
    hand_in(folder, "ann")
    decide(folder, "ANN", "total", "1", "--reason", "First thought")
    decide(folder, "ann", "total", "2", "--reason", "A day late")
    for _ in range(2):
        grade(folder)
        assert outcomes(folder) == {"ann": ("graded", "2")}
    assert "A day late" in grades_in(folder)["ann"]["notes"]
    hand_in(folder, "ann", a="a = 2 - 1")
    assert "the work has changed since total was set" in grade(folder)
    assert outcomes(folder) == {"ann": ("held", "")}
    (folder / "submitted/ann.ipynb").unlink()
    hand_in(folder, "bob")
    assert "decisions.csv (2): ann" in grade(folder)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["bob", "a", "1"], "there is no student 'bob'"),
        (["ann", "c", "1"], "one of notebook, id, total, a, b, proof; got 'c'"),
        (["ann", "a", "2"], "expected 0 to 1 points for a, got '2'"),
        (["ann", "notebook", "other.ipynb"], "does not name one of the student's notebooks"),
    ],
)
def test_a_bad_decision_is_refused(folder, words, message):
    hand_in(folder, "ann")
    assert message in decide(folder, *words, "--reason", "Because", status=1)
    assert not (folder / "decisions.csv").exists()
