"""As much of IPython as the course uses. What is shown is collected as a notebook's outputs."""

import io
import sys
from collections import defaultdict
from collections.abc import Callable
from types import ModuleType, SimpleNamespace
from typing import Any

FORMS = {"text/html": "html", "text/markdown": "markdown", "text/latex": "latex"}
# A loop that prints must not fill the page or the memory.
MOST_OUTPUTS, MOST_CHARACTERS = 100, 20_000
CUT = "\n… and more, which is left out."

outputs: list[dict[str, Any]] = []
callbacks: defaultdict[str, list[Callable[..., None]]] = defaultdict(list)


def display(*values: Any, metadata: dict[str, Any] | None = None) -> None:
    for value in values:
        # A check's verdict comes with metadata. Were it left out, the answer would pass.
        if len(outputs) >= MOST_OUTPUTS and not metadata:
            return
        data = {"text/plain": _cut(repr(value))}
        if not isinstance(value, type):
            for kind, form in FORMS.items():
                if shown := getattr(value, f"_repr_{form}_", lambda: None)():
                    data[kind] = shown
            if hasattr(value, "_repr_mimebundle_"):
                data |= value._repr_mimebundle_()
        outputs.append({"output_type": "display_data", "data": data, "metadata": metadata or {}})


def _cut(text: str) -> str:
    return text if len(text) <= MOST_CHARACTERS else text[:MOST_CHARACTERS] + CUT


class Printed(io.TextIOBase):
    """Stands in for sys.stdout."""

    def write(self, text: str) -> int:
        if not outputs or outputs[-1]["output_type"] != "stream":
            outputs.append({"output_type": "stream", "name": "stdout", "text": ""})
        outputs[-1]["text"] = _cut(outputs[-1]["text"] + text)
        return len(text)


class Markdown(str):
    def _repr_markdown_(self) -> str:
        return str(self)


class HTML(str):
    def _repr_html_(self) -> str:
        return str(self)


def install() -> None:
    """Answer `import IPython` with this module's names."""
    events = SimpleNamespace(
        callbacks=callbacks, register=lambda event, callback: callbacks[event].append(callback)
    )
    shell = SimpleNamespace(events=events)
    package, module = ModuleType("IPython"), ModuleType("IPython.display")
    vars(module).update(display=display, Markdown=Markdown, HTML=HTML)
    vars(package).update(get_ipython=lambda: shell, display=module)
    sys.modules.update({"IPython": package, "IPython.display": module})
