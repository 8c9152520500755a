"""Use the built book in Firefox. It needs Debian's firefox-esr, and geckodriver."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager

from selenium.webdriver import Firefox, FirefoxOptions, FirefoxService

from tools.driven_tab import Tab

BROWSER, DRIVER = (
    shutil.which("firefox-esr") or shutil.which("firefox"),
    shutil.which("geckodriver"),
)
IS_INSTALLED = bool(BROWSER and DRIVER)


@contextmanager
def tab() -> Iterator[Tab]:
    if not (BROWSER and DRIVER):  # Selenium would try to download them
        raise FileNotFoundError("Firefox and geckodriver must be on PATH")
    options = FirefoxOptions()
    options.binary_location = BROWSER
    options.add_argument("-headless")
    with Firefox(options, FirefoxService(DRIVER)) as driver:
        yield Tab(driver)
