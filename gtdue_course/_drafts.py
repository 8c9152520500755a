"""The tables on the workbench, each with the changes made to it so far."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from io import BytesIO
from pathlib import Path

from gtdue import InputError, InputWarning, Instance, load
from gtdue.model import require_instance
from gtdue.text import counted
from gtdue.validation import Number
from gtdue_course.course_files import course_root
from gtdue_course.files.cells import guarded
from gtdue_course.files.delimited import as_text
from gtdue_course.files.records import COLUMNS, job_rows

SUFFIXES = (".csv", ".tsv", ".xlsx", ".json")
MOST_JOBS = 5_000  # past this, a slider no longer feels attached to the picture
WIDEST_COLUMN = 24  # characters; a longer name pushes only its own row along


@dataclass
class Draft:
    """An instance as it was loaded and as it is now, and what the reader warned of."""

    loaded: Instance
    current: Instance
    notes: Sequence[str]

    def changed(
        self, name: str, *, setup: Number, due_date_cost: Number, position: int, weight: Number
    ) -> Instance:
        """The current instance with these values for one group. `position` counts from 1."""
        old = self.current[name]
        weights = list(old.position_weights)
        weights[position - 1] = weight
        new = replace(old, setup=setup, due_date_cost=due_date_cost, position_weights=weights)
        return Instance([new if group is old else group for group in self.current.groups])


def draft_of(instance: Instance, place: str, notes: Sequence[str] = ()) -> Draft:
    """Start from an instance, if it is small enough to redraw as a slider moves."""
    require_instance(instance)
    jobs = sum(len(group.job_names) for group in instance.groups)
    if jobs > MOST_JOBS:
        raise InputError(
            f"{place}: has {jobs:,} jobs, and the workbench draws at most {MOST_JOBS:,}; "
            "solve it with gtdue.solve, or with 'gtdue solve' in a terminal"
        )
    return Draft(instance, instance, notes)


def read_draft(content: bytes, name: str, **options: str) -> Draft:
    """Read a file with `load`. Warnings are kept, to be shown beside the result."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        instance = load(BytesIO(content), name=name, **options)
    notes = [str(note.message) for note in caught if issubclass(note.category, InputWarning)]
    return draft_of(instance, name, notes)


def size_in_words(instance: Instance) -> str:
    jobs = sum(len(group.job_names) for group in instance.groups)
    return f"{counted(jobs, 'job')} in {counted(len(instance.groups), 'group')}"


def editable_text(instance: Instance) -> str:
    """CSV in aligned columns. A group's own numbers stand once, so that one edit changes each."""
    rows, last_group = [list(COLUMNS)], None
    for group, job, time, weight, *shared in job_rows(instance):
        once = shared if group != last_group else ["", ""]
        rows.append([guarded(group), guarded(job), time, weight, *once])
        last_group = group
    cells = [[as_text([[cell]]).removesuffix("\n") + "," for cell in row] for row in rows]
    widths = [min(max(map(len, column)), WIDEST_COLUMN) for column in zip(*cells, strict=True)]
    lines = (" ".join(map(str.ljust, row, widths)) for row in cells)
    return "".join(f"{line.rstrip().removesuffix(',').rstrip()}\n" for line in lines)


def samples() -> dict[str, Path]:
    """The tables in data/ beside the notebook, or else those that come with the course."""
    for folder in (Path("data"), course_root() / "notebooks" / "data"):
        tables = {
            path.name: path
            for path in sorted(folder.glob("[!.~]*"))  # ~$jobs.xlsx is Excel's lock file
            if path.suffix.lower() in SUFFIXES
        }
        if tables:
            return tables
    return {}
