"""Blocks as a LaTeX document."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from gtdue._text import one_line
from gtdue._worked.arithmetic import tex
from gtdue._worked.blocks import Block, Formula, Grid, Heading, Name, Paragraph, Piece

PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[margin=2.2cm]{geometry}
\usepackage{amsmath,array,booktabs,iftex,longtable}
% \glyph{code}{letter} prints the letter if the font has it, and its Unicode number if not.
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
  \newcommand\glyph[2]{\ifcsname u8:\detokenize{#2}\endcsname#2\else[U+#1]\fi}
\else
  \usepackage{fontspec}
  \newcommand\glyph[2]{\iffontchar\font"#1 #2\else[U+#1]\fi}
\fi
% A paragraph that introduces a table starts a new page if the table could not start on this one.
\newcommand\needroom{\par\vskip 0pt plus 7\baselineskip\penalty-100
  \vskip 0pt plus -7\baselineskip\vskip 7\baselineskip\penalty9999\vskip -7\baselineskip}
% A long name may break anywhere, though a space is the better place.
\newcommand\wrap{\penalty500\relax}
\raggedright
\raggedbottom
\setlength\parskip{6pt}
\setlength\LTpre{4pt}
\setlength\LTpost{2pt}
\renewcommand\arraystretch{1.15}
\begin{document}"""

ESCAPES = {c: f"\\{c}" for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    # After the end of a table row, these two would be read as its options.
    "[": "{[}",
    "*": "{*}",
}
LINE_WIDTH = 94  # in digits, which are half an em wide
COLUMN_GAP = 2.4
LONGEST_UNBROKEN = 14


def as_latex(blocks: Iterable[Block]) -> str:
    """A complete document, which needs only packages that come with every LaTeX."""
    parts = [PREAMBLE]
    previous = None
    for block in blocks:
        if isinstance(block, Grid) and isinstance(previous, Paragraph):
            parts[-1] = "\\needroom\n" + parts[-1]
        parts.append(_block(block))
        previous = block
    return "\n\n".join([*parts, "\\end{document}\n"])


def _block(block: Block) -> str:
    match block:
        case Heading(text, depth):
            return rf"\needroom\{'sub' * depth}section*{{{text}}}"
        case Paragraph(pieces):
            return "".join(map(_piece, pieces))
        case Formula(formula):
            return rf"\[ {formula} \]"
        case Grid():
            return _table(block)


def _table(grid: Grid) -> str:
    def line(row: Sequence[Piece]) -> str:
        return " & ".join(map(_piece, row)) + r" \\"

    return "\n".join(
        [
            rf"\begin{{longtable}}{{{_columns(grid)}}}",
            rf"\toprule {line(grid.headers)} \midrule \endhead",
            r"\bottomrule \endfoot",
            *map(line, grid.rows),
            r"\end{longtable}",
        ]
    )


def _columns(grid: Grid) -> str:
    """Natural widths, except that the widest columns wrap if the table would leave the page."""
    widths = [max(map(_width, column)) for column in zip(grid.headers, *grid.rows, strict=True)]
    room = LINE_WIDTH - COLUMN_GAP * len(widths)
    widest = LINE_WIDTH
    while sum(min(width, widest) for width in widths) > room:
        widest -= 1
    columns = []
    for cell, width in zip(grid.rows[0], widths, strict=True):
        natural, ragged = ("l", "right") if isinstance(cell, Name) else ("r", "left")
        wrapped = rf">{{\ragged{ragged}\arraybackslash}}p{{{widest / 2}em}}"
        columns.append(natural if width <= widest else wrapped)
    return "".join(columns)


def _width(piece: Piece) -> float:
    """An estimate, in digits, that errs on the wide side."""
    if isinstance(piece, Name):
        text = one_line(piece.text)
        return sum(11 if ord(c) > 0x17F else 1.2 if c.islower() else 1.7 for c in text)
    text = re.sub(r"\\[a-z]+", "+", piece if isinstance(piece, str) else tex(piece))
    return len(re.sub(r"[${}_^]", "", text)) + sum(map(text.count, "+=-")) * 0.6


def _piece(piece: Piece) -> str:
    if isinstance(piece, Name):
        return rf"\textbf{{{_escaped(piece.text)}}}" if piece.bold else _escaped(piece.text)
    text = piece if isinstance(piece, str) else f"${tex(piece)}$"
    return re.sub(r"\$[^$]+\$", lambda match: _breakable(match[0]), text)


def _breakable(formula: str) -> str:
    """Let a line end inside a long list or a very long number, which TeX never does unasked."""
    if len(formula) > LONGEST_UNBROKEN and not re.search(r"\\min", formula):
        formula = formula.replace(", ", r",\allowbreak ")
    return re.sub(rf"[\d.]{{{LONGEST_UNBROKEN + 1},}}", _in_short_runs, formula)


def _in_short_runs(digits: re.Match[str]) -> str:
    return r"\allowbreak ".join(re.findall(".{1,4}", digits[0]))


def _escaped(name: str) -> str:
    text = unicodedata.normalize("NFC", one_line(name))
    letters = [
        rf"\glyph{{{ord(c):04X}}}{{{c}}}" if ord(c) > 0xFF else ESCAPES.get(c, c) for c in text
    ]
    if _width(Name(name)) > LONGEST_UNBROKEN:
        return r"\wrap{}".join(letters)
    # Two hyphens or two commas would merge into a dash or a quotation mark.
    return re.sub(r"([-,])(?=\1)", r"\1\\kern0pt{}", "".join(letters))
