"""A student's feedback page: one file, with no script and nothing to fetch.

nbgrader's own page loads MathJax from the network, and passes on any HTML that a student wrote.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from nbformat import NotebookNode
from nbgrader.utils import is_grade, is_locked

from gtdue._files.atomic import write_atomically
from gtdue.grading._assignment import Assignment
from gtdue.grading._grades import Grade, points_text
from gtdue.grading._notebooks import is_written, name_of, pictures_of, points_of

_ERRORS = {
    "CellTimeoutError": "This ran out of time and was stopped. Does a loop never end?",
    "DeadKernelError": "This stopped Python altogether, so the sheet was run again without it.",
}
_MOST_CHARACTERS = 20_000


class _Block(NamedTuple):
    kind: str  # a CSS class, or "picture"
    content: str
    alt: str = ""


class _Section(NamedTuple):
    title: str
    scores: list[str]
    blocks: list[_Block]


def write_feedback(assignment: Assignment, grade: Grade) -> None:
    page = _template().render(
        number=assignment.number,
        student=grade.result.student,
        status=grade.status,
        total=points_text(grade.total),
        out_of=points_text(sum(assignment.points.values())),
        notes=grade.result.notes,
        sections=_sections(grade),
    )
    folder = assignment.folder / "feedback"
    folder.mkdir(exist_ok=True)
    write_atomically(folder / f"{grade.result.student}.html", page.encode(errors="replace"))


@cache
def _template() -> Template:
    return Environment(
        loader=PackageLoader("gtdue.grading", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    ).get_template("feedback.html")


def _sections(grade: Grade) -> list[_Section]:
    """One for each heading of the sheet that has points under it."""
    sections = [_Section("", [], [])]
    for cell in grade.result.notebook.cells if grade.result.notebook else []:
        if cell.cell_type == "markdown" and not is_written(cell):
            if heading := re.search(r"^## +(.+)", cell.source, re.MULTILINE):
                sections.append(_Section(heading[1].replace("$", "").replace("`", ""), [], []))
            continue
        _, scores, blocks = sections[-1]
        blocks += _cell_blocks(cell)
        if is_grade(cell):
            points, comment = grade.marks[name_of(cell)]
            score = f"{points_text(points)} / {points_text(points_of(cell))}"
            scores.append("not marked yet" if points is None else score)
            if comment:
                blocks.append(_Block("comment", comment))
    return [section for section in sections if section.scores]


def _cell_blocks(cell: NotebookNode) -> Iterator[_Block]:
    if cell.source.strip() and not is_locked(cell):
        yield _Block("answer", cell.source)
    for bundle in pictures_of(cell).values():
        yield from (_picture(kind, data, "Your pasted picture") for kind, data in bundle.items())
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        if output.output_type == "error":
            # A failed check has already shown its reasons, and a time-out follows its interrupt.
            said = "AssertionError" if is_grade(cell) and len(cell.outputs) > 1 else None
            if output.ename not in (said, "KeyboardInterrupt"):
                error = _ERRORS.get(output.ename, f"{output.ename}: {output.evalue}")
                yield _Block("error", error[:_MOST_CHARACTERS])
        elif "image/png" in data:
            yield _picture("image/png", data["image/png"], str(data.get("text/plain", "")))
        elif text := str(output.get("text") or data.get("text/plain", "")).rstrip():
            yield _Block("verdict" if is_grade(cell) else "output", text[:_MOST_CHARACTERS])


def _picture(kind: str, data: str, alt: str) -> _Block:
    return _Block("picture", f"data:{kind};base64,{data}", alt)
