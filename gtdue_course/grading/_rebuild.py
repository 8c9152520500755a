"""Put a student's answers into a fresh copy of the sheet, and note what they changed.

nbgrader can restore an edited test cell, but a deleted, copied or retagged one makes it refuse
the notebook or award the points unrun. So nothing that runs is taken from a submission but text.
"""

from collections.abc import Iterator
from copy import deepcopy
from textwrap import indent

from nbformat import NotebookNode, from_dict, v4

from gtdue_course.grading._editions import Edition
from gtdue_course.sheets.cells import (
    code_of,
    is_code,
    is_grade,
    is_locked,
    is_proof,
    is_solution,
    name_of,
    pictures_of,
    shows_numbers,
    tags_of,
)
from gtdue_course.sheets.matching import Slot, joined, match
from gtdue_course.sheets.metadata import Cell, add_facts
from gtdue_course.sheets.typed import differs


def rebuild(edition: Edition, submission: NotebookNode) -> tuple[NotebookNode, list[str]]:
    """The edition with its hidden tests and the submission's answers, and notes on it."""
    slots = match(edition.handout, submission)
    dropped = {name_of(slot.blank) for slot in slots if is_grade(slot.blank)} - set(edition.points)
    cells = _own_code(slots[0].added)
    for slot in slots[1:]:
        if not any(name_of(slot.blank) == x or shows_numbers(slot.blank, x) for x in dropped):
            cells.append(_filled_in(edition, slot, slots))
        cells += _own_code(slot.added)
    notebook = v4.new_notebook(cells=cells, metadata=deepcopy(edition.handout.metadata))
    return notebook, list(_notes(edition, slots, submission))


def _filled_in(edition: Edition, slot: Slot, slots: list[Slot]) -> NotebookNode:
    cell, name = from_dict(slot.blank), name_of(slot.blank)
    if is_proof(cell):
        _copy_proof(cell, slot, slots)
    elif is_locked(cell):
        cell.source = edition.withheld.get(name, cell.source)
    elif is_code(cell):
        cell.source = slot.code
    if is_solution(cell) and not (cell.source.strip() and slot.differs(cell)):
        add_facts(cell, blank=True)
    if is_grade(cell):
        cell.metadata.nbgrader.points = edition.points[name]
        if slot.tick:
            add_facts(cell, tick=True)
        if slot.is_absent:
            add_facts(cell, absent=True)
    return cell


def _copy_proof(cell: NotebookNode, slot: Slot, slots: list[Slot]) -> None:
    parts = slot.prose
    cell.source = joined(parts)
    if not cell.source and (nearby := list(_text_nearby(slots, slots.index(slot)))):
        add_facts(cell, nearby="\n\n".join(each["source"] for each in nearby))
        parts = nearby
    if pictures := {name: data for part in parts for name, data in pictures_of(part).items()}:
        cell["attachments"] = pictures


def _text_nearby(slots: list[Slot], proof: int) -> Iterator[Cell]:
    """Where a proof may be if its own cell is blank.

    That is anything the student added from the question on, or a cell of comments further up.
    """
    question = max((at for at in range(proof) if is_grade(slots[at].blank)), default=0)
    for at, slot in enumerate(slots):
        edited = slot.changed if at > question and not is_solution(slot.blank) else []
        for cell in edited + slot.added:
            if not (text := cell["source"]).strip():
                continue
            if not is_code(cell):
                yield from [cell] if at >= question else []
            elif at >= question or all(x.strip()[:1] in "#" for x in text.splitlines()):
                yield v4.new_markdown_cell(indent(text, "    "))


def _notes(edition: Edition, slots: list[Slot], submission: NotebookNode) -> Iterator[str]:
    for slot in slots:
        blank, name = slot.blank, name_of(slot.blank)
        if not (is_locked(blank) or is_solution(blank)) or "lab-only" in tags_of(blank):
            continue
        whole = edition.withheld.get(name, str(blank["source"]))
        if is_locked(blank) and any(differs(cell["source"], whole) for cell in slot.changed):
            yield f"cell {name} was edited; the original was used"
        if len(slot.copies) != 1:
            yield f"cell {name} was {'duplicated' if slot.copies else 'deleted'}"
    if any("BEGIN SOLUTION" in cell.source for cell in submission.cells):
        yield "it contains text from the solution sheet (BEGIN SOLUTION)"


def _own_code(cells: list[Cell]) -> list[NotebookNode]:
    own = [v4.new_code_cell(code) for code in map(code_of, cells) if code.strip()]
    for cell in own:
        add_facts(cell, own=True)
    return own
