"""Prices and comparisons that the exercises share. A lone group runs first, as listed."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from typing import Any

from gtdue._validation import Number
from gtdue.exercises._feedback import Chart, Mistake, Piece
from gtdue.exercises._values import written
from gtdue.model import Group, Instance, Plan
from gtdue.schedule import Schedule, evaluate
from gtdue.solver import assign_due_dates, coefficients, completion_times, order_groups, order_jobs


def data(group: Group) -> dict[str, Any]:
    """The arguments r, p, w and w_0 of a student's function."""
    return {
        "r": group.setup,
        "p": list(group.processing_times),
        "w": list(group.position_weights),
        "w_0": group.due_date_cost,
    }


def completions(group: Group) -> list[Number]:
    return completion_times(group.setup, group.processing_times)


def starts(group: Group) -> list[Number]:
    return [group.setup, *completions(group)[:-1]]


def slopes(group: Group) -> list[Number]:
    """The left pull less the right pull, for k = 0..n."""
    sums = list(accumulate(group.position_weights, initial=0))
    return [group.due_date_cost + 2 * A_k - sums[-1] for A_k in sums]


def all_different(numbers: Sequence[Number]) -> bool:
    return len(set(numbers)) == len(numbers)


def reordered(group: Group, order: Sequence[int]) -> Group:
    """The group with its jobs listed in another order. The weights stay where they are."""
    return replace(
        group,
        processing_times=[group.processing_times[job] for job in order],
        job_names=[group.job_names[job] for job in order],
    )


def priced(group: Group, method: str, quote: Any, idle: Sequence[Number] = ()) -> Schedule:
    plan = Plan(due_dates={group.name: quote}, idle={group.name: idle} if idle else {})
    return evaluate(Instance([group]), method, plan)


def best_quoted(group: Group, method: str) -> Schedule:
    instance = Instance([group])
    return evaluate(instance, method, assign_due_dates(instance, method))


def best_quote(group: Group, method: str) -> Any:
    return best_quoted(group, method).plan.due_dates[group.name]


def lengths_of(instance: Instance) -> list[Number]:
    return [group.setup + sum(group.processing_times) for group in instance.groups]


def weights_of(instance: Instance, method: str) -> list[Number]:
    return [coefficients(group, method)[1] for group in instance.groups]


def ratios_of(instance: Instance, method: str) -> list[Fraction]:
    """Each group's length over its weight, which must be positive."""
    pairs = zip(lengths_of(instance), weights_of(instance, method), strict=True)
    return [Fraction(length) / Fraction(weight) for length, weight in pairs]


def names_by_ratio(
    instance: Instance, lengths: Sequence[Number], weights: Sequence[Number]
) -> list[str]:
    return [instance.groups[i].name for i in order_groups(lengths, weights)]


def sequenced(instance: Instance, method: str, group_order: Sequence[str]) -> Schedule:
    """The best schedule that keeps to a group order."""
    job_orders = {group.name: order_jobs(group, method) for group in instance.groups}
    return evaluate(instance, method, assign_due_dates(instance, method, group_order, job_orders))


def require_best(yours: Schedule, best: Schedule, *diagnosis: Piece) -> None:
    """Any schedule that ties with the best passes. Any other is drawn beside it."""
    if yours.cost > best.cost:
        cost, least = written(yours.cost), written(best.cost)
        raise Mistake(
            f"Your answer costs {cost}, and the best costs {least}.",
            *diagnosis,
            Chart(f"Yours: cost {cost}", yours),
            Chart(f"Best: cost {least}", best),
        )


def way_downhill(group: Group, method: str, quote: Number) -> str:
    """Why a d or a q that is not the best can be improved."""
    letter, corners = ("d", completions(group)) if method == "CON" else ("q", starts(group))
    too_late = quote > best_quote(group, method)
    passed = sum(t < quote if too_late else t <= quote for t in corners)
    left = written(group.due_date_cost + sum(group.position_weights[:passed]))
    right = written(sum(group.position_weights[passed:]))
    side, direction = ("before", "earlier") if too_late else ("after", "later")
    advice = (
        f"Just {side} {letter} = {written(quote)} the left pull is {left} and the right pull "
        f"is {right}, so it pays to move {letter} {direction}."
    )
    if slopes(group)[0] > 0:
        advice += f" Here w_0 outweighs all the positions together: nothing holds {letter} above 0."
    return advice


def wrong_own_date(group: Group, due_dates: Sequence[Number]) -> str:
    """The first position whose due date loses money under DIF, and why. Empty if none does."""
    yours, best = priced(group, "DIF", due_dates).jobs, best_quoted(group, "DIF").jobs
    for weight, job, ideal in zip(group.position_weights, yours, best, strict=True):
        if job.cost > ideal.cost:
            facts = (
                f"Position {job.position} completes at {written(job.completion)} "
                f"and is quoted {written(job.due_date)}."
            )
            if job.lateness < 0:
                return f"{facts} It is early, which Lemma 5 says never pays."
            return (
                f"{facts} An hour of tardiness costs {written(weight)} and an hour of quote costs "
                f"{written(group.due_date_cost)}, and you are buying the dearer of the two."
            )
    return ""
