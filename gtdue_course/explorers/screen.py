"""Blitting: paint a figure's moving parts over a copy of its background, and show the result."""

from base64 import b64encode
from collections.abc import Callable
from io import BytesIO
from typing import Any, TypeVar

import ipywidgets as widgets
import numpy as np
from IPython import get_ipython
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import RendererAgg
from PIL import Image
from traitlets import Dict, Unicode

from gtdue_course.pictures import style
from gtdue_course.pictures.settings import default_settings

Result = TypeVar("Result")


def jpeg_url(image: Image.Image) -> bytes:
    """Encode a frame. JPEG is far quicker than PNG, and a browser need not fetch a data URL."""
    file = BytesIO()
    image.save(file, "jpeg", quality=90)
    return b"data:image/jpeg;base64," + b64encode(file.getvalue())


def _copy_large_messages() -> None:
    """A kernel sends them without copying, and prints tracebacks if it stops with one queued."""
    if session := getattr(getattr(get_ipython(), "kernel", None), "session", None):
        session.copy_threshold = max(session.copy_threshold, 2**24)


class Screen(widgets.Image):
    """An image of a picture, at full resolution or, for speed, at the screen's."""

    # An Image has no alt attribute, so its tooltip is what a screen reader announces. The browser
    # fails to draw a widget that has a tooltip and no description.
    description = Unicode().tag(sync=True)
    # Which state of the controls is pictured, so that the browser can tell a late answer, and
    # where the picture's due dates can be dragged.
    shows = Dict().tag(sync=True)

    def __init__(self, picture: style.Picture) -> None:
        layout = {"width": "100%", "margin": "0"}
        super().__init__(format="url", tooltip=picture.alt, layout=layout)
        self._picture = picture
        picture.caches_labels = True
        _copy_large_messages()

    def keep_background(self) -> None:
        """Take all that the picture holds now as fixed."""
        self._picture.set_dpi(style.DPI)
        self._picture.canvas.draw()
        sharp = style.pixels(self._picture).convert("RGBA")
        self._layers: dict[int, tuple[Any, Any]] = {}
        for dpi in (style.DPI, style.SCREEN_DPI):
            background = sharp.reduce(style.DPI // dpi)
            self._layers[dpi] = RendererAgg(*background.size, dpi), np.asarray(background)
        self._fixed = set(self._artists())

    def render(self, draw: Callable[[], Result], dpi: int) -> tuple[Result, Image.Image]:
        """Paint whatever `draw` adds to the picture's axes, and then take it away again."""
        renderer, background = self._layers[dpi]
        with default_settings():
            self._picture.dpi = dpi
            try:
                result = draw()
                pixels = np.asarray(renderer.buffer_rgba())
                pixels[:] = background
                for artist in sorted(self._moving(), key=Artist.get_zorder):
                    artist.draw(renderer)
            finally:
                for artist in self._moving():
                    artist.remove()
            size = renderer.width, renderer.height
            return result, Image.frombytes("RGB", size, pixels, "raw", "RGBX")

    def _artists(self) -> list[Artist]:
        return [artist for axes in self._picture.axes for artist in axes.get_children()]

    def _moving(self) -> list[Artist]:
        return [artist for artist in self._artists() if artist not in self._fixed]
