"""What each cell of a sheet is for."""

import re
from typing import Any, Literal, TypeAlias

from gtdue_course.sheets.metadata import Cell, Notebook, nbgrader_of
from gtdue_course.sheets.student import id_line

Role: TypeAlias = Literal["answer", "proof", "id", "opening", "numbers", "check", "score", "given"]

OPENING = re.compile(r"open_sheet\(\s*([^,()]+),\s*([^,()]+)(?:,[^()]*)?\)")
CHECK = re.compile(r"""^sheet\.check\(\s*["'](.*?)["']""", re.MULTILINE)
NUMBERS = re.compile(r"""\Asheet\.numbers\(["'](\w+)["']\)\s*\Z""")
SCORE = re.compile(r"^sheet\.score\(", re.MULTILINE)
PICTURE_TYPES = ("image/png", "image/jpeg", "image/gif", "image/webp")
# How a check's output begins. Graders read these in saved notebooks.
RIGHT, WRONG, BLANK = "✓ Right.", "✗ Not yet.", "○ Not answered yet."
FAULT = "⚠ Not checked."  # the check itself broke

_BY_CODE: dict[Role, re.Pattern[str]] = {
    "opening": re.compile(r"open_sheet\("),
    "numbers": NUMBERS,
    "check": re.compile(r"\Asheet\.check\("),
    "score": SCORE,
}
_VISIBLE_TEST = re.compile(r"sheet\.check\(|assert")  # without one, a cell would pass any answer


def role_of(cell: Cell) -> Role:
    """A proof is an answer in prose."""
    if is_solution(cell):
        return "answer" if is_code(cell) else "proof"
    if id_line(code_of(cell)):
        return "id"
    return next((role for role, code in _BY_CODE.items() if code.search(code_of(cell))), "given")


def describe(cells: list[Cell]) -> list[dict[str, Any]]:
    """Each cell's role, for the book's scripts.

    An answer has a `name` to be kept under, and the `last` cell of its check. The id's cell has
    the text `around` the id.
    """
    described: list[dict[str, Any]] = []
    answer: dict[str, Any] = {}
    for index, cell in enumerate(cells):
        about: dict[str, Any] = {"role": role_of(cell)}
        described.append(about)
        if is_solution(cell):
            about["name"] = name_of(cell)
        if about["role"] == "answer":
            answer = about
        if about["role"] == "answer" or (is_test(cell) and _VISIBLE_TEST.search(code_of(cell))):
            answer["last"] = index
        if about["role"] == "id" and (line := id_line(cell["source"])):
            about["around"] = [line.before, line.after]
    return described


def name_of(cell: Cell) -> str:
    """nbgrader's name for the cell, or "" if it has none."""
    return str(nbgrader_of(cell).get("grade_id", ""))


def is_code(cell: Cell) -> bool:
    return cell["cell_type"] == "code"


def is_solution(cell: Cell) -> bool:
    return bool(nbgrader_of(cell).get("solution"))


def is_grade(cell: Cell) -> bool:
    return bool(nbgrader_of(cell).get("grade"))


def is_test(cell: Cell) -> bool:
    return is_grade(cell) and not is_solution(cell)


def is_proof(cell: Cell) -> bool:
    """Whether the cell holds an answer that the instructor marks."""
    return is_grade(cell) and is_solution(cell)


def is_locked(cell: Cell) -> bool:
    return not is_solution(cell) and (is_grade(cell) or bool(nbgrader_of(cell).get("locked")))


def points_of(cell: Cell) -> float:
    return float(nbgrader_of(cell)["points"])


def points_by_exercise(sheet: Notebook) -> dict[str, float]:
    """In the sheet's order."""
    return {name_of(cell): points_of(cell) for cell in sheet["cells"] if is_grade(cell)}


def number_opened(notebook: Notebook) -> str:
    """The number of the sheet that the notebook opens, or ""."""
    calls = (OPENING.search(code_of(cell)) for cell in notebook["cells"])
    return next((call[1].strip("\"' ") for call in calls if call), "")


def shows_numbers(cell: Cell, exercise: str) -> bool:
    """Whether this is the cell that gives a by-hand exercise its numbers."""
    call = rf"""\.numbers\(["']{re.escape(exercise)}["']\)"""
    return is_locked(cell) and bool(re.search(call, cell["source"]))


def is_by_hand(exercise: str, sheet: Notebook) -> bool:
    return any(shows_numbers(cell, exercise) for cell in sheet["cells"])


def code_of(cell: Cell) -> str:
    return cell["source"] if is_code(cell) else ""


def tags_of(cell: Cell) -> list[str]:
    return cell["metadata"].get("tags", [])


def add_tags(cell: Cell, *tags: str) -> None:
    """In a page of the book, each becomes a class that begins with `tag_`."""
    cell["metadata"]["tags"] = [*tags_of(cell), *tags]


def pictures_of(cell: Cell) -> dict[str, dict[str, str]]:
    """The images pasted into a Markdown cell, by name and then by media type."""
    return {
        name: {kind: data}
        for name, bundle in cell.get("attachments", {}).items()
        for kind, data in bundle.items()
        if kind in PICTURE_TYPES and isinstance(data, str)
    }


def text_of(output: dict[str, Any]) -> str:
    return str(output.get("data", {}).get("text/plain", ""))


def verdicts_of(test: Cell) -> list[str]:
    """What the check said, and then the hidden test."""
    texts = map(text_of, test.get("outputs", []))
    return [text for text in texts if text.startswith((RIGHT, WRONG, BLANK, FAULT))]
