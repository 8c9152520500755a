"""A notebook from a file's bytes. nbformat's schema would refuse oddities that do no harm."""

import json
from typing import Any

from gtdue import InputError
from gtdue_course.sheets.metadata import Cell, Notebook


def parse_notebook(content: bytes, name: object) -> Notebook:
    """Every cell has a type, text and metadata, and no text is left as a list of lines."""
    try:
        notebook = json.loads(content)
        cells = list(map(_cell, notebook["cells"]))
        return notebook | {"cells": cells, "metadata": _dict(notebook.get("metadata"))}
    except (ValueError, TypeError, KeyError, RecursionError) as error:
        cause = "is damaged, or is not a notebook" if content.strip() else "is empty"
        raise InputError(f"{name} {cause}") from error


def _cell(cell: Cell) -> Cell:
    if cell["cell_type"] not in ("code", "markdown", "raw"):
        raise ValueError(cell["cell_type"])
    cell["source"] = "".join(cell["source"]).encode(errors="replace").decode()
    cell["metadata"] = _dict(cell.get("metadata"))
    if "attachments" in cell:
        cell["attachments"] = {k: _joined(v) for k, v in _dict(cell["attachments"]).items()}
    if "outputs" in cell:
        outputs = cell["outputs"] if isinstance(cell["outputs"], list) else []
        cell["outputs"] = [_output(each) for each in outputs if isinstance(each, dict)]
    return cell


def _output(output: dict[str, Any]) -> dict[str, Any]:
    if "data" in output:
        output["data"] = _joined(output["data"])
    return output | _joined({key: output[key] for key in output.keys() & {"text"}})


def _joined(bundle: object) -> dict[str, Any]:
    def is_lines(value: object) -> bool:
        return isinstance(value, list) and all(isinstance(line, str) for line in value)

    return {key: "".join(v) if is_lines(v) else v for key, v in _dict(bundle).items()}


def _dict(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}
