"""What runs in a student's kernel, and the process from which Linux forks those kernels.

Importing SymPy, matplotlib and IPython takes longer than most sheets do. A fork has them
already, and still starts clean: nothing of a student's ever runs in its parent.
"""

import gc
import json
import os
import signal
import sys
from contextlib import suppress
from importlib import import_module
from typing import Any

_SHELL_LINES = ("pip", "conda", "mamba", "micromamba", "uv", "cd", "sx", "system")
_PRELOADED = (
    "ipykernel.debugger",
    "psutil",
    "stack_data",  # for IPython's tracebacks
    "matplotlib.pyplot",
    "matplotlib_inline.backend_inline",
    "gtdue_course.exercises",
    "gtdue_course.pictures.gantt",
)
SKIPPED = "install and shell lines were skipped"


def skip_shell_lines(shell: Any) -> None:
    """IPython knows best which lines those are, so they are disarmed here and not in the text."""
    publish = shell.display_pub.publish  # which %%capture cannot silence

    def skip(*_: object, **__: object) -> list[str]:
        publish({"text/plain": "(skipped in grading)"}, {"gtdue": {"note": SKIPPED}})
        return []

    def skip_magic(*_: object) -> None:
        skip()

    shell.system, shell.getoutput = skip_magic, skip
    magics = shell.magics_manager
    for name in _SHELL_LINES:
        magics.register_function(skip_magic, "line_cell", name)
    for name in ("!", "script", "sh", "bash", "cmd"):
        magics.register_function(skip_magic, "cell", name)


def _serve() -> None:
    """For each line that asks for a kernel, answer with its process id."""
    os.environ["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"
    from ipykernel.kernelapp import IPKernelApp

    for module in _PRELOADED:
        with suppress(ImportError):
            import_module(module)
    gc.freeze()  # or each fork would copy every page that the collector visits
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # leaves no zombies
    for line in sys.stdin:
        if pid := os.fork():
            print(pid, flush=True)
            continue
        arguments, folder, environment = json.loads(line)
        os.setsid()
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        for stream in (0, 1):
            os.dup2(os.open(os.devnull, os.O_RDWR), stream)
        os.chdir(folder)
        os.environ.update(environment)
        IPKernelApp.launch_instance(arguments, parent_handle=os.getppid())
        return


if __name__ == "__main__":
    _serve()
