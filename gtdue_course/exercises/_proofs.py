"""Exercises in which the student writes a proof, and `check_proof` reads every line."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from gtdue import InputError
from gtdue_course.exercises._feedback import Mistake, Unanswered, quoted
from gtdue_proofs import check_proof

_STRING = re.compile(r'"""(.*?)"""', re.DOTALL)
_RIGHT_SIDE = re.compile(r"(?m)^(?! *Let )((?:.*: )?[^:\n]*?(?<!\S)(?:[<>]=?|[=≤≥])) [^:\n]*$")


@dataclass(frozen=True)
class Proof:
    """`claim`, `given` and `names` are as for `check_proof`. Any sound route passes.

    The answer is a string between triple quotation marks. Unless `skeleton` is false, the sheet
    offers the model answer with its right sides left out, as a last hint.
    """

    claim: Any
    given: Sequence[Any] = ()
    names: Sequence[Any] = ()
    moral: str = ""
    skeleton: bool = True

    def judge(self, answer: Any, seed: str, hidden: bool) -> str:
        letters = ", ".join(f"`{letter}`" for letter in self._letters())
        if answer is ... or (isinstance(answer, str) and not answer.strip()):
            raise Unanswered(f"Write your proof, a step to a line. It may use {letters}.")
        if not isinstance(answer, str):
            raise Mistake(f'Write the proof between `r"""` and `"""`. This is {quoted(answer)}.')
        verdict = self._verdict(answer)
        if not verdict:
            raise Mistake(verdict.summary if verdict.lines else str(verdict))
        return f"{verdict.summary} {self.moral}"

    def _verdict(self, text: str) -> Any:
        return check_proof(self.claim, text, self.given, self.names, raises=False)

    def _letters(self) -> list[str]:
        verdict = self._verdict("")
        if not hasattr(verdict, "letters"):
            raise InputError(f"this claim cannot be set as a proof. {verdict}")
        return verdict.letters


def model_in(source: str) -> str:
    """The last string of an answer's cell, or ""."""
    return ["", *_STRING.findall(source)][-1].strip("\n")


def with_gaps(model: str) -> str:
    return _RIGHT_SIDE.sub(r"\1 ?", model)
