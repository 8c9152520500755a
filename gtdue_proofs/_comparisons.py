"""Find a `==` or `!=` that Python decided before the checker saw the claim.

`(k == 0) | (x > 0)` arrives as `x > 0`, with no trace of the rest. So it has to be found in the
source: that of the check, and that of the variables and functions which the check mentions.
"""

import ast
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from types import FrameType

from executing import Source

_COMBINING = (ast.BinOp, ast.BoolOp, ast.UnaryOp, ast.Tuple, ast.Call)


def swallowed_comparison(frame: FrameType) -> str | None:
    """The first one behind the call that `frame` is making, as it was typed."""
    call = Source.executing(frame).node
    if not isinstance(call, ast.Call):
        return None
    definitions = _definitions(call, frame)
    waiting: list[ast.AST] = [*call.args, *call.keywords]
    while waiting:
        for node in _formula_parts(waiting.pop(0)):
            if isinstance(node, ast.Name) and node.id in definitions:
                waiting += definitions.pop(node.id)
            for part in ast.iter_child_nodes(node) if isinstance(node, _COMBINING) else ():
                if _compares_numbers(part):
                    return ast.unparse(part)
    return None


def _compares_numbers(node: ast.AST) -> bool:
    if not isinstance(node, ast.Compare) or not isinstance(node.ops[0], ast.Eq | ast.NotEq):
        return False
    sides = [node.left, *node.comparators]
    return not any(isinstance(side, ast.Constant) and isinstance(side.value, str) for side in sides)


def _formula_parts(node: ast.AST) -> Iterator[ast.AST]:
    """Every part but those where `==` is right: a `print`, or the test of an `if` or the like."""
    match node:
        case ast.Call(ast.Name("print" | "display")):
            return
    yield node
    tests = [getattr(node, "test", None), *getattr(node, "ifs", ())]
    for part in ast.iter_child_nodes(node):
        if part not in tests:
            yield from _formula_parts(part)


def _definitions(call: ast.Call, frame: FrameType) -> dict[str, list[ast.stmt]]:
    """The statements that gave each name its value, in the cells run so far or above the call."""
    cells = frame.f_globals.get("In")  # IPython's history, which ends with the running cell
    earlier = cells[:-1] if isinstance(cells, list) else []
    statements = [statement for cell in earlier for statement in _parsed(str(cell))]
    above: list[ast.stmt] = []
    inner: ast.AST = call
    while outer := getattr(inner, "parent", None):  # `executing` adds the parents
        body = getattr(outer, "body", None)
        if isinstance(body, list) and inner in body:
            above = body[: body.index(inner)] + above
        inner = outer
    found: dict[str, list[ast.stmt]] = {}
    for statement in statements + above:
        match statement:
            case ast.FunctionDef(name):
                found[name] = [statement]
            case ast.Assign(targets):
                found |= {name: [statement] for name in _assigned(targets)}
        for name in _added_to(statement):
            found.setdefault(name, []).append(statement)
    return found


def _assigned(targets: list[ast.expr]) -> set[str]:
    nodes = (node for target in targets for node in ast.walk(target))
    return {
        node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
    }


@lru_cache(maxsize=4096)
def _added_to(statement: ast.stmt) -> set[str]:
    """`facts`, for a statement with `facts.append(...)`, `facts += ...` or `facts[0] = ...`."""
    found = set()
    for node in () if isinstance(statement, ast.FunctionDef) else ast.walk(statement):
        match node:
            case (
                ast.Call(ast.Attribute(ast.Name(name), "append" | "extend" | "insert"))
                | ast.AugAssign(ast.Name(name))
                | ast.Subscript(ast.Name(name), ctx=ast.Store())
            ):
                found.add(name)
    return found


@lru_cache(maxsize=1024)
def _parsed(cell: str) -> list[ast.stmt]:
    with suppress(SyntaxError, ValueError):
        return ast.parse(cell).body
    return []
