"""The solver beside OR-Tools CP-SAT, on a model that knows none of the lemmas.

Only CP-SAT's search is timed, once. The solver's time is the median of 99.
"""

import time
from collections.abc import Iterator
from statistics import median
from typing import Any

from ortools.sat.python import cp_model

from benchmarks.report import print_table, seconds
from gtdue import METHODS, Group, Instance, random_instance, solve

SIZES = ([3, 4, 5], [5] * 4, [8] * 5)
TIME_LIMIT = 20
WORKERS = 8  # CP-SAT's full portfolio of strategies needs this many, even on fewer cores


def add_group(model: Any, group: Any, method: str, horizon: int) -> tuple[Any, Any]:
    """Assign jobs to positions and choose the quotes. Return the group's interval and cost."""
    size, length = len(group.job_names), length_of(group)
    start = model.new_int_var(0, horizon - length, "")
    takes = [[model.new_bool_var("") for _ in range(size)] for _ in range(size)]
    for i in range(size):
        model.add_exactly_one(takes[i])
        model.add_exactly_one(row[i] for row in takes)
    quotes = [model.new_int_var(0, horizon, "") for _ in range(size if method == "DIF" else 1)]
    cost, clock = group.due_date_cost * sum(quotes), start + group.setup
    for j, weight in enumerate(group.position_weights):
        duration = cp_model.LinearExpr.weighted_sum(takes[j], group.processing_times)
        completion, gap = model.new_int_var(0, horizon, ""), model.new_int_var(0, horizon, "")
        model.add(completion == clock + duration)
        due_date = quotes[j % len(quotes)] + (duration if method == "SLK" else 0)
        model.add(gap >= completion - due_date)
        model.add(gap >= due_date - completion)
        cost, clock = cost + weight * gap, completion
    return model.new_fixed_size_interval_var(start, length, ""), cost


def length_of(group: Group) -> int:
    return int(group.setup + sum(group.processing_times))


def run_cp_sat(instance: Instance, method: str) -> tuple[int | None, bool, float]:
    """The best cost found, whether it is proved optimal, and the seconds spent searching."""
    model: Any = cp_model.CpModel()
    horizon = sum(map(length_of, instance.groups))
    blocks = [add_group(model, group, method, horizon) for group in instance.groups]
    model.add_no_overlap(interval for interval, _ in blocks)
    model.minimize(sum(cost for _, cost in blocks))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = TIME_LIMIT
    solver.parameters.num_workers = WORKERS
    began = time.perf_counter()
    status = solver.solve(model)
    found = (
        round(solver.objective_value) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
    )
    return found, status == cp_model.OPTIMAL, time.perf_counter() - began


def rows() -> Iterator[list[object]]:
    for sizes in SIZES:
        instance = random_instance(sizes, seed=1)
        for method in METHODS:
            optimum = solve(instance, method).cost
            ours = median(
                seconds(lambda i, m: solve(i, m).jobs, instance, method) for _ in range(99)
            )
            found, proved, theirs = run_cp_sat(instance, method)
            if found is not None and (found < optimum or (proved and found != optimum)):
                raise AssertionError(f"{sizes} {method}: CP-SAT has {found}, gtdue has {optimum}")
            outcome = f"{found}, {'proved' if proved else 'not proved'}"
            ratio = f"{'' if proved else 'over '}{float(f'{theirs / ours:.2g}'):,.0f}x"
            yield [
                sum(sizes),
                method,
                optimum,
                f"{ours * 1e3:.2f} ms",
                outcome,
                f"{theirs:.2f} s",
                ratio,
            ]


def main() -> None:
    print_table(["jobs", "method", "gtdue", "time", "CP-SAT", "time", "ratio"], rows())
