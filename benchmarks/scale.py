"""A million jobs: time beside sorted(), growth from 100,000 jobs, and memory."""

import resource
import sys
import tracemalloc
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.report import against, print_table, seconds
from gtdue import METHODS, Group, Instance, load, random_instance, save, solve

JOBS = 1_000_000
ROUNDS = 7
# Groups at a million jobs, groups at a tenth of that, and the target beside sorted().
SHAPES = ((1, 1, 5), (1_000, 100, 3), (100_000, 10_000, 5))


def drawn(jobs: int, groups: int) -> Instance:
    # Small numbers would repeat, and repeats make sorting easy.
    return random_instance([jobs // groups] * groups, high=1_000_000)


def cost(instance: Instance, method: str) -> object:
    return solve(instance, method).cost


def rebuild(instance: Instance) -> Instance:
    return Instance(
        [
            Group(g.name, g.setup, [*g.processing_times], [*g.position_weights], g.due_date_cost)
            for g in instance.groups
        ]
    )


def timings(groups: int, fewer: int) -> dict[str, float]:
    """Median seconds. The contestants take turns, so that a busy moment hits them all."""
    large, small = drawn(JOBS, groups), drawn(JOBS // 10, fewer)
    uniform = Random(0).random
    floats = [uniform() for _ in range(JOBS)]
    rounds: dict[str, list[float]] = {}
    for _ in range(ROUNDS):
        rounds.setdefault("sorted", []).append(seconds(sorted, floats))
        for method in METHODS:
            rounds.setdefault(method, []).append(seconds(cost, large, method))
            rounds.setdefault(f"small {method}", []).append(seconds(cost, small, method))
    result = {name: median(times) for name, times in rounds.items()}
    result["build"] = seconds(rebuild, large)
    result["jobs"] = seconds(lambda: solve(large, "CON").jobs)
    with TemporaryDirectory() as folder:
        save(large, Path(folder) / "jobs.csv")
        result["load"] = seconds(load, Path(folder) / "jobs.csv")
    return result


def allocated(jobs: int, groups: int) -> int:
    """The most bytes that Python holds while drawing an instance and solving it three ways."""
    tracemalloc.start()
    resident(jobs, groups)
    return tracemalloc.get_traced_memory()[1]


def resident(jobs: int, groups: int) -> float:
    """The whole process's peak in MB, for the same work."""
    instance = drawn(jobs, groups)
    for method in METHODS:
        cost(instance, method)
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def in_fresh_process(function: Callable[..., Any], *arguments: int) -> Any:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main() -> None:
    times = [in_fresh_process(timings, groups, fewer) for groups, fewer, _ in SHAPES]

    def speed() -> Iterator[list[str]]:
        for (groups, _, target), t in zip(SHAPES, times, strict=True):
            ratios = [t[method] / t["sorted"] for method in METHODS]
            cells = [against(f"{ratio:.1f}x", ratio <= target) for ratio in ratios]
            others = [f"{t[name]:.2f} s" for name in ("sorted", "build", "load", "jobs")]
            yield [f"{groups:,}", *cells, f"{target}x", *others]

    def growth() -> Iterator[list[str]]:
        for (groups, fewer, _), t in zip(SHAPES, times, strict=True):
            ratios = [t[method] / t[f"small {method}"] for method in METHODS]
            large = in_fresh_process(allocated, JOBS, groups)
            memory = large / in_fresh_process(allocated, JOBS // 10, fewer)
            peak = in_fresh_process(resident, JOBS, groups)
            yield [
                f"{fewer:,} to {groups:,}",
                *(against(f"{ratio:.1f}x", ratio <= 15) for ratio in ratios),
                against(f"{memory:.1f}x", memory <= 11),
                against(f"{peak:.0f} MB", peak < 500),
            ]

    print_table(["groups", *METHODS, "target", "`sorted`", "build", "load", "`.jobs`"], speed())
    print_table(["groups", *METHODS, "memory", "peak"], growth())
