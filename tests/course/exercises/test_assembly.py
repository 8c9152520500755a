"""Proofs from shuffled lines: which orders pass, and whether the lines are what they claim."""

from itertools import permutations

import pytest
import sympy as sp
from sheet_support import NAMES, checks_of

from gtdue_course.exercises import open_sheet
from gtdue_course.exercises._feedback import Mistake
from gtdue_proofs import check_at_most, check_cases, check_equal, check_less, for_all, in_order

SHEETS = range(1, 10)


def assembly(number):
    return checks_of(NAMES[number])["assembly"]


def lines_of(number):
    return assembly(number).lines


def passes(exercise, order):
    try:
        exercise.judge(list(order), "", False)
    except Mistake:
        return False
    return True


@pytest.mark.parametrize("number", SHEETS)
def test_just_the_orders_that_respect_the_dependencies_pass(number):
    exercise = assembly(number)
    assert list(lines_of(number)) == sorted([*exercise.sound, *exercise.false])
    assert len(exercise.false) == 3
    grounds = [(need, letter) for letter, needs in exercise.needs.items() for need in needs]
    right = [order for order in permutations(exercise.sound) if passes(exercise, order)]
    assert len(right) > 1 and tuple(sorted(exercise.sound)) not in right
    assert right == [
        order
        for order in permutations(exercise.sound)
        if all(order.index(need) < order.index(letter) for need, letter in grounds)
    ]
    model = list(exercise.sound)
    for place in range(len(model)):
        assert not passes(exercise, model[:place] + model[place + 1 :])
    for place in range(len(model) + 1):
        assert not any(
            passes(exercise, [*model[:place], x, *model[place:]]) for x in exercise.false
        )


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        (
            ["G", "A", "I", "D"],
            "as far as line A. Line I does not follow yet. It rests on the sign",
        ),
        (["C", "H", "B"], "Line H is false. Not if w_0 > T"),
        (["C", "G", "C"], "Line C is there twice"),
        (["C", "G"], "you have not reached the claim"),
        ([1, 2], "There is no line `1`"),
        ({"C", "G"}, "I expected a list"),
        ([], "○ Not answered yet."),
        ("a, g e C i b", "✓ Right."),
    ],
)
def test_feedback_names_the_first_line_at_fault(answer, said, capsys):
    open_sheet("03", "s1").check("assembly", answer)
    assert said in capsys.readouterr().out


j, k, m, n, f = sp.symbols("j k m n f", integer=True, nonnegative=True)
a, b, d, q, r, u, x, y, w0, lam, c = sp.symbols("a b d q r u x y w_0 lambda c", nonnegative=True)
w, C, B, eta, size, log = (
    sp.IndexedBase(s, nonnegative=True) for s in ["w", "C", "B", "eta", "n_", "l"]
)
Pa, Pb, log_N = sp.symbols("P_a P_b L", nonnegative=True)
Oa, Ob = sp.symbols("Omega_a Omega_b", positive=True)
real_date = sp.Symbol("e", real=True)
EQ, LE, LT = check_equal, check_at_most, check_less


def total(term, first=1, last=n):
    return sp.Sum(term, (j, first, last))


def A(end):
    return total(w[j], 1, end)


def Z(quote, times=C[j]):
    return total(w[j] * abs(times - quote)) + w0 * quote


def Z_j(date):
    return w[j] * abs(C[j] - date) + w0 * date


def sigma(piece):
    return w0 + 2 * A(piece) - T


def phi(t):
    """With one pause, from x to x + y. Several are cut one after another."""
    return t - sp.Min(sp.Max(t - x, 0), y)


T, N = A(n), total(size[j], 1, f)
between = (1 - lam) * a + lam * b
outside = sp.Or(C[j] <= a, C[j] >= b)
majority = [m >= 1, m <= n, w[m] >= w0 + T - w[m]]
sorted_C, sorted_B = [n >= 1, in_order(C, 1, n)], [n >= 1, in_order(B, 1, n)]
dear, cheap = for_all(j, 1, n, w[j] >= w0), for_all(j, 1, n, w[j] <= w0)
early = [m >= 1, m < k, k <= n]
nonempty, logs = [f >= 1, for_all(j, 1, f, size[j] >= 1)], for_all(j, 1, f, log[j] <= log_N)
S, lateness = sp.Symbol("S", nonnegative=True), abs(B[j] - B[k])

# For each line with a formula: a piece of its text, and the formula as the checker reads it.
# The checker has no logarithm, so on sheet 9 l_j and L stand for log n_j and log N.
FORMULAS = {
    "1B": ("(p_j + q) = B_j - q", EQ, (b + a) - (a + q), b - q),
    "1H": (r"\le |a - b|", LE, abs(phi(a) - phi(b)), abs(a - b)),
    "1D": (r"\le |B_j - q|", LE, abs(phi(b) - phi(q)), abs(b - q)),
    "1A": (r"0 \le \varphi(q) \le q", LE, abs(phi(q) - q / 2), q / 2),
    "1C": (r"= p_j + \varphi(q)", EQ, phi(a + q), a + phi(q)),
    "1E": ("= |B_j - q|", EQ, abs(phi(b) - phi(q)), abs(b - q)),
    "1I": (r"(B_j) - q| \le", LE, abs(phi(b) - q), abs(b - q)),
    "2H": ("(w_0 + T)(d - t_n)", EQ, Z(d) - Z(C[n]), (w0 + T) * (d - C[n]), [*sorted_C, d >= C[n]]),
    "2G": (
        "|C_j - d| = (1",
        EQ,
        abs(C[j] - between),
        (1 - lam) * abs(C[j] - a) + lam * abs(C[j] - b),
        [a <= b, lam <= 1, outside],
    ),
    "2A": (
        "Z(d) = (1",
        EQ,
        total(w[j] * ((1 - lam) * abs(C[j] - a) + lam * abs(C[j] - b))) + w0 * between,
        (1 - lam) * Z(a) + lam * Z(b),
    ),
    "2J": (r"Z(d) \ge \min", LE, sp.Min(a, b), between, [lam <= 1]),
    "2C": (r"C_1 \le d \le C_n", check_cases, [sp.And(C[1] <= d, d <= C[n])], sorted_C),
    "2F": (r"Z(C_1) \le Z(d)", LE, Z(C[1]), Z(d), [*sorted_C, d <= C[1]]),
    "2I": (
        r"Z(d) > \min",
        LT,
        sp.Min(Z(0), Z(C[1])),
        Z(d),
        [sp.Eq(n, 1), d > 0, d < C[1]],
    ),
    "3C": (r"2w_m - T \ge 0", LE, 0, sigma(m), majority),
    "3G": (r"2w_m \le 0", LE, sigma(m - 1), 0, majority),
    "3A": ("= 2w_j", EQ, sigma(k) - sigma(k - 1), 2 * w[k], [k >= 1, k <= n]),
    "3I": (
        r"$d \ge C_m$",
        LE,
        (d - C[m]) * sigma(m),
        Z(d) - Z(C[m]),
        [*sorted_C, *majority[:2], d >= C[m]],
    ),
    "3E": (
        r"d \le C_m$",
        LE,
        (d - C[m]) * sigma(m - 1),
        Z(d) - Z(C[m]),
        [*sorted_C, *majority[:2], d <= C[m]],
    ),
    "3D": ("= w_j", EQ, sigma(k) - sigma(k - 1), w[k], [k >= 1, k <= n]),
    "3F": ("< 0", LT, sigma(m - 1), 0, majority),
    "3H": (r"Z(r) \le Z(0)", LE, Z(r), Z(0), [*sorted_C, r <= C[1]]),
    "4D": ("(q + x)| = |B_j - q|", EQ, abs((B[j] + x) - (q + x)), abs(B[j] - q)),
    "4H": (r"= Z(q) + w_0\,x", EQ, Z(q + x, B[j] + x), Z(q, B[j]) + w0 * x),
    "4A": (r"\le |B_j - q| + x", LE, abs(B[j] + x - q), abs(B[j] - q) + x),
    "4F": (r"\le Z(q) + T x", LE, Z(q, B[j] + x), Z(q, B[j]) + T * x),
    "4C": (r"\min(w_0, T)\,x", EQ, sp.Min(a + w0 * x, a + b * x), a + sp.Min(w0, b) * x),
    "4B": ("= |B_j - q| + x", EQ, abs(B[j] + x - q), abs(B[j] - q) + x),
    "4E": (r"\ge Z(q) + w_0\,x", LE, Z(0, B[j]) + w0 * x, Z(u, B[j] + x), [*sorted_B, w0 >= T]),
    "4G": (r"n\,w_0\,x", EQ, Z(q + x, B[j] + x), Z(q, B[j]) + n * w0 * x, [n >= 1]),
    "5G": (r"\ge w_0\,|C_j", LE, w0 * abs(C[j] - d), w[j] * abs(C[j] - d), [w[j] >= w0]),
    "5C": (r"d_j| \ge C_j", LE, C[j], d + abs(C[j] - d)),
    "5I": (r"\ge w_0\,C_j", LE, w0 * C[j], Z_j(d), [w[j] >= w0]),
    "5E": (r"Z \ge w_0 \sum", LE, w0 * total(C[j]), total(Z_j(B[j])), [dear]),
    "5A": (r"Z = w_0 \sum", EQ, total(Z_j(C[j])), w0 * total(C[j])),
    "5B": ("Z_j(C_j) < Z_j(d_j)", LT, Z_j(C[j]), Z_j(d), [w[j] >= w0, d > C[j]]),
    "5D": ("Z_j(C_j) = 0", EQ, Z_j(C[j]), 0, [w[j] >= w0]),
    "5F": ("d_j| = C_j", EQ, d + abs(C[j] - d), C[j]),
    "6B": (r"\eta_j\,C_j", EQ, sp.Min(Z_j(0), Z_j(C[j])), sp.Min(w[j], w0) * C[j]),
    "6I": ("w_0) = w_j", EQ, sp.Min(w[j], w0), w[j], [w[j] <= w0]),
    "6F": (r"w_j\,C_j", EQ, total(sp.Min(w[j], w0) * C[j]), total(w[j] * C[j]), [cheap]),
    "6D": (r"Z(0) = \sum", EQ, Z(0), total(w[j] * C[j])),
    "6C": (r"Z(0) \le Z(d)", LE, Z(0), Z(d), [*sorted_C, cheap]),
    "6G": ("Z_j(d) = Z(d)", EQ, total(Z_j(d)), Z(d), [*sorted_C, cheap]),
    "6H": (r"\ge w_j\,C_j", LE, w[j] * C[j], Z_j(real_date), [w[j] <= w0]),
    "7A": (r"= w_0\,x", EQ, w0 * (B[k] + x) - w0 * B[k], w0 * x),
    "7F": (
        r"A_m\,x",
        EQ,
        total(w[j] * (abs(B[j] - (B[k] + x)) - lateness), 1, m),
        A(m) * x,
        [*sorted_B, *early],
    ),
    "7D": ("x)| = |B_j - B_k|", EQ, abs((B[j] + x) - (B[k] + x)), lateness),
    "7I": (r"(w_0 + A_m)\,x", EQ, w0 * x + total(w[j] * x, 1, m), (w0 + A(m)) * x),
    "7B": (
        r"A_{m-1}\,x",
        EQ,
        total(w[j] * (abs(B[j] - (B[k] + x)) - lateness), 1, m),
        A(m - 1) * x,
        [*sorted_B, *early, n <= 2],
    ),
    "7E": (
        r"(T - A_k)\,x",
        EQ,
        total(w[j] * (abs((B[j] + x) - (B[k] + x)) - lateness), k + 1, n),
        (T - A(k)) * x,
        early,
    ),
    "7G": (r"n\,w_0\,x", EQ, w0 * (B[k] + x) - w0 * B[k], n * w0 * x, early),
    "8I": (r"\eta_j\,C_j", EQ, sp.Min(Z_j(0), Z_j(C[j])), sp.Min(w[j], w0) * C[j]),
    "8D": (r"\Omega\,x", EQ, total(eta[j] * (C[j] + x)) - total(eta[j] * C[j]), total(eta[j]) * x),
    "8J": (
        r"\Omega_a P_b - \Omega_b P_a",
        EQ,
        (Ob * S + Oa * (S + Pb)) - (Oa * S + Ob * (S + Pa)),
        Oa * Pb - Ob * Pa,
    ),
    "8E": (r"P_b < \Omega_b P_a", LT, Oa * Pb, Ob * Pa, [Pa / Oa > Pb / Ob]),
    "8C": (r"w_n)\,x", EQ, total(sp.Min(w[j], w0) * x), T * x, [n >= 1]),
    "8F": ("$a$ starts $P_a$ later", EQ, (S + Pb) - S, Pa, [Pa / Oa > Pb / Ob]),
    "8H": (r"> P_b\,\Omega_b", LT, Pb * Ob, Pa * Oa, [Pa / Oa > Pb / Ob]),
    "9E": (r"N \le N \log N", LE, a, a * log_N, [log_N >= 1]),
    "9C": (r"2c\,N \log N", LE, total(size[j] * log[j], 1, f), N * log_N, [logs]),
    "9J": (r"f \le N", LE, f, N, nonempty),
    "9F": (r"\le c\,N \log N", LE, c * f * x, c * a * log_N, [f <= a, x <= log_N]),
    "9D": ("f < N", LT, f, N, [*nonempty, N >= 2]),
    "9G": (
        r"n_i = N \log N",
        EQ,
        total(size[j] * 0, 1, f),
        N * 1,
        [sp.Eq(f, 2), for_all(j, 1, f, sp.Eq(size[j], 1))],  # log 1 = 0 and log 2 = 1
    ),
    "9I": (r"n_i \le N / f", LE, size[1], N / f, nonempty),
}


def test_the_lines_are_read_back_in_the_students_order(capsys):
    open_sheet("04", "s1").check("assembly", "h, d, b")
    lines = lines_of(4)
    wanted = f"1. **H.** {lines['H']}\n2. **D.** {lines['D']}\n3. **B.** {lines['B']}\n"
    assert capsys.readouterr().out.endswith(f"Your proof reads:\n{wanted}")
    open_sheet("04", "s1").check("assembly", ["D", "<b>"])
    assert "reads" not in capsys.readouterr().out


def test_every_false_line_is_put_to_the_checker():
    assert {f"{number}{x}" for number in SHEETS for x in assembly(number).false} <= set(FORMULAS)


@pytest.mark.parametrize("line", FORMULAS)
def test_sound_lines_are_proved_and_false_ones_refuted(line):
    number, letter = int(line[0]), line[1]
    text, check, *claim = FORMULAS[line]
    assert text in lines_of(number)[letter]
    verdict = check(*claim, raises=False)
    assert verdict if letter in assembly(number).sound else verdict.counterexample, verdict
