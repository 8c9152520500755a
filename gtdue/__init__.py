"""Due-date assignment under group technology: the model and its exact solver."""

from importlib import import_module
from typing import TYPE_CHECKING

from gtdue import _old_paths  # noqa: F401 (importing it makes them work)
from gtdue.examples import paper_example, random_instance
from gtdue.exhaustive import exhaustive_search
from gtdue.model import METHODS, Group, Instance, Plan
from gtdue.schedule import Schedule, evaluate
from gtdue.solver import solve
from gtdue.validation import InputError

# These belong to the course's package, and load on first use.
_MODULE_OF = {
    "InputWarning": "gtdue_course.files.origin",
    "load": "gtdue_course.files",
    "save": "gtdue_course.files",
    "worked_solution": "gtdue_course.worked",
}

if TYPE_CHECKING:
    from gtdue_course.files import load, save
    from gtdue_course.files.origin import InputWarning
    from gtdue_course.worked import worked_solution
else:  # a type checker that saw __getattr__ would accept any misspelt name

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_MODULE_OF[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


__all__ = [
    "METHODS",
    "Group",
    "InputError",
    "InputWarning",
    "Instance",
    "Plan",
    "Schedule",
    "evaluate",
    "exhaustive_search",
    "load",
    "paper_example",
    "random_instance",
    "save",
    "solve",
    "worked_solution",
]
