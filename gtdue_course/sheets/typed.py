"""Has someone typed here? Running a cell does not count. Releases have stored both digests."""

import hashlib
import json
from typing import TypeVar

from gtdue_course.sheets.metadata import Cell, Notebook, add_sheet_facts, nbgrader_of, sheet_facts

AnyNotebook = TypeVar("AnyNotebook", bound=Notebook)


def differs(text: str, blank: str) -> bool:
    return text.strip().splitlines() != blank.strip().splitlines()


def stamped(notebook: AnyNotebook) -> AnyNotebook:
    """The notebook, with a digest of its text for `is_as_made`."""
    add_sheet_facts(notebook, blank=_fingerprint(notebook))
    return notebook


def is_as_made(notebook: Notebook) -> bool:
    return sheet_facts(notebook).get("blank") == _fingerprint(notebook)


def typed_in(notebook: Notebook) -> bytes:
    """All that a person can put in, for a notebook whose digest is kept outside it."""

    def parts(cell: Cell) -> list[object]:
        points = nbgrader_of(cell).get("points")  # an instructor's edit
        return [cell["cell_type"], cell["source"], cell.get("attachments") or None, points]

    # Shift-Enter in the last cell adds an empty one.
    cells = [parts(cell) for cell in notebook["cells"] if cell["source"]]
    return json.dumps(cells, sort_keys=True).encode()


def _fingerprint(notebook: Notebook) -> str:
    typed = [cell["source"] for cell in notebook["cells"] if cell["source"].strip()]
    return hashlib.sha256(json.dumps(typed).encode()).hexdigest()[:16]
