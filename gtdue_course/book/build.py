"""Build the course as a static site that needs no network: python -m tools.build_book

The pages are the saved notebooks and the docs. The result is build/book/index.html.
"""

import argparse
import re
import shutil
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
from nbformat.v4 import new_markdown_cell
from sphinx.cmd.build import build_main

from gtdue import InputError
from gtdue_course.book import runtime
from gtdue_course.book.contents import course_steps, index_pages, number_of, toctree
from gtdue_course.book.pages import FRAMES, drawn_pictures, lesson_page
from gtdue_course.book.pictures import INDEX, draw_lesson
from gtdue_course.book.sheets import blank_sheet, sheet_page, summary_of
from gtdue_course.book.stops import BookError
from gtdue_course.course_files import course_files, course_root
from gtdue_course.exercises._checks import checks_for
from gtdue_course.exercises._source import find_sources

ROOT = course_root()
SOURCE, DRAWN, BOOK = (ROOT / "build" / name for name in ("book-source", "book-frames", "book"))
LESSONS = [ROOT / name for name in course_files(ROOT) if re.match(r"notebooks/\d\d", name)]
SUMMARY = "notebooks/summary.ipynb"


def draw_pictures(only: list[str] | None) -> None:
    """Draw the lessons' pictures: all, or those of these lessons and any not drawn before."""
    with ProcessPoolExecutor() as pool:
        jobs = []
        for path in LESSONS:
            folder = DRAWN / path.stem
            if only is None or path.name.startswith(tuple(only)) or not (folder / INDEX).exists():
                shutil.rmtree(folder, ignore_errors=True)
                jobs.append(pool.submit(draw_lesson, path, folder))
        try:
            for job in jobs:
                job.result()
        finally:
            pool.shutdown(cancel_futures=True)


def gather_pages(sources: list[Path], solutions: bool, live: str | None) -> None:
    """Write the pages into one folder, laid out as in the repository so that links hold."""

    def script(name: str) -> str | None:
        return live and f"{live}/{name}.js"

    shutil.copytree(ROOT / "docs", SOURCE / "docs")
    # A page may link to a source file, which Sphinx then offers as a download.
    shutil.copytree(ROOT / "gtdue", SOURCE / "gtdue", ignore=shutil.ignore_patterns("_*", "*.md"))
    for name, path in files_for_python(sources).items():
        (SOURCE / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, SOURCE / name)
    write_page(nbformat.read(ROOT / SUMMARY, 4), SUMMARY)
    summaries = []
    for source in sources:
        sheet = blank_sheet(source, solutions)
        summaries.append(summary_of(sheet, source))
        write_page(sheet_page(sheet, source, script("sheet")), f"exercises/{source.name}")
        if solutions:
            if not (worked := source.parent.with_name(source.name)).exists():
                raise BookError(f"{worked} is missing; run `gtdue sheets` to make it")
            page = lesson_page(
                nbformat.read(worked, 4), "exercises/solutions", {}, script("lesson")
            )
            write_page(page, f"exercises/solutions/{source.name}")
    steps = course_steps(LESSONS, summaries)
    sheet_of = {step.number: step.sheet for step in steps}
    for path in LESSONS:
        pictures = drawn_pictures(DRAWN / path.stem)
        page = lesson_page(nbformat.read(path, 4), "notebooks", pictures, script("lesson"))
        if beside := sheet_of[number_of(path)]:
            page.cells.insert(1, new_markdown_cell(toctree([beside["href"]], ":hidden:")))
        write_page(page, f"notebooks/{path.name}")
    opening, *_ = drawn_pictures(DRAWN / LESSONS[0].stem, root="").values()
    for name, text in index_pages(steps, opening, solutions, script("progress")).items():
        (SOURCE / f"{name}.md").write_text(text, encoding="utf-8")


def write_page(notebook: Any, name: str) -> None:
    for cell in notebook.cells:  # JupyterLab's anchors keep a heading's capitals; Sphinx's do not
        if not cell.source.startswith("```{raw}"):
            cell.source = re.sub(r"\.ipynb#[\w-]+", lambda link: link[0].lower(), cell.source)
    (SOURCE / name).parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, SOURCE / name)


def files_for_python(sources: list[Path]) -> dict[str, Path]:
    """What the pages' code may open, by its path in the course."""
    names = [name for name in course_files(ROOT) if name.startswith("notebooks/data/")]
    checks = {f"exercises/checks/{path.name}": path for path in map(checks_for, sources) if path}
    return {name: ROOT / name for name in names} | checks


def build(
    only: list[str] | None = None,
    course: Path = ROOT,
    solutions: bool = True,
    live: bool = True,
) -> None:
    sources = list(find_sources(course).values())
    packed = runtime.pack(files_for_python(sources)) if live else None
    draw_pictures(only)
    for folder in (SOURCE, BOOK):
        shutil.rmtree(folder, ignore_errors=True)
    gather_pages(sources, solutions, f"{runtime.LIVE}/{packed.name}" if packed else None)
    settings = Path(__file__).parent
    options = ["--fail-on-warning", "--nitpicky", "--quiet", "--conf-dir", str(settings)]
    if build_main([*options, "--doctree-dir", str(SOURCE / ".doctrees"), str(SOURCE), str(BOOK)]):
        raise BookError("Sphinx gave the warnings above")
    for bundle in (BOOK / "_static" / "mathjax").glob("*-*.js"):
        if bundle.name != "tex-chtml.js":  # the other ready-made bundles, 14 MB, are never loaded
            bundle.unlink()
    for path in LESSONS:
        frames = BOOK / FRAMES / path.stem
        shutil.copytree(DRAWN / path.stem, frames, ignore=shutil.ignore_patterns(INDEX))
    if packed:
        shutil.copytree(packed, BOOK / runtime.LIVE / packed.name)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--redraw",
        nargs="*",
        choices=[number_of(path) for path in LESSONS],
        metavar="NN",
        help="draw only these lessons' pictures, and keep the others from the last build",
    )
    parser.add_argument(
        "--course",
        type=Path,
        default=ROOT,
        metavar="FOLDER",
        help="take the sheets from this course folder, and not from the clone",
    )
    parser.add_argument("--no-solutions", action="store_true", help="leave out the solutions")
    parser.add_argument("--static", action="store_true", help="run no code, and need no Node.js")
    asked = parser.parse_args()
    try:
        build(asked.redraw, asked.course.resolve(), not asked.no_solutions, not asked.static)
    except (BookError, InputError) as error:
        sys.exit(f"The build failed: {error}.")
    print(f"The book is at {BOOK / 'index.html'}")


if __name__ == "__main__":
    main()
