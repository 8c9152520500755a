"""Schedules as CSV, JSON and the like. Lines are made as they are asked for."""

import json
from collections.abc import Iterable, Iterator
from decimal import Context
from fractions import Fraction
from itertools import chain

from gtdue.model import Instance
from gtdue.schedule import Schedule, ScheduledJob, cost_parts
from gtdue.tables import Table
from gtdue.text import number_text
from gtdue.validation import Number
from gtdue_course.files.cells import formula_safe
from gtdue_course.files.delimited import as_lines, write
from gtdue_course.worked import WorkedSolution


def schedule_csv(schedule: Schedule) -> str:
    """The text of a CSV file with one row per job, in machine order."""
    return excel_mark(schedule.instance) + "".join(csv_lines([schedule]))


def result_files(schedule: Schedule) -> dict[str, str]:
    """The texts that a workbench keeps of an optimal schedule, by file name."""
    solution = WorkedSolution(schedule)
    return {
        "instance.csv": write(schedule.instance, ",").decode("utf-8"),
        "schedule.csv": schedule_csv(schedule),
        "solution.md": solution.markdown,
        "solution.tex": solution.latex,
    }


def comparison(schedules: Iterable[Schedule]) -> Table:
    """A row for each schedule, with its cost in parts."""
    headers = ["method", "cost", "earliness", "tardiness", "quotes", "group order"]
    return Table(headers, ((s.method, s.cost, *cost_parts(s), s.group_order) for s in schedules))


def excel_mark(instance: Instance) -> str:
    """The byte-order mark, if there is a name that Excel would garble without it."""
    names = (name for group in instance.groups for name in (group.name, *group.job_names))
    return "" if all(map(str.isascii, names)) else "\ufeff"


def csv_lines(schedules: Iterable[Schedule]) -> Iterator[str]:
    """Several schedules under one header. The jobs' costs lack CON's and SLK's quotes."""

    def rows(schedule: Schedule) -> Iterator[list[str]]:
        summary = schedule.method, _decimal(schedule.cost)
        for group, job, *numbers in schedule.jobs:
            yield [formula_safe(group), formula_safe(job), *map(_decimal, numbers), *summary]

    header = [*ScheduledJob._fields, "method", "total_cost"]
    return as_lines(chain([header], chain.from_iterable(map(rows, schedules))))


def json_lines(schedules: Iterable[Schedule], as_list: bool = False) -> Iterator[str]:
    """method, cost, group_order and jobs. json.dumps would round decimals through floats."""
    line = "    {" + ", ".join(f'"{field}": %s' for field in ScheduledJob._fields) + "}"

    def document(schedule: Schedule) -> Iterator[str]:
        yield f'{{\n  "method": "{schedule.method}",\n  "cost": {_decimal(schedule.cost)},\n'
        yield f'  "group_order": {json.dumps(schedule.group_order)},\n  "jobs": ['
        for index, (group, job, *numbers) in enumerate(schedule.jobs):
            values = json.dumps(group), json.dumps(job), *map(_decimal, numbers)
            yield (",\n" if index else "\n") + line % values
        yield "\n  ]\n}"

    for index, lines in enumerate(map(document, schedules)):
        yield ",\n" if index else "[\n" if as_list else ""
        yield from lines
    yield "\n]\n" if as_list else "\n"


def _decimal(value: Number) -> str:
    """Exact where a decimal can be. 1/3 gets 17 digits: a spreadsheet would read it as a date."""
    text = repr(value + 0.0) if isinstance(value, float) else number_text(value)
    if isinstance(value, Fraction) and "/" in text:
        return str(Context(prec=17).divide(value.numerator, value.denominator))
    return text
