"""More true claims, phrased in many ways. The checker was tuned on these."""

import sympy as sp
from sympy import Eq, Max, Min, Ne, Piecewise, Sum
from true_claims import MEDIAN, POSITION, SORTED, a, b, c, done, e, h, r, s, t, total, u, v

from gtdue_course.notation import (
    A,
    B,
    C,
    T,
    Z,
    Z_j,
    d,
    due,
    eta,
    j,
    k,
    m,
    n,
    p,
    q,
    sigma,
    w,
    w0,
    x,
    y,
)
from gtdue_proofs import for_all, in_order

share, early, late, fee = sp.symbols("lambda alpha beta gamma", nonnegative=True)


def each(fact, first=1, last=n):
    return for_all(j, first, last, fact)


def inner(term, first, last):
    return Sum(term, (h, first, last))


def window(start, end):
    outside = Max(start - C[j], 0) + Max(C[j] - end, 0)
    return total(w[j] * outside) + w0 * start + fee * (end - start)


def unequal(quote):
    return total(early * Max(quote - C[j], 0) + late * Max(C[j] - quote, 0)) + n * fee * quote


def W(j):
    return Min(w0 + A(j - 1), T - A(j - 1))


def U(j):
    return inner(eta(h), j, n)


DEFINED = each(Eq(C[j], done(j)))
STEPS = [each(Eq(C[j], C[j - 1] + p[j])), Eq(C[0], r)]
FROM_ONE = [Eq(C[1], r + p[1]), each(Eq(C[j + 1], C[j] + p[j + 1]), 1, n - 1)]
STARTS = each(Eq(B[j], C[j] - p[j]))
UNIT = each(Eq(w[j], 1))
END = [SORTED, *POSITION, total(w[j], k + 1) <= fee, fee <= total(w[j], k)]

CLAIMS = {
    # Completions that are given by their definition.
    "Lemma 3, defined": (Z(C[k]), "<=", Z(d), [DEFINED, *MEDIAN]),
    "Lemma 3, written out": (Z(done(k), done(j)), "<=", Z(d, done(j)), MEDIAN),
    "Lemma 3, by steps": (Z(C[k]), "<=", Z(d), [*STEPS, *MEDIAN]),
    "Lemma 3, by steps from 1": (Z(C[k]), "<=", Z(d), [*FROM_ONE, *MEDIAN]),
    "Lemma 3, with pauses": (Z(C[k]), "<=", Z(d), [each(C[j] >= C[j - 1] + p[j]), *MEDIAN]),
    "Lemma 4, shifted": (Z(C[k - 1], C[j - 1]), "<=", Z(q, C[j - 1]), [in_order(C, 0, n), *MEDIAN]),
    "Lemma 4, less the length": (
        Z(C[k] - p[k], C[j] - p[j]),
        "<=",
        Z(q, C[j] - p[j]),
        [*STEPS, *MEDIAN],
    ),
    "Lemma 4, by starts": (Z(B[k], B[j]), "<=", Z(q, B[j]), [DEFINED, STARTS, *MEDIAN]),
    "the makespan": (C[n], "=", r + total(p[j]), FROM_ONE),
    "any completion": (C[k], "=", done(k), [*STEPS, k <= n]),
    "between two completions": (C[b] - C[a], "=", total(p[j], a + 1, b), [DEFINED, a <= b, b <= n]),
    "no earlier than its length": (p[k], "<=", C[k], [DEFINED, *POSITION]),
    "pauses delay": (done(n), "<=", C[n], [each(C[j] >= C[j - 1] + p[j]), C[0] >= r]),
    "pauses delay all": (
        total(done(j)),
        "<=",
        total(C[j]),
        [each(C[j] >= C[j - 1] + p[j]), C[0] >= r],
    ),
    "flow time by steps": (total(C[j]), "=", n * r + total((n - j + 1) * p[j]), STEPS),
    "weighted flow time": (
        total(w[j] * C[j]),
        "=",
        r * T + total(p[j] * (T - A(j - 1))),
        [DEFINED],
    ),
    "equal lengths": (C[k], "=", r + k * x, [DEFINED, each(Eq(p[j], x)), *POSITION]),
    "equal lengths, flow time": (
        total(C[j]),
        "=",
        n * r + x * n * (n + 1) / 2,
        [*STEPS, each(Eq(p[j], x))],
    ),
    "strictly rising": (C[a], "<", C[b], [*STEPS, each(p[j] > 0), a < b, b <= n]),
    "the DIF prices": (total(eta(j) * C[j]), "=", r * U(1) + total(U(j) * p[j]), STEPS),
    "no quote beats the prices": (
        Min(w0, T) * r + total(W(j) * p[j]),
        "<=",
        Z(d),
        [DEFINED, *MEDIAN],
    ),
    "flow time is at most n makespans": (total(done(j)), "<=", n * done(n), []),
    "flow time is at least the work": (total(p[j]), "<=", total(C[j]), [DEFINED]),
    # Bounds that hold term by term.
    "dear quotes": (Z(d), "<=", Z(d + x), [w0 >= T]),
    "dear quotes, two names": (Z(d), "<=", Z(q), [w0 >= T, d <= q]),
    "dear quotes, strictly": (Z(d), "<", Z(d + e), [w0 > T]),
    "rising after the median": (Z(d), "<=", Z(d + x), [SORTED, *MEDIAN, C[k] <= d]),
    "falling before the median": (Z(q), "<=", Z(d), [SORTED, *MEDIAN, d <= q, q <= C[k]]),
    "falling before the first": (Z(q), "<=", Z(d), [SORTED, w0 <= T, d <= q, q <= C[1]]),
    "the next completion": (
        Z(C[k + 1]) - Z(C[k]),
        "=",
        sigma(k) * p[k + 1],
        [DEFINED, k >= 1, k < n],
    ),
    "convex": (
        Z(share * d + (1 - share) * q),
        "<=",
        share * Z(d) + (1 - share) * Z(q),
        [share <= 1],
    ),
    "no peak": (Z(x), "<=", Max(Z(d), Z(q)), [d <= x, x <= q]),
    "rising differences": (Z(d + x) - Z(d), "<=", Z(d + x + y) - Z(d + y), []),
    "Lipschitz": (abs(Z(d) - Z(q)), "<=", (w0 + T) * abs(d - q), []),
    "moved completions": (abs(Z(d, B[j]) - Z(d)), "<=", total(w[j] * abs(B[j] - C[j])), []),
    "moved a little": (Z(d, B[j]), "<=", Z(d) + T * x, [each(abs(B[j] - C[j]) <= x)]),
    "any unit of time": (Z(x * d, x * C[j]), "=", x * Z(d), []),
    "a ceiling": (Z(d), "<=", Z(0) + (w0 + T) * d, []),
    "a ceiling by the last": (Z(d), "<=", (w0 + T) * C[n], [SORTED, d <= C[n]]),
    "a ceiling by the spread": (Z(C[k]), "<=", w0 * C[k] + T * (C[n] - C[1]), [SORTED, *POSITION]),
    "a floor by the first": (Min(w0, T) * C[1], "<=", Z(d), [SORTED]),
    "a floor by any bound": (Min(w0, T) * x, "<=", Z(d), [each(C[j] >= x)]),
    "a floor by one job": (eta(k) * C[k], "<=", Z(d), POSITION),
    "a floor by two jobs": (Min(w[1], w[n]) * (C[n] - C[1]), "<=", Z(d), [n >= 2]),
    "the distance to the mean": (abs(total(w[j] * C[j]) - T * d) + w0 * d, "<=", Z(d), []),
    "a late start": (Z(d) + Min(w0, T) * x, "<=", Z(d + x, C[j] + x), []),
    "the best of both": (Min(Z(d + x, C[j] + x), Z(d, C[j] + x)), "<=", Z(d) + Min(w0, T) * x, []),
    "cut back to the last": (Z(Min(d, C[n])), "<=", Z(d), [SORTED]),
    "zero cost": (C[k], "=", d, [Eq(Z(d), 0), each(w[j] > 0), *POSITION]),
    "a positive cost": (0, "<", Z(d), [w0 > 0, each(w[j] > 0), each(C[j] > 0)]),
    "heavier weights": (Z(d), "<=", total(c[j] * abs(C[j] - d)) + w0 * d, [each(w[j] <= c[j])]),
    "capped weights": (Z(d), "<=", x * total(abs(C[j] - d)) + w0 * d, [each(w[j] <= x)]),
    "one quote for all": (total(Z_j(d)), "=", Z(d) + (n - 1) * w0 * d, []),
    "DIF against one quote": (total(eta(j) * C[j]), "<=", Z(d) + (n - 1) * w0 * d, []),
    "on time": (total(Z_j(due[j])), "=", w0 * total(C[j]), [each(Eq(due[j], C[j]))]),
    "DIF by its rule": (
        total(Z_j(due[j])),
        "=",
        total(eta(j) * C[j]),
        [each(Eq(due[j], Piecewise((C[j], w[j] > w0), (0, True))))],
    ),
    "DIF against both ends": (total(eta(j) * C[j]), "<=", Min(Z(0), w0 * total(C[j])), []),
    "DIF by implications": (
        total(Z_j(due[j])),
        "=",
        total(eta(j) * C[j]),
        [each((w[j] > w0) >> Eq(due[j], C[j])), each((w[j] <= w0) >> Eq(due[j], 0))],
    ),
    # Other phrasings.
    "Lemma 3 by halves": (
        Z(C[k]),
        "<=",
        Z(d),
        [SORTED, *POSITION, A(k - 1) <= (T - w0) / 2, (T - w0) / 2 <= A(k)],
    ),
    "Lemma 3 by neighbours": (Z(C[k]), "<=", Z(d), [each(C[j - 1] <= C[j], 2), *MEDIAN]),
    "Lemma 3 by pairs": (Z(C[k]), "<=", Z(d), [each(for_all(h, j, n, C[j] <= C[h])), *MEDIAN]),
    "Lemma 3 by sides": (
        Z(C[k]),
        "<=",
        Z(d),
        [each(C[j] <= C[k], 1, k), each(C[j] >= C[k], k), *MEDIAN],
    ),
    "Lemma 3 by differences": (
        Z(C[k]),
        "<=",
        Z(d),
        [each(C[j + 1] - C[j] >= 0, 1, n - 1), *MEDIAN],
    ),
    "Lemma 3 by the first slope": (
        Z(C[k]),
        "<=",
        Z(d),
        [SORTED, *POSITION, sigma(k) >= 0, for_all(m, 0, k - 1, sigma(m) < 0)],
    ),
    "Lemma 3 by a name": (Z(q), "<=", Z(d), [SORTED, *MEDIAN, Eq(q, C[k])]),
    "Lemma 3 against a completion": (Z(C[k]), "<=", Z(C[m]), [SORTED, *MEDIAN, m >= 1, m <= n]),
    "Lemma 3 from 0": (
        Z(C[k]),
        "<=",
        Z(d),
        [in_order(C, 0, n), Eq(C[0], 0), k <= n, Eq(k, 0) | (sigma(k - 1) < 0), sigma(k) >= 0],
    ),
    "Lemma 3, unique": (
        Z(C[k]),
        "<",
        Z(d),
        [SORTED, *POSITION, sigma(k - 1) < 0, sigma(k) > 0, Ne(d, C[k])],
    ),
    "Lemma 3 for unit weights": (Z(C[k]), "<=", Z(d), [SORTED, UNIT, Eq(w0, 0), Eq(n, 2 * k - 1)]),
    "Lemma 3 with joined facts": (
        Z(C[k]),
        "<=",
        Z(d),
        [SORTED & (k >= 1) & (k <= n), (sigma(k - 1) < 0) & (sigma(k) >= 0)],
    ),
    "Lemma 3 by Max": (
        total(w[j] * Max(C[j] - C[k], C[k] - C[j])) + w0 * C[k],
        "<=",
        Z(d),
        [SORTED, *MEDIAN],
    ),
    "Lemma 3 by Piecewise": (
        total(Piecewise((w[j] * (C[k] - C[j]), j <= k), (w[j] * (C[j] - C[k]), True))) + w0 * C[k],
        "<=",
        Z(d),
        [SORTED, *MEDIAN],
    ),
    "the slope by signs": (
        sigma(k),
        "=",
        w0 + total(Piecewise((w[j], j <= k), (-w[j], True))),
        [k <= n],
    ),
    "one position picked": (total(Piecewise((w[j], Eq(j, k)), (0, True))), "=", w[k], POSITION),
    "counting tardy jobs": (
        total(Piecewise((1, C[j] > d), (0, True))),
        "=",
        n - k,
        [SORTED, k >= 1, k < n, C[k] <= d, d < C[k + 1]],
    ),
    "Markov": (d * total(Piecewise((w[j], C[j] > d), (0, True))), "<=", total(w[j] * C[j]), []),
    "the cost by tardiness": (
        Z(d),
        "=",
        2 * total(w[j] * Max(C[j] - d, 0)) + (w0 + T) * d - Z(0),
        [],
    ),
    "the end of a window": (window(d, C[k]), "<=", window(d, q), END),
    "the start of a window": (
        window(C[k], q),
        "<=",
        window(d, q),
        [SORTED, *POSITION, w0 + A(k - 1) <= fee, fee <= w0 + A(k)],
    ),
    "both ends of a window": (
        window(C[a], C[k]),
        "<=",
        window(d, q),
        [*END, a <= k, w0 + A(a - 1) <= fee, fee <= w0 + A(a)],
    ),
    "a closed window": (window(d, d), "=", Z(d), []),
    "unequal penalties": (
        unequal(C[k]),
        "<=",
        unequal(d),
        [
            SORTED,
            *POSITION,
            (k - 1) * (early + late) <= n * (late - fee),
            n * (late - fee) <= k * (early + late),
        ],
    ),
    "unequal penalties at zero": (unequal(0), "<=", unequal(d), [fee >= late]),
    "squares": (
        total(w[j] * (C[j] - q) ** 2),
        "<=",
        total(w[j] * (C[j] - d) ** 2),
        [Eq(q * T, total(w[j] * C[j]))],
    ),
    "gaps from the mean": (total(w[j] * (C[j] - total(w[j] * C[j]) / T)), "=", 0, [T > 0]),
    "the mean is past the first": (C[1], "<=", total(w[j] * C[j]) / T, [SORTED, T > 0]),
    # Prices and weights.
    "prices are not negative": (0, "<=", total(W(j) * p[j]), []),
    "prices are at most half": (total(W(j) * p[j]), "<=", (w0 + T) / 2 * total(p[j]), []),
    "prices rise to the median": (W(a), "<=", W(b), [*MEDIAN, a <= b, b <= k]),
    "prices have no dip": (Min(W(a), W(b)), "<=", W(k), [a <= k, k <= b, b <= n]),
    "prices change slowly": (abs(W(a + 1) - W(a)), "<=", w[a], []),
    "a price by the slope": (W(a), "=", (w0 + T - abs(sigma(a - 1))) / 2, [a <= n]),
    "DIF prices by the count": (U(a), "<=", (n - a + 1) * w0, [a <= n]),
    "DIF prices by the weights": (U(a), "<=", T - A(a - 1), [a <= n]),
    "the etas": (Min(w0, T), "<=", U(1), []),
    "the etas, both caps": (U(1), "<=", Min(n * w0, T), []),
    "heavy positions": (U(1), "=", n * w0, [each(w[j] >= w0)]),
    "unit prices": (W(a), "=", Min(w0 + a - 1, n - a + 1), [UNIT, a <= n]),
    "a median past the first": (1, "<=", k, [k <= n, sigma(k) >= 0, w0 < T]),
    "the median in the first half": (2 * k, "<=", n + 1, [UNIT, *MEDIAN]),
    "a dearer quote comes no later": (m, "<=", k, [*MEDIAN, m >= 1, m <= n, sigma(m - 1) + x < 0]),
    "slopes rise strictly": (sigma(k), "<", sigma(m), [each(w[j] > 0), k < m, m <= n]),
    "rising weights": (n * A(k), "<=", k * T, [in_order(w, 1, n), k <= n]),
    "the sum of the slopes": (
        total(sigma(j)),
        "=",
        n * (w0 - T) + 2 * total((n - j + 1) * w[j]),
        [],
    ),
    # Sums in general.
    "a sum of products": (total(w[j] * p[j]), "<=", T * total(p[j]), []),
    "a sum of squares": (total(p[j] ** 2), "<=", total(p[j]) ** 2, []),
    "the mean square": (total(p[j]) ** 2, "<=", n * total(p[j] ** 2), []),
    "Chebyshev": (
        T * total(p[j]),
        "<=",
        n * total(w[j] * p[j]),
        [in_order(w, 1, n), in_order(p, 1, n)],
    ),
    "against the reversed order": (
        total(c[j] * p[n + 1 - j]),
        "<=",
        total(c[j] * p[j]),
        [in_order(c, 1, n), in_order(p, 1, n)],
    ),
    "shorter prefixes": (
        total(inner(p[h], 1, j)),
        "<=",
        total(inner(t[h], 1, j)),
        [each(p[j] <= t[j])],
    ),
    "a sum of minima": (total(Min(w[j], p[j])), "<=", Min(T, total(p[j])), []),
    "a sum of positive parts": (Max(total(C[j] - d), 0), "<=", total(Max(C[j] - d, 0)), []),
    "summation by parts": (
        total(w[j] * C[j]),
        "=",
        T * C[n] - total(A(j) * (C[j + 1] - C[j]), 1, n - 1),
        [],
    ),
    "a square of a sum": (
        total(p[j]) ** 2,
        "=",
        2 * total(p[j] * inner(p[h], 1, j)) - total(p[j] ** 2),
        [],
    ),
    "odd and even": (total(p[j], 1, 2 * n), "=", total(p[2 * j - 1] + p[2 * j]), []),
    "total variation": (abs(C[n] - C[1]), "<=", total(abs(C[j + 1] - C[j]), 1, n - 1), []),
    "small gaps": (C[n] - C[1], "<=", (n - 1) * x, [each(C[j + 1] - C[j] <= x, 1, n - 1)]),
    "shares": (total(w[j] / T), "=", 1, [T > 0]),
    "a mediant": (total(p[j]) / T, "<=", x, [each(w[j] > 0), each(p[j] / w[j] <= x)]),
    "the spread of positions": (
        total(abs(j - k)),
        "=",
        (k * (k - 1) + (n - k) * (n - k + 1)) / 2,
        POSITION,
    ),
    "a ratio falls": ((s + x) / (e + y), "<=", (s + x) / e, []),
    "a positive part": (Max(u + v, 0), "<=", Max(u, 0) + Max(v, 0), []),
    "earliest due date": (
        Max(r + x - d, r + x + y - q),
        "<=",
        Max(r + y - q, r + x + y - d),
        [d <= q],
    ),
    "two jobs by Smith": (
        w[1] * p[1] + w[2] * (p[1] + p[2]),
        "<=",
        w[2] * p[2] + w[1] * (p[1] + p[2]),
        [p[1] / w[1] <= p[2] / w[2]],
    ),
    "three prices": (
        c[1] * p[3] + c[2] * p[2] + c[3] * p[1],
        "<=",
        c[1] * p[2] + c[2] * p[3] + c[3] * p[1],
        [in_order(c, 1, 3), in_order(p, 1, 3)],
    ),
}
