"""The times, pulls and cost of one group that runs first, with its jobs as listed."""

from collections.abc import Sequence
from typing import Any

from gtdue.model import Group, Instance, Plan
from gtdue.schedule import Schedule, evaluate
from gtdue.solver import assign_due_dates, completion_times, median_position, pulls
from gtdue.validation import Number
from gtdue_course.exercises._feedback import Chart, Misreading, Mistake, written
from gtdue_course.exercises._functions import EXAMPLE

__all__ = [
    "best_quote",
    "completions",
    "priced",
    "require_best",
    "require_best_quote",
    "slopes",
    "starts",
]


def completions(group: Group) -> list[Number]:
    """C_1, ..., C_n."""
    return completion_times(group.setup, group.processing_times)


def starts(group: Group) -> list[Number]:
    """B_1, ..., B_n."""
    return [group.setup, *completions(group)[:-1]]


def slopes(group: Group) -> list[Number]:
    """The left pull less the right pull, for k = 0..n."""
    return [left - right for left, right in zip(*pulls(group), strict=True)]


def best_quote(group: Group, method: str) -> Any:
    """The best d, q or d_1, ..., d_n."""
    return assign_due_dates(Instance([group]), method).due_dates[group.name]


def priced(group: Group, method: str, quote: Any = None, idle: Sequence[Number] = ()) -> Schedule:
    """The schedule with this quote, or with the best. `idle` is as in a Plan."""
    quote = best_quote(group, method) if quote is None else quote
    plan = Plan(due_dates={group.name: quote}, idle={group.name: idle} if idle else {})
    return evaluate(Instance([group]), method, plan)


def require_best(yours: Schedule, best: Schedule, *advice: str) -> None:
    """Any schedule that ties with the best passes. Any other is a Mistake, drawn beside it."""
    if yours.cost > best.cost:
        cost, least = written(yours.cost), written(best.cost)
        raise Mistake(
            f"Your answer costs {cost}, and the best costs {least}.",
            *advice,
            Chart(f"Yours: cost {cost}", yours),
            Chart(f"Best: cost {least}", best),
        )


def require_best_quote(group: Group, method: str, quote: Number, *advice: str) -> None:
    """`require_best` for a d or a q, with the pulls that would move it."""
    best = priced(group, method)
    if group in EXAMPLE.groups:  # elsewhere these numbers may be equal by chance
        k = median_position(group)
        for other, what in ((best.cost, "least cost"), (k, "position"), (k - 1, "list index")):
            if quote == other:
                mix_up = f"That is the {what}. Return the quote that goes with it."
                raise Misreading(mix_up, diagnosis=mix_up)
    require_best(priced(group, method, quote), best, _way_downhill(group, method, quote), *advice)


def _way_downhill(group: Group, method: str, quote: Number) -> str:
    letter, corners = ("d", completions(group)) if method == "CON" else ("q", starts(group))
    too_late = quote > best_quote(group, method)
    passed = sum(t < quote if too_late else t <= quote for t in corners)
    left, right = pulls(group)
    side, direction = ("before", "earlier") if too_late else ("after", "later")
    advice = (
        f"Just {side} {letter} = {written(quote)} the left pull is {written(left[passed])} and the "
        f"right pull is {written(right[passed])}, so it pays to move {letter} {direction}."
    )
    if left[0] > right[0]:
        advice += f" Here w_0 outweighs all the positions together: nothing holds {letter} above 0."
    return advice
