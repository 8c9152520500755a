"""Run a rebuilt sheet in nbgrader's executor, whatever its code does."""

import logging
import os
from copy import deepcopy
from pathlib import Path
from subprocess import DEVNULL
from tempfile import TemporaryDirectory
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4
from nbgrader.preprocessors import Execute, LimitOutput

import gtdue
from gtdue.grading._notebooks import name_of

_IMPORT_SECONDS = 120  # slow imports on a busy machine are not the student's fault
_MOST_OUTPUTS = 200  # of one cell
_MOST_CHARACTERS = 20_000  # of one piece of printed text


class _ThisPython(AsyncKernelManager):
    """Ignores installed kernels: the user's "python3" may be one that has no gtdue."""

    def __init__(self, **options: Any) -> None:
        super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **options)


class _Executor(Execute):
    student = ""
    current_cell: int | None = None

    def setup_kernel(self, **_: Any) -> Any:
        env = os.environ | {"GTDUE_GRADED_STUDENT": self.student, "NBGRADER_EXECUTION": "autograde"}
        # The kernel starts in another folder, and has to import this very gtdue.
        paths = [str(Path(gtdue.__file__).parent.parent), env.get("PYTHONPATH")]
        env["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
        return super().setup_kernel(env=env, stdout=DEVNULL, stderr=DEVNULL)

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


def execute(notebook: NotebookNode, student: str, timeout: int) -> NotebookNode:
    """A copy with outputs. A cell that takes the kernel down fails, and the rest run without it."""
    fatal: dict[int, NotebookNode] = {}
    while True:
        attempt = deepcopy(notebook)
        for index in fatal:
            attempt.cells[index].source = ""
        failure = _run(attempt, student, timeout)
        if failure is None:
            break
        fatal.update([failure])
    for index, error in fatal.items():
        attempt.cells[index].update(source=notebook.cells[index].source, outputs=[error])
    return LimitOutput(max_lines=200).preprocess(attempt, {})[0]


def _run(notebook: NotebookNode, student: str, timeout: int) -> tuple[int, NotebookNode] | None:
    quiet = logging.Logger("gtdue.grading", logging.CRITICAL)  # causes go in the notes instead
    executor = _Executor(
        timeout_func=lambda cell: max(timeout, _IMPORT_SECONDS * (name_of(cell) == "open_sheet")),
        kernel_name="python3",
        kernel_manager_class=_ThisPython,
        record_timing=False,
        store_widget_state=False,
        shutdown_kernel="immediate",
        log=quiet,
    )
    executor.student = student
    # In a scratch folder, a student's open("grades.csv", "w") harms nothing.
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        try:
            executor.preprocess(notebook, {"metadata": {"path": scratch}})
        except (CellTimeoutError, DeadKernelError) as error:
            if executor.current_cell is None:
                raise
            kind = type(error).__name__
            output = v4.new_output("error", ename=kind, evalue="", traceback=[kind])
            return executor.current_cell, output
    return None
