"""Explorers for one job's own due date under DIF (Lemmas 5 and 6)."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from gtdue.model import Group
from gtdue.schedule import Schedule
from gtdue.solver import completion_times
from gtdue.validation import InputError, Number
from gtdue_course._readouts import short_number
from gtdue_course.explorers import panels
from gtdue_course.explorers.controls import slider, stops
from gtdue_course.explorers.dragging import DateMark, mark_in_rows
from gtdue_course.explorers.explorer import Explorer
from gtdue_course.pictures import gantt, style


class _OneJobExplorer(Explorer):
    """One job's cost over its due date. The other jobs are quoted their completion times."""

    _due_dates = ("d_j",)
    _position: int  # the job's, unless a control of that name chooses it
    _group: Group
    _completions: list[Number]
    _end: Number
    _ceiling: Number

    def _draw_background(self, picture: style.Picture) -> None:
        end = max(self._end, self._completions[-1])
        self._chart, self._curve = panels.chart_over_panel(picture, self._group, end)
        self._curve.set_ylim(0, 1.2 * float(self._ceiling or 1))
        style.style_axes(self._curve, "time, and the value of $d_j$", "this job's cost")
        self._curve.locator_params(axis="y", nbins=4)

    def _date_marks(self, values: Mapping[str, Any]) -> list[DateMark]:
        """The job's own row and its curve. The other rows hold other jobs' dates, which stay."""
        j = values.get("position") or self._position
        in_row = mark_in_rows("d_j", self._chart, values["d_j"], range(j - 1, j))
        return [in_row, in_row._replace(top=1 - self._curve.get_position().y1, bottom=1)]

    def _draw_job(self, group: Group, j: int, due_date: Number) -> Schedule:
        due_dates = [due_date if i == j else C for i, C in enumerate(self._completions, 1)]
        schedule = panels.quoting(panels.alone(group), "DIF", due_dates)
        C, w, w_0 = self._completions[j - 1], group.position_weights[j - 1], group.due_date_cost
        gantt.draw(self._chart, schedule, marked=[j - 1])
        panels.line(self._curve, [0, C], [w * C, w_0 * C], color=style.TARDY, linewidth=2.5)
        if self._end > C:
            furthest = w * (self._end - C) + w_0 * self._end
            panels.line(self._curve, [C, self._end], [w_0 * C, furthest], **gantt.EARLY_LINE)
        self._curve.axvline(float(C), **panels.GUIDE)
        left, right = self._chart.get_xlim()
        row = gantt.box(left, right, j - 1, j)
        gantt.boxes(self._chart, [row], facecolor=style.PALE_ACCENT, linewidth=0, zorder=0)
        panels.cursor(self._curve, due_date)
        panels.cost_dot(self._curve, due_date, schedule.jobs[j - 1].cost)
        return schedule


class NeverEarlyExplorer(_OneJobExplorer):
    """Slide one job's due date past its completion. `covered` hides the curve until a move."""

    def __init__(self, group: Group, *, covered: bool = False) -> None:
        self._covered = covered
        self._group = panels.alone(group).groups[0]
        self._completions = completion_times(group.setup, group.processing_times)
        dates = stops(1.2 * self._completions[-1], self._completions)
        self._end = dates[-1]
        self._ceiling = max(
            max(w * C, w * (self._end - C) + group.due_date_cost * self._end)
            for w, C in zip(group.position_weights, self._completions, strict=True)
        )
        positions = range(1, len(self._completions) + 1)
        controls = {
            "d_j": slider("due date", dates, self._completions[0] / 2),
            "position": slider("job in position", positions, 1, 300),
        }
        alt = "A Gantt chart above one job's cost for each due date that it could be given."
        super().__init__(controls, panels.stacked_height(), alt)

    def _draw_cover(self) -> None:
        panels.cover(self._curve, "the date")

    def _draw_frame(self, d_j: Number, position: int) -> tuple[Schedule, str]:
        schedule = self._draw_job(self._group, position, d_j)
        job = schedule.jobs[position - 1]
        words = f"{job.job} completes at {short_number(job.completion)} and costs "
        words += f"{short_number(job.cost)}. "
        if job.lateness < 0:
            saving = job.cost - self._group.due_date_cost * job.completion
            return (
                schedule,
                words + f"It is early: quoting its completion saves {short_number(saving)}.",
            )
        return schedule, words + ("It is tardy." if job.lateness else "It is exactly on time.")


class AllOrNothingExplorer(_OneJobExplorer):
    """Tip one job's cost line by sliding its position's weight across w_0.

    `covered` hides the line until the first move.
    """

    def __init__(self, group: Group, position: int = 1, *, covered: bool = False) -> None:
        self._covered = covered
        self._group = panels.alone(group).groups[0]
        self._completions = completion_times(group.setup, group.processing_times)
        if not isinstance(position, int) or not 1 <= position <= len(self._completions):
            raise InputError(f"position: expected 1 to {len(self._completions)}, got {position!r}")
        self._position, self._end = position, self._completions[position - 1]
        w, w_0 = group.position_weights[position - 1], group.due_date_cost
        weights = stops(max(2 * w_0, w), [w, w_0], steps=20)
        self._ceiling = weights[-1] * self._end
        dates = [date for date in stops(self._end, [self._end]) if date <= self._end]
        controls = {
            "w_j": slider("position weight", weights, w),
            "d_j": slider("due date", dates, self._end / 2),
        }
        alt = "A Gantt chart above one job's cost, a straight line that tips with the weight."
        super().__init__(controls, panels.stacked_height(), alt)

    def _draw_cover(self) -> None:
        for line in self._curve.lines:
            line.set_clip_on(True)  # or the star at 0 would stick out
        panels.cover(self._curve, "the weight")

    def _draw_frame(self, w_j: Number, d_j: Number) -> tuple[Schedule, str]:
        j, C, w_0 = self._position, self._end, self._group.due_date_cost
        weights = [w_j if i == j else w for i, w in enumerate(self._group.position_weights, 1)]
        schedule = self._draw_job(replace(self._group, position_weights=weights), j, d_j)
        best, lowest = C if w_j > w_0 else 0, min(w_j, w_0) * C
        panels.line(self._curve, [best], [lowest], **panels.STAR)
        compared = f"The weight {short_number(w_j)} {{}} w₀ = {short_number(w_0)}, so the line {{}}"
        if w_j == w_0:
            words = compared.format("equals", "is level: every date up to the completion ties")
        elif w_j > w_0:
            words = compared.format("is above", f"falls: quote the completion, {short_number(C)}")
        else:
            words = compared.format("is below", "rises: quote 0")
        return schedule, f"{words}. At the star this job costs {short_number(lowest)}."
