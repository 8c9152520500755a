"""Stretches of a worked solution, for the `working` of a by-hand exercise."""

from collections.abc import Sequence
from typing import Any

from gtdue.model import Group
from gtdue.solver import coefficients, median_position, order_jobs, pulls
from gtdue.validation import Number
from gtdue_course.exercises.pricing import completions

__all__ = ["bill", "clock", "matching", "median", "products"]


def products(*pairs: tuple[Number, Number]) -> str:
    """'2 * 6 + 4 * 2 = 20', in TeX."""
    terms = (rf"{f'({a})' if a < 0 else a} \cdot {b}" for a, b in pairs)
    return f"{' + '.join(terms)} = {sum(a * b for a, b in pairs)}"


def clock(group: Group) -> str:
    """The completion times."""
    ends = completions(group)
    steps = zip([group.setup, *ends], group.processing_times, ends, strict=False)
    sums = (f"$C_{j} = {start} + {p} = {end}$" for j, (start, p, end) in enumerate(steps, 1))
    return (
        f"The group is ready at {group.setup}, and each job starts when the one before it ends: "
        f"{', '.join(sums)}."
    )


def bill(group: Group, times: Sequence[Number], quote: Number, method: str = "CON") -> list[Any]:
    """The cost of one quote: a date against completion times, or a slack against start times."""
    time, date = ("C_j", "d") if method == "CON" else ("B_j", "q")
    w, gaps = group.position_weights, [max(t - quote, quote - t) for t in times]
    terms = [*zip(w, gaps, strict=True), (group.due_date_cost, quote)]
    table = {f"${time}$": times, f"gap to ${date} = {quote}$": gaps, "weight $w_j$": w}
    return [table, f"$$Z = {products(*terms)}$$"]


def median(group: Group) -> list[Any]:
    """From the pulls to the position k."""
    (left, right), k = pulls(group), median_position(group)
    return [
        f"The left pull starts at $w_0 = {left[0]}$ and the right pull at $T = {right[0]}$. "
        "At each step one weight crosses from the right to the left.",
        [
            ["$k$", *range(len(left))],
            ["left pull $w_0 + A_k$", *left],
            ["right pull $T - A_k$", *right],
        ],
        rf"The left pull first holds its own at $k = {k}$, where ${left[k]} \ge {right[k]}$.",
    ]


def matching(group: Group, method: str) -> list[Any]:
    """From the pulls to the best order of the jobs, under CON or SLK."""
    letter, A, part = (
        ("W", "A_{j-1}", slice(-1)) if method == "CON" else ("V", "A_j", slice(1, None))
    )
    (left, right), order = pulls(group), order_jobs(group, method)
    return [
        {
            f"left pull $w_0 + {A}$": left[part],
            f"right pull $T - {A}$": right[part],
            f"the lighter, ${letter}_j$": coefficients(group, method)[0],
            "time placed there": [group.processing_times[group.job_names.index(j)] for j in order],
        },
        "The longest job takes the lowest price, the next longest the next lowest, "
        f"and so on. So the order is {', '.join(order)}.",
    ]
