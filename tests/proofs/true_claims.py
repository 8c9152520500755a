"""True claims that a student might try around the lessons, as (left, sign, right, hypotheses)."""

import sympy as sp
from sympy import Eq, Max, Min, Ne, Piecewise, Rational, Sum

from gtdue_course.notation import A, B, C, T, Z, d, eta, j, k, m, n, p, q, sigma, w, w0, x, y
from gtdue_proofs import for_all, in_order

h, a, b = sp.symbols("h a b", integer=True, positive=True)
r, s, Pa, Pb = sp.symbols("r s P_a P_b", nonnegative=True)
Oa, Ob, e = sp.symbols("Omega_a Omega_b e", positive=True)
u, v = sp.symbols("u v", real=True)
D, c, t = (sp.IndexedBase(letter, nonnegative=True) for letter in "Dct")
SORTED = in_order(C, 1, n)
POSITION = [k >= 1, k <= n]
PIECE = [SORTED, k >= 1, k < n, C[k] <= d, d <= C[k + 1]]
MEDIAN = [*POSITION, sigma(k - 1) < 0, sigma(k) >= 0]
SWAP = [
    a < b,
    b <= n,
    Eq(t[a], p[b]),
    Eq(t[b], p[a]),
    for_all(j, 1, n, Eq(t[j], p[j]) | Eq(j, a) | Eq(j, b)),
]


def total(term, first=1, last=n):
    return Sum(term, (j, first, last))


def piece(d, k):
    return total(w[j] * (d - C[j]), 1, k) + total(w[j] * (C[j] - d), k + 1, n) + w0 * d


def job(date):
    return w[j] * abs(C[j] - date) + w0 * date


def cut(time):
    return time - Min(Max(time - r, 0), y)


def price(m):
    return Min(w0 + A(m), T - A(m))


def U(h):
    return total(eta(j), h, n)


def done(j):
    return r + Sum(p[h], (h, 1, j))


CLAIMS = {
    "triangle inequality": (abs(u + v), "<=", abs(u) + abs(v), []),
    "reverse triangle inequality": (abs(abs(u) - abs(v)), "<=", abs(u - v), []),
    "a gap is earliness plus tardiness": (
        abs(C[j] - d),
        "=",
        Max(C[j] - d, 0) + Max(d - C[j], 0),
        [],
    ),
    "min plus max": (Min(x, y) + Max(x, y), "=", x + y, []),
    "min by abs": (Min(x, y), "=", (x + y - abs(x - y)) / 2, []),
    "whole numbers": (k + 1, "<=", n, [k < n]),
    "a square of a whole number": (k, "<=", k**2, []),
    "unequal numbers have a gap": (0, "<", abs(x - y), [Ne(x, y)]),
    "means": (2 * x * y, "<=", x**2 + y**2, []),
    "the cost is not negative": (0, "<=", Z(d), []),
    "the cost includes the quote": (w0 * d, "<=", Z(d), []),
    "the cost includes each job": (w[k] * abs(C[k] - d), "<=", Z(d), POSITION),
    "a delay with the date": (Z(d + x, C[j] + x), "=", Z(d) + w0 * x, []),
    "a delay without the date": (Z(d, C[j] + x), "<=", Z(d) + T * x, []),
    "a delay at quote zero": (Z(0, C[j] + x), "=", Z(0) + T * x, []),
    "hours into minutes": (Z(60 * d, 60 * C[j]), "=", 60 * Z(d), []),
    "the cost changes slowly": (abs(Z(d + x) - Z(d)), "<=", (w0 + T) * x, []),
    "convex at the midpoint": (Z((d + q) / 2), "<=", (Z(d) + Z(q)) / 2, []),
    "convex at a third": (
        Z(Rational(1, 3) * d + Rational(2, 3) * q),
        "<=",
        (Z(d) + 2 * Z(q)) / 3,
        [],
    ),
    "the net gap": (abs(total(w[j] * (C[j] - d))), "<=", Z(d), []),
    "cutting a pause keeps order": (cut(d), "<=", cut(d + x), []),
    "cutting a pause stretches nothing": (abs(cut(d) - cut(q)), "<=", abs(d - q), []),
    "cutting a pause costs nothing": (Z(cut(d), cut(C[j])), "<=", Z(d), []),
    "SLK lateness": (Z(q, C[j] - p[j]), "=", Z(q, B[j]), [for_all(j, 1, n, Eq(C[j], B[j] + p[j]))]),
    "equation 4": (Z(d), "=", piece(d, k), PIECE),
    "any piece's line is below the cost": (piece(d, k), "<=", Z(d), [k <= n]),
    "equation 7": (piece(C[k] + x, k) - piece(C[k], k), "=", x * sigma(k), []),
    "equation 7 on the true cost": (Z(d) - Z(C[k]), "=", (d - C[k]) * sigma(k), PIECE),
    "an end of a piece": (Min(Z(C[k]), Z(C[k + 1])), "<=", Z(d), PIECE),
    "no peak within a piece": (Z(d), "<=", Max(Z(C[k]), Z(C[k + 1])), PIECE),
    "after the last completion": (Z(C[n]), "<=", Z(d), [SORTED, C[n] <= d]),
    "before the first completion": (Min(Z(0), Z(C[1])), "<=", Z(d), [SORTED, d <= C[1]]),
    "all are tardy": (Z(d), "=", Z(0) + (w0 - T) * d, [for_all(j, 1, n, d <= C[j])]),
    "eight sorted completions": (
        Z(d).doit().subs(n, 8),
        "=",
        piece(d, 3).subs(n, 8),
        [*(C[i] <= C[i + 1] for i in range(1, 8)), C[3] <= d, d <= C[4]],
    ),
    "the slope from A": (sigma(k), "=", w0 + 2 * A(k) - T, []),
    "the first slope": (sigma(0), "=", w0 - T, []),
    "the last slope": (0, "<=", sigma(n), []),
    "one step in slope": (sigma(k + 1) - sigma(k), "=", 2 * w[k + 1], []),
    "slopes never fall": (sigma(k), "<=", sigma(k + m), []),
    "slopes never fall, by two names": (sigma(k), "<=", sigma(m), [k <= m]),
    "a slope is bounded": (abs(sigma(k)), "<=", w0 + T, []),
    "a lower slope comes first": (k, "<", m, [sigma(k) < sigma(m)]),
    "the median is unique": (k, "=", m, [*MEDIAN, sigma(m - 1) < 0, sigma(m) >= 0]),
    "the median has weight": (0, "<", w[k], MEDIAN),
    "half is before the median": (w0 + A(k - 1), "<", (w0 + T) / 2, MEDIAN),
    "part of the weight": (A(k), "<=", T, [k <= n]),
    "one weight": (w[k], "<=", T, POSITION),
    "two weights": (w[a] + w[b], "<=", T, [a < b, b <= n]),
    "positive weights": (0, "<", T, [for_all(j, 1, n, w[j] > 0)]),
    "capped weights": (T, "<=", n * x, [for_all(j, 1, n, w[j] <= x)]),
    "unit weights": (sigma(k), "=", w0 + 2 * k - n, [for_all(j, 1, n, Eq(w[j], 1))]),
    "the paper's sum from 0": (total(w[j], 0, k), "=", w0 + A(k), []),
    "a tangent": ((d - C[k]) * sigma(k), "<=", Z(d) - Z(C[k]), [SORTED, *POSITION]),
    "Lemma 3": (Z(C[k]), "<=", Z(d), [SORTED, *MEDIAN]),
    "Lemma 3, no earlier date": (Z(C[k]), "<", Z(d), [SORTED, *MEDIAN, d < C[k]]),
    "Lemma 3 at zero": (Z(0), "<=", Z(d), [w0 >= T]),
    "Lemma 3 at zero, strictly": (Z(0), "<", Z(e), [w0 > T]),
    "a flat piece": (Z(C[k]), "=", Z(d), [*PIECE, Eq(sigma(k), 0)]),
    "Lemma 4": (Z(B[k], B[j]), "<=", Z(q, B[j]), [in_order(B, 1, n), *MEDIAN]),
    "first and last": (C[1], "<=", C[n], [SORTED]),
    "times from lengths": (
        C[k],
        "<=",
        C[n],
        [*POSITION, for_all(j, 2, n, Eq(C[j], C[j - 1] + p[j]))],
    ),
    "equation 3": (C[n], "=", C[0] + total(p[j]), [for_all(j, 1, n, Eq(C[j], C[j - 1] + p[j]))]),
    "Lemma 2 for two jobs": (Min(Z(0), Z(C[1]), Z(C[2])), "<=", Z(d), [Eq(n, 2)]),
    "Lemma 2 for three jobs": (Min(Z(0), Z(C[1]), Z(C[2]), Z(C[3])), "<=", Z(d), [Eq(n, 3)]),
    "a floor under the cost": (Min(w0, T) * C[1], "<=", Z(d), [SORTED]),
    "no later than the last": (total(w[j] * C[j]), "<=", T * C[n], [SORTED]),
    "n times the last": (total(C[j]), "<=", n * C[n], [SORTED]),
    "Lemma 5": (job(Min(D[j], C[j])), "<=", job(D[j]), []),
    "Lemma 5 for the group": (total(job(Min(D[j], C[j]))), "<=", total(job(D[j])), []),
    "Lemma 5, strictly": (job(C[j]), "<", job(D[j]), [D[j] > C[j], w[j] + w0 > 0]),
    "Lemma 6": (eta(j) * C[j], "<=", job(D[j]), []),
    "Lemma 6 for the group": (total(eta(j) * C[j]), "<=", total(job(D[j])), []),
    "rule 15": (job(Piecewise((0, w[j] <= w0), (C[j], True))), "=", eta(j) * C[j], []),
    "the better end": (Min(job(0), job(C[j])), "=", eta(j) * C[j], []),
    "eta is capped": (eta(j), "<=", w0, []),
    "the etas against T": (U(1), "<=", T, []),
    "the etas against n discounts": (U(1), "<=", n * w0, []),
    "an impatient customer's etas": (U(1), "=", T, [w0 >= T]),
    "DIF weighs more than CON": (Min(w0, T), "<=", U(1), []),
    "DIF prices fall": (U(a + 1), "<=", U(a), []),
    "a price is at most half": (price(m), "<=", (w0 + T) / 2, []),
    "the last job is free": (price(n), "=", 0, []),
    "before the median": (price(m), "=", w0 + A(m), [*MEDIAN, m < k]),
    "after the median": (price(m), "=", T - A(m), [*MEDIAN, k <= m, m <= n]),
    "exchange of double sums": (
        total(w[j] * done(j)),
        "=",
        r * T + Sum(p[h] * total(w[j], h, n), (h, 1, n)),
        [],
    ),
    "total completion time": (total(done(j)), "=", n * r + total((n - j + 1) * p[j]), []),
    "telescoping": (total(C[j + 1] - C[j]), "=", C[n + 1] - C[1], []),
    "reversal": (total(p[n + 1 - j]), "=", total(p[j]), []),
    "Gauss": (total(j), "=", n * (n + 1) / 2, []),
    "dropping the first job": (total(c[j + 1] * p[j + 1], 1, n - 1), "<=", total(c[j] * p[j]), []),
    "a swap of two jobs": (
        total(c[j] * t[j]),
        "<=",
        total(c[j] * p[j]),
        [*SWAP, c[a] <= c[b], p[a] <= p[b]],
    ),
    "a swap keeps the length": (total(t[j]), "=", total(p[j]), SWAP),
    "ratios": (Ob * Pa, "<=", Oa * Pb, [Pa / Oa <= Pb / Ob]),
    "a merged group lies between": (Pa / Oa, "<=", (Pa + Pb) / (Oa + Ob), [Pa / Oa <= Pb / Ob]),
    "the mean is not past the last": (total(C[j]) / n, "<=", C[n], [SORTED]),
    "a sum of products": (total(w[j] * p[j]), "<=", T * total(p[j]), []),
}
