"""Algorithm 1 of Wang et al. (2021), doi:10.1155/2021/6656261, corrected: a function per lemma.

Within a group, w_j is the weight of position j, w_0 the due-date cost, A_j = w_1 + ... + w_j
and T = A_n. `ready` is the time at which the group's setup ends, and `times` are its processing
times in machine order. Every tie goes to the earliest: the earliest due date, and the position,
job or group that is listed first.
"""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import accumulate
from math import inf
from operator import mul
from typing import Any

from gtdue._sorting import descending
from gtdue._validation import Number
from gtdue.model import Group, Instance, Plan, _checked_orders, _method_name, _require_instance
from gtdue.schedule import Schedule


def completion_times(ready: Number, times: Sequence[Number]) -> list[Number]:
    """Lemma 1: the machine never waits, so each job starts when the one before it ends."""
    return list(accumulate(times, initial=ready))[1:]


def breakpoints(method: str, ready: Number, times: Sequence[Number]) -> list[Number]:
    """Lemma 2: a best d is 0 or a completion time; a best q is 0 or a start time."""
    completions = completion_times(ready, times)
    if _method_name(method) == "SLK":
        return [0, ready, *completions[:-1]]
    return [0, *completions]


def median_position(group: Group) -> int:
    """The smallest k in 0..n with w_0 + A_k >= T - A_k. It is 0 exactly when w_0 >= T."""
    sums = list(accumulate(group.position_weights, initial=0))
    return next(k for k, A_k in enumerate(sums) if group.due_date_cost + A_k >= sums[-1] - A_k)


def common_due_date(group: Group, ready: Number, times: Sequence[Number]) -> Number:
    """Lemma 3 (CON): d is the completion time of position k, or 0 if k = 0."""
    return breakpoints("CON", ready, times)[median_position(group)]


def common_slack(group: Group, ready: Number, times: Sequence[Number]) -> Number:
    """Lemma 4 (SLK): q is the start time of position k, or 0 if k = 0."""
    return breakpoints("SLK", ready, times)[median_position(group)]


def never_early(due_date: Number, completion: Number) -> Number:
    """Lemma 5 (DIF): pulling a due date back to the job's completion never costs more."""
    return min(due_date, completion)


def individual_due_dates(group: Group, ready: Number, times: Sequence[Number]) -> list[Number]:
    """Lemma 6 (DIF): quote as late as Lemma 5 allows if w_j > w_0, and 0 otherwise."""
    completions = completion_times(ready, times)
    return [
        never_early(inf, completion) if weight > group.due_date_cost else 0
        for weight, completion in zip(group.position_weights, completions, strict=True)
    ]


def coefficients(group: Group, method: str) -> tuple[list[Number], Number]:
    """Equations (18)-(23): what an hour costs in each position, and the group's weight.

    With its best due dates, a group costs sum(coefficient_j * p_j) + weight * ready.
    """
    return _coefficients(group, _method_name(method))


def _coefficients(group: Group, method: str) -> tuple[list[Number], Number]:
    w_0, weights = group.due_date_cost, group.position_weights
    if method == "DIF":
        U = list(accumulate([w if w < w_0 else w_0 for w in reversed(weights)]))[::-1]
        return U, U[0]
    left = accumulate(weights, initial=w_0)  # w_0 + A_j, for j = 0..n
    right = list(accumulate(reversed(weights), initial=0))[::-1]  # T - A_j
    lighter = [a if a < b else b for a, b in zip(left, right)]  # noqa: B905 (strict is slow)
    return (lighter[:-1] if method == "CON" else lighter[1:]), lighter[0]


def order_jobs(group: Group, method: str) -> list[str]:
    """A group's job names in their best order."""
    return rearrange(group, coefficients(group, method)[0])


def rearrange(group: Group, prices: Sequence[Number]) -> list[str]:
    """The rearrangement rule: the longest job takes the smallest price, and so on."""
    indices = range(len(prices))
    cheapest_first = sorted(indices, key=prices.__getitem__)
    longest_first = sorted(indices, key=group.processing_times.__getitem__, reverse=True)
    job_at = dict(zip(cheapest_first, longest_first, strict=True))
    return [group.job_names[job_at[position]] for position in indices]


def order_groups(lengths: Sequence[Number], weights: Sequence[Number]) -> list[int]:
    """Lemma 7: the groups' indices by nondecreasing length / weight, with weight 0 last."""
    ratios = []
    for length, weight in zip(lengths, weights, strict=True):
        (a, b), (c, d) = length.as_integer_ratio(), weight.as_integer_ratio()
        ratios.append((a * d, b * c))
    # Unequal ratios differ by at least 1 / scale, so these whole numbers sort as the ratios
    # do: as exactly as Fractions would, and much faster.
    scale = max(bottom for _, bottom in ratios) ** 2
    keys = [top * scale // bottom if bottom else inf for top, bottom in ratios]
    return sorted(range(len(keys)), key=keys.__getitem__)


def assign_due_dates(
    instance: Instance,
    method: str,
    group_order: Sequence[str] | None = None,
    job_orders: Mapping[str, Sequence[str]] | None = None,
) -> Plan:
    """Lemmas 3, 4 and 6: the best due dates for any orders (as listed, where left out)."""
    _require_instance(instance)
    rules = {"CON": common_due_date, "SLK": common_slack, "DIF": individual_due_dates}
    rule = rules[_method_name(method)]
    group_order, job_orders = _checked_orders(instance, group_order, job_orders or {})
    due_dates: dict[str, Any] = {}
    clock: Number = 0
    for name in group_order:
        group = instance[name]
        time_of = dict(zip(group.job_names, group.processing_times, strict=True))
        times = [time_of[job] for job in job_orders[name]]
        due_dates[name] = rule(group, clock + group.setup, times)
        clock = completion_times(clock + group.setup, times)[-1]
    return Plan(due_dates=due_dates, group_order=group_order, job_orders=job_orders)


def solve(instance: Instance, method: str) -> Schedule:
    """Theorem 1: an optimal schedule under CON, SLK or DIF, in O(N log N) time for N jobs."""
    _require_instance(instance)
    method, groups = _method_name(method), instance.groups
    cost: Number = 0
    lengths, weights = [], []
    for group in groups:
        prices, weight = _coefficients(group, method)  # Step 1
        longest_first = descending(group.processing_times)  # Step 2
        cost += sum(map(mul, sorted(prices), longest_first)) + weight * group.setup
        lengths.append(group.setup + sum(group.processing_times))
        weights.append(weight)
    order = order_groups(lengths, weights)  # Step 3
    start: Number = 0
    for i in order:
        cost += weights[i] * start
        start += lengths[i]
    # The cost needs no due dates, so Step 4 waits until someone reads the schedule.
    return Schedule(instance, method, cost, partial(_optimal_plan, instance, method, order))


def _optimal_plan(instance: Instance, method: str, order: list[int]) -> Plan:
    job_orders = {group.name: order_jobs(group, method) for group in instance.groups}
    group_order = [instance.groups[i].name for i in order]
    return assign_due_dates(instance, method, group_order, job_orders)  # Step 4
