"""proofs.ipynb, where the instructor reads the written answers and types a mark under each.

Cells are added to it, and never removed. Each mark is also kept in the record; see _kept_marks.
"""

import hashlib
import json
from collections.abc import Sequence
from copy import deepcopy
from pathlib import Path
from typing import NamedTuple, TypeAlias
from urllib.parse import quote

from nbformat import NotebookNode, v4

from gtdue import InputError
from gtdue.text import one_line
from gtdue_course.grading._kept_marks import (
    Answer,
    Kept,
    is_another_copy,
    new_form,
    read_form,
    reconcile,
)
from gtdue_course.grading._notebooks import read_notebook, write_notebook
from gtdue_course.grading._record import Record
from gtdue_course.grading._work import Work
from gtdue_course.sheets.cells import is_proof, name_of, pictures_of, points_of
from gtdue_course.sheets.metadata import add_facts, facts_of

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


Marks: TypeAlias = dict[tuple[str, str], Mark]  # by student and question


def collect_marks(record: Record, everyone: Sequence[Work]) -> tuple[Marks, list[str]]:
    """The marks typed so far, and what to tell the marker. New answers go into the notebook."""
    path = record.assignment.proofs
    book = read_notebook(path) if path.exists() else _new_book(record)
    as_read, forms = deepcopy(book), _forms_in(book)
    answers = {
        _answer(work, cell): (work, cell)
        for work in everyone
        for cell in filter(is_proof, work.graded_cells)
    }
    claimed = {answer[:3] for answer in answers}
    filed_as: dict[Answer, list[Answer]] = {}  # for each answer that needs a mark
    for answer, (work, cell) in answers.items():
        if not (cell.source or _elsewhere(work, cell)):
            continue
        same = [each for each in forms | record.marks if _is_same_text(each, answer)]
        # A form that nobody claims is this student's, from before a file was renamed.
        own = [each for each in same if each.student == answer.student]
        own = filed_as[answer] = own + [x for x in same if x[:3] not in claimed] or [answer]
        if not any(each in forms for each in own):
            kept = record.marks.get(own[0])
            forms[own[0]] = [new_form(own[0], kept.out_of if kept else points_of(cell))]
            changed = any(each[:2] == answer[:2] and each not in own for each in forms)
            _add_answer(book, work, [*_shown(path.parent, work, cell, changed), *forms[own[0]]])
    said, faults = _read_forms(record, book, forms)
    record.save()
    if book != as_read:
        write_notebook(path, book)
    if in_use := [faults[each] for own in filed_as.values() for each in own if each in faults]:
        raise InputError("\n".join(in_use))
    marks: Marks = {}
    for answer, (work, cell) in answers.items():
        mark = Mark(0, "No answer.")
        if answer in filed_as:
            texts = [record.marks[each] for each in filed_as[answer] if each in record.marks]
            typed = [_mark(answer.question, each, points_of(cell)) for each in texts]
            mark = next((each for each in typed if each.points is not None), Mark(None, ""))
        doubt = "" if cell.source else _elsewhere(work, cell)
        marks[work.student, answer.question] = mark._replace(doubt=doubt)
    return marks, said


def _forms_in(book: NotebookNode) -> dict[Answer, list[NotebookNode]]:
    forms: dict[Answer, list[NotebookNode]] = {}
    for cell in book.cells:
        if "digest" in (facts := facts_of(cell)):
            answer = Answer(
                facts["question"], facts["student"], facts["digest"], facts.get("files")
            )
            forms.setdefault(answer, []).append(cell)
    return forms


def _read_forms(
    record: Record, book: NotebookNode, forms: dict[Answer, list[NotebookNode]]
) -> tuple[list[str], dict[Answer, str]]:
    """Put every sound mark into the record. Return what to tell the marker, and each fault."""
    another_copy = is_another_copy(forms, record.marks)
    said, faults = [], {}
    for answer, cells in forms.items():
        place = f"{record.assignment.proofs}, {answer.question}, student {answer.student!r}"
        first = (record.latest.scheme | record.first_scheme).get(answer.question, 0)
        out_of, last = facts_of(cells[0]).get("out_of", first), cells[-1]
        try:
            news = reconcile(answer, cells, out_of, record.marks, another_copy)
            said += [f"{place}: {words}." for words in news]
        except InputError as fault:
            faults[answer] = f"{place}: {fault}"
        if cells[-1] is not last:
            book.cells.insert(book.cells.index(last) + 1, cells[-1])
    return said, faults


def _answer(work: Work, cell: NotebookNode) -> Answer:
    text = json.dumps([cell.source or _nearby(cell), pictures_of(cell)], sort_keys=True)
    files = b"".join(sorted({_digest(file.read_bytes()).encode() for file in work.enclosures}))
    return Answer(name_of(cell), work.student, _digest(text.encode()), _digest(files))


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _is_same_text(form: Answer, answer: Answer) -> bool:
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


def _mark(question: str, kept: Kept, worth: float) -> Mark:
    """A mark is out of the points that its form showed, and keeps its share if those change."""
    most = kept.out_of
    points, comment = read_form(kept.text, most)
    if points is None or most == worth:
        return Mark(points, comment)
    scaled = round(points * worth / (most or 1), 2)
    note = f"was marked {points:g} of {most:g}, which counts as {scaled:g} of {worth:g}"
    return Mark(scaled, comment, note=f"{question} {note}")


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
    cell = v4.new_markdown_cell(text, metadata={"editable": False})
    add_facts(cell, question=question)
    return cell


def _add_answer(book: NotebookNode, work: Work, shown: list[NotebookNode]) -> None:
    """Put the answer after the others to its question, which the question and its model lead."""
    name, sheet = facts_of(shown[0])["question"], work.edition.handout.cells
    questions = [facts_of(cell).get("question") for cell in book.cells]
    if name not in questions:
        question = sheet[max([name_of(cell) for cell in sheet].index(name) - 1, 0)].source
        book.cells += [_fixed(question, name), _fixed(work.edition.withheld.get(name, ""), name)]
        end = len(book.cells)
    else:
        end = len(questions) - questions[::-1].index(name)
    book.cells[end:end] = shown


def _code_span(text: str) -> str:
    fence = "`" * (1 + text.count("`"))
    return f"{fence} {one_line(text)} {fence}"
