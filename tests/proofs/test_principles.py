"""Each principle ticks only when its premises hold, and calls a claim false only when it is."""

from dataclasses import replace
from itertools import permutations, product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from principles_oracle import Reordered, Rule, tick_holds
from sympy import Eq, IndexedBase, Max, Min, Piecewise, S, Sum, Symbol

from gtdue_course.notation import C, T, a, b, c, due, eta, f, h, i, j, k, n, p, swapped, w, w0, x, y
from gtdue_proofs import (
    ProofError,
    check_added,
    check_at_most,
    check_chain,
    check_induction,
    check_sorting,
    for_all,
    in_order,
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
        (WEIGHTED, p[j], [p], {"given": [for_all(j, 2, n, p[j] > 0)]}, "survive a swap"),
        (WEIGHTED, p[j], [p], {"given": [for_all(j, 1, n, p[j] > j)]}, "survive a swap"),
        (WEIGHTED, p[j], [p], {"given": [Symbol("p_1", nonnegative=True) > 1]}, "as it moves"),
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
        check_at_most(rule.least, cost, raises=False),
    ]
    for verdict in true_but_unsupported:
        assert "Not checked" in repr(verdict) and "in `using`" in repr(verdict)
    broken = check_chain(cost, cost + 1, rule.least, using=[rule], raises=False)
    assert set(broken.counterexample) == {n, p}


OVER = (i, 1, f)
NEW = IndexedBase("Z", real=True)


def refusal(verdict):
    assert "Not checked" in repr(verdict)
    return repr(verdict)


def test_adding_up_shows_every_condition_in_full_and_defines_a_new_family():
    tick = check_at_most(x * y, x * (y + w0), given=[Eq(w0, 1)])
    with pytest.raises(ValueError, match="in place of y"):
        check_added(tick, NEW[i], {x: p[i]}, OVER)
    added = check_added(tick, NEW[i], {x: p[i], y: w[i]}, OVER)
    chain = check_chain(Sum(NEW[i], OVER), Sum(p[i] * w[i], OVER), using=[added])
    assert "has its own w_0, with w_0 = 1; Z[i] = p[i]*(w_0 + w[i])." in repr(chain)
    assert tick_holds(chain, Random(0))


def test_adding_up_refuses_what_no_item_can_meet():
    ordered, signed = check_at_most(x, y, given=[x <= y]), check_at_most(x, x + y)
    assert "cannot hold" in refusal(check_added(ordered, 3, {x: 5, y: 3}, OVER, raises=False))
    assert "cannot hold" in refusal(check_added(signed, 0, {x: 1, y: -1}, OVER, raises=False))
    whole = check_at_most(k, k**2)
    assert "whole" in refusal(check_added(whole, p[i] ** 2, {k: p[i]}, OVER, raises=False))
    linked = check_at_most(w0, w[0])
    assert "an entry" in refusal(check_added(linked, w[0], {w0: p[i]}, OVER, raises=False))


def test_adding_up_turns_a_declared_sign_into_a_condition():
    added = check_added(check_at_most(x, x + y), 2 * p[i] - w[i], {x: p[i], y: p[i] - w[i]}, OVER)
    assert "if p[i] - w[i] >= 0 for 1 <= i <= f;" in repr(added)


def test_adding_up_compares_the_larger_side():
    tick, letters = check_at_most(x, x + y), {x: p[i], y: w[i]}
    for larger in (p[i] / 2, w[i], p[i] + w[i] - 1):
        assert "larger side" in refusal(check_added(tick, larger, letters, OVER, raises=False))
    assert check_added(tick, p[i] + 2 * w[i], letters, OVER)


def test_the_oracle_catches_a_tick_that_hides_a_condition():
    added = check_added(check_at_most(x, y, given=[x <= y]), w[i], {x: p[i], y: w[i]}, OVER)
    assert tick_holds(added, Random(0))
    added._claim = replace(added._claim, given=[])
    with pytest.raises(AssertionError, match="fails at"):
        tick_holds(added, Random(0))


def test_the_oracle_catches_a_tick_that_names_the_wrong_order():
    tick = check_sorting(Sum(done(j), (j, 1, n)), p[j], [p])
    assert tick_holds(tick, Random(0))
    words = tick._remarks[0].words
    words[words.index("smallest")] = "largest"
    with pytest.raises(AssertionError, match="fails at"):
        tick_holds(tick, Random(0))


def test_sorting_along_other_ranks_looks_at_the_places_between():
    ends = Piecewise((p[1], Eq(j, 1)), (p[1] + p[2], Eq(j, 2)), (p[1] + p[2] + p[3], True))
    on_time = for_all(j, 1, 3, ends + 1 <= due[j])
    values = check_sorting(on_time, p[j], [p], along=due[j], raises=False).counterexample
    assert not Rule(on_time, S(3), p[j], due[j], [p], j).holds(Reordered(values, Random(0)))


def test_a_hypothesis_about_one_j_does_not_narrow_the_places():
    verdict = check_sorting(for_all(j, 1, n, p[j] <= c[j]), p[j], [p], given=[j > n], raises=False)
    assert verdict.counterexample and "j' = " in repr(verdict)


def test_a_tick_names_the_places_that_are_sorted():
    assert "places 1 to n - 1 sorted" in repr(check_sorting(Sum(w[j], (j, 1, n - 1)), -w[j], [w]))


def test_smiths_rule_is_proved_as_textbooks_have_it():
    tick = check_sorting(WEIGHTED, -w[j] / p[j], [p, w], given=[for_all(j, 1, n, p[j] > 0)])
    assert "largest w[j]/p[j] first. A swap" in repr(tick)
    assert check_sorting(WEIGHTED, -w[j] / p[j], [p, w], raises=False).counterexample


def test_a_case_that_cannot_arise_is_not_blamed_on_the_hypotheses():
    tardiness = for_all(j, 1, n, Max(0, done(j) - due[j]) <= x)
    verdict = check_sorting(tardiness, due[j], [p, due], raises=False)
    assert repr(verdict).startswith(("✓ Proved", "? Undecided"))


def test_a_chain_refuses_two_definitions_of_one_letter():
    one, two, later = (
        check_at_most(0, c[first], given=[for_all(j, first, last, Eq(c[j], value))])
        for first, last, value in [(1, 4, p[j]), (2, 4, w[j]), (5, 6, w[j])]
    )
    assert "two definitions of c" in refusal(check_chain(c[1], 0, using=[one, two], raises=False))
    assert check_chain(c[1] + c[5], 0, using=[one, later])
    doubled = check_at_most(y, x, given=[Eq(x, 2 * y)])
    tripled = check_chain(x, y, given=[Eq(x, 3 * y)], using=[doubled], raises=False)
    assert "two definitions of x" in refusal(tripled)


def test_a_chain_says_what_each_sorting_moves():
    cost = Sum(w[j] * C[j], (j, 1, n))
    rule = check_sorting(cost, -w[j], [w], given=[in_order(C, 1, n)])
    chain = check_chain(cost, rule.least, given=[for_all(j, 1, n, Eq(C[j], done(j)))], using=[rule])
    assert "A swap moves w[j] and nothing else." in repr(chain)


def test_a_chain_shows_what_only_a_middle_formula_needs():
    assert "for all x, y >= 0" in repr(check_chain(y, y - Min(x, y), 0))
    assert "presuming x != 0" in repr(check_chain(y + 1, x / x + y, 1))


def test_a_link_that_does_not_follow_from_a_sorting_does_not_ask_for_its_tick():
    cost = Sum(done(j), (j, 1, n))
    rule = check_sorting(cost, p[j], [p])
    verdict = repr(check_chain(cost + y, rule.least + 3 * y, using=[rule], raises=False))
    assert "Link 1" in verdict and "not shown to follow" in verdict


def test_a_key_with_cases_says_for_itself_where_a_divisor_of_0_goes():
    first = Piecewise((p[j] / w[j], w[j] > 0), (0, True))
    verdict = check_sorting(WEIGHTED, first, [p, w], raises=False)
    assert verdict.counterexample and "second judge" not in repr(verdict)
