"""The memory of one WebKit tab, whose reader runs the last check of each lesson in turn."""

import json
import re
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait

from benchmarks.report import against, print_table
from gtdue_course.book.build import BOOK, LESSONS
from gtdue_course.book.runtime import LIVE
from tools import reader, webkit

MOST_MB = 800
GAP = 0.25  # seconds between readings


def read_and_run(tab: webkit.Tab, address: str) -> None:
    tab.visit(address)
    cells = dict(enumerate(json.loads(tab.text("#gtdue-page"))["cells"]))
    live = [index for index, cell in cells.items() if cell["role"] == "code"]
    checks = [index for index in live if re.search(r"check_\w+\(", cells[index]["source"])]
    place = f".tag_cell-{(checks or live)[-1]}"
    tab.press(place, "Run")
    assert tab.text(f"{place} [role=status]") == "Done.", tab.text(place)


def rows(tab: webkit.Tab, book: str) -> Iterator[list[str]]:
    with ThreadPoolExecutor(1) as pool:
        for lesson in LESSONS[:-1]:  # the workbench has no cells to run
            reading = pool.submit(read_and_run, tab, f"{book}notebooks/{lesson.stem}.html")
            sizes = []
            while wait([reading], GAP).not_done:
                sizes.append(tab.megabytes())
            reading.result()
            peak, own = max(sizes)
            name = lesson.name.partition("_")[0]
            yield [name, against(f"{peak:.0f} MB", peak < MOST_MB), f"{own:.0f} MB"]


def main() -> None:
    if not (webkit.IS_INSTALLED and (BOOK / LIVE).exists()):
        sys.exit("This benchmark needs the built book, and Debian's webkit2gtk-driver and xvfb.")
    with reader.served(BOOK) as book, webkit.tab() as tab:
        print_table(["lesson", "peak", "without libraries"], rows(tab, book))
