"""Random claims, and the lessons' own with a slip put in, judged by `oracle`.

For a long run: GTDUE_CLAIMS=3000 pytest -s --timeout 0 tests/proofs/test_random_claims.py
"""

import time
from collections import Counter
from functools import cache
from random import Random

import sympy as sp
from lessons import LESSONS, claims_in
from oracle import judge_working, judged, seeds

from gtdue_course.notation import C, Z, d, j, k, m, n, p, w, w0, x
from gtdue_proofs import (
    check_at_most,
    check_cases,
    check_equal,
    check_less,
    for_all,
    in_order,
    named,
)
from gtdue_proofs._names import unfolded

CHECKS = {"==": check_equal, "<=": check_at_most, "<": check_less}
h, z = sp.Symbol("h", integer=True, positive=True), sp.Symbol("z", real=True)
RANGES = [
    (1, n),
    (1, n),
    (1, k),
    (k + 1, n),
    (k, n),
    (1, k - 1),
    (0, k),
    (2, n + 1),
    (m + 1, k),
    (1, 3),
]


def formula(random, depth, indices=()):
    if depth == 0 or random.random() < 0.15:
        places = [i + shift for i in indices for shift in (0, 0, 0, 0, 1, -1)] or [
            k,
            k,
            n,
            k + 1,
            1,
        ]
        entry = random.choice([w, w, C, p])[random.choice(places)]
        return sp.S(random.choice([entry] * 6 + [d, x, w0, z, k, 1, 2, *indices]))
    kind = random.choice(["sum", "sum", "+", "-", "*", "abs", "min", "max"] * 3 + ["/", "if", "if"])
    if kind == "sum" and len(indices) < 2:
        index = (j, h)[len(indices)]
        first, last = random.choice([(1, j), (j, n), (1, j - 1)] if indices else RANGES)
        return sp.Sum(formula(random, depth - 1, (*indices, index)), (index, first, last))
    a, b = (formula(random, depth - 1, indices) for _ in "ab")
    if kind == "/" and b.is_zero is not True:
        return a / b
    if kind == "if":
        return sp.Piecewise((a, case(random, indices)), (b, True))
    made = {"+": sp.Add, "*": sp.Mul, "min": sp.Min, "max": sp.Max}.get(kind)
    return made(a, b) if made else abs(a - b) if kind == "abs" else a - b


def case(random, indices=()):
    """A comparison. Some have no meaning at k = 0, at k > n or at x = 0."""
    positions = [sp.Eq(k, 0), k >= 1, k <= n, k > n, *(i <= k for i in indices)]
    partial = [sp.Sum(w[h], (h, 1, k - 1)) <= d, sp.Sum(w[h], (h, k + 1, n)) < w0, d / x <= 1]
    sides = (formula(random, random.randint(0, 1), indices) for _ in "ab")
    compared = random.choice([sp.Le, sp.Lt, sp.Eq])(*sides)
    return random.choice([*positions, sp.Eq(x, 0), *partial * (not indices), *[compared] * 4])


def list_of_cases(random):
    """Often a case beside its opposite, which is complete unless one of them has no meaning."""
    first = case(random)
    second = random.choice([~first, ~first, nudged(random, ~first), case(random)])
    cases = [first, second, *(case(random) for _ in range(random.randint(0, 1)))]
    return sp.Or(*cases), [hypothesis(random) for _ in range(random.randint(0, 1))]


def cost(quote, time=C[j]):
    return sp.Sum(w[j] * abs(time - quote), (j, 1, n)) + w0 * quote


def claim_about_a_named_cost(random):
    """As a student may type it, with a name and a j of their own, and as it is meant."""
    own_j = sp.Symbol("j", integer=True)
    without_default = named("K")(lambda quote, time: cost(quote, time))
    function = random.choice([Z, named("K")(cost), without_default])
    quote, time = formula(random, random.randint(0, 1)), formula(random, 1, (j,))
    typed = function(quote, time.xreplace({j: random.choice([j, own_j])}))
    meant = cost(quote, time)
    # The last is what a checker would believe if it took the time for a constant.
    constant = abs(time.xreplace({j: sp.S.One}) - quote) * sp.Sum(w[j], (j, 1, n)) + w0 * quote
    other = random.choice([meant, meant + x, nudged(random, meant), constant])
    relation = random.choice([sp.Eq, sp.Le])
    return [relation(side, other, evaluate=False) for side in (typed, meant)]


def hypothesis(random):
    if random.random() < 0.3:
        return case(random) | case(random)
    a, b = (formula(random, random.randint(0, 1)) for _ in "ab")
    each = sp.Le(*(formula(random, 0, (j,)) for _ in "ab"), evaluate=False)
    positions = [k <= n, k >= 1, k < n, m < k, k > n, sp.Eq(k, n), sp.Eq(k, 0), sp.Eq(n, 2)]
    compared = random.choice([sp.Le, sp.Lt, sp.Eq, sp.Ne])(a, b, evaluate=False)
    ranged = [in_order(C, 1, n), for_all(j, *random.choice(RANGES), each)]
    return random.choice([*positions, compared, compared, *ranged, *ranged])


def nudged(random, whole):
    """The formula or fact with one small slip in it."""
    found = [part for part in sp.preorder_traversal(whole) if _slips(part)]
    part = random.choice(found) if found else None
    return whole if part is None else whole.xreplace({part: random.choice(_slips(part))()})


def _slips(part):
    if isinstance(part, sp.Sum):
        *inner, (index, first, last) = part.limits
        moves = [(1, 0), (-1, 0), (0, 1), (0, -1)]
        return [
            lambda a=a, b=b: sp.Sum(part.function, *inner, (index, first + a, last + b))
            for a, b in moves
        ]
    if isinstance(part, sp.Indexed):
        return [lambda by=by: part.base[part.indices[0] + by] for by in (1, -1)]
    if isinstance(part, sp.Abs):
        return [lambda: part.args[0], lambda: -part.args[0]]
    if isinstance(part, sp.Min | sp.Max):
        return [lambda: sp.Min(*part.args), lambda: sp.Max(*part.args), lambda: part.args[0]]
    if isinstance(part, sp.Rel):
        return [
            lambda kind=kind: kind(*part.args, evaluate=False) for kind in (sp.Le, sp.Lt, sp.Ge)
        ]
    if part.is_Mul and not part.is_integer:
        return [lambda: -part, lambda: 2 * part, lambda: sp.S.Zero]
    return []


@cache
def lessons_claims():
    claims = [claim for number in range(len(LESSONS)) for claim in claims_in(number)]
    return [[unfolded(fact) for fact in (claim.goal, *claim.given)] for claim in claims]


def drawn_claim(random):
    if random.random() < 0.25:
        facts = list(random.choice(lessons_claims()))
        at = random.choice([0, random.randrange(len(facts))])
        if at and random.random() < 0.4:
            return facts[0], facts[1:at] + facts[at + 1 :]
        facts[at] = nudged(random, facts[at])
        return facts[0], facts[1:]
    if random.random() < 0.15:
        return list_of_cases(random)
    left = formula(random, random.randint(1, 3))
    # Two unrelated sides nearly always differ, and it is the ticks that need testing.
    near, other = nudged(random, left), formula(random, random.randint(0, 2))
    right = random.choice([near, near, other, left + other, sp.Max(left, near), abs(near)])
    relation = random.choice([sp.Eq, sp.Le, sp.Le, sp.Le, sp.Lt])
    return relation(left, right, evaluate=False), [
        hypothesis(random) for _ in range(random.randint(0, 2))
    ]


def usable_claim(random):
    """The goal as typed, the goal as meant, and the hypotheses."""
    while True:
        try:
            if random.random() < 0.1:
                (typed, goal), given = claim_about_a_named_cost(random), []
            else:
                goal, given = drawn_claim(random)
                typed = goal = goal.reversed if isinstance(goal, sp.Ge | sp.Gt) else goal
        except (TypeError, ValueError):  # a slip made a divisor 0, and SymPy would not go on
            continue
        is_a_claim = isinstance(goal, sp.Or | sp.Eq | sp.Le | sp.Lt)
        if is_a_claim and not sp.Tuple(goal, *given).has(sp.zoo, sp.nan, sp.ITE):
            return typed, goal, given


def test_no_verdict_is_wrong():
    tally, seconds = Counter(), []
    count = len(seeds(usual=100))
    for seed in seeds(usual=100):
        random = Random(seed)
        typed, goal, given = usable_claim(random)
        began = time.process_time()
        try:
            if isinstance(goal, sp.Or):
                verdict = check_cases(goal.args, given, raises=False)
            else:
                verdict = CHECKS[goal.rel_op](*typed.args, given, raises=False)
            seconds.append((time.process_time() - began, seed))
            if verdict and (seed % 4 == 0 or count > 100):
                tally["with a working"] += judge_working(verdict, random)
            assert seed % 10 or verdict._repr_markdown_().count("$") % 2 == 0
            tally[judged(verdict, goal, given, random)] += 1
        except Exception as error:
            error.add_note(f"claim {seed}: {typed} given {given}")
            raise
    seconds.sort()
    print(dict(tally), f"median {seconds[count // 2][0]:.2f} s, slowest {seconds[-3:]}")
    print(f"over a second: {sum(taken > 1 for taken, _ in seconds)}")
    assert tally["proved, held at every point"] > count / 5 < tally["false, confirmed"]
