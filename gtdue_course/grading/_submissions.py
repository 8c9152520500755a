"""Who handed in what, in submitted/ and in the collected downloads. Nothing here writes."""

import filecmp
import hashlib
import json
import re
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from gtdue import InputError
from gtdue_course.exercises._sheet import _plain_id
from gtdue_course.grading._assignment import Assignment
from gtdue_course.grading._platforms import Label, labels
from gtdue_course.grading._roster import Roster, read_roster

_LITTER = ("__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini")
_NOTEBOOK = re.compile(r"\.ipynb([- (\d)]*\.(json|txt))?$", re.IGNORECASE)
_COPY = re.compile(r"(?<=.)( ?\(\d+\)|[ -]+copy ?\d*)+$", re.IGNORECASE)


@dataclass
class Submission:
    student: str
    ids: frozenset[str]  # known to be this student's; empty if only the notebook can tell
    listed: bool  # False if there is a class list, and the student is not on it
    files: list[Path] = field(default_factory=list)  # of the latest attempt
    earlier: list[Path] = field(default_factory=list)  # the newest first
    notes: list[str] = field(default_factory=list)
    missing: bool = False

    @cached_property
    def digest(self) -> str:
        """Of the notebooks' content, whatever they are called; "" if there is none."""
        contents = sorted({file.read_bytes() for file in self.files if is_notebook(file)})
        return hashlib.sha256(b"".join(contents)).hexdigest()[:16] if contents else ""


class Class(NamedTuple):
    submissions: list[Submission]  # in the order of the ids
    roster: Roster | None
    strays: list[Path]  # files that belong to nobody


class _Entry(NamedTuple):
    path: Path
    label: Label | None  # None if the instructor named it
    download: int


def find_class(assignment: Assignment) -> Class:
    if not assignment.submitted.is_dir():
        raise InputError(
            f"there is no folder {assignment.submitted}; `release {assignment.number}` makes it"
        )
    roster = read_roster(assignment.roster) if assignment.roster.exists() else None
    settings = read_settings(assignment)
    submissions = {
        _plain_id(member.student): Submission(member.student, member.ids, True, missing=True)
        for member in (roster.members if roster else [])
    }
    found, strays = _entries(assignment)
    entries = defaultdict(list)
    for student, entry in found:
        if roster and (member := roster.find(entry.label or student)):
            student = member.student
            submissions[_plain_id(student)].notes = member.notes
        elif _plain_id(student) not in submissions:
            is_id = entry.label is None or entry.label.platform == "Blackboard"
            ids = frozenset([_plain_id(student)] if is_id else [])
            submissions[_plain_id(student)] = Submission(student, ids, roster is None)
        entries[_plain_id(student)].append(entry)
    if not entries:
        raise InputError(
            f"{assignment.submitted} is empty; put each student's notebook there as ID.ipynb, "
            f"or run `gtdue collect {assignment.number} DOWNLOAD`"
        )
    for student, theirs in entries.items():
        _add_attempts(submissions[student], theirs, settings.get("due"))
        if settings.get("typed_ids"):
            submissions[student].ids = frozenset()
    return Class([submissions[student] for student in sorted(submissions)], roster, strays)


def read_settings(assignment: Assignment) -> dict[str, str]:
    """The options that `collect` was given."""
    path = assignment.settings
    try:
        return dict(json.loads(path.read_bytes())) if path.exists() else {}
    except (ValueError, TypeError):
        raise InputError(f"{path} is damaged; delete it, and collect again") from None


def _entries(assignment: Assignment) -> tuple[list[tuple[str, _Entry]], list[Path]]:
    """Each file or folder at the top, with the student whom its name points to; and the rest."""
    found: list[tuple[str, _Entry]] = []
    own: list[Path] = []
    strays: list[Path] = []
    for number, folder in enumerate([assignment.submitted, *assignment.downloads]):
        paths = entries_in(folder)
        named = labels(paths)
        found += [(label.student, _Entry(path, label, number)) for path, label in named.items()]
        (strays if number else own).extend(path for path in paths if path not in named)
    owners = {_plain_id(_id_of(p)): _id_of(p) for p in own if any(map(is_notebook, files_in(p)))}
    for path in own:
        # s1001_proof.pdf goes with s1001.ipynb.
        name = _plain_id(_id_of(path))
        cuts = [name, *(name[: cut.start()] for cut in re.finditer(r"[\W_]", name))]
        owner = max((cut for cut in cuts if cut in owners), key=len, default=None)
        if owner is None and path.suffix.lower() in (".txt", ".html", ".csv", ".yml"):
            strays.append(path)
        else:
            found.append((owners[owner] if owner else _id_of(path), _Entry(path, None, 0)))
    return found, strays


def _add_attempts(submission: Submission, entries: list[_Entry], due: str | None) -> None:
    attempts = defaultdict(list)
    for path, label, download in entries:
        if label:
            attempts[download, label.attempt].append((path, label))
        else:
            submission.files += files_in(path)
    newest_first = sorted(
        attempts,
        key=lambda key: (max(label.order for _, label in attempts[key]), key[0]),
        reverse=True,
    )
    for age, key in enumerate(newest_first):
        files = [f for path, label in attempts[key] if not label.is_receipt for f in files_in(path)]
        (submission.earlier if age else submission.files).extend(files)
    submission.missing = False
    stamp = newest_first[0][1] if attempts else ""
    if stamp == "_LATE":
        submission.notes.append("late")
    elif stamp and due and stamp > f"{datetime.fromisoformat(due):%Y-%m-%d-%H-%M-%S}":
        submission.notes.append("late: handed in on {} at {}:{}".format(*stamp.rsplit("-", 3)))
    submission.earlier = [
        file
        for file in submission.earlier
        if not any(filecmp.cmp(file, latest, shallow=False) for latest in submission.files)
    ]
    if any(map(is_notebook, submission.earlier)):
        submission.notes.append("there is an earlier attempt too")


def is_notebook(path: Path) -> bool:
    """Browsers and platforms add .json or .txt to a type of file that they do not know."""
    return bool(_NOTEBOOK.search(path.name))


def entries_in(folder: Path) -> list[Path]:
    paths = sorted(folder.iterdir(), key=str)  # as Windows would sort paths without case
    return [path for path in paths if not path.name.startswith(".") and path.name not in _LITTER]


def files_in(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path] if path.is_file() else []
    inside = [entry for entry in entries_in(path) if not (entry.is_symlink() and entry.is_dir())]
    return [file for entry in inside for file in files_in(entry)]


def _id_of(entry: Path) -> str:
    if entry.is_dir():
        return _COPY.sub("", entry.name)
    return _COPY.sub("", _NOTEBOOK.sub("", entry.name) if is_notebook(entry) else entry.stem)
