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
from selenium.webdriver.support.wait import WebDriverWait

IS_INSTALLED = all(map(shutil.which, ("WebKitWebDriver", "Xvfb")))
PATIENCE = 300  # seconds for a run, which may have to load Python on a busy machine
# WebKit's driver cannot type into CodeMirror, which takes a paste as it does in Safari.
PASTE = """const [editor, text] = arguments, clipboardData = new DataTransfer();
editor.focus();
const isApple = /Mac/.test(navigator.platform), all = {ctrlKey: !isApple, metaKey: isApple};
editor.dispatchEvent(new KeyboardEvent('keydown', {key: 'a', bubbles: true, ...all}));
clipboardData.setData('text/plain', text);
editor.dispatchEvent(new ClipboardEvent('paste', {clipboardData, bubbles: true}));"""


class Tab:
    """One tab. A `place` in it is a CSS selector."""

    def __init__(self, driver: Any) -> None:
        self.driver = driver
        self._launcher = psutil.Process(driver.service.process.pid)

    def wait_until(self, holds: Callable[[], object]) -> None:
        WebDriverWait(self.driver, PATIENCE, poll_frequency=0.2).until(lambda _: holds())

    def wait_for(self, javascript: str) -> None:
        self.wait_until(lambda: self.driver.execute_script(f"return !!({javascript})"))

    def visit(self, address: str) -> None:
        self.driver.get(address)
        self.wait_for("document.querySelector('html.gtdue-ready')")

    def text(self, place: str) -> str:
        return self._find(place).get_property("textContent")

    def type_in(self, place: str, text: str) -> None:
        """Replace what a cell's editor holds."""
        self.driver.execute_script(PASTE, self._find(f"{place} .cm-content"), text)

    def click(self, place: str, name: str) -> None:
        button = self._find(place).find_element("xpath", f".//button[.='{name}']")
        self.driver.execute_script("arguments[0].click()", button)  # even in a fold

    def press(self, place: str, name: str) -> None:
        """Press a button that runs code, and wait for the run to end."""
        self.click(place, name)
        self.wait_for("!document.querySelector('[aria-busy=true]')")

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

    def _find(self, place: str) -> Any:
        return self.driver.find_element("css selector", place)

    def _of_each_process(self, measure: Callable[[psutil.Process], Any]) -> list[Any]:
        """A measure of each process that holds pages."""
        while True:
            children = self._launcher.children(recursive=True)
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
