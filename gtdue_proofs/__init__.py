"""The proof checker. A claim passes through these files in turn:

checks      the public functions, and the choice between the three verdicts
names       Z, sigma_k and "for every position", as SymPy objects
written     the claim as it was typed, before SymPy sorted and cancelled its terms
claim       what the claim means, and what its sums and divisions presume
sums        SymPy's part: the algebra of sums
prover      Z3's part: signs and cases, term by term (smt writes the questions)
search      small values at which a claim fails (values confirms them)
verdicts    the answer (typeset writes its formulas)
"""

from gtdue_proofs._checks import check_at_most, check_cases, check_equal, check_less
from gtdue_proofs._exchange import a as a
from gtdue_proofs._exchange import b as b
from gtdue_proofs._exchange import check_sorting, swapped
from gtdue_proofs._names import Named as Named
from gtdue_proofs._names import for_all, in_order, named
from gtdue_proofs._names import parts as parts
from gtdue_proofs._names import unfolded as unfolded
from gtdue_proofs._principles import check_added, check_chain, check_induction
from gtdue_proofs._values import with_numbers
from gtdue_proofs._verdicts import ProofError

# The other names above are for code that builds on the checker, such as a course's notation.
__all__ = [
    "ProofError",
    "check_added",
    "check_at_most",
    "check_cases",
    "check_chain",
    "check_equal",
    "check_induction",
    "check_less",
    "check_sorting",
    "for_all",
    "in_order",
    "named",
    "swapped",
    "with_numbers",
]
