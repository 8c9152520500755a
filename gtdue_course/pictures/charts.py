"""A plain line chart, for lessons that compare a few series."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

from gtdue.validation import Number
from gtdue_course.pictures import style
from gtdue_course.pictures.settings import default_settings

LOOKS = ((style.TARDY, "s", "dashed"), (style.INK, "^", "dotted"), (style.EARLY, "o", "solid"))


@default_settings()
def log_chart(
    xs: Sequence[Number], series: Mapping[str, Sequence[Number]], xlabel: str, ylabel: str
) -> style.Picture:
    """Draw named series against `xs`, on a logarithmic y axis."""
    ends = "; ".join(f"{name} ends at {float(ys[-1]):.3g}" for name, ys in series.items())
    height = 3.4 + 0.22 * len(series) * style.narrow()  # a phone has the key above the lines
    picture = style.Picture(height, f"Chart of {ylabel} against {xlabel}: {ends}.", layout="tight")
    axes = picture.add_subplot(yscale="log")
    for (name, ys), (colour, marker, dashes) in zip(series.items(), cycle(LOOKS)):
        points = [float(x) for x in xs], [float(y) for y in ys]
        axes.plot(*points, color=colour, marker=marker, linestyle=dashes, label=name)
    style.style_axes(axes, xlabel, ylabel)
    above: Any = {"loc": "lower left", "bbox_to_anchor": (-0.15, 1)} if style.narrow() else {}
    for text in axes.legend(frameon=False, fontsize=style.FONT_SIZE, **above).get_texts():
        text.set_parse_math(False)
    return picture
