"""Advice on the usual slips in typing a claim. Python rejects them before any check can run."""

import ast
import re
import sys
import traceback
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

POWER = "In Python a power is written `x**2`. The sign `^` means something else."
EQUATION = (
    "In a claim, an equation is written `Eq(a, b)`, after `from sympy import Eq`. Neither `=` nor "
    "`==` will do there. `check_equal(a, b)` takes its two sides with a comma between them."
)
JOINING = (
    "Join facts with `&` for and, or `|` for or, and put each in brackets: `(k >= 1) & (k <= n)`."
)
EXTREMES = (
    "Python's `min` and `max` need numbers. For formulas, use `Min` and `Max`, after "
    "`from sympy import Max, Min`."
)
CASES = (
    "Python's `if` needs numbers. A formula with cases is written "
    "`Piecewise((a, k >= 1), (b, True))`, after `from sympy import Piecewise`."
)


def advise_on_slips() -> None:
    """In a notebook, from now on, add advice to each cell that fails by such a slip."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell is not None and _after_a_cell not in shell.events.callbacks["post_run_cell"]:
        shell.events.register("post_run_cell", _after_a_cell)


def _after_a_cell(result: Any) -> None:
    from IPython.display import display

    error = getattr(result, "error_in_exec", None) or getattr(result, "error_before_exec", None)
    for advice in dict.fromkeys(advice_on(error, result.info.raw_cell) if error else ()):
        display(_Note(advice))


class _Note(str):
    def __repr__(self) -> str:
        return f"Note. {self}"

    def _repr_markdown_(self) -> str:
        return f"**Note.** {self}"


def advice_on(error: BaseException, cell: str) -> Iterator[str]:
    if isinstance(error, SyntaxError):
        is_pythons_test = re.match(r"\s*(if|elif|while|assert|return)\b", error.text or "")
        if "==" in str(error.msg) and not is_pythons_test:  # Python advises `==`
            yield EQUATION
    elif isinstance(error, TypeError):
        is_undecided = "truth value of Relational" in str(error)
        for node in _failing_parts(error, cell):
            match node:
                case ast.BinOp(op=ast.BitXor()):
                    yield POWER
                case ast.Compare() if any(map(_is_joined, [node.left, *node.comparators])):
                    yield JOINING
                case ast.Compare(ops=[_, _, *_]) if is_undecided:
                    yield f"Python cannot chain comparisons of formulas. Write `{_split(node)}`."
                case ast.BoolOp() if is_undecided:
                    yield JOINING
                case ast.Call(ast.Name("min" | "max")) if is_undecided:
                    yield EXTREMES
                case ast.If() | ast.IfExp() if is_undecided:
                    yield CASES


def _failing_parts(error: BaseException, cell: str) -> list[ast.AST]:
    """What begins on a line of the cell that the traceback passes through."""
    failing = {frame.line for frame in traceback.extract_tb(error.__traceback__)}
    lines = [at for at, line in enumerate(cell.splitlines(), 1) if line.strip() in failing]
    try:
        return [node for node in ast.walk(ast.parse(cell)) if getattr(node, "lineno", 0) in lines]
    except SyntaxError:  # it has one of IPython's own commands
        return []


def _is_joined(side: ast.expr) -> bool:
    """`k >= 1 & k <= n` is read as `k >= (1 & k) <= n`."""
    return isinstance(side, ast.BinOp) and isinstance(side.op, ast.BitAnd | ast.BitOr)


def _split(chain: ast.Compare) -> str:
    pairs = zip(pairwise([chain.left, *chain.comparators]), chain.ops, strict=True)
    links = (ast.unparse(ast.Compare(left, [sign], [right])) for (left, right), sign in pairs)
    return " & ".join(f"({link})" for link in links).replace("`", "'")
