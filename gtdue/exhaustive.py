"""The yardstick: try every order. No ordering rule, median or coefficient is used."""

from collections.abc import Sequence
from itertools import accumulate, permutations
from math import factorial
from typing import Any

from gtdue.model import Group, Instance, Plan, method_name, require_instance
from gtdue.schedule import Schedule, evaluate
from gtdue.validation import InputError, Number

_MOST_TERMS = 20_000_000  # some seconds of work


def exhaustive_search(instance: Instance, method: str) -> Schedule:
    """An optimal schedule, from every group order and every job order within it.

    The machine never idles, and a due date is tried at 0 and wherever the cost has a corner.

    >>> exhaustive_search(Instance([Group("red", 2, [2, 4, 6], [2, 4, 3], 2)]), "CON").cost
    36
    """
    require_instance(instance)
    method = method_name(method)
    _refuse_if_large(instance)
    priced = (_best_plan(order, method) for order in permutations(instance.groups))
    _, plan = min(priced, key=lambda pair: pair[0])
    return evaluate(instance, method, plan)


def _refuse_if_large(instance: Instance) -> None:
    sizes = [len(group.processing_times) for group in instance.groups]
    if max(len(sizes), *sizes) <= 10:
        # Setting up one job order takes about as long as 20 terms.
        terms = factorial(len(sizes)) * sum(factorial(n) * (n * (n + 1) + 20) for n in sizes)
        if terms <= _MOST_TERMS:
            return
    raise InputError(
        f"instance: too large for exhaustive search (groups: {len(sizes)}, "
        f"jobs in the largest: {max(sizes)}); use solve"
    )


def _best_plan(groups: Sequence[Group], method: str) -> tuple[Number, Plan]:
    # With the group order fixed, one group's job order moves no other group.
    total: Number = 0
    clock: Number = 0
    due_dates, job_orders = {}, {}
    for group in groups:
        cost, due_dates[group.name], order = min(
            (*_best_quote(group, method, clock + group.setup, order), order)
            for order in permutations(range(len(group.job_names)))
        )
        job_orders[group.name] = [group.job_names[job] for job in order]
        total += cost
        clock += group.setup + sum(group.processing_times)
    names = [group.name for group in groups]
    return total, Plan(due_dates=due_dates, group_order=names, job_orders=job_orders)


def _best_quote(
    group: Group, method: str, ready: Number, order: Sequence[int]
) -> tuple[Number, Any]:
    clock = list(accumulate((group.processing_times[job] for job in order), initial=ready))
    corners = clock[:-1] if method == "SLK" else clock[1:]
    terms = list(zip(group.position_weights, corners, strict=True))

    def cheapest(terms: list[tuple[Number, Any]]) -> tuple[Number, Number]:
        return min(
            (sum(w * abs(t - due) for w, t in terms) + group.due_date_cost * due, due)
            for due in [0, *(t for _, t in terms)]
        )

    if method != "DIF":
        return cheapest(terms)
    each = [cheapest([term]) for term in terms]
    return sum(cost for cost, _ in each), [due for _, due in each]
