"""The course's symbols. Every tick repeats the assumptions that are made here."""

from sympy import Eq, Expr, IndexedBase, Min, Piecewise, Sum, symbols

from gtdue_course._slips import advise_on_slips as _advise_on_slips
from gtdue_proofs import a as a
from gtdue_proofs import b as b
from gtdue_proofs import for_all, named
from gtdue_proofs import swapped as swapped

_advise_on_slips()

j, n = symbols("j n", integer=True, positive=True)  # a position; how many jobs
k, m = symbols("k m", integer=True, nonnegative=True)  # so many positions, or none
i, f, h = symbols("i f h", integer=True, positive=True)  # a group; how many groups; a spare index
w0, d, q, r, x, y = symbols("w_0 d q r x y", nonnegative=True)
# Families, as in w[j]. B holds the start times, due[j] is d_j, and idle[j] is I_j.
w, p, C, B, due, idle = (IndexedBase(letter, nonnegative=True) for letter in "wpCBdI")
# By group: the setup, the length and the weight.
s, P, Omega = (IndexedBase(letter, nonnegative=True) for letter in ("s", "P", "Omega"))
# Any prices of the positions, and by group the sum of c_j p_j.
c, H = (IndexedBase(letter, real=True) for letter in "cH")


@named("Z")  # a group's cost, when each position's time is measured against one quote
def Z(quote: Expr, time: Expr = C[j]) -> Expr:
    return Sum(w[j] * abs(time - quote), (j, 1, n)) + w0 * quote


@named("Z_j")  # the cost of position j alone, under DIF
def Z_j(quote: Expr, time: Expr = C[j]) -> Expr:
    return w[j] * abs(time - quote) + w0 * quote


@named("A_")  # the weight of the first k positions
def A(k: Expr) -> Expr:
    return Sum(w[j], (j, 1, k))


T = named("T", A(n))  # the weight of them all


@named("sigma_")  # for lesson 2
def sigma(k: Expr) -> Expr:
    return w0 + A(k) - Sum(w[j], (j, k + 1, n))


@named("eta_")  # for lesson 6
def eta(j: Expr) -> Expr:
    return Min(w[j], w0)


# For lesson 7: the times of a group that is ready at r and never pauses, and its best quotes.
completions = for_all(j, 1, n, Eq(C[j], r + Sum(p[h], (h, 1, j))))
starts = for_all(j, 1, n, Eq(B[j], r + Sum(p[h], (h, 1, j - 1))))
median = named("k is the median", [k <= n, sigma(k) >= 0, Eq(k, 0) | (sigma(k - 1) < 0)])
best_d = named("d^*", Piecewise((0, Eq(k, 0)), (C[k], True)))
best_q = named("q^*", Piecewise((0, Eq(k, 0)), (B[k], True)))


@named("W_")  # the price of an hour in position j, under CON
def W(j: Expr) -> Expr:
    return Min(w0 + A(j - 1), T - A(j - 1))


@named("V_")  # under SLK
def V(j: Expr) -> Expr:
    return Min(w0 + A(j), T - A(j))


@named("U_")  # under DIF
def U(j: Expr) -> Expr:
    return Sum(eta(h), (h, j, n))


@named("S_")  # for lesson 8: when the setup of the i-th group begins
def S(i: Expr) -> Expr:
    return Sum(P[h], (h, 1, i - 1))
