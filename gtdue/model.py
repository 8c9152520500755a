"""The vocabulary: what is given (Group, Instance) and what is decided (Plan)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeAlias

from gtdue import validation as valid
from gtdue.tables import Table
from gtdue.text import counted
from gtdue.validation import InputError, Number

METHODS = ("CON", "SLK", "DIF")
Quote: TypeAlias = Number | Sequence[Number]  # a group's d, its q, or a d_j for each position


@dataclass(frozen=True, slots=True)
class Group:
    """Jobs that share one setup and run one after another.

    `position_weights[0]` prices the lateness of whichever job runs first, and so on: weights
    stay with the positions. Jobs are called J1, J2, ... unless `job_names` says otherwise.
    """

    name: str
    setup: Number
    processing_times: Sequence[Number]
    position_weights: Sequence[Number]
    due_date_cost: Number
    job_names: Sequence[str] = ()

    def __post_init__(self) -> None:
        place = f"group {valid.as_name(self.name, 'group name')!r}"
        for name, convert in (
            ("setup", valid.as_number),
            ("processing_times", valid.as_numbers),
            ("position_weights", valid.as_numbers),
            ("due_date_cost", valid.as_number),
            ("job_names", valid.as_tuple),
        ):
            object.__setattr__(self, name, convert(getattr(self, name), f"{place}, {name}"))
        size = len(self.processing_times)
        if size == 0:
            raise InputError(f"{place}, processing_times: a group needs at least one job")
        weights = self.position_weights
        valid.require_length(weights, size, f"{place}, position_weights", "one per job")
        place += ", job_names"
        names = tuple(valid.as_name(name, place) for name in self.job_names)
        valid.require_distinct(names, place)
        object.__setattr__(self, "job_names", names or _numbered_jobs(size))
        valid.require_length(self.job_names, size, place, "one per job")

    def _repr_html_(self) -> str:
        return Instance([self])._repr_html_()


@lru_cache(maxsize=32)
def _numbered_jobs(size: int) -> tuple[str, ...]:
    return tuple(f"J{number}" for number in range(1, size + 1))


@dataclass(frozen=True, repr=False)
class Instance:
    """The groups that wait for the machine at time 0. `instance["G1"]` finds one by name."""

    groups: Sequence[Group]

    def __post_init__(self) -> None:
        object.__setattr__(self, "groups", valid.as_tuple(self.groups, "groups"))
        if not self.groups:
            raise InputError("groups: an instance needs at least one group")
        for number, group in enumerate(self.groups, 1):
            if not isinstance(group, Group):
                raise InputError(f"groups, entry {number}: expected a Group, got {group!r}")
        valid.require_distinct((group.name for group in self.groups), "group name")

    @cached_property
    def _by_name(self) -> dict[str, Group]:
        return {group.name: group for group in self.groups}

    def __getitem__(self, name: str) -> Group:
        if name not in self._by_name:
            raise InputError(f"there is no group {name!r}; use .groups for the list of groups")
        return self._by_name[name]

    def __contains__(self, group: object) -> bool:
        """Whether it has this group, or a group of this name."""
        return group in (self._by_name if isinstance(group, str) else self.groups)

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()

    def _table(self) -> Table:
        headers = ["group", "setup", "jobs", "processing times", "position weights"]
        rows = (
            (g.name, g.setup, g.job_names, g.processing_times, g.position_weights, g.due_date_cost)
            for g in self.groups
        )
        jobs = sum(len(group.job_names) for group in self.groups)
        caption = f"{counted(jobs, 'job')} in {counted(len(self.groups), 'group')}"
        return Table([*headers, "due-date cost"], rows, caption)


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Every decision, good or bad. The dicts go by group name.

    due_dates    the group's d (CON), its q (SLK), or one due date per position (DIF)
    group_order  group names; as listed in the instance if left out
    job_orders   job names; as listed in the group if left out
    idle         the pause before the setup, then before each position; none if left out
    """

    due_dates: Mapping[str, Quote]
    group_order: Sequence[str] | None = None
    job_orders: Mapping[str, Sequence[str]] = field(default_factory=dict)
    idle: Mapping[str, Sequence[Number]] = field(default_factory=dict)


class Batch(NamedTuple):
    """A group, with its jobs' names and times in machine order. A sequence is a list of these."""

    group: Group
    jobs: tuple[str, ...]
    times: list[Number]


def batch(group: Group, jobs: Sequence[str]) -> Batch:
    """The group with its jobs in this order."""
    time_of = dict(zip(group.job_names, group.processing_times, strict=True))
    return Batch(group, tuple(jobs), [time_of[job] for job in jobs])


def checked_sequence(
    instance: Instance, group_order: object, job_orders: Mapping[str, Sequence[str]]
) -> list[Batch]:
    """Check a caller's orders against the instance, and fill in what they leave out."""
    valid.require_known_groups(job_orders, instance._by_name.keys(), "job_orders")
    names = valid.as_order(group_order, tuple(instance._by_name), "group_order")
    batches = {}
    for name, group in instance._by_name.items():
        place = f"group {name!r}, job_orders"
        jobs = valid.as_order(job_orders.get(name), tuple(group.job_names), place)
        batches[name] = batch(group, jobs)
    return [batches[name] for name in names]


def plan_of(
    instance: Instance,
    sequence: Sequence[Batch],
    due_dates: Mapping[str, Quote],
    idle: Mapping[str, Sequence[Number]] | None = None,
) -> Plan:
    """The decisions by name. `job_orders` lists the groups as the instance does."""
    jobs_of = {group.name: jobs for group, jobs, _ in sequence}
    job_orders = {group.name: jobs_of[group.name] for group in instance.groups}
    return Plan(
        due_dates=due_dates, group_order=tuple(jobs_of), job_orders=job_orders, idle=idle or {}
    )


def method_name(method: object) -> str:
    """CON, SLK or DIF, from any letter case."""
    if not isinstance(method, str) or method.upper() not in METHODS:
        raise InputError(f"method: expected CON, SLK or DIF, got {method!r}")
    return method.upper()


def require_instance(instance: object) -> None:
    """Refuse anything else, such as a bare group or a list of groups."""
    if not isinstance(instance, Instance):
        kind = valid.kind_of(instance)
        raise InputError(f"instance: expected Instance([group, ...]), got {kind}")
