"""What counts as one step. Each means adds true statements to those of linear.py, and no more.

adding up     a fact about every position, times a weight >= 0, summed over a stretch
multiplying   the sign of a product, given the signs of its factors
exchanging    the sum of u_j (v_1 + ... + v_j), taken in the other order

Which products and stretches are tried decides how large a step may be, and not whether it is
sound. A step may not both add up and exchange.
"""

from collections.abc import Hashable, Iterator, Sequence
from enum import Enum
from functools import cache
from itertools import combinations, product
from math import prod
from typing import NamedTuple, TypeAlias

import sympy as sp

from gtdue_proofs._as_typed import unevaluated
from gtdue_proofs._names import Expr, ForAll, free_symbols, parts
from gtdue_proofs._resolving import CHOICES, options
from gtdue_proofs._smt import joined
from gtdue_proofs._sums import at_most, outermost, plain
from gtdue_proofs._written.linear import (
    ONE,
    Fact,
    Linear,
    Monomial,
    Polynomial,
    alone,
    at,
    collected,
    difference,
    minus,
    polynomial,
    product_of,
    summed,
)

Grounds: TypeAlias = set[Hashable]  # the sources of facts, and the means that were needed

_ANY = sp.Dummy("position", integer=True)  # the general term of a sum
_SIGNS = {"==": (0, False), ">": (1, True), "<": (-1, True), ">=": (1, False), "<=": (-1, False)}


class Means(Enum):
    ADDING = "adding up"
    MULTIPLYING = "multiplying"
    EXCHANGING = "exchanging two sums"


def linear_grounds(goal: Expr, facts: Sequence[Fact]) -> Grounds | None:
    """By the first means alone. Every formula is as `plain` gives it."""
    if isinstance(goal, ForAll):
        body, index, first, last = parts(goal)
        place = sp.Dummy(integer=True)
        within = [Fact(None, at_most(*pair)) for pair in ((first, place), (place, last))]
        return linear_grounds(at(body, index, place), [*facts, *within])
    known = Linear(facts, [goal])
    return known.grounds(known.text(goal))


def step_grounds(goal: Expr, facts: Sequence[Fact]) -> Grounds | None:
    """What the goal follows from in one step, or None if it takes more."""
    if isinstance(goal, sp.Eq | sp.Le | sp.Ge) and not difference(goal):
        return set()
    if isinstance(goal, ForAll):
        return linear_grounds(goal, facts)
    known = Linear(facts, [goal])
    wanted = known.text(goal)
    if (found := known.grounds(wanted)) is not None:
        return found
    _add_up(known, goal, facts)
    _exchange(known)

    def either_way(text: str) -> Grounds | None:
        tries = (known.grounds(text, without=[means]) for means in (Means.EXCHANGING, Means.ADDING))
        return next((each for each in tries if each is not None), None)

    if (found := either_way(wanted)) is not None:
        return found
    # To divide by a factor is to multiply the goal's opposite by it, and to meet a contradiction.
    halves = [at_most(*goal.args), at_most(*goal.args[::-1])] if goal.func is sp.Eq else [goal]
    found = set()
    for half in halves:
        _multiply(known, half, [goal, *(fact.formula for fact in facts)])
        if (more := either_way(known.text(half))) is None:
            return None
        found |= more
    return found


class _Rule(NamedTuple):
    """A comparison that is written down for the positions at which `where` holds."""

    source: Hashable
    gap: Expr
    relation: str  # between the gap and 0: == or >=
    where: Expr
    stretches: list[tuple[Expr, Expr]]  # worth trying


def _add_up(known: Linear, goal: Expr, facts: Sequence[Fact]) -> None:
    totals = outermost([goal, *(fact.formula for fact in facts)], sp.Sum)
    terms = {term for total in totals for term in _varying_terms(at(*parts(total)[:2], _ANY))}
    choices = {factor for term in terms for factor, _ in term if isinstance(factor, CHOICES)}
    if not (totals and (rules := list(_rules(facts, sorted(choices, key=str))))):
        return
    in_goal = [parts(total)[2:] for total in outermost([goal], sp.Sum)]
    termwise = Linear(facts, [sp.IndexedBase("any")[_ANY]])
    for rule in rules:
        gap = polynomial(rule.gap)
        alike = [other for other in rules if _says_as_much(other, gap, rule.relation)]
        for first, last in dict.fromkeys([*rule.stretches, *in_goal]):
            # The stretch has to run forwards, and such lines have to cover every position in it.
            for lines in ([rule], alike)[: 1 + (len(alike) > 1)]:
                covered = joined("or", (termwise.text(line.where) for line in lines))
                everywhere = f"(=> {termwise.in_order(first, _ANY, last)} {covered})"
                found = termwise.grounds(f"(and {termwise.in_order(first - 1, last)} {everywhere})")
                if found is not None:
                    break
            for weight in _weights(terms, _varying_terms(rule.gap)) if found is not None else ():
                if rule.relation == "==" or weight.is_nonnegative:
                    known.compared[total := summed(weight * rule.gap, _ANY, first, last)] = None
                    sources = [Means.ADDING, *(line.source for line in lines), *(found or ())]
                    known.know(known.against_zero(total, rule.relation), *sources)


def _says_as_much(rule: _Rule, gap: Polynomial, relation: str) -> bool:
    if rule.relation == "==":
        return gap in (polynomial(rule.gap), polynomial(-rule.gap))
    return relation == ">=" and gap == polynomial(rule.gap)


def _rules(facts: Sequence[Fact], choices: Sequence[Expr]) -> Iterator[_Rule]:
    for source, formula in facts:
        if not isinstance(formula, ForAll):
            continue
        body, (first, last) = at(*parts(formula)[:2], _ANY), parts(formula)[2:]
        case, claimed = body.args if isinstance(body, sp.Implies) else (sp.true, body)
        cuts = {side for each in case.atoms(sp.Rel) if _ANY in each.args for side in each.args}
        cuts = {cut for cut in cuts if cut.is_integer and not cut.has(_ANY)}
        starts = [first, *sorted(cuts | {cut + 1 for cut in cuts}, key=str)]
        ends = [last, *sorted(cuts | {cut - 1 for cut in cuts}, key=str)]
        stretches = list(product(starts, ends))
        where = unevaluated(sp.And, at_most(first, _ANY), at_most(_ANY, last), case)
        for each in sp.And.make_args(claimed):
            if each.is_Relational and each.rel_op != "!=" and not divides_by(each, _ANY):
                gap = each.rhs - each.lhs if "<" in each.rel_op else each.lhs - each.rhs
                relation = "==" if each.rel_op == "==" else ">="
                yield _Rule(source, gap, relation, where, stretches)
                # B_j = C_j - p_j may also be put in between bars.
                for choice in choices if relation == "==" and each.lhs.is_Indexed else ():
                    if choice.has(each.lhs):
                        gap = choice - plain(choice.xreplace({each.lhs: each.rhs}))
                        yield _Rule(source, gap, "==", where, stretches)


def divides_by(formula: Expr, index: Expr) -> bool:
    """The normal form moves a sum's ends, and could so take in a term that divides by 0."""
    return any(x.exp.is_negative and index in free_symbols(x.base) for x in formula.atoms(sp.Pow))


def _varying_terms(formula: Expr) -> set[Monomial]:
    terms = (term for term, _ in polynomial(formula))
    return {frozenset(pair for pair in term if pair[0].has(_ANY)) for term in terms}


def _weights(wanted: set[Monomial], had: set[Monomial]) -> list[Expr]:
    """Those that turn a term of the line into a term of some sum."""
    quotients = {_over(a, b) for a in wanted for b in had - {ONE} or had} | {ONE}
    whole = (each for each in quotients if all(power > 0 for _, power in each))
    return sorted(map(_as_formula, whole), key=str)


def _over(top: Monomial, bottom: Monomial) -> Monomial:
    return collected([*top, *((factor, -power) for factor, power in bottom)])


def _as_formula(term: Monomial) -> Expr:
    return sp.Mul(*(factor**power for factor, power in term))


def _exchange(known: Linear) -> None:
    """With U and V the sums of u and v up to a place: sum u V + sum v U = U V + sum u v."""
    for total in [factor for factor in known.factors if isinstance(factor, sp.Sum)]:
        term, index, first, last = parts(total)
        inner = [factor for factor in sp.Mul.make_args(term) if factor.has(sp.Sum)]
        if first != 1 or len(inner) != 1 or not isinstance(inner[0], sp.Sum):
            continue
        v, inner_index, *inner_ends = parts(inner[0])
        if inner_ends != [1, index] or v.has(index, sp.Sum) or divides_by(term, index):
            continue
        u, v = at(term / inner[0], index, _ANY), at(v, inner_index, _ANY)
        earlier = sp.Dummy(integer=True)
        u_so_far = sp.Sum(at(u, _ANY, earlier), (earlier, 1, _ANY))
        rest = summed(v * u_so_far - u * v, _ANY, first, last)
        square = product_of(summed(each, _ANY, first, last) for each in (u, v))
        gap = minus(polynomial(total), minus(square, rest))
        known.know(known.against_zero(gap, "=="), Means.EXCHANGING)


def _multiply(known: Linear, goal: Expr, typed: Sequence[Expr]) -> None:
    denial = f"(not {known.text(goal)})"

    @cache
    def sign(factor: Polynomial) -> str | None:
        def is_so(relation: str) -> bool:
            return known.shows(f"(=> {denial} {known.against_zero(factor, relation)})")

        weak = [relation for relation in (">=", "<=") if is_so(relation)]
        if len(weak) != 1:
            return "==" if weak else None
        return weak[0][0] if is_so(weak[0][0]) else weak[0]

    for factors, only_if_zero in dict.fromkeys(_products(known, goal, typed)):
        if only_if_zero and sign(factors[0]) != "==":
            continue
        if len(factors) == 2 and factors[0] == factors[1] and not sign(factors[0]):
            premises, relation = [], ">="
        elif zero := next((each for each in factors if sign(each) == "=="), None):
            premises, relation = [known.against_zero(zero, "==")], "=="
        elif len(signs := list(filter(None, map(sign, factors)))) == len(factors):
            premises = list(map(known.against_zero, factors, signs))
            direction, is_strict = map(prod, zip(*map(_SIGNS.__getitem__, signs), strict=True))
            relation = (">" if direction > 0 else "<") + "=" * (not is_strict)
        else:
            continue
        # x (1/x) cancels, which it may only where x is not 0.
        divisors = {f for each in factors for term, _ in each for f, power in term if power < 0}
        premises += [known.against_zero(alone(frozenset({(f, 1)})), "!=") for f in divisors]
        conclusion = known.against_zero(product_of(factors), relation)
        known.know(f"(=> {joined('and', premises)} {conclusion})", Means.MULTIPLYING)


def _products(
    known: Linear, goal: Expr, typed: Sequence[Expr]
) -> Iterator[tuple[tuple[Polynomial, ...], bool]]:
    """The factors of each product worth trying, and whether the first counts only if it is 0."""
    uncancelled = (term for each in outermost([goal], sp.Mul) for term, _ in polynomial(each))
    terms = {ONE, *known.terms, *uncancelled}
    gaps = [difference(comparison) for comparison in outermost([goal], sp.Rel)]
    aimed_at = {term for gap in gaps for term, _ in gap}
    written = dict.fromkeys(known.compared, False)
    for factor in list(known.factors):
        itself = polynomial(factor)
        if factor.is_integer and factor.is_positive:
            written[minus(itself, alone(ONE))] = False
        for value, _ in options(factor) if isinstance(factor, CHOICES) else ():
            # min(a, b) <= a may be multiplied. |a| = a may be too, but only in a case that says so.
            written.setdefault(
                minus(itself, polynomial(value)), not isinstance(factor, sp.Min | sp.Max)
            )
    for gap in gaps:
        for part in {(factor, 1) for term, _ in gap for factor, _ in term}:
            beside = ((term - {part}, amount) for term, amount in gap if part in term)
            written[collected(beside)] = False  # the a - b of a c - b c + d
    for each in [*outermost(typed, sp.Mul), *map(_factorised, gaps)]:
        factors = [polynomial(f) for f in _factors_of(each)]
        written |= {factor: False for factor in factors if factor not in written}
        yield from [(tuple(factors), False)] * (len(factors) > 1)
    for term in terms:
        if sum(abs(power) for _, power in term) > 1:
            yield _each_factor(term), False
    sums = [each for each in written if len(each) > 1]
    for each in sums:
        own = [term for term, _ in each]
        fitting = (_over(term, own[0]) for term in terms)
        scales = {x for x in fitting if all(collected([*x, *term]) in terms for term in own)}
        divided = (_over(aim, term) for aim in aimed_at for term in own if term)
        scales |= {x for x in divided if all(power > 0 for _, power in x)}
        yield from (((each, *_each_factor(x)), written[each]) for x in scales - {ONE})
    for pair in combinations((each for each in sums if not written[each]), 2):
        if all(collected([*a, *b]) in terms for a, _ in pair[0] for b, _ in pair[1]):
            yield pair, False


def _each_factor(term: Monomial) -> tuple[Polynomial, ...]:
    ones = ((factor, 1 if power > 0 else -1) for factor, power in term for _ in range(abs(power)))
    return tuple(alone(frozenset({pair})) for pair in ones)


def _factors_of(formula: Expr) -> Iterator[Expr]:
    for factor in sp.Mul.make_args(formula):
        if factor.is_Pow and factor.exp.is_Integer and factor.exp > 0:
            yield from [factor.base] * int(factor.exp)
        elif not factor.is_Number:
            yield factor


def _factorised(gap: Polynomial) -> Expr:
    """(a - b) (c - d) for a c - a d - b c + b d."""
    letters = {factor: sp.Dummy() for term, _ in gap for factor, _ in term}
    if len(gap) > 24 or all(sum(abs(power) for _, power in term) < 2 for term, _ in gap):
        return sp.S.One
    terms = (x * sp.Mul(*(letters[f] ** power for f, power in term)) for term, x in gap)
    return sp.factor(sp.Add(*terms)).xreplace({dummy: f for f, dummy in letters.items()})
