"""Keep the tick of a line `name = ...`, so that the cells below need not prove it again.

A tick is reused only for the same line of the same text, with equal values in all the names that
it reads. If one of those cannot be compared, the line simply runs. So a verdict is the same
whatever was run before.
"""

import ast
from collections.abc import Hashable
from contextlib import suppress
from fractions import Fraction
from types import CodeType, FunctionType, ModuleType
from typing import Any

from sympy import Basic, Dummy, Max, Min, Sum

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


def _is_from_checker(value: Any) -> bool:
    return type(value).__module__.startswith("gtdue_proofs.")


def _is_tick(value: Any) -> bool:
    """Every verdict has a counterexample or None, and only a tick is true."""
    return _is_from_checker(value) and hasattr(value, "counterexample") and bool(value)


def _key(code: CodeType, names: dict[str, Any]) -> Hashable:
    with suppress(Exception):  # whatever a cell has defined, it must still run
        # The checker refuses a `==` in the cells above, though it leaves no trace in any value.
        comparing = tuple(text for text in names["In"] if "==" in text or "!=" in text)
        hash(key := (_with_inputs(code, names), comparing))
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
    if _is_from_checker(value):  # a function or a list of hypotheses, with its name
        entries = list(value) if isinstance(value, tuple) else []
        return type(value), _frozen([entries, vars(value)], names)
    if isinstance(value, FunctionType) and value.__globals__ is names:
        enclosed = [cell.cell_contents for cell in value.__closure__ or ()]
        own = _frozen([value.__defaults__, value.__kwdefaults__, enclosed], names)
        return own, _with_inputs(value.__code__, names)
    home = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", "")
    if isinstance(value, ModuleType | FunctionType | type) and home.startswith(_WITHOUT_STATE):
        return value
    raise _Incomparable


def _formula(formula: Basic, indices: tuple[Dummy, ...] = ()) -> Any:
    """A sum may get a new dummy for its index at each run, so those go by their depth."""
    if formula in indices:
        return type(formula), formula.name, (*formula.assumptions0.items(),), indices.index(formula)
    if not formula.args or not formula.has(Dummy):
        return Basic, formula
    if isinstance(formula, Sum):
        indices += tuple(index for index in formula.variables if isinstance(index, Dummy))
    parts = [_formula(part, indices) for part in formula.args]
    # The order of these arguments changes with the dummies.
    return type(formula), frozenset(parts) if isinstance(formula, Min | Max) else tuple(parts)
