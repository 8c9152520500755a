"""The built book's Python against a native kernel: its download, and the time to each verdict."""

import gzip
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from jupyter_client.manager import start_new_kernel
from playwright.sync_api import sync_playwright

from benchmarks.report import against, print_table
from gtdue_course.book.build import BOOK, LESSONS
from gtdue_course.book.kernel.needs import needed
from gtdue_course.book.pages import is_for_jupyterlab
from gtdue_course.book.runtime import LIVE
from gtdue_course.sheets.cells import code_of
from tools import lab, reader

TURNS = 3
MOST_MB, MOST_FIRST, MOST_LATER = 20, 4, 3
# Runs in the page: from pressing Run until the verdict is typeset.
TIME_RUN = """async cell => {
    const began = performance.now();
    cell.querySelector('button').click();
    while (cell.querySelector('[aria-busy=true]')) await new Promise(done => setTimeout(done, 2));
    const isDone = cell.querySelector('[role=status]').textContent === 'Done.';
    if (!isDone || !cell.textContent.includes('✓ Proved')) throw new Error(cell.textContent);
    return (performance.now() - began) / 1000;
}"""


def natively(lesson: Path, sources: list[str], proofs: list[int]) -> Iterator[float]:
    """Each proof cell's time, with the cells that it needs and that have not yet been run."""
    done: set[int] = set()
    began = time.perf_counter()
    manager, kernel = start_new_kernel(cwd=str(lesson.parent))
    try:
        for proof in proofs:
            for index in sorted({*needed(sources, proof, proof), proof} - done):
                reply = kernel.execute_interactive(sources[index], output_hook=lambda _: None)
                assert reply["content"]["status"] == "ok"
                done.add(index)
            yield time.perf_counter() - began
            began = time.perf_counter()
    finally:
        kernel.stop_channels()
        manager.shutdown_kernel(now=True)


def in_a_tab(profile: Any, address: str, proofs: list[int]) -> list[float]:
    with profile.new_page() as page:
        reader.visit(page, address)
        return [page.locator(f".tag_cell-{index}").evaluate(TIME_RUN) for index in proofs]


def compared(pairs: Sequence[tuple[float, float]], most: float) -> list[str]:
    times = [f"{median(side):.1f} s" for side in zip(*pairs, strict=True)]
    ratio = median(ours / theirs for ours, theirs in pairs)
    return [*times, against(f"{ratio:.1f}x", ratio <= most)]


def rows(profile: Any, book: str, lessons: Sequence[Path]) -> Iterator[list[object]]:
    is_cached = False
    for lesson in lessons:
        cells = [cell for cell in nbformat.read(lesson, 4).cells if not is_for_jupyterlab(cell)]
        proofs = [i for i, cell in enumerate(cells) if "✓ Proved" in str(cell.get("outputs"))]
        address, first, later = f"{book}notebooks/{lesson.stem}.html", [], []
        name = lesson.name.partition("_")[0]
        if proofs and not is_cached:
            [cold], is_cached = in_a_tab(profile, address, proofs[:1]), True
            yield [f"{name}, with an empty cache", 1, f"{cold:.1f} s", *[""] * 5]
        for _ in range(TURNS if proofs else 0):
            native = list(natively(lesson, [code_of(cell) for cell in cells], proofs))
            ours = in_a_tab(profile, address, proofs)
            first.append((ours[0], native[0]))
            later.append((sum(ours[1:]), sum(native[1:])))
        yield [
            name,
            len(proofs),
            *(compared(first, MOST_FIRST) if proofs else [""] * 3),
            *(compared(later, MOST_LATER) if proofs[1:] else [""] * 3),
        ]


def main() -> None:
    if lab.CHROMIUM is None or not (files := list(BOOK.glob(f"{LIVE}/*/*"))):
        sys.exit("This benchmark needs the built book, and Chromium or Chrome on PATH.")
    plain = sum(file.stat().st_size for file in files) / 1e6
    packed = sum(len(gzip.compress(file.read_bytes(), 6)) for file in files) / 1e6
    sizes = [f"{plain:.1f} MB", against(f"{packed:.1f} MB", packed < MOST_MB)]
    print_table(["download", "gzipped"], [sizes])
    headers = ["lesson", "ticks", "the first", "native", "ratio", "the rest", "native", "ratio"]
    # A private window would keep no large file in its cache.
    with (
        sync_playwright() as playwright,
        reader.served(BOOK) as book,
        TemporaryDirectory() as folder,
        playwright.chromium.launch_persistent_context(
            folder, executable_path=lab.CHROMIUM, args=[*lab.QUIET, lab.NO_GPU]
        ) as profile,
    ):
        print_table(headers, rows(profile, book, LESSONS))
