"""The explorer for Lemma 1."""

from collections.abc import Mapping
from typing import Any

from gtdue.model import Group
from gtdue.schedule import Schedule
from gtdue.validation import Number
from gtdue_course._readouts import short_number
from gtdue_course.explorers import panels
from gtdue_course.explorers.controls import choice_slider, slider, stops
from gtdue_course.explorers.dragging import DateMark, mark_in_rows
from gtdue_course.explorers.explorer import Explorer
from gtdue_course.pictures import gantt, style


class IdleTimeExplorer(Explorer):
    """Put a pause into a CON group, and compare it with the same schedule squeezed shut."""

    _due_dates = ("d",)

    def __init__(self, group: Group) -> None:
        self._instance, self._group = panels.alone(group), group
        length = group.setup + sum(group.processing_times)
        pauses = stops(length / 3, steps=10)
        places = [("the setup", 0), *((f"job {j}", j) for j in range(1, len(group.job_names) + 1))]
        controls = {
            "pause": slider("pause", pauses, 0),
            "before": choice_slider("placed before", places, 0),
            "d": slider("due date d", stops(length + pauses[-1], steps=40), length),
        }
        alt = "Two Gantt charts: a schedule with a pause, and the same one with the pause cut out."
        super().__init__(controls, 3.8 + gantt.legend_height(), alt)

    def _draw_background(self, picture: style.Picture) -> None:
        left, right = panels.margin(self._group.job_names), panels.right()
        self._chart = panels.place(picture, left, right, 2.2, 3.55)
        self._squeezed = panels.place(picture, left, right, panels.BOTTOM, 1.85)
        end = float(self.controls["d"].options[-1][1])
        for axes in (self._chart, self._squeezed):
            gantt.frame(axes, len(self._group.job_names), end)
        self._chart.set(xticks=[], xlabel="")
        gantt.legend(self._chart, lift=0.23)
        gantt.draw_work(self._squeezed, panels.quoting(self._instance, "CON", 0))

    def _cut(self, pause: Number, before: int, d: Number) -> tuple[Number, Number]:
        """When the pause begins, and where d lands once it is cut out."""
        group = self._group
        begins = group.setup + sum(group.processing_times[: before - 1]) if before else 0
        return begins, min(d, max(begins, d - pause))

    def _date_marks(self, values: Mapping[str, Any]) -> list[DateMark]:
        rows = range(len(self._group.job_names))
        return [
            *super()._date_marks(values),
            mark_in_rows("d", self._squeezed, self._cut(**values)[1], rows),
        ]

    def _draw_frame(self, pause: Number, before: int, d: Number) -> tuple[Schedule, str]:
        group = self._group
        idle = [pause if j == before else 0 for j in range(len(group.job_names) + 1)]
        paused = panels.quoting(self._instance, "CON", d, idle={group.name: idle})
        begins, moved = self._cut(pause, before, d)
        squeezed = panels.quoting(self._instance, "CON", moved)
        gantt.draw_work(self._chart, paused)
        if pause:
            rows = len(group.job_names)
            band = [gantt.box(begins, begins + pause, 0, rows + 0.1)]
            gantt.boxes(self._chart, band, facecolor="#E4E4E4", linestyle="dotted", zorder=0)
            if before != rows and panels.fits(self._chart, pause, "idle"):
                panels.note(self._chart, begins + pause / 2, rows - 0.65, "idle")
        for axes, schedule, name in (
            (self._chart, paused, "With the pause"),
            (self._squeezed, squeezed, "With the pause cut out"),
        ):
            gantt.draw_due_dates(axes, schedule)
            panels.cursor(axes, schedule.jobs[0].due_date)
            title = f"{name}: cost {short_number(schedule.cost)}"
            panels.note(axes, 0, 0, title, (0, 9), ha="left", weight="bold")
        if not pause:
            return paused, "There is no pause yet, so the two schedules are the same."
        saving = short_number(paused.cost - squeezed.cost)
        return paused, (
            f"Cut the pause out of the calendar, and d = {short_number(d)} lands on "
            f"{short_number(moved)}. The cost becomes {short_number(squeezed.cost)}: {saving} less."
        )
