"""Exercises that ask for evidence: against a claim, or against one line of a program or proof."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from gtdue_course.exercises import read
from gtdue_course.exercises._blanks import parts_of, require_filled
from gtdue_course.exercises._feedback import Mistake, Unanswered


@dataclass(frozen=True)
class Counterexample:
    """`refutes` takes the variables, and says what they show or raises Mistake."""

    variables: tuple[str, ...]
    refutes: Callable[..., str]

    def judge(self, answer: Any, seed: str, hidden: bool) -> str:
        parts = parts_of(answer, len(self.variables))
        for variable, part in zip(self.variables, parts, strict=True):
            require_filled(part, f"`{variable}`")
        return self.refutes(*parts)


@dataclass(frozen=True)
class Bug:
    """The answer is the faulty line or step, and data that shows the fault.

    `unit` is "line" or "step", and `sound` says why each of the others is sound.
    """

    unit: str
    faulty: int
    sound: Mapping[int, str]
    refutes: Callable[[Any], str]

    def judge(self, answer: Any, seed: str, hidden: bool) -> str:
        named, witness = parts_of(answer, 2)
        require_filled(named, f"`{self.unit}`")
        named = read.number(named, f"`{self.unit}`")
        if named in self.sound:
            reason = f"{self.unit.title()} {named} is sound. {self.sound[int(named)]}"
            raise Mistake(reason, diagnosis=reason)
        if named != self.faulty:
            raise Mistake(f"The {self.unit}s are numbered from 1 to {len(self.sound) + 1}.")
        credit = f"You have the right {self.unit}. "
        try:
            require_filled(witness, "`witness`")
            return self.refutes(witness)
        except Mistake as mistake:
            raise mistake.after(credit) from None
        except Unanswered as blank:
            raise Unanswered(credit + blank.args[0]) from None
