"""A checker for proofs about finite sums of any length. It knows nothing of scheduling.

Every check
    _gate           what each passes through: the limits, and the second judge before any tick
    _limits         how large a claim may be
    _stopping       the clock, and interrupts

Reading a claim
    _names          a formula with a name, and "for every position", as SymPy objects
    _naming         `named`, which makes the first of those
    _folding        a fault of SymPy's with a Piecewise in an inner sum, turned off
    _as_typed       the claim as it was typed, before SymPy sorted and cancelled its terms
    _comparisons    a `==` that Python decided before the checker saw it
    _claim          its goal and hypotheses, and what its sums and divisions presume
    _language       the forms that are understood

Judging it
    _checks         the plain checks, and the choice between the verdicts
    _strategies     the ways to a proof, in the order in which they are tried
    _sums           SymPy's part: the algebra of sums
    _prover         Z3's part: signs and cases, term by term
    _guesses        bounds for the prover to try
    _resolving      deciding each abs and Min, for sums within sums
    _definitions    families that a hypothesis defines
    _smt            the questions to Z3
    _effort         the allowance of Z3's steps
    _search         small numbers at which a claim fails
    _values         putting numbers into a formula

The second judge, which shares none of that code
    _second_judge   points that meet the hypotheses
    _arithmetic     a formula's value there, by fractions and loops

The general principles
    _principles     what they share
    _induction, _chain, _adding, _exchange (with _swaps)

A proof that someone has written
    _written        `check_proof`: the grammar, the rule for one step, and the marks

Answering
    _verdicts       proved, false, undecided or not checked
    _working        why a tick holds, in lines that a reader can redo
    _showing        a verdict's lines, as text or as Markdown
    _lookalikes     two things that would print alike
    _typeset        formulas as LaTeX and as text
"""

from gtdue_proofs import _folding
from gtdue_proofs._adding import check_added
from gtdue_proofs._chain import check_chain
from gtdue_proofs._checks import check_at_most, check_cases, check_equal, check_less
from gtdue_proofs._exchange import check_sorting
from gtdue_proofs._induction import check_induction
from gtdue_proofs._names import Named as Named
from gtdue_proofs._names import for_all, in_order
from gtdue_proofs._names import parts as parts
from gtdue_proofs._names import unfolded as unfolded
from gtdue_proofs._naming import NamedFunction as NamedFunction
from gtdue_proofs._naming import named
from gtdue_proofs._swaps import a as a
from gtdue_proofs._swaps import b as b
from gtdue_proofs._swaps import swapped
from gtdue_proofs._values import with_numbers
from gtdue_proofs._verdicts import ProofError
from gtdue_proofs._written import check_proof

_folding.install()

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
    "check_proof",
    "check_sorting",
    "for_all",
    "in_order",
    "named",
    "swapped",
    "with_numbers",
]
