"""Whatever becomes of proofs.ipynb, no mark or comment that was read is lost."""

import json

import nbformat
import pytest
from grading_support import grade, hand_in, outcomes, read, type_mark

GRADED = {"ann": ("graded", "6"), "bob": ("graded", "4")}


@pytest.fixture
def unmarked(folder, runs):
    """The notebook before any mark. By now, Ann has 3 and Bob has 1."""
    for student in GRADED:
        hand_in(folder, student, proof=f"{student}'s proof.")
    grade(folder)
    before = (folder / "proofs.ipynb").read_bytes()
    type_mark(folder, "ann", "mark: 3\ncomment: Nearly.")
    type_mark(folder, "bob", "mark: 1\ncomment: Try again.")
    assert "proofs.ipynb" not in grade(folder)
    return before


def empty_form(folder, text):
    book = read(folder / "proofs.ipynb")
    [form] = [cell for cell in book.cells if text in cell.source]
    form.source = ""
    nbformat.write(book, folder / "proofs.ipynb")


@pytest.mark.parametrize("is_deleted", [False, True])
def test_an_older_copy_or_none_withdraws_nothing(folder, unmarked, is_deleted):
    (book := folder / "proofs.ipynb").write_bytes(unmarked)
    if is_deleted:
        book.unlink()
    assert grade(folder).count("put back from the record") == 2
    assert outcomes(folder) == GRADED
    assert "Nearly." in (folder / "feedback/ann.html").read_text() and "Nearly." in book.read_text()
    assert "proofs.ipynb" not in grade(folder)


@pytest.mark.parametrize(("emptied", "total"), [("Nearly.", "5"), ("Half.", "6")])
def test_a_second_markers_copy_is_a_conflict_until_it_is_settled(folder, unmarked, emptied, total):
    (folder / "proofs.ipynb").write_bytes(unmarked)
    type_mark(folder, "ann", "mark: 2\ncomment: Half.")
    for _ in range(2):
        assert "student 'ann': conflict: “mark: 3 comment: Nearly.”" in grade(folder)
        assert outcomes(folder) == GRADED
    empty_form(folder, emptied)
    assert "conflict" not in grade(folder)
    assert outcomes(folder)["ann"] == ("graded", total)
    assert all(text in (folder / "record.json").read_text() for text in ("Nearly.", "Half."))


def test_two_markers_may_share_the_class(folder, unmarked):
    hand_in(folder, "cy", proof="Mine.")
    grade(folder)
    empty_form(folder, "Nearly.")
    type_mark(folder, "cy", "mark: 4")
    assert "conflict" not in grade(folder)
    assert outcomes(folder) == GRADED | {"cy": ("graded", "7")}


def test_a_correction_counts_and_is_told_and_the_copy_before_it_does_not_undo_it(folder, unmarked):
    before = (folder / "proofs.ipynb").read_bytes()
    type_mark(folder, "ann", "mark: 4")
    assert "“mark: 4” replaces “mark: 3 comment: Nearly.”" in grade(folder)
    (folder / "proofs.ipynb").write_bytes(before)
    assert "conflict" in grade(folder)
    assert outcomes(folder)["ann"] == ("graded", "7")


def test_every_bad_mark_is_named_at_once_and_the_good_ones_are_kept(folder, runs):
    typed = {"ann": "mark: 3/4", "bob": "mark: 2\ncomment: Sound.", "cy": "mark: 7"}
    for student in typed:
        hand_in(folder, student, proof=f"{student}'s proof.")
    grade(folder)
    for student, text in typed.items():
        type_mark(folder, student, text)
    printed = grade(folder, status=1)
    assert "'ann': expected a mark" in printed and "'cy': expected a mark" in printed
    [kept] = json.loads((folder / "record.json").read_bytes())["marks"]
    assert kept["text"] == typed["bob"]
