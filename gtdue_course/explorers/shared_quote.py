"""Explorers for the one number that a CON or SLK group is quoted (Lemmas 2 to 4)."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

from matplotlib.axes import Axes

from gtdue.model import Group
from gtdue.schedule import Schedule
from gtdue.solver import breakpoints, median_position, pulls
from gtdue.validation import Number
from gtdue_course._readouts import short_number
from gtdue_course.explorers import balance, panels
from gtdue_course.explorers.balance import Post
from gtdue_course.explorers.controls import due_date_cost_slider, slider, stops
from gtdue_course.explorers.dragging import DateMark, mark_in_rows
from gtdue_course.explorers.explorer import Explorer
from gtdue_course.pictures import gantt, style


class _QuoteExplorer(Explorer):
    """A cost curve over the quote, below whatever the subclass draws."""

    _curve: Axes

    def _prepare(self, group: Group, method: str, covered: bool) -> dict[str, Any]:
        self._instance, self._group = panels.alone(group), group
        self._letter, self._method = panels.quote_letter(method), method.upper()
        self._due_dates, self._covered = (self._letter,), covered
        self._breakpoints = breakpoints(method, group.setup, group.processing_times)
        self._stops = stops(self._breakpoints[-1] * 1.14, self._breakpoints)
        self._bends = [*self._breakpoints, self._stops[-1]]
        self._costs = [panels.quoting(self._instance, method, t).cost for t in self._bends]
        name = "due date d" if self._method == "CON" else "slack q"
        return {self._letter: slider(name, self._stops, self._breakpoints[-1] / 4)}

    def _frame_curve(self, axes: Any, end: Number, ceiling: Number) -> None:
        axes.set(xlim=(-0.012 * float(end), 1.02 * float(end)), ylim=(0, float(ceiling or 1)))
        style.style_axes(axes, f"time, and the value of ${self._letter}$", "cost")
        axes.locator_params(axis="y", nbins=4)
        for time in self._breakpoints[1:]:
            axes.axvline(float(time), **panels.GUIDE)

    def _draw_cover(self) -> None:
        panels.cover(self._curve, self._letter)

    def _weigh(self, group: Group, quote: Number) -> tuple[Number, Number, Number]:
        """The weight to the left of the quote (with w_0), right on it, and to its right."""
        times, (left, right) = self._breakpoints[1:], pulls(group)
        before, up_to = bisect_left(times, quote), bisect_right(times, quote)
        return left[before], sum(group.position_weights[before:up_to]), right[up_to]

    def _verdict(self, group: Group, quote: Number) -> str:
        left, on, right = self._weigh(group, quote)
        if right > left + on:
            return f"A larger {self._letter} saves {short_number(right - left - on)} per hour."
        if quote > 0 and left > right + on:
            return f"A smaller {self._letter} saves {short_number(left - right - on)} per hour."
        return f"No move saves anything: this {self._letter} is a best one."


class DueDateExplorer(_QuoteExplorer):
    """Slide a group's d (CON) or q (SLK) over its Gantt chart and its cost curve.

    `covered` hides the curve until the first move.
    """

    def __init__(self, group: Group, method: str = "CON", *, covered: bool = False) -> None:
        controls = self._prepare(group, method, covered)
        alt = f"A Gantt chart above the cost of each {self._letter}."
        super().__init__(controls, panels.stacked_height(), alt)

    def _draw_background(self, picture: style.Picture) -> None:
        furthest = panels.quoting(self._instance, self._method, self._stops[-1])
        end = gantt.horizon(furthest)
        self._chart, self._curve = panels.chart_over_panel(picture, self._group, end)
        gantt.draw_work(self._chart, furthest)
        for time in self._breakpoints[1:]:
            self._chart.axvline(float(time), **panels.GUIDE)
        self._frame_curve(self._curve, end, 1.12 * max(self._costs))
        panels.line(
            self._curve, self._bends, self._costs, marker="o", markersize=4, markevery=slice(-1)
        )
        self._draw_slopes(rows=2 if style.narrow() else 1)

    def _draw_slopes(self, rows: int) -> None:
        """Under each piece that has room. Pieces take the rows in turn, so two rows give more."""
        pieces = pairwise(zip(self._bends, self._costs, strict=True))
        for index, ((a, cost_a), (b, cost_b)) in enumerate(pieces):
            below, _, above = self._weigh(self._group, (a + b) / 2)
            slope = f"{'+' if below > above else ''}{short_number(below - above)}".replace("-", "−")
            text = f"slope {slope}" if panels.fits(self._curve, b - a, f"slope {slope}") else slope
            clear = min(cost_a, cost_b) > rows * max(self._costs) / 6
            if clear and panels.fits(self._curve, rows * (b - a), text):
                shift = (0, 9 + 13 * (index % rows))
                panels.note(self._curve, (a + b) / 2, 0, text, shift, color=style.MUTED)

    def _date_marks(self, values: Mapping[str, Any]) -> list[DateMark]:
        marks = super()._date_marks(values)
        if self._method == "SLK":  # each job's diamond stands its own length to the right of q
            for row, time in enumerate(self._group.processing_times):
                marks.append(
                    mark_in_rows("q", self._chart, values["q"] + time, range(row, row + 1))
                )
        return marks

    def _draw_frame(self, **values: Number) -> tuple[Schedule, str]:
        quote = values[self._letter]
        schedule = panels.quoting(self._instance, self._method, quote)
        gantt.draw_due_dates(self._chart, schedule)
        panels.cursor(self._chart, quote)
        panels.cursor(self._curve, quote, foot=0.26 if style.narrow() else 0.15)
        panels.cost_dot(self._curve, quote, schedule.cost)
        early = sum(job.lateness < 0 for job in schedule.jobs)
        tardy = sum(job.lateness > 0 for job in schedule.jobs)
        counts = f"{early} early, {len(schedule.jobs) - early - tardy} on time, {tardy} tardy"
        verdict = self._verdict(self._group, quote)
        return schedule, f"At {self._letter} = {short_number(quote)}: {counts}. {verdict}"


class BalanceExplorer(_QuoteExplorer):
    """Slide the quote and w_0, and weigh what lies on each side of the quote.

    `covered` hides the curve and its star until the first move.
    """

    def __init__(self, group: Group, method: str = "CON", *, covered: bool = False) -> None:
        controls = self._prepare(group, method, covered)
        controls["w_0"] = due_date_cost_slider(group, steps=30)
        alt = (
            "Weights stand along the time axis above the cost curve; a balance compares the sides."
        )
        super().__init__(controls, 5.4 if style.narrow() else 4.0, alt)

    def _draw_background(self, picture: style.Picture) -> None:
        left, right = panels.margin([""]), panels.right() if style.narrow() else style.WIDTH - 2.35
        self._curve = panels.place(picture, left, right, panels.BOTTOM, 2.35)
        self._frame_curve(self._curve, self._stops[-1], 1.15 * max(self._costs))
        self._chart = panels.place(picture, left, right, 2.5, 3.95)
        balance.frame_posts(self._chart, self._curve, headroom=0.25)
        self._chart.set_xticks([])
        if style.narrow():
            self._scales = panels.place(picture, 0.9, style.WIDTH - 0.5, 3.8, 5.55)
        else:
            self._scales = panels.place(picture, right + 0.1, style.WIDTH - 0.05, 0.9, 3.6)
        self._scales.set(xlim=(-1.1, 1.1), ylim=(-1.35, 1.35))
        balance.frame_scales(self._scales, pivot=0.3, foot=-0.75, half_width=0.17)

    def _draw_frame(self, w_0: Number, **values: Number) -> tuple[Schedule, str]:
        quote = values[self._letter]
        group = replace(self._group, due_date_cost=w_0)
        schedule = panels.quoting(panels.alone(group), self._method, quote)
        extra = w_0 - self._group.due_date_cost
        costs = [cost + extra * t for t, cost in zip(self._bends, self._costs, strict=True)]
        k = median_position(group)
        panels.line(self._curve, self._bends, costs)
        panels.line(self._curve, [self._breakpoints[k]], [costs[k]], **panels.STAR)
        panels.cursor(self._curve, quote)
        panels.cursor(self._chart, quote)
        panels.cost_dot(self._curve, quote, schedule.cost)
        self._draw_posts(quote, w_0)
        self._draw_scales(quote, *self._weigh(group, quote))
        best = f"best {self._letter}, {short_number(self._breakpoints[k])} (k = {k})"
        return schedule, f"{self._verdict(group, quote)} The star marks the {best}."

    def _draw_posts(self, quote: Number, w_0: Number) -> None:
        """An arrow says which way each weight pulls the quote."""
        looks = {-1: ("←{}", style.EARLY), 0: ("{}", style.INK), 1: ("{}→", style.TARDY)}
        posts = [Post(0, w_0, style.QUOTE, f"w₀ = {short_number(w_0)}")]
        for time, weight in zip(self._breakpoints[1:], self._group.position_weights, strict=True):
            arrow, colour = looks[(time > quote) - (time < quote)]
            text = short_number(weight)
            posts.append(Post(time, weight, colour, text if style.narrow() else arrow.format(text)))
        balance.draw_posts(self._chart, posts)

    def _draw_scales(self, quote: Number, left: Number, on: Number, right: Number) -> None:
        # A job that sits on the quote resists a move either way, so it joins the lighter side.
        excess = max(left - right - on, 0) - max(right - left - on, 0)
        tilt = 0.45 * balance.lean(excess, sum(self._group.position_weights) / 2)
        ends = balance.draw_beam(self._scales, pivot=0.3, arm=0.68, tilt=tilt, string=0.3)
        for (across, up), pull in zip(ends, (left, right), strict=True):
            pan = gantt.box(across - 0.32, across + 0.32, up, up - 0.36)
            gantt.boxes(self._scales, [pan], facecolor=style.JOB)
            text = short_number(pull)
            style.label(self._scales, across, up - 0.19, text, fontsize=min(13, 58 / len(text)))
        style.label(self._scales, -0.62, -0.95, "left pull")
        style.label(self._scales, 0.62, -0.95, "right pull")
        if on:
            style.label(self._scales, 0, 0.85, f"{short_number(on)} on the pivot")
        if quote == 0 and excess > 0:
            style.label(self._scales, 0, 1.1, "0 is as far as it goes")
