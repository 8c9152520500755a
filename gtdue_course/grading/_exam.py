"""A printable paper of by-hand exercises and its worked key, with new numbers in each variant."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from markdown_it.token import Token

from gtdue import InputError
from gtdue.model import Group, Instance
from gtdue.text import counted
from gtdue_course.exercises._by_hand import ByHand, Part, data_table
from gtdue_course.exercises._checks import load_checks
from gtdue_course.grading._assignment import Assignment
from gtdue_course.grading._markup import markdown
from gtdue_course.grading._notebooks import heading_of
from gtdue_course.sheets.cells import name_of
from gtdue_course.sheets.metadata import sheet_facts
from gtdue_course.worked.arithmetic import tex
from gtdue_course.worked.blocks import Block, Heading, Name, say
from gtdue_course.worked.latex import ESCAPES, as_latex

_NOTATION = (
    r"Show your working. The machine starts at time 0. A group has a setup $s$ and a due-date cost "
    r"$w_0$. Its times are those of the jobs J1, J2, \dots, which run as listed unless you are "
    "asked for their order. The weight $w_j$ belongs to position $j$, whichever job takes it."
)
# So that, printed on both sides, no sheet of paper holds two variants.
_NEW_PAPER = r"\clearpage\ifodd\value{page}\else\null\clearpage\fi\setcounter{page}{1}"
_LATEX = {  # by kind of Markdown token
    "em_open": r"\emph{",
    "strong_open": r"\textbf{",
    "em_close": "}",
    "strong_close": "}",
    "softbreak": "\n",
    "hardbreak": r"\newline ",
    "paragraph_close": "\n\n",
    "bullet_list_open": r"\begin{itemize}",
    "bullet_list_close": r"\end{itemize}",
    "ordered_list_open": r"\begin{enumerate}",
    "ordered_list_close": r"\end{enumerate}",
    "list_item_open": r"\item ",
    "td_close": r"\quad ",
    "th_close": r"\quad ",
    "tr_close": "\n\n",
}


class Question(NamedTuple):
    name: str
    title: str
    text: str  # Markdown, like the title
    points: float
    exercise: ByHand

    def numbers(self, seed: str, variant: int) -> Group | Instance:
        return self.exercise.numbers(f"exam/{seed}/{variant}/{self.name}")


def questions_of(assignment: Assignment) -> list[Question]:
    """A question stands before the cell that shows its numbers. Its hints are left out."""
    checks = load_checks(assignment.checks) if assignment.checks else {}
    # On its own sheet the method goes without saying, and on a mixed paper it does not.
    method = sheet_facts(assignment.source.handout).get("method")
    questions, points, title, text = [], assignment.source.points, "", ""
    for cell in assignment.source.handout.cells:
        name = name_of(cell)
        if heading := heading_of(cell):
            title = re.sub(r"^[\d. ]*", "", heading) + (f" ({method})" if method else "")
            text = cell.source.partition(heading)[2].partition("<details")[0]
            text = re.sub(r"\*[^*]*\d points?\.\* *", "", text)
        elif name in points and isinstance(exercise := checks.get(name), ByHand):
            questions.append(Question(name, title, text, points[name], exercise))
    if not questions:
        raise InputError(f"sheet {assignment.number} has no exercise that is worked by hand")
    return questions


def paper(questions: Sequence[Question], seed: str, variants: int) -> str:
    return as_latex(b for v in range(1, variants + 1) for b in _variant(questions, seed, v))


def worked_key(questions: Sequence[Question], seed: str, variants: int) -> str:
    return as_latex(b for v in range(1, variants + 1) for b in _key(questions, seed, v))


def _variant(questions: Sequence[Question], seed: str, variant: int) -> Iterator[Block]:
    yield from _opening(f"Due-date assignment: variant {variant}")
    yield say(r"\bigskip\noindent Name \hrulefill\hrulefill\quad Student id \hrulefill\null")
    points = sum(question.points for question in questions)
    yield say(f"{counted(len(questions), 'question')}, {points:g} points. {_NOTATION}")
    for number, question in enumerate(questions, 1):
        numbers = question.numbers(seed, variant)
        yield _heading(number, question)
        yield from _paragraphs(question.text)
        yield data_table(numbers)
        yield say(r"\vfill")
        for part in question.exercise.parts(numbers):
            yield say(rf"\makebox[7em][l]{{{_label(part.variable)}}}\rule{{16em}}{{0.4pt}}")
        yield say(r"\clearpage")


def _key(questions: Sequence[Question], seed: str, variant: int) -> Iterator[Block]:
    yield from _opening(f"Key to variant {variant}")
    yield say("The seed of this paper is ", Name(seed), ".")
    for number, question in enumerate(questions, 1):
        numbers = question.numbers(seed, variant)
        yield _heading(number, question)
        yield data_table(numbers)
        answers = map(_answer, question.exercise.parts(numbers))
        yield say(r"\textbf{Answers.} ", r"\quad ".join(answers))
        yield from question.exercise.worked(numbers)


def _opening(title: str) -> Iterator[Block]:
    yield say(rf"{_NEW_PAPER}\pagestyle{{myheadings}}\markright{{{title}}}")
    yield Heading(title, depth=0)


def _heading(number: int, question: Question) -> Heading:
    title = _latex(markdown().parseInline(question.title)[0])
    return Heading(rf"{number}. {title}\hfill {question.points:g} points")


def _answer(part: Part) -> str:
    entries = part.right if isinstance(part.right, list) else [part.right]
    shown = (entry if isinstance(entry, str) else f"${tex(entry)}$" for entry in entries)
    return f"{_label(part.variable)}: {', '.join(shown)}."


def _label(variable: str) -> str:
    return f"${variable}$" if len(variable) == 1 else variable.replace("_", " ")


def _paragraphs(text: str) -> list[Block]:
    latex = "".join(map(_latex, markdown().parse(text)))
    return [say(paragraph) for paragraph in latex.strip().split("\n\n")]


def _latex(token: Token) -> str:
    match token.type:
        case "inline":
            return "".join(map(_latex, token.children or []))
        case "math_inline":
            return f"${token.content}$"
        case "math_block" | "math_inline_double":
            return rf"\[ {token.content.strip()} \]"
        case "amsmath":
            return token.content
        case "code_inline":  # on paper, a list needs no brackets or quotation marks
            return _escaped(re.sub(r'[]["]', "", token.content))
    curled = re.sub(r'"([^"]*)"', r"“\1”", token.content).replace("'", "’")
    return _LATEX.get(token.type, _escaped(curled))


def _escaped(text: str) -> str:
    return "".join(ESCAPES.get(letter, letter) for letter in text)
