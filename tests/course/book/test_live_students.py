"""Whose work the book shows, and how all of it moves to another browser or address."""

import json
from zipfile import ZipFile

import nbformat
import pytest
from lessons import ROOT
from live_support import (
    SLOW,
    SOURCES,
    answer_cell,
    answers_in,
    axe_faults,
    download,
    expect,
    field,
    model_answers,
    open_sheet,
    reply,
    saved_by,
    typed_in,
    upload,
)

from gtdue_course.book.build import BOOK, LESSONS
from gtdue_course.sheets.cells import name_of
from tools import reader

pytestmark = SLOW
LESSON = f"notebooks/{LESSONS[3].stem}.html"
FORMATS = ROOT / "tests/formats"
EDIT = "print('my edit')"


def first_code_in_lesson(page, book):
    reader.visit(page, book + LESSON)
    return page.locator(".cell:not(.tag_hide-input):has(.cm-editor)").first


def take_back(page, paths, *replies):
    return upload(page, paths, *replies, button="Take work back")


@pytest.fixture
def anns(page, book):
    """Sheet 3, with one value given by Ann."""
    open_sheet(page, book, "03")
    reader.give_id(page, "Ann")
    field(page, "best_k").fill("1")
    return page


def test_a_second_student_sees_and_changes_nothing_of_the_first(anns, book):
    reader.give_id(anns, "Bo")
    assert axe_faults(anns) == []
    assert "“Ann”" in reply(anns, "Another person")
    expect(field(anns, "best_k")).to_have_value("")
    field(anns, "best_k").fill("2")
    open_sheet(anns, book, "04")
    assert anns.get_by_label("Your id").input_value() == "Bo"
    reader.give_id(anns, "Cy")
    reply(anns, "Cancel")
    expect(anns.get_by_label("Your id")).to_have_value("Bo")
    open_sheet(anns, book, "03")
    for student, value in [("ANN", "1"), ("bo", "2")]:
        reader.give_id(anns, student)
        reply(anns, "Another person")
        expect(field(anns, "best_k")).to_have_value(value)


def test_a_correction_moves_the_work_and_replaces_none(anns):
    reader.give_id(anns, "Anne")
    reply(anns, "A correction")
    expect(anns.get_by_role("dialog")).to_have_count(0)
    assert field(anns, "best_k").input_value() == "1"
    reader.give_id(anns, "")
    reader.give_id(anns, "Ann")
    expect(field(anns, "best_k")).to_have_value("")
    field(anns, "best_k").fill("7")
    reader.give_id(anns, "Anne")
    reply(anns, "A correction")
    expect(field(anns, "best_k")).to_have_value("1")
    assert "best_k = 7" in anns.locator(".gtdue-spare pre").inner_text()


def test_another_tab_says_that_the_id_has_changed(anns, book):
    open_sheet(other := anns.context.new_page(), book, "04")
    reader.give_id(anns, "Bo")
    reply(anns, "Another person")
    expect(other.get_by_label("Messages")).to_contain_text("now shows the work under “Bo”")
    assert "Another tab" not in anns.get_by_label("Messages").inner_text()


def test_numbers_are_called_practice_numbers_until_an_id_is_confirmed(page, book):
    open_sheet(page, book, "03")
    page.get_by_label("Your id").fill("Ann")
    expect(page.get_by_text("Practice numbers.")).to_have_count(2)
    page.keyboard.press("Enter")
    expect(page.get_by_text("Practice numbers.")).to_have_count(0)


def test_each_students_place_is_their_own_and_travels_in_the_zip(anns, book, tmp_path):
    def leads_to():
        reader.visit(anns, f"{book}index.html")
        return anns.locator(".gtdue-start a").get_attribute("href")

    bare = book + LESSON.removesuffix(".html")  # as some hosts serve it
    anns.route(bare, lambda route: route.fulfill(path=BOOK / LESSON))
    reader.visit(anns, bare)
    assert leads_to() == LESSON
    path = saved_by("Save all work", anns, tmp_path)
    reader.give_id(anns, "Bo")
    reply(anns, "Another person")
    expect(anns.locator(".gtdue-start a")).to_have_text("Start with lesson 0")
    anns.evaluate("localStorage.clear()")
    assert "00_" in leads_to()
    assert "The id is now “Ann”" in take_back(anns, path)
    assert leads_to() == LESSON


def test_all_work_is_saved_with_no_network(anns, tmp_path):
    anns.context.set_offline(True)
    with ZipFile(saved_by("Save all work", anns, tmp_path)) as archive:
        assert b"best_k = 1" in archive.read(SOURCES["03"].name)


def test_another_students_file_goes_under_their_own_id(anns, tmp_path):
    path, _ = download(anns, tmp_path)
    reader.give_id(anns, "Bo")
    reply(anns, "Another person")
    field(anns, "best_k").fill("2")
    upload(anns, path, "Another person")
    assert field(anns, "best_k").input_value() == "1"
    reader.give_id(anns, "Bo")
    reply(anns, "Another person")
    expect(field(anns, "best_k")).to_have_value("2")


def test_all_work_and_its_passes_move_to_another_browser_in_one_file(page, book, tmp_path):
    open_sheet(page, book, "05")
    reader.give_id(page, "Straße 1")
    field(page, "saving").fill("7/2")
    reader.type_in(first_code_in_lesson(page, book), EDIT)
    open_sheet(page, book, "03")
    cell = answer_cell(page, "median_position_answer")
    reader.type_in(cell, model_answers("03")["median_position_answer"])
    reader.press(cell, "Check")
    reader.give_id(page, " STRASSE 1 ")  # which the grader takes for the same id
    assert "✓ Passed" in cell.inner_text() and not page.get_by_role("dialog").count()

    reader.visit(page, f"{book}index.html")
    with ZipFile(path := saved_by("Save all work", page, tmp_path)) as archive:
        assert archive.namelist() == [SOURCES["03"].name, SOURCES["05"].name, "other-work.json"]
        archive.extractall(folder := tmp_path / "opened")
    nbformat.validate(notebook := nbformat.read(folder / SOURCES["05"].name, 4))
    assert "saving = 7/2" in answers_in(notebook)["trimming_answer"]

    for files in (path, list(folder.iterdir())):
        page.evaluate("localStorage.clear()")
        reader.visit(page, f"{book}index.html")
        assert "Answers taken: 2. Edits to lessons taken: 1." in take_back(page, files)
        assert typed_in(first_code_in_lesson(page, book)) == EDIT
        open_sheet(page, book, "03")
        assert "✓ Passed" in cell.inner_text()
        assert page.get_by_label("Your id").input_value() == "STRASSE 1"


def test_a_zip_with_faults_gives_what_it_can_and_names_the_rest(anns, tmp_path):
    path, _ = download(anns, tmp_path)
    bos = (ROOT / "exercises" / SOURCES["04"].name).read_text(encoding="utf-8")
    with ZipFile(mixed := tmp_path / "mixed.zip", "w") as archive:
        archive.write(path, "work/three.ipynb")
        archive.write(path, "work/three again.ipynb")
        archive.writestr("work/bo.ipynb", bos.replace('= \\"...\\"', '= \\"bo\\"'))
        archive.writestr("__MACOSX/work/._three.ipynb", b"\0")
        archive.writestr("other-work.json", '{"format": 9, "texts": []}')
    said = take_back(anns, mixed)
    for words in ("Answers taken: 1.", "second copy", "its id is “bo”", "later book"):
        assert words in said
    assert "MACOSX" not in said
    mixed.write_bytes(mixed.read_bytes()[:200])
    assert take_back(anns, mixed) == "mixed.zip is a damaged zip. Nothing has changed."


def test_a_moved_book_offers_the_work_at_its_old_address(anns, book):
    anns.evaluate(
        """() => { for (const [key, text] of Object.entries(localStorage)) {
            delete localStorage[key];
            localStorage[key.replace('/book/', '/old/')] = text;
        } localStorage['gtdue 1 /older/ 03 student id'] = 'ann';
        localStorage['gtdue 1 /older/ 03 answer monotone'] = 'Older proof.' }"""
    )
    open_sheet(anns, book, "03")
    assert field(anns, "best_k").input_value() == ""
    offer = anns.get_by_role("button", name="Bring that work here")
    for _ in ("old", "older"):
        offer.click()
    assert field(anns, "best_k").input_value() == "1"
    assert typed_in(answer_cell(anns, "monotone")) == "Older proof."
    open_sheet(anns, book, "03")
    assert not offer.count()


def test_an_edit_to_a_lesson_is_kept_until_it_is_reset(page, book):
    original = typed_in(cell := first_code_in_lesson(page, book))
    reader.type_in(cell, EDIT)
    assert typed_in(first_code_in_lesson(page, book)) == EDIT
    assert "Changed, and not yet run." in cell.inner_text()
    reader.press(cell, "Reset")
    assert typed_in(first_code_in_lesson(page, book)) == original


@pytest.mark.parametrize("sample", ["book_v2.json", "book_work_v1.zip"])
def test_the_frozen_samples_open_whole(page, book, sample, tmp_path):
    open_sheet(page, book, "03")
    if sample.endswith(".zip"):
        take_back(page, FORMATS / sample)
    else:
        stored = json.loads((FORMATS / sample).read_text(encoding="utf-8"))
        page.evaluate("stored => Object.assign(localStorage, stored)", stored)
        open_sheet(page, book, "03")
    assert page.get_by_label("Your id").input_value() == "Zoë Z"
    assert field(page, "best_d").input_value() == "7/2"
    cells = {cell.id: cell for cell in download(page, tmp_path)[1].cells}
    assert cells["monotone-proof"].source == "See ![](attachment:dot.png)"
    assert list(cells["monotone-proof"].attachments) == ["dot.png"]
    assert (cells["added-0"].source, cells["spare-0"].source) == ("helper = 2", "A spare text")
    assert [name_of(cell) for cell in cells.values() if cell.get("outputs")] == ["assembly"]
    reader.visit(page, book + LESSON)
    assert EDIT in page.locator("article").text_content()  # in its cell, or else at the foot
