"""The test_live_ files use the built book, served as plain files, in Chromium."""

import os

import pytest

from tools import lab, reader

IN_CI = os.environ.get("CI") == "true"


@pytest.fixture(scope="module")
def browser():
    if lab.CHROMIUM is None and not IN_CI:
        pytest.skip("no Chromium or Chrome on PATH")
    with lab.chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def book():
    """The built book's address."""
    from gtdue_course.book.build import BOOK

    if not (BOOK / "_live").exists() and not IN_CI:
        pytest.skip("run `gtdue book` first")
    with reader.served(BOOK) as address:
        yield address


@pytest.fixture
def layout():
    return "wide"


@pytest.fixture
def page(browser, layout):
    """A new reader's tab. The test fails if a script does, or if another site is asked."""
    context = browser.new_context(**reader.SCREENS[layout])
    context.set_default_timeout(90_000)
    faults, asked = [], []
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("request", lambda request: asked.append(request.url))
    yield context.new_page()
    context.close()
    assert not faults
    assert [url for url in asked if url.startswith("http") and "//127.0.0.1:" not in url] == []
