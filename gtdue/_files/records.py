"""An instance's names and numbers as text, checked against the limits that `load` applies."""

from collections.abc import Iterator
from functools import lru_cache, partial
from typing import NamedTuple

from gtdue._files.cells import as_seen, checked_name
from gtdue._files.numerals import NumberReader, exact_text
from gtdue._files.origin import BadCell, quoted
from gtdue._validation import InputError
from gtdue.model import Instance

COLUMNS = ("group", "job", "processing_time", "position_weight", "setup", "due_date_cost")


class GroupText(NamedTuple):
    name: str
    setup: str
    due_date_cost: str
    job_names: list[str]
    processing_times: list[str]
    position_weights: list[str]


def group_texts(instance: Instance) -> Iterator[GroupText]:
    """One record per group."""
    text = lru_cache(10_000, typed=True)(partial(exact_text, checker=NumberReader(".")))
    for group in instance.groups:
        try:
            yield GroupText(
                checked_name(group.name),
                text(group.setup),
                text(group.due_date_cost),
                list(map(checked_name, group.job_names)),
                list(map(text, group.processing_times)),
                list(map(text, group.position_weights)),
            )
        except BadCell as cause:
            raise InputError(f"group {quoted(group.name)} cannot be saved: {cause}") from None


def job_rows(instance: Instance) -> Iterator[tuple[str, ...]]:
    """One row of COLUMNS per job."""
    seen: dict[str, str] = {}
    for group in group_texts(instance):
        if (first := seen.setdefault(as_seen(group.name), group.name)) != group.name:
            raise InputError(
                f"groups {first!a} and {group.name!a} look the same, so a table would merge them; "
                "rename one, or save as .json"
            )
        for job in zip(
            group.job_names, group.processing_times, group.position_weights, strict=True
        ):
            yield group.name, *job, group.setup, group.due_date_cost
