"""`python -m gtdue` is the `gtdue` command."""

import sys

from gtdue_course.cli import main

if __name__ == "__main__":
    sys.exit(main())
