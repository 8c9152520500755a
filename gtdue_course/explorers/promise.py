"""The course's first explorer: one group, one promise, and what it costs."""

from gtdue.model import Group
from gtdue.schedule import Schedule, evaluate
from gtdue.solver import assign_due_dates, solve
from gtdue.validation import Number
from gtdue_course._readouts import excess, short_number
from gtdue_course.explorers import panels
from gtdue_course.explorers.controls import Order, slider, stops
from gtdue_course.explorers.explorer import Explorer
from gtdue_course.pictures import gantt, style

COST_BAR = 0.55  # inches


class PromiseExplorer(Explorer):
    """Choose a group's common due date and job order. It shows no curve, and no best plan."""

    _due_dates = ("d",)

    def __init__(self, group: Group) -> None:
        self._instance, self._group = panels.alone(group), group
        self._best = solve(self._instance, "CON")
        finish = self._best.jobs[-1].completion
        self._dates = stops(1.1 * finish, [self._best.jobs[0].due_date], steps=30)
        controls = {
            "d": slider("due date", self._dates, finish),
            "order": Order("order", group.job_names),
        }
        chart = panels.BOTTOM + 0.4 * min(max(len(group.job_names), 3), 7)
        alt = "A Gantt chart of one group with its due date, below a bar that shows the cost."
        super().__init__(controls, chart + gantt.legend_height() + COST_BAR, alt)

    def _draw_background(self, picture: style.Picture) -> None:
        edges, top = (panels.margin(self._group.job_names), panels.right()), panels.top(picture)
        self._chart = panels.place(picture, *edges, panels.BOTTOM, top - COST_BAR)
        gantt.frame(self._chart, len(self._group.job_names), float(self._dates[-1]), "hours")
        gantt.legend(self._chart)
        bar_top = picture.get_figheight() - 0.15
        self._bar = panels.place(picture, *edges, bar_top - 0.28, bar_top)
        ends = (panels.quoting(self._instance, "CON", d).cost for d in (0, self._dates[-1]))
        self._ceiling = 1.25 * float(max(ends)) or 1  # another order may cost more
        self._bar.set(xlim=(-0.012, 1.02), ylim=(0, 1))
        self._bar.set_axis_off()
        style.label(self._bar, -0.02, 0.5, "cost", ha="right", weight="bold")

    def _draw_frame(self, d: Number, order: tuple[str, ...]) -> tuple[Schedule, str]:
        job_orders = {self._group.name: order}
        schedule = panels.quoting(self._instance, "CON", d, job_orders=job_orders)
        gantt.draw(self._chart, schedule)
        panels.cursor(self._chart, d)
        length = min(float(schedule.cost) / self._ceiling, 1)
        gantt.boxes(self._bar, [gantt.box(0, length, 0.05, 0.95)], facecolor=style.PALE_ACCENT)
        style.label(self._bar, 0.02, 0.5, short_number(schedule.cost), ha="left", weight="bold")
        best_date = assign_due_dates(self._instance, "CON", job_orders=job_orders)
        if excess(schedule, evaluate(self._instance, "CON", best_date)):
            return schedule, "Another date would cost less."
        if excess(schedule, self._best):
            return schedule, "✓ The best date. A new order would save more."
        return schedule, "✓ The best date, and the best order."
