"""Claims from the whole language of docs/proofs.md, as the text that a student would type.

Two unrelated formulas nearly always differ, and it is the ticks that need testing. So most claims
compare two formulas that a rule of algebra makes equal, or would but for a slip.
"""

import re
from typing import NamedTuple

from hypothesis import strategies as st

PRELUDE = """
from sympy import Eq, Function, IndexedBase, Max, Min, Ne, Piecewise, Rational, S, Sum, Symbol
from sympy import Le, floor
from gtdue_course.notation import C, d, due, h, j, k, m, n, p, w, w0, x
from gtdue_proofs import *
z, e, v = Symbol("z", real=True), Symbol("e", positive=True), Symbol("v", negative=True)
t, g = Symbol("t", integer=True), Symbol("g", integer=True)
N, Delta = Symbol("N", even=True, positive=True), Symbol("Delta", nonnegative=True)
c, u = IndexedBase("c", real=True), IndexedBase("u", integer=True)
f, phi = Function("f", real=True), Function("phi", positive=True)
"""
FUNCTIONS = """
@named("A_")
def A(k): return Sum(w[j], (j, 1, k))
@named("setup")
def setup(j): return Piecewise((0, Eq(j, 0)), (x, True))
@named("far")
def far(j): return abs(j - 1)
@named("later")
def later(k): return Sum(setup(j), (j, k, k + 1))
@named("late")
def late(y): return Sum(Piecewise((1, C[j] > y), (0, True)), (j, 1, n))
@named("K")
def K(y, early=1, tardy=1): return early * Max(y - d, 0) + tardy * Max(d - y, 0)
@named("Z")
def Z(y): return Sum(w[j] * abs(C[j] - y), (j, 1, n)) + w0 * y
"""
INDICES = ("j", "h", "g")
RANGES = [
    *("1, n", "1, k", "k + 1, n", "2, n", "1, n - 1", "0, n", "k, n", "1, k - 1", "1, 3"),
    *("2, 3", "m + 1, k", "1, 2*n", "-1, k", "n, n", "1, t", "1, N"),
]
ABOUT_SIZES = ["k <= n", "k >= 1", "k < n", "n >= 2", "Eq(k, 0)", "Eq(n, 2)", "m < k", "t >= 0"]
DEFINITIONS = [
    "in_order(C, 1, n)",
    "for_all(j, 1, n, Eq(C[j], x + Sum(p[h], (h, 1, j))))",
    "for_all(j, 1, n, Eq(C[j], C[j - 1] + p[j]))",
    "for_all(j, 1, n, p[j] > 0)",
    *("Eq(C[0], 0)", "Eq(d, x)", "Eq(x, 0)", "Eq(C[k], d)"),
]
one_of = st.sampled_from


def places(indices):
    near = [form.format(i) for i in indices[::-1] for form in ("{0}",) * 3 + ("{} + 1", "{} - 1")]
    odd = [form.format(i) for i in indices for form in ("n + 1 - {}", "2*{}")]
    return one_of([*near, *odd, "k", "n", "1", "k + 1", "0"])


@st.composite
def leaves(draw, indices):
    place = draw(places(indices))
    options = [f"{family}[{place}]" for family in ("w", "C", "p", "c", "w", "due", "u")]
    options += [*indices, f"S({place})", "x", "d", "z", "S(1)", "S(2)", "S(0)", "w0", "e", "v", "t"]
    options += ["Delta", "Rational(1, 2)", "0.1*x", f"2**S({place})", f"(-1)**S({place})"]
    options += [f"{name}(S({place}))" for name in ("A", "setup", "far", "later")]
    for index in indices:
        options += [f"1/({divisor.format(index)})" for divisor in DIVISORS]
    return draw(one_of(options))


DIVISORS = ("{} - 1", "n - {}", "{0}*({0} - 1)", "p[{}]", "{} - k")
OF_ONE = [
    *("abs({})", "-({})", "({})**2", "({})**3", "({})**-1", "({})**0", "f({})", "phi({})"),
    *("floor({})", "late({})", "Z({})", "K({})", "K({}, tardy=2)", "K({}, early=2)"),
]
OF_TWO = [
    *("({}) + ({})", "({}) - ({})", "({})*({})", "({})/({})"),
    *("Min({}, {})", "Max({}, {})", "abs(({}) - ({}))"),
]


@st.composite
def ranges(draw, indices):
    inner = [form.format(i) for i in indices for form in ("1, {}", "{}, n", "1, {} - 1") * 3]
    return draw(one_of([*inner, *RANGES[:6] * 3, *RANGES]))


@st.composite
def formulas(draw, depth, indices=()):
    kind = draw(one_of(["leaf", "two", "sum", "if", "one", "two", "sum"])) if depth else "leaf"
    part = formulas(depth - 1, indices)
    if kind == "sum" and len(indices) < len(INDICES):
        index = draw(one_of([INDICES[len(indices)]] * 3 + list(INDICES)))
        term = draw(formulas(depth - 1, (*indices, index)))
        return f"Sum({term}, ({index}, {draw(ranges(indices))}))"
    if kind == "if":
        return f"Piecewise(({draw(part)}, {draw(cases(indices))}), ({draw(part)}, True))"
    if kind == "one":
        return draw(one_of(OF_ONE)).format(draw(part))
    if kind == "two":
        return draw(one_of(OF_TWO)).format(draw(part), draw(part))
    return draw(leaves(indices))


@st.composite
def cases(draw, indices=(), joined=True):
    kind = draw(one_of(["places", "places", "formulas", "formulas", "joined"][: 4 + joined]))
    if kind == "joined":
        form = draw(one_of(["({}) | ({})", "({}) & ({})", "~(({}) & ({}))"]))
        return form.format(*(draw(cases(indices, False)) for _ in "ab"))
    form = draw(one_of(["{} <= {}", "{} > {}", "Eq({}, {})", "{} < {}", "Ne({}, {})"]))
    if kind == "places":
        return form.format(draw(one_of([*indices[::-1], "k"])), draw(places(indices)))
    return form.format(draw(formulas(1, indices)), draw(leaves(indices)))


@st.composite
def hypotheses(draw):
    kind = draw(one_of(["size", "definition", "case", "every", "if"]))
    if kind == "every":
        return f"for_all(j, {draw(ranges(()))}, {draw(cases(('j',)))})"
    if kind == "if":
        return f"({draw(cases())}) >> ({draw(cases())})"
    return draw({"size": one_of(ABOUT_SIZES), "definition": one_of(DEFINITIONS)}.get(kind, cases()))


def at(term, index, place):
    """The term at another place. An inner sum over the same letter makes this a slip."""
    return re.sub(rf"\b{index}\b(?!, \S+( . \S+)?, )", f"S({place})", term)


@st.composite
def equal_pairs(draw):
    term, other = (draw(formulas(draw(one_of(depths)), ("j",))) for depths in ([1, 1, 2], [0, 1]))
    first, last = draw(ranges(())).split(", ")
    a, b = draw(formulas(2)), draw(formulas(1))

    def total(term, first=first, last=last, index="j"):
        return f"Sum({term}, ({index}, {first}, {last}))"

    whole = total(term)
    rule = draw(st.integers(0, 11))
    if rule == 0:
        return whole, f"{total(term, last=f'{last} - 1')} + ({at(term, 'j', last)})"
    if rule == 1:
        return whole, f"({at(term, 'j', first)}) + {total(term, first=f'{first} + 1')}"
    if rule == 2:
        return whole, f"{total(term, last='k')} + {total(term, first='k + 1')}"
    if rule == 3:
        return whole, total(at(term, "j", "j + 1"), f"{first} - 1", f"{last} - 1")
    if rule == 4:
        return whole, total(at(term, "j", f"{first} + {last} - j"))
    if rule == 5:
        return total(f"({term}) + ({b})*({other})"), f"{whole} + ({b})*{total(other)}"
    if rule == 6:
        steps = f"({at(term, 'j', 'j + 1')}) - ({term})"
        return total(steps), f"({at(term, 'j', f'{last} + 1')}) - ({at(term, 'j', first)})"
    if rule == 7:
        both = draw(formulas(1, ("j", "h")))
        by_rows, by_columns = total(both, 1, "j", "h"), total(both, "h", "n")
        return total(by_rows, 1, "n"), total(by_columns, 1, "n", "h")
    if rule == 8:
        counted = total(f"Piecewise(({at(term, 'j', 'h')}, h <= j), (0, True))", 1, "n", "h")
        summed = total(at(term, "j", "h"), 1, "j", "h")
        return tuple(total(f"({other})*{each}", 1, "n") for each in (counted, summed))
    if rule == 9:
        return whole, f"({last} - ({first}) + 1)*({draw(one_of([at(term, 'j', last), 'x', '0']))})"
    if rule == 10:
        form = draw(one_of(["({0})*({1})/({1})", "Min({0}, {1}) + Max({0}, {1}) - ({1})"]))
        return a, form.format(a, b)
    return a, draw(one_of([a, b, f"({a}) + ({b})", f"abs({a})", f"Max({a}, {b})"]))


SLIPS = [
    *((" + 1", ""), (" - 1", ""), (" + ", " - "), ("<=", "<"), ("Min", "Max"), ("abs", "")),
    *((", 1, ", ", 0, "), (", n)", ", k)"), ("[j]", "[j + 1]"), ("tardy", "early")),
]
AROUND = [
    *["{}"] * 12,
    *["abs({})", "Max({}, x)"] * 2,
    "({})**2",
    "1/(1 + abs({}))",
    "late({})",
    "Z({})",
]


OTHER_CHECKS = ["check_less", "check_cases", "check_induction", "check_chain"]
ARGUMENTS = {"check_cases": "[{}]", "check_induction": "Le({}), on=n"}


class Claim(NamedTuple):
    """`through` says how the sides reach the check: typed into it, in variables, or by name."""

    check: str
    left: str
    right: str
    given: list
    through: str

    def cell(self):
        sides, above = f"{self.left}, {self.right}", ""
        if self.through != "typed":
            form = "{0} = {1}\n" if self.through == "variables" else "{0} = named('{0}', {1})\n"
            above, sides = form.format("L", self.left) + form.format("R", self.right), "L, R"
        sides = ARGUMENTS.get(self.check, "{}").format(sides)
        given = f"given=[{', '.join(self.given)}]"
        return f"{above}verdict = {self.check}({sides}, {given}, raises=False)"


@st.composite
def claims(draw):
    given = draw(st.lists(hypotheses(), max_size=2))
    check = draw(one_of(["check_equal", "check_at_most"] * 5 + OTHER_CHECKS))
    if check == "check_cases":
        left = draw(cases())
        return Claim(check, left, draw(st.just(f"~({left})") | cases()), given, "typed")
    left, right = draw(equal_pairs())
    if draw(st.booleans()):
        slip = draw(one_of([*SLIPS, None, None, None]))
        right = right.replace(*slip, 1) if slip else f"({right}) + {draw(one_of(['1', 'x', 'v']))}"
    around = draw(one_of(AROUND))
    through = draw(one_of(["typed", "typed", "variables", "names"]))
    through = "variables" if check == "check_induction" else through
    return Claim(check, around.format(left), around.format(right), given, through)
