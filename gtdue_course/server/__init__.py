"""A Jupyter server extension that saves the course's widgets as their still pictures.

A saved widget points into a kernel that is gone when the notebook is next opened, and JupyterLab
then shows an error in place of the picture. Widgets from other packages are left as they are.
"""

from pathlib import Path
from typing import Any

from jupyter_server.base.handlers import FileFindHandler

from gtdue_course.explorers.stills import HAS_STILL, WIDGET_VIEW
from gtdue_course.server.static_files import StaticFiles


def keep_stills(notebook: dict[str, Any]) -> None:
    """Drop the live view from each output that is marked as having a still."""
    for cell in notebook.get("cells", ()):
        for output in cell.get("outputs", ()):
            if output.get("metadata", {}).get(HAS_STILL):
                output.get("data", {}).pop(WIDGET_VIEW, None)


def _before_save(model: dict[str, Any], **_: Any) -> None:
    if model.get("type") == "notebook" and model.get("content"):
        keep_stills(model["content"])


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(_before_save)
    if server.web_app.settings["static_handler_class"] is FileFindHandler:
        server.web_app.settings["static_handler_class"] = StaticFiles
    # custom.css tells a lesson's tab from a sheet's. A user's own file of that name comes first.
    server.web_app.settings["static_custom_path"].append(str(Path(__file__).parent))
