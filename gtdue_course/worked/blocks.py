"""The parts of a document, before it is Markdown or LaTeX."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from gtdue.text import counted, one_line
from gtdue.validation import Number

LONGEST_NAME = 120  # a table row cannot continue on the next page
SEE_THE_EXPORTS = "The Markdown and LaTeX exports have them all."


@dataclass(frozen=True)
class Name:
    """A user's text, which each format has to escape."""

    text: str
    bold: bool = False

    @property
    def shown(self) -> str:
        return one_line(self.text, LONGEST_NAME)


# A plain str is our own prose, with $mathematics$, and is valid in both formats as it stands.
Piece: TypeAlias = str | Name | Number


@dataclass(frozen=True)
class Heading:
    text: str
    depth: int = 1


@dataclass(frozen=True)
class Paragraph:
    pieces: Sequence[Piece]


@dataclass(frozen=True)
class Grid:
    headers: Sequence[str]
    rows: Sequence[Sequence[Piece]]


@dataclass(frozen=True)
class Formula:
    tex: str


Block: TypeAlias = Heading | Paragraph | Grid | Formula


def say(*pieces: Piece) -> Paragraph:
    """Join prose and names into a paragraph."""
    return Paragraph(pieces)


def shortened(blocks: Iterable[Block], most_rows: int) -> Iterator[Block]:
    """Cut the middle out of long tables, and say so."""
    half = most_rows // 2
    for block in blocks:
        if isinstance(block, Grid) and len(block.rows) > most_rows + 1:
            gap = ["…"] * len(block.headers)
            yield replace(block, rows=[*block.rows[:half], gap, *block.rows[-half:]])
            yield say(f"({counted(len(block.rows) - 2 * half, 'row')} left out. {SEE_THE_EXPORTS})")
        else:
            yield block
