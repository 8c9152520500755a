"""`python -m gtdue.grading`, the first home of `gtdue release`, `grade` and `key`."""

import sys

from gtdue_course.cli import main

if __name__ == "__main__":
    sys.exit(main(abbreviations=True))
