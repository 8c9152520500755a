"""Run `gtdue sheets` on the clone.

python -m tools.make_sheets [--stock] [SHEET ...]

With --stock, the clone's checks are first recorded as those that gtdue is released with.
That is for gtdue's own sheets, and not for an instructor's.

Filled-in sheets have to run in every later release. So keep each exercise's name and the form of
its answer, the letters of an Assembly, and the sizes and filter of a ByHand. To change one of
those, add an exercise under a new name. Before changing a released sheet, add its student's copy
to gtdue_course/grading/earlier_editions.zip, in a folder with the next number. An exercise
that leaves a sheet stays in its checks, and its points go into the source's metadata, under
gtdue and then retired.

In tests/course/exercises/, a new exercise needs a typical wrong answer in test_exercise_feedback,
and each line of an Assembly that is a formula in test_assembly. test_mutants needs to be told of
any small change that leaves the model answer right.
"""

import json
import sys

from gtdue_course.cli.sheets import make_sheets
from gtdue_course.course_files import course_root
from gtdue_course.exercises._checks import STOCK_DIGESTS, digest, stock_folder

if __name__ == "__main__":
    numbers = [argument for argument in sys.argv[1:] if argument != "--stock"]
    if "--stock" in sys.argv:
        digests = {path.name: digest(path) for path in sorted(stock_folder().glob("*.py"))}
        STOCK_DIGESTS.write_text(f"{json.dumps(digests, indent=1)}\n", encoding="utf-8")
    sys.exit(make_sheets(course_root(), numbers))
