"""A made-up class, for trying the grading commands and for timing them."""

import shutil
from pathlib import Path
from zipfile import ZipFile

from nbformat import NotebookNode, v4

from gtdue import InputError
from gtdue_course.course_files import course_root
from gtdue_course.exercises import answer_key
from gtdue_course.exercises._source import student_copy
from gtdue_course.grading._notebooks import read_notebook
from gtdue_course.sheets.cells import RIGHT, is_grade, is_solution, name_of
from gtdue_course.sheets.student import id_line

_SOURCE = "exercises/solutions/source/03_lemma3_con_median.ipynb"
_CHECKS = "exercises/checks/03_lemma3_con_median.py"
_PROOF = "Each date is best at its own discount. Add the two inequalities: $d' \\le d$."
_MISTAKES = {
    "haggling_answer": "first_move, at_once = 0, 0",
    "median_position_answer": "def median_position(w, w_0):\n    return len(w) // 2",
}
_BLANK = {"median_is_best_answer", "monotone"}
_FAILING = {"haggling", "median_position", "common_due_date", "median_is_best"}
# Named as in Canvas's bulk download, and in its gradebook's export.
_HANDED_IN = {  # the id that was typed, and whether the student struggles
    "student1_1_101_sheet.ipynb": ("student-1", False),
    "student2_LATE_2_102_sheet.ipynb": ("student-2", True),
    "student3_3_103_sheet.ipynb": ("student-33", True),
}
_CLASS_LIST = """\
Student,ID,SIS Login ID,Section
Student 1,1,student-1,A
Student 2,2,student-2,A
Student 3,3,student-3,A
Student 4,4,student-4,A
"""


def write_sample_class(folder: Path) -> None:
    """In a new folder, so that no made-up student gets among real grades."""
    if folder.exists():
        raise InputError(f"{folder} exists already; name a new folder for the made-up class")
    for name in (_SOURCE, _CHECKS):
        (folder / name).parent.mkdir(parents=True)
        shutil.copyfile(course_root() / name, folder / name)
    (folder / "Grades.csv").write_text(_CLASS_LIST, encoding="utf-8")
    with ZipFile(folder / "submissions.zip", "w") as download:
        for name, (typed_id, struggles) in _HANDED_IN.items():
            download.writestr(name, v4.writes(filled_in(typed_id, struggles)))


def filled_in(typed_id: str, struggles: bool) -> NotebookNode:
    """Sheet 03 as a student saves it, with a tick under each right answer."""
    source, checks = read_notebook(course_root() / _SOURCE), course_root() / _CHECKS
    answers = {name_of(cell): cell.source for cell in source.cells}
    answers |= {f"{name}_answer": answer for name, _, answer in answer_key("03", typed_id, checks)}
    answers |= {"monotone": _PROOF} | (_MISTAKES if struggles else {})
    sheet = student_copy(source, checks)
    for cell in sheet.cells:
        if struggles and name_of(cell) in _BLANK | _FAILING:
            continue
        if is_solution(cell):
            lines = answers[name_of(cell)].splitlines()
            cell.source = "\n".join(x for x in lines if not x.lstrip().startswith(("###", "#:")))
        elif is_grade(cell):
            cell.outputs = [v4.new_output("display_data", {"text/plain": RIGHT})]
        elif line := id_line(cell.source):
            cell.source = f'{line.before}"{typed_id}"{line.after}'
    return sheet
