"""The built book in Firefox, and in WebKit, the engine of Safari."""

import json
import os

import pytest
from live_support import SLOW, SOURCES, model_answers

from gtdue_course.book.build import LESSONS
from gtdue_course.exercises import answer_key
from gtdue_course.exercises._proofs import model_in
from tools import firefox, webkit

pytestmark = SLOW


ENGINES = {"webkit": webkit, "firefox": firefox}
only_webkit = pytest.mark.parametrize("tab", ["webkit"], indirect=True)
each_engine = pytest.mark.parametrize("tab", ENGINES, indirect=True)


@pytest.fixture(scope="module")
def tab(request):
    if not ENGINES[request.param].IS_INSTALLED and os.environ.get("CI") != "true":
        pytest.skip(f"{request.param} or its driver is not on PATH")
    with ENGINES[request.param].tab() as tab:
        yield tab


@pytest.fixture(autouse=True)
def nothing_stored(tab, book):
    """The book keeps a cell's edits, so one test's endless loop would greet the next."""
    tab.driver.get(f"{book}index.html")
    tab.driver.execute_script("localStorage.clear()")


def first_cell(tab, is_wanted):
    cells = json.loads(tab.text("#gtdue-page"))["cells"]
    return next(f".tag_cell-{index}" for index, cell in enumerate(cells) if is_wanted(cell))


def open_proof(tab, book):
    tab.visit(f"{book}notebooks/{LESSONS[3].stem}.html")
    return first_cell(tab, lambda cell: cell["source"].startswith("check_at_most("))


@each_engine
def test_a_claim_is_refuted_and_proved(tab, book):
    cell = open_proof(tab, book)
    for claim, verdict in [("w0 + 1, w0", "✗ False."), ("w0, 2 * w0", "✓ Proved.")]:
        tab.type_in(cell, f"check_at_most({claim})")
        tab.press(cell, "Run")
        assert verdict in tab.text(f"{cell} .cell_output")


@only_webkit
def test_stop_ends_a_loop(tab, book):
    tab.press(cell := open_proof(tab, book), "Run")
    tab.type_in(cell, "while True: pass")
    tab.click(cell, "Run")
    tab.wait_for("!document.querySelector('.gtdue-busy').hidden")
    assert tab.workers() == 1
    tab.click(".gtdue-busy", "Stop")
    tab.wait_until(lambda: tab.workers() == 0)
    assert "Stopped." in tab.text(cell)


@only_webkit
def test_a_page_that_is_left_ends_its_python_and_runs_again_after_back(tab, book):
    tab.press(cell := open_proof(tab, book), "Run")
    assert tab.workers() == 1
    tab.visit(f"{book}notebooks/{LESSONS[4].stem}.html")
    tab.wait_until(lambda: tab.workers() == 0)
    tab.driver.back()
    tab.wait_for("document.querySelector('html.gtdue-ready')")
    tab.press(cell, "Run")
    assert tab.text(f"{cell} [role=status]") == "Done."


@each_engine
def test_a_sheet_is_passed_with_a_students_numbers_and_kept_over_a_reload(tab, book):
    answers = model_answers("03")
    answers |= {f"{name}_answer": text for name, _, text in answer_key("03", "kim 4")}
    answers["median_is_best_answer"] = model_in(answers["median_is_best_answer"])  # a plain box
    tab.visit(address := f"{book}exercises/{SOURCES['03'].stem}.html")
    tab.driver.find_element("xpath", "//label[contains(., 'Your id')]/input").send_keys("kim 4")
    tab.click("article", "Use this id")
    for name, text in answers.items():
        tab.type_in(first_cell(tab, lambda cell, name=name: cell.get("name") == name), text)
    tab.press(".gtdue-toolbar", "Check all")
    checks = len([name for name in answers if name.endswith("_answer")])
    assert f"{checks} of {checks} checks passed." in tab.text(".gtdue-toolbar")

    tab.visit(address)
    assert tab.text("article").count("✓ Passed") == checks


@pytest.mark.parametrize("tab", ["firefox"], indirect=True)
def test_the_first_edit_raises_no_prompt_about_storage(tab, book):
    tab.visit(f"{book}exercises/{SOURCES['03'].stem}.html")
    tab.driver.execute_script("navigator.storage.persist = async () => (window.asked = true)")
    tab.type_in(first_cell(tab, lambda cell: cell.get("name") == "monotone"), "My proof.")
    assert "My proof." in tab.driver.execute_script("return Object.values(localStorage)")
    assert not tab.driver.execute_script("return window.asked")
