"""What stands in a student's copy where the solution was.

The code stub is a comment, so a blank cell runs and prints nothing. A value to fill in is written
`name = ...` above the solution, and a function to write has its docstring for a body.
"""

CODE_STUB = "# Your answer goes in this cell."
TEXT_STUB = "*Double-click here and write your answer.*"
