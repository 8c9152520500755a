"""Instances from and to files: `load` and `save` pick the format, and its module does the rest."""

import os
import re
import warnings
from pathlib import Path
from typing import Any

from gtdue.model import Instance, require_instance
from gtdue.validation import InputError, kind_of
from gtdue_course.files import delimited, frames, json_format, limits
from gtdue_course.files.atomic import write_atomically
from gtdue_course.files.decoding import decode
from gtdue_course.files.origin import InputWarning, Origin

ZIP_SIGNATURE = b"PK\x03\x04"
OLD_OFFICE_SIGNATURE = b"\xd0\xcf\x11\xe0"


def load(
    source: Any,
    *,
    name: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Instance:
    """Read an instance from a path, an open file or a pandas DataFrame.

    A file holds CSV, TSV, XLSX or JSON. A table has one row per job, with the columns group,
    job (optional), processing_time, position_weight, setup and due_date_cost.

    name      what messages call the source; the file's own name if left out
    sheet     the sheet to read, where a workbook has several job tables
    encoding  the code page of a text file that is not Unicode, such as "cp1250"
    decimal   "." or ",", where the table does not show which is its decimal mark

    Raises InputError for bad data, and gives an InputWarning for whatever is left out.

    >>> from io import StringIO
    >>> table = "group,processing_time,position_weight,setup,due_date_cost\\nred,5,4,2,1"
    >>> load(StringIO(table))["red"].setup
    2
    """
    for option, value in (("name", name), ("sheet", sheet), ("encoding", encoding)):
        if not isinstance(value, str | None):
            raise InputError(f"{option}: expected text, got {value!r}")
    if decimal not in (None, ".", ","):
        raise InputError(f'decimal: expected "." or ",", got {decimal!r}')
    origin = Origin(name or _name_of(source), decimal)
    instance = _read(source, origin, sheet, encoding)
    for note in origin.notes:
        warnings.warn(note, InputWarning, stacklevel=2)
    return instance


def save(instance: Instance, path: str | os.PathLike[str]) -> None:
    """Write an instance as .csv, .tsv, .xlsx or .json, so that `load` reads it back unchanged.

    A float comes back as the decimal that Python prints for it. A file already at `path` is
    replaced, but only once the new one is complete.

    >>> from gtdue import paper_example
    >>> save(paper_example(), "jobs.csv")
    >>> load("jobs.csv") == paper_example()
    True
    """
    require_instance(instance)
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path: expected a file name, got {kind_of(path)}")
    origin, suffix = Origin(os.fsdecode(path)), Path(path).suffix.lower()
    limits.require_rows(1 + sum(len(group.job_names) for group in instance.groups), origin)
    if suffix in (".csv", ".tsv"):
        data = delimited.write(instance, "," if suffix == ".csv" else "\t")
    elif suffix == ".json":
        data = json_format.write(instance)
    elif suffix == ".xlsx":
        from gtdue_course.files import workbook_writer  # imports openpyxl

        data = workbook_writer.write(instance, origin)
    else:
        raise origin.error("the name must end in .csv, .tsv, .xlsx or .json")
    limits.require_size(len(data), origin)
    write_atomically(path, data)


def _name_of(source: Any) -> str:
    if frames.is_frame(source):
        return "DataFrame"
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return os.fsdecode(name) if isinstance(name, str | os.PathLike) else "the file"


def _read(source: Any, origin: Origin, sheet: str | None, encoding: str | None) -> Instance:
    content = None if frames.is_frame(source) else _content(source, origin)
    if isinstance(content, bytes) and content.startswith(ZIP_SIGNATURE):
        from gtdue_course.files import workbook_reader  # imports openpyxl

        return workbook_reader.read(content, origin, sheet)
    if isinstance(content, bytes) and content.startswith(OLD_OFFICE_SIGNATURE):
        raise origin.error(
            "this is an old .xls workbook, or one with a password; save it as plain .xlsx or CSV"
        )
    if sheet is not None:
        raise origin.error(f"there is no sheet {sheet!r}, because this is not a workbook")
    if content is None:
        return frames.read(source, origin)
    text = decode(content, origin, encoding)
    del content  # up to 200 MB
    suffix = Path(origin.name).suffix.lower()
    if suffix == ".json" or re.match(r'\s*+(\[\s*+)?\{\s*+"', text):
        return json_format.read(text, origin)
    return delimited.read(text, origin)


def _content(source: Any, origin: Origin) -> bytes | str:
    if not isinstance(source, str | os.PathLike) and not hasattr(source, "read"):
        kind = kind_of(source)
        raise InputError(f"source: expected a path, an open file or a DataFrame, got {kind}")
    try:
        if isinstance(source, str | os.PathLike):
            limits.require_size(os.stat(source).st_size, origin)
            with open(source, "rb") as file:
                content = file.read(limits.MOST_BYTES + 1)
        else:
            content = source.read(limits.MOST_BYTES + 1)
    except InputError:
        raise
    except (OSError, ValueError) as problem:
        cause = getattr(problem, "strerror", None) or problem
        raise origin.error(f"cannot be read: {cause}") from None
    limits.require_size(len(content), origin)
    return content
