"""Stop a call that never ends.

Windows has no alarm signal, so a second thread keeps watch. A browser has no threads, and no clock
for processor time, so there the lines that the call runs are counted.

There a call is stopped only once, so a bare `except:` can defeat it. Nowhere can one operation
that never returns to Python be stopped, such as sum(itertools.count()).
"""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import process_time
from typing import Any, TypeAlias

SECONDS = 2.0  # of processor time, so that a busy computer fails no right answer
MEGABYTES = 200
LINES = 10_000_000  # about what a laptop runs in that time
_POLL = 0.01
_MOST_POLLS = 1000  # a loop that sleeps uses no processor time

Run: TypeAlias = Callable[[Callable[[], Any]], Any]


class Stopped(BaseException):
    """A call went over a limit. It is no Exception, so `except Exception` does not swallow it."""


@contextmanager
def watchdog() -> Iterator[Run]:
    """Gives `run(work)`, which returns `work()` or raises Stopped with the limit it went over."""
    try:
        watcher = _Watcher()
        watcher.thread.start()
    except (ImportError, RuntimeError):
        watcher = None
    if watcher is None:
        yield _run_counting_lines
        return
    # Python reports and drops an exception that lands in a finalizer. The next poll raises another.
    report = sys.unraisablehook
    sys.unraisablehook = lambda lost: None if lost.exc_type is Stopped else report(lost)
    try:
        yield watcher.run
    finally:
        sys.unraisablehook = report
        watcher.done.set()
        watcher.thread.join()


def _run_counting_lines(work: Callable[[], Any]) -> Any:
    left, reason = LINES, f"after more than {LINES:,} steps"

    def count(frame: Any, event: str, argument: Any) -> Any:
        nonlocal left
        left -= 1
        if left < 0:
            raise Stopped(reason)
        return count

    earlier = sys.gettrace()
    sys.settrace(count)
    try:
        result = work()
    finally:
        sys.settrace(earlier)
    if left < 0:  # the call caught Stopped, and gave up
        raise Stopped(reason)
    return result


class _Watcher:
    def __init__(self) -> None:
        import ctypes

        import psutil

        self._began: float | None = None
        self._polls = 0
        self._reason = ""
        self._process = psutil.Process()
        self._memory = self._process.memory_info().rss
        worker, stopped = ctypes.c_ulong(threading.get_ident()), ctypes.py_object(Stopped)
        self._interrupt = lambda: ctypes.pythonapi.PyThreadState_SetAsyncExc(worker, stopped)
        self.done = threading.Event()
        self.thread = threading.Thread(target=self._watch)

    def run(self, work: Callable[[], Any]) -> Any:
        self._polls, self._reason = 0, ""
        try:
            self._began = process_time()
            result = work()
        except Stopped:
            pass
        finally:
            self._began = None
        if self._reason:
            raise Stopped(self._reason)
        return result

    def _watch(self) -> None:
        while not self.done.wait(_POLL):
            self._polls += 1
            began = self._began
            # Raised again at every poll, as a bare `except:` inside the loop may catch it.
            if began is not None and (reason := self._excess(began)) and self._began is began:
                self._reason = reason
                self._interrupt()

    def _excess(self, began: float) -> str:
        if self._process.memory_info().rss - self._memory > MEGABYTES * 2**20:
            return f"when it had filled {MEGABYTES} MB of memory"
        if process_time() - began > SECONDS or self._polls > _MOST_POLLS:
            return f"after more than {SECONDS:g} seconds"
        return ""
