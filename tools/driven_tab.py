"""Use a page of the built book in a browser that Selenium drives."""

from collections.abc import Callable
from typing import Any

from selenium.webdriver.support.wait import WebDriverWait

PATIENCE = 300  # seconds for a run, which may have to load Python on a busy machine
# WebKit's driver cannot type into CodeMirror, which takes a paste as it does in Safari.
PASTE = """const [editor, text] = arguments, clipboardData = new DataTransfer();
editor.focus();
const isApple = /Mac/.test(navigator.platform), all = {ctrlKey: !isApple, metaKey: isApple};
editor.dispatchEvent(new KeyboardEvent('keydown', {key: 'a', bubbles: true, ...all}));
clipboardData.setData('text/plain', text);
editor.dispatchEvent(Object.assign(new Event('paste', {bubbles: true}), {clipboardData}));"""


class Tab:
    """One tab. A `place` in it is a CSS selector."""

    def __init__(self, driver: Any) -> None:
        self.driver = driver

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

    def _find(self, place: str) -> Any:
        return self.driver.find_element("css selector", place)
