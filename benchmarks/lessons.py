"""How long the slowest lessons take from a cold kernel."""

from pathlib import Path

import nbformat
from nbclient import NotebookClient

from benchmarks.report import against, print_table, seconds

FOLDER = Path(__file__).resolve().parent.parent / "notebooks"


def main() -> None:
    times = []
    for path in FOLDER.glob("[0-9]*.ipynb"):
        resources = {"metadata": {"path": str(FOLDER)}}
        client = NotebookClient(nbformat.read(path, 4), timeout=120, resources=resources)
        times.append((seconds(client.execute), path.stem))
    slowest = sorted(times, reverse=True)[:3]
    print_table(["lesson", "time"], ([name, against(f"{t:.1f} s", t <= 15)] for t, name in slowest))
