"""Which of the cells above it a cell needs, by the names that they define, use and change."""

import ast
import dis
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from types import CodeType
from typing import NamedTuple

ANY_NAME = "*"  # what `from module import *` defines, and every cell may use
# The functions and methods of Python's library that change what they are given.
CHANGING = {
    *("append", "appendleft", "extend", "insert", "pop", "popleft", "popitem", "remove", "clear"),
    *("sort", "reverse", "add", "discard", "update", "setdefault", "setattr"),
    *("shuffle", "seed", "heapify", "heappush", "heappop", "insort"),
}
_SURE_TO_BIND = (ast.Assign, ast.FunctionDef, ast.ClassDef, ast.Import, ast.ImportFrom)


class _Names(NamedTuple):
    """The global names of a cell."""

    defines: set[str]
    replaces: set[str]  # defined whichever way the code goes, so that no earlier value matters
    imports: set[str]
    uses: set[str]
    looks_up: set[str]  # in its functions, and so only when one of those is called
    calls: set[str]
    changes: set[str]  # in place, as `facts.append(...)` does. In a function, a parameter counts.


def needed(sources: Sequence[str], first: int, last: int) -> list[int]:
    """The cells above `first` that the cells from `first` to `last` rest on."""
    changers = changing_names(sources[: last + 1])
    cells = [_names(sources[at], at >= first, changers) for at in range(last + 1)]
    imported = set().union(*(cell.imports for cell in cells))
    defined = set().union(*(cell.defines for cell in cells)) - imported
    # A name leads to those that went into it: a list holds its entries, a function reads globals.
    leads_to: dict[str, set[str]] = {}
    reached = []
    for cell in cells:
        reached.append(_reachable(cell.uses, leads_to))
        leads_to |= dict.fromkeys(cell.defines - cell.imports, cell.uses | cell.looks_up)
    wanted: set[str] = set()
    found = []
    for at, cell in reversed(list(enumerate(cells))):
        is_changing = cell.changes or cell.calls & changers
        altered = reached[at] & (defined | cell.changes) if is_changing else set()
        if at >= first or (cell.defines | altered) & wanted:
            wanted = (wanted - cell.replaces) | reached[at] | {ANY_NAME}
            found.append(at)
    return sorted(at for at in found if at < first)


def changing_names(sources: Sequence[str]) -> frozenset[str]:
    """The page's own functions and objects that may change a value in place when called."""
    found: set[str] = set()
    for cell in map(_names, sources):
        if cell.changes or cell.calls & found:
            found |= cell.defines - cell.imports
    return frozenset(found)


def definitions(cell: ast.Module, changers: frozenset[str]) -> ast.Module:
    """A cell without the checks and values that it ends with, unless they may change something."""
    body = list(cell.body)
    while body and isinstance(body[-1], ast.Expr | ast.Assert):
        nodes = list(ast.walk(body[-1]))
        if _calls(nodes) & changers or any(map(_changed_by, nodes)):
            break
        body.pop()
    return ast.Module(body, [])


def _reachable(names: set[str], leads_to: dict[str, set[str]]) -> set[str]:
    found = set(names)
    while more := set().union(*(leads_to.get(name, ()) for name in found)) - found:
        found |= more
    return found


@lru_cache(maxsize=512)
def _names(source: str, whole: bool = True, changers: frozenset[str] = frozenset()) -> _Names:
    try:
        tree = ast.parse(source) if whole else definitions(ast.parse(source), changers)
        code = compile(tree, "<cell>", "exec")
    except (SyntaxError, ValueError):  # whatever needs this cell should meet its error
        guessed = set(re.findall(r"(?m)^(?:def )?(\w+)", source))
        return _Names(guessed, guessed, set(), set(), set(), set(), set())
    nodes = list(ast.walk(tree))
    imports = {(x.asname or x.name).partition(".")[0] for x in nodes if isinstance(x, ast.alias)}
    defines = _operands(code, ("STORE_NAME", "STORE_GLOBAL", "DELETE_NAME"), False)
    replaces: set[str] = set()
    uses: set[str] = set()
    for statement in tree.body:
        own = compile(ast.Module([statement], []), "<cell>", "exec")
        uses |= _taken_by(own) - replaces
        if isinstance(statement, _SURE_TO_BIND):
            replaces |= _operands(own, ("STORE_NAME", "STORE_GLOBAL"), False)
    looks_up = set().union(*map(names_read, _functions(code)))
    # A list that the cell has made itself is nobody else's concern.
    changes = {name for node in nodes for name in _changed_by(node)} - _new_containers(nodes)
    return _Names(defines | imports, replaces, imports, uses, looks_up, _calls(nodes), changes)


def _taken_by(statement: CodeType) -> set[str]:
    """The names that it reads, but for those that it has just set, as a `for` does."""
    own, taken = set(), set()
    for step in dis.get_instructions(statement):
        if step.opname in ("STORE_NAME", "STORE_GLOBAL"):
            own.add(step.argval)
        elif step.opname in ("LOAD_NAME", "LOAD_GLOBAL", "DELETE_NAME") and step.argval not in own:
            taken.add(step.argval)
    return taken | set().union(*map(names_read, _functions(statement))) - own


def _calls(nodes: list[ast.AST]) -> set[str]:
    return {_root(node.func) for node in nodes if isinstance(node, ast.Call)}


def _changed_by(node: ast.AST) -> list[str]:
    match node:
        case (
            ast.Attribute(ctx=ast.Store() | ast.Del()) | ast.Subscript(ctx=ast.Store() | ast.Del())
        ):
            return [_root(node)]
        case ast.AugAssign(target, _, ast.List() | ast.ListComp() | ast.Set() | ast.Dict()):
            return [_root(target)]
        case ast.Call(ast.Attribute(attr=name) | ast.Name(name)) if name in CHANGING:
            return [_root(node.func)]
        case ast.Global(names):
            return names
    return []


def _root(node: ast.AST) -> str:
    """`rows`, for rows[0].append."""
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""


def _new_containers(nodes: list[ast.AST]) -> set[str]:
    found = set()
    for node in nodes:
        match node:
            case ast.Assign([ast.Name(name)], ast.List() | ast.ListComp() | ast.Dict()):
                found.add(name)
    return found - {name for x in nodes if isinstance(x, ast.Global) for name in x.names}


def names_read(code: CodeType) -> set[str]:
    return _operands(code, ("LOAD_NAME", "LOAD_GLOBAL"))


def names_written(code: CodeType) -> set[str]:
    return _operands(code, ("STORE_NAME", "STORE_GLOBAL", "IMPORT_NAME"))


@lru_cache(maxsize=1024)
def _operands(code: CodeType, steps: tuple[str, ...], inside: bool = True) -> set[str]:
    """The names that these steps take, in the code and, if asked, in the functions inside it."""
    own = {step.argval for step in dis.get_instructions(code) if step.opname in steps}
    return own.union(*(_operands(inner, steps) for inner in _functions(code) if inside))


def _functions(code: CodeType) -> Iterator[CodeType]:
    return (inner for inner in code.co_consts if isinstance(inner, CodeType))
