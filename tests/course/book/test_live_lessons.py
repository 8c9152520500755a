"""The lessons in the built book, run by its own Python."""

import re

import nbformat
import pytest
from live_support import SLOW, axe_faults, data_of, expect, plain
from notebooks.test_lesson_proofs import SLIPS

from gtdue import paper_example
from gtdue_course import PlanExplorer, critique
from gtdue_course.book.build import BOOK, LESSONS
from gtdue_course.book.pages import is_for_jupyterlab
from tools import reader
from tools.check_book import faults_in_reading

pytestmark = SLOW
# Keeps what Python answers, as the page itself shows it typeset.
LISTEN = """{
    window.replies = {};
    window.Worker = class extends Worker {
        constructor(...options) {
            super(...options);
            this.addEventListener('message', ({data: {cell}}) => {
                if (cell?.outputs) replies[cell.index] = cell.outputs;
            });
        }
    };
}"""
FIRST = f"notebooks/{LESSONS[0].stem}.html"


def proof_cell(page):
    index = next(
        index
        for index, cell in enumerate(data_of(page)["cells"])
        if cell["role"] == "code" and re.search(r"check_\w+\(", cell["source"])
    )
    return page.locator(f".tag_cell-{index}")


def run_cells(page, indices):
    """Press each cell's Run, even in a fold. Return what LISTEN has kept."""
    press = "all => all.forEach(i => document.querySelector(`.tag_cell-${i} button`).click())"
    page.evaluate(press, indices)
    page.wait_for_function("!document.querySelector('[aria-busy=true]')", timeout=0)
    return page.evaluate("replies")


@pytest.mark.parametrize("lesson", LESSONS[:-1], ids=lambda path: path.name[:2])
def test_every_cell_gives_its_saved_output_and_the_proof_can_be_broken(page, book, lesson):
    """The saved outputs are the native ones, as nbval checks."""
    saved = [cell for cell in nbformat.read(lesson, 4).cells if not is_for_jupyterlab(cell)]
    page.add_init_script(LISTEN)
    reader.visit(page, f"{book}notebooks/{lesson.stem}.html")
    live = [i for i, cell in enumerate(data_of(page)["cells"]) if cell["role"] == "code"]
    proofs = [i for i, cell in enumerate(saved) if "✓ Proved" in str(cell.get("outputs"))]
    assert proofs and set(proofs) <= set(live)
    replies = run_cells(page, live[::-1])  # so that no cell can lean on an earlier run
    said = [(saved[i].source, plain(replies[str(i)]), plain(saved[i].outputs)) for i in live]
    differences = [f"{code}\n{ours}\n{native}" for code, ours, native in said if ours != native]
    assert not differences, "\n\n".join(differences)

    written, altered = next(edit for number, *edit in SLIPS if f"{number:02}_" in lesson.name)
    edited = {i for i in live if written in saved[i].source}
    for i in edited:
        reader.type_in(page.locator(f".tag_cell-{i}"), saved[i].source.replace(written, altered))
    cells = data_of(page)["cells"]
    reached = [i for i in proofs if edited & {i, *cells[i]["needs"]}]
    replies = run_cells(page, reached)
    assert "✗ False." in str([replies[str(i)] for i in reached])
    assert list(faults_in_reading(page, lesson)) == []


@pytest.mark.parametrize("layout", reader.SCREENS)
def test_a_proof_is_broken_stopped_and_reset_and_the_plan_is_played(page, book, layout):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    reader.visit(page, book + FIRST)
    assert not [url for url in asked if re.search("worker|pyodide|zip", url)]

    cell = proof_cell(page)
    original = cell.text_content()
    reader.type_in(cell, "from gtdue_course.notation import x\ncheck_at_most(x + 1, x)")
    expect(cell).to_contain_text("not yet run")
    page.keyboard.press("Control+Enter")
    expect(cell).to_contain_text("✗ False.")
    expect(cell.locator("mjx-container").first).to_be_visible()

    reader.type_in(cell, "while True: print('on')")
    page.keyboard.press("Control+Enter")
    page.get_by_role("button", name="Stop").click()
    expect(cell).to_contain_text("Stopped.")
    reader.press(cell, "Reset")
    assert cell.text_content() == original

    play(page, touch=layout == "phone")
    assert axe_faults(page) == []
    assert page.evaluate(reader.OVERHANG) == ""


def test_a_working_is_typeset_when_it_is_opened_and_not_before(page, book):
    reader.visit(page, book + FIRST)
    cell = proof_cell(page)
    for is_new in (False, True):
        if is_new:
            reader.press(cell, "Run")
        fold = cell.locator(".verdict details").first
        expect(cell.locator("mjx-container").first).to_be_visible()
        expect(fold.locator("mjx-container")).to_have_count(0)
        fold.get_by_text("Working").click()
        expect(fold.locator("mjx-container")).to_have_count(fold.locator(".math").count())
        expect(fold.locator("mjx-container").first).to_be_visible()


def test_breaking_a_hypothesis_reaches_the_cells_below_that_use_it(page, book):
    reader.visit(page, f"{book}notebooks/{LESSONS[3].stem}.html")
    sources = [cell["source"] for cell in data_of(page)["cells"]]
    defines, uses = (
        next(i for i, source in enumerate(sources) if re.search(pattern, source))
        for pattern in (r"^median = ", r"check_less\(.*median")
    )
    above, below = (page.locator(f".tag_cell-{index}") for index in (defines, uses))
    reader.type_in(above, sources[defines].replace("< 0", "<= 0"))
    expect(below).to_contain_text("A cell above has changed.")
    assert "has changed" not in proof_cell(page).inner_text()
    reader.press(below, "Run")
    assert "✗ False." in below.inner_text() and "has changed" not in below.inner_text()
    reader.press(above, "Reset")
    expect(below).to_contain_text("A cell above has changed.")
    reader.press(below, "Run")
    assert "✓ Proved." in below.inner_text()


def play(page, touch):
    """Make a move of each kind, here and in the notebook's explorer, and compare the two."""
    figure, native = page.locator(".gtdue-game"), PlanExplorer(paper_example())
    figure.get_by_role("button", name="Play").click()
    reader.press(figure, "group order: swap places 2 and 3")
    reader.press(figure, "G1: swap places 1 and 2")
    reader.press(figure, "G1 due: one step back")
    figure.get_by_role("slider", name="G3 due").press("Home")
    reader.finish(page)
    reader.centre(rows := figure.locator("[data-group=G2]"))
    axis, y = figure.locator(".axis").bounding_box(), rows.bounding_box()["y"] + 30
    reader.drag(page, *[(axis["x"] + axis["width"] * time / 66, y) for time in (38, 55)], touch)
    reader.finish(page)

    moves = {"group_order": ("G1", "G3", "G2"), "jobs G1": ("J1-2", "J1-1", "J1-3")}
    view = native._view(moves | {"d G1": 13, "d G3": 0, "d G2": 55})
    assert figure.locator(".gtdue-readout > *").all_inner_texts() == [view.cost, view.words]
    critic = page.locator(".cell", has_text=re.compile(r"critique\(\w+\.schedule\)")).first
    reader.press(critic, "Run")
    said = page.evaluate(
        "html => new DOMParser().parseFromString(html, 'text/html').body.textContent",
        critique(view.schedule)._repr_html_(),
    )
    assert critic.locator(".cell_output").text_content() == said


def test_an_endless_cell_is_stopped_without_being_asked(page, book):
    page.clock.install()
    reader.visit(page, book + FIRST)
    reader.type_in(cell := proof_cell(page), "while True: pass")
    page.keyboard.press("Control+Enter")
    expect(page.locator(".gtdue-busy")).to_contain_text("Running")
    page.clock.fast_forward("02:01")
    expect(cell).to_contain_text("Stopped after 2 minutes")


def test_without_its_script_or_from_disk_a_page_is_static_and_says_why(page, book):
    page.route("**/lesson.js", lambda route: route.abort())
    for address, why in [(book + FIRST, "did not load"), ((BOOK / FIRST).as_uri(), "from disk")]:
        reader.visit(page, address)
        assert why in page.locator("article").inner_text()
        assert page.get_by_role("button", name="Run").count() == 0


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_summary_prints_on_two_pages(page, book, paper):
    reader.visit(page, f"{book}notebooks/summary.html")
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) == 2


def test_the_front_page_and_the_manual_pass_axe(page, book):
    for name in ("index", "docs/book", "notebooks/summary"):
        reader.visit(page, f"{book}{name}.html")
        assert axe_faults(page) == []
