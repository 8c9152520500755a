"""Tell an answer from the `...` that stands in for it."""

from collections.abc import Sequence
from typing import Any

from gtdue_course.exercises._feedback import Misreading, Unanswered, in_the_book, quoted


def is_blank(value: object) -> bool:
    """Whether a `...` is still standing in for the answer, or for an entry of it."""
    if isinstance(value, list | tuple):
        return any(entry is ... for entry in value)
    return value is ... or value is None


def require_filled(value: object, label: str) -> None:
    if is_blank(value) and in_the_book():
        raise Unanswered(f"Fill in {label}, and press Check again.")
    if is_blank(value):
        raise Unanswered(f"Replace the `...` in {label}, run that cell, then run this one again.")


def unwritten_function() -> Unanswered:
    then = "and press Check again" if in_the_book() else "run its cell, then run this one again"
    return Unanswered(f"Write the function, {then}.")


def parts_of(answer: Any, count: int) -> Sequence[Any]:
    """The variables that a check cell passes together."""
    if count == 1:
        return [answer]
    if is_blank(answer) and not isinstance(answer, list | tuple):
        return [...] * count
    if not isinstance(answer, list | tuple) or len(answer) != count:
        raise Misreading(
            f"This answer has {count} parts, but the check was given {quoted(answer)}."
        )
    return answer
