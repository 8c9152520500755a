"""The built book on hosts that are less helpful than the one that serves it in the other tests."""

import re

import pytest
from lessons import ROOT
from live_support import SLOW, download, expect, open_sheet, upload

from gtdue_course.book.build import BOOK, LESSONS
from tools import reader

pytestmark = SLOW
POLICY = re.search("default-src.*", (ROOT / "docs/book.md").read_text(encoding="utf-8"))[0]
NOT_LOADED = "Python could not be loaded"


def first_proof(page, book):
    reader.visit(page, f"{book}notebooks/{LESSONS[1].stem}.html")
    return page.locator(".cell", has_text="✓ Proved.").first


def test_python_loads_from_a_server_that_knows_no_script_but_js(page, book):
    def without_type(route):
        path = BOOK / route.request.url.removeprefix(book)
        route.fulfill(path=path, content_type="application/octet-stream")

    page.context.route(lambda url: "/_live/" in url and not url.endswith(".js"), without_type)
    reader.press(cell := first_proof(page, book), "Run")
    assert cell.get_by_role("status").inner_text() == "Done."


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("worker.js", {"status": 404}),
        ("pyodide.asm.js", {"status": 404}),
        ("pyodide.asm.wasm", {"status": 404}),
        ("libraries.zip", {"status": 404}),
        ("pyodide.asm.wasm", {"body": "<h1>Sign in</h1>", "content_type": "application/wasm"}),
        ("python_stdlib.zip", {"body": "<h1>Sign in</h1>"}),
    ],
)
def test_if_python_does_not_load_the_page_says_so_and_keeps_its_outputs(page, book, name, answer):
    page.context.route(f"**/{name}", lambda route: route.fulfill(**answer))
    reader.press(cell := first_proof(page, book), "Run")
    assert NOT_LOADED in cell.inner_text() and "nothing happened" not in cell.inner_text()


def test_a_download_that_stalls_is_given_up_and_can_be_tried_again(page, book):
    page.clock.install()
    page.context.route("**/sizes.json", lambda route: None, times=1)
    cell = first_proof(page, book)
    with page.context.expect_event("request", lambda request: "sizes.json" in request.url):
        cell.get_by_role("button", name="Run").click()
    page.clock.fast_forward("02:01")
    expect(cell).to_contain_text(f"{NOT_LOADED} (nothing happened for 2 minutes)")
    reader.press(cell, "Run")
    assert cell.get_by_role("status").inner_text() == "Done."


def test_github_pages_is_told_to_keep_the_folders_that_begin_with_an_underscore(book):
    assert (BOOK / ".nojekyll").exists()


def under_policy(page, policy):
    def with_policy(route):
        response = route.fetch()
        route.fulfill(
            response=response, headers=response.headers | {"Content-Security-Policy": policy}
        )

    page.context.route(re.compile(r"\.html$|/worker\.js$"), with_policy)


def test_the_policy_in_the_manual_is_enough(page, book, tmp_path):
    under_policy(page, POLICY)
    blocked = []
    page.on("console", lambda line: "Security Policy" in line.text and blocked.append(line.text))
    reader.press(cell := first_proof(page, book), "Run")
    assert cell.get_by_role("status").inner_text() == "Done."
    reader.open_folds(cell)
    assert "\\(" not in page.locator("article").inner_text()
    open_sheet(page, book, "03")
    upload(page, ROOT / "tests/formats/book_work_v1.zip", button="Take work back")
    download(page, tmp_path)
    assert blocked == []


@pytest.mark.parametrize("missing", ["'wasm-unsafe-eval'", "'unsafe-inline'"])
def test_the_page_says_what_a_stricter_policy_lacks(page, book, missing):
    under_policy(page, POLICY.replace(missing, ""))
    first_proof(page, book).get_by_role("button", name="Run").evaluate("run => run.click()")
    expect(page.locator("article")).to_contain_text(f"{missing} in")
    assert "newer browser" not in page.locator("article").inner_text()


def test_folds_are_open_and_typeset_on_paper_and_shut_again_after(page, book):
    first_proof(page, book)
    shut = "document.querySelectorAll('details:not([open], .hide)').length"
    assert (count := page.evaluate(shut)) > 5
    on_paper = f"[{shut}, document.querySelector('article').innerText]"
    printed = page.evaluate(f"dispatchEvent(new Event('beforeprint')); {on_paper}")
    assert printed[0] == 0 and "\\(" not in printed[1]
    assert page.evaluate(f"dispatchEvent(new Event('afterprint')); {shut}") == count


@pytest.mark.parametrize("layout", ["phone"])
@pytest.mark.parametrize("name", [LESSONS[5].stem, "summary"])
def test_whatever_is_hidden_at_a_phones_edge_has_a_sign(page, book, name):
    reader.visit(page, f"{book}notebooks/{name}.html")
    reader.open_folds(page.locator("article"))
    signs = page.locator("article *:not(.cm-scroller)").evaluate_all(
        """all => all.filter(box => box.scrollWidth > box.clientWidth + 2
            && getComputedStyle(box).overflowX === 'auto')
            .map(box => getComputedStyle(box, '::before').content)"""
    )
    assert signs and all("Scroll sideways" in sign for sign in signs)
