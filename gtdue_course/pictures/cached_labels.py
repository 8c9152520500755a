"""Labels that are drawn once and then copied.

Laying out and rasterising text takes most of a frame's time, and most labels recur.
"""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.colors import to_hex
from matplotlib.font_manager import FontProperties, findfont
from matplotlib.transforms import Bbox
from PIL import Image, ImageDraw, ImageFont

DRAWN_DPI = 200  # and reduced from there, so that letters keep their shape at any resolution
ACROSS = {"left": 0, "center": 0.5, "right": 1}


class CachedLabel(Artist):
    """One line of text, centred on its height, with some options of matplotlib's Text."""

    def __init__(
        self,
        x: float,
        y: float,
        text: str,
        *,
        transform: Any,
        fontsize: float,
        color: str,
        ha: str,
        weight: str = "normal",
        backgroundcolor: str | None = None,
        zorder: float = 3,
    ) -> None:
        super().__init__()
        self.set_transform(transform)
        self.set_zorder(zorder)
        self.text, self._anchor, self._across = text, (float(x), float(y)), ACROSS[ha]
        self._points, self._look = fontsize, (weight, color, backgroundcolor)

    def set_clip_path(self, path: Any, transform: Any = None) -> None:
        """Labels are never clipped, and working out a clip for each one is slow."""

    def _pixels(self) -> Any:
        return _rendered(self.text, self._points, self.figure.dpi, *self._look)

    def get_window_extent(self, renderer: Any = None) -> Bbox:
        height, width, _ = self._pixels().shape
        x, y = self.get_transform().transform(self._anchor)
        return Bbox.from_bounds(x - self._across * width, y - height / 2, width, height)

    def draw(self, renderer: Any) -> None:
        x, y = self.get_window_extent().min
        renderer.draw_image(renderer.new_gc(), round(x), round(y), self._pixels())


@lru_cache(maxsize=512)
def _rendered(
    text: str, points: float, dpi: float, weight: str, color: str, background: str | None
) -> Any:
    size = points * DRAWN_DPI / 72
    font = _font(size, weight)
    extent = (round(font.getlength(text)) + 2, round(1.05 * size))
    ink = to_hex(color)
    image = Image.new("RGBA", extent, to_hex(background) if background else f"{ink}00")
    ImageDraw.Draw(image).text((1, 0.8 * size), text, ink, font, anchor="ls")
    image = image.reduce(round(DRAWN_DPI / dpi))
    return np.asarray(image)[::-1].copy()  # matplotlib counts rows from the bottom


@lru_cache
def _font(size: float, weight: str) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(findfont(FontProperties(weight=weight)), size)
