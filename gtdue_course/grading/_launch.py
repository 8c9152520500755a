"""Start a kernel of this very Python: by a fork on Linux, and afresh elsewhere."""

import atexit
import json
import os
import sys
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen
from threading import Lock
from typing import Any

import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_client.provisioning import LocalProvisioner

import gtdue

_FORKS = sys.platform == "linux"  # macOS has fork too, but its system libraries do not survive it
_FILES_PER_KERNEL, _OTHER_FILES = 40, 40  # a kernel's sockets and pipes take about 28


def kernels_at_once() -> int:
    """One on each core, as far as the limit on open files can be raised. macOS starts at 256."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    if sys.platform == "win32":
        return cores or 1
    import resource  # which Windows lacks

    wanted = _OTHER_FILES + _FILES_PER_KERNEL * (cores or 1)
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    allowed, most = (wanted if x == resource.RLIM_INFINITY else min(x, wanted) for x in limits)
    if allowed < most:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (most, limits[1]))
            allowed = most
    return max(1, (allowed - _OTHER_FILES) // _FILES_PER_KERNEL)


def environment() -> dict[str, str]:
    """A kernel starts in another folder, and has to import this very gtdue."""
    paths = [str(Path(gtdue.__file__).parent.parent), os.environ.get("PYTHONPATH")]
    return os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, paths))}


class ThisPython(AsyncKernelManager):
    """Ignores installed kernels: the user's "python3" may be one that has no gtdue."""

    def __init__(self, **options: Any) -> None:
        super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **options)
        if _FORKS:
            self.provisioner = _Forker(kernel_spec=self.kernel_spec, parent=self)


class _Fork(psutil.Process):
    """As much of a Popen as a provisioner needs."""

    stdin = stdout = stderr = None

    def poll(self) -> int | None:
        return None if self.is_running() else 1

    def send_signal(self, signal: int) -> None:
        if self.is_running():
            super().send_signal(signal)


class _Forker(LocalProvisioner):
    _server: Any = None
    _lock = Lock()

    async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
        request = [cmd[cmd.index("-f") :], options["cwd"], options["env"]]
        with self._lock:
            server = _Forker._server
            if server is None or server.poll() is not None:
                server = _Forker._server = _start_server()
            print(json.dumps(request), file=server.stdin, flush=True)
            self.pid = self.pgid = int(server.stdout.readline())
        self.process = _Fork(self.pid)
        return self.connection_info


def _start_server() -> Popen[str]:
    """It has a session of its own, out of reach of Ctrl-C, and ends when its input does."""
    server = Popen(
        [sys.executable, "-P", "-m", "gtdue_course.grading._fork_server"],
        stdin=PIPE,
        stdout=PIPE,
        stderr=DEVNULL,
        env=environment(),
        text=True,
        start_new_session=True,
    )
    atexit.register(server.communicate)
    return server
