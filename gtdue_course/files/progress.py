"""A running count on a terminal, for work that takes a while."""

import sys
from collections.abc import Iterable, Iterator
from time import monotonic
from typing import TypeVar

Item = TypeVar("Item")
PAUSE = 0.5  # seconds before the first count, and between counts


def with_progress(items: Iterable[Item], doing: str) -> Iterator[Item]:
    """Show 'reading row 120,000' on standard error if that is a terminal, and wipe it after."""
    if not getattr(sys.stderr, "isatty", bool)():  # pythonw has no standard error
        yield from items
        return
    due, line = monotonic() + PAUSE, ""
    try:
        for count, item in enumerate(items, 1):
            if count % 100 == 0 and monotonic() >= due:
                due, line = monotonic() + PAUSE, f"gtdue: {doing} {count:,}"
                print(line, end="\r", file=sys.stderr, flush=True)
            yield item
    finally:
        if line:
            print(" " * len(line), end="\r", file=sys.stderr, flush=True)
