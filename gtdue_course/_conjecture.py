"""Try a claim on many small instances, and show a small one on which it fails."""

import reprlib
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count, islice, product
from numbers import Integral

from sympy.logic.boolalg import BooleanAtom

from gtdue import InputError
from gtdue.examples import random_instance
from gtdue.model import Group, Instance
from gtdue.text import counted

Claim = Callable[[Instance], object]

# Group sizes, and the values that every number runs through.
_LISTED_POSITIVE = [((1,), (1, 2, 3)), ((2,), (1, 2)), ((1, 1), (1, 2)), ((3,), (1, 2))]
_LISTED_WITH_ZEROS = [((1,), (1, 2, 0)), ((2,), (1, 0)), ((1, 1), (1, 0))]
# Small enough for a claim to call exhaustive_search on each.
_DRAWN_SIZES = [
    (2,),
    (1, 1),
    (3,),
    (2, 1),
    (1, 2),
    (4,),
    (2, 2),
    (1, 1, 1),
    (3, 3),
    (5,),
    (2, 3, 1),
]
_DRAWN_HIGHS = [4, 9, 30]


@dataclass(frozen=True, repr=False)
class Verdict:
    """A counterexample or None, and how many different instances were tried to get there."""

    counterexample: Instance | None
    tried: int

    def __bool__(self) -> bool:
        """True if one was found, as `if find_counterexample(claim):` suggests."""
        return self.counterexample is not None

    def _summary(self) -> str:
        tried = counted(self.tried, "instance")
        if self.counterexample is None:
            return f"No counterexample in {tried}, which is not a proof."
        return f"The claim is false. A counterexample, after trying {tried}:"

    def __repr__(self) -> str:
        table = "" if self.counterexample is None else f"\n{self.counterexample!r}"
        return self._summary() + table

    def _repr_html_(self) -> str:
        table = "" if self.counterexample is None else self.counterexample._repr_html_()
        return f"<p>{self._summary()}</p>{table}"


def find_counterexample(claim: Claim, *, tries: int = 2000) -> Verdict:
    """Look for an instance on which `claim(instance)` is False, among at most `tries`.

    The instances have whole numbers, at most three groups and at most six jobs, and are the same
    on every machine. The last quarter of them contain zeros: a counterexample without a zero
    teaches more. One that is found is shrunk until no job can go and no number can fall.
    """
    if not callable(claim):
        raise InputError(
            "claim: expected a function from an instance to True or False, "
            f"got {reprlib.repr(claim)}; pass the function itself, without calling it"
        )
    if isinstance(tries, bool) or not isinstance(tries, Integral) or tries < 1:
        raise InputError(f"tries: expected a whole number from 1 up, got {tries!r}")
    positive = _distinct(_candidates(_LISTED_POSITIVE, low=1))
    with_zeros = _distinct(filter(_has_zero, _candidates(_LISTED_WITH_ZEROS, low=0)))
    instances = chain(islice(positive, tries - tries // 4), islice(with_zeros, tries // 4))
    for tried, instance in enumerate(instances, 1):
        if not _holds(claim, instance):
            return Verdict(_shrink(claim, instance), tried)
    return Verdict(None, int(tries))


def _holds(claim: Claim, instance: Instance) -> bool:
    try:
        answer = claim(instance)
    except Exception as error:
        raise InputError(
            f"claim: it raised {type(error).__name__} ({error}) on the instance below. "
            f"Return True for an instance that the claim is not about.\n{instance!r}"
        ) from error
    numpy_bool = getattr(sys.modules.get("numpy"), "bool_", bool)  # NumPy may not be installed.
    if not isinstance(answer, (bool, numpy_bool, BooleanAtom)):
        advice = " Is a `return` missing?" if answer is None else ""
        raise InputError(
            f"claim: expected True or False, got {reprlib.repr(answer)} "
            f"on the instance below.{advice}\n{instance!r}"
        )
    return bool(answer)


def _candidates(
    listed: Sequence[tuple[Sequence[int], Sequence[int]]], low: int
) -> Iterator[Instance]:
    """Every tiny instance, then seeded larger ones without end."""
    for sizes, values in listed:
        for rows in product(*(product(values, repeat=2 * size + 2) for size in sizes)):
            yield _instance(rows)
    for seed in count():
        sizes = _DRAWN_SIZES[seed % len(_DRAWN_SIZES)]
        high = _DRAWN_HIGHS[seed % len(_DRAWN_HIGHS)]
        yield random_instance(sizes, seed=seed, low=low, high=high)


def _distinct(instances: Iterator[Instance]) -> Iterator[Instance]:
    seen = set()
    for instance in instances:
        if instance not in seen:
            seen.add(instance)
            yield instance


def _numbers(group: Group) -> list[int]:
    numbers = [group.setup, *group.processing_times, *group.position_weights, group.due_date_cost]
    return [int(number) for number in numbers]


def _instance(rows: Sequence[Sequence[int]]) -> Instance:
    """The inverse of `_numbers`, with one row per group."""
    return Instance(
        [
            Group(f"G{i}", row[0], row[1 : len(row) // 2], row[len(row) // 2 : -1], row[-1])
            for i, row in enumerate(rows, 1)
        ]
    )


def _has_zero(instance: Instance) -> bool:
    return any(0 in _numbers(group) for group in instance.groups)


def _shrink(claim: Claim, instance: Instance) -> Instance:
    while smaller := next((i for i in _smaller(instance) if not _holds(claim, i)), None):
        instance = smaller
    return instance


def _smaller(instance: Instance) -> Iterator[Instance]:
    """The instance less a group, less a job, or with one number lowered, though never to 0."""
    rows = [_numbers(group) for group in instance.groups]

    def with_row(i: int, row: list[int]) -> Instance:
        return _instance([*rows[:i], row, *rows[i + 1 :]])

    if len(rows) > 1:
        for i in range(len(rows)):
            yield _instance(rows[:i] + rows[i + 1 :])
    for i, row in enumerate(rows):
        size = len(row) // 2 - 1
        if size > 1:
            for dropped in product(range(1, size + 1), range(size + 1, 2 * size + 1)):
                yield with_row(i, [x for at, x in enumerate(row) if at not in dropped])
    # Numbers that must stay level with each other can only fall together.
    for value in sorted({x for row in rows for x in row if x > 1}):
        yield _instance([[x - 1 if x >= value else x for x in row] for row in rows])
    for i, row in enumerate(rows):
        for at, value in enumerate(row):
            for lower in range(1, value):
                yield with_row(i, [*row[:at], lower, *row[at + 1 :]])
