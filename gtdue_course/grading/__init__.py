"""Grading for instructors. The interface is `gtdue release`, `collect`, `grade` and the like.

Work flows one way: _submissions (whose files) -> _work (which notebook, whose numbers) ->
_autograde -> _marks -> _grades -> _feedback.

nbgrader runs and scores the submissions. Its gradebook and its exchange are not used.
"""
