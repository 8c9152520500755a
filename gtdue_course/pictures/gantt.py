"""The one Gantt chart: a row per job, with its due date and how far it misses."""

from collections.abc import Collection, Sequence
from math import nan
from textwrap import wrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.transforms import blended_transform_factory

from gtdue.schedule import Schedule
from gtdue.text import counted, one_line
from gtdue.validation import Number
from gtdue_course._readouts import short_number
from gtdue_course.pictures import style
from gtdue_course.pictures.settings import default_settings

MOST_NAMED_JOBS = 36  # past this, rows are too thin for a name each
LINE_HEIGHT = 0.165  # inches
LONGEST_NAME = 18
BAR_TOP, BAR_BOTTOM, MISS_LINE = 0.08, 0.58, 0.76  # within a row of height 1
SETUP: dict[str, Any] = {"facecolor": "white", "edgecolor": style.MUTED, "hatch": "////"}
EARLY_LINE: dict[str, Any] = {"color": style.EARLY, "linestyle": (0, (1, 0.8))}
TARDY_LINE: dict[str, Any] = {"color": style.TARDY, "linestyle": "solid"}
EARLY_AREA: dict[str, Any] = {"facecolor": "white", "edgecolor": style.EARLY, "hatch": "...."}
TARDY_AREA: dict[str, Any] = {"facecolor": "#EDAE80", "edgecolor": style.TARDY}
DUE_MARK: dict[str, Any] = {"color": style.INK, "linestyle": "none", "marker": "D"}


@default_settings()
def gantt(schedule: Schedule, title: str | None = None) -> style.Picture:
    """Draw setups, jobs, due dates, earliness and tardiness. `.savefig(path)` keeps the chart."""
    rows = len(schedule.jobs)
    title = title or f"{schedule.method} schedule, cost {short_number(schedule.cost)}"
    order = one_line(", ".join(schedule.group_order[:12]), 120)
    alt = f"Gantt chart. {title}. {counted(rows, 'job')}; group order {order}."
    lines = wrap(one_line(title, 70), 32 if style.narrow() else 70)
    height = 1 + legend_height() + 0.2 * len(lines) + 0.24 * min(max(rows, 3), MOST_NAMED_JOBS)
    picture = style.Picture(height, alt, layout="tight")
    axes = picture.add_subplot()
    frame(axes, rows, horizon(schedule))
    draw(axes, schedule)
    above = 72 * legend_height() + 6  # points
    axes.set_title("\n".join(lines), fontsize=12, loc="left", pad=above, parse_math=False)
    legend(axes)
    if not _is_roomy(axes, rows):
        counts = f"{counted(rows, 'job')} in {counted(len(schedule.groups), 'group')}"
        axes.set_ylabel(f"{counts}, named where there is room", fontsize=style.FONT_SIZE)
    return picture


def horizon(schedule: Schedule) -> float:
    """The last moment that the chart has to show."""
    return float(max(max(job.completion, job.due_date) for job in schedule.jobs))


def frame(axes: Axes, rows: int, end: float, xlabel: str = "time") -> None:
    """Fix the axes, so that they hold still while a schedule changes."""
    end = end or 1
    axes.set(xlim=(-0.012 * end, 1.02 * end), ylim=(rows + 0.1, 0), yticks=[])
    style.style_axes(axes, xlabel)
    axes.spines["left"].set_visible(False)
    axes.locator_params(axis="x", integer=True, steps=[1, 2, 5, 10])


def legend_height() -> float:
    """The inches that the key needs."""
    return 0.55 if style.narrow() else 0.3


def legend(axes: Axes, lift: float = 0) -> None:
    """The key, `lift` inches above the chart: one line, or two on a phone."""
    roomy = _is_roomy(axes, int(axes.get_ylim()[0]))
    handles = [
        Patch(label="setup", **SETUP),
        Patch(label="job", facecolor=style.JOB if roomy else style.INK, edgecolor=style.INK),
        Line2D([], [], label="due date", markersize=6, **DUE_MARK),
    ]
    misses = (("earliness", EARLY_LINE, EARLY_AREA), ("tardiness", TARDY_LINE, TARDY_AREA))
    for name, line, area in misses:
        handles.append(
            Line2D([], [], label=name, linewidth=2.5, **line)
            if roomy
            else Patch(label=name, **area)
        )
    across = axes.figure.transFigure if style.narrow() else axes.transAxes
    axes.legend(
        handles=[handles[i] for i in (0, 3, 1, 4, 2)] if style.narrow() else handles,  # by columns
        ncols=3 if style.narrow() else 5,
        loc="lower left",
        bbox_to_anchor=(
            0.05 if style.narrow() else 0,
            1 + lift * axes.figure.dpi / axes.bbox.height,
        ),
        bbox_transform=blended_transform_factory(across, axes.transAxes),
        frameon=False,
        fontsize=style.FONT_SIZE,
        borderpad=0,
        borderaxespad=0.3,
        columnspacing=1.1,
        handlelength=1.5,
        handletextpad=0.4,
    )


def draw(axes: Axes, schedule: Schedule, marked: Collection[int] = ()) -> None:
    """Add a schedule to framed axes. The rows in `marked` get a heavy outline."""
    draw_work(axes, schedule, marked)
    draw_due_dates(axes, schedule)


def draw_work(axes: Axes, schedule: Schedule, marked: Collection[int] = ()) -> None:
    """Setups, jobs and their names."""
    jobs = schedule.jobs
    roomy = _is_roomy(axes, len(jobs))
    fill = style.JOB if roomy else style.INK
    _draw_groups(axes, schedule, roomy)
    bars = [box(j.start, j.completion, r + BAR_TOP, r + BAR_BOTTOM) for r, j in enumerate(jobs)]
    boxes(axes, bars, facecolor=fill, zorder=3)
    boxes(axes, [bars[row] for row in marked], facecolor=style.ACCENT, linewidth=2, zorder=3)
    if roomy:
        left = axes.get_yaxis_transform()
        for row, job in enumerate(jobs):
            style.label(axes, -0.008, row + 0.45, short_name(job.job), ha="right", transform=left)


def draw_due_dates(axes: Axes, schedule: Schedule) -> None:
    """Due dates, each joined to its job's completion."""
    jobs = schedule.jobs
    roomy = _is_roomy(axes, len(jobs))
    for sign, line, area in ((-1, EARLY_LINE, EARLY_AREA), (1, TARDY_LINE, TARDY_AREA)):
        misses = [
            (row, job.completion, job.due_date)
            for row, job in enumerate(jobs)
            if sign * job.lateness > 0
        ]
        if roomy:
            xs = [float(x) for _, a, b in misses for x in (a, b, nan)]  # nan lifts the pen
            ys = [row + MISS_LINE for row, _, _ in misses for _ in range(3)]
            axes.add_artist(Line2D(xs, ys, linewidth=2.5, solid_capstyle="butt", **line))
        else:  # lines this close would run together in stripes
            boxes(axes, [box(a, b, row, row + 1) for row, a, b in misses], linewidth=0, **area)
    due_dates = [float(job.due_date) for job in jobs]
    heights = [row + MISS_LINE for row in range(len(jobs))]
    size = 5.5 if roomy else min(4, max(1.5, 180 / len(jobs)))
    axes.add_artist(Line2D(due_dates, heights, markersize=size, zorder=4, **DUE_MARK))


def short_name(name: str) -> str:
    """Cut a long name in the middle, since names often differ only at their ends."""
    name, half = one_line(name), LONGEST_NAME // 2
    return name if len(name) <= LONGEST_NAME else f"{name[: half - 1]}…{name[-half:]}"


def _lines_of_text(axes: Axes) -> float:
    """How many names fit one above another."""
    return axes.bbox.height / axes.figure.dpi / LINE_HEIGHT


def _is_roomy(axes: Axes, rows: int) -> bool:
    return rows <= min(MOST_NAMED_JOBS, _lines_of_text(axes))


def _draw_groups(axes: Axes, schedule: Schedule, roomy: bool) -> None:
    left, right = axes.get_xlim()
    rows = len(schedule.jobs)
    bands, setups = [], []
    row, last_named = 0, -float(rows)
    for index, group in enumerate(schedule.groups):
        size = len(group.jobs)
        if index % 2:
            bands.append(box(left, right, row, row + size))
        ready = group.start + schedule.instance[group.group].setup
        if ready > group.start:
            bottom = row + (BAR_BOTTOM if roomy else min(size, rows / 80))
            setups.append(box(group.start, ready, row + BAR_TOP, bottom))
        middle = row + size / 2
        spaced = roomy or middle - last_named >= 1.3 * rows / _lines_of_text(axes)
        if spaced and len(schedule.groups) > 1:
            name = short_name(group.group)
            where = axes.get_yaxis_transform()
            style.label(axes, 1.008, middle, name, ha="left", weight="bold", transform=where)
            last_named = middle
        row += size
    boxes(axes, bands, facecolor=style.BAND, linewidth=0, zorder=0)
    boxes(axes, setups, **SETUP)


def boxes(axes: Axes, corners: Sequence[Any], **look: Any) -> None:
    """Outlined polygons, joined into one path, which is much quicker to draw than many."""
    if corners:
        path = Path.make_compound_path_from_polys(np.array(corners))
        axes.add_artist(PathPatch(path, **{"edgecolor": style.INK, "linewidth": 0.8, **look}))


def box(left: Number, right: Number, top: Number, bottom: Number) -> list[tuple[float, float]]:
    """The corners of a rectangle."""
    corners = [(left, top), (right, top), (right, bottom), (left, bottom)]
    return [(float(x), float(y)) for x, y in corners]
