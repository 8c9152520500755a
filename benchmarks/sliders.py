"""From a key press or click to the new picture, in JupyterLab in Chromium."""

import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import nbformat

from benchmarks.report import against, print_table
from gtdue._lab import FIRST_LESSON
from tests import lab

ROOT = Path(__file__).resolve().parent.parent
MOVES, WARM_UP = 20, 2
# Lesson, explorer, its arguments, the control that is moved, and the target.
CASES = [
    ("02", "DueDateExplorer", "G3", "d", 6),
    ("04", "DueDateExplorer", "G3, 'SLK'", "q", 6),
    ("00", "PlanExplorer", "shop", "d G1", 4),
    ("01", "IdleTimeExplorer", "G3", "pause", 4),
    ("03", "BalanceExplorer", "G3", "d", 4),
    ("05", "NeverEarlyExplorer", "G3", "d_j", 4),
    ("06", "AllOrNothingExplorer", "G3, 4", "w_j", 4),
    ("07", "JobOrderExplorer", "shop['G2']", "order", 4),
    ("08", "GroupOrderExplorer", "shop", "order", 4),
    ("09", "AlgorithmExplorer", "shop", "stage", 4),
    ("10", "BestOrderExplorer", "Group('plain', 0, [2, 3, 4, 5, 7, 9], [1] * 6, 0)", "w_0", 4),
    ("11", "Workbench", "shop", "setup", 4),
]
IMPORTS = f"""
import sys; sys.path.append({str(ROOT)!r})
from benchmarks.plain_interact import under_interact
from gtdue import *
from gtdue.teach import *
from gtdue.teach.workbench import Workbench
shop = paper_example(); G3 = shop["G3"]
"""
# The clock stops at the first animation frame after the new picture is decoded.
STOPWATCH = """cell => {
    window.lap = new Promise(resolve => {
        let began;
        for (const kind of ['keydown', 'click'])
            addEventListener(kind, event => began ??= event.timeStamp, {capture: true, once: true});
        cell.addEventListener('load', async event => {
            await event.target.decode();
            requestAnimationFrame(() => resolve(performance.now() - began));
        }, {capture: true, once: true});
    });
}"""


def median_ms(notebook: Any, source: str, control: str) -> float:
    notebook.retype(1, source)
    notebook.run_all()
    cell = notebook.show(1)
    cell.locator(".jp-OutputArea img").wait_for()
    laps = []
    for move in range(WARM_UP + MOVES):
        notebook.page.wait_for_timeout(150)
        cell.evaluate(STOPWATCH)
        if control == "order":
            cell.get_by_text("⇄").first.click()
        else:
            key = "ArrowLeft" if move % 2 else "ArrowRight"
            cell.get_by_role("slider").first.press(key)
        laps.append(notebook.page.evaluate("window.lap"))
    return float(median(laps[WARM_UP:]))


def rows(notebook: Any) -> Iterator[list[str]]:
    for lesson, kind, arguments, control, target in CASES:
        ours = median_ms(notebook, f"{kind}({arguments})", control)
        same, coarse = (
            median_ms(
                notebook, f"under_interact({kind}, ({arguments},), {control!r}, {dpi})", control
            )
            for dpi in (200, 100)
        )
        ratio = against(f"{same / ours:.1f}x", same / ours >= target)
        times = [f"{ours:.0f} ms", f"{same:.0f} ms"]
        yield [f"{lesson} `{kind}`", *times, ratio, f"{target}x", f"{coarse / ours:.1f}x"]


def main() -> None:
    if lab.CHROMIUM is None:
        sys.exit("The slider benchmark needs Chromium or Chrome on PATH.")
    with TemporaryDirectory() as folder:
        home = Path(folder)
        cells = [nbformat.v4.new_code_cell(source) for source in (IMPORTS, "")]
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        (home / "notebooks").mkdir()
        # The launcher opens whatever stands in the first lesson's place.
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), home / FIRST_LESSON)
        command = [sys.executable, "-m", "gtdue._lab", f"--ServerApp.root_dir={home}"]
        with lab.server(command, home) as info, lab.chromium() as browser:
            headers = ["explorer", "gtdue", "`interact`", "ratio", "target", "ratio at 100 dpi"]
            print_table(headers, rows(lab.Lab(browser, info)))
