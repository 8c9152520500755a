"""Save all there is to keep about one schedule, in a folder of its own."""

import re
import shutil
from itertools import count
from pathlib import Path

from gtdue import Schedule
from gtdue_course.files.export import result_files
from gtdue_course.pictures.gantt import gantt


def save_results(schedule: Schedule, parent: Path, title: str) -> Path:
    """Write to a new folder in `parent`, named after `title` and the method, and return it."""
    stem = re.sub(r"\W+", "-", title)[:40].strip("-") or "table"
    folder = _new_folder(parent, f"{stem}-{schedule.method}".lower())
    try:
        for name, text in result_files(schedule).items():
            (folder / name).write_text(text, encoding="utf-8", newline="")
        gantt(schedule).savefig(folder / "gantt.png")
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    return folder


def _new_folder(parent: Path, name: str) -> Path:
    parent.mkdir(parents=True, exist_ok=True)
    folder, numbers = parent / name, count(2)
    while True:
        try:
            folder.mkdir()
        except FileExistsError:
            folder = parent / f"{name}-{next(numbers)}"
        else:
            return folder
