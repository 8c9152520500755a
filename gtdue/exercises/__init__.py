"""The checks behind the exercise sheets."""

from gtdue.exercises._sheet import answer_key, open_sheet

__all__ = ["answer_key", "open_sheet"]
