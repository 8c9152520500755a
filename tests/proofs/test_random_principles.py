"""Random uses of the four principles, judged by `principles_oracle`.

For a long run: GTDUE_CLAIMS=2000 pytest -s --timeout 0 tests/proofs/test_random_principles.py
"""

from collections import Counter
from itertools import pairwise
from random import Random

import pytest
import sympy as sp
from oracle import Point, allowed, judge_working, seeds, truth
from principles_oracle import Reordered, Rule, tick_holds
from test_random_claims import formula, hypothesis, nudged

from gtdue_course.notation import C, T, c, d, due, f, h, i, j, k, n, p, s, w, w0, x, y
from gtdue_proofs import (
    check_added,
    check_at_most,
    check_chain,
    check_equal,
    check_induction,
    check_sorting,
    for_all,
    in_order,
)

z, L = sp.symbols("z L", real=True)
NEW = sp.IndexedBase("Z", real=True)


def done(place):
    return sp.Sum(p[h], (h, 1, place))


# (term or fact, by, moving, along): right, or nearly so.
RULES = [
    (done(j), p[j], [p], None),
    (w[j] * done(j), p[j] / w[j], [p, w], None),
    (w[j] * done(j), -w[j] / p[j], [p, w], None),
    (w[j] * done(j - 1), p[j] / w[j], [p, w], None),
    (c[j] * p[j], -p[j], [p], c[j]),
    (c[j] * p[j], -p[j], [p], None),
    (w[j] * C[j], -w[j], [w], C[j]),
    (j * p[j], -p[j], [p], None),
    ((n - j) * p[j], p[j], [p], None),
    (abs(p[j] - c[j]), p[j], [p], c[j]),
    (p[j] + w[j], w[j], [p, w], None),
    (done(j) <= due[j] + L, due[j], [p, due], None),
    (done(j) <= due[j], p[j], [p], None),
    (done(j) <= due[j], p[j], [p], due[j]),
    (p[j] <= due[j], p[j], [p], due[j]),
    (p[j] <= c[j], p[j], [p], None),
    (sp.Max(0, done(j) - due[j]) <= x, due[j], [p, due], None),
]
SORTING_HYPOTHESES = [
    *[for_all(j, 1, n, p[j] > 0)] * 3,
    for_all(j, 1, n, w[j] > 0),
    for_all(j, 2, n, p[j] > 0),
    for_all(j, 1, n, p[j] <= j),
    in_order(c, 1, n),
    in_order(due, 1, n),
    *(j <= 1, c[j] <= c[j + 1], c[1] <= c[2], p[1] <= p[2], n <= 2, sp.Eq(n, 3), j > n),
]


def sorting(random):
    term, key, moving, along = random.choice(RULES)
    slip = random.choice(["term", "key", "moving", "along", *[None] * 5])
    term = nudged(random, term) if slip == "term" else term
    key = random.choice([-key, 1 / key, p[j], key + p[j], key**2]) if slip == "key" else key
    moving = random.choice([moving[:1], [*moving, w], [*moving, c]]) if slip == "moving" else moving
    along = random.choice([None, c[j], -c[j], due[j], -j, x]) if slip == "along" else along
    count = random.choice([n] * 6 + [n - 1, k, sp.Integer(3)])
    cost = for_all(j, 1, count, term) if term.is_Relational else sp.Sum(term, (j, 1, count))
    given = random.sample(SORTING_HYPOTHESES, random.choice([0, 0, 1, 1, 2]))
    verdict = check_sorting(cost, key, moving, along, given, raises=False)

    def is_refuted_by(values):
        point = Reordered(values, random)
        return allowed(point, given) and not Rule(cost, count, key, along, moving, j).holds(point)

    return verdict, is_refuted_by


def induction(random):
    step = random.choice([p[j], x, 1, w[j] - p[j], z])
    relation = random.choice([sp.Eq, sp.Le, sp.Ge])
    count = random.choice([n, n, k])
    total = sp.Sum(step, (j, 1, count))
    claim, given = random.choice(
        [
            (
                relation(C[count], C[0] + total),
                [for_all(j, 1, count, relation(C[j], C[j - 1] + step))],
            ),
            (C[1] <= C[n], [in_order(C, 1, n)]),
            (sp.Min(w0, T) <= sp.Sum(sp.Min(w[j], w0), (j, 1, n)), []),
            (n * x >= T, [for_all(j, 1, n, w[j] <= x)]),
            ((d <= C[1]) | (C[n] <= d), [for_all(j, 1, n - 1, (d < C[j]) | (C[j + 1] < d))]),
            (C[n] <= x, [C[n] <= C[n - 1], C[0] <= x]),
        ]
    )
    facts = [claim, *given, *(hypothesis(random) for _ in range(random.random() < 0.3))]
    if random.random() < 0.5:
        at = random.randrange(len(facts))
        facts[at] = nudged(random, facts[at])
    claim, *given = facts
    verdict = check_induction(claim, count if claim.has(count) else n, given, raises=False)
    return verdict, lambda v: allowed(Point(v), given) and truth(Point(v), claim, given) is False


def small_tick(random):
    smaller, larger, given = random.choice(
        [
            (x, y, [x <= y]),
            (x, x + y, []),
            (x * y, x * (y + w0), []),
            (x * z, y * z, [x <= y, z >= 0]),
            (x, x * y, [y >= 1]),
            (x / y, x, [y >= 1]),
            (k * x, k**2 * x, []),
            (z, abs(z), []),
            (w0, w0 + T, []),
            (w0, w[0], []),
            (x, d, [sp.Eq(d, x + y)]),
            (y, d, [sp.Eq(d, 2 * y)]),
            (x, y, [sp.Eq(x, y)]),
        ]
    )
    is_equation = given[:1] == [sp.Eq(x, y)]
    return (
        (check_equal if is_equation else check_at_most)(smaller, larger, given),
        smaller,
        larger,
        given,
    )


def chain(random):
    tick, smaller, larger, its_given = small_tick(random)
    ticks, formulas = [tick], [larger, smaller]
    if random.random() < 0.2:
        cost = sp.Sum(w[j] * C[j], (j, 1, n))
        ticks.append(
            check_sorting(cost, -w[j], [w], random.choice([None, C[j]]), [in_order(C, 1, n)])
        )
        formulas = [
            larger + cost,
            smaller + cost,
            smaller + random.choice([1, 1, 2]) * ticks[1].least,
        ]
    elif random.random() < 0.4:
        other, _, _, more = small_tick(random)
        ticks, its_given = [tick, other], its_given + more
    for _ in range(random.randint(0, 2)):
        extra = formula(random, random.randint(0, 2))
        if random.random() < 0.5:
            formulas.insert(0, random.choice([formulas[0] + extra, sp.Max(formulas[0], extra)]))
        else:
            formulas.append(random.choice([formulas[-1] - extra, sp.Min(formulas[-1], extra)]))
    given = [hypothesis(random) for _ in range(random.random() < 0.4)]
    verdict = check_chain(*formulas, given=given, using=ticks, raises=False)

    def is_refuted_by(values):
        point = Point(values, random)
        links = (pair for pair in pairwise(formulas) if not sp.Tuple(*pair).atoms(sp.Dummy))
        return allowed(point, given + its_given) and any(
            truth(point, sp.Ge(*pair, evaluate=False), []) is False for pair in links
        )

    return verdict, is_refuted_by


def adding(random):
    tick, smaller, larger, given = small_tick(random)
    pool = [p[i], s[i], c[i], C[i] - due[i], i, 2, 1, 0, -1, x, y, p[i] + 1, p[i] / s[i], done(i)]
    letters = {
        each
        for each in sp.Tuple(smaller, larger, *given).free_symbols
        if each in (x, y, z, k, d, w0)
    }
    kept = [e for e in sorted(letters, key=str) if smaller.has(e) or random.random() < 0.6]
    values = {letter: sp.S(random.choice(pool)) for letter in kept}
    right = larger.xreplace(values)
    term = random.choice([right, right, NEW[i], NEW[i], right + 1, nudged(random, right), s[i]])
    return check_added(tick, term, values, (i, 1, random.choice([f, f, k, 2])), raises=False), None


def drawn(draw, random):
    while True:
        try:
            return draw(random)
        except (TypeError, ValueError, AttributeError) as error:
            # Only SymPy's own objections to what was drawn, such as a division by 0, are excused.
            trace = error.__traceback__
            while trace:
                assert "gtdue_proofs" not in trace.tb_frame.f_code.co_filename or (
                    trace.tb_frame.f_code.co_name == "for_all"
                ), repr(error)
                trace = trace.tb_next


@pytest.mark.parametrize("draw", [sorting, induction, chain, adding], ids=lambda f: f.__name__)
def test_no_tick_and_no_refutation_is_wrong(draw):
    tally = Counter()
    for seed in seeds(usual=40, share=4):
        random = Random(seed)
        try:
            verdict, is_refuted_by = drawn(draw, random)
            assert "The second judge found" not in repr(verdict), "only that kept it from a tick"
            if verdict:
                tally["proved" if tick_holds(verdict, random) else "proved, no point met it"] += 1
                if seed % 10 == 0:
                    judge_working(verdict, random)
            elif verdict.counterexample is not None:
                assert is_refuted_by(verdict.counterexample), verdict
                tally["false"] += 1
            else:
                tally[repr(verdict).partition(".")[0]] += 1
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
    print(draw.__name__, dict(tally))
    assert tally["proved"] >= tally.total() / 5
