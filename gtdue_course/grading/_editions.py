"""An edition of a sheet: what its students were given, and what their work is graded with.

A submission belongs to the edition with which it shares the most cells. The copy in exercises/
and those in earlier_editions.zip count too, with the instructor's points. If a new test reads a
variable that an edition lacks, a regrade keeps that edition's own test.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from nbformat import NotebookNode

from gtdue_course.exercises._source import NEEDS_SOLUTIONS
from gtdue_course.sheets.cells import (
    is_grade,
    is_locked,
    is_proof,
    name_of,
    points_by_exercise,
    tags_of,
)
from gtdue_course.sheets.metadata import sheet_facts


@dataclass(frozen=True)
class Edition:
    handout: NotebookNode
    scheme: dict[str, float]  # points by exercise; one that is not here has been dropped
    withheld: dict[str, str]  # by name, the source's cells that hold hidden tests or a model answer
    checks: str  # the text of the file of checks

    @property
    def points(self) -> dict[str, float]:
        """What each exercise of this edition is worth, in the sheet's order."""
        return {
            name: self.scheme[name]
            for name in points_by_exercise(self.handout)
            if name in self.scheme
        }

    def graded_like(self, other: "Edition") -> "Edition":
        """The same hand-out, with the other's points, checks, tests and model answers."""
        names = filter(None, map(name_of, self.handout.cells))
        fitting = [name for name in names if name in other.withheld and self._fits(name, other)]
        withheld = self.withheld | {name: other.withheld[name] for name in fitting}
        return Edition(self.handout, other.scheme, withheld, other.checks)

    def _fits(self, name: str, other: "Edition") -> bool:
        """A test cannot be used if it reads a variable that these students were not asked for."""
        new = _words(other.handout, f"{name}_answer") - _words(self.handout, f"{name}_answer")
        return new.isdisjoint(_words(other.handout, name))


def scheme_of(sheet: NotebookNode) -> dict[str, float]:
    """An exercise that a release has replaced still counts for those who were given it."""
    return sheet_facts(sheet).get("retired", {}) | points_by_exercise(sheet)


def from_handout(handout: NotebookNode) -> Edition:
    """Before there were records, each hidden test was its check with `grade` for `check`."""
    tests = {
        name_of(cell): f"{cell.source}\n{cell.source.replace('sheet.check(', 'sheet.grade(')}"
        for cell in handout.cells
        if is_grade(cell) and not is_proof(cell)
    }
    return Edition(handout, scheme_of(handout), tests, "")


def likeness(edition: Edition, submission: NotebookNode) -> tuple[int, bool]:
    """How many of the edition's cells the submission has, and whether it has every fixed one."""
    ours, theirs = ({c.source.strip() for c in n.cells} for n in (edition.handout, submission))
    cells = filter(_is_handed_out, edition.handout.cells)
    fixed = [c for c in cells if is_locked(c) or (c.cell_type == "markdown" and not is_proof(c))]
    return len(ours & theirs), all(cell.source.strip() in theirs for cell in fixed)


def corrections(edition: Edition, source: Edition) -> Iterator[str]:
    """What would change if the edition were graded like the source."""
    new = edition.graded_like(source)
    before, after = edition.points, new.points
    for name in before | after:
        if name not in after:
            yield f"{name} has been dropped"
        elif before.get(name) != after[name]:
            yield f"{name} is worth {after[name]:g}, and was {before.get(name, 0):g}"
    if names := [name for name in new.withheld if new.withheld[name] != edition.withheld.get(name)]:
        yield f"the tests or model answers differ in {', '.join(names)}"
    if new.checks != edition.checks:
        yield "the file of checks differs"


def texts_of(notebook: NotebookNode) -> list[str]:
    return [cell.source.strip() for cell in notebook.cells if _is_handed_out(cell)]


def _is_handed_out(cell: NotebookNode) -> bool:
    return NEEDS_SOLUTIONS not in tags_of(cell)


def _words(handout: NotebookNode, name: str) -> set[str]:
    """Those in a cell's code, outside comments and docstrings."""
    code = "".join(cell.source for cell in handout.cells if name_of(cell) == name)
    return set(re.findall(r"\w+", re.sub(r'(?s)""".*?"""|#[^\n]*', "", code)))
