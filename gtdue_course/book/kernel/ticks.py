"""Keep the tick of a line `name = ...`, so that the cells below need not prove it again.

A tick is reused only for the same line of the same text, with equal values in all the names that
it reads. If one of those cannot be compared, the line simply runs. So a verdict is the same
whatever was run before.
"""

import ast
from collections.abc import Hashable
from contextlib import suppress
from fractions import Fraction
from inspect import unwrap
from types import CodeType, FunctionType, ModuleType
from typing import Any

from sympy import Basic, Dummy, preorder_traversal

from gtdue_course.book.kernel.needs import names_read, names_written

_UNCHANGING = (int, float, Fraction, str, range, type(None))
_WITHOUT_STATE = ("sympy", "gtdue_proofs", "gtdue_course.notation", "fractions")
_UNPREDICTABLE = {"eval", "exec", "globals", "locals", "vars", "open"}
_MAY_ALTER = "__may_alter_ticks__"  # among a run's names

_kept: dict[Hashable, Any] = {}


class _Incomparable(Exception):
    pass


def beware_of(cell: ast.Module, names: dict[str, Any]) -> None:
    """A run that could alter a tick, as with `rule.least = 0`, takes none and leaves none."""
    for node in ast.walk(cell):
        match node:
            case ast.Attribute(ctx=ast.Store() | ast.Del()) | ast.Name("setattr"):
                names[_MAY_ALTER] = True
                _kept.clear()


def value_of(code: CodeType, names: dict[str, Any], reuse: bool) -> Any:
    """Evaluate an expression, and keep it if it is a tick. With `reuse`, take a kept one."""
    key = None if _MAY_ALTER in names else _key(code, names)
    if reuse and key in _kept:
        return _kept[key]
    value = eval(code, names)
    # A line that changes what it reads, as with `given=[facts.pop()]`, must run each time.
    if _is_tick(value) and key and key == _key(code, names):
        _kept.setdefault(key, value)  # the ticks below are kept under the first one
    return value


def _is_tick(value: Any) -> bool:
    """What the checker returns is a formula or a verdict, and a verdict is true if it is a tick."""
    is_checkers = type(value).__module__.startswith("gtdue_proofs.")
    return is_checkers and not isinstance(value, Basic) and bool(value)


def _key(code: CodeType, names: dict[str, Any]) -> Hashable:
    with suppress(Exception):  # whatever a cell has defined, it must still run
        hash(key := _with_inputs(code, names))
        return key
    return None


def _with_inputs(code: CodeType, names: dict[str, Any]) -> Hashable:
    read = sorted(names_read(code))
    if _UNPREDICTABLE.intersection(read) or names_written(code):
        raise _Incomparable
    # Equal code may be typed differently, and the checker reads the text. The file is named by it.
    return code.co_filename, code, _frozen({n: names[n] for n in read if n in names}, names)


def _frozen(value: Any, names: dict[str, Any]) -> Any:
    """What a value is now, in a form that later changes to it leave alone."""
    if isinstance(value, Basic):
        return _formula(value)
    if isinstance(value, _UNCHANGING) or _is_tick(value):
        return type(value), value
    if type(value) in (list, tuple, set, dict):
        parts = value.items() if isinstance(value, dict) else value
        return type(value), *(_frozen(part, names) for part in parts)
    if isinstance(value, FunctionType) and getattr(unwrap(value), "__globals__", None) is names:
        enclosed = [cell.cell_contents for cell in value.__closure__ or ()]
        own = _frozen([value.__defaults__, value.__kwdefaults__, enclosed], names)
        is_wrapper = value.__globals__ is not names  # as `named` makes
        return own, value.__code__ if is_wrapper else _with_inputs(value.__code__, names)
    home = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", "")
    if isinstance(value, ModuleType | FunctionType | type) and home.startswith(_WITHOUT_STATE):
        return value
    raise _Incomparable


def _formula(formula: Basic) -> Hashable:
    """A sum may get a new dummy for its index at each run, so those are told apart by order."""
    bound = formula.atoms(Dummy) - formula.free_symbols
    numbers: dict[Dummy, int] = {}

    def described(part: Basic) -> Hashable:
        if part not in bound:
            return type(part), len(part.args) or part
        number = numbers.setdefault(part, len(numbers))
        return type(part), part.name, frozenset(part.assumptions0.items()), number

    return tuple(map(described, preorder_traversal(formula))) if bound else (Basic, formula)
