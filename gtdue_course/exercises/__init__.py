"""What a sheet calls, and the kinds of exercise that its checks are made of.

docs/exercises.md describes these names, and those of `read`, `pricing` and `working`.
"""

from gtdue_course.exercises import read
from gtdue_course.exercises._assembly import Assembly
from gtdue_course.exercises._by_hand import ByHand, Part
from gtdue_course.exercises._feedback import Chart, Mistake, written
from gtdue_course.exercises._functions import Function, suspects
from gtdue_course.exercises._proofs import Proof
from gtdue_course.exercises._sheet import answer_key, open_sheet, show_working
from gtdue_course.exercises._steps import Step
from gtdue_course.exercises._witnesses import Bug, Counterexample

__all__ = [
    "Assembly",
    "Bug",
    "ByHand",
    "Chart",
    "Counterexample",
    "Function",
    "Mistake",
    "Part",
    "Proof",
    "Step",
    "answer_key",
    "open_sheet",
    "read",
    "show_working",
    "suspects",
    "written",
]
