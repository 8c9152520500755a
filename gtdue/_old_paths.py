"""Import paths from when the three packages were one. Each gives the objects of its new home."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import CodeType, ModuleType

# With their submodules. Older installs have registered `_cli` with pip and `_server` with Jupyter.
MOVED = {
    "gtdue.teach.notation": "gtdue_course.notation",
    "gtdue.teach.workbench": "gtdue_course.workbench",
    "gtdue.exercises": "gtdue_course.exercises",
    "gtdue.grading": "gtdue_course.grading",
    "gtdue._cli": "gtdue_course.cli",
    "gtdue._server": "gtdue_course.server",
}
TEACH = "gtdue.teach"  # was split between gtdue_course and gtdue_proofs


class OldPaths:
    """A finder and loader for Python's import system."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name != TEACH and not ((new := _new_path(name)) and find_spec(new)):
            return None
        is_package = name == TEACH or name in MOVED
        return ModuleSpec(name, self, is_package=is_package)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Python makes an empty one."""

    def exec_module(self, module: ModuleType) -> None:
        if module.__name__ == TEACH:
            _fill_teach(module)
        else:
            sys.modules[module.__name__] = import_module(_new_path(module.__name__))

    def get_code(self, name: str) -> CodeType:
        """For `python -m gtdue.grading`."""
        run = f"import runpy; runpy.run_module({_new_path(name)!r}, run_name='__main__')"
        return compile(run, name, "exec")


def _new_path(name: str) -> str:
    old = next((old for old in MOVED if f"{name}.".startswith(f"{old}.")), None)
    return MOVED[old] + name.removeprefix(old) if old else ""


def _fill_teach(teach: ModuleType) -> None:
    packages = map(import_module, ("gtdue_course", "gtdue_proofs"))
    home_of = {name: package for package in packages for name in package.__all__}

    def look_up(name: str) -> object:
        if name not in home_of:
            raise AttributeError(f"module {TEACH!r} has no attribute {name!r}")
        return getattr(home_of[name], name)

    vars(teach).update(__all__=sorted(home_of), __dir__=lambda: home_of, __getattr__=look_up)


sys.meta_path.insert(0, OldPaths())
