"""Run a page's cells. Each run starts from no names, so only the text on the page counts.

A run first takes the cells above that define or change the names it uses, and those that they
need, each as it now reads and without the checks that it ends with. "Check all" runs a sheet
from top to bottom, and a sheet's run goes on past an error, as the grader's does.
"""

import ast
import json
import linecache
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from importlib import import_module
from textwrap import shorten
from types import SimpleNamespace
from typing import Any, TypeAlias

from gtdue import InputError
from gtdue_course.book.kernel import shell, ticks
from gtdue_course.book.kernel.needs import changing_names, definitions, needed

Changers: TypeAlias = frozenset[str] | None  # see `changing_names`; None to run a cell whole
ABOVE = "This needs the cell above that begins “{}”, and that cell has failed."


def serve(request_json: str, reply: Callable[[str], None]) -> None:
    """Run `sources` from `first` to `last`, and reply with the outputs of each as it ends."""
    request = json.loads(request_json)
    if "module" in request:  # a question for one of our own modules, with no cell to run
        try:
            value = import_module(f"{__package__}.{request['module']}").answer(**request["facts"])
        except InputError as refusal:
            return reply(json.dumps({"outputs": [], "refusal": str(refusal)}))
        return reply(json.dumps({"outputs": [], "value": value}))
    sources, first, last = request["sources"], request["first"], request["last"]
    names: dict[str, Any] = {"__name__": "__main__", "display": shell.display}
    changers = changing_names(sources[: last + 1])

    def answer(index: int, outputs: list[dict[str, Any]], **more: Any) -> None:
        needs = needed(sources, index, index)  # a pass lapses when one of these cells changes
        if request.get("allNeeds"):  # an edit may have changed what any cell rests on
            more["allNeeds"] = [needed(sources, at, at) for at in range(len(sources))]
        reply(json.dumps({"index": index, "outputs": outputs, "needs": needs, **more}))

    failures = []
    for index in needed(sources, first, last):
        if error := _attempt(sources[index], names, changers):
            above = ABOVE.format(
                shorten(sources[index].strip().partition("\n")[0], 50, placeholder=" …")
            )
            if not request.get("keepGoing"):
                return answer(first, [_described(error, above)], failed=index)
            failures.append(_described(error, above))
        reply("{}")  # a sign of life: the page's time limit is for each cell, not for the chain
    for index in range(first, last + 1):
        error = _attempt(sources[index], names)
        errors = [_described(error)] if error else []
        result = SimpleNamespace(error_in_exec=error, info=SimpleNamespace(raw_cell=sources[index]))
        for callback in shell.callbacks["post_run_cell"]:
            callback(result)
        answer(index, (failures if index == first else []) + shell.outputs + errors)
        if error and not request.get("keepGoing"):
            break


def run_cell(source: str, names: dict[str, Any], changers: Changers = None) -> Any:
    """Run a cell, or with `changers` only its definitions. Return the value of its last line."""
    # The checker reads a claim's source, to find conditions that SymPy has cancelled.
    place = f"<cell {hash(source)}>"
    linecache.cache[place] = (len(source), None, source.splitlines(keepends=True), place)
    # It also looks through IPython's history, for a `==` that Python has decided.
    names.setdefault("In", []).append(source)
    cell = ast.parse(source, place)
    cell = cell if changers is None else definitions(cell, changers)
    compile(cell, place, "exec")  # some syntax errors show only now, and no line may run before
    ticks.beware_of(cell, names)
    value = None
    for statement in cell.body:
        value = None
        match statement:
            case ast.Assign([ast.Name(name)], ast.Call() as call):
                code = compile(ast.Expression(call), place, "eval")
                names[name] = ticks.value_of(code, names, reuse=changers is not None)
            case ast.Expr(expression):
                value = eval(compile(ast.Expression(expression), place, "eval"), names)
            case _:
                exec(compile(ast.Module([statement], []), place, "exec"), names)
    return value


def _attempt(source: str, names: dict[str, Any], changers: Changers = None) -> BaseException | None:
    shell.outputs.clear()
    try:
        with redirect_stdout(shell.Printed()), redirect_stderr(shell.Printed()):
            if (value := run_cell(source, names, changers)) is not None and changers is None:
                shell.display(value)
    except BaseException as error:  # a reader's exit() must not end the kernel
        return error
    return None


def _described(error: BaseException, *first_lines: str) -> dict[str, Any]:
    """An error as a notebook's output, with the reader's own lines and none of a library's."""
    if hasattr(error, "_render_traceback_"):
        lines = error._render_traceback_()
    else:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f"Line {f.lineno}: {f.line}" for f in frames if f.filename.startswith("<cell ")]
        lines = [*lines[-3:], "".join(traceback.format_exception_only(error)).rstrip()]
        if isinstance(error, SyntaxError):
            lines[-1] = lines[-1].replace(f'  File "{error.filename}", line', "Line")
    return {
        "output_type": "error",
        "ename": type(error).__name__,
        "evalue": str(error),
        "traceback": [*first_lines, *lines],
    }
