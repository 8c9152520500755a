"""A verdict's lines as text or as Markdown, without any name that could mislead."""

from collections.abc import Iterable, Mapping, Sequence

import sympy as sp

from gtdue_proofs._lookalikes import lookalikes, written_out
from gtdue_proofs._names import Expr, Label, Named, ranges_in, starts_too_low
from gtdue_proofs._typeset import Line, plain_text, set_line, typeset
from gtdue_proofs._working.board import Step

WRITTEN_OUT = "A name that could mislead here has been written out."


def as_text(lines: Sequence[Line]) -> str:
    misleading = _misleading_names(lines)
    lines = [*lines, [WRITTEN_OUT]] if misleading else lines
    return "\n".join(set_line(_without(misleading, line), plain_text) for line in lines)


def as_markdown(in_view: Sequence[Line], folds: Mapping[str, Sequence[Step]]) -> str:
    # A name in view gives way only to another in view, and not to one that a working adds.
    clashing = _misleading_names(in_view)
    kept = sp.Tuple(*formulas_in(in_view)).atoms(Named) - clashing
    folded = [step.words for steps in folds.values() for step in steps]
    misleading = _misleading_names([*in_view, *folded]) - kept

    def shown(steps: Iterable[Step]) -> str:
        return "\n\n".join(_indented(_without(misleading, s.words), s.indent) for s in steps)

    text = shown(map(Step, [*in_view, [WRITTEN_OUT]] if clashing else in_view))
    for title, steps in folds.items():
        if inside := shown(step for step in steps if not _defines(misleading, step.words)):
            text += f"\n\n<details><summary>{title}</summary>\n\n{inside}\n\n</details>"
    return text


def formulas_in(lines: Iterable[Line]) -> list[Expr]:
    return [piece for line in lines for piece in line if not isinstance(piece, str)]


def _misleading_names(lines: Iterable[Line]) -> set[Expr]:
    """Those that print like something else, or hide a sum that starts too low."""
    formulas = formulas_in(lines)
    alike = set().union(*lookalikes(formulas))
    names = sp.Tuple(*formulas).atoms(Named) - sp.Tuple(*formulas).atoms(Label)
    return {name for name in names if name in alike or any(map(starts_too_low, ranges_in(name)))}


def _without(names: set[Expr], line: Line) -> Line:
    return [piece if isinstance(piece, str) else written_out(piece, names) for piece in line]


def _defines(names: set[Expr], line: Line) -> bool:
    return len(line) == 1 and isinstance(line[0], sp.Eq) and line[0].lhs in names


def _indented(line: Line, indent: int) -> str:
    # Outside a formula, this sign would vanish from a PDF that LaTeX makes.
    text = set_line([r"$\ge$" if piece == "≥" else piece for piece in line], typeset)
    return f'<div style="margin-left: {indent}em">\n\n{text}\n\n</div>' if indent else text
