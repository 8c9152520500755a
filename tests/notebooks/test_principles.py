"""Each principle ticks only when its premises hold, and calls a claim false only when it is."""

from itertools import permutations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Eq, IndexedBase, Min, Sum, Symbol

from gtdue_course.notation import C, T, a, b, c, due, eta, f, h, i, j, k, n, p, swapped, w, w0, x, y
from gtdue_proofs import (
    ProofError,
    check_added,
    check_at_most,
    check_chain,
    check_induction,
    check_sorting,
    for_all,
    named,
    with_numbers,
)


def done(place):
    return Sum(p[h], (h, 1, place))


WEIGHTED = Sum(w[j] * done(j), (j, 1, n))
row = st.lists(st.integers(0, 9), min_size=4, max_size=4)


@settings(max_examples=25)
@given(row, row, st.integers(0, 3), st.integers(0, 3))
def test_swapped_is_the_cost_of_the_swapped_lists(times, weights, first, second):
    values = {n: 4, p: times, w: weights, a: first + 1, b: second + 1}
    moved = list(times)
    moved[first], moved[second] = times[second], times[first]
    assert with_numbers(swapped(WEIGHTED, p), values) == with_numbers(WEIGHTED, values | {p: moved})


def test_smiths_rule_is_proved_and_names_its_principle():
    tick = repr(check_sorting(WEIGHTED, by=p[j] / w[j], moving=[p, w]))
    assert "exchange principle" in tick and "last, if a divisor is 0" in tick


def test_longest_first_is_refuted_by_numbers_on_which_it_loses():
    cost = Sum(done(j), (j, 1, n))
    values = check_sorting(cost, by=-p[j], moving=[p], raises=False).counterexample
    longest_first = values | {p: sorted(values[p], reverse=True)}
    assert with_numbers(cost, longest_first) > with_numbers(cost, values)


@pytest.mark.slow
@pytest.mark.parametrize("key", ["p", "-p", "w", "-w", "p/w", "w/p", "-w/p", "p-w", "p*w"])
@pytest.mark.parametrize("term", ["w*done", "done", "w*j", "p*w*j", "w*done+p"])
def test_a_verdict_on_sorting_agrees_with_trying_every_order(term, key):
    """The terms are evaluated by Python alone, on every list of three items with values 0 to 2."""

    def cost(items):
        names = [
            {"p": p_, "w": w_, "j": at, "done": sum(item[0] for item in items[:at])}
            for at, (p_, w_) in enumerate(items, 1)
        ]
        return sum(eval(term, each) for each in names)

    def rank(item):
        try:
            return eval(key, {"p": item[0], "w": item[1]})
        except ZeroDivisionError:
            return float("inf")

    lists = list(product(product(range(3), repeat=2), repeat=3))
    costs = {items: cost(items) for items in lists}
    holds = all(
        costs[tuple(sorted(items, key=rank))] == min(map(costs.get, permutations(items)))
        for items in lists
    )
    letters = {"p": p[j], "w": w[j], "j": j, "done": done(j)}
    formula = Sum(eval(term, dict(letters)) + p[j] + w[j], (j, 1, n))
    verdict = check_sorting(formula, eval(key, dict(letters)), [p, w], raises=False)
    assert (bool(verdict), bool(verdict.counterexample)) == (holds, not holds)


@pytest.mark.parametrize(
    ("cost", "by", "moving", "options", "cause"),
    [
        (Sum(C[j], (j, 1, n)), p[j], [p], {}, "does not mention p"),
        (WEIGHTED, p[j] / w[j], [p], {}, "one item alone"),
        (WEIGHTED, p[j] * j, [p], {}, "one item alone"),
        (WEIGHTED, p[j + 1], [p], {}, "one item alone"),
        (WEIGHTED, p[i], [p], {}, "one item alone"),
        (WEIGHTED, p[j], [p[j]], {}, "whole families"),
        (WEIGHTED, p[j], [], {}, "whole families"),
        (WEIGHTED, p[j], [p], {"given": [p[1] <= p[2]]}, "must not mention"),
        (WEIGHTED, p[j], [p], {"along": p[j]}, "must not mention"),
        (WEIGHTED, p[j], [p], {"given": [a < 2]}, "kept for the two places"),
        (WEIGHTED + x, p[j], [p], {}, "one `Sum`"),
        (Sum(done(j), (j, 2, n)), p[j], [p], {}, "from 1 to n"),
        (Sum(done(j) / x, (j, 1, n)), p[j], [p], {"given": [x != 0]}, "Ne"),
        (
            Sum(done(j) / Symbol("z", nonnegative=True), (j, 1, n)),
            p[j],
            [p],
            {},
            "presumes nothing",
        ),
    ],
)
def test_what_is_no_sorting_is_refused(cost, by, moving, options, cause):
    with pytest.raises(ValueError, match=cause):
        check_sorting(cost, by, moving, **options)


def test_a_hypothesis_about_the_first_place_does_not_reach_the_others():
    rising = Sum(c[j] * p[j], (j, 1, n))
    assert not check_sorting(rising, -p[j], [p], given=[c[1] <= c[2]], raises=False)


def test_induction_proves_a_bound_and_refutes_its_opposite():
    least, total = Min(w0, T), Sum(eta(j), (j, 1, n))
    assert "induction on n" in repr(check_induction(least <= total, on=n))
    values = check_induction(total <= least, on=n, raises=False).counterexample
    assert with_numbers(total, values) > with_numbers(least, values)


def test_induction_needs_its_start():
    assert check_induction(T + 1 <= T * 2, on=n, raises=False).counterexample


def test_induction_needs_the_hypotheses_to_pass_down():
    """The start and the step both hold here, and the claim is false at n = 2."""
    verdict = check_induction(C[n] <= x, on=n, given=[C[n] <= C[n - 1], C[0] <= x], raises=False)
    assert verdict.counterexample


def test_a_true_claim_whose_induction_fails_is_not_called_false():
    verdict = check_induction(w[n] <= x, on=n, given=[w[n] + y <= x], raises=False)
    assert not verdict and not verdict.counterexample and "does not apply" in repr(verdict)


@pytest.mark.parametrize(
    ("claim", "on"), [(x >= T, k), (x >= T, j), (x >= T, x), (T, n), (True, n)]
)
def test_what_is_no_induction_is_refused(claim, on):
    with pytest.raises(ValueError, match="Not checked"):
        check_induction(claim, on)


def test_a_chain_names_the_link_that_breaks():
    with pytest.raises(ProofError, match="breaks at link 2"):
        check_chain(x + y + 1, x + y, 2 * x, x)


def test_a_chain_inherits_the_conditions_of_the_ticks_that_it_uses():
    tick = check_at_most(2 * x, x + y, given=[x <= y])
    assert "if x <= y" in repr(check_chain(x + y + 1, x + y, 2 * x, x, using=[tick]))
    with pytest.raises(ValueError, match="cannot hold"):
        check_chain(x + 1, x, given=[y < x], using=[tick])


def test_only_a_tick_can_be_built_on():
    false = check_at_most(y, x, raises=False)
    sorted_only = check_sorting(for_all(j, 1, n, due[j] >= 1), by=due[j], moving=[due])
    for earlier in (false, y <= x, sorted_only):
        with pytest.raises(ValueError, match="built on"):
            check_chain(x, y, using=[earlier])


def test_the_sorted_cost_of_one_rule_is_not_that_of_another():
    cost = named("H", Sum(c[j] * p[j], (j, 1, n)))
    one, other = (check_sorting(cost, -p[j], [p], along=c[j]) for _ in range(2))
    assert check_chain(cost, one.least, using=[one])
    assert not check_chain(cost, other.least, using=[one], raises=False)


def test_no_value_is_made_up_for_a_sorted_cost():
    cost = Sum(done(j), (j, 1, n))
    rule = check_sorting(cost, p[j], [p])
    true_but_unsupported = [
        check_chain(cost, rule.least, raises=False),
        check_chain(cost, rule.least, 0, using=[rule], raises=False),
        check_at_most(rule.least, cost, raises=False),
    ]
    for verdict in true_but_unsupported:
        assert "Not checked" in repr(verdict) and "in `using`" in repr(verdict)
    broken = check_chain(cost, cost + 1, rule.least, using=[rule], raises=False)
    assert set(broken.counterexample) == {n, p}


def test_adding_up_needs_every_letter_and_shows_what_each_stands_for():
    Z = IndexedBase("Z")
    tick = check_at_most(x * y, x * (y + w0), given=[Eq(w0, 1)])
    with pytest.raises(ValueError, match="in place of y"):
        check_added(tick, Z[i], {x: p[i]}, over=(i, 1, f))
    added = check_added(tick, Z[i], {x: p[i], y: w[i]}, over=(i, 1, f))
    chain = check_chain(Sum(Z[i], (i, 1, f)), Sum(p[i] * w[i], (i, 1, f)), using=[added])
    assert "Z[i] = x*(y + w_0), p[i] = x, w[i] = y" in repr(chain)
