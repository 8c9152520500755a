"""Upload in a browser: turns files into entries for live/store.js. Nothing in a file is run.

A sheet is read as the grader reads it. If it is another edition, or lacks an exercise, its frame
is kept too: its cells without the answers. Download fills that in, so the grade stays the same.
"""

import json
import re
import zlib
from base64 import b64decode
from collections.abc import Iterator
from io import BytesIO
from typing import Any, TypeAlias
from zipfile import BadZipFile, ZipFile

from gtdue import InputError
from gtdue_course.sheets.cells import (
    describe,
    is_code,
    is_locked,
    is_solution,
    name_of,
    number_opened,
    pictures_of,
    role_of,
)
from gtdue_course.sheets.matching import AnotherNotebook, Slot, joined, match, opens_same_sheet
from gtdue_course.sheets.metadata import Cell, Notebook, nbgrader_of, output_facts, sheet_facts
from gtdue_course.sheets.reading import parse_notebook
from gtdue_course.sheets.student import NO_ID, plain_id, typed_id, without_id
from gtdue_course.sheets.typed import differs

TOP = "^"  # in place of a cell's id, for what was added above the first cell
LARGEST = 100 * 10**6  # bytes of one file in a zip
WRITTEN = ("answer", "added", "picture", "spare", "edit")
HIDDEN = re.compile(r"(^|/)(\.[^/]|$)")  # macOS and Jupyter leave copies in such files and folders
INLINE_PICTURE = re.compile(r"data:image/(png|jpeg|gif|webp);base64,[\w+/=]+")

Entry: TypeAlias = tuple[str, str, str]  # a kind, a name and a text
Part: TypeAlias = dict[str, Any]  # the work on one page


def answer(files: list[dict[str, str]], sheets: dict[str, Notebook], only: str = "") -> Any:
    """Each file has a `name`, and its `content` in base 64. With `only`, take just that sheet."""
    parts: list[Part] = []
    student, refused = "", []
    for name, content in _unpacked(files):
        try:
            typed, found = _read(content, sheets)
            if only and (others := {part["page"] for part in found if "frame" in part} - {only}):
                raise InputError(f"it is sheet {others.pop()}")
            if student and typed and plain_id(student) != plain_id(typed):
                raise InputError(f"its id is “{typed}”, and not “{student}”")
            if {part["page"] for part in found} & {part["page"] for part in parts}:
                raise InputError("it is a second copy")
        except InputError as fault:
            refused.append(f"{name} was not taken, as {fault}.")
        else:
            student, parts = student or typed, parts + found
    return {"id": student, "parts": parts, "refused": refused}


def _unpacked(files: list[dict[str, str]]) -> Iterator[tuple[str, bytes]]:
    """Safari opens a zip as it downloads it, so its files may also come one by one."""
    for file in files:
        if not (content := b64decode(file["content"])).startswith(b"PK"):
            yield file["name"], content
            continue
        try:
            with ZipFile(BytesIO(content)) as archive:
                for each in archive.infolist():
                    if each.file_size > LARGEST:
                        raise InputError(f"{each.filename} in {file['name']} is too large")
                    if not HIDDEN.search(each.filename):
                        yield each.filename, archive.read(each)
        except (BadZipFile, zlib.error, EOFError, RuntimeError):
            raise InputError(f"{file['name']} is a damaged zip") from None


def _read(content: bytes, sheets: dict[str, Notebook]) -> tuple[str, list[Part]]:
    if re.search(rb'"texts"\s*:', content) and not re.search(rb'"cells"\s*:', content):
        return _other_work(content)
    notebook = parse_notebook(content, "it")
    for cell in notebook["cells"]:
        cell["source"] = re.sub(r"\r\n?", "\n", cell["source"])  # as the page's editors would
    opened = {number: each for number, each in sheets.items() if opens_same_sheet(each, notebook)}
    for number, sheet in (opened or sheets).items():
        try:
            part = work_in(sheet, notebook) | {"page": number}
        except AnotherNotebook:
            continue
        if not (part["entries"] or part["spare"] or typed_id(notebook)):
            raise InputError("it is blank")
        return typed_id(notebook), [part]
    number = number_opened(notebook)
    raise InputError(f"it is sheet {number}" if number else "it is no sheet of this book")


def _other_work(content: bytes) -> tuple[str, list[Part]]:
    """What the zip has besides sheets, such as edits to lessons. live/files.js writes it."""
    try:
        saved = json.loads(content)
        rows = [[each[key] for key in ("page", "kind", "name", "text")] for each in saved["texts"]]
        is_sound = all(kind in WRITTEN for _, kind, _, _ in rows) and saved["format"] == 1
        rows += [["book", "place", "last", saved["place"]]] if saved.get("place") else []
        if is_sound and all(
            isinstance(text, str) for row in [*rows, [saved["id"]]] for text in row
        ):
            parts = [
                {"page": page, "entries": [row], "spare": [], "ticks": {}} for page, *row in rows
            ]
            return "" if plain_id(saved["id"]) == NO_ID else saved["id"], parts
    except (ValueError, KeyError, TypeError):
        pass
    raise InputError("it is damaged, or comes from a later book")


def work_in(sheet: Notebook, notebook: Notebook) -> Part:
    """The store's `entries`, the `spare` texts, the `ticks` by answer, and any `frame`."""
    spare = [cell for cell in notebook["cells"] if re.fullmatch(r"spare-\d+", str(cell.get("id")))]
    notebook = notebook | {"cells": [cell for cell in notebook["cells"] if cell not in spare]}
    frame = _frame(sheet, notebook)
    slots, about = match(frame or sheet, notebook), describe((frame or sheet)["cells"])
    entries: list[Entry] = []
    in_proofs: list[Cell] = []
    ticks = {}
    for slot, cell in zip(slots[1:], about, strict=True):
        if cell["role"] == "proof":
            in_proofs += slot.prose
            if (text := joined(slot.prose)) and differs(text, slot.blank["source"]):
                entries += _with_pictures("answer", cell["name"], text, slot.prose)
        elif cell["role"] == "answer":
            if differs(slot.code, slot.blank["source"]):
                entries.append(("answer", cell["name"], slot.code))
            if tick := slots[1 + cell["last"]].tick:
                ticks[cell["name"]] = output_facts(tick).get("pass")
    return {
        "entries": entries + list(_own_cells(slots, in_proofs)),
        "spare": [cell["source"] for cell in spare],
        "ticks": ticks,
        "frame": frame and {"notebook": frame, "cells": about},
    }


def _frame(sheet: Notebook, notebook: Notebook) -> Notebook | None:
    """The sheet as this student was given it, or None if that is today's, whole."""
    slots, names = match(sheet, notebook), set(map(name_of, sheet["cells"]))
    is_todays = sheet_facts(notebook).get("blank") == sheet_facts(sheet)["blank"]
    absent = [part for slot in slots if slot.is_absent for part in (slot, slot.above)]
    cells = []
    for slot in slots:
        is_needed = is_solution(slot.blank) or role_of(slot.blank) in ("id", "opening")
        if slot.above and (slot.copies or (is_needed and slot not in absent)):
            cells.append(slot.blank if is_todays or not slot.copies else _as_given(slot))
        for cell in (cell for cell in slot.added if name_of(cell) and name_of(cell) not in names):
            names.add(name_of(cell))
            cells.append(_dropped(cell, f"earlier-{len(cells)}"))
    if is_todays and not absent and names == set(map(name_of, sheet["cells"])):
        return None
    return sheet | {
        "cells": cells,
        "metadata": sheet["metadata"] | {"gtdue": sheet_facts(notebook)},
    }


def _as_given(slot: Slot) -> Cell:
    """Another edition's wording, unless the cell is one that the student has written in."""
    text = slot.copies[0]["source"]
    is_added_to = slot.blank["source"] in text and not is_locked(slot.blank)
    is_theirs = is_added_to or is_solution(slot.blank) or role_of(slot.blank) == "id"
    return slot.blank if is_theirs else slot.blank | {"source": text}


def _dropped(cell: Cell, new_id: str) -> Cell:
    """A cell of an exercise that today's sheet lacks."""
    return {
        "cell_type": cell["cell_type"],
        "id": new_id,
        "metadata": {"nbgrader": nbgrader_of(cell)},
        "source": "" if is_solution(cell) else cell["source"],
        **({"outputs": [], "execution_count": None} if is_code(cell) else {}),
    }


def _own_cells(slots: list[Slot], in_proofs: list[Cell]) -> Iterator[Entry]:
    """What the student added, and the questions and other free cells that they wrote in."""
    count = 0
    for slot in slots:
        is_free = not (is_solution(slot.blank) or is_locked(slot.blank))
        for cell in (slot.changed[:1] if is_free else []) + slot.added:
            text = without_id(cell["source"]) if is_code(cell) else cell["source"]
            if text.strip() and not any(cell is part for part in in_proofs):
                count += 1
                kind = "code" if is_code(cell) else "markdown"
                name = f"{count:04} {kind} {slot.blank.get('id', TOP)}"
                if is_code(cell):
                    yield "added", name, text
                else:
                    yield from _with_pictures("added", name, text, [cell])


def _with_pictures(kind: str, name: str, text: str, cells: list[Cell]) -> list[Entry]:
    """A picture is kept apart even if it was pasted inline, so that the words are stored when it
    is too large to be."""
    pictures = {
        file: f"data:{media_type};base64,{data}"
        for cell in cells
        for file, bundle in pictures_of(cell).items()
        for media_type, data in bundle.items()
    }

    def attached(address: re.Match[str]) -> str:
        file = f"pasted-{len(pictures) + 1}-{len(address[0])}.{address[1]}"
        pictures[file] = address[0]
        return f"attachment:{file}"

    text = INLINE_PICTURE.sub(attached, text)
    return [(kind, name, text), *(("picture", f"{name}/{x}", url) for x, url in pictures.items())]
