"""Algorithm 1 of Wang et al. (2021), doi:10.1155/2021/6656261, corrected: a function per lemma.

Within a group, w_j is the weight of position j, w_0 the due-date cost, A_j = w_1 + ... + w_j
and T = A_n. `ready` is the time at which the group's setup ends, and `times` are its processing
times in machine order. Every tie goes to the earliest: the earliest due date, and the position,
job or group that is listed first.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from math import inf

from gtdue.model import (
    Batch,
    Group,
    Instance,
    Plan,
    Quote,
    batch,
    checked_sequence,
    method_name,
    plan_of,
    require_instance,
)
from gtdue.schedule import Schedule, run_machine
from gtdue.validation import Number


def completion_times(ready: Number, times: Sequence[Number]) -> list[Number]:
    """Lemma 1: the machine never waits, so each job starts when the one before it ends.

    >>> completion_times(2, [2, 4, 6])
    [4, 8, 14]
    """
    return list(accumulate(times, initial=ready))[1:]


def breakpoints(method: str, ready: Number, times: Sequence[Number]) -> list[Number]:
    """Lemma 2: a best d is 0 or a completion time; a best q is 0 or a start time.

    >>> breakpoints("CON", 2, [2, 4, 6]), breakpoints("SLK", 2, [2, 4, 6])
    ([0, 4, 8, 14], [0, 2, 4, 8])
    """
    completions = completion_times(ready, times)
    if method_name(method) == "SLK":
        return [0, ready, *completions[:-1]]
    return [0, *completions]


def pulls(group: Group) -> tuple[list[Number], list[Number]]:
    """The left pulls w_0 + A_k and the right pulls T - A_k, each for k = 0..n.

    >>> pulls(Group("red", 2, [2, 4, 6], [2, 4, 3], 2))
    ([2, 4, 8, 11], [9, 7, 3, 0])
    """
    w_0, w = group.due_date_cost, group.position_weights
    return list(accumulate(w, initial=w_0)), list(accumulate(reversed(w), initial=0))[::-1]


def median_position(group: Group) -> int:
    """The smallest k in 0..n with w_0 + A_k >= T - A_k. It is 0 exactly when w_0 >= T.

    >>> median_position(Group("red", 2, [2, 4, 6], [2, 4, 3], 2))
    2
    """
    left, right = pulls(group)
    return next(k for k in range(len(left)) if left[k] >= right[k])


def common_due_date(group: Group, ready: Number, times: Sequence[Number]) -> Number:
    """Lemma 3 (CON): d is the completion time of position k, or 0 if k = 0.

    >>> common_due_date(Group("red", 2, [2, 4, 6], [2, 4, 3], 2), 2, [2, 4, 6])
    8
    """
    return breakpoints("CON", ready, times)[median_position(group)]


def common_slack(group: Group, ready: Number, times: Sequence[Number]) -> Number:
    """Lemma 4 (SLK): q is the start time of position k, or 0 if k = 0.

    >>> common_slack(Group("red", 2, [2, 4, 6], [2, 4, 3], 2), 2, [2, 4, 6])
    4
    """
    return breakpoints("SLK", ready, times)[median_position(group)]


def never_early(due_date: Number, completion: Number) -> Number:
    """Lemma 5 (DIF): pulling a due date back to the job's completion never costs more.

    >>> never_early(due_date=10, completion=8)
    8
    """
    return min(due_date, completion)


def individual_due_dates(group: Group, ready: Number, times: Sequence[Number]) -> list[Number]:
    """Lemma 6 (DIF): quote as late as Lemma 5 allows if w_j > w_0, and 0 otherwise.

    >>> individual_due_dates(Group("red", 2, [2, 4, 6], [2, 4, 3], 2), 2, [2, 4, 6])
    [0, 8, 14]
    """
    w_0, w, C = group.due_date_cost, group.position_weights, completion_times(ready, times)
    return [never_early(inf, C_j) if w_j > w_0 else 0 for w_j, C_j in zip(w, C, strict=True)]


def coefficients(group: Group, method: str) -> tuple[list[Number], Number]:
    """Equations (18)-(23): what an hour costs in each position, and the group's weight.

    With its best due dates, a group costs sum(coefficient_j * p_j) + weight * ready.

    >>> coefficients(Group("red", 2, [2, 4, 6], [2, 4, 3], 2), "CON")
    ([2, 4, 3], 2)
    """
    method, w_0, w = method_name(method), group.due_date_cost, group.position_weights
    if method == "DIF":
        eta = [w_j if w_j < w_0 else w_0 for w_j in w]
        U = list(accumulate(reversed(eta)))[::-1]  # U_j = eta_j + ... + eta_n
        return U, U[0]
    left, right = pulls(group)  # w_0 + A_j and T - A_j, for j = 0..n
    lighter = [a if a < b else b for a, b in zip(left, right, strict=True)]
    W, V = lighter[:-1], lighter[1:]
    return (W if method == "CON" else V), lighter[0]  # the weight is min(w_0, T)


def rearrange(group: Group, prices: Sequence[Number]) -> list[str]:
    """The rearrangement rule: the longest job takes the smallest price, and so on.

    >>> rearrange(Group("red", 2, [2, 4, 6], [2, 4, 3], 2), prices=[1, 9, 5])
    ['J3', 'J1', 'J2']
    """
    p, n = group.processing_times, len(prices)
    cheapest_first = sorted(range(n), key=lambda position: prices[position])
    longest_first = sorted(range(n), key=lambda job: p[job], reverse=True)
    order = [""] * n
    for position, job in zip(cheapest_first, longest_first, strict=True):
        order[position] = group.job_names[job]
    return order


def order_jobs(group: Group, method: str) -> list[str]:
    """A group's job names in their best order.

    >>> order_jobs(Group("red", 2, [2, 4, 6], [2, 4, 3], 2), "CON")
    ['J3', 'J1', 'J2']
    """
    prices, _ = coefficients(group, method)
    return rearrange(group, prices)


def order_groups(lengths: Sequence[Number], weights: Sequence[Number]) -> list[int]:
    """Lemma 7: the groups' indices by nondecreasing length / weight, with weight 0 last.

    >>> order_groups(lengths=[14, 5, 1], weights=[2, 3, 0])
    [1, 0, 2]
    """
    theta = [
        Fraction(length) / Fraction(weight) if weight else inf
        for length, weight in zip(lengths, weights, strict=True)
    ]
    return sorted(range(len(theta)), key=lambda i: theta[i])


def best_due_dates(method: str, sequence: Sequence[Batch]) -> dict[str, Quote]:
    """Lemmas 3, 4 and 6, for each group in turn: its d, its q or its list of d_j.

    >>> red = Group("red", 2, [2, 4, 6], [2, 4, 3], 2)
    >>> best_due_dates("CON", [batch(red, ["J3", "J1", "J2"])])
    {'red': 10}
    """
    rules = {"CON": common_due_date, "SLK": common_slack, "DIF": individual_due_dates}
    rule = rules[method_name(method)]
    due_dates: dict[str, Quote] = {}
    start: Number = 0
    for group, _, times in sequence:
        ready = start + group.setup
        due_dates[group.name] = rule(group, ready, times)
        start = completion_times(ready, times)[-1]
    return due_dates


def solve(instance: Instance, method: str) -> Schedule:
    """Theorem 1: an optimal schedule under CON, SLK or DIF, in O(N log N) time for N jobs.

    >>> from gtdue import paper_example
    >>> best = solve(paper_example(), "CON")
    >>> best.cost, best.group_order
    (389, ['G3', 'G1', 'G2'])
    """
    require_instance(instance)
    groups = instance.groups
    # Step 1: the price list gives each group its weight.
    weights = [coefficients(group, method)[1] for group in groups]
    # Step 2: within each group, the longest job takes the cheapest position.
    batches = [batch(group, order_jobs(group, method)) for group in groups]
    # Step 3: the groups run in order of length / weight.
    lengths = [group.setup + sum(group.processing_times) for group in groups]
    sequence = [batches[i] for i in order_groups(lengths, weights)]
    # Step 4: the sequence fixes the due dates.
    due_dates = best_due_dates(method, sequence)
    return run_machine(instance, method, sequence, due_dates)


def optimal_cost(instance: Instance, method: str) -> Number:
    """The cost of an optimal schedule, read off the price list with no due date worked out.

    >>> from gtdue import paper_example
    >>> optimal_cost(paper_example(), "SLK")
    324
    """
    require_instance(instance)
    cost: Number = 0
    lengths, weights = [], []
    for group in instance.groups:
        prices, weight = coefficients(group, method)
        pairs = zip(sorted(prices), sorted(group.processing_times, reverse=True), strict=True)
        cost += sum(price * p for price, p in pairs) + weight * group.setup
        lengths.append(group.setup + sum(group.processing_times))
        weights.append(weight)
    start: Number = 0
    for i in order_groups(lengths, weights):
        cost += weights[i] * start
        start += lengths[i]
    return cost


def assign_due_dates(
    instance: Instance,
    method: str,
    group_order: Sequence[str] | None = None,
    job_orders: Mapping[str, Sequence[str]] | None = None,
) -> Plan:
    """Step 4 alone: the best due dates for any orders (as listed, where left out).

    >>> from gtdue import paper_example
    >>> assign_due_dates(paper_example(), "CON").due_dates
    {'G1': 8, 'G2': 31, 'G3': 56}
    """
    require_instance(instance)
    method = method_name(method)
    sequence = checked_sequence(instance, group_order, job_orders or {})
    return plan_of(instance, sequence, best_due_dates(method, sequence))
