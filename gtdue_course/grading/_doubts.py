"""Tell a failure that may not be the student's from a wrong answer.

A saved tick earns nothing by itself. To pass the visible check and fail the hidden test is an
ordinary wrong answer.
"""

import re
from collections.abc import Iterator

from nbformat import NotebookNode

from gtdue.text import one_line
from gtdue_course.grading._notebooks import place_of, score_of
from gtdue_course.sheets.cells import (
    FAULT,
    OPENING,
    RIGHT,
    code_of,
    is_by_hand,
    is_grade,
    name_of,
    verdicts_of,
)
from gtdue_course.sheets.metadata import facts_of

# The same code may well have run on the student's own computer.
_OF_THIS_COMPUTER = re.compile(
    r"raised (ModuleNotFound|Import|FileNotFound|Permission|OS|URL|Memory|StdinNotImplemented)Error"
    r"|raised Exception: File .* not found"  # by %run
)
# A stray cell has rebound or deleted `sheet`, which says nothing about the answers.
_SHEET_LOST = re.compile(r"has no attribute 'check'|name 'sheet' is not defined")
_OUT_OF_ORDER = "nothing raised an error, so cells may have been run out of order, or edited since"


def doubts_about(notebook: NotebookNode, same_numbers: bool) -> Iterator[tuple[str, str]]:
    """The exercises that score nothing but may deserve points, each with the reason."""
    errors: list[str] = []
    earlier = 0  # how many of those came before this exercise
    unopened = ""
    for cell in notebook.cells:
        errors += _errors_in(cell)
        if OPENING.search(code_of(cell)):
            unopened = next(_errors_in(cell), "")
        if not is_grade(cell):
            continue
        name, own, earlier = name_of(cell), errors[earlier:], len(errors)
        verdicts = verdicts_of(cell)
        faults = [" ".join(each.split()) for each in verdicts if each.startswith(FAULT)]
        # A tick that was earned on other numbers says nothing about these.
        tick = facts_of(cell).get("tick") if same_numbers or not is_by_hand(name, notebook) else ""
        foreign = list(filter(_OF_THIS_COMPUTER.search, errors))
        if "absent" in facts_of(cell):
            yield name, "is not in the notebook, which may be another edition"
        elif cell.cell_type != "code" or score_of(cell):
            continue
        elif faults:
            yield name, f"met a fault in the check, which is not the student's: {faults[0][:300]}"
        elif unopened:
            yield name, f"could not be checked, as the sheet did not open: {unopened}"
        elif tick and not (verdicts and verdicts[0].startswith(RIGHT)):
            cause = (own or errors or [_OUT_OF_ORDER])[0]
            now = f"gets “{one_line(verdicts[0], 70)}”" if verdicts else "stops with an error"
            yield name, f"was saved as “{RIGHT}” and now {now}: {cause}"
        elif lost := list(filter(_SHEET_LOST.search, _errors_in(cell))):
            yield name, f"could not be checked, as the name `sheet` was lost: {lost[0]}"
        elif own and foreign:
            yield name, f"may have failed only on the grader's computer: {foreign[-1]}"


def _errors_in(cell: NotebookNode) -> Iterator[str]:
    """Also those that a check caught in the student's function, but not the check's refusal."""
    outputs = cell.get("outputs", [])
    errors = [f"{each.ename}: {each.evalue}" for each in outputs if each.output_type == "error"]
    if is_grade(cell):
        errors = [error for error in errors if not error.startswith("AssertionError")]
        errors += re.findall(r"(?m)^raised (.+)", "\n".join(verdicts_of(cell)))
    return (f"{place_of(cell)} raised {one_line(error.rstrip(':. '), 100)}" for error in errors)
