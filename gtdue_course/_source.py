"""Show a function's real source, so that a lesson cannot drift from the solver."""

import inspect
import re
from collections.abc import Callable
from typing import Any

from IPython.display import Markdown, display


def show_source(*functions: Callable[..., Any]) -> None:
    """Display the functions as highlighted Python, without the examples in their docstrings."""
    source = "\n\n".join(map(_without_examples, map(inspect.getsource, functions)))
    display(Markdown(f"```python\n{source}```"))


def _without_examples(source: str) -> str:
    """A lesson has examples of its own."""
    source = re.sub(r'(?s)\n\n +>>> .*?(\n +""")', r"\1", source)
    return re.sub(r'(?m)^( +""".+(?<!"""))\n +"""$', r'\1"""', source)
