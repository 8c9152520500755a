"""Learning effects. Answers are judged by trying every order: the fast method is the student's."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import permutations
from math import inf, lcm
from typing import Any

import sympy as sp

from gtdue import METHODS, Group, Instance, solve
from gtdue.solver import breakpoints, coefficients
from gtdue_course.exercises import Counterexample, Function, Mistake, Step, read, suspects, written
from gtdue_course.notation import j, n, p

MOST_GROUPS, MOST_JOBS = 3, 4
# With this many ticks to the hour, whole times stay whole, and the search stays quick.
TICKS = lcm(*range(1, 13))

L, s, Omega = sp.symbols("L s Omega", nonnegative=True)
c, fraction = (sp.IndexedBase(name, nonnegative=True) for name in ("c", "lambda"))
OWN = Omega * s + sp.Sum(c[j] * fraction[j] * p[j], (j, 1, n))
COATING = sp.Sum(fraction[j] * p[j], (j, 1, n))

TWELVE_JOBS = Instance([Group("G1", 2, [6] * 12, [1, 2, 3] * 4, 5)])
TEN_GROUPS = Instance([Group(f"G{g}", g % 3, [1 + 7 * g % 10], [g], 6) for g in range(1, 11)])
# On each of these, sorting by a ratio goes wrong under CON or SLK.
AGAINST_RATIOS = [
    Instance([Group("G1", 1, [2, 8], [3, 4], 1), Group("G2", 1, [7], [1], 1)]),
    Instance([Group("G1", 1, [2, 8], [5, 9], 1), Group("G2", 1, [15], [2], 2)]),
    Instance([Group("G1", 0, [0, 6, 6], [1, 3, 6], 1), Group("G2", 0, [6], [1], 1)]),
]
# Shops, as the times, weights and w_0 of each group, in which a dearer order is a local optimum.
# In the larger one it is the ratio order: no swap, move or reversal improves on it, and inserting
# the groups one by one misses the best order too.
THREE = [([2, 6], [2, 3], 1), ([3, 4], [2, 4], 1), ([3, 4], [4, 3], 1)]
FOUR = [([1, 7], [12, 7], 1), ([3, 22], [8, 8], 3), ([4, 21], [7, 10], 3), ([4, 22], [6, 9], 3)]
AGAINST_LOCAL_SEARCH = [
    Instance([Group(f"G{g}", 0, *data) for g, data in enumerate(listing, 1)])
    for listing in (*permutations(THREE), FOUR, FOUR[::-1])
]


@lru_cache(maxsize=1000)
def outcomes(group: Group, method: str, start: Any) -> list[tuple[Any, Any]]:
    """The end and the cost of every job order, in ticks, each with its best due dates."""
    ready, w_0 = start + group.setup * TICKS, group.due_date_cost
    orders = [group.processing_times]
    if len(set(group.processing_times)) > 1:
        orders = list(set(permutations(group.processing_times)))
    found: list[tuple[Any, Any]] = []
    for order in orders:
        times = [time * (TICKS // j) for j, time in enumerate(order, 1)]
        crews: list[tuple[Any, Any]] = list(
            zip(group.position_weights, breakpoints(method, ready, times)[1:], strict=True)
        )
        sharing = [[crew] for crew in crews] if method == "DIF" else [crews]
        cost = sum(
            min(sum(w * abs(t - d) for w, t in each) + w_0 * d for _, d in [(0, 0), *each])
            for each in sharing
        )
        found.append((ready + sum(times), cost))
    return found


def cost_in_order(groups: Sequence[Group], method: str) -> Fraction:
    def rest(done: int, start: Any) -> Any:
        if done == len(groups):
            return 0
        return min(
            cost + rest(done + 1, end) for end, cost in outcomes(groups[done], method, start)
        )

    return Fraction(rest(0, 0)) / TICKS


def best_orders(groups: Sequence[Group], method: str) -> tuple[Fraction, list[tuple[Group, ...]]]:
    costs = {order: cost_in_order(order, method) for order in permutations(groups)}
    least = min(costs.values())
    return least, [order for order, cost in costs.items() if cost == least]


def length(group: Group, times: Sequence[Any]) -> Fraction:
    return Fraction(group.setup) + sum(Fraction(time) / j for j, time in enumerate(times, 1))


def ratio(group: Group, method: str) -> Any:
    weight = coefficients(group, method)[1]
    return length(group, sorted(group.processing_times)) / weight if weight else inf


def named(order: Sequence[Group]) -> str:
    return ", ".join(written(group) for group in order)


def try_ratio(call: Callable[..., Any], instance: Instance) -> None:
    (group,) = instance.groups
    times = group.processing_times
    for method in METHODS:
        result, right = call(group=group, method=method), ratio(group, method)
        is_infinite = isinstance(result, float | sp.Expr) and result == inf
        found = inf if is_infinite else read.number(result)
        if found != right:
            weight, shortest = coefficients(group, method)[1], length(group, sorted(times))
            slips = [
                (group.setup + sum(times), weight, "That length has no learning in it."),
                (length(group, times), weight, "That is the length as listed, not the shortest."),
                (length(group, sorted(times)[::-1]), weight, "The longest job should run last."),
                (shortest - group.setup, weight, "The length includes the setup."),
                (shortest, group.due_date_cost, "Divide by the group's weight Ω, and not by w_0."),
                (shortest, sum(group.position_weights), "Divide by the weight Ω, and not by T."),
            ]
            raise Mistake(
                f"Under {method} the ratio is {written(right)}, not {written(found)}.",
                f"The shortest length is {written(shortest)}, and the weight is {weight}.",
                *suspects([(Fraction(a) / b, why) for a, b, why in slips if b], found),
            )


def small_instance(answer: object) -> tuple[Group, ...]:
    groups = read.instance(answer).groups
    if len(groups) > MOST_GROUPS or any(len(group.job_names) > MOST_JOBS for group in groups):
        raise Mistake(f"Keep to {MOST_GROUPS} groups, of at most {MOST_JOBS} jobs. Fewer will do.")
    return tuple(groups)


def ratio_rule_fails(answer: object) -> str:
    groups = small_instance(answer)
    least, best = best_orders(groups, "CON")
    for order in best:
        ratios = [ratio(group, "CON") for group in order]
        if ratios == sorted(ratios):
            raise Mistake(
                f"The order {named(order)} has the ratios {written(ratios)}, so the rule allows "
                f"it, and it costs {written(least)}, which is the least possible.",
                "You need a group that would rather not run its shortest job first, "
                "and a rival whose ratio is only a little larger.",
            )
    by_ratio = sorted(groups, key=lambda group: ratio(group, "CON"))
    return (
        f"The rule runs {named(by_ratio)} for {written(cost_in_order(by_ratio, 'CON'))}, and "
        f"{named(best[0])} costs {written(least)}. One instance outweighs any number of trials."
    )


def third_group_decides(answer: object) -> str:
    groups = small_instance(answer)
    if len(groups) != 3:
        raise Mistake("Give three groups: the pair first, and then the newcomer.")
    pair, (_, best) = groups[:2], best_orders(groups, "CON")
    alone, *tied = best_orders(pair, "CON")[1]
    if tied:
        raise Mistake("By themselves, your first two groups cost the same in either order.")
    for order in best:
        if order.index(alone[0]) < order.index(alone[1]):
            raise Mistake(
                f"By itself the pair runs {named(alone)}, and {named(order)} is a best order "
                "for all three. The pair has not been forced to change places.",
                "The newcomer matters to the pair only if it runs behind one of them, "
                "and weighs enough to change a job order.",
            )
    return (
        f"By itself the pair runs {named(alone)}, but all three run {named(best[0])}. "
        "So no number worked out from one group's data can put the groups in order."
    )


def try_least_charge(call: Callable[..., Any], instance: Instance) -> None:
    (group,) = instance.groups
    for method in METHODS:
        options = outcomes(group, method, 0)
        own_best_end, own_best = min(options, key=lambda option: option[1])
        for behind in (0, 1, 4, 25):
            found = read.number(call(group=group, L=behind, method=method))
            right = Fraction(min(cost + behind * end for end, cost in options)) / TICKS
            if found != right:
                slips = [
                    (own_best, "That is the group's own cost. The groups behind it wait too."),
                    (own_best + behind * own_best_end, "Add L to the prices before you sort."),
                    ((right - behind * group.setup) * TICKS, "They wait for the setup too."),
                ]
                raise Mistake(
                    f"The best job order is charged {written(right)}, not {written(found)}.",
                    *suspects(slips, found * TICKS),
                )


def try_least_cost(call: Callable[..., Any], instance: Instance) -> None:
    for method in METHODS:
        found = read.number(call(instance=instance, method=method))
        if instance is TEN_GROUPS:  # nothing is learnt in a group of one job
            best = solve(instance, method)
            least, order = best.cost, tuple(instance[name] for name in best.group_order)
        else:
            least, (order, *_) = best_orders(instance.groups, method)
        if found != least:
            raise Mistake(
                f"You make the least cost {written(found)}, and it is {written(least)}.",
                f"A best order is {named(order)}. Is every group tried in first place? "
                "Is it charged for the weight of all the others, and not for its own? Sorting, "
                "inserting and swapping can all miss the best order, as exercise 3 warns.",
            )


EXERCISES = {
    "ratio": Function(
        try_ratio, "Now the conjecture is exact enough to be wrong.", ((1,), (2,), (4,))
    ),
    "against_the_ratio": Counterexample(("your_instance",), ratio_rule_fails),
    "third_group": Counterexample(("three_groups",), third_group_decides),
    "charge": Step(
        OWN + L * (s + COATING),
        "The group pays its own price list from time 0, and each hour that it lasts costs L more.",
        "Of the whole queue, only the one number L is left.",
        slips=[
            (OWN, "That is the group's own cost. The queue has to wait for it as well."),
            (OWN + L * COATING, "The queue waits for the setup too."),
            (OWN + L * (s + sp.Sum(p[j], (j, 1, n))), "The queue waits only for the real times."),
            (L * (s + COATING), "That is what the queue loses. Add the group's own cost."),
        ],
    ),
    "least_charge": Function(
        try_least_charge,
        "Each answer matched a search of all job orders.",
        ((1,), (2,), (3,), (4,)),
        traps=[TWELVE_JOBS],
        slow="Twelve jobs have too many orders to try. One sort of the prices is enough.",
    ),
    "least_cost": Function(
        try_least_cost,
        "It matched exhaustive search under all three methods, and was quick on ten groups.",
        shapes=((2,), (2, 2), (1, 3), (2, 1, 2)),
        traps=[*AGAINST_RATIOS, *AGAINST_LOCAL_SEARCH, TEN_GROUPS],
        slow="Ten groups have 3,628,800 orders, but only 1,024 subsets. Is each worked out once?",
    ),
}
