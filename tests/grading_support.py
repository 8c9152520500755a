"""What the grading tests share. Importing it skips a test file where nbgrader is missing."""

import csv
import os
import shlex
from contextlib import chdir, redirect_stderr, redirect_stdout
from copy import deepcopy
from io import StringIO
from pathlib import Path

import nbformat
import pytest
from nbformat import v4

from gtdue_course.cli import main

if os.environ.get("CI") == "true":
    import nbgrader  # noqa: F401 (in CI, a missing nbgrader is a failure)
else:
    pytest.importorskip("nbgrader", reason="grading needs the instructor extra")

EXERCISES = Path(__file__).resolve().parent.parent / "exercises"
TINY_SOURCE = "exercises/solutions/source/42_tiny.ipynb"


def run(course, *arguments, status=0):
    """Run a command in the course's folder, and return what it printed."""
    printed = StringIO()
    with chdir(course), redirect_stdout(printed), redirect_stderr(printed):
        returned = main(arguments)
    assert returned == status, printed.getvalue()
    return printed.getvalue()


def grade(folder, *options, status=0):
    return run(folder.parent.parent, "grade", folder.name, *options, status=status)


def decide(folder, *words, status=0):
    return run(folder.parent.parent, "decide", folder.name, *words, status=status)


def read(path):
    return nbformat.read(path, as_version=4)


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def grades_in(folder):
    return {row["student"]: row for row in rows_of(folder / "grades.csv")}


def cell(notebook, name):
    return next(c for c in notebook.cells if c.metadata.get("nbgrader", {}).get("grade_id") == name)


def paste_after(notebook, anchor, new):
    """As JupyterLab pastes: the metadata comes along, and the id is new."""
    new = deepcopy(new)
    new.id = v4.new_code_cell().id
    notebook.cells.insert(notebook.cells.index(anchor) + 1, new)
    return new


def type_mark(folder, student, text):
    """Fill in the student's latest mark cell, as the instructor would."""
    book = read(folder / "proofs.ipynb")
    forms = [c for c in book.cells if c.metadata.get("gtdue", {}).get("student") == student]
    forms[-1].source = text
    nbformat.write(book, folder / "proofs.ipynb")


def tiny_course(course):
    """Sheet 42, which imports nothing and so runs fast: a = 1, b() = 2, and a proof."""

    def made(new_cell, source, name, points=None, solution=False):
        role = {"grade_id": name, "grade": points is not None, "solution": solution}
        role |= {"locked": not solution, "task": False, "schema_version": 3}
        role |= {"points": points} if points else {}
        return new_cell(source, metadata={"nbgrader": role})

    def exercise(name, blank, solution, points, test):
        answer = f"{blank}\n### BEGIN SOLUTION\n{solution}\n### END SOLUTION"
        check = f"pass\n### BEGIN HIDDEN TESTS\nassert {test}\n### END HIDDEN TESTS"
        return [
            v4.new_markdown_cell(f"## Find {name}"),
            made(v4.new_code_cell, answer, f"{name}_answer", solution=True),
            made(v4.new_code_cell, check, name, points),
        ]

    cells = [
        v4.new_code_cell('student_id = "..."'),
        made(v4.new_code_cell, "seed = student_id", "open_sheet"),
        *exercise("a", "a = ...", "a = 1", 1, "a == 1"),
        *exercise("b", "b = ...", "b = lambda: 2", 2, "b() == 2"),
        v4.new_markdown_cell("## Prove it"),
        made(v4.new_markdown_cell, "The model answer.", "proof", 4, solution=True),
    ]
    (course / TINY_SOURCE).parent.mkdir(parents=True)
    nbformat.write(v4.new_notebook(cells=cells), course / TINY_SOURCE)
    run(course, "release", "42")
    return course / "grading/42"


def tiny_answers(folder, student, a="a = 1", b="b = lambda: 2", proof=None):
    notebook = read(folder / "42_tiny.ipynb")
    notebook.cells[0].source = f"student_id = {student!r}"
    cell(notebook, "a_answer").source, cell(notebook, "b_answer").source = a, b
    if proof is not None:
        cell(notebook, "proof").source = proof
    return notebook


def hand_in(folder, student, name=None, **answers):
    save(tiny_answers(folder, student, **answers), folder, name or f"{student}.ipynb")


def save(notebook, folder, name):
    path = folder / "submitted" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)


def edit_source(folder, **points):
    """Give exercises other points, or with None drop them. Return the source's path."""
    [path] = (folder.parent.parent / "exercises/solutions/source").glob(f"{folder.name}_*")
    source = read(path)
    for name, worth in points.items():
        at = source.cells.index(cell(source, name))
        source.cells[at].metadata.nbgrader.points = worth
        if worth is None:
            first = max(i for i in range(at) if source.cells[i].source.startswith("## "))
            del source.cells[first : at + 1]
    nbformat.write(source, path)
    return path


def follow_advice(folder, printed, choice):
    """Run one of the commands that the summary offers, as it stands."""
    commands = [line for line in printed.splitlines() if line.startswith("    gtdue decide")]
    [command] = [line for line in commands if choice in line.removesuffix(' --reason "WHY"')]
    run(folder.parent.parent, *shlex.split(command)[1:])


def outcomes(folder):
    return {name: (row["status"], row["total"]) for name, row in grades_in(folder).items()}
