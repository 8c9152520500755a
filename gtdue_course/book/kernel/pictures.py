"""The pictures of gtdue_course in a browser, which has no matplotlib. chart.css styles them."""

from collections.abc import Iterator
from fractions import Fraction
from html import escape
from math import ceil, floor, log10
from typing import Any, NoReturn

import gtdue_course
from gtdue import Instance, Plan, Schedule, evaluate, solve
from gtdue.text import html_text, number_text
from gtdue.validation import Number
from gtdue_course._readouts import cost_in_parts, distance_to_optimum, short_number

CHART, PLAN = "text/x-gtdue-chart", "application/x-gtdue-plan+json"
KEY = {"setup": "setup", "job": "job", "due": "due date", "early": "early", "tardy": "tardy"}
AXIS_CHARACTERS = 24


class Gantt:
    """Stands in for `gantt`: the same chart, in HTML."""

    def __init__(self, schedule: Schedule, title: str | None = None) -> None:
        self._schedule = schedule
        self._title = title or f"{schedule.method} schedule, cost {number_text(schedule.cost)}"

    def __repr__(self) -> str:
        return f"{self._title}\n{self._schedule}"

    def _repr_mimebundle_(self) -> dict[str, Any]:
        table = f"<details><summary>As a table</summary>{self._schedule._repr_html_()}</details>"
        return {CHART: chart(self._schedule, self._title) + table}


class PlanGame:
    """Stands in for `PlanExplorer`. live/plan_game.js has the controls, and sets `moves`."""

    moves: dict[str, Any] | None = None

    def __init__(self, instance: Instance) -> None:
        self._best = solve(instance, "CON")
        self._plan = self.moves or _as_listed(instance)
        self.schedule = evaluate(instance, "CON", Plan(**self._plan))

    def _repr_mimebundle_(self) -> dict[str, Any]:
        end = ceil(self._best.jobs[-1].completion)
        state = {
            "plan": self._plan,
            "end": end,
            "cost": cost_in_parts(self.schedule),
            "words": distance_to_optimum(self.schedule, self._best),
        }
        title = f"Your plan costs {short_number(self.schedule.cost)}"
        return {CHART: chart(self.schedule, title, end), PLAN: state}


def _as_listed(instance: Instance) -> dict[str, Any]:
    """Everything in the listed order, each group promised for the hour by which it ends."""
    names = [group.name for group in instance.groups]
    runs = evaluate(instance, "CON", Plan(due_dates=dict.fromkeys(names, 0))).groups
    return {
        "group_order": names,
        "job_orders": {run.group: [job.job for job in run.jobs] for run in runs},
        "due_dates": {run.group: ceil(run.jobs[-1].completion) for run in runs},
    }


def chart(schedule: Schedule, title: str, last_time: Number = 0) -> str:
    """A Gantt chart in HTML, whose axis reaches at least `last_time`."""
    end = max(last_time, *(max(job.completion, job.due_date) for job in schedule.jobs)) or 1

    def name(tag: str, text: str, style: str = "") -> str:
        return f'<{tag} class="name" title="{escape(text)}"{style}>{html_text(text)}</{tag}>'

    def mark(kind: str, one: Number, other: Number, text: str = "") -> str:
        left, width = 100 * float(min(one, other) / end), 100 * abs(float((one - other) / end))
        return f'<i class="{kind}" style="left: {left:.2f}%; width: {width:.2f}%">{text}</i>'

    def rows() -> Iterator[str]:
        for run in schedule.groups:
            yield f'<div class="group" data-group="{escape(run.group)}">'
            yield name("b", run.group, f' style="grid-row: 1 / span {len(run.jobs)}"')
            setup = mark("setup", run.start, run.start + schedule.instance[run.group].setup)
            for job in run.jobs:
                marks = setup if job.position == 1 else ""
                marks += mark("job", job.start, job.completion)
                marks += mark(
                    "early" if job.lateness < 0 else "tardy", job.completion, job.due_date
                )
                marks += mark("due", job.due_date, job.due_date)
                yield f'{name("span", job.job)}<span class="track">{marks}</span>'
            yield "</div>"

    ticks = "".join(mark("tick", time, time, number_text(time)) for time in _ticks(end))
    key = "".join(f'<span><i class="{kind}"></i>{word}</span>' for kind, word in KEY.items())
    return (
        f'<div class="gtdue-chart" role="img" aria-label="Gantt chart. {escape(title)}">'
        f'<b>{html_text(title)}</b><div class="key">{key}</div>{"".join(rows())}'
        f'<p class="time"><span>time</span><span class="axis">{ticks}</span></p></div>'
    )


def _ticks(end: Number) -> list[Fraction]:
    """Round times up to `end`, as many as have room on a phone."""
    unit = Fraction(10) ** (floor(log10(end)) - 1)
    for size in (1, 2, 5, 10, 20, 50, 100):
        times = [i * size * unit for i in range(floor(end / (size * unit)) + 1)]
        if len(times) * (1 + max(len(number_text(time)) for time in times)) <= AXIS_CHARACTERS:
            break
    return times


def _needs_jupyter(*arguments: object, **options: object) -> NoReturn:
    raise RuntimeError("this picture can be drawn only in JupyterLab")


def install() -> None:
    """Fill in the names that gtdue_course would load from matplotlib's modules."""
    homes = gtdue_course._MODULE_OF
    drawn = (name for name in homes if homes[name].startswith(("explorers.", "pictures.")))
    missing = dict.fromkeys(drawn, _needs_jupyter)
    vars(gtdue_course).update(missing, gantt=Gantt, PlanExplorer=PlanGame)
