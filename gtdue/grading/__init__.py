"""Grading for instructors. The interface is the command `python -m gtdue.grading`."""
