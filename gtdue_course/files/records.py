"""An instance's names and numbers as text, checked against the limits that `load` applies."""

from collections.abc import Iterator
from functools import lru_cache, partial
from typing import TypeAlias

from gtdue import InputError
from gtdue.model import Instance
from gtdue_course.files.cells import as_seen, checked_name
from gtdue_course.files.numerals import NumberReader, exact_text
from gtdue_course.files.origin import BadCell, quoted

COLUMNS = ("group", "job", "processing_time", "position_weight", "setup", "due_date_cost")
Texts: TypeAlias = list[str]


def group_texts(instance: Instance) -> Iterator[tuple[str, str, str, Texts, Texts, Texts]]:
    """Each group's name, setup and due-date cost, then its jobs' names, times and weights."""
    text = lru_cache(10_000, typed=True)(partial(exact_text, checker=NumberReader(".")))
    for group in instance.groups:
        try:
            name, *jobs = map(checked_name, (group.name, *group.job_names))
            times, weights = map(text, group.processing_times), map(text, group.position_weights)
            yield name, text(group.setup), text(group.due_date_cost), jobs, [*times], [*weights]
        except BadCell as cause:
            raise InputError(f"group {quoted(group.name)} cannot be saved: {cause}") from None


def job_rows(instance: Instance) -> Iterator[tuple[str, ...]]:
    """One row of COLUMNS per job."""
    seen: dict[str, str] = {}
    for name, setup, cost, *by_job in group_texts(instance):
        if (first := seen.setdefault(as_seen(name), name)) != name:
            raise InputError(
                f"groups {first!a} and {name!a} look the same, so a table would merge them; "
                "rename one, or save as .json"
            )
        for job in zip(*by_job, strict=True):
            yield name, *job, setup, cost
