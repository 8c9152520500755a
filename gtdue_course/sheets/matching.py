"""Which cell of a submission is which cell of its sheet, and so what each answer is.

Students copy, move, delete and retype cells, and some editors drop their labels.
"""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from gtdue import InputError
from gtdue_course.sheets.cells import (
    RIGHT,
    is_code,
    is_grade,
    is_locked,
    is_proof,
    is_solution,
    name_of,
    number_opened,
    role_of,
    text_of,
)
from gtdue_course.sheets.metadata import Cell, Notebook
from gtdue_course.sheets.typed import differs


class AnotherNotebook(InputError):
    """It opens, and is not this sheet."""


@dataclass(eq=False)
class Slot:
    """A cell of the sheet, the submission's copies of it, and what the student put after it."""

    blank: Cell
    above: "Slot | None" = None
    copies: list[Cell] = field(default_factory=list)
    added: list[Cell] = field(default_factory=list)

    @property
    def changed(self) -> list[Cell]:
        return [cell for cell in self.copies if self.differs(cell)]

    @property
    def code(self) -> str:
        """A deleted answer is empty, as its blank would undo one in a cell of the student's own."""
        if self.changed:
            return self.changed[0]["source"]
        return "" if is_solution(self.blank) and not self.copies else self.blank["source"]

    @property
    def prose(self) -> list[Cell]:
        """A proof may run on over several cells, or stand in for a deleted one."""
        holder = self if self.copies or not self.above else self.above
        return self.changed + [cell for cell in holder.added if not is_code(cell)]

    @property
    def tick(self) -> dict[str, Any] | None:
        """The output that shows this check to have passed when the file was saved."""
        outputs = (output for cell in self.copies for output in cell.get("outputs", []))
        return next((output for output in outputs if text_of(output).startswith(RIGHT)), None)

    @property
    def is_absent(self) -> bool:
        """Whether this cell earns points, and has gone together with the one above."""
        return is_grade(self.blank) and not (self.copies or (self.above and self.above.copies))

    def differs(self, cell: Cell) -> bool:
        return differs(cell["source"], self.blank["source"])


def joined(parts: list[Cell]) -> str:
    return "\n\n".join(dict.fromkeys(part["source"] for part in parts)).strip()


def match(sheet: Notebook, submission: Notebook) -> list[Slot]:
    """A slot for whatever stands above the sheet's first cell, then one for each cell."""
    slots = [Slot({"cell_type": "raw", "source": "", "metadata": {}})]
    for cell in sheet["cells"]:
        slots.append(Slot(cell, slots[-1]))
    _sort_cells(slots, submission["cells"])
    # Sheets share some cell names, so one match proves little.
    found = [bool(s.copies) for s in slots if is_grade(s.blank) or is_solution(s.blank)]
    if sum(found) < len(found) / 2 and not opens_same_sheet(sheet, submission):
        raise AnotherNotebook(
            f"it has {sum(found)} of this sheet's {len(found)} answer and check cells; "
            "is it another notebook?"
        )
    return slots


def opens_same_sheet(one: Notebook, other: Notebook) -> bool:
    return number_opened(one) == number_opened(other) != ""


def _sort_cells(slots: list[Slot], cells: list[Cell]) -> None:
    last, *own = slots
    by_name = {name_of(slot.blank): slot for slot in own if name_of(slot.blank)}
    by_id = {slot.blank["id"]: slot for slot in own if "id" in slot.blank}
    scratch = []

    def by_label(cell: Cell) -> Slot | None:
        """Some editors drop cell metadata, and others renumber cells."""
        slot = by_name.get(name_of(cell)) or by_id.get(str(cell.get("id")))
        return slot or by_id.get(str(cell["metadata"].get("id")))

    def by_text(cell: Cell) -> Slot | None:
        same = [slot for slot in own if not (is_solution(slot.blank) or slot.differs(cell))]
        return min(same, key=lambda slot: len(slot.copies), default=None)

    for cell in cells:
        slot = by_label(cell) or by_text(cell)
        if slot is None:
            last.added.append(cell)
            continue
        if _is_scratch_copy(cell, slot, cells):
            last.added.append(cell)
            scratch.append((slot, cell))
            continue
        # A second, altered copy of a code cell runs where the student put it.
        taken = slot.copies if is_locked(slot.blank) else slot.changed
        if taken and slot.differs(cell) and not is_proof(slot.blank):
            last.added.append(cell)
        elif not taken:
            last = slot
        slot.copies.append(cell)
    for slot, cell in scratch:
        slot.copies.append(cell)
    if not any(map(by_label, cells)):
        _match_by_place(slots)


def _match_by_place(slots: list[Slot]) -> None:
    """With no label left, a cell that was typed in is known by the cell that it follows."""
    for above, slot in pairwise(slots):
        kinds = [cell["cell_type"] for cell in above.added]
        if slot.blank["cell_type"] in kinds and not slot.copies and not is_locked(slot.blank):
            at = kinds.index(slot.blank["cell_type"])
            slot.copies.append(above.added[at])
            slot.added.extend(above.added[at + 1 :])
            del above.added[at:]


def _is_scratch_copy(cell: Cell, slot: Slot, cells: list[Cell]) -> bool:
    """A pasted copy has a new id. If the original is filled in too, that is the answer."""
    if role_of(slot.blank) != "answer" or cell.get("id") == slot.blank.get("id"):
        return False
    filled = [each.get("id") for each in cells if slot.differs(each)]
    return slot.differs(cell) and slot.blank.get("id", "") in filled
