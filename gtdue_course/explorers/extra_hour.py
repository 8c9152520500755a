"""The explorer for the price of an hour in each position."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gtdue.model import Group
from gtdue.schedule import Schedule, evaluate
from gtdue.solver import assign_due_dates, breakpoints, pulls
from gtdue.text import counted
from gtdue.validation import Number
from gtdue_course._readouts import short_number
from gtdue_course.explorers import balance, panels
from gtdue_course.explorers.balance import Post
from gtdue_course.explorers.controls import slider
from gtdue_course.explorers.explorer import Explorer
from gtdue_course.pictures import gantt, style

MOST_HOURS = 3
SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
PIVOT, STRING, BLOCK = 1.5, 0.1, 0.28  # heights in the balance, in inches
MOVING = "#6a4a9c"  # not the colour of tardiness, as an early job's weight may move too
OLD_QUOTE: dict[str, Any] = {"color": style.MUTED, "linewidth": 1.4, "linestyle": "dotted"}


class ExtraHourExplorer(Explorer):
    """Lengthen one job, and see the best quote slide or hold at the price of the lighter pull."""

    def __init__(self, group: Group, method: str = "CON") -> None:
        self._group = panels.alone(group).groups[0]
        self._letter, self._method = panels.quote_letter(method), method.upper()
        self._positions = range(1, len(group.job_names) + 1)
        self._before = self._lengthened(position=1, hours=0)
        controls = {
            "position": slider("job in position", self._positions, 2, 340),
            "hours": slider("extra hours", range(MOST_HOURS + 1), 1, 340),
        }
        alt = (
            "A Gantt chart in which one job has extra hours. Below it, a balance compares the "
            "weights that stay behind, the left pull, with those that move, the right pull."
        )
        super().__init__(controls, 4.45 + gantt.legend_height(), alt)

    def _lengthened(self, position: int, hours: int) -> Schedule:
        """The jobs as listed, with one of them longer, under their best quote."""
        times = list(self._group.processing_times)
        times[position - 1] += hours
        instance = panels.alone(replace(self._group, processing_times=times))
        return evaluate(instance, self._method, assign_due_dates(instance, self._method))

    def _draw_background(self, picture: style.Picture) -> None:
        left, right = panels.margin(self._group.job_names), panels.right()
        end = max(gantt.horizon(self._lengthened(j, MOST_HOURS)) for j in self._positions)
        self._chart = panels.place(picture, left, right, 3.0, 4.17)
        gantt.frame(self._chart, len(self._positions), 1.15 * end, "")  # room for "+3 hours"
        gantt.legend(self._chart, lift=0.25)
        self._chart.set_xticks([])
        self._posts = panels.place(picture, left, right, 2.25, 2.98)
        events = "completions" if self._method == "CON" else "starts"
        balance.frame_posts(self._posts, self._chart, 0.55, f"time (weights stand at {events})")
        self._posts.locator_params(axis="x", integer=True, steps=[1, 2, 5, 10])
        self._scales = panels.place(picture, 0, style.WIDTH, 0, 1.7)
        self._scales.set(xlim=(-style.WIDTH / 2, style.WIDTH / 2), ylim=(0, 1.7))
        balance.frame_scales(self._scales, PIVOT, foot=PIVOT - 0.6, half_width=0.13)

    def _draw_frame(self, position: int, hours: int) -> tuple[Schedule, str]:
        after = self._lengthened(position, hours)
        group = after.instance.groups[0]
        # The job's completion moves and its start does not, so under SLK it stays behind too.
        behind = position - 1 if self._method == "CON" else position
        posts = self._weights(group, behind)
        left, right = (pull[behind] for pull in pulls(group))
        side, price = ("left", left) if left < right else ("right", right)
        old, new = (schedule.plan.due_dates[group.name] for schedule in (self._before, after))

        gantt.draw(self._chart, after)
        move = self._draw_quote(old, new, hours)
        balance.draw_posts(self._posts, posts)
        self._draw_scales([posts[: behind + 1], posts[behind + 1 :]], left, right)
        self._name_pulls(left, right, side)
        each = (
            f"each extra hour in position {position} costs the {side} pull, {short_number(price)}"
        )
        if not hours:
            return after, f"No hours are added yet: {each}."
        self._draw_hours(after, position, hours)
        return after, (
            f"The best {move}, and {each}. The cost goes from {short_number(self._before.cost)} "
            f"to {short_number(after.cost)}: a rise of {counted(hours, 'hour')} × "
            f"{short_number(price)} = {short_number(hours * price)}."
        )

    def _weights(self, group: Group, behind: int) -> list[Post]:
        """w_0 and each position's weight, of which the first `behind` do not move."""
        times = breakpoints(self._method, group.setup, group.processing_times)
        posts = []
        for j, weight in enumerate([group.due_date_cost, *group.position_weights]):
            colour = style.QUOTE if j == 0 else style.MUTED if j <= behind else MOVING
            name = f"w{j}".translate(SUBSCRIPTS)
            text = name if style.narrow() else f"{name} = {short_number(weight)}"
            posts.append(Post(times[j], weight, colour, text))
        return posts

    def _draw_hours(self, after: Schedule, position: int, hours: int) -> None:
        """Hatch the end of the job, and show the jobs that it pushes along."""
        chart, row, end = self._chart, position - 1, after.jobs[position - 1].completion
        extra = gantt.box(end - hours, end, row + gantt.BAR_TOP, row + gantt.BAR_BOTTOM)
        gantt.boxes(chart, [extra], facecolor=style.ACCENT, hatch="xxx", zorder=3.2)
        for axes in (chart, self._posts):
            band = gantt.box(end - hours, end, *axes.get_ylim())
            gantt.boxes(axes, [band], facecolor=style.PALE_ACCENT, linewidth=0, zorder=0)
        middle = (gantt.BAR_TOP + gantt.BAR_BOTTOM) / 2
        text = f"+{hours} h" if style.narrow() else f"+{counted(hours, 'hour')}"
        panels.note(chart, end, row + middle, text, (4, 0), ha="left", weight="bold")
        for later, job in enumerate(after.jobs[position:], position):
            panels.arrow(chart, job.start - hours, job.start, later + middle)

    def _draw_quote(self, old: Any, new: Any, hours: int) -> str:
        """The best quote, and its old place if it slid. Return what it did, in words."""
        chart = self._chart
        move = f"{self._letter} {'holds at' if hours else 'is'} {short_number(old)}"
        if new != old:
            move = f"{self._letter} slides from {short_number(old)} to {short_number(new)}"
            panels.line(chart, [old, old], chart.get_ylim(), zorder=3.5, **OLD_QUOTE)
        panels.cursor(chart, new)
        panels.heading(chart, new, f"the best {move}")
        return move

    def _draw_scales(self, pans: Sequence[Sequence[Post]], left: Number, right: Number) -> None:
        """Each pull hangs from the beam as a row of blocks, each as wide as its weight."""
        axes, total = self._scales, float(left + right) or 1
        tilt = 0.2 / _arm() * balance.lean(left - right, total / 5)
        scale = 1.7 * _arm() / total
        ends = balance.draw_beam(axes, PIVOT, _arm(), tilt, STRING)
        for (across, up), pan, pull in zip(ends, pans, (left, right), strict=True):
            edge = across - scale * float(pull) / 2
            for post in pan:
                width, text = scale * float(post.weight), short_number(post.weight)
                block = gantt.box(edge, edge + width, up, up - BLOCK)
                gantt.boxes(axes, [block], facecolor=post.colour)
                if panels.fits(axes, width, text):
                    middle = edge + width / 2, up - BLOCK / 2
                    style.label(axes, *middle, text, color="white", weight="bold")
                edge += width

    def _name_pulls(self, left: Number, right: Number, paid: str) -> None:
        # "When", not "if": sliding a quote that should hold need not cost the whole left pull.
        for across, side, pull, which, verb in (
            (-_arm(), "left", left, "stay behind", "slides"),
            (_arm(), "right", right, "move", "holds"),
        ):
            name = f"{side} pull: {short_number(pull)}"
            style.label(self._scales, across, 0.77, name, weight="bold")
            style.label(self._scales, across, 0.57, f"weights that {which},")
            style.label(self._scales, across, 0.37, f"paid when {self._letter} {verb}")
            if side == paid:
                reason = "level" if left == right else "lighter"
                text = f" {reason}: the price{'' if style.narrow() else ' of an hour'} "
                look = {"weight": "bold", "backgroundcolor": style.ACCENT}
                style.label(self._scales, across, 0.14, text, **look)


def _arm() -> float:
    """Half the length of the beam, in inches."""
    return min(style.WIDTH / 4, 1.7)
