"""Instances to try things on."""

from collections.abc import Sequence
from numbers import Integral
from random import Random

from gtdue.model import Group, Instance
from gtdue.validation import InputError, as_tuple


def paper_example() -> Instance:
    """Example 1 of Wang et al. (2021), doi:10.1155/2021/6656261.

    >>> paper_example()["G1"].processing_times
    (2, 4, 6)
    """
    data = [
        (2, [2, 4, 6], [2, 4, 3], 2),
        (4, [5, 8, 4, 3], [3, 2, 2, 3], 1),
        (3, [9, 4, 2, 3, 7], [4, 2, 5, 3, 7], 5),
    ]
    return Instance(
        [
            Group(f"G{i}", s, p, w, w_0, [f"J{i}-{j}" for j in range(1, len(p) + 1)])
            for i, (s, p, w, w_0) in enumerate(data, 1)
        ]
    )


def random_instance(
    sizes: Sequence[int] = (3, 4, 5), *, seed: int | str = 0, low: int = 1, high: int = 9
) -> Instance:
    """Groups of the given sizes, with every number a whole number from `low` to `high`.

    A seed gives the same instance on every machine and in every version of Python.

    >>> [group.processing_times for group in random_instance([2, 3], seed=1).groups]
    [(7, 3), (1, 1, 8)]
    """
    if not (isinstance(low, Integral) and isinstance(high, Integral) and 0 <= low <= high):
        raise InputError(f"low, high: need whole numbers, 0 <= low <= high; got {low!r}, {high!r}")
    if not isinstance(seed, Integral | str):
        raise InputError(f"seed: expected a whole number or text, got {seed!r}")
    # random() is the one method whose stream Python promises never to change.
    uniform = Random(seed if isinstance(seed, str) else int(seed)).random

    def draw(count: int) -> list[int]:
        return [low + int(uniform() * (high - low + 1)) for _ in range(count)]

    groups = []
    for i, size in enumerate(as_tuple(sizes, "sizes"), 1):
        if not isinstance(size, Integral) or int(size) < 1:
            raise InputError(f"sizes, entry {i}: expected a whole number from 1 up, got {size!r}")
        setup, due_date_cost = draw(2)
        groups.append(Group(f"G{i}", setup, draw(int(size)), draw(int(size)), due_date_cost))
    return Instance(groups)
