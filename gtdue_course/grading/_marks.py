"""proofs.ipynb, where the instructor reads the written answers and types a mark under each.

It is the only record of those marks, so cells are added to it and never changed or removed.
"""

import hashlib
import json
import re
from collections.abc import Sequence
from copy import deepcopy
from pathlib import Path
from typing import NamedTuple, TypeAlias
from urllib.parse import quote

from nbformat import NotebookNode, v4

from gtdue import InputError
from gtdue.text import one_line
from gtdue_course.exercises._cells import name_of, points_of
from gtdue_course.grading._decisions import as_points
from gtdue_course.grading._notebooks import (
    facts_of,
    is_proof,
    pictures_of,
    read_notebook,
    write_notebook,
)
from gtdue_course.grading._record import Record
from gtdue_course.grading._work import Work

_FORM = "mark: \ncomment: "
_FILLED_FORM = re.compile(r"\s*mark:(?P<mark>.*?)(?:\n\s*comment:(?P<comment>.*))?", re.I | re.S)
_INSTRUCTIONS = (
    "# Written answers on sheet {number}\n\n"
    "Under each answer, type the points after `mark:`, and anything for the student after "
    "`comment:`. Save, and run `gtdue grade {number}` again. "
    "Blank answers score 0 and are not shown."
)


class Mark(NamedTuple):
    points: float | None  # None until the instructor has given some
    comment: str
    doubt: str = ""  # where the answer may be, if its cell is blank
    note: str = ""


class _Answer(NamedTuple):
    """A mark belongs to one text: a resubmission that changes it is marked afresh."""

    question: str
    student: str
    digest: str
    files: str | None = None  # a digest of the enclosures; the first release ignored them


Marks: TypeAlias = dict[tuple[str, str], Mark]  # by student and question


def collect_marks(record: Record, everyone: Sequence[Work]) -> Marks:
    """The marks typed so far. Answers that the notebook lacks are added to it."""
    path = record.assignment.proofs
    book = read_notebook(path) if path.exists() else _new_book(record)
    size = len(book.cells)
    forms: dict[_Answer, list[NotebookNode]] = {}
    for cell in book.cells:
        if "digest" in (facts := facts_of(cell)):
            about = {key: facts[key] for key in _Answer._fields if key in facts}
            forms.setdefault(_Answer(**about), []).append(cell)
    answers = {
        _answer(work, cell): (work, cell)
        for work in everyone
        for cell in filter(is_proof, work.graded_cells)
    }
    claimed = {answer[:3] for answer in answers}
    marks: Marks = {}
    for answer, (work, cell) in answers.items():
        doubt = "" if cell.source else _elsewhere(work, cell)
        same = [form for form in forms if _is_same_text(form, answer)]
        # A form that nobody claims is this student's, from before a file was renamed.
        own = [form for form in same if form.student == answer.student]
        own += [form for form in same if form[:3] not in claimed]
        typed = [_read_mark(record, forms[form], points_of(cell)) for form in own]
        mark = next((each for each in typed if each.points is not None), Mark(None, ""))
        if not (cell.source or doubt):
            mark = Mark(0, "No answer.")
        elif not own:
            changed = any(form[:2] == answer[:2] for form in forms)
            _add_answer(book, work, answer, _shown(path.parent, work, cell, changed))
        marks[work.student, answer.question] = mark._replace(doubt=doubt)
    if len(book.cells) > size:
        write_notebook(path, book)
    return marks


def _answer(work: Work, cell: NotebookNode) -> _Answer:
    text = json.dumps([cell.source or _nearby(cell), pictures_of(cell)], sort_keys=True)
    files = b"".join(sorted({_digest(file.read_bytes()).encode() for file in work.enclosures}))
    return _Answer(name_of(cell), work.student, _digest(text.encode()), _digest(files))


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _is_same_text(form: _Answer, answer: _Answer) -> bool:
    same_files = form.files in (None, answer.files)
    return same_files and (form.question, form.digest) == (answer.question, answer.digest)


def _nearby(cell: NotebookNode) -> str:
    return facts_of(cell).get("nearby", "")


def _elsewhere(work: Work, cell: NotebookNode) -> str:
    if work.enclosures:
        return f"{work.enclosures[0].name} beside the notebook"
    if _nearby(cell):
        return "text in another cell"
    return "a picture in its cell" if pictures_of(cell) else ""


def _read_mark(record: Record, forms: list[NotebookNode], worth: float) -> Mark:
    """A mark is out of the points that its form showed, and keeps its share if those change."""
    facts = facts_of(forms[0])
    most = facts.get("out_of", record.first_scheme.get(facts["question"], worth))
    place = f"{record.assignment.proofs}, {facts['question']}, student {facts['student']!r}"
    texts = {form.source.strip() for form in forms} - {"", _FORM.strip()}
    if len(texts) > 1:
        raise InputError(f"{place}: there are {len(texts)} different mark cells; keep one")
    filled = _FILLED_FORM.fullmatch(texts.pop() if texts else _FORM)
    if not filled:
        raise InputError(f"{place}: the cell must begin with `mark:`")
    typed, comment = filled["mark"].strip(), (filled["comment"] or "").strip()
    if not typed:
        return Mark(None, comment)
    if (points := as_points(typed)) > most:
        raise InputError(f"{place}: expected a mark from 0 to {most:g}, got {typed!r}")
    if most == worth:
        return Mark(points, comment)
    scaled = round(points * worth / (most or 1), 2)
    note = f"was marked {points:g} of {most:g}, which counts as {scaled:g} of {worth:g}"
    return Mark(scaled, comment, note=f"{facts['question']} {note}")


def _new_book(record: Record) -> NotebookNode:
    instructions = v4.new_markdown_cell(_INSTRUCTIONS.format(number=record.assignment.number))
    return v4.new_notebook(cells=[instructions], metadata=deepcopy(record.latest.handout.metadata))


def _shown(folder: Path, work: Work, cell: NotebookNode, changed: bool) -> list[NotebookNode]:
    """The cells that present one answer."""
    heading = [f"### Student {_code_span(work.student)}, out of {points_of(cell):g}"]
    if changed:
        heading.append("This answer replaces one above, whose mark no longer counts.")
    if not cell.source:
        heading.append("**The proof's own cell is blank.** Is the proof in what follows?")
    for file in work.enclosures:
        address = quote(file.relative_to(folder).as_posix())
        heading.append(f"Also handed in: [{_code_span(file.name)}]({address})")
    text, pictures = cell.source or _nearby(cell), pictures_of(cell)
    text += "".join(f"\n\n![](attachment:{quote(name)})" for name in pictures if not text)
    cells = [_fixed("\n\n".join(heading), name_of(cell)), _fixed(text, name_of(cell))]
    if pictures:
        cells[1]["attachments"] = pictures
    return cells


def _fixed(text: str, question: str) -> NotebookNode:
    return v4.new_markdown_cell(text, metadata={"editable": False, "gtdue": {"question": question}})


def _add_answer(book: NotebookNode, work: Work, answer: _Answer, shown: list[NotebookNode]) -> None:
    """Put the answer after the others to its question, which the question and its model lead."""
    name, sheet = answer.question, work.edition.handout.cells
    questions = [facts_of(cell).get("question") for cell in book.cells]
    if name not in questions:
        question = sheet[max([name_of(cell) for cell in sheet].index(name) - 1, 0)].source
        book.cells += [_fixed(question, name), _fixed(work.edition.withheld.get(name, ""), name)]
        end = len(book.cells)
    else:
        end = len(questions) - questions[::-1].index(name)
    facts = answer._asdict() | {"out_of": work.edition.points[name]}
    form = v4.new_raw_cell(_FORM, metadata={"deletable": False, "gtdue": facts})
    book.cells[end:end] = [*shown, form]


def _code_span(text: str) -> str:
    fence = "`" * (1 + text.count("`"))
    return f"{fence} {one_line(text)} {fence}"
