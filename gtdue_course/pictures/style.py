"""The look that every picture shares."""

import html
from base64 import b64encode
from io import BytesIO
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from gtdue_course.pictures.cached_labels import CachedLabel
from gtdue_course.pictures.settings import default_settings, missing_glyphs_allowed

# From Okabe and Ito's palette for colour-blind readers. Each also has a line style or a hatch.
EARLY = "#0072B2"
TARDY = "#D55E00"
QUOTE = "#009E73"
JOB = "#A9D4EF"
ACCENT = "#F0C24B"
PALE_ACCENT = "#FBEFCB"
INK = "#222222"
MUTED = "#666666"
BAND = "#F1F1F1"

FONT_SIZE = 11
WIDTH = 8.8  # inches: fills the notebook on a 1366-pixel screen with the file browser open
NARROW = 4.4  # the book sets WIDTH to this, to draw each picture again for a phone
SCREEN_DPI = 100
DPI = 200  # twice the screen's, so that text stays sharp when zoomed or projected


class Picture(Figure):
    """A figure with alt text, which shows itself in Jupyter without pyplot.

    The background is opaque white, so it reads the same in the dark theme.
    """

    caches_labels = False  # cached labels are quick, but PDF and SVG cannot keep them as text

    @default_settings()
    def __init__(self, height: float, alt: str, **options: Any) -> None:
        super().__init__(figsize=(WIDTH, height), dpi=DPI, facecolor="white", **options)
        self.alt = alt
        FigureCanvasAgg(self)

    def draw(self, renderer: Any) -> None:
        with default_settings(), missing_glyphs_allowed():
            super().draw(renderer)

    def savefig(self, *args: Any, **options: Any) -> None:
        with default_settings(), missing_glyphs_allowed():
            super().savefig(*args, **options)

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        self.canvas.draw()
        return still_bundle(pixels(self), self.alt)


def narrow() -> bool:
    """Whether pictures are being drawn for a phone."""
    return WIDTH <= NARROW


def pixels(figure: Figure) -> Image.Image:
    """What the figure's canvas holds now, without copying it."""
    canvas: Any = figure.canvas
    size = canvas.get_width_height()
    return Image.frombuffer("RGBX", size, canvas.buffer_rgba(), "raw", "RGBX", 0, 1)


def still_bundle(image: Image.Image, alt: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """Display data and metadata for a picture. A palette keeps saved notebooks small."""
    file = BytesIO()
    image.convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE).save(file, "png")
    png, width = file.getvalue(), image.width * SCREEN_DPI // DPI
    # JupyterLab gives a bare image/png no alt text, and shows this HTML in preference.
    source = f"data:image/png;base64,{b64encode(png).decode()}"
    tag = f'<img alt="{html.escape(alt)}" width="{width}" src="{source}">'
    data = {"text/html": tag, "image/png": png, "text/plain": alt}
    return data, {"image/png": {"width": width, "alt": alt}}


def style_axes(axes: Axes, xlabel: str = "", ylabel: str = "") -> None:
    """Open top and right, readable ticks, and the two labels."""
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize=FONT_SIZE, colors=INK)
    axes.set_xlabel(xlabel, fontsize=FONT_SIZE, color=INK, labelpad=2)
    axes.set_ylabel(ylabel, fontsize=FONT_SIZE, color=INK)


def label(axes: Axes, x: float, y: float, text: str, **options: Any) -> None:
    """Write text as it is: a $ in a name starts no formula."""
    look = {"fontsize": FONT_SIZE, "color": INK, "ha": "center", "transform": axes.transData}
    options = {**look, **options}
    if getattr(axes.figure, "caches_labels", False):
        axes.add_artist(CachedLabel(x, y, text, **options))
    else:
        axes.text(x, y, text, parse_math=False, va="center", **options)
