"""Put a student's answers into a fresh copy of the sheet, and note what they changed.

nbgrader can restore an edited test cell, but a deleted, copied or retagged one makes it refuse
the notebook or award the points unrun. So nothing that runs is taken from a submission but text.
"""

import ast
from collections.abc import Iterator
from copy import deepcopy
from itertools import pairwise
from textwrap import indent
from typing import NamedTuple

from nbformat import NotebookNode, v4
from nbgrader.utils import is_grade, is_locked, is_solution

from gtdue import InputError
from gtdue_course.exercises._cells import name_of, tags_of
from gtdue_course.exercises._feedback import RIGHT
from gtdue_course.grading._editions import Edition
from gtdue_course.grading._notebooks import (
    add_facts,
    is_proof,
    pictures_of,
    shows_numbers,
    verdicts_of,
)


class AnotherNotebook(InputError):
    """It opens, and is not this sheet."""


class _Slot(NamedTuple):
    """A cell of the hand-out, the submission's copies of it, and what the student put after it."""

    blank: NotebookNode
    copies: list[NotebookNode]
    added: list[NotebookNode]

    @property
    def changed(self) -> list[NotebookNode]:
        return [cell for cell in self.copies if _differs(cell, self.blank.source)]


def rebuild(edition: Edition, submission: NotebookNode) -> tuple[NotebookNode, list[str]]:
    """The edition with its hidden tests and the submission's answers, and notes on it."""
    slots = _sort_cells(edition.handout, submission)
    _require_this_sheet(slots)
    dropped = {name_of(slot.blank) for slot in slots if is_grade(slot.blank)} - set(edition.points)
    cells = _own_code(slots[0].added)
    for at, (blank, _, added) in enumerate(slots[1:], 1):
        if not any(name_of(blank) == name or shows_numbers(blank, name) for name in dropped):
            cells.append(_filled_in(edition, slots, at))
        cells += _own_code(added)
    notebook = v4.new_notebook(cells=cells, metadata=deepcopy(edition.handout.metadata))
    return notebook, list(_notes(edition, slots, submission))


def typed_id(notebook: NotebookNode) -> str:
    """What the student set `student_id` to, read without running anything; "" if unclear."""
    for cell in notebook.cells:
        if cell.cell_type == "code" and "student_id" in cell.source:
            try:
                statements = ast.parse(cell.source).body
            except (SyntaxError, ValueError, RecursionError, MemoryError):
                continue
            for statement in statements:
                match statement:
                    case ast.Assign([ast.Name("student_id")], ast.Constant(str() | int() as value)):
                        return str(value)
    return ""


def _sort_cells(handout: NotebookNode, submission: NotebookNode) -> list[_Slot]:
    """A slot for whatever stands above the hand-out's first cell, then one for each cell."""
    last = top = _Slot(v4.new_raw_cell(), [], [])
    slots = [_Slot(cell, [], []) for cell in handout.cells]
    by_name = {name_of(slot.blank): slot for slot in slots if name_of(slot.blank)}
    by_id = {slot.blank.id: slot for slot in slots if "id" in slot.blank}
    scratch = []

    def by_label(cell: NotebookNode) -> _Slot | None:
        """Some editors drop cell metadata, and others renumber cells."""
        slot = by_name.get(name_of(cell)) or by_id.get(str(cell.get("id")))
        return slot or by_id.get(str(cell.metadata.get("id")))

    def by_text(cell: NotebookNode) -> _Slot | None:
        same = [s for s in slots if not (is_solution(s.blank) or _differs(cell, s.blank.source))]
        return min(same, key=lambda slot: len(slot.copies), default=None)

    for cell in submission.cells:
        slot = by_label(cell) or by_text(cell)
        if slot is None:
            last.added.append(cell)
            continue
        if _is_scratch_copy(cell, slot.blank, submission):
            last.added.append(cell)
            scratch.append((slot, cell))
            continue
        # A second, altered copy of a code cell runs where the student put it.
        taken = slot.copies if is_locked(slot.blank) else slot.changed
        if taken and _differs(cell, slot.blank.source) and not is_proof(slot.blank):
            last.added.append(cell)
        elif not taken:
            last = slot
        slot.copies.append(cell)
    for slot, cell in scratch:
        slot.copies.append(cell)
    if not any(map(by_label, submission.cells)):
        _match_by_place([top, *slots])
    return [top, *slots]


def _match_by_place(slots: list[_Slot]) -> None:
    """With no label left, a cell that was typed in is known by the cell that it follows."""
    for above, slot in pairwise(slots):
        alike = (at for at, c in enumerate(above.added) if c.cell_type == slot.blank.cell_type)
        at = next(alike, None)
        if at is not None and not slot.copies and not is_locked(slot.blank):
            slot.copies.append(above.added[at])
            slot.added.extend(above.added[at + 1 :])
            del above.added[at:]


def _is_scratch_copy(cell: NotebookNode, blank: NotebookNode, submission: NotebookNode) -> bool:
    """A pasted copy has a new id. If the original is filled in too, that is the answer."""
    if not is_solution(blank) or blank.cell_type != "code" or "id" not in blank:
        return False
    filled = [each.get("id") for each in submission.cells if _differs(each, blank.source)]
    return cell.get("id") != blank.id and blank.id in filled and _differs(cell, blank.source)


def _require_this_sheet(slots: list[_Slot]) -> None:
    """Sheets share some cell names, so one match proves little."""
    found = [bool(copies) for blank, copies, _ in slots if is_grade(blank) or is_solution(blank)]
    if sum(found) < len(found) / 2:
        raise AnotherNotebook(
            f"it has {sum(found)} of this sheet's {len(found)} answer and check cells; "
            "is it another notebook?"
        )


def _filled_in(edition: Edition, slots: list[_Slot], at: int) -> NotebookNode:
    slot = slots[at]
    cell, name = deepcopy(slot.blank), name_of(slot.blank)
    if is_proof(cell):
        _copy_proof(cell, slots, at)
    elif is_locked(cell) or is_grade(cell):
        cell.source = edition.withheld.get(name, cell.source)
    elif cell.cell_type == "code" and slot.changed:
        cell.source = slot.changed[0].source
    elif is_solution(cell) and not slot.copies:
        cell.source = ""  # the stub would overwrite an answer in a cell of the student's own
    if is_solution(cell) and not (cell.source.strip() and _differs(cell, slot.blank.source)):
        add_facts(cell, blank=True)
    if is_grade(cell):
        cell.metadata.nbgrader.points = edition.points[name]
        if any(verdict.startswith(RIGHT) for c in slot.copies for verdict in verdicts_of(c)):
            add_facts(cell, tick=True)
        if not (slot.copies or slots[at - 1].copies):
            add_facts(cell, absent=True)
    return cell


def _copy_proof(cell: NotebookNode, slots: list[_Slot], at: int) -> None:
    """It may run over several cells, stand in for a deleted one, and hold pasted pictures."""
    slot = slots[at]
    added = slot.added if slot.copies else slots[at - 1].added
    parts = slot.changed + [each for each in added if each.cell_type != "code"]
    cell.source = "\n\n".join(dict.fromkeys(part.source for part in parts)).strip()
    if not cell.source and (nearby := list(_text_nearby(slots, at))):
        add_facts(cell, nearby="\n\n".join(each.source for each in nearby))
        parts = nearby
    if pictures := {name: data for part in parts for name, data in pictures_of(part).items()}:
        cell["attachments"] = pictures


def _text_nearby(slots: list[_Slot], proof: int) -> Iterator[NotebookNode]:
    """Where a proof may be if its own cell is blank.

    That is anything the student added from the question on, or a cell of comments further up.
    """
    question = max((at for at in range(proof) if is_grade(slots[at].blank)), default=0)
    for at, slot in enumerate(slots):
        edited = slot.changed if at > question and not is_solution(slot.blank) else []
        for cell in edited + slot.added:
            if not cell.source.strip():
                continue
            if cell.cell_type != "code":
                yield from [cell] if at >= question else []
            elif at >= question or all(x.strip()[:1] in "#" for x in cell.source.splitlines()):
                yield v4.new_markdown_cell(indent(cell.source, "    "))


def _notes(edition: Edition, slots: list[_Slot], submission: NotebookNode) -> Iterator[str]:
    for slot in slots:
        blank, name = slot.blank, name_of(slot.blank)
        if not (is_locked(blank) or is_solution(blank)) or "lab-only" in tags_of(blank):
            continue
        whole = edition.withheld.get(name, blank.source)
        if is_locked(blank) and any(_differs(cell, whole) for cell in slot.changed):
            yield f"cell {name} was edited; the original was used"
        if len(slot.copies) != 1:
            yield f"cell {name} was {'duplicated' if slot.copies else 'deleted'}"
    if any("BEGIN SOLUTION" in cell.source for cell in submission.cells):
        yield "it contains text from the solution sheet (BEGIN SOLUTION)"


def _differs(cell: NotebookNode, text: str) -> bool:
    return cell.source.strip() != text.strip()


def _own_code(cells: list[NotebookNode]) -> list[NotebookNode]:
    code = [cell.source for cell in cells if cell.cell_type == "code" and cell.source.strip()]
    return [v4.new_code_cell(text, metadata={"gtdue": {"own": True}}) for text in code]
