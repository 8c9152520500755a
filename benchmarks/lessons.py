"""How long the slowest lessons take from a cold kernel, and what the second judge adds."""

from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell

from benchmarks.report import against, print_table, seconds

FOLDER = Path(__file__).resolve().parent.parent / "notebooks"
# A cell to run first. It times the judge where it is called: for a tick, and for a line.
STOPWATCH = """
import time
from gtdue_proofs import _gate, _verdicts

_judging = []

def _timed(function):
    def timed(argument):
        began = time.perf_counter()
        result = function(argument)
        _judging.append(time.perf_counter() - began)
        return result
    return timed

_gate.second_opinion = _timed(_gate.second_opinion)
_verdicts._is_broken = _timed(_verdicts._is_broken)
"""


def timed(path: Path) -> tuple[float, float]:
    """The lesson's seconds, and the second judge's part of them."""
    lesson = nbformat.read(path, 4)
    lesson.cells = [new_code_cell(STOPWATCH), *lesson.cells, new_code_cell("print(sum(_judging))")]
    client = NotebookClient(lesson, timeout=120, resources={"metadata": {"path": str(FOLDER)}})
    return seconds(client.execute), float(lesson.cells[-1].outputs[0].text)


def added(whole: float, judging: float) -> str:
    share = judging / (whole - judging)
    return against(f"{share:.1%}", share <= 0.1)


def main() -> None:
    times = {path.stem: timed(path) for path in sorted(FOLDER.glob("[0-9]*.ipynb"))}
    rows = [
        [name, against(f"{whole:.1f} s", whole <= 15), added(whole, judging)]
        for name, (whole, judging) in times.items()
    ]
    whole, judging = map(sum, zip(*times.values(), strict=True))
    rows.append(["all", f"{whole:.1f} s", added(whole, judging)])
    print_table(["lesson", "time", "added by the second judge"], rows)
