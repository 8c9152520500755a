"""record.json: each edition of a sheet that was handed out, and the marks for its proofs.

version       1; a later one is refused
editions      oldest first. Each has the `handout` as a notebook; the `scheme`, which is points by
              exercise; `withheld`, the source's text of each answer and test cell, by nbgrader
              id; and the text of the `checks`.
first_scheme  the points when the record began, for a mark or decision with no `out_of` of its own
marks         each `answer` that has been marked, what it was `out_of`, the `text` that counts, and
              the `others` that were read under it. A record from before 0.6 has none.

A grading folder with no record gets one at its next `grade`, made from its hand-out and the
points that it was last graded with.
"""

import json
from dataclasses import dataclass, field, replace
from functools import cached_property

from nbformat import NotebookNode, from_dict

from gtdue import InputError
from gtdue_course.exercises._source import earlier_editions
from gtdue_course.files.atomic import write_atomically
from gtdue_course.grading._assignment import Assignment
from gtdue_course.grading._editions import Edition, from_handout, likeness
from gtdue_course.grading._kept_marks import Answer, Kept
from gtdue_course.grading._notebooks import read_notebook
from gtdue_course.sheets.cells import is_grade, is_proof, name_of, points_of

VERSION = 1
# The students' copies of the course's own sheets, as they were in earlier releases.


@dataclass
class Record:
    assignment: Assignment
    editions: list[Edition]  # the oldest first
    first_scheme: dict[str, float]  # the scale of a mark or a decision that names none
    marks: dict[Answer, Kept] = field(default_factory=dict)

    @property
    def latest(self) -> Edition:
        return self.editions[-1]

    def edition_of(self, submission: NotebookNode) -> Edition:
        """The one that it is most like. In a tie, the latest that was released here."""
        candidates = [*reversed(self.editions), *self._unreleased]
        return max(candidates, key=lambda edition: likeness(edition, submission))

    def save(self) -> None:
        editions = list(map(vars, self.editions))
        facts = {"version": VERSION, "first_scheme": self.first_scheme, "editions": editions}
        facts["marks"] = [{"answer": a._asdict(), **vars(kept)} for a, kept in self.marks.items()]
        self.assignment.make_folder()
        write_atomically(self.assignment.record, json.dumps(facts, indent=1).encode())

    @cached_property
    def _unreleased(self) -> list[Edition]:
        """Copies that students may have taken from exercises/, in this or an earlier release."""
        earlier = map(from_handout, earlier_editions(self.assignment.handout.name))
        return [each.graded_like(self.latest) for each in [self.assignment.source, *earlier]]


def read_record(assignment: Assignment) -> Record:
    """Where none is saved yet, the one that the folder's files imply."""
    if not (path := assignment.record).exists():
        edition = _implied_edition(assignment)
        return Record(assignment, [edition], edition.scheme)
    try:
        facts = json.loads(path.read_bytes())
        if facts["version"] == VERSION:
            editions = [Edition(**from_dict(each)) for each in facts["editions"]]
            marks = {Answer(**each.pop("answer")): Kept(**each) for each in facts.get("marks", [])}
            return Record(assignment, editions, facts["first_scheme"], marks)
    except (ValueError, TypeError, KeyError, AttributeError):
        raise InputError(f"{path} is damaged; restore it, or delete it to start afresh") from None
    raise InputError(f"{path} has version {facts['version']}, which needs a newer gtdue")


def _implied_edition(assignment: Assignment) -> Edition:
    """The hand-out, with the points and tests that were last used on it, or else the source."""
    edition = assignment.source
    if assignment.handout.exists():
        given = from_handout(read_notebook(assignment.handout))
        edition = replace(given.graded_like(edition), scheme=given.scheme)
    visible = {name_of(cell): cell.source for cell in edition.handout.cells}
    scheme, withheld = dict(edition.scheme), dict(edition.withheld)
    for run in sorted(assignment.autograded.glob("*.ipynb"), key=lambda run: run.stat().st_mtime):
        for cell in filter(is_grade, read_notebook(run).cells):
            scheme[name := name_of(cell)] = points_of(cell)
            if name in visible and cell.source.startswith(visible[name]) and not is_proof(cell):
                withheld[name] = cell.source
    return replace(edition, scheme=scheme, withheld=withheld)
