"""What ends any piece of work: an allowance that runs out, the clock, or an interrupt.

Allowances count steps, so that a verdict is the same on every computer. The clock is there for
SymPy's work, which cannot be counted. It can withhold a verdict or a working, and never give one.
"""

import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf
from threading import current_thread, local, main_thread
from typing import Any


class TooLarge(Exception):
    """This way to an answer would take more steps than it is allowed. Another may do."""


class OutOfTime(Exception):
    """The whole check has taken too long."""


class _Watch(local):
    deadline = inf
    was_interrupted = False


_watch = _Watch()


def stop_if_due() -> None:
    if _watch.was_interrupted:
        raise KeyboardInterrupt
    if time.monotonic() > _watch.deadline:
        raise OutOfTime


@contextmanager
def watched(seconds: float) -> Iterator[None]:
    """Make `stop_if_due` raise after so many seconds, or after an interrupt.

    Python's own KeyboardInterrupt is not enough. One that arrives while a Z3 object is being
    freed is lost, and one that arrives in a call to Z3 turns into another error.
    """
    usual, deadline = signal.getsignal(signal.SIGINT), _watch.deadline

    def on_interrupt(*details: Any) -> None:
        _watch.was_interrupted = True
        signal.default_int_handler(*details)

    listens = usual is signal.default_int_handler and current_thread() is main_thread()
    try:
        _watch.deadline = min(deadline, time.monotonic() + seconds)
        if listens:
            signal.signal(signal.SIGINT, on_interrupt)
        yield
    finally:
        _watch.deadline = deadline
        if listens:
            signal.signal(signal.SIGINT, usual)
            was_interrupted, _watch.was_interrupted = _watch.was_interrupted, False
            if was_interrupted:
                raise KeyboardInterrupt from None
