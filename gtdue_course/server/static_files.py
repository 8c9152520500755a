"""Serve static files without Jupyter's cache, which knows a file by its name alone.

JupyterLab and Notebook 7 have maths fonts of the same names. With the cache, whichever of the two
is opened second is refused its fonts, and clips its formulas.
"""

from collections.abc import Sequence

from jupyter_server.base.handlers import FileFindHandler
from jupyter_server.utils import filefind


class StaticFiles(FileFindHandler):
    @classmethod
    def get_absolute_path(cls, roots: Sequence[str], path: str) -> str:
        try:
            return filefind(path, roots)
        except OSError:
            return ""  # which is answered with 404
