"""Run a rebuilt sheet in nbgrader's executor, whatever its code does."""

import logging
from copy import deepcopy
from pathlib import Path
from subprocess import DEVNULL
from tempfile import TemporaryDirectory
from typing import Any

from jupyter_core.utils import ensure_event_loop
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4
from nbgrader.preprocessors import Execute, LimitOutput

from gtdue_course.exercises._sheet import GRADED_CHECKS, GRADED_STUDENT
from gtdue_course.grading._launch import ThisPython, environment
from gtdue_course.sheets.cells import OPENING, code_of

_IMPORT_SECONDS = 120  # slow imports on a busy machine are not the student's fault
_MOST_OUTPUTS = 200  # of one cell
_MOST_CHARACTERS = 20_000  # of one piece of printed text


class _Executor(Execute):
    variables: dict[str, str]  # for the kernel's environment
    current_cell: int | None = None

    def setup_kernel(self, **_: Any) -> Any:
        ours = self.variables | {"NBGRADER_EXECUTION": "autograde"}
        return super().setup_kernel(env=environment() | ours, stdout=DEVNULL, stderr=DEVNULL)

    def on_cell_executed(self, **event: Any) -> None:
        # exit() stops the kernel a moment after it replies, and a later cell would be blamed.
        payload = event["execute_reply"]["content"].get("payload", [])
        if any(entry.get("source") == "ask_exit" for entry in payload):
            raise DeadKernelError("exit() was called")
        super().on_cell_executed(**event)

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        self.current_cell = index
        return super().preprocess_cell(cell, resources, index)

    def output(self, outs: list[NotebookNode], msg: dict[str, Any], *place: Any) -> Any:
        if len(outs) >= _MOST_OUTPUTS and msg["msg_type"] != "error":
            return None
        if msg["msg_type"] == "stream":
            # nbgrader gives no points to a test that writes to stderr, as a mere warning does.
            msg["content"].update(name="stdout", text=msg["content"]["text"][:_MOST_CHARACTERS])
        return super().output(outs, msg, *place)


def execute(notebook: NotebookNode, student: str, checks: str, timeout: int) -> NotebookNode:
    """A copy with outputs. A cell that takes the kernel down fails, and the rest run without it."""
    fatal: dict[int, NotebookNode] = {}
    while True:
        attempt = deepcopy(notebook)
        for index in fatal:
            attempt.cells[index].source = ""
        failure = _run(attempt, student, checks, timeout)
        if failure is None:
            break
        fatal.update([failure])
    for index, error in fatal.items():
        attempt.cells[index].update(source=notebook.cells[index].source, outputs=[error])
    return LimitOutput(max_lines=200).preprocess(attempt, {})[0]


def _run(
    notebook: NotebookNode, student: str, checks: str, timeout: int
) -> tuple[int, NotebookNode] | None:
    quiet = logging.Logger("gtdue", logging.CRITICAL)  # causes go in the notes instead
    importing = [notebook.cells[0], *(c for c in notebook.cells if OPENING.search(code_of(c)))]
    executor = _Executor(
        timeout_func=lambda cell: max(timeout, _IMPORT_SECONDS) if cell in importing else timeout,
        kernel_name="python3",
        kernel_manager_class=ThisPython,
        record_timing=False,
        store_widget_state=False,
        shutdown_kernel="immediate",
        log=quiet,
    )
    # In a scratch folder, a student's open("grades.csv", "w") harms nothing.
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        path = Path(scratch, "graded_checks.py")
        path.write_bytes(checks.encode())
        executor.variables = {GRADED_STUDENT: student, GRADED_CHECKS: str(path)}
        loop = ensure_event_loop(prefer_selector_loop=True)  # ZeroMQ warns of Windows' default loop
        try:
            executor.preprocess(notebook, {"metadata": {"path": scratch}})
        except (CellTimeoutError, DeadKernelError) as error:
            if executor.current_cell is None:
                raise
            kind = type(error).__name__
            output = v4.new_output("error", ename=kind, evalue="", traceback=[kind])
            return executor.current_cell, output
        finally:
            loop.close()  # nbclient leaves one open in each thread
    return None
