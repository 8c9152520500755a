"""What the lessons draw with and check with."""

from gtdue._tables import Table
from gtdue.teach._gantt import gantt
from gtdue.teach._printed import solve_as_printed
from gtdue.teach._proofs import ProofError, check_at_most, check_equal, check_less, with_numbers

__all__ = [
    "ProofError",
    "Table",
    "check_at_most",
    "check_equal",
    "check_less",
    "gantt",
    "solve_as_printed",
    "with_numbers",
]
