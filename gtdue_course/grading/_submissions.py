"""Who handed in what, in submitted/ and in the collected downloads. Nothing here writes."""

import filecmp
import hashlib
import json
import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from gtdue import InputError
from gtdue_course.grading._assignment import Assignment
from gtdue_course.grading._handed_in import (
    NOTEBOOK_ENDING,
    ZIP_PREFIX,
    holds_work,
    is_notebook,
    notebooks_in,
)
from gtdue_course.grading._platforms import Label, labels
from gtdue_course.grading._roster import Roster, read_roster
from gtdue_course.sheets.student import NO_ID, plain_id, typed_id

_LITTER = ("__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini")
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
        files = list(filter(is_notebook, self.files)) or filter(holds_work, self.files)
        contents = sorted({file.read_bytes() for file in files})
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
        plain_id(member.student): Submission(member.student, member.ids, True, missing=True)
        for member in (roster.members if roster else [])
    }
    found, strays = _entries(assignment, roster)
    entries = defaultdict(list)
    for student, entry in found:
        if roster and (member := roster.find(entry.label or student)):
            student = member.student
            submissions[plain_id(student)].notes = member.notes
        elif plain_id(student) not in submissions:
            is_id = entry.label is None or entry.label.platform == "Blackboard"
            ids = frozenset([plain_id(student)] if is_id else [])
            submissions[plain_id(student)] = Submission(student, ids, roster is None)
        entries[plain_id(student)].append(entry)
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


def _entries(
    assignment: Assignment, roster: Roster | None
) -> tuple[list[tuple[str, _Entry]], list[Path]]:
    """Each file or folder at the top, with the student whom its name points to; and the rest."""
    found, strays = _submitted(assignment.submitted, roster)
    for number, folder in enumerate(assignment.downloads, 1):
        named = labels(paths := entries_in(folder))
        found += [(label.student, _Entry(path, label, number)) for path, label in named.items()]
        strays += [path for path in paths if path not in named]
    return found, strays


def _submitted(folder: Path, roster: Roster | None) -> tuple[list[tuple[str, _Entry]], list[Path]]:
    """The instructor named these. A name that only looks like a platform's, or like a copy's,
    joins no notebooks that may be two students'."""
    paths = entries_in(folder)
    named = labels(paths)
    guesses = {path: named[path].student if path in named else _id_of(path) for path in paths}
    sharing: dict[str, list[Path]] = defaultdict(list)
    for path, guess in guesses.items():
        sharing[plain_id(guess)] += filter(holds_work, files_in(path))
    for path, guess in guesses.items():
        files, label = sharing[plain_id(guess)], named.get(path)
        if label and label.platform == "Canvas" and not (roster and roster.find(label)):
            ids = set(map(_id_in, files))
            is_own_id = plain_id(_id_of(path)) in ids
            if is_own_id or len(ids) > 1 or (len(files) > 1 and NO_ID in ids):
                guesses[path] = _id_of(path)
                del named[path]
        elif not label and len(files) > 1 and len(set(map(_id_in, files)) - {NO_ID}) > 1:
            guesses[path] = _stem_of(path)
    found = [(label.student, _Entry(path, label, 0)) for path, label in named.items()]
    own = {path: guess for path, guess in guesses.items() if path not in named}
    owners = {plain_id(x): x for path, x in own.items() if any(map(holds_work, files_in(path)))}
    strays = []
    for path, guess in own.items():
        # s1001_proof.pdf goes with s1001.ipynb.
        name = plain_id(guess)
        cuts = [name, *(name[: cut.start()] for cut in re.finditer(r"[\W_]", name))]
        owner = max((cut for cut in cuts if cut in owners), key=len, default=None)
        if owner is None and path.suffix.lower() in (".txt", ".html", ".csv", ".yml"):
            strays.append(path)
        else:
            found.append((owners[owner] if owner else guess, _Entry(path, None, 0)))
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
    if any(map(holds_work, submission.earlier)):
        submission.notes.append("there is an earlier attempt too")


def entries_in(folder: Path) -> list[Path]:
    paths = sorted(folder.iterdir(), key=str)  # as Windows would sort paths without case
    return [path for path in paths if not path.name.startswith(".") and path.name not in _LITTER]


def files_in(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path] if path.is_file() else []
    inside = [entry for entry in entries_in(path) if not (entry.is_symlink() and entry.is_dir())]
    return [file for entry in inside for file in files_in(entry)]


def _id_of(entry: Path) -> str:
    return _COPY.sub("", _stem_of(entry))


def _stem_of(entry: Path) -> str:
    if entry.is_dir():
        return entry.name
    return (
        NOTEBOOK_ENDING.sub("", entry.name)
        if is_notebook(entry)
        else entry.stem.removeprefix(ZIP_PREFIX)
    )


def _id_in(file: Path) -> str:
    with suppress(InputError, OSError):
        return plain_id(next(filter(None, map(typed_id, notebooks_in(file))), NO_ID))
    return NO_ID
