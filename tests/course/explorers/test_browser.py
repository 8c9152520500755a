"""The course where the student sits: real JupyterLab, in Chromium, at 1366x768."""

import os
import re
import shutil
import sys
from io import BytesIO

import numpy as np
import pytest
from lessons import LESSONS, ROOT
from PIL import Image, ImageColor
from playwright.sync_api import expect

from gtdue_course.pictures import style
from tools import lab, reader

pytestmark = pytest.mark.skipif(
    lab.CHROMIUM is None and os.environ.get("CI") != "true",
    reason="no Chromium or Chrome on PATH",
)
expect.set_options(timeout=30_000)

RAW_LATEX = re.compile(r"\$|\\[a-zA-Z]{2,}")
BROKEN = 'mjx-merror, [data-mjx-error], .jupyter-widgets-error-widget, [data-mime-type$="stderr"]'


@pytest.fixture(scope="module")
def browser():
    assert lab.CHROMIUM, "CI needs Chromium on PATH"
    with lab.chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def jupyter(tmp_path_factory):
    """JupyterLab started as `python run.py` starts it, on a copy of the course."""
    home = tmp_path_factory.mktemp("clone")
    for folder in ("notebooks", "exercises"):
        shutil.copytree(ROOT / folder, home / "course" / folder)
    lab.write_notebook(home / "course" / "scratch.ipynb", ["", ""])
    command = [
        sys.executable,
        "-m",
        "gtdue_course.cli.lab",
        f"--ServerApp.root_dir={home / 'course'}",
    ]
    with lab.server(command, home) as info:
        yield info


@pytest.fixture(scope="module")
def notebook(browser, jupyter):
    return lab.Lab(browser, jupyter, has_touch=True)


def assert_pictures_show(notebook):
    cells = enumerate(notebook.cells())
    drawn = [i for i, c in cells for o in c.get("outputs", ()) if "image/png" in o.get("data", ())]
    assert drawn
    for index in drawn:
        cell = notebook.show(index)
        picture = cell.locator(".jp-OutputArea img")
        expect(picture).to_have_js_property("naturalWidth", 1760)
        expect(picture).to_have_attribute("alt", re.compile(r".{40,}"))
        expect(cell).not_to_contain_text("Error displaying widget")


def assert_reads_cleanly(notebook):
    for index, saved in enumerate(notebook.cells()):
        assert not [o for o in saved.get("outputs", ()) if o["output_type"] == "error"]
        cell = notebook.show(index)
        for _ in range(200):  # MathJax typesets in the background
            if not (raw := RAW_LATEX.search(cell.evaluate(lab.PROSE))):
                break
            notebook.page.wait_for_timeout(50)
        assert not raw, f"cell {index}: {raw.string[max(raw.start() - 40, 0) :][:120]}"
        assert cell.locator(BROKEN).count() == 0, f"cell {index}"


def live_explorer(notebook, marker):
    explorer = notebook.show(notebook.find(marker)).locator(".gtdue-explorer")
    expect(explorer.locator("img")).to_have_js_property("naturalWidth", 1760)
    assert explorer.bounding_box()["height"] <= notebook.visible_height()
    return explorer


def assert_responds(explorer, move):
    picture, cost = explorer.locator("img"), explorer.locator(".gtdue-readout b")
    pixels, figures, source = picture.screenshot(), cost.inner_text(), picture.get_attribute("src")
    move()
    expect(cost).not_to_have_text(figures)
    expect(picture).not_to_have_attribute("src", source)
    expect(picture).to_have_js_property("naturalWidth", 1760)  # sharp again, once it is at rest
    assert picture.screenshot() != pixels


def assert_a_choice_gets_its_reply(notebook):
    explorer = notebook.find("Explorer(")
    assert not notebook.page.evaluate(f"{lab.PANEL}.model.cells.get({explorer}).trusted")
    cells = enumerate(notebook.cells())
    question = next(index for index, cell in cells if '"gtdue-predict"' in cell["source"])
    choices = notebook.show(question).locator(".gtdue-predict").first.locator("details")
    choices.last.locator("summary").click()
    *others, chosen = (reply.is_visible() for reply in choices.locator("p").all())
    assert chosen and others and not any(others)


def work_through(notebook):
    assert_pictures_show(notebook)
    assert_a_choice_gets_its_reply(notebook)
    notebook.run_all()
    assert_reads_cleanly(notebook)
    explorer = live_explorer(notebook, "Explorer(")
    handle, swap = explorer.get_by_role("slider").first, explorer.get_by_text("⇄").first
    assert handle.count() + swap.count()
    if handle.count():
        assert_responds(explorer, lambda: handle.press("ArrowRight"))
    if swap.count():
        assert_responds(explorer, swap.click)
    notebook.save_and_reopen()
    assert_pictures_show(notebook)


# The everyday run takes one lesson.
EVERY_LESSON = [
    pytest.param(path, id=path.stem, marks=() if path.stem[:2] == "02" else pytest.mark.slow)
    for path in LESSONS
]


@pytest.mark.parametrize("lesson", EVERY_LESSON)
def test_a_lesson_from_fresh_clone_to_the_next_day(lesson, notebook):
    notebook.open(f"notebooks/{lesson.name}")
    work_through(notebook)


@pytest.mark.slow
def test_gtdue_course_opens_the_first_lesson_and_keeps_its_pictures(browser, tmp_path):
    command = [sys.executable, "-m", "gtdue", "course", str(tmp_path / "course"), "--"]
    with lab.server(command, tmp_path) as info:
        assert info["hostname"] == "localhost" and info["token"]
        notebook = lab.Lab(browser, info)
        expect(notebook.show(0)).to_contain_text("0. The problem")
        work_through(notebook)
        notebook.reload()
        assert_pictures_show(notebook)
        notebook.page.close()


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def marks(explorer, colour):
    """Where a colour is on the picture as the page shows it: the x and the y of each pixel."""
    picture = explorer.locator("img")
    expect(picture).to_have_js_property("naturalWidth", 1760)
    pixels = np.asarray(Image.open(BytesIO(picture.screenshot())).convert("RGB"), dtype=int)
    ys, xs = np.nonzero(np.abs(pixels - ImageColor.getrgb(colour)).max(axis=2) < 25)
    box = picture.bounding_box()
    return box["x"] + xs, box["y"] + ys


def assert_lined_up(explorer):
    dot, _ = marks(explorer, style.ACCENT)
    assert centre(explorer.get_by_role("slider"))[0] == pytest.approx(np.median(dot), abs=2.5)


def test_dragging_the_due_date_by_mouse_and_by_touch(notebook):
    # Completions crowd together at 2, so the slider's stops are far from evenly spaced.
    group = "Group('G', 1, [1.01, .01, .01, .01, 7.96], [1, 1, 1, 1, 1], 1)"
    explorer = scratch_explorer(notebook, f"DueDateExplorer({group}, covered=True)")
    handle, mouse = explorer.get_by_role("slider", name="due date d"), notebook.page.mouse
    handle.wait_for()
    rail = explorer.locator(".noUi-base").bounding_box()
    last, y = float(handle.get_attribute("aria-valuemax")), centre(explorer.locator("img"))[1]

    def at(time):
        return rail["x"] + rail["width"] * time / last

    expect(explorer).to_contain_text("covered")
    mouse.move(at(8), y)
    mouse.down()
    # The button is still down: the picture must follow the drag, and not wait for its end.
    assert_responds(explorer, lambda: mouse.move(at(3), y, steps=4))
    expect(explorer).to_contain_text("Cost 13.9 = earliness 3.9 + tardiness 7 + quote 3")
    mouse.up()
    mouse.move(at(5), y)
    assert [handle.get_attribute(f"aria-value{key}") for key in ("now", "text")] == ["3", "3"]
    assert_lined_up(explorer)

    # A quick drag must not end as a fling, which would swallow the next tap.
    readout = explorer.get_by_role("status")
    readout.evaluate("text => { text.onclick = () => (text.dataset.tapped = 'yes') }")
    place = centre(readout)
    reader.drag(notebook.page, (at(3), y), (at(6), y), touch=True)
    notebook.page.touchscreen.tap(*place)
    expect(readout).to_have_attribute("data-tapped", "yes")
    expect(explorer).to_contain_text("At d = 6: ")
    assert_lined_up(explorer)
    reader.drag(notebook.page, (at(9), y), (at(9), y + 60), touch=True)  # this only scrolls
    handle.press("ArrowRight")
    expect(explorer).to_contain_text("At d = 6.2: ")
    assert_responds(explorer, lambda: (handle.hover(), mouse.down(), mouse.move(0, y, steps=3)))
    mouse.up()
    expect(explorer).to_contain_text("At d = 0: ")


def drag_on_chart(explorer, time, row, to):
    """Drag along the row at this height in the picture, between times on the first date."""
    slider, mouse = explorer.locator(".gtdue-on-axis").first, explorer.page.mouse
    rail, handle = slider.locator(".noUi-base").bounding_box(), slider.get_by_role("slider")
    expect(handle).to_have_attribute("aria-label", re.compile(".+"))
    hour = rail["width"] / float(handle.get_attribute("aria-valuemax"))
    y = explorer.locator("img").bounding_box()["y"] + row
    mouse.move(rail["x"] + hour * time, y)
    mouse.down()
    mouse.move(rail["x"] + hour * to, y, steps=2)
    mouse.up()


def test_a_diamond_stays_under_the_pointer_and_a_row_moves_its_own_group(notebook):
    explorer = scratch_explorer(notebook, "DueDateExplorer(shop['G3'], 'SLK')")
    drag_on_chart(explorer, 5 + 9, 55, to=20)  # the first job takes 9 hours, and q starts at 5
    expect(explorer).to_contain_text("At q = 11: ")
    explorer = scratch_explorer(notebook, "PlanExplorer(shop)")
    explorer.get_by_role("button", name="group order: swap places 1 and 2").click()
    expect(explorer).not_to_contain_text("Cost 664 ")
    drag_on_chart(explorer, 38, 45, to=17)
    for name, date in (("G2", "17"), ("G1", "14"), ("G3", "66")):
        handle = explorer.get_by_role("slider", name=f"{name} due")
        expect(handle).to_have_attribute("aria-valuenow", date)


def test_another_jobs_due_date_does_not_drag_the_highlighted_jobs(notebook):
    explorer = scratch_explorer(notebook, "AllOrNothingExplorer(shop['G3'], 2)")
    handle = explorer.get_by_role("slider", name="due date")
    third_row, second_row, curve = 108, 80, 260  # pixels down the picture
    for row, start, end, date in (
        (third_row, 16, 11, "8"),
        (second_row, 8, 12, "12"),
        (curve, 12, 4, "4"),
    ):
        drag_on_chart(explorer, start, row, to=end)
        expect(handle).to_have_attribute("aria-valuenow", date)


def do_as_the_picture_says(cell):
    command, page = "Run All Above Selected Cell", cell.page
    expect(cell.get_by_text(command)).to_be_visible()
    cell.locator("img").click()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_role("menuitem", name=command).click()
    page.keyboard.press("Control+Enter")
    explorer = cell.locator(".gtdue-explorer:not(.jupyter-widgets-disconnected)")
    expect(explorer.locator("img")).to_be_in_viewport()
    expect(cell.get_by_text(command)).to_be_hidden()
    assert_responds(explorer, lambda: explorer.get_by_role("slider").press("ArrowRight"))


@pytest.mark.slow
def test_bringing_a_still_to_life_and_again_after_a_restart(notebook):
    notebook.open(f"notebooks/{LESSONS[2].name}")
    assert tab_prefix(notebook) == "none"
    cell = notebook.show(notebook.find("Explorer("))
    do_as_the_picture_says(cell)
    notebook.restart()
    do_as_the_picture_says(cell)


def tab_prefix(notebook):
    label = notebook.page.locator(".lm-DockPanel .lm-mod-current .lm-TabBar-tabLabel")
    return label.evaluate("label => getComputedStyle(label, '::before').content")


def scratch_explorer(notebook, source):
    """Make `explorer` in a notebook of two cells."""
    notebook.open("scratch.ipynb")
    imports = "from gtdue import *; from gtdue_course import *; shop = paper_example()"
    notebook.retype(0, f"{imports}\nexplorer = {source}\nexplorer")
    notebook.retype(1, "")
    notebook.run_all()
    return live_explorer(notebook, "Explorer(")


def wait_for_previews(notebook, count):
    notebook.retype(1, "print(len(explorer._previews.frames))")
    for _ in range(100):
        notebook.run(1)
        if int(notebook.cells()[1]["outputs"][0]["text"]) >= count:
            return
        notebook.page.wait_for_timeout(100)
    pytest.fail(f"fewer than {count} pictures were drawn ahead")


def test_moves_show_before_the_kernel_answers_and_late_answers_do_not_undo_them(notebook):
    explorer = scratch_explorer(notebook, "DueDateExplorer(shop['G3'])")
    wait_for_previews(notebook, 5)
    # From here on, the kernel answers no move.
    notebook.retype(1, "explorer.controls['d'].unobserve(explorer._refresh, 'value')")
    notebook.run(1)
    picture, handle = notebook.show(0).locator("img"), explorer.get_by_role("slider")
    sources = [picture.get_attribute("src")]
    for words, move in (
        ("Cost 309 ", lambda: handle.press("ArrowRight")),
        ("Cost 301 ", lambda: drag_on_chart(explorer, 7.5, 55, to=8)),
    ):
        move()
        expect(explorer).to_contain_text(words)
        sources.append(picture.get_attribute("src"))
    assert len(set(sources)) == 3
    back = "explorer.controls['d'].set_state({'index': 0})"  # in the kernel alone
    notebook.retype(1, f"{back}; explorer._refresh(); print(explorer.schedule.cost)")
    notebook.run(1)
    expect(notebook.show(1).locator(".jp-OutputArea")).to_contain_text("429")
    expect(explorer).to_contain_text("Cost 301 ")
    expect(picture).to_have_attribute("src", sources[-1])


def test_a_swap_shows_before_the_kernel_answers(notebook):
    explorer = scratch_explorer(notebook, "GroupOrderExplorer(shop)")
    wait_for_previews(notebook, 3)
    notebook.retype(1, "explorer.controls['order'].buttons[1]._click_handlers.callbacks.clear()")
    notebook.run(1)
    notebook.show(0)
    explorer.get_by_text("⇄").last.click()
    expect(explorer).to_contain_text("Cost 403 ")  # G1, G3, G2


@pytest.mark.slow
def test_an_explorer_works_where_the_browser_lacks_anywidget(browser, jupyter):
    notebook = lab.Lab(browser, jupyter, without="anywidget")
    # The page may first restore another notebook, and only then bring the first lesson forward.
    notebook.page.wait_for_function(
        f"name => {lab.PANEL}.context.path.endsWith(name)", arg=LESSONS[0].name
    )
    explorer = scratch_explorer(notebook, "DueDateExplorer(shop['G3'])")
    assert_responds(explorer, lambda: explorer.get_by_role("slider").press("ArrowRight"))
    assert notebook.show(0).locator(BROKEN).count() == 0
    notebook.retype(1, "print('listening:', explorer._previews._listening)")
    notebook.run(1)
    expect(notebook.show(1)).to_contain_text("listening: False")
    notebook.page.close()


def test_uploading_a_table_to_the_workbench(notebook, tmp_path):
    table = tmp_path / "mine.csv"
    header = "group;processing time;position weight;setup;due date cost"
    table.write_text(f"{header}\nred;2,5;3;1;2\nred;1;3;;\n")
    notebook.open("notebooks/11_workbench.ipynb")
    assert_pictures_show(notebook)
    notebook.run_all()
    assert_reads_cleanly(notebook)
    explorer = live_explorer(notebook, "Workbench(")

    def upload():
        with notebook.page.expect_file_chooser() as chooser:
            explorer.locator(".widget-upload").click()
        chooser.value.set_files(table)

    assert_responds(explorer, upload)
    expect(explorer).to_contain_text("Cost 10 = ")
    assert_responds(explorer, lambda: explorer.get_by_label("method").select_option("SLK"))


def test_answering_an_exercise_wrongly_and_then_rightly(notebook):
    notebook.open(f"exercises/{LESSONS[3].name}")
    assert tab_prefix(notebook) == '"Sheet "'
    answer, check = notebook.find("best_k = ..."), notebook.find('sheet.check("balance"')
    notebook.run_all()
    assert_reads_cleanly(notebook)
    expect(notebook.show(check)).to_contain_text("Not answered yet")
    for cost, feedback in ((295, "Add the quote"), (372, "Right.")):
        editor = notebook.show(answer).locator(".cm-content")
        editor.fill(f"best_k, best_d, best_cost = 2, 11, {cost}")
        editor.press("Shift+Enter")
        notebook.page.keyboard.press("Shift+Enter")
        expect(notebook.show(check)).to_contain_text(feedback)
