"""`gtdue book` for the clone, from any folder: python -m tools.build_book"""

import sys
from argparse import ArgumentParser
from pathlib import Path

from gtdue import InputError
from gtdue_course.cli import book_command
from gtdue_course.course_files import course_root

if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    book_command.add_options(parser)
    parser.add_argument("--course", type=Path, metavar="FOLDER", help="take the sheets from here")
    parser.set_defaults(folder=course_root())
    options = parser.parse_args()
    try:
        book_command.run(options, sheets_from=options.course)
    except InputError as error:
        sys.exit(f"The build failed: {error}.")
