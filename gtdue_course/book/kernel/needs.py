"""Which of the cells above it a cell needs, judged by the names that they define and use."""

import ast
import dis
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from types import CodeType

ANY_NAME = "*"  # what `from module import *` defines, and every cell may use


def needed(sources: Sequence[str], first: int, last: int) -> list[int]:
    """The cells above `first` whose definitions the cells from `first` to `last` rest on."""
    wanted: set[str] = set()
    found = []
    for index in range(last, -1, -1):
        defines, uses = _names(sources[index], whole=index >= first)
        if index >= first or defines & wanted:
            wanted = (wanted - defines) | uses | {ANY_NAME}
            found.append(index)
    return sorted(index for index in found if index < first)


def definitions(cell: ast.Module) -> ast.Module:
    """A cell without the checks and values that it ends with. A method call may change a value."""
    body = list(cell.body)
    while body:
        match body[-1]:
            case ast.Expr(ast.Call(ast.Attribute())):
                break
            case ast.Expr() | ast.Assert():
                body.pop()
            case _:
                break
    return ast.Module(body, [])


@lru_cache(maxsize=512)
def _names(source: str, whole: bool) -> tuple[set[str], set[str]]:
    """The global names that a cell defines, and those that it takes from other cells."""
    try:
        tree = ast.parse(source)
        code = compile(tree if whole else definitions(tree), "<cell>", "exec")
    except (SyntaxError, ValueError):  # whatever needs this cell should meet its error
        return set(re.findall(r"(?m)^(?:def )?(\w+)", source)), set()
    defines = {node.name for node in ast.walk(tree) if isinstance(node, ast.alias)} & {ANY_NAME}
    uses = set()
    for step in dis.get_instructions(code):
        if step.opname in ("STORE_NAME", "STORE_GLOBAL"):
            defines.add(step.argval)
        elif step.opname in ("LOAD_NAME", "LOAD_GLOBAL") and step.argval not in defines:
            uses.add(step.argval)
    in_functions = {name for inner in _functions(code) for name in names_read(inner)}
    return defines, uses | (in_functions - defines)


def names_read(code: CodeType) -> set[str]:
    return _operands(code, ("LOAD_NAME", "LOAD_GLOBAL"))


def names_written(code: CodeType) -> set[str]:
    return _operands(code, ("STORE_NAME", "STORE_GLOBAL", "IMPORT_NAME"))


@lru_cache(maxsize=1024)
def _operands(code: CodeType, steps: tuple[str, ...]) -> set[str]:
    """The names that these steps take, in the code and in the functions inside it."""
    own = {step.argval for step in dis.get_instructions(code) if step.opname in steps}
    return own.union(*(_operands(inner, steps) for inner in _functions(code)))


def _functions(code: CodeType) -> Iterator[CodeType]:
    return (inner for inner in code.co_consts if isinstance(inner, CodeType))
