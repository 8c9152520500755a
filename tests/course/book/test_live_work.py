"""A reader's work on a sheet is never lost, and never run unasked."""

import json

import nbformat
import pytest
from lessons import ROOT
from live_support import (
    SLOW,
    SOURCES,
    answer_cell,
    answers_in,
    download,
    expect,
    open_sheet,
    toolbar,
    typed_in,
    upload,
)

from tools import reader

pytestmark = SLOW
STORED = ROOT / "tests/formats/book_v1.json"


@pytest.fixture
def sheet(page, book):
    open_sheet(page, book, "03")
    return page


def reply_to_question(page, accept):
    asked = []
    page.once("dialog", lambda d: (asked.append(d.message), d.accept() if accept else d.dismiss()))
    return asked


def test_answers_survive_a_second_tab_a_stopped_run_and_a_reload(sheet, book):
    open_sheet(other := sheet.context.new_page(), book, "03")
    reader.type_in(answer_cell(sheet, "balance_answer"), "while True: pass")
    reader.type_in(answer_cell(other, "monotone"), "By $x$.")
    expect(answer_cell(other, "balance_answer")).to_contain_text("while True")
    other.keyboard.type(" Done.")
    other.close()
    answer_cell(sheet, "balance_answer").get_by_role("button", name="Check").click()
    sheet.get_by_role("button", name="Stop").click()
    expect(answer_cell(sheet, "balance_answer")).to_contain_text("Stopped.")
    open_sheet(sheet, book, "03")
    assert typed_in(answer_cell(sheet, "balance_answer")) == "while True: pass"
    assert typed_in(answer_cell(sheet, "monotone")) == "By $x$. Done."


def test_work_stored_in_format_1_opens_whole(sheet, book, tmp_path):
    stored = json.loads(STORED.read_text(encoding="utf-8"))
    sheet.evaluate("stored => Object.assign(localStorage, stored)", stored)
    open_sheet(sheet, book, "03")
    assert sheet.get_by_label("Your id").input_value() == 'Zoë "Z"'
    assert "✓ Passed" in answer_cell(sheet, "assembly_answer").inner_text()
    assert "Passed" not in answer_cell(sheet, "balance_answer").inner_text()
    path, notebook = download(sheet, tmp_path)
    ours = [text for key, text in stored.items() if key.startswith("gtdue 1 /book/ 03 ")]
    sources = [cell.source for cell in notebook.cells]
    assert [text for text in ours if text not in sources and text[0] != "["] == ['Zoë "Z"']
    assert "another book" not in path.read_text(encoding="utf-8")
    assert sheet.locator(".gtdue-spare pre").count() == 2
    assert sheet.evaluate("({...localStorage})").items() >= stored.items()

    # The download brings all of it back to a browser that has none.
    sheet.evaluate("localStorage.clear()")
    open_sheet(sheet, book, "03")
    upload(sheet, path)
    assert [cell.source for cell in download(sheet, tmp_path)[1].cells] == sources


def test_a_full_store_is_reported_at_once_and_the_download_has_the_answer(sheet, tmp_path):
    sheet.evaluate(
        """() => { for (let size = 2 ** 23; size >= 1; size /= 2) {
            try { localStorage.full = (localStorage.full ?? '') + 'x'.repeat(size) } catch {} } }"""
    )
    reader.type_in(answer_cell(sheet, "monotone"), "My proof.")
    expect(sheet.get_by_role("alert")).to_contain_text("not saving")
    assert answers_in(download(sheet, tmp_path)[1])["monotone"] == "My proof."
    sheet.evaluate("delete localStorage.full")
    reader.type_in(answer_cell(sheet, "balance_answer"), "k = 1")
    expect(sheet.locator(".gtdue-warning")).to_be_empty()
    assert "My proof." in sheet.evaluate("Object.values(localStorage)")


def test_a_forbidden_store_is_reported_before_anything_is_typed(page, book):
    page.add_init_script("Storage.prototype.setItem = () => { throw new Error('forbidden') }")
    open_sheet(page, book, "03")
    expect(page.get_by_role("alert")).to_contain_text("not saving")


def test_upload_and_reset_ask_first_and_a_wrong_file_changes_nothing(sheet, tmp_path):
    reader.type_in(cell := answer_cell(sheet, "balance_answer"), "mine = 1")
    (tmp_path / "notes.txt").write_text("{}")
    assert "not a Jupyter notebook" in upload(sheet, tmp_path / "notes.txt")
    assert "it is sheet 04" in upload(sheet, SOURCES["04"])
    assert "is blank" in upload(sheet, ROOT / "exercises" / SOURCES["03"].name)
    for act in (
        lambda: upload(sheet, SOURCES["03"]),
        lambda: reader.press(cell, "Reset"),
        lambda: reader.press(toolbar(sheet), "Reset the sheet"),
    ):
        asked = reply_to_question(sheet, accept=False)
        act()
        assert asked and typed_in(cell) == "mine = 1"
        reply_to_question(sheet, accept=True)
        act()
        assert typed_in(cell) != "mine = 1"
        reader.type_in(cell, "mine = 1")


def test_a_sheet_of_the_first_release_is_taken_whole(sheet, tmp_path):
    upload(sheet, old := ROOT / "tests/formats/v1/sheet_03.ipynb")
    assert (
        answers_in(download(sheet, tmp_path)[1]).items()
        >= answers_in(nbformat.read(old, 4)).items()
    )


def test_an_upload_stays_text_and_runs_nothing_and_a_changed_answer_loses_its_tick(sheet, tmp_path):
    markup = "<img src=x onerror=alert(1)> ![](x.png) $\\href{javascript:alert(1)}{a}$"
    notebook = nbformat.read(SOURCES["03"], 4)
    cells = {cell.id: cell for cell in notebook.cells}
    cells["student-id"].source = "student_id = '<b>'\nraise SystemExit"
    cells["balance-answer"].source = "sheet = 1 / 0"
    cells["monotone-proof"].source = markup
    notebook.cells.append(nbformat.v4.new_markdown_cell(markup))
    nbformat.write(notebook, tmp_path / "upload.ipynb")
    upload(sheet, tmp_path / "upload.ipynb")
    expect(sheet.locator("table.dataframe")).to_have_count(2)
    expect(sheet.locator(".gtdue-preview mjx-container")).to_have_count(1)
    assert sheet.locator("article :is(img, .gtdue-error, .gtdue-preview [href^=java])").count() == 0

    reader.type_in(answer_cell(sheet, "balance_answer"), "pass")
    reader.press(cell := answer_cell(sheet, "median_position_answer"), "Check")
    assert "✓ Right." in download(sheet, tmp_path)[0].read_text(encoding="utf-8")
    reader.type_in(cell, "median_position = None")
    assert "Changed since" in cell.inner_text()
    assert "✓ Right." not in download(sheet, tmp_path)[0].read_text(encoding="utf-8")
