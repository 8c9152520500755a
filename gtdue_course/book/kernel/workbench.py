"""The workbench in a browser: solves what live/workbench.js sends, and says what to show."""

from base64 import b64decode
from typing import Any

from gtdue import METHODS, InputError, Instance, solve, worked_solution
from gtdue.schedule import JOB_HEADERS
from gtdue.tables import Table
from gtdue_course._drafts import editable_text, read_draft, size_in_words
from gtdue_course._readouts import short_number
from gtdue_course.book.kernel.pictures import chart
from gtdue_course.files.excerpts import excerpt, span_of
from gtdue_course.files.export import comparison, result_files
from gtdue_course.worked.latex import lost_letters


def answer(
    name: str, content: str, is_typed: bool, method: str, options: dict[str, str]
) -> dict[str, Any]:
    """`content` is a table in base 64, from a file or typed in the page. `options` are `load`'s."""
    table = b64decode(content)

    def placed(message: str) -> dict[str, Any]:
        if not is_typed:
            return {"text": message, "html": excerpt(message, name, table, options.get("encoding"))}
        span = span_of(message, name, table.decode())
        return {"text": message, "span": span and span._asdict()}

    try:
        draft = read_draft(table, name, **options)
        return _solved(draft.loaded, method) | {"warnings": list(map(placed, draft.notes))}
    except InputError as error:
        return {"error": placed(str(error))}


def _solved(instance: Instance, method: str) -> dict[str, Any]:
    schedules = {each: solve(instance, each) for each in METHODS}
    best = schedules[method]
    return {
        "table": editable_text(instance),
        "size": size_in_words(instance),
        "aboutFiles": lost_letters(instance),
        "chart": chart(best, f"The best {method} schedule costs {short_number(best.cost)}"),
        "jobs": Table(JOB_HEADERS, best._rows(), most_rows=None)._repr_html_(),
        "methods": comparison(schedules.values())._repr_html_(),
        "worked": worked_solution(instance, method)._repr_markdown_(),
        "files": result_files(best),
    }
