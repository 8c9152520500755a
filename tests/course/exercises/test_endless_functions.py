"""A function that never ends is stopped, and the sheet goes on."""

import sys
import threading
import time
from itertools import accumulate, count

import pytest
from sheet_support import time_limit

from gtdue_course.exercises import _watchdog, open_sheet


def spins(r, p):
    while True:
        pass


def swallows(r, p):
    while True:
        try:  # noqa: SIM105
            sum(p)
        except BaseException:
            pass


def gives_up(r, p):
    try:
        return spins(r, p)
    except BaseException:
        return p


def sleeps(r, p):
    while True:
        time.sleep(0.01)


def chatters(r, p):
    while True:
        print(r)


def yields_nothing(r, p):
    yield from (j for j in count() if j < 0)


def doubles(r, p):
    while True:
        p += p


def hoards(r, p):
    kept = []
    while True:
        kept.append([r] * 10_000)


@pytest.mark.parametrize("endless", [spins, swallows, gives_up, sleeps, chatters, yields_nothing])
@time_limit(0.05)
def test_an_endless_call_is_stopped_and_named(endless, monkeypatch, capsys):
    monkeypatch.setattr(_watchdog, "_MOST_POLLS", 20)
    threads, sheet = threading.active_count(), open_sheet("00", "s1")
    sheet.check("completion_times", endless)
    said = capsys.readouterr().out
    assert said.startswith("✗ Not yet. Your function may never end.")
    assert f"{endless.__name__}(r=" in said and len(said) < 1500
    assert threading.active_count() == threads


@pytest.mark.parametrize("greedy", [doubles, hoards])
def test_it_is_stopped_before_it_fills_the_memory(greedy, monkeypatch, capsys):
    monkeypatch.setattr(_watchdog, "MEGABYTES", 50)
    open_sheet("00", "s1").check("completion_times", greedy)
    assert "filled 50 MB of memory" in capsys.readouterr().out


@time_limit(0.05)
def test_a_loop_that_is_endless_only_on_a_tie_is_shown_the_tie(capsys):
    def stuck_when_level(w, w_0):
        k = 0
        while (slope := w_0 + sum(w[:k]) - sum(w[k:])) <= 0:
            k += slope < 0
        return k

    open_sheet("03", "s1").check("median_position", stuck_when_level)
    call = capsys.readouterr().out.splitlines()[1]
    w, w_0 = eval(call, {"stuck_when_level": lambda w, w_0: (w, w_0)})
    assert any(w_0 + sum(w[:k]) == sum(w[k:]) for k in range(len(w) + 1))


@time_limit(0.05)
def test_waiting_for_a_busy_processor_is_not_counted():
    with _watchdog.watchdog() as run:
        assert run(lambda: time.sleep(0.15) or "done") == "done"


@time_limit(0.05)
def test_a_stop_that_lands_in_a_finalizer_is_not_reported(monkeypatch):
    class Slow:
        def __del__(self):
            spins(0, [])

    class Faulty:
        def __del__(self):
            raise KeyError

    reported = []
    monkeypatch.setattr(sys, "unraisablehook", lambda lost: reported.append(lost.exc_type))
    with _watchdog.watchdog() as run, pytest.raises(_watchdog.Stopped):
        run(lambda: spins(Faulty() is None, Slow() is None))
    assert reported == [KeyError]


def test_an_endless_iterator_is_cut_short(capsys):
    open_sheet("00", "s1").check("completion_times", lambda r, p: count(r))
    assert "got 1,000 items" in capsys.readouterr().out


@pytest.fixture
def no_threads(monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    monkeypatch.setattr(_watchdog, "LINES", 20_000)


@pytest.mark.parametrize("endless", [spins, gives_up, chatters, yields_nothing])
def test_without_threads_it_is_stopped_by_its_count_of_steps(endless, no_threads, capsys):
    open_sheet("00", "s1").check("completion_times", endless)
    assert "I stopped it after more than 20,000 steps" in capsys.readouterr().out


@time_limit(0)
def test_without_threads_time_does_not_count(no_threads, capsys):
    open_sheet("00", "s1").check("completion_times", lambda r, p: [*accumulate([r, *p])][1:])
    assert "✓" in capsys.readouterr().out
