"""Writing a proof in the book, on a phone."""

import pytest
from live_support import (
    SLOW,
    answer_cell,
    answers_in,
    axe_faults,
    download,
    expect,
    open_sheet,
    reply,
    upload,
)

from tools import reader

pytestmark = SLOW
NAME = "no_gap_grows_answer"


@pytest.fixture
def layout():
    return "phone"


def margin(cell):
    return [text.strip() for text in cell.locator(".cm-gutterElement:visible").all_inner_texts()]


def written(cell):
    return "\n".join(cell.locator(".gtdue-written .cm-line").all_text_contents())


def test_a_proof_is_typed_with_the_keys_mended_kept_and_uploaded(page, book, tmp_path):
    open_sheet(page, book, "01")
    cell = answer_cell(page, NAME)
    assert '"""' not in cell.inner_text()
    cell.get_by_role("textbox").tap()
    for key in ("|", "C_j", "+", "I_j", "−", "d", "−", "x", "|", "≥", "|", "C_j", "−", "d", "|"):
        cell.get_by_role("button", name=key, exact=True).tap()
    page.keyboard.type('\nSo "in all", Z\' \\le Z(d)')
    reader.press(cell, "Check")
    assert margin(cell) == ["✓ 1", "✗ 2"]
    feedback = cell.locator("+ .cell")
    assert "Line 2 is false" in feedback.inner_text() and feedback.locator("mjx-container").count()
    assert page.evaluate(reader.OVERHANG) == "" and axe_faults(page) == []

    reader.type_in(cell, proof := written(cell).replace("\\le", "\\ge"))
    assert margin(cell) == ["✓ 1", "2"]
    reader.press(cell, "Check")
    assert margin(cell) == ["✓ 1", "✓ 2"] and "✓ Passed" in cell.inner_text()
    path, notebook = download(page, tmp_path)
    exec(answers_in(notebook)[NAME], names := {})
    assert names["no_gap_grows"].strip() == proof

    open_sheet(page, book, "01")
    assert written(cell) == proof
    page.evaluate("localStorage.clear()")
    open_sheet(page, book, "01")
    upload(page, path)
    assert written(cell) == proof


def test_a_second_student_gets_an_empty_box_that_undo_cannot_fill(page, book):
    open_sheet(page, book, "01")
    reader.give_id(page, "ann")
    reader.type_in(cell := answer_cell(page, NAME), "x >= 0")
    reader.press(cell, "Check")
    reader.give_id(page, "bo")
    reply(page, "Another person")
    expect(cell.locator(".gtdue-written .cm-content")).to_have_text("")
    cell.get_by_role("textbox").tap()
    page.keyboard.press("ControlOrMeta+z")
    assert written(cell) == "" and margin(cell) == ["1"]
