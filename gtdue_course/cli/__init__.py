"""The `gtdue` command: its arguments, its messages and its exit status."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib.metadata import PackageNotFoundError, version

from gtdue import InputError
from gtdue.text import one_line
from gtdue_course.cli import book_command, course, grading_commands, sheets_command, solve_command

EXAMPLES = """\
examples:
  gtdue course my-course              lay out the course and open JupyterLab
  gtdue solve jobs.xlsx               print the optimal schedule
  gtdue sheets                        make the sheets again after you have edited one
  gtdue book my-course --serve        build the course as a website, and serve it
  gtdue release 03                    write sheet 3 to hand out to a class
  gtdue solve --help                  every option, and the table's layout
"""
# Each row: name, summary, examples, add_arguments(parser), run(options) -> exit status.
COMMANDS = (
    solve_command.COMMAND,
    course.COMMAND,
    sheets_command.COMMAND,
    book_command.COMMAND,
    *grading_commands.COMMANDS,
)


def main(arguments: Sequence[str] | None = None, *, abbreviations: bool = False) -> int:
    """Exit with 0 on success, 1 for a bad or unwritable file, and 2 for bad arguments."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A legacy code page lacks most letters.
            stream.reconfigure(errors="backslashreplace")
    ours = list(sys.argv[1:] if arguments is None else arguments)
    lab_options: list[str] = []
    if ours[:1] == ["course"] and "--" in ours:
        ours, lab_options = ours[: ours.index("--")], ours[ours.index("--") + 1 :]
    start = argparse.Namespace(lab_options=lab_options)
    options = _parser(abbreviations).parse_args(ours or ["--help"], start)
    try:
        return options.run(options)
    except InputError as problem:
        cause = str(problem)
    except OSError as problem:
        cause = _explained(problem)
    except MemoryError:
        cause = "there is not enough memory; close other programs, or use a smaller file"
    except KeyboardInterrupt:
        return 130
    print(f"gtdue: error: {cause}", file=sys.stderr)
    return 1


def _explained(problem: OSError) -> str:
    if not problem.filename:
        return str(problem.strerror or problem)
    cause = f"{one_line(str(problem.filename))}: {problem.strerror or problem}"
    if isinstance(problem, PermissionError) and os.path.isfile(problem.filename):
        # Windows lets no other program replace a file that Excel has open.
        return f"{cause.rstrip('.')}. If it is open in Excel or elsewhere, close it and try again"
    return cause


def _parser(abbreviations: bool) -> argparse.ArgumentParser:
    # Abbreviations are off by default: an option added later would break scripts that used one.
    parser = argparse.ArgumentParser(
        prog="gtdue",
        description="Due-date assignment under group technology: a course and its exact solver.",
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=abbreviations,
    )
    parser.add_argument("--version", action="version", version=f"gtdue {_version()}")
    commands = parser.add_subparsers(dest="command", required=True, title="commands")
    for name, summary, examples, add_arguments, run in COMMANDS:
        command = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog=examples,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=abbreviations,
        )
        add_arguments(command)
        command.set_defaults(run=run)
    return parser


def _version() -> str:
    try:
        return version("gtdue")
    except PackageNotFoundError:
        return "(not installed)"
