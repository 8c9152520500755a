"""Read and write notebooks, and tell their cells apart."""

import re
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode, v4
from nbgrader.utils import determine_grade, is_grade, is_locked, is_solution

from gtdue import InputError
from gtdue_course.exercises._cells import name_of
from gtdue_course.exercises._feedback import BLANK, FAULT, RIGHT, WRONG
from gtdue_course.files.atomic import write_atomically


def read_notebook(path: Path) -> NotebookNode:
    """A notebook in which every cell has a type, text and metadata."""
    data = path.read_bytes()
    try:
        # Not nbformat.read: the schema refuses oddities that do no harm here.
        notebook = nbformat.convert(nbformat.reader.reads(data), 4)
        for cell in notebook.cells:
            if cell.cell_type not in ("code", "markdown", "raw"):
                raise ValueError(cell.cell_type)
            cell.source = cell.source.encode(errors="replace").decode()
            if not isinstance(cell.metadata.get("nbgrader", {}), dict):
                del cell.metadata["nbgrader"]
    except Exception as error:  # nbformat meets a damaged file with any kind of error
        cause = "is damaged, or is not a notebook" if data.strip() else "is empty"
        raise InputError(f"{path} {cause}") from error
    return notebook


def write_notebook(path: Path, notebook: NotebookNode) -> None:
    write_atomically(path, (v4.writes(notebook) + "\n").encode(errors="replace"))


def score_of(test: NotebookNode) -> float:
    return float(determine_grade(test)[0] or 0)


def remarks_of(cell: NotebookNode, kind: str) -> list[str]:
    """What the cell's outputs tell the grader, unseen by the student: a note or a diagnosis."""
    ours = (output.get("metadata", {}).get("gtdue") for output in cell.get("outputs", []))
    return [str(each[kind])[:500] for each in ours if isinstance(each, dict) and kind in each]


def verdicts_of(test: NotebookNode) -> list[str]:
    """What the check said, and then the hidden test. Students' files may hold anything here."""
    outputs = [each for each in test.get("outputs") or [] if isinstance(each, dict)]
    texts = (str(output.get("data", {}).get("text/plain", "")) for output in outputs)
    return [text for text in texts if text.startswith((RIGHT, WRONG, BLANK, FAULT))]


def is_wrong(test: NotebookNode) -> bool:
    """Whether a check met an answer, and not a blank, and refused it."""
    return any(verdict.startswith(WRONG) for verdict in verdicts_of(test))


def facts_of(cell: NotebookNode) -> dict[str, Any]:
    """What grading has noted about a cell of a rebuilt sheet, or of proofs.ipynb."""
    return cell.metadata.get("gtdue", {})


def add_facts(cell: NotebookNode, **facts: object) -> None:
    cell.metadata["gtdue"] = facts_of(cell) | facts


def heading_of(cell: NotebookNode) -> str:
    """The title of the exercise that begins in this cell, or ""."""
    found = cell.cell_type == "markdown" and re.search(r"(?m)^## +(.+)", cell.source)
    return found[1] if found else ""


def place_of(cell: NotebookNode) -> str:
    return f"cell {name_of(cell)}" if name_of(cell) else "a cell outside the answers"


def opens_sheet(cell: NotebookNode) -> bool:
    return cell.cell_type == "code" and "open_sheet(" in cell.source


def shows_numbers(cell: NotebookNode, exercise: str) -> bool:
    """Whether this is the cell that gives a by-hand exercise its numbers."""
    call = rf"""\.numbers\(["']{re.escape(exercise)}["']\)"""
    return bool(is_locked(cell) and re.search(call, cell.source))


def is_by_hand(exercise: str, sheet: NotebookNode) -> bool:
    return any(shows_numbers(cell, exercise) for cell in sheet.cells)


def is_proof(cell: NotebookNode) -> bool:
    """Whether the cell holds an answer that the instructor marks."""
    return bool(is_grade(cell) and is_solution(cell))


def pictures_of(cell: NotebookNode) -> dict[str, dict[str, str]]:
    """The images pasted into a Markdown cell, by name and then by media type."""
    return {
        name: {kind: data}
        for name, bundle in cell.get("attachments", {}).items()
        for kind, data in bundle.items()
        if kind in ("image/png", "image/jpeg", "image/gif", "image/webp") and isinstance(data, str)
    }
