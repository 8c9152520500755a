"""Blocks as Markdown."""

import re
from collections.abc import Iterable

from gtdue.text import number_text
from gtdue_course.worked.arithmetic import tex
from gtdue_course.worked.blocks import Block, Formula, Grid, Heading, Name, Paragraph, Piece

# Besides markup: what starts a link by itself (www. : @), and spaces that would undo bold type.
MARKUP = re.compile(r"[$\\&<>\[\]{}`*_~^|:@#!]|(?<=www)\.|^ | $", re.IGNORECASE)


def as_markdown(blocks: Iterable[Block], top_level: int = 1) -> str:
    """The document, with its title at heading level `top_level`."""
    return "\n\n".join(_block(block, top_level) for block in blocks) + "\n"


def _block(block: Block, top_level: int) -> str:
    match block:
        case Heading(text, depth):
            return f"{'#' * (top_level + depth)} {text}"
        case Paragraph(pieces):
            return "".join(map(_piece, pieces))
        case Formula(formula):
            return f"$$\n{formula}\n$$"
        case Grid(headers, rows):
            rule = [":--" if isinstance(cell, Name) else "--:" for cell in rows[0]]
            return "\n".join(f"| {' | '.join(map(_piece, r))} |" for r in [headers, rule, *rows])


def _piece(piece: Piece) -> str:
    if isinstance(piece, str):
        return piece
    if isinstance(piece, Name):
        text = MARKUP.sub(_literal, piece.shown)
        return f"**{text}**" if piece.bold else text
    # Plain numbers stay out of mathematics, which is slow to typeset by the hundred.
    text = number_text(piece)
    return f"${tex(piece)}$" if "/" in text or "e" in text else text.replace("-", "−")


def _literal(match: re.Match[str]) -> str:
    if match[0] in "*_#!":
        return "\\" + match[0]
    entity = f"&#{ord(match[0])};"
    # MathJax reads the finished page, but pairs no delimiters that sit in elements of their own.
    return f"<span>{entity}</span>" if match[0] in "$\\" else entity
