"""How long `gtdue grade` takes over a made-up class, a third of whom have mistakes and blanks."""

import csv
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat

from benchmarks.report import print_table, seconds
from gtdue_course.grading._sample_class import filled_in

EXERCISES = Path(__file__).resolve().parent.parent / "exercises"


def main(students: int = 200) -> None:
    with TemporaryDirectory() as course:
        shutil.copytree(EXERCISES, Path(course, "exercises"))
        folder = Path(course, "grading", "03")

        def gtdue(command: str) -> None:
            words = [sys.executable, "-m", "gtdue", command, "03"]
            subprocess.run(words, cwd=course, check=True, stdout=subprocess.DEVNULL)

        gtdue("release")
        for number in range(students):
            # A wrong function costs the most: its failure is shrunk, and its caller runs twice.
            sheet = filled_in(f"s{number:04d}", struggles=number % 3 == 2)
            nbformat.write(sheet, folder / "submitted" / f"s{number:04d}.ipynb")
        times = [seconds(gtdue, "grade") for _ in range(2)]
        with open(folder / "grades.csv", encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file))
    passes = Counter(row["median_position"] != "0" for row in rows)
    held = sum(row["status"] == "held" for row in rows) / students
    if passes[False] != students // 3 or passes.total() != students:
        sys.exit(f"The grades are wrong: {passes[False]} of {passes.total()} failed.")
    print_table(
        ["grading sheet 03", "first time", "again, with nothing changed", "held"],
        [[f"{students} students", *(f"{each:.0f} s" for each in times), f"{held:.1%}"]],
    )
