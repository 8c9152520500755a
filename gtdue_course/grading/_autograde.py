"""Run one student's work. The notebook as it ran is kept, and used again while nothing changes."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from nbformat import NotebookNode, v4

from gtdue import InputError
from gtdue.text import one_line
from gtdue_course.course_files import code_digest
from gtdue_course.grading._assignment import Assignment
from gtdue_course.grading._decisions import ID
from gtdue_course.grading._doubts import doubts_about
from gtdue_course.grading._editions import Edition
from gtdue_course.grading._execute import execute
from gtdue_course.grading._notebooks import (
    is_wrong,
    place_of,
    read_notebook,
    remarks_of,
    write_notebook,
)
from gtdue_course.grading._own_merit import judge_on_own_merit
from gtdue_course.grading._work import Hold, Work, cause_of
from gtdue_course.sheets.cells import is_by_hand, is_grade, name_of
from gtdue_course.sheets.metadata import add_sheet_facts, sheet_facts
from gtdue_course.sheets.student import NO_ID, plain_id

_OUT_OF_TIME = "ran out of time"
_FATAL_ERRORS = {"CellTimeoutError": _OUT_OF_TIME, "DeadKernelError": "stopped the kernel"}


def autograde(assignment: Assignment, work: Work, timeout: int) -> Work:
    """Give the work's notebook its outputs. Never raises on account of the submission."""
    if work.notebook is None:
        return work
    kept = assignment.autograded / f"{work.student}.ipynb"
    fingerprint = _fingerprint(work.edition, work.notebook, work.seed)
    notebook = _kept_run(kept, fingerprint, timeout)
    same_numbers = plain_id(work.seed) == work.typed
    # An open doubt may have been mended since, say by installing a package.
    if notebook is None or dict(doubts_about(notebook, same_numbers)).keys() - work.decisions:
        try:
            notebook = _run(work.edition, work.notebook, work.seed, timeout)
        except Exception as error:  # one submission must not stop the batch
            work.notebook = None
            work.notes.append(cause_of(error))
            return work
        add_sheet_facts(notebook, fingerprint=fingerprint, timeout=timeout)
        kept.parent.mkdir(exist_ok=True)
        write_notebook(kept, notebook)
    work.notebook = notebook
    work.notes += sheet_facts(notebook)["notes"]
    work.doubts = dict(doubts_about(notebook, same_numbers))
    wrong = (is_wrong(c) and is_by_hand(name_of(c), notebook) for c in work.graded_cells)
    if work.typed == NO_ID and ID not in work.decisions and any(wrong):
        reason = "with no student_id, the by-hand answers may be right for other numbers"
        work.holds.append(Hold(reason, ID, [NO_ID, plain_id(work.student)]))
    return work


def _kept_run(path: Path, fingerprint: str, timeout: int) -> NotebookNode | None:
    with suppress(OSError, InputError, KeyError):
        notebook = read_notebook(path)
        run = sheet_facts(notebook)
        cut_short = any(note.endswith(_OUT_OF_TIME) for note in run["notes"])
        if run["fingerprint"] == fingerprint and not (cut_short and timeout > run["timeout"]):
            return notebook
    return None


def _run(edition: Edition, notebook: NotebookNode, seed: str, timeout: int) -> NotebookNode:
    # Without the id, a slip in the id cell would leave the name undefined, and cost every point.
    opening = (
        "from gtdue_course.grading._kernel import skip_shell_lines as _skip\n"
        f"_skip(get_ipython())\nstudent_id = {seed!r}"
    )
    notebook.cells.insert(0, v4.new_code_cell(opening))
    run = partial(execute, student=seed, checks=edition.checks, timeout=timeout)
    notebook = run(notebook)
    notes = judge_on_own_merit(edition.withheld, notebook, run)
    _name_syntax_errors(notebook)
    add_sheet_facts(notebook, notes=list(dict.fromkeys([*_notes_on_run(notebook), *notes])))
    return notebook


def _name_syntax_errors(notebook: NotebookNode) -> None:
    """Python 3.13 has a private name for an unclosed bracket, which tells a student nothing."""
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if output.get("ename") == "_IncompleteInputError":
                output.ename = "SyntaxError"


def _notes_on_run(notebook: NotebookNode) -> Iterator[str]:
    """Skipped lines, and errors other than a test's own verdict."""
    for cell in notebook.cells:
        yield from remarks_of(cell, "note")
        errors = [out.ename for out in cell.get("outputs", []) if out.output_type == "error"]
        if errors and errors[-1] in _FATAL_ERRORS:
            yield f"{place_of(cell)} {_FATAL_ERRORS[errors[-1]]}"
        elif errors and not is_grade(cell):
            yield f"{place_of(cell)} raised {one_line(errors[-1], 60)}"


def _fingerprint(edition: Edition, notebook: NotebookNode, seed: str) -> str:
    cells = [{**cell, "id": None} for cell in notebook.cells]  # a student's own cells get new ids
    facts = [edition.withheld, edition.checks, cells, seed, code_digest()]
    return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()
