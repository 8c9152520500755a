"""The pictures of gtdue_course in a browser, which has no matplotlib. live.css draws the chart."""

from collections.abc import Iterator
from itertools import count
from typing import Any, NoReturn

import gtdue_course
from gtdue import Instance, Plan, Schedule, evaluate, solve
from gtdue.schedule import cost_parts
from gtdue.text import html_text, number_text
from gtdue.validation import Number

CHART, PLAN = "text/x-gtdue-chart", "application/x-gtdue-plan+json"
KEY = {"setup": "setup", "job": "job", "due": "due date", "early": "early", "tardy": "tardy"}
MOST_TICKS = 8


class Gantt:
    """Stands in for `gantt`: the same chart, in HTML."""

    def __init__(self, schedule: Schedule, title: str | None = None) -> None:
        self._schedule = schedule
        self._title = title or f"{schedule.method} schedule, cost {number_text(schedule.cost)}"

    def __repr__(self) -> str:
        return f"{self._title}\n{self._schedule}"

    def _repr_mimebundle_(self) -> dict[str, Any]:
        table = f"<details><summary>As a table</summary>{self._schedule._repr_html_()}</details>"
        return {CHART: _chart(self._schedule, self._title) + table}


class PlanGame:
    """Stands in for `PlanExplorer`. live/plan_game.js has the controls, and sets `moves`."""

    moves: dict[str, Any] | None = None

    def __init__(self, instance: Instance) -> None:
        self._best = solve(instance, "CON")
        self._plan = self.moves or _as_listed(instance)
        self.schedule = evaluate(instance, "CON", Plan(**self._plan))

    def _repr_mimebundle_(self) -> dict[str, Any]:
        cost = number_text(self.schedule.cost)
        early, tardy, quote = map(number_text, cost_parts(self.schedule))
        words = "You have matched the optimum."
        if excess := self.schedule.cost - self._best.cost:
            words = f"That is {number_text(excess)} above the optimum."
        state = {
            "plan": self._plan,
            "end": self._best.jobs[-1].completion,
            "cost": f"Cost {cost} = earliness {early} + tardiness {tardy} + quote {quote}",
            "words": words,
        }
        return {CHART: _chart(self.schedule, "Your plan"), PLAN: state}


def _as_listed(instance: Instance) -> dict[str, Any]:
    """Everything in the listed order, each group promised for the time that it ends."""
    names = [group.name for group in instance.groups]
    runs = evaluate(instance, "CON", Plan(due_dates=dict.fromkeys(names, 0))).groups
    return {
        "group_order": names,
        "job_orders": {run.group: [job.job for job in run.jobs] for run in runs},
        "due_dates": {run.group: run.jobs[-1].completion for run in runs},
    }


def _chart(schedule: Schedule, title: str) -> str:
    end = float(max(max(job.completion, job.due_date) for job in schedule.jobs)) or 1

    def mark(kind: str, one: Number, other: Number, text: str = "") -> str:
        left, width = (100 * float(min(one, other)) / end, 100 * abs(float(one - other)) / end)
        return f'<i class="{kind}" style="left: {left:.2f}%; width: {width:.2f}%">{text}</i>'

    def rows() -> Iterator[str]:
        for run in schedule.groups:
            yield f'<div class="group" data-group="{html_text(run.group)}">'
            setup = mark("setup", run.start, run.start + schedule.instance[run.group].setup)
            for job in run.jobs:
                marks = setup if job.position == 1 else ""
                marks += mark("job", job.start, job.completion)
                marks += mark(
                    "early" if job.lateness < 0 else "tardy", job.completion, job.due_date
                )
                marks += mark("due", job.due_date, job.due_date)
                yield f'<span>{html_text(job.job)}</span><span class="track">{marks}</span>'
            yield "</div>"

    steps = (size * 10**power for power in count() for size in (1, 2, 5))
    step = next(step for step in steps if step * MOST_TICKS >= end)
    ticks = "".join(mark("tick", time, time, str(time)) for time in range(0, int(end) + 1, step))
    key = "".join(f'<span><i class="{kind}"></i>{word}</span>' for kind, word in KEY.items())
    return (
        f'<div class="gtdue-chart" role="img" aria-label="Gantt chart. {html_text(title)}">'
        f'<b>{html_text(title)}</b><div class="key">{key}</div>{"".join(rows())}'
        f'<span>time</span><span class="axis">{ticks}</span></div>'
    )


def _needs_jupyter(*arguments: object, **options: object) -> NoReturn:
    raise RuntimeError("this picture can be drawn only in JupyterLab")


def install() -> None:
    """Fill in the names that gtdue_course would load from matplotlib's modules."""
    homes = gtdue_course._MODULE_OF
    drawn = (name for name in homes if homes[name].startswith(("explorers.", "pictures.")))
    missing = dict.fromkeys(drawn, _needs_jupyter)
    vars(gtdue_course).update(missing, gantt=Gantt, PlanExplorer=PlanGame)
