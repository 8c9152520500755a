"""Show a function's real source, so that a lesson cannot drift from the solver."""

import inspect
from collections.abc import Callable
from typing import Any

from IPython.display import Markdown, display


def show_source(*functions: Callable[..., Any]) -> None:
    """Display the functions as highlighted Python."""
    source = "\n\n".join(map(inspect.getsource, functions))
    display(Markdown(f"```python\n{source}```"))
