"""Exercises in which a proof is put together from shuffled lines, some of them false.

The idea is that of Proof Blocks, doi:10.1145/3502718.3524774.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gtdue import InputError
from gtdue_course.exercises import read
from gtdue_course.exercises._blanks import require_filled
from gtdue_course.exercises._feedback import Mistake, Unanswered, as_code


@dataclass(frozen=True)
class Assembly:
    """Everything is by letter. `lines` has each line's Markdown.

    `sound` says what each sound line establishes, in one right order with the conclusion last.
    `needs` has the letters that a line rests on, and `false` says why each other line is false.
    """

    lines: Mapping[str, str]
    sound: Mapping[str, str]
    needs: Mapping[str, str]
    false: Mapping[str, str]
    moral: str = ""

    def __post_init__(self) -> None:
        if sorted(self.lines) != sorted([*self.sound, *self.false]):
            raise InputError("each letter of `lines` must be in one of `sound` and `false`")

    def judge(self, answer: Any, seed: str, hidden: bool) -> str:
        letters = self._letters(answer)
        for place, letter in enumerate(letters):
            if fault := self._fault(letter, letters[:place]):
                so_far = f"All is well as far as line {letters[place - 1]}. " if place else ""
                raise Mistake(so_far + fault, diagnosis=fault)
        if list(self.sound)[-1] not in letters:
            raise Mistake("Every line so far follows, but you have not reached the claim. Go on.")
        return f"Every line follows from those before it. {self.moral}"

    def as_text(self, answer: Any) -> str:
        """The answer's lines in its order, as Markdown. Empty if it is no list of letters."""
        try:
            letters = self._letters(answer)
        except (Mistake, Unanswered):
            return ""
        return "\n".join(f"{i}. **{x}.** {self.lines[x]}" for i, x in enumerate(letters, 1))

    def _fault(self, letter: str, before: list[str]) -> str:
        if letter in self.false:
            return f"Line {letter} is false. {self.false[letter]}"
        if letter in before:
            return f"Line {letter} is there twice. Once is enough."
        for needed in self.needs.get(letter, ""):
            if needed not in before:
                return (
                    f"Line {letter} does not follow yet. It rests on {self.sound[needed]}, "
                    "which no line before it gives."
                )
        return ""

    def _letters(self, answer: Any) -> list[str]:
        require_filled(answer, "`proof`")
        if isinstance(answer, str):
            answer = re.findall(r"[^\s,]", answer)
        letters = [str(x).strip().upper() for x in read.entries(answer, None, "`proof`", None)]
        if not letters:
            raise Unanswered("List the letters of your lines in `proof`, first line first.")
        for letter in letters:
            if letter not in self.lines:
                raise Mistake(
                    f"There is no line {as_code(letter)}. Write `proof` as a list of the "
                    f'letters {min(self.lines)} to {max(self.lines)}, such as `["B", "A"]`.'
                )
        return letters
