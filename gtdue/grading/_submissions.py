"""Who handed in what. A submission's name is the student's id; nothing here writes."""

from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from gtdue._validation import InputError
from gtdue.exercises._sheet import _plain_id
from gtdue.grading._assignment import Assignment

_LITTER = ("__MACOSX", "Thumbs.db", "desktop.ini")


class Submission(NamedTuple):
    student: str
    entries: list[Path]  # every file and folder in submitted/ with this id

    def notebook_path(self, sheet_file: str) -> Path:
        """The one notebook to grade. Between two, it never guesses."""
        found = [path for entry in self.entries for path in _notebooks_in(entry, sheet_file)]
        if not found:
            raise InputError(f"no .ipynb file in {', '.join(map(str, self.entries))}")
        if len(found) > 1:
            raise InputError(f"more than one notebook, keep one: {', '.join(map(str, found))}")
        return found[0]


def find_submissions(assignment: Assignment) -> list[Submission]:
    """Files called ID.ipynb and folders called ID, in the order of the ids."""
    folder = assignment.submitted
    if not folder.is_dir():
        raise InputError(f"there is no folder {folder}; `release {assignment.number}` makes it")
    by_id = defaultdict(list)
    for entry in sorted(folder.iterdir()):
        if not _is_litter(entry.name):
            by_id[_plain_id(_id_of(entry))].append(entry)
    if not by_id:
        raise InputError(f"{folder} is empty; put each student's notebook there as ID.ipynb")
    return [Submission(_id_of(entries[0]), entries) for _, entries in sorted(by_id.items())]


def _id_of(entry: Path) -> str:
    return entry.name if entry.is_dir() else entry.stem


def _is_litter(name: str) -> bool:
    return name.startswith(".") or name in _LITTER


def _notebooks_in(entry: Path, sheet_file: str) -> list[Path]:
    if not entry.is_dir():
        return [entry] if entry.suffix.lower() == ".ipynb" else []
    found = [
        path
        for path in sorted(entry.rglob("*.ipynb"))
        if not any(map(_is_litter, path.relative_to(entry).parts))
    ]
    return [path for path in found if path.name == sheet_file] or found
