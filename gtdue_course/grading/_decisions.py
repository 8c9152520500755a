"""decisions.csv: what the instructor has ruled about a student, and why. The last row counts."""

from argparse import Namespace
from collections.abc import Mapping, Sequence
from datetime import date
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from gtdue import InputError
from gtdue.text import number_text
from gtdue_course.grading._assignment import Assignment
from gtdue_course.grading._handed_in import holds_work
from gtdue_course.grading._kept_marks import as_points
from gtdue_course.grading._record import Record
from gtdue_course.grading._submissions import Submission
from gtdue_course.grading._tables import read_csv, write_csv
from gtdue_course.sheets.student import plain_id

NOTEBOOK, ID, TOTAL = "notebook", "id", "total"
FULL = "full"  # stands for all of the points


class Decision(NamedTuple):
    student: str
    about: str  # NOTEBOOK, ID, TOTAL or an exercise
    value: str
    reason: str
    date: str
    work: str  # the digest of what had been handed in, which finds it again under another name
    out_of: str = ""  # what the points were out of; earlier releases had no such column

    @property
    def points(self) -> float:
        return as_points(self.value)


def read_decisions(
    record: Record, submissions: Sequence[Submission]
) -> tuple[dict[str, dict[str, Decision]], list[Decision]]:
    """By student and subject; and those whose student is no longer there."""
    by_student: dict[str, dict[str, Decision]] = {each.student: {} for each in submissions}
    orphans = []
    schemes = [record.first_scheme, *(each.scheme for each in record.editions)]
    known = {name: max(each.get(name, 0) for each in schemes) for name in chain(*schemes)}
    known = {TOTAL: sum(known.values()), **known}
    for decision in _read(record.assignment):
        # Its own scale counts, as the points may have been changed since.
        limits = known | ({decision.about: as_points(decision.out_of)} if decision.out_of else {})
        _check(decision, limits, f"{record.assignment.decisions}, student {decision.student!r}")
        owners = [s for s in submissions if plain_id(s.student) == plain_id(decision.student)]
        owners = owners or [s for s in submissions if s.digest and _work(s) == decision.work]
        if len(owners) == 1:
            by_student[owners[0].student][decision.about] = decision
        else:
            orphans.append(decision)
    return by_student, orphans


def add_decisions(
    assignment: Assignment, submission: Submission, points: Mapping[str, float], typed: Namespace
) -> None:
    """A row for each subject that was typed. `points` are those of the student's edition."""
    limits = {TOTAL: sum(points.values()), **points}
    rows = _read(assignment)
    for about in typed.about.split(","):
        out_of = number_text(limits[about]) if about in limits else ""
        value = out_of if out_of and typed.value == FULL else typed.value
        when = date.today().isoformat(), _work(submission)
        rows.append(Decision(submission.student, about, value, typed.reason, *when, out_of))
        _check(rows[-1], limits, f"student {submission.student!r}")
        if about == NOTEBOOK:
            chosen_notebook(submission, value)
    write_csv(assignment.decisions, [Decision._fields, *rows])


def is_stale(decision: Decision, submission: Submission) -> bool:
    """A row typed by hand has no digest, and holds for whatever is handed in."""
    return bool(decision.work) and decision.work != _work(submission)


def chosen_notebook(submission: Submission, name: str) -> Path:
    """The student's notebook whose path ends in this name."""
    notebooks = list(filter(holds_work, submission.files + submission.earlier))
    parts = Path(name).parts
    found = [path for path in notebooks if path.parts[-len(parts) :] == parts]
    if len({path.read_bytes() for path in found}) != 1:
        known = ", ".join(map(str, notebooks)) or "none"
        raise InputError(f"{name!r} does not name one of the student's notebooks: {known}")
    return found[0]


def _work(submission: Submission) -> str:
    return f"#{submission.digest}"  # a spreadsheet would round a digest that looks like a number


def _read(assignment: Assignment) -> list[Decision]:
    if not assignment.decisions.exists():
        return []
    headers, rows = read_csv(assignment.decisions)
    if tuple(headers) not in (Decision._fields, Decision._fields[:-1]):
        raise InputError(f"{assignment.decisions}: expected {', '.join(Decision._fields)} in row 1")
    return [Decision(**row) for row in rows]


def _check(decision: Decision, limits: Mapping[str, float], place: str) -> None:
    if decision.about not in (known := [NOTEBOOK, ID, *limits]):
        got = f"got {decision.about!r}"
        raise InputError(f"{place}: a decision is about one of {', '.join(known)}; {got}")
    if not (decision.value.strip() and decision.reason.strip()):
        raise InputError(f"{place}: a decision needs a value and a reason")
    if decision.about in limits and decision.points > limits[decision.about]:
        raise InputError(
            f"{place}: expected 0 to {limits[decision.about]:g} points for {decision.about}, "
            f"got {decision.value!r}"
        )
