"""What `gtdue solve` does: load, solve, and print or save the results."""

import errno
import io
import os
import sys
import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

from gtdue import InputError
from gtdue.model import METHODS, Instance
from gtdue.schedule import JOB_HEADERS, Schedule
from gtdue.solver import solve
from gtdue.tables import text_lines
from gtdue.text import one_line
from gtdue_course.files import export, load
from gtdue_course.files.atomic import write_atomically
from gtdue_course.files.origin import InputWarning
from gtdue_course.files.progress import with_progress
from gtdue_course.worked import worked_solution
from gtdue_course.worked.latex import lost_letters

EXAMPLES = """\
FILE has one row per job. A group's k-th row holds the weight of its k-th position:
  group,job,processing_time,position_weight,setup,due_date_cost
  red,gate,2,3,1,2
  red,fence,4.5,1,1,2

examples:
  gtdue solve jobs.csv --method slk
  gtdue solve jobs.csv --method all
  gtdue solve jobs.xlsx --sheet Monday --format csv --output schedule.csv
  gtdue solve jobs.csv --gantt chart.png --worked answer.tex
"""


def add_arguments(command: ArgumentParser) -> None:
    command.add_argument(
        "file",
        type=Path,
        metavar="FILE",
        help="a CSV, TSV, XLSX or JSON file, or - for standard input",
    )
    command.add_argument(
        "--method",
        type=str.lower,
        choices=["con", "slk", "dif", "all"],
        default="con",
        help="one due date per group (con, the default), one slack per group (slk), one due date "
        "per job (dif), or all three compared",
    )
    results = command.add_argument_group("results").add_argument
    results(
        "--format",
        type=str.lower,
        choices=["table", "json", "csv"],
        help="table by default, unless --output ends in .json or .csv",
    )
    results("--output", type=Path, metavar="PATH", help="save the schedule instead of printing it")
    results("--gantt", type=Path, metavar="PATH", help="save a Gantt chart: .png, .svg or .pdf")
    results("--worked", type=Path, metavar="PATH", help="save the worked solution: .md or .tex")
    reading = command.add_argument_group("only where FILE leaves a doubt").add_argument
    reading("--sheet", metavar="NAME", help="the workbook's sheet")
    reading("--encoding", metavar="NAME", help="the code page, such as cp1250")
    reading("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark: . or ,")


def run_solve(options: Namespace) -> int:
    """Every output path is checked before any is written."""
    methods = METHODS if options.method == "all" else (options.method.upper(),)
    charts = _paths("--gantt", options.gantt, (".png", ".svg", ".pdf"), methods)
    solutions = _paths("--worked", options.worked, (".md", ".tex"), methods)
    form = _format(options.format, options.output)
    outputs = [*charts.values(), *solutions.values(), *filter(None, [options.output])]
    piped = str(options.file) == "-"
    _require_free(outputs, Path("/dev/stdin") if piped else options.file)

    instance = _loaded(options, piped)
    for method, path in charts.items():
        _save(path, _chart(solve(instance, method), path.suffix.lower()))
    for method, path in solutions.items():
        worked = worked_solution(instance, method)
        _save(path, [worked.latex if path.suffix.lower() == ".tex" else worked.markdown])
    if solutions and options.worked.suffix.lower() == ".tex":
        for warning in lost_letters(instance):
            print(f"gtdue: warning: {warning}", file=sys.stderr)
    lines = _report(instance, methods, form)
    if options.output:
        if form == "csv":
            lines = chain([export.excel_mark(instance)], lines)
        _save(options.output, with_progress(lines, "writing line"))
    else:
        counting = lines if sys.stdout.isatty() else with_progress(lines, "writing line")
        _print(counting, exact=form != "table")
    return 0


COMMAND = ("solve", "find the optimal schedule for a job table", EXAMPLES, add_arguments, run_solve)


def _paths(
    option: str, path: Path | None, suffixes: Sequence[str], methods: Sequence[str]
) -> dict[str, Path]:
    """One file per method: chart.png alone, or chart-con.png, chart-slk.png and chart-dif.png."""
    if path is None:
        return {}
    if path.suffix.lower() not in suffixes:
        endings = f"{', '.join(suffixes[:-1])} or {suffixes[-1]}"
        raise InputError(f"{option} {one_line(str(path))}: the name must end in {endings}")
    if len(methods) == 1:
        return {methods[0]: path}
    return {method: path.with_stem(f"{path.stem}-{method.lower()}") for method in methods}


def _format(asked: str | None, output: Path | None) -> str:
    suffix = output.suffix.lower() if output else ""
    if suffix in (".xlsx", ".xls", ".ods"):
        cause = "a schedule is not saved as a workbook; use .csv, which spreadsheets open"
        raise InputError(f"--output {one_line(str(output))}: {cause}")
    return asked or {".csv": "csv", ".json": "json"}.get(suffix, "table")


def _require_free(outputs: list[Path], source: Path) -> None:
    for index, path in enumerate(outputs):
        name = one_line(str(path))
        if _same_file(path, source):
            raise InputError(f"{name}: this is the input file; choose another name for the result")
        if any(_same_file(path, other) for other in outputs[:index]):
            raise InputError(f"{name}: two results would be saved under this one name")
        if path.is_dir():
            raise InputError(f"{name}: this is a folder; give a file name")
        if not path.parent.is_dir():
            raise InputError(f"{name}: there is no folder {one_line(str(path.parent))}")


def _same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)  # sees through links and case-blind file systems
    except OSError:
        return os.path.realpath(first) == os.path.realpath(second)


def _loaded(options: Namespace, piped: bool) -> Instance:
    if piped and (sys.stdin is None or sys.stdin.isatty()):
        raise InputError("standard input: nothing is piped in; try `gtdue solve - < jobs.csv`")
    source, name = (sys.stdin.buffer, "standard input") if piped else (options.file, None)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        instance = load(
            source,
            name=name,
            sheet=options.sheet,
            encoding=options.encoding,
            decimal=options.decimal,
        )
    for warning in caught:
        print(f"gtdue: warning: {warning.message}", file=sys.stderr)
    return instance


def _report(instance: Instance, methods: Sequence[str], form: str) -> Iterator[str]:
    """Lines as they come, with one schedule in memory at a time."""
    schedules = (solve(instance, method) for method in methods)
    if form == "csv":
        yield from export.csv_lines(schedules)
    elif form == "json":
        yield from export.json_lines(schedules, as_list=len(methods) > 1)
    elif len(methods) > 1:
        yield f"{export.comparison(schedules)!r}\n"
    else:
        [schedule] = schedules
        yield f"{schedule._caption()}\n"
        yield from (f"{line}\n" for line in text_lines(JOB_HEADERS, schedule._rows))


def _chart(schedule: Schedule, suffix: str) -> bytes:
    # matplotlib takes a second to import, so it waits until a chart is asked for.
    from gtdue_course import gantt

    file = io.BytesIO()
    gantt(schedule).savefig(file, format=suffix[1:])
    return file.getvalue()


def _save(path: Path, data: bytes | Iterable[str]) -> None:
    write_atomically(path, data)
    print(f"gtdue: saved {one_line(str(path))}", file=sys.stderr)


def _print(lines: Iterable[str], exact: bool) -> None:
    """`exact` text is for programs: UTF-8, with no change of line ends, whatever the system."""
    if exact and isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", newline="\n")
    try:
        sys.stdout.writelines(lines)
        sys.stdout.flush()
    except OSError as problem:
        # Python flushes once more as it exits, and would fail again, with a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        # A reader such as `head` has seen enough. Windows reports that as EINVAL.
        if problem.errno not in (errno.EPIPE, errno.EINVAL):
            raise
