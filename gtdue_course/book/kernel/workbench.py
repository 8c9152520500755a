"""The workbench in a browser: solves what live/workbench.js sends, and says what to show."""

import json
from base64 import b64decode
from typing import Any

from gtdue import METHODS, InputError, solve, worked_solution
from gtdue.schedule import JOB_HEADERS
from gtdue.tables import Table
from gtdue_course._drafts import editable_text, read_draft, size_in_words
from gtdue_course._readouts import short_number
from gtdue_course.book.kernel.pictures import chart
from gtdue_course.files.export import comparison, result_files

RESULT = "application/x-gtdue-workbench+json"


class Result:
    """The request holds a file's `name` and its `content` in base 64, the `method`, and the
    `options` for `load`. The last line of a cell can hand this back to the page."""

    def __init__(self, request_json: str) -> None:
        try:
            self.parts = _solved(**json.loads(request_json))
        except InputError as error:
            self.parts = {"error": str(error)}

    def _repr_mimebundle_(self) -> dict[str, Any]:
        return {RESULT: self.parts}


def _solved(name: str, content: str, method: str, options: dict[str, str]) -> dict[str, Any]:
    draft = read_draft(b64decode(content), name, **options)
    schedules = {each: solve(draft.loaded, each) for each in METHODS}
    best = schedules[method]
    return {
        "table": editable_text(draft.loaded),
        "size": size_in_words(draft.loaded),
        "warnings": list(draft.notes),
        "chart": chart(best, f"The best {method} schedule costs {short_number(best.cost)}"),
        "jobs": Table(JOB_HEADERS, best._rows(), most_rows=None)._repr_html_(),
        "methods": comparison(schedules.values())._repr_html_(),
        "worked": worked_solution(draft.loaded, method)._repr_markdown_(),
        "files": result_files(best),
    }
