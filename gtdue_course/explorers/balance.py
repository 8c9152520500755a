"""Weights that stand on a time axis, and the balance that compares the two pulls."""

from collections.abc import Sequence
from math import cos, sin
from typing import NamedTuple

from matplotlib.axes import Axes

from gtdue.validation import Number
from gtdue_course.explorers import panels
from gtdue_course.pictures import gantt, style


class Post(NamedTuple):
    """A weight, standing at a time."""

    time: Number
    weight: Number
    colour: str
    text: str


def frame_posts(axes: Axes, times: Axes, headroom: float, xlabel: str = "") -> None:
    """Axes for posts, lined up with the axes `times`, with room for labels on top."""
    axes.set(xlim=times.get_xlim(), ylim=(0, 1 + headroom), yticks=[])
    style.style_axes(axes, xlabel, "weights")
    axes.yaxis.labelpad = 14
    axes.spines["left"].set_visible(False)


def draw_posts(axes: Axes, posts: Sequence[Post]) -> None:
    """w_0 comes first. The heaviest weight is 1 high, and a label with no room is left out."""
    heaviest, half = max(post.weight for post in posts) or 1, axes.get_xlim()[1] / 102
    for colour in dict.fromkeys(post.colour for post in posts):
        alike = [post for post in posts if post.colour == colour]
        corners = [gantt.box(p.time - half, p.time + half, 0, p.weight / heaviest) for p in alike]
        gantt.boxes(axes, corners, facecolor=colour, zorder=4)
    time, weight, _, text = posts[0]
    panels.note(axes, time, weight / heaviest, text, (-4, 9), ha="left", backgroundcolor="white")
    last_time, last_text = time, text * 2  # that label lies wholly to one side of its post
    for time, weight, _, text in posts[1:]:
        if panels.fits(axes, 2 * (time - last_time), last_text + text):
            panels.note(axes, time, weight / heaviest, text, (0, 9), backgroundcolor="white")
            last_time, last_text = time, text


def frame_scales(axes: Axes, pivot: float, foot: float, half_width: float) -> None:
    """Bare axes with the balance's stand, whose tip is at (0, pivot)."""
    axes.set_axis_off()
    gantt.boxes(axes, [[(0, pivot), (-half_width, foot), (half_width, foot)]], facecolor="#CCCCCC")


def lean(excess: Number, halfway: Number) -> float:
    """How far the beam tips, from -1 to 1. An excess of `halfway` in the left pan gives 0.5."""
    return float(excess) / (abs(float(excess)) + float(halfway)) if excess else 0


def draw_beam(
    axes: Axes, pivot: float, arm: float, tilt: float, string: float
) -> list[tuple[float, float]]:
    """A beam about (0, pivot), left end down if `tilt` > 0. Return where its two strings end."""
    x, y = arm * cos(tilt), arm * sin(tilt)
    ends = [(-x, pivot - y), (x, pivot + y)]
    panels.line(axes, [-x, x], [up for _, up in ends], linewidth=4)
    for across, up in ends:
        panels.line(axes, [across, across], [up, up - string], linewidth=1, zorder=1)
    return [(across, up - string) for across, up in ends]
