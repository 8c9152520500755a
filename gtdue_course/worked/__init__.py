"""The algorithm's four steps with one instance's numbers, for Jupyter, Markdown and LaTeX."""

from functools import cached_property

from gtdue.model import Instance
from gtdue.schedule import Schedule
from gtdue.solver import solve
from gtdue.text import number_text
from gtdue_course.worked.blocks import shortened
from gtdue_course.worked.latex import as_latex
from gtdue_course.worked.markdown import as_markdown
from gtdue_course.worked.steps import solution_blocks

# A browser needs seconds to typeset much more than this.
MOST_GROUPS_ON_SCREEN = 8
MOST_ROWS_ON_SCREEN = 24


class WorkedSolution:
    """Typesets itself in Jupyter, shortened if long. `markdown` and `latex` are always whole."""

    def __init__(self, schedule: Schedule) -> None:
        self._schedule = schedule

    @cached_property
    def markdown(self) -> str:
        """Markdown with pipe tables, and mathematics between dollar signs."""
        return as_markdown(solution_blocks(self._schedule))

    @cached_property
    def latex(self) -> str:
        """A complete document for pdflatex."""
        return as_latex(solution_blocks(self._schedule))

    def __repr__(self) -> str:
        cost = number_text(self._schedule.cost)
        return f"Worked solution under {self._schedule.method}, cost {cost}"

    def _repr_markdown_(self) -> str:
        # Unlike text/latex, Markdown is typeset in a notebook that is not trusted.
        blocks = solution_blocks(self._schedule, MOST_GROUPS_ON_SCREEN)
        return as_markdown(shortened(blocks, MOST_ROWS_ON_SCREEN), top_level=3)


def worked_solution(instance: Instance, method: str) -> WorkedSolution:
    """Solve an instance under CON, SLK or DIF, and write out every step, ending in the cost.

    >>> from gtdue import paper_example
    >>> worked_solution(paper_example(), "DIF")
    Worked solution under DIF, cost 739
    """
    return WorkedSolution(solve(instance, method))
