"""Use the built book in WebKit, the engine of Safari, on a screen of its own.

It needs Debian's packages webkit2gtk-driver and xvfb.
"""

import os
import shutil
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psutil
from selenium.webdriver import WebKitGTK, WebKitGTKOptions, WebKitGTKService

from tools import driven_tab

IS_INSTALLED = all(map(shutil.which, ("WebKitWebDriver", "Xvfb")))


class Tab(driven_tab.Tab):
    """With measures of WebKit's processes."""

    def megabytes(self) -> tuple[float, float]:
        """The pages' resident memory, and the part of it that is not mapped from libraries."""
        sizes = self._of_each_process(psutil.Process.memory_info)
        resident = sum(size.rss for size in sizes)
        return resident / 1e6, (resident - sum(size.shared for size in sizes)) / 1e6

    def workers(self) -> int:
        """How many web workers still have a thread."""

        def count(process: psutil.Process) -> int:
            names = Path(f"/proc/{process.pid}/task").glob("*/comm")
            return sum(name.read_text().strip() == "WebCore: Worker" for name in names)

        return sum(self._of_each_process(count))

    def _of_each_process(self, measure: Callable[[psutil.Process], Any]) -> list[Any]:
        """A measure of each process that holds pages."""
        while True:
            children = psutil.Process(self.driver.service.process.pid).children(recursive=True)
            # If a process or a thread ends while it is read, start again.
            with suppress(psutil.NoSuchProcess, FileNotFoundError, ProcessLookupError):
                return [measure(each) for each in children if "WebKitWebProc" in each.name()]


@contextmanager
def _screen() -> Iterator[str]:
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1366x768x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield f":{server.stdout.readline().strip()}"
        finally:
            server.terminate()


@contextmanager
def tab() -> Iterator[Tab]:
    with _screen() as display, TemporaryDirectory(ignore_cleanup_errors=True) as home:
        # With no GPU, compositing would be emulated, slowly and in the page's memory.
        settings = {"DISPLAY": display, "HOME": home, "WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
        service = WebKitGTKService(env=os.environ | settings)
        with WebKitGTK(WebKitGTKOptions(), service) as driver:
            yield Tab(driver)
