"""The record's copy of each mark and comment, and what counts when proofs.ipynb differs from it.

A changed mark is a correction, unless the notebook shows itself to be another copy: it lacks a
mark that was read before, or has one that was replaced. Then the record's mark stands, and is put
back beside the other one for the instructor to choose.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from nbformat import NotebookNode, v4

from gtdue import InputError
from gtdue.text import one_line
from gtdue_course.sheets.metadata import add_facts, facts_of

FORM = "mark: \ncomment: "
_BLANK_FORM = re.compile(r"(mark:)?\s*(comment:)?", re.I)
_FILLED_FORM = re.compile(r"\s*mark:(?P<mark>.*?)(?:\n\s*comment:(?P<comment>.*))?", re.I | re.S)


class Answer(NamedTuple):
    """A mark belongs to one text: a resubmission that changes it is marked afresh."""

    question: str
    student: str
    digest: str
    files: str | None = None  # a digest of the enclosures; the first release ignored them


@dataclass
class Kept:
    """What was typed under one answer."""

    out_of: float
    text: str  # which counts
    others: list[str] = field(default_factory=list)  # every other text that was ever read there


Forms = Mapping[Answer, list[NotebookNode]]  # a form is the cell that takes an answer's mark


def as_points(text: str) -> float:
    """The number, with a decimal point or comma. Any other text is above every limit."""
    is_number = re.fullmatch(r"[0-9]*[.,]?[0-9]+", text)
    return float(text.replace(",", ".")) if is_number else float("inf")


def read_form(text: str, out_of: float) -> tuple[float | None, str]:
    """The points, if there are any yet, and the comment."""
    if not (filled := _FILLED_FORM.fullmatch(text)):
        raise InputError("the cell must begin with `mark:`")
    typed, comment = filled["mark"].strip(), (filled["comment"] or "").strip()
    if typed and as_points(typed) > out_of:
        raise InputError(f"expected a mark from 0 to {out_of:g}, got {typed!r}")
    return as_points(typed) if typed else None, comment


def new_form(answer: Answer, out_of: float) -> NotebookNode:
    form = v4.new_raw_cell(FORM, metadata={"deletable": False})
    add_facts(form, **answer._asdict(), out_of=out_of)
    return form


def is_another_copy(forms: Forms, kept: Mapping[Answer, Kept]) -> bool:
    def is_behind(cells: list[NotebookNode], old: Kept) -> bool:
        texts = _texts(cells)
        return old.text not in texts and (not texts or not set(texts).isdisjoint(old.others))

    return any(
        is_behind(cells, kept[answer]) and not _has_seen(cells, kept[answer])
        for answer, cells in forms.items()
        if answer in kept
    )


def reconcile(
    answer: Answer,
    cells: list[NotebookNode],
    out_of: float,
    kept: dict[Answer, Kept],
    another_copy: bool,
) -> Iterator[str]:
    """Bring the record and the answer's forms up to date, and yield what the marker must hear."""
    texts, old = _texts(cells), kept.get(answer)
    for text in texts:
        read_form(text, out_of)
    new = [text for text in texts if not old or text != old.text]
    if len(new) > 1:
        raise InputError(f"there are {len(texts)} different mark cells; keep one")
    if old is None:
        if new:
            kept[answer] = Kept(out_of, new[0])
    elif not texts:
        _restore(cells[0], old)
        yield f"its cell was blank, so {_shown(old.text)} is put back from the record"
    elif new:
        replaces = not _adds_to(new[0], old.text, out_of)
        in_doubt = replaces and another_copy and not _has_seen(cells, old)
        if in_doubt and old.text not in texts:
            cells.append(_restore(new_form(answer, out_of), old))
        if in_doubt or old.text in texts:
            old.others = list(dict.fromkeys([*old.others, *new]))
            yield (
                f"conflict: {_shown(old.text)} was read before, and stands. There is also "
                f"{_shown(new[0])}. Empty the cell of the one that is not to count"
            )
            return
        if replaces:
            yield f"{_shown(new[0])} replaces {_shown(old.text)}, which stays in the record"
        old.others = [text for text in dict.fromkeys([*old.others, old.text]) if text != new[0]]
        old.text = new[0]


def _texts(cells: list[NotebookNode]) -> list[str]:
    texts = dict.fromkeys(cell.source.strip() for cell in cells)
    return [text for text in texts if not _BLANK_FORM.fullmatch(text)]


def _adds_to(text: str, earlier: str, out_of: float) -> bool:
    (points, comment), (was, said) = read_form(text, out_of), read_form(earlier, out_of)
    return was in (None, points) and said in comment


def _restore(form: NotebookNode, old: Kept) -> NotebookNode:
    form.source = old.text
    add_facts(form, restored=old.text)
    return form


def _has_seen(cells: list[NotebookNode], old: Kept) -> bool:
    """Whether this copy of the notebook was given the record's mark, so that a change is meant."""
    return any(facts_of(cell).get("restored") == old.text for cell in cells)


def _shown(text: str) -> str:
    return f"“{one_line(' '.join(text.removesuffix('comment:').split()), 80)}”"
