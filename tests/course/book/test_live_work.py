"""A reader's work on a sheet is never lost, and never run unasked."""

import base64
import json

import nbformat
import pytest
from lessons import ROOT
from live_support import (
    SLOW,
    SOURCES,
    answer_cell,
    answers_in,
    data_of,
    download,
    expect,
    field,
    model_answers,
    open_sheet,
    reply,
    toolbar,
    typed_in,
    upload,
    without_python,
)

from gtdue_course.sheets.cells import verdicts_of
from tools import reader

pytestmark = SLOW


@pytest.fixture
def sheet(page, book):
    open_sheet(page, book, "03")
    return page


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


def store(page, sample):
    stored = json.loads((ROOT / "tests/formats" / sample).read_text(encoding="utf-8"))
    page.evaluate("stored => Object.assign(localStorage, stored)", stored)
    return stored


def test_work_stored_in_format_1_opens_whole(sheet, book, tmp_path):
    stored = store(sheet, "book_v1.json")
    for _ in ("migrates", "finds it migrated"):
        open_sheet(sheet, book, "03")
    assert sheet.get_by_label("Your id").input_value() == 'Zoë "Z"'
    assert field(sheet, "best_d").input_value() == "21"
    assert 'proof = ["C", "G"' in sheet.locator(".gtdue-spare").inner_text()
    assert "✓ Passed" not in sheet.locator("article").inner_text()
    path, notebook = download(sheet, tmp_path)
    ours = [text for key, text in stored.items() if key.startswith("gtdue 1 /book/ 03 ")]
    sources = [cell.source for cell in notebook.cells]
    assert [text for text in ours if text not in sources and text[0] != "["] == ['Zoë "Z"']
    assert [cell.id for cell in notebook.cells if cell.get("outputs")] == ["assembly-check"]
    assert "another book" not in path.read_text(encoding="utf-8")
    assert sheet.locator(".gtdue-spare pre").count() == 3
    assert sheet.evaluate("localStorage['gtdue 1 /other/ 03 answer haggling_answer']")

    # The download brings all of it back to a browser that has none.
    sheet.evaluate("localStorage.clear()")
    open_sheet(sheet, book, "03")
    upload(sheet, path)
    assert [cell.source for cell in download(sheet, tmp_path)[1].cells] == sources


def test_format_1_keeps_each_sheet_under_its_own_id(sheet, book):
    without_python(sheet)
    ids = {"01": "ann", "02": "ANN ", "03": "bo", "04": None}
    stored = {f"gtdue 1 /book/ {n} student id": name for n, name in ids.items() if name}
    stored |= {f"gtdue 1 /book/ {n} answer assembly_answer": f"proof = {n}" for n in ids}
    sheet.evaluate("stored => Object.assign(localStorage, stored)", stored)
    for number in ("01", "02", "04"):
        open_sheet(sheet, book, number)
        assert sheet.locator(".gtdue-spare pre").inner_text() == f"proof = {number}"
    open_sheet(sheet, book, "03")
    assert "has work on this sheet under “bo”" in sheet.locator("article").inner_text()
    reader.give_id(sheet, "bo")
    reply(sheet, "Another person")
    expect(sheet.locator(".gtdue-spare")).to_contain_text("proof = 03")


def test_a_picture_too_large_to_store_blocks_nothing_else(sheet, book, tmp_path):
    picture = base64.b64encode(bytes(4_000_000)).decode()
    notebook = nbformat.read(ROOT / "exercises" / SOURCES["03"].name, 4)
    proof = next(cell for cell in notebook.cells if cell.id == "monotone-proof")
    proof.source = f"See ![my page](data:image/png;base64,{picture})"
    nbformat.write(notebook, tmp_path / "colab.ipynb")
    upload(sheet, tmp_path / "colab.ipynb")
    field(sheet, "best_k").fill("4")
    expect(sheet.get_by_role("alert")).to_contain_text("One picture on sheet 03 is too large")
    assert picture in download(sheet, tmp_path)[0].read_text(encoding="utf-8")
    open_sheet(other := sheet.context.new_page(), book, "03")
    assert field(other, "best_k").input_value() == "4"
    assert typed_in(answer_cell(other, "monotone")).startswith("See ![my page]")
    expect(other.locator(".gtdue-preview")).to_contain_text("not kept here")


def test_a_sheet_says_when_it_was_downloaded_and_asks_to_be_kept(page, book, tmp_path):
    page.add_init_script("navigator.storage.persist = async () => (window.asked = true)")
    page.clock.set_fixed_time("2031-03-04T12:00:00")
    open_sheet(page, book, "03")
    assert "Not downloaded yet" in toolbar(page).inner_text()
    field(page, "best_k").fill("4")
    assert page.evaluate("window.asked")
    download(page, tmp_path)
    open_sheet(page, book, "03")
    assert "Last downloaded Mar 4, 2031" in toolbar(page).inner_text()


def test_inside_another_site_a_sheet_warns_and_can_still_ask(page, book, tmp_path):
    address = f"{book}exercises/{SOURCES['03'].stem}.html"
    allowed = "allow-scripts allow-same-origin"
    (tmp_path / "index.html").write_text(
        f'<iframe src="{address}" sandbox="{allowed}" width="1200" height="700"></iframe>'
    )
    with reader.served(tmp_path) as other_site:
        page.goto(other_site)
        frame = page.frame_locator("iframe")
        expect(frame.get_by_role("link", name="tab of its own")).to_have_attribute("href", address)
        field(frame, "best_k").fill("4")
        toolbar(frame).get_by_role("button", name="Download").click()
        expect(toolbar(frame)).to_contain_text("this frame blocks them")
        assert "Not downloaded yet" in toolbar(frame).inner_text()
        toolbar(frame).get_by_role("button", name="Reset the sheet").click()
        reply(frame, "Delete")
        expect(field(frame, "best_k")).to_have_value("")
    reader.visit(page, address)
    assert "may not be kept" not in page.locator("article").inner_text()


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
    assert "not a notebook" in upload(sheet, tmp_path / "notes.txt")
    assert "it is sheet 04" in upload(sheet, SOURCES["04"])
    assert "is blank" in upload(sheet, ROOT / "exercises" / SOURCES["03"].name)

    def press(place, name, choice):
        place.get_by_role("button", name=name, exact=True).click()
        reply(sheet, choice)

    for act, yes in (
        (lambda choice: upload(sheet, SOURCES["03"], choice), "Replace"),
        (lambda choice: press(cell, "Reset", choice), "Replace"),
        (lambda choice: press(toolbar(sheet), "Reset the sheet", choice), "Delete"),
    ):
        act("Cancel")
        expect(sheet.get_by_role("dialog")).to_have_count(0)
        assert typed_in(cell) == "mine = 1"
        act(yes)
        expect(cell).not_to_contain_text("mine = 1")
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

    own = sheet.locator(".gtdue-added", has_text="SystemExit")
    own.get_by_role("button", name="Delete").click()
    reply(sheet, "Delete")
    reader.type_in(answer_cell(sheet, "balance_answer"), "pass")
    reader.press(cell := answer_cell(sheet, "median_position_answer"), "Check")
    assert "✓ Right." in download(sheet, tmp_path)[0].read_text(encoding="utf-8")
    reader.type_in(cell, "median_position = None")
    assert "Changed since" in cell.inner_text()
    assert "✓ Right." not in download(sheet, tmp_path)[0].read_text(encoding="utf-8")


def test_a_pass_has_its_tick_after_a_reload_and_counts_only_for_these_checks(sheet, book, tmp_path):
    upload(sheet, SOURCES["03"])
    reader.press(cell := answer_cell(sheet, "common_due_date_answer"), "Check")
    open_sheet(sheet, book, "03")
    assert "✓ Passed" in cell.inner_text()
    [ticked] = [each for each in download(sheet, tmp_path)[1].cells if each.get("outputs")]
    assert (ticked.id, verdicts_of(ticked)) == ("common-due-date-check", ["✓ Right."])

    helper = answer_cell(sheet, "median_position_answer")  # which the answer calls
    right = typed_in(helper)
    reader.type_in(helper, "def median_position(w, w_0): return 0")
    assert "✓ Passed" not in cell.inner_text()
    reader.type_in(helper, right)
    reader.type_in(answer_cell(sheet, "haggling_answer"), "unrelated = 1")
    assert "✓ Passed" in cell.inner_text()

    edition = data_of(sheet)["edition"]
    later = sheet.request.get(sheet.url).text().replace(edition, "stricter")
    sheet.route(sheet.url, lambda route: route.fulfill(body=later, content_type="text/html"))
    open_sheet(sheet, book, "03")
    assert "✓ Passed" not in cell.inner_text() and "Check it again" in cell.inner_text()


def test_a_right_answer_that_ends_in_a_faulty_line_passes_as_it_does_for_the_grader(sheet):
    answers = model_answers("03")
    helper, cell = (
        answer_cell(sheet, f"{x}_answer") for x in ("median_position", "common_due_date")
    )
    reader.type_in(helper, answers["median_position_answer"] + "\nmine = 1 / 0")
    reader.type_in(cell, answers["common_due_date_answer"])
    for each in (helper, cell):
        reader.press(each, "Check")
        assert "✓ Passed" in each.inner_text()
    assert "ZeroDivisionError" in helper.inner_text()
    reader.press(toolbar(sheet), "Check all")
    assert "2 of 6 checks passed" in toolbar(sheet).inner_text()
    reader.type_in(helper, "def median_position(w, w_0): return 0")
    assert "Changed since the last check." in cell.inner_text()
