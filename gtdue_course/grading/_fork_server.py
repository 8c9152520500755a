"""The process from which Linux forks the students' kernels.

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

_PRELOADED = (
    "ipykernel.debugger",
    "psutil",
    "stack_data",  # for IPython's tracebacks
    "matplotlib.pyplot",
    "matplotlib_inline.backend_inline",
    "gtdue_course.exercises",
    "gtdue_course.pictures.gantt",
)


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
