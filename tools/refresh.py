"""Run notebooks from a clean kernel and save them with their outputs.

python tools/refresh.py [NOTEBOOK ...]      all of notebooks/ if none is named
"""

import sys
import time
from pathlib import Path

import nbformat

from gtdue_course.cli.sheets import run_notebook

ROOT = Path(__file__).resolve().parent.parent


def refresh(path: Path) -> None:
    """Run the notebook, and save it unless a cell fails."""
    notebook = nbformat.read(path, as_version=4)
    run_notebook(notebook, path.parent)
    path.write_text(f"{nbformat.writes(notebook)}\n", encoding="utf-8", newline="\n")


def main(arguments: list[str]) -> None:
    for path in map(Path, arguments) if arguments else sorted(ROOT.glob("notebooks/*.ipynb")):
        began = time.perf_counter()
        refresh(path)
        print(f"{path.name}: {time.perf_counter() - began:.1f} s")


if __name__ == "__main__":
    main(sys.argv[1:])
