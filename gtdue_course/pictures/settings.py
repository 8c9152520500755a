"""Drawing under matplotlib's defaults, whatever style the user has chosen."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock
from typing import Any

import matplotlib

_SESSION = ("backend", "backend_fallback", "interactive")  # these say nothing of a picture's look
_DEFAULTS = {key: value for key, value in matplotlib.rcParamsDefault.items() if key not in _SESSION}
_drawing = RLock()  # a kernel may handle widgets in a thread of their own


@contextmanager
def default_settings() -> Iterator[None]:
    """Set aside what differs from the defaults, and put it back afterwards.

    `rc_context` would put back every setting, and so undo what a cell changed in the meantime.
    """
    settings: Any = matplotlib.rcParams
    with _drawing:
        theirs = {key: settings[key] for key, value in _DEFAULTS.items() if settings[key] != value}
        try:
            settings.update({key: _DEFAULTS[key] for key in theirs})
            yield
        finally:
            settings.update({k: v for k, v in theirs.items() if settings[k] == _DEFAULTS[k]})


@contextmanager
def missing_glyphs_allowed() -> Iterator[None]:
    """A name in a script that the font lacks draws as boxes; that needs no warning per letter."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield
