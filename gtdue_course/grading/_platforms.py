"""Read from a file's name in a bulk download whose it is, and from which attempt."""

import re
from collections.abc import Sequence
from os.path import commonprefix
from pathlib import Path
from typing import NamedTuple

LAYOUTS = """\
  Canvas      NAME_USERID_FILEID_file.ipynb
  Moodle      FULL NAME_NUMBER_assignsubmission_file/file.ipynb
  Blackboard  TITLE_USERNAME_attempt_DATE_file.ipynb"""

_BLACKBOARD = re.compile(r"(.+_.+)_attempt_(\d{4}(?:-\d\d){5})(_.+|\.txt)")
_MOODLE = re.compile(r"(.+_(\d+))_assignsubmission_.+")
_CANVAS = re.compile(r"(.+?)(_LATE)?_([1-9]\d*)_(?:([1-9]\d*)_.+|text\.html|link\.html)")
# What a Blackboard receipt says if the student typed nothing into the form.
_NOTHING_TYPED = (b"no student submission text data", b"no student comments")


class Label(NamedTuple):
    platform: str
    key: str  # what the platform's class list calls the student
    student: str  # what we do, without that list
    attempt: str = ""  # the same for files that were handed in together
    order: str = ""  # larger for a later upload
    is_receipt: bool = False


def labels(entries: Sequence[Path]) -> dict[Path, Label]:
    """For those files and folders of one directory that a platform has named."""
    stems = [found[1] for entry in entries if (found := _BLACKBOARD.fullmatch(entry.name))]
    title = commonprefix(stems).rfind("_") + 1
    return {entry: label for entry in entries if (label := _label(entry, title))}


def _label(entry: Path, title_length: int) -> Label | None:
    if found := _MOODLE.fullmatch(entry.name):
        return Label("Moodle", found[2], found[1])
    if found := _BLACKBOARD.fullmatch(entry.name):
        stem, date, rest = found.groups()
        receipt = entry.with_name(f"{stem}_attempt_{date}.txt")
        text = receipt.read_bytes() if receipt.is_file() else b""
        # Title and username may both hold underscores. The receipt begins "Name: ... (username)".
        named = re.match(r".*\((.+)\)", text.decode(errors="replace"))
        user = named[1] if named and stem.endswith(f"_{named[1]}") else stem[title_length:]
        empty = rest == ".txt" and all(words in text for words in _NOTHING_TYPED)
        return Label("Blackboard", user, user, date, date, empty)
    if found := _CANVAS.fullmatch(entry.name):
        name, late, user, file = found.groups("")
        return Label("Canvas", user, f"{name}_{user}", late, file and file.zfill(20))
    return None
