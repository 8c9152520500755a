"""Put a question to Z3, and count the work against an allowance."""

import time
from functools import cache, cached_property

import z3

from gtdue_proofs._stopping import TooLarge, stop_if_due

# Z3's solvers, in the order tried, and how many of each one's steps make one step of an `Effort`.
# The first is quick on nearly linear questions, and the second is complete.
SOLVERS = {"smt": 1, "qfnra-nlsat": 8}
_STEPS_PER_QUESTION = 50_000
# The second solver now and then sinks into arithmetic that it does not count. A question within
# its steps seldom takes a tenth of this. The clock can only ever make a claim undecided.
_LONGEST_MILLISECONDS = 5000


class Effort:
    """An allowance of Z3's own steps. Unlike seconds, they are the same on every computer."""

    def __init__(self, steps: int) -> None:
        self._left, self._counted = steps, 0
        self._refuted: dict[str, tuple[bool, int]] = {}  # each answer, and the steps it took

    @staticmethod
    def for_working(steps: int) -> "Effort":
        """A new allowance in the one context that all workings share, and no verdict uses."""
        effort = _shared()
        effort._left = steps
        return effort

    def ask(self, text: str, solvers: int) -> tuple[bool | None, z3.Solver]:
        """Whether the assertions can all hold; None if Z3 cannot tell."""
        for name, to_a_step in list(SOLVERS.items())[:solvers]:
            solver = z3.Tactic(name, self._context).solver()
            if (answer := self._answer(solver, text, to_a_step)) is not None:
                break
        return answer, solver

    def refutes(self, text: str) -> bool:
        """Whether the assertions are shown to clash. A proof asks the same again and again."""
        if text in self._refuted:
            self._spend(self._refuted[text][1])  # so that an allowance goes as far each time
            return self._refuted[text][0]
        before = self._left
        # The last question is taken back only now, as an interruption may have cut it short.
        self._kept_solver.pop(self._kept_solver.num_scopes())
        self._kept_solver.push()
        if (answer := self._answer(self._kept_solver, text, 1)) is None:
            answer, _ = self.ask(text, len(SOLVERS))
        self._refuted[text] = answer is False, before - self._left
        return answer is False

    @cached_property
    def _context(self) -> z3.Context:
        """One of its own, so that no earlier check can sway this one."""
        return z3.Context()

    @cached_property
    def _kept_solver(self) -> z3.Solver:
        """Setting a solver up takes longer than answering most questions."""
        return z3.SimpleSolver(self._context)

    def _answer(self, solver: z3.Solver, text: str, to_a_step: int) -> bool | None:
        self._spend(1000 + len(text))  # writing and reading a question is work too
        solver.set("rlimit", _STEPS_PER_QUESTION * to_a_step)
        solver.set("ctrl_c", False)  # or Z3 takes an interrupt for itself, and answers "unknown"
        solver.set("timeout", _LONGEST_MILLISECONDS)
        solver.add(z3.parse_smt2_string(text, ctx=self._context))
        began = time.monotonic()
        answer = solver.check()
        if answer == z3.unknown and time.monotonic() - began >= _LONGEST_MILLISECONDS / 1000:
            raise TooLarge
        before, self._counted = self._counted, solver.statistics().get_key_value("rlimit count")
        self._left -= (self._counted - before) // to_a_step
        return None if answer == z3.unknown else bool(answer == z3.sat)

    def _spend(self, steps: int) -> None:
        stop_if_due()
        self._left -= steps
        if self._left < 0:
            raise TooLarge


@cache
def _shared() -> Effort:
    return Effort(0)
