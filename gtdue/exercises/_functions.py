"""Exercises that ask for a function, which is tried on many small instances."""

import dis
import reprlib
import traceback
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr, redirect_stdout
from copy import deepcopy
from dataclasses import dataclass
from functools import cache
from io import StringIO
from typing import Any, TypeAlias

from gtdue.examples import random_instance
from gtdue.exercises import _values as values
from gtdue.exercises._feedback import Mistake, Piece, Unanswered, Verbatim
from gtdue.model import Instance, Plan
from gtdue.teach._conjecture import _shrink

Shapes: TypeAlias = tuple[tuple[int, ...], ...]

ONE_GROUP: Shapes = ((1,), (2,), (3,), (4,), (6,))
RESULT = "the result"

# Narrow ranges make ties. Zeros come last, since a failure without them is easier to read.
_VISIBLE_RANGES = ((1, 3), (1, 9), (0, 2))
_HIDDEN_RANGES = ((1, 4), (1, 20), (0, 3))
_DRAWS = 10
_MOST_PRINTED = 1000
_EMPTY_BODY = {"RESUME", "NOP", "LOAD_CONST", "RETURN_CONST", "RETURN_VALUE"}


class Call:
    """A student's function, which remembers its latest call and keeps what that printed."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._name = getattr(function, "__name__", "function")
        self._arguments: dict[str, Any] = {}
        self._outcome = ""
        self._printed = StringIO()

    def __call__(self, **arguments: Any) -> Any:
        """The names are for the feedback. The function gets copies, by position."""
        self._arguments, self._outcome, self._printed = arguments, "", StringIO()
        try:
            with redirect_stdout(self._printed), redirect_stderr(self._printed):
                result = self._function(*deepcopy(list(arguments.values())))
                if hasattr(result, "__next__"):
                    result = list(result)
        except KeyboardInterrupt as interrupt:
            interrupt.add_note(f"Does a loop never end? The call was:\n{self._as_typed()}")
            raise
        except (Exception, SystemExit) as error:
            self._outcome = _crash_report(error)
            raise Mistake("Your function stopped with an error.") from None
        if result is None or result is ...:
            if _is_stub(self._function):
                raise Unanswered("Write the function, run its cell, then run this one again.")
            raise Mistake(
                "Your function returned nothing. Does every path reach a `return`? "
                "If it calls one of your earlier functions, is that one finished?"
            )
        shown = "a Plan" if isinstance(result, Plan) else reprlib.repr(result)
        self._outcome = f"returned {shown}"
        return result

    def _as_typed(self) -> str:
        arguments = (
            name if isinstance(value, Instance) else f"{name}={value!r}"
            for name, value in self._arguments.items()
        )
        shown = self._arguments.get("instance")
        definition = f"instance = {_as_source(shown)}\n" if shown else ""
        return f"{definition}{self._name}({', '.join(arguments)})"

    def report(self) -> list[Piece]:
        """The latest call, ready for the student to repeat."""
        pieces: list[Piece] = [Verbatim(f"{self._as_typed()}\n{self._outcome}".strip())]
        pieces += [value for value in self._arguments.values() if isinstance(value, Instance)]
        if printed := self._printed.getvalue():
            pieces += ["It printed:", Verbatim(printed[:_MOST_PRINTED].rstrip())]
        return pieces


@dataclass(frozen=True)
class Function:
    """`trial` calls the function on data from an instance, and raises Mistake if it is wrong."""

    trial: Callable[[Call, Instance], None]
    moral: str
    shapes: Shapes = ONE_GROUP

    def judge(self, answer: Any, seed: str, hidden: bool) -> str:
        if values.is_blank(answer):
            raise Unanswered("Write the function, run its cell, then run this one again.")
        if not callable(answer):
            raise Mistake(f"I expected a function, and got {values.quoted(answer)}.")
        instances = cases(self.shapes, hidden)
        for instance in instances:
            if first := self._fault(answer, instance):
                smallest = _shrink(lambda each: not self._fault(answer, each), instance)
                # A function that keeps state between calls may not fail twice.
                raise Mistake(*(self._fault(answer, smallest) or first))
        return f"It passed on {len(instances)} instances, ties and zeros among them. {self.moral}"

    def _fault(self, function: Callable[..., Any], instance: Instance) -> Sequence[Piece]:
        call = Call(function)
        try:
            self.trial(call, instance)
        except Mistake as mistake:
            headline, *rest = mistake.pieces
            return [f"{headline} This is the smallest failure I found:", *call.report(), *rest]
        return ()


def suspects(slips: Sequence[tuple[object, str]], found: object) -> list[str]:
    """The known mistakes that give this result. On a tiny instance, several may."""
    causes = [diagnosis for slip, diagnosis in slips if slip == found]
    return [f"{'Or:' if i else 'A likely cause:'} {cause}" for i, cause in enumerate(causes)]


@cache
def cases(shapes: Shapes, hidden: bool) -> tuple[Instance, ...]:
    """The instances of a check or of a hidden test. No instance is in both."""
    drawn = (
        random_instance(sizes, seed=f"{hidden}/{sizes}/{high}/{draw}", low=low, high=high)
        for low, high in (_HIDDEN_RANGES if hidden else _VISIBLE_RANGES)
        for sizes in shapes
        for draw in range(_DRAWS)
    )
    seen = set(cases(shapes, False)) if hidden else set()
    return tuple(instance for instance in dict.fromkeys(drawn) if instance not in seen)


def _as_source(instance: Instance) -> str:
    groups = (
        f'Group("{g.name}", {g.setup}, {list(g.processing_times)}, '
        f"{list(g.position_weights)}, {g.due_date_cost})"
        for g in instance.groups
    )
    return f"Instance([{', '.join(groups)}])"


def _is_stub(function: Callable[..., Any]) -> bool:
    code = getattr(function, "__code__", None)
    return code is not None and {step.opname for step in dis.get_instructions(code)} <= _EMPTY_BODY


def _crash_report(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)[1:]
    own = [frame for frame in frames if frame.filename == frames[0].filename]
    place = f"\nin the line: {own[-1].line}" if own and own[-1].line else ""
    return f"raised {type(error).__name__}: {str(error)[:_MOST_PRINTED]}{place}"
