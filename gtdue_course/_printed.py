"""The paper's ordering rules as printed, faults and all, to set beside the corrected ones."""

from collections.abc import Collection

from gtdue.model import Group, Instance, method_name, require_instance
from gtdue.schedule import Schedule, evaluate
from gtdue.solver import (
    assign_due_dates,
    coefficients,
    median_position,
    order_groups,
    rearrange,
)
from gtdue.validation import InputError, Number

FAULTS = ("E1", "E2", "E3")


def solve_as_printed(instance: Instance, method: str, faults: Collection[str] = FAULTS) -> Schedule:
    """The sequence that the printed rules pick, given the best due dates it can have.

    E1  DIF weighs a group by the sum of w_j
    E2  CON and SLK weigh a group by w_0, even when w_0 > T
    E3  SLK's coefficients follow (21), whose first case stops one weight short
    """
    require_instance(instance)
    method = method_name(method)
    faults = [faults] if isinstance(faults, str) else faults
    for fault in faults:
        if fault not in FAULTS:
            raise InputError(f"faults: expected E1, E2 or E3, got {fault!r}")
    job_orders, lengths, weights = {}, [], []
    for group in instance.groups:
        prices, weight = coefficients(group, method)
        if method == "SLK" and "E3" in faults:
            prices = _equation_21(group)
        if ("E1" if method == "DIF" else "E2") in faults:
            weight = printed_weight(group, method)
        job_orders[group.name] = rearrange(group, prices)
        lengths.append(group.setup + sum(group.processing_times))
        weights.append(weight)
    group_order = [instance.groups[i].name for i in order_groups(lengths, weights)]
    return evaluate(instance, method, assign_due_dates(instance, method, group_order, job_orders))


def printed_weight(group: Group, method: str) -> Number:
    """A group's weight with fault E1 (DIF) or E2 (CON and SLK)."""
    return sum(group.position_weights) if method == "DIF" else group.due_date_cost


def _equation_21(group: Group) -> list[Number]:
    # Up to position l = k - 1, the printed sum is the one that belongs to CON.
    before = max(median_position(group) - 1, 0)
    return coefficients(group, "CON")[0][:before] + coefficients(group, "SLK")[0][before:]
