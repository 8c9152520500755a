"""Explorers for the order of jobs and of groups, where cost is drawn as area."""

from dataclasses import replace

from gtdue.model import Group, Instance
from gtdue.schedule import Schedule, evaluate
from gtdue.solver import assign_due_dates, coefficients, solve
from gtdue.text import one_line
from gtdue.validation import Number
from gtdue_course._readouts import excess, short_number
from gtdue_course.explorers import panels
from gtdue_course.explorers.controls import Order, due_date_cost_slider
from gtdue_course.explorers.explorer import Explorer
from gtdue_course.pictures import gantt, style


def _gap_to_best(schedule: Schedule, best: Schedule) -> str:
    gap = excess(schedule, best)
    return f"The best order is {short_number(gap)} cheaper." if gap else "No order is cheaper."


class _JobAreas(Explorer):
    """A Gantt chart above rectangles as wide as the jobs and as tall as the coefficients."""

    _group: Group
    _tallest: Number

    def _draw_background(self, picture: style.Picture) -> None:
        end = self._group.setup + sum(self._group.processing_times)
        self._chart, self._areas = panels.chart_over_panel(picture, self._group, end)
        self._areas.set_ylim(0, 1.2 * float(self._tallest or 1))
        style.style_axes(self._areas, "time", "cost per hour")
        self._areas.locator_params(axis="y", nbins=4, integer=True)

    def _draw_areas(self, schedule: Schedule) -> None:
        group = schedule.instance.groups[0]
        prices, weight = coefficients(group, schedule.method)
        spans: list[tuple[Number, Number, Number]] = [(0, group.setup, weight)]
        spans += [(j.start, j.completion, c) for j, c in zip(schedule.jobs, prices, strict=True)]
        corners = [gantt.box(start, end, 0, height) for start, end, height in spans]
        gantt.draw(self._chart, schedule)
        gantt.boxes(self._areas, corners[:1], facecolor="white", hatch="//")
        gantt.boxes(self._areas, corners[1:], facecolor=style.JOB)
        for start, end, height in spans:
            text = f"{short_number(height)}×{short_number(end - start)}"
            if not panels.fits(self._areas, end - start, text):
                text = short_number(height)  # the width can be read off the axis
            if panels.fits(self._areas, end - start, text):
                panels.note(self._areas, (start + end) / 2, height, text, (0, 8))


class JobOrderExplorer(_JobAreas):
    """Swap a group's jobs. The due dates follow, always the best for the order."""

    def __init__(self, group: Group, method: str = "CON") -> None:
        self._instance, self._group = panels.alone(group), group
        self._best = solve(self._instance, method)
        prices, weight = coefficients(group, method)
        self._tallest = max(*prices, weight)
        alt = "A Gantt chart above one rectangle per job, whose areas add up to the cost."
        super().__init__(
            {"order": Order("job order", group.job_names)}, panels.stacked_height(), alt
        )

    def _draw_frame(self, order: tuple[str, ...]) -> tuple[Schedule, str]:
        method = self._best.method
        plan = assign_due_dates(self._instance, method, job_orders={self._group.name: order})
        schedule = evaluate(self._instance, method, plan)
        self._draw_areas(schedule)
        return (
            schedule,
            f"The areas add up to the same cost. {_gap_to_best(schedule, self._best)}",
        )


class BestOrderExplorer(_JobAreas):
    """Slide w_0, and watch the optimal CON order of a group change shape."""

    def __init__(self, group: Group) -> None:
        self._group = panels.alone(group).groups[0]
        self._tallest = sum(group.position_weights)
        alt = "The optimal schedule of one group above the price of each position."
        super().__init__({"w_0": due_date_cost_slider(group, 12)}, panels.stacked_height(), alt)

    def _draw_frame(self, w_0: Number) -> tuple[Schedule, str]:
        schedule = solve(Instance([replace(self._group, due_date_cost=w_0)]), "CON")
        self._draw_areas(schedule)
        times = ", ".join(short_number(job.completion - job.start) for job in schedule.jobs)
        due_date = short_number(schedule.jobs[0].due_date)
        return (
            schedule,
            f"Processing times in the best order: {one_line(times, 60)}. d = {due_date}.",
        )


class GroupOrderExplorer(Explorer):
    """Swap neighbouring groups. Job orders and due dates are always the best."""

    def __init__(self, instance: Instance, method: str = "CON") -> None:
        self._best = solve(instance, method)
        self._weights = {g.name: coefficients(g, method)[1] for g in instance.groups}
        alt = (
            "Each group is a block as tall as its weight; the area to its left is its wait's cost."
        )
        height = 3.0 + panels.METER_HEIGHT if style.narrow() else 3.8
        super().__init__({"order": Order("group order", list(self._weights))}, height, alt)

    def _draw_background(self, picture: style.Picture) -> None:
        best = self._best
        self._stack = panels.beside_meter(picture, 0.7, 0.1, picture.get_size_inches()[1] - 0.1)
        end, total = float(best.jobs[-1].completion or 1), float(sum(self._weights.values()) or 1)
        self._stack.set(xlim=(0, 1.01 * end), ylim=(0, 1.02 * total))
        style.style_axes(self._stack, "time", "weight, stacked")
        self._meter = panels.frame_meter(picture, self._priced(best.group_order[::-1]).cost)

    def _priced(self, order: list[str]) -> Schedule:
        instance, method = self._best.instance, self._best.method
        plan = assign_due_dates(instance, method, order, self._best.plan.job_orders)
        return evaluate(instance, method, plan)

    def _label(
        self, left: Number, right: Number, y: Number, text: str, cut: str, fill: str
    ) -> None:
        """Write the text in a block, or what comes before `cut` if only that has room."""
        for shown in (text, text.rpartition(cut)[0]):
            if panels.fits(self._stack, right - left, shown):
                return panels.note(self._stack, (left + right) / 2, y, shown, backgroundcolor=fill)

    def _draw_frame(self, order: tuple[str, ...]) -> tuple[Schedule, str]:
        schedule, axes = self._priced(list(order)), self._stack
        total = top = sum(self._weights.values())
        blocks, waits, terms = [], [], []
        for group in schedule.groups:
            weight, start, end = self._weights[group.group], group.start, group.jobs[-1].completion
            blocks.append(gantt.box(start, end, top, top - weight))
            waits.append(gantt.box(0, start, top, top - weight))
            terms.append(weight * start)
            name = f"{one_line(group.group, 10)}: {short_number(end - start)} h"
            wait = f"{short_number(weight)}×{short_number(start)} = {short_number(weight * start)}"
            if weight > total / 16:
                self._label(start, end, top - weight / 2, name, ": ", style.JOB)
                self._label(0, start, top - weight / 2, wait, " = ", style.PALE_ACCENT)
            top -= weight
        gantt.boxes(axes, blocks, facecolor=style.JOB, linewidth=1.6, zorder=2)
        gantt.boxes(axes, waits, facecolor=style.PALE_ACCENT, edgecolor="#D9B85C", hatch="x")
        gantt.boxes(axes, waits, facecolor="none")
        panels.draw_meter(self._meter, schedule, self._best)
        waiting = f"Waiting (the hatched areas) accounts for {short_number(sum(terms))} of it"
        rest = f"the other {short_number(schedule.cost - sum(terms))} never changes"
        return schedule, f"{waiting}; {rest}. {_gap_to_best(schedule, self._best)}"
