"""Explorers as the book shows them, on a page of their own, in Chromium."""

import json

import pytest
from lessons import ROOT
from nbformat import v4, write

from gtdue_course.book.pages import FIGURE
from gtdue_course.book.pictures import INDEX, draw_lesson, laid_out, pictured
from tools import reader
from tools.moves import faults_in_moving

pytestmark = pytest.mark.slow
STATIC = ROOT / "gtdue_course" / "book" / "static"
SCRIPTS = [ROOT / "gtdue_course" / "explorers" / "dragging.js", STATIC / "explorer.js"]
# Completions at 4 and 8, so few stops are drawn.
START = """from gtdue import Group
from gtdue_course import *
group = Group('G', 1, [3, 4], [3, 1], 2)
"""


def pages(browser, folder, source):
    """For each layout: the explorer on a page, the same in Python, and whether it is touched."""
    cell = v4.new_code_cell(START + source)
    cell.outputs = [v4.new_output("display_data", {"image/png": ""})]
    write(v4.new_notebook(cells=[cell]), lesson := folder / "lesson.ipynb")
    draw_lesson(lesson, folder / "frames")
    picture = json.loads((folder / "frames" / INDEX).read_text())[cell.id]
    (folder / "page.html").write_text(
        '<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        f'<link rel="stylesheet" href="{(STATIC / "explorer.css").as_uri()}">'
        + FIGURE.render(picture, frames=f"frames/{cell.id}")
        + "".join(f'<script src="{script.as_uri()}"></script>' for script in SCRIPTS),
        encoding="utf-8",
    )
    for layout, screen in reader.SCREENS.items():
        page = browser.new_page(**screen)
        page.goto((folder / "page.html").as_uri())
        with laid_out(layout):
            [(_, explorer)] = pictured(lesson)
            yield page.locator(".gtdue-explorer"), explorer, layout == "phone"
        page.close()


@pytest.fixture(autouse=True)
def few_frames(monkeypatch):
    monkeypatch.setattr("gtdue_course.book.stops.MOST_FRAMES", 16)


def drag_in_row(root, explorer, row, start, end, touch):
    """Drag between two times in a row of the Gantt chart, and return the due date's setting."""
    box = root.locator("img").bounding_box()
    to_picture = explorer._chart.transData - explorer._picture.transFigure
    places = to_picture.transform([(start, row + 0.7), (end, row + 0.7)])
    points = [(box["x"] + x * box["width"], box["y"] + (1 - y) * box["height"]) for x, y in places]
    reader.drag(root.page, *points, touch)
    reader.settle(root)
    return root.locator(".gtdue-on-axis b").inner_text()


def test_only_the_highlighted_jobs_row_drags_its_date(browser, tmp_path):
    for root, explorer, touch in pages(browser, tmp_path, "NeverEarlyExplorer(group)"):
        assert drag_in_row(root, explorer, 1, 8, 6, touch) == "2"
        assert drag_in_row(root, explorer, 0, 2, 6, touch) == "6"
        root.get_by_role("button", name="job in position: one step on").click()
        assert drag_in_row(root, explorer, 0, 4, 2, touch) == "6"
        assert drag_in_row(root, explorer, 1, 6, 8, touch) == "8"


def test_a_diamond_under_slk_stays_under_the_pointer(browser, tmp_path):
    for root, explorer, touch in pages(browser, tmp_path, "DueDateExplorer(group, 'SLK')"):
        assert drag_in_row(root, explorer, 1, 1 + 4, 3 + 4, touch) == "3"


def test_each_extra_hour_shows_the_explorers_own_frame(browser, tmp_path):
    source = "ExtraHourExplorer(Group('H', 1, [3, 4, 2, 2], [3, 1, 2, 2], 2))"
    for root, explorer, touch in pages(browser, tmp_path, source):
        assert list(faults_in_moving(root, explorer, touch)) == []
