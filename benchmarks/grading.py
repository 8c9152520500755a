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
from gtdue_course.exercises import answer_key

EXERCISES = Path(__file__).resolve().parent.parent / "exercises"
SHEET = "03_lemma3_con_median.ipynb"
# A wrong function costs the most: its failure is shrunk and drawn, and its caller runs twice.
MISTAKES = {
    "haggling_answer": "first_move, at_once = 0, 0",
    "median_position_answer": "def median_position(w, w_0):\n    return len(w) // 2",
}
BLANK = "assembly_answer"
FAILING = {"haggling", "median_position", "common_due_date", "assembly"}  # on their own screen


def main(students: int = 200) -> None:
    with TemporaryDirectory() as course:
        shutil.copytree(EXERCISES, Path(course, "exercises"))
        folder = Path(course, "grading", "03")

        def gtdue(command: str) -> None:
            words = [sys.executable, "-m", "gtdue", command, "03"]
            subprocess.run(words, cwd=course, check=True, stdout=subprocess.DEVNULL)

        gtdue("release")
        for number in range(students):
            _hand_in(folder, f"s{number:04d}", number % 3 == 2)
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


def _hand_in(folder: Path, student: str, struggles: bool) -> None:
    """With a tick saved under each right answer, as a student's file has."""
    notebook = nbformat.read(folder / SHEET, 4)
    source = nbformat.read(EXERCISES / "solutions" / "source" / SHEET, 4)
    models = {cell.id: cell.source for cell in source.cells}
    typed = {f"{name}_answer": answer for name, _, answer in answer_key("03", student)}
    typed |= MISTAKES if struggles else {}
    for cell in notebook.cells:
        role = cell.metadata.get("nbgrader", {})
        if role.get("solution") and not (struggles and role["grade_id"] == BLANK):
            lines = typed.get(role["grade_id"], models[cell.id]).splitlines()
            cell.source = "\n".join(line for line in lines if "###" not in line)
        elif role.get("grade") and not (struggles and role["grade_id"] in FAILING):
            cell.outputs = [nbformat.v4.new_output("display_data", {"text/plain": "✓ Right."})]
        cell.source = cell.source.replace('student_id = "..."', f"student_id = {student!r}")
    nbformat.write(notebook, folder / "submitted" / f"{student}.ipynb")
