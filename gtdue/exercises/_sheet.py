"""What a sheet calls. Filled-in sheets depend on these names, so they never change."""

import os
import unicodedata
from importlib import import_module
from numbers import Integral
from typing import Any, Protocol

from gtdue._validation import InputError
from gtdue.exercises._by_hand import ByHand
from gtdue.exercises._feedback import (
    BLANK,
    NOTE,
    RIGHT,
    WRONG,
    Feedback,
    Mistake,
    Unanswered,
    Verbatim,
)
from gtdue.model import Group, Instance

SHEET_NUMBERS = tuple(f"{number:02d}" for number in range(10))
GRADED_STUDENT = "GTDUE_GRADED_STUDENT"
NO_ID = "..."


class Exercise(Protocol):
    def judge(self, answer: Any, seed: str, hidden: bool) -> str:
        """Say why the answer is right, or raise Mistake or Unanswered."""


class Sheet:
    """One student's copy of one sheet."""

    def __init__(self, number: str, student_id: str, under_grading: bool = False) -> None:
        if number not in SHEET_NUMBERS:
            raise InputError(f'sheet number: expected "00" to "09", got {number!r}')
        self._number = number
        self._student_id = _plain_id(student_id)
        self._under_grading = under_grading
        module = import_module(f"gtdue.exercises._sheets.sheet_{number}")
        self._exercises: dict[str, Exercise] = module.EXERCISES

    def __repr__(self) -> str:
        return f"Sheet {self._number} for {self._student_id!r}"

    def numbers(self, name: str) -> Group | Instance:
        """Your own numbers for an exercise that is worked by hand."""
        exercise = self._exercise(name)
        if not isinstance(exercise, ByHand):
            raise InputError(f"exercise {name!r} is the same for everyone, and has no numbers")
        return exercise.numbers(self._seed(name))

    def check(self, name: str, answer: object) -> None:
        """Show feedback on an answer. A wrong or blank one raises only under grading."""
        feedback = self._judge(name, answer, hidden=False)
        feedback.show()
        if self._under_grading and feedback.verdict != RIGHT:
            raise AssertionError(f"{name}: {feedback.verdict} {feedback.pieces[0]}")

    def grade(self, name: str, answer: object) -> None:
        """Raise unless the answer is right. Functions meet other instances than in `check`."""
        feedback = self._judge(name, answer, hidden=True)
        if feedback.verdict != RIGHT:
            feedback.show()
            raise AssertionError(f"{name}: {feedback.verdict} {feedback.pieces[0]}")

    def _exercise(self, name: str) -> Exercise:
        if name not in self._exercises:
            known = ", ".join(self._exercises)
            raise InputError(f"sheet {self._number} has no exercise {name!r}; it has {known}")
        return self._exercises[name]

    def _seed(self, name: str) -> str:
        return f"{self._number}/{name}/{self._student_id}"

    def _judge(self, name: str, answer: object, hidden: bool) -> Feedback:
        exercise = self._exercise(name)
        try:
            return Feedback(RIGHT, (exercise.judge(answer, self._seed(name), hidden),))
        except Unanswered as blank:
            return Feedback(BLANK, blank.args)
        except Mistake as mistake:
            return Feedback(WRONG, mistake.pieces)
        except Exception as error:  # an answer can be any object, and must not stop Run All
            reason = Verbatim(f"{type(error).__name__}: {error}")
            return Feedback(WRONG, ("I could not make sense of this answer.", reason))


def open_sheet(sheet_number: str, student_id: str) -> Sheet:
    """The checks of one sheet, with this student's numbers. Grading ignores the typed id."""
    if graded := os.environ.get(GRADED_STUDENT):
        return Sheet(sheet_number, graded, under_grading=True)
    sheet = Sheet(sheet_number, student_id)
    if sheet._student_id == NO_ID:
        advice = (
            "You have practice numbers. If this sheet will be graded, type your id into "
            "`student_id` and choose Run All Cells again before you work anything by hand."
        )
        Feedback(NOTE, (advice,)).show()
    return sheet


def answer_key(sheet_number: str, student_id: str) -> list[tuple[str, str, str]]:
    """The exercise, the student's numbers and an answer, for each exercise worked by hand."""
    sheet = Sheet(sheet_number, student_id)
    return [
        (name, *exercise.key(sheet._seed(name)))
        for name, exercise in sheet._exercises.items()
        if isinstance(exercise, ByHand)
    ]


def _plain_id(student_id: object) -> str:
    """Letter case and stray spaces must not give a student other numbers than the grader's."""
    if student_id is ...:
        return NO_ID
    if isinstance(student_id, bool) or not isinstance(student_id, str | Integral):
        raise InputError(f"student_id: expected text in quotation marks, got {student_id!r}")
    return unicodedata.normalize("NFKC", str(student_id)).strip().casefold() or NO_ID
