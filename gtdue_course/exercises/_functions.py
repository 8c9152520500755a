"""Exercises that ask for a function, which is tried on many small instances."""

import dis
import reprlib
import sys
import traceback
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr, redirect_stdout
from copy import deepcopy
from dataclasses import dataclass
from functools import cache, partial
from io import StringIO
from itertools import dropwhile, filterfalse, islice
from types import CodeType
from typing import Any, TypeAlias

from gtdue.examples import random_instance
from gtdue.model import Group, Instance
from gtdue_course._conjecture import _shrink
from gtdue_course._slips import POWER
from gtdue_course.exercises._blanks import is_blank, unwritten_function
from gtdue_course.exercises._feedback import (
    Misreading,
    Mistake,
    Piece,
    Verbatim,
    described,
    quoted,
)
from gtdue_course.exercises._watchdog import Run, Stopped, watchdog

Shapes: TypeAlias = tuple[tuple[int, ...], ...]

_ONE_GROUP: Shapes = ((1,), (2,), (3,), (4,), (6,))

# No time, index, date or cost of these can be taken for another.
EXAMPLE = Instance([Group("G1", 3, [5, 9, 6, 7], [2, 7, 3, 5], 1)])
_LARGER_EXAMPLE = Instance(
    [*EXAMPLE.groups, Group("G2", 2, [8, 4], [6, 1], 4), Group("G3", 4, [7], [2], 3)]
)
# Narrow ranges make ties. Zeros come last, since a failure without them is easier to read.
_VISIBLE_RANGES = ((1, 3), (1, 9), (1, 20), (0, 2))
_HIDDEN_RANGES = ((1, 4), (1, 20), (0, 3))
_DRAWS = 10
_MOST_PRINTED = _MOST_YIELDED = 1000
_EMPTY_BODY = {"RESUME", "NOP", "LOAD_CONST", "RETURN_CONST", "RETURN_VALUE"}
_LIKELY = "A likely cause: "


class Call:
    """A student's function, which remembers its latest call and keeps what that printed."""

    def __init__(self, function: Callable[..., Any], run: Run, traced: bool = False) -> None:
        self._function, self._run, self._traced = function, run, traced
        self._name = getattr(function, "__name__", "function")
        self._arguments: dict[str, Any] = {}
        self._outcome = ""
        self._printed = StringIO()
        self.called: set[CodeType] = set()  # filled only if `traced`, which is slow

    def __call__(self, **arguments: Any) -> Any:
        """The names are for the feedback. The function gets copies, by position, and lists
        in place of tuples."""
        arguments = {name: list(x) if type(x) is tuple else x for name, x in arguments.items()}
        self._arguments, self._outcome, self._printed = arguments, "", StringIO()
        work = partial(self._result, deepcopy(list(arguments.values())))
        try:
            with redirect_stdout(self._printed), redirect_stderr(self._printed):
                result = self._run(work)
        except KeyboardInterrupt as interrupt:
            interrupt.add_note(f"The call was:\n{self._as_typed()}")
            raise
        except (Exception, SystemExit) as error:
            self._outcome = _crash_report(error)
            raise Mistake("Your function stopped with an error.") from None
        if result is None or result is ...:
            if _is_stub(self._function):
                raise unwritten_function()
            raise Mistake(
                "Your function returned nothing. Does every path reach a `return`? "
                "If it calls one of your earlier functions, is that one finished?"
            )
        self._outcome = f"returned {described(result) or reprlib.repr(result)}"
        return result

    def _result(self, arguments: list[Any]) -> Any:
        traced = self._traced and sys.getprofile() is None  # a profiler could not be put back
        if traced:
            sys.setprofile(lambda frame, event, argument: self.called.add(frame.f_code))
        try:
            result = self._function(*arguments)
            return list(islice(result, _MOST_YIELDED)) if hasattr(result, "__next__") else result
        finally:
            if traced:
                sys.setprofile(None)

    def _as_typed(self) -> str:
        lines, arguments = [], []
        for name, value in self._arguments.items():
            if isinstance(value, Instance | Group):
                lines.append(f"{name} = {_as_source(value)}")
                arguments.append(name)
            else:
                arguments.append(f"{name}={value!r}")
        return "\n".join([*lines, f"{self._name}({', '.join(arguments)})"])

    def report(self) -> list[Piece]:
        """The latest call, ready for the student to repeat."""
        pieces: list[Piece] = [Verbatim(f"{self._as_typed()}\n{self._outcome}".strip())]
        pieces += [value for value in self._arguments.values() if isinstance(value, Instance)]
        if printed := self._printed.getvalue():
            pieces += ["It printed:", Verbatim(printed[:_MOST_PRINTED].rstrip())]
        return pieces


@dataclass(frozen=True)
class Function:
    """`trial` calls the function on data from an instance, and raises Mistake if it is wrong.

    `traps` are instances that random small numbers would miss. The function may not hand its
    work to any of `without`. `slow` is the advice for a call that has to be stopped.

    Each of `shapes` lists group sizes, and gets up to 40 seeded instances, and 30 others in
    grading. Instances with all times 0, all rates 0 and very large numbers are added. A seeded
    failure is shrunk before it is shown.
    """

    trial: Callable[[Call, Instance], None]
    moral: str = ""
    shapes: Shapes = _ONE_GROUP
    traps: Sequence[Instance] = ()
    without: Sequence[Callable[..., Any]] = ()
    slow: str = "Look at each loop: does something change, every time round, that will end it?"

    def judge(self, answer: Any, seed: str, hidden: bool) -> str:
        if is_blank(answer):
            raise unwritten_function()
        if not callable(answer):
            raise Mistake(f"I expected a function, and got {quoted(answer)}.")
        instances = [*cases(self.shapes, hidden), *_extremes(self._example()), *self.traps]
        with watchdog() as run:
            for instance in instances:
                if mistake := self._fault(Call(answer, run), instance):
                    mistake = self._clearest(partial(Call, answer, run), instance) or mistake
                    raise mistake.after(f"{POWER} " if _uses_caret(answer) else "")
            self._require_own_work(Call(answer, run, traced=True))
        return f"It passed on {len(instances)} instances, ties and zeros among them. {self.moral}"

    def _example(self) -> Instance:
        return EXAMPLE if max(map(len, self.shapes)) == 1 else _LARGER_EXAMPLE

    def _clearest(self, new_call: Callable[[], Call], instance: Instance) -> Mistake | None:
        """The failure that is easiest to learn from. A function with a memory may not repeat it."""
        on_example = self._fault(new_call(), self._example())
        if isinstance(on_example, Misreading):
            return on_example
        if instance not in (*cases(self.shapes, False), *cases(self.shapes, True)):
            # A trap is as small as its point allows.
            return None
        smallest = _shrink(lambda each: not self._fault(new_call(), each), instance)
        mistake = self._fault(new_call(), smallest, "This is the smallest failure I found:")
        if mistake and on_example:  # a tiny instance cannot tell one known mistake from another
            pieces = [
                *filterfalse(_is_suspect, mistake.pieces),
                *filter(_is_suspect, on_example.pieces),
            ]
            return Mistake(*pieces, diagnosis=on_example.diagnosis)
        return mistake

    def _fault(self, call: Call, instance: Instance, lead: str = "The call was:") -> Mistake | None:
        try:
            self.trial(call, instance)
        except Stopped as limit:
            endless = "Your function may never end."
            said = f"{endless} I stopped it {limit}, in this call:"
            raise Mistake(said, *call.report(), self.slow, diagnosis=endless) from None
        except Mistake as mistake:
            headline, *rest = mistake.pieces
            causes = (str(x).removeprefix(_LIKELY) for x in rest if _is_suspect(x))
            diagnosis = mistake.diagnosis or next(causes, "")
            return type(mistake)(f"{headline} {lead}", *call.report(), *rest, diagnosis=diagnosis)
        return None

    def _require_own_work(self, call: Call) -> None:
        if self.without and (mistake := self._fault(call, self._example())):
            raise mistake
        for ours in self.without:
            if ours.__code__ in call.called:
                said = f"Your function hands the work to the course's own `{ours.__name__}`."
                raise Mistake(f"{said} The exercise is to do without it.", diagnosis=said)


def suspects(slips: Sequence[tuple[object, str]], found: object) -> list[str]:
    """For a Mistake: a paragraph on the known slips that give this result, if any do."""
    causes = [diagnosis for slip, diagnosis in slips if slip == found]
    return [_LIKELY + " Or: ".join(causes)] if causes else []


def _is_suspect(piece: Piece) -> bool:
    return isinstance(piece, str) and piece.startswith(_LIKELY)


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


def _extremes(example: Instance) -> list[Instance]:
    """Nothing to pay at all, and costs above any round number that a search might start from."""

    def scaled(group: Group, time: int, rate: int) -> Group:
        p, w = (
            [time * x for x in group.processing_times],
            [rate * x for x in group.position_weights],
        )
        return Group(group.name, time * group.setup, p, w, rate * group.due_date_cost)

    scales = ((1, 0), (0, 1), (100, 1000))
    return [Instance([scaled(group, *scale) for group in example.groups]) for scale in scales]


def _as_source(data: Instance | Group) -> str:
    if isinstance(data, Instance):
        return f"Instance([{', '.join(map(_as_source, data.groups))}])"
    lists = f"{list(data.processing_times)}, {list(data.position_weights)}"
    return f'Group("{data.name}", {data.setup}, {lists}, {data.due_date_cost})'


def _steps(function: Callable[..., Any]) -> list[dis.Instruction]:
    codes = [function.__code__] if hasattr(function, "__code__") else []
    for code in codes:
        codes += [inner for inner in code.co_consts if isinstance(inner, CodeType)]
    return [step for code in codes for step in dis.get_instructions(code)]


def _is_stub(function: Callable[..., Any]) -> bool:
    names = {step.opname for step in _steps(function)}
    return bool(names) and names <= _EMPTY_BODY


def _uses_caret(function: Callable[..., Any]) -> bool:
    return any(step.opname == "BINARY_OP" and step.argrepr == "^" for step in _steps(function))


def _crash_report(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    theirs = list(dropwhile(lambda frame: frame.name != Call._result.__name__, frames))[1:]
    own = [frame for frame in theirs if frame.filename == theirs[0].filename]
    place = f"\nin the line: {own[-1].line}" if own and own[-1].line else ""
    return f"raised {type(error).__name__}: {str(error)[:_MOST_PRINTED]}{place}"
