"""What a plan costs, straight from the definition. No lemma is used here."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain
from typing import Any, NamedTuple

from gtdue import validation as valid
from gtdue.model import (
    Batch,
    Instance,
    Plan,
    Quote,
    checked_sequence,
    method_name,
    plan_of,
    require_instance,
)
from gtdue.tables import Table, cell_text
from gtdue.validation import InputError, Number

JOB_HEADERS = ("group", "job", "position", "start", "completion", "due date", "lateness", "cost")


class ScheduledJob(NamedTuple):
    """One job on the machine. `cost` is w_j |lateness|, plus w_0 d_j under DIF."""

    group: str
    job: str
    position: int
    start: Number
    completion: Number
    due_date: Number
    lateness: Number
    cost: Number


class ScheduledGroup(NamedTuple):
    """One group on the machine. `start` is when its setup begins; `cost` is all it costs."""

    group: str
    start: Number
    jobs: tuple[ScheduledJob, ...]
    earliness_cost: Number
    tardiness_cost: Number
    quote_cost: Number  # w_0 d, w_0 q, or the sum of w_0 d_j
    cost: Number


@dataclass(frozen=True, eq=False, repr=False)
class Schedule:
    """A plan with its cost, made by `solve` or `evaluate`."""

    instance: Instance
    method: str
    cost: Number
    _make_plan: Callable[[], Plan]

    @cached_property
    def plan(self) -> Plan:
        """The decisions, with both orders filled in."""
        return self._make_plan()

    @property
    def group_order(self) -> list[str]:
        """Group names in machine order."""
        return list(self.plan.group_order or ())

    @cached_property
    def groups(self) -> tuple[ScheduledGroup, ...]:
        """Groups in machine order."""
        return evaluate(self.instance, self.method, self.plan).groups

    @cached_property
    def jobs(self) -> tuple[ScheduledJob, ...]:
        """Jobs in machine order."""
        return tuple(chain.from_iterable(group.jobs for group in self.groups))

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()

    def _table(self) -> Table:
        return Table(JOB_HEADERS, self._rows(), self._caption())

    def _caption(self) -> str:
        return f"{self.method} schedule, cost {cell_text(self.cost)}"

    def _rows(self) -> Iterator[Sequence[object]]:
        """One row per job, and one for each shared quote, so that the cost column adds up."""
        for group in self.groups:
            yield from group.jobs
            if self.method != "DIF":
                letter = "d" if self.method == "CON" else "q"
                quote = f"{letter} = {cell_text(self.plan.due_dates[group.group])}"
                yield (group.group, "(quote)", "", "", "", quote, "", group.quote_cost)


def evaluate(instance: Instance, method: str, plan: Plan) -> Schedule:
    """Run any plan on the machine and add up what it costs.

    >>> from gtdue import paper_example
    >>> plan = Plan(due_dates={"G1": 8, "G2": 30, "G3": 55})
    >>> evaluate(paper_example(), "CON", plan).cost
    520
    """
    require_instance(instance)
    method = method_name(method)
    if not isinstance(plan, Plan):
        raise InputError(f"plan: expected Plan(due_dates=...), got {valid.kind_of(plan)}")
    sequence = checked_sequence(instance, plan.group_order, plan.job_orders)
    return run_machine(instance, method, sequence, *_checked_times(instance, method, plan))


def run_machine(
    instance: Instance,
    method: str,
    sequence: Sequence[Batch],
    due_dates: Mapping[str, Quote],
    idle: Mapping[str, Sequence[Number]] | None = None,
) -> Schedule:
    """What `evaluate` does once it has checked the plan."""
    method, idle = method_name(method), idle or {}
    groups = []
    clock: Number = 0
    for batch in sequence:
        name = batch.group.name
        pauses = idle.get(name, ())
        groups.append(_run_group(batch, method, due_dates[name], pauses, clock))
        clock = groups[-1].jobs[-1].completion
    plan = partial(plan_of, instance, sequence, due_dates, idle)
    schedule = Schedule(instance, method, sum(group.cost for group in groups), plan)
    vars(schedule)["groups"] = tuple(groups)  # fills the cached property
    return schedule


def cost_parts(schedule: Schedule) -> tuple[Number, Number, Number]:
    """What earliness, tardiness and the quotes cost in all."""
    return (
        sum(group.earliness_cost for group in schedule.groups),
        sum(group.tardiness_cost for group in schedule.groups),
        sum(group.quote_cost for group in schedule.groups),
    )


def _run_group(
    batch: Batch, method: str, quote: Any, pauses: Sequence[Number], clock: Number
) -> ScheduledGroup:
    group, names, times = batch
    group_start = clock + pauses[0] if pauses else clock
    clock = group_start + group.setup
    jobs = []
    early: Number = 0
    tardy: Number = 0
    for j, (job, p, w) in enumerate(zip(names, times, group.position_weights, strict=True), 1):
        start = clock + pauses[j] if pauses else clock
        clock = start + p
        due = quote if method == "CON" else p + quote if method == "SLK" else quote[j - 1]
        lateness = clock - due
        cost = w * abs(lateness)
        if clock < due:
            early += cost
        else:
            tardy += cost
        if method == "DIF":
            cost += group.due_date_cost * due
        jobs.append(ScheduledJob(group.name, job, j, start, clock, due, lateness, cost))
    quoted = group.due_date_cost * (sum(quote) if method == "DIF" else quote)
    total = early + tardy + quoted
    return ScheduledGroup(group.name, group_start, tuple(jobs), early, tardy, quoted, total)


def _checked_times(
    instance: Instance, method: str, plan: Plan
) -> tuple[dict[str, Any], dict[str, Sequence[Number]]]:
    """A plan's due dates and idle times, checked against its instance."""
    valid.require_known_groups(plan.due_dates, instance._by_name.keys(), "due_dates")
    valid.require_known_groups(plan.idle, instance._by_name.keys(), "idle")
    due_dates: dict[str, Any] = {}
    idle: dict[str, Sequence[Number]] = {}
    for group in instance.groups:
        name, size = group.name, len(group.job_names)
        place = f"group {name!r}, due_dates"
        if name not in plan.due_dates:
            raise InputError(f"{place}: the plan gives none")
        convert = valid.as_numbers if method == "DIF" else valid.as_number
        due_dates[name] = convert(plan.due_dates[name], place)
        if method == "DIF":
            valid.require_length(due_dates[name], size, place, "one per position")
        if name in plan.idle:
            place = f"group {name!r}, idle"
            idle[name] = valid.as_numbers(plan.idle[name], place)
            valid.require_length(idle[name], size + 1, place, "the setup, then each position")
    return due_dates, idle
