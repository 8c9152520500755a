"""Gather a table's rows into groups, and refuse rows that contradict each other."""

import re
from typing import Any
from unicodedata import normalize

from gtdue.model import Group, Instance
from gtdue.text import counted, number_text
from gtdue_course.files.cells import INVISIBLE, as_seen
from gtdue_course.files.columns import Columns
from gtdue_course.files.origin import quoted
from gtdue_course.files.progress import with_progress
from gtdue_course.files.summaries import summary_entries


def instance_from_columns(table: Columns, members: dict[str, list[int]]) -> Instance:
    """Groups come in the order of their first rows, and jobs in the order of theirs."""
    _warn_of_lookalikes(table, members)
    names = with_progress(list(members), "reading group")
    return Instance([_group(table, name, members.pop(name)) for name in names])


def members_of(table: Columns) -> dict[str, list[int]]:
    """The entries of each group. A blank group cell continues the group above it."""
    summaries, names, hidden = summary_entries(table), table.values["group"], []
    spellings: dict[str, str] = {}
    same = {n: spellings.setdefault(as_seen(n), n) for n in dict.fromkeys(names) if n}
    members: dict[str, list[int]] = {}
    current, above, repeated = None, None, False
    for entry, name in enumerate(map(same.get, names)):
        if entry in summaries:
            continue
        if name is not None:
            current, repeated = name, name == above
        elif current is None or repeated:
            # Where the name is written on every row, a gap is an omission.
            raise table.error("the cell is blank; name this job's group", entry, "group")
        members.setdefault(current, []).append(entry)
        above = name
        if table.rows[entry] in table.origin.hidden_rows:
            hidden.append(table.rows[entry])
    cause = "hidden or filtered out, but read all the same; to leave a job out, delete its row"
    table.origin.warn_of_rows(cause, hidden)
    return members


def _warn_of_lookalikes(table: Columns, members: dict[str, list[int]]) -> None:
    seen: dict[str, str] = {}
    for name, entries in members.items():
        key = re.sub(f"[\\s{INVISIBLE}\u200c\u200d\xad]", "", normalize("NFKC", name).casefold())
        if (first := seen.setdefault(key.strip(".,;:*"), name)) != name:
            table.origin.warn(
                f"{quoted(name)} and {quoted(first)} are spelled differently, so they are read "
                "as two groups",
                table.rows[entries[0]],
                table.labels["group"].place,
            )


def _group(table: Columns, name: str, entries: list[int]) -> Group:
    values = table.values

    def per_job(field: str) -> list[Any]:
        found = [values[field][entry] for entry in entries]
        for entry, value in zip(entries, found, strict=True):
            if value is None:
                cause = f"the cell is blank; each job of group {quoted(name)} needs an entry here"
                raise table.error(cause, entry, field)
        return found

    def optional_and_distinct(field: str) -> list[Any]:
        if field not in values or all(values[field][entry] is None for entry in entries):
            return []
        found = per_job(field)
        seen: dict[Any, int] = {}
        for entry, value in zip(entries, found, strict=True):
            if (first := seen.setdefault(value, entry)) != entry:
                cause = f"group {quoted(name)} has {field} {quoted(value)} already"
                raise table.error(f"{cause}, in {table.row(first)}", entry, field)
        return found

    times, weights = per_job("processing_time"), per_job("position_weight")
    if positions := optional_and_distinct("position"):
        weights = _by_position(table, name, entries, positions, weights)
    setup = _per_group(table, "setup", name, entries)
    cost = _per_group(table, "due_date_cost", name, entries)
    return Group(name, setup, times, weights, cost, optional_and_distinct("job"))


def _by_position(
    table: Columns, name: str, entries: list[int], positions: list[Any], weights: list[Any]
) -> list[Any]:
    ordered = list(weights)
    for entry, position, weight in zip(entries, positions, weights, strict=True):
        if not isinstance(position, int) or not 1 <= position <= len(entries):
            raise table.error(
                f"group {quoted(name)} has {counted(len(entries), 'job')}, so a position is a "
                f"whole number from 1 to {len(entries)}, not {number_text(position)}",
                entry,
                "position",
            )
        ordered[position - 1] = weight
    return ordered


def _per_group(table: Columns, field: str, name: str, entries: list[int]) -> Any:
    """A number that stands once in its group, or repeats unchanged."""
    column = table.values[field]
    first = next((entry for entry in entries if column[entry] is not None), None)
    if first is None:
        raise table.error(f"group {quoted(name)} has no {field} in any row", entries[0], field)
    value = column[first]
    for entry in entries:
        other = column[entry]
        if other is not value and other is not None and other != value:
            raise table.error(
                f"group {quoted(name)} has {field} {number_text(other)} here, but "
                f"{number_text(value)} in {table.row(first)}; a group has only one",
                entry,
                field,
            )
    return value
