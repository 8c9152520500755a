"""The command line: release, grade and key."""

import argparse
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from io import TextIOWrapper

from gtdue._validation import InputError

_STEPS = """\
Run these in the folder that holds exercises/:

  python -m gtdue.grading release 03    write the sheet to hand out
  (put each student's notebook in grading/03/submitted/, named ID.ipynb)
  python -m gtdue.grading grade 03      write grades.csv, feedback/ and proofs.ipynb
  (type your marks into grading/03/proofs.ipynb, then grade again)

Grading runs the students' code with your rights."""

_NO_NBGRADER = """\
error: grading needs nbgrader, which is in gtdue's instructor extra. Install it with
  in a clone:  python run.py setup instructor   (then grade with the Python in .venv)
  elsewhere:   {python} -m pip install "nbgrader>=0.9.5,<0.10\""""


def _seconds(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= 86_400:
        raise argparse.ArgumentTypeError(f"expected whole seconds from 1 to 86400, got {text!r}")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m gtdue.grading",
        description="Hand out an exercise sheet and grade it with nbgrader.",
        epilog=_STEPS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        subparser = commands.add_parser(name, help=purpose, description=purpose)
        subparser.add_argument("sheet", help="the sheet's number, such as 03")
        return subparser

    command("release", "write the sheet to hand out, and a folder for the submissions")
    command("grade", "grade new and changed submissions; write grades and feedback").add_argument(
        "--timeout",
        type=_seconds,
        default=30,
        metavar="SECONDS",
        help="how long one cell may run (default: %(default)s)",
    )
    command("key", "write each student's numbers and answers for the by-hand work").add_argument(
        "students", nargs="*", metavar="ID", help="default: everyone who has submitted"
    )
    return parser


def _main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    if find_spec("nbgrader") is None:
        print(_NO_NBGRADER.format(python=sys.executable), file=sys.stderr)
        return 1
    from gtdue.grading import _commands
    from gtdue.grading._assignment import find_assignment

    try:
        assignment = find_assignment(options.sheet)
        if options.command == "release":
            _commands.release(assignment)
        elif options.command == "grade":
            _commands.grade(assignment, options.timeout)
        else:
            _commands.key(assignment, options.students)
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except OSError as error:
        print(f"error: {error.filename}: {error.strerror}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Stopped. The same command carries on from here.", file=sys.stderr)
        return 130
    return 0


if __name__ == "__main__":
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # an id that the console cannot show
    sys.exit(_main())
