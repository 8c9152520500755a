"""Explorers that show a whole instance: planned by hand, and planned by the lemmas."""

from collections.abc import Mapping
from typing import Any

from gtdue.model import METHODS, Instance, Plan
from gtdue.schedule import Schedule, evaluate
from gtdue.solver import assign_due_dates, solve
from gtdue.text import one_line
from gtdue.validation import Number
from gtdue_course._readouts import distance_to_optimum, short_number
from gtdue_course.explorers import panels
from gtdue_course.explorers.controls import Order, choice, choice_slider, slider, stops
from gtdue_course.explorers.dragging import DateMark, mark_in_rows
from gtdue_course.explorers.explorer import Explorer
from gtdue_course.pictures import gantt, style


def _height(chart: float) -> float:
    return chart + gantt.legend_height() + panels.METER_HEIGHT * style.narrow()


class _WholePlan(Explorer):
    """A Gantt chart beside the cost and the optimum."""

    _instance: Instance
    _end: Number
    _ceiling: Number

    def _draw_background(self, picture: style.Picture) -> None:
        groups = self._instance.groups
        jobs = [name for group in groups for name in group.job_names]
        gap = 0.15 + 0.12 * max(len(gantt.short_name(group.name)) for group in groups)
        self._chart = panels.beside_meter(picture, panels.margin(jobs), gap, panels.top(picture))
        gantt.frame(self._chart, len(jobs), float(self._end))
        gantt.legend(self._chart)
        self._meter = panels.frame_meter(picture, self._ceiling)

    def _draw(self, schedule: Schedule, best: Schedule) -> None:
        gantt.draw(self._chart, schedule)
        panels.draw_meter(self._meter, schedule, best)


class PlanExplorer(_WholePlan):
    """Make every decision of a CON schedule by hand, and see how far the optimum is."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._best = instance, solve(instance, "CON")
        finish = self._best.jobs[-1].completion
        dates = stops(finish, [job.due_date for job in self._best.jobs])
        self._end, self._ceiling = dates[-1], 2.5 * self._best.cost
        controls = {"group_order": Order("group order", [g.name for g in instance.groups])}
        controls["group_order"].layout.width = "100%"  # a row to itself
        clock: Number = 0
        for group in instance.groups:
            clock += group.setup + sum(group.processing_times)
            name = one_line(group.name, 10)
            controls[f"jobs {group.name}"] = Order(name, group.job_names)
            controls[f"d {group.name}"] = slider(f"{name} due", dates, clock)
        self._due_dates = [f"d {group.name}" for group in instance.groups]
        alt = "A Gantt chart of your plan beside its cost and the optimum."
        super().__init__(controls, _height(2.9), alt)

    def _date_marks(self, values: Mapping[str, Any]) -> list[DateMark]:
        marks, row = [], 0
        for name in values["group_order"]:
            rows = range(row, row := row + len(values[f"jobs {name}"]))
            marks.append(mark_in_rows(f"d {name}", self._chart, values[f"d {name}"], rows))
        return marks

    def _draw_frame(self, group_order: tuple[str, ...], **values: Any) -> tuple[Schedule, str]:
        plan = Plan(
            group_order=group_order,
            job_orders={name: values[f"jobs {name}"] for name in group_order},
            due_dates={name: values[f"d {name}"] for name in group_order},
        )
        schedule = evaluate(self._instance, "CON", plan)
        self._draw(schedule, self._best)
        return schedule, distance_to_optimum(schedule, self._best)


class AlgorithmExplorer(_WholePlan):
    """Apply the course's three rules to an instance one at a time, under each method."""

    _STAGES = (
        ("none", "Everything runs as listed, and every quote is 0."),
        ("quotes", "Lemmas 3, 4 and 6 give the best quotes for the listed order."),
        ("+ jobs", "In each group, the longest job takes the cheapest position."),
        ("+ groups", "Lemma 7 sorts the groups by length over weight. This is optimal."),
    )

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._schedules = {method: self._stages(method) for method in METHODS}
        every = [schedule for stages in self._schedules.values() for schedule in stages]
        self._end = max(map(gantt.horizon, every))
        self._ceiling = max(schedule.cost for schedule in every)
        stages = [(name, index) for index, (name, _) in enumerate(self._STAGES)]
        controls = {
            "stage": choice_slider("rules applied", stages, 0),
            "method": choice("method", METHODS),
        }
        alt = "A Gantt chart beside its cost, which falls to the optimum as each rule is applied."
        super().__init__(controls, _height(3.5), alt)

    def _stages(self, method: str) -> list[Schedule]:
        instance, best = self._instance, solve(self._instance, method)
        zeros = {g.name: [0] * len(g.job_names) if method == "DIF" else 0 for g in instance.groups}
        plans = [
            Plan(due_dates=zeros),
            assign_due_dates(instance, method),
            assign_due_dates(instance, method, job_orders=best.plan.job_orders),
            best.plan,
        ]
        return [evaluate(instance, method, plan) for plan in plans]

    def _draw_frame(self, stage: int, method: str) -> tuple[Schedule, str]:
        stages = self._schedules[method]
        self._draw(stages[stage], stages[-1])
        words = self._STAGES[stage][1]
        if stage:
            words += f" The rule saved {short_number(stages[stage - 1].cost - stages[stage].cost)}."
        return stages[stage], words
