"""One bug costs once: a failed exercise is tried again on the model's earlier functions.

It is a second chance and not the only one, since a right answer may depend on the quirks of
the student's own helper.
"""

import ast
import re
from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from typing import NamedTuple

from nbformat import NotebookNode, v4

from gtdue_course.grading._notebooks import score_of
from gtdue_course.sheets.cells import is_grade, is_proof, is_solution, name_of
from gtdue_course.sheets.metadata import facts_of


class _Retry(NamedTuple):
    model_code: str  # defines each earlier function that has not passed its own check
    called: list[str]  # those of them that the student's code calls


def judge_on_own_merit(
    models: Mapping[str, str], notebook: NotebookNode, run: Callable[[NotebookNode], NotebookNode]
) -> list[str]:
    """Give each check that passes only then its new outputs, and return a note on each."""
    retries = dict(_retries(models, notebook))
    if not retries:
        return []
    cells = []
    for cell in notebook.cells:
        # Before the answer, which may call them, and again after, as it may redefine them.
        if retry := retries.get(name_of(cell).removesuffix("_answer")):
            cells.append(v4.new_code_cell(retry.model_code))
        if name_of(cell) in retries or not is_grade(cell):
            cells.append(deepcopy(cell))
    again = {name_of(cell): cell for cell in run(NotebookNode(notebook, cells=cells)).cells}
    notes = []
    for cell in notebook.cells:
        if (name := name_of(cell)) in retries and score_of(again[name]):
            cell.outputs = again[name].outputs
            called = ", ".join(retries[name].called)
            notes.append(f"{name} passes with the model's {called}, and has its points")
    return notes


def _retries(models: Mapping[str, str], notebook: NotebookNode) -> Iterator[tuple[str, _Retry]]:
    """The failed checks whose answer calls a function that has not passed."""
    unpassed: dict[str, str] = {}  # by function, the model's definition
    imports: list[str] = []
    defined: dict[str, str] = {}  # by the latest answer cell
    code = answer = ""
    for cell in notebook.cells:
        if cell.cell_type != "code" or is_proof(cell):
            continue
        if not is_grade(cell):
            code += f"\n{cell.source}"
            if is_solution(cell):
                defined, needed = _definitions(models.get(name_of(cell), ""))
                unpassed |= defined
                imports += needed
                answer = "" if "blank" in facts_of(cell) else cell.source
            continue
        checked = set(defined) & set(re.findall(r"\w+", cell.source.replace('"', "_")))
        if score_of(cell):
            unpassed = {name: text for name, text in unpassed.items() if name not in checked}
        elif answer:
            callers = code if checked else answer  # a function may call through other cells
            earlier = {name: text for name, text in unpassed.items() if name not in defined}
            if called := [name for name in earlier if re.search(rf"(?<!def )\b{name}\b", callers)]:
                yield name_of(cell), _Retry("\n".join([*imports, *earlier.values()]), called)


def _definitions(model: str) -> tuple[dict[str, str], list[str]]:
    try:
        statements = ast.parse(model).body
    except SyntaxError:  # IPython's own syntax
        return {}, []
    return (
        {each.name: ast.unparse(each) for each in statements if isinstance(each, ast.FunctionDef)},
        [ast.unparse(each) for each in statements if isinstance(each, ast.Import | ast.ImportFrom)],
    )
