"""From a family to the sum that it stands for, as C[j] = C[j - 1] + p[j] allows, and back."""

from collections.abc import Sequence
from functools import lru_cache

import sympy as sp

from gtdue_proofs._names import Expr, ForAll, free_symbols, parts, raw_sum
from gtdue_proofs._sums import at_most, expanded, outermost, plain, singled_out, split


def definitions(facts: Sequence[Expr]) -> dict[Expr, Expr]:
    """By family, a `for_all` that follows from a fact and reads family[i] = some formula in i."""
    found: dict[Expr, Expr] = {}
    for rule in facts:
        if isinstance(rule, ForAll) and isinstance(rule.args[0], sp.Eq):
            for family, definition in _solved(rule):
                if family not in found:
                    found[family] = plain(definition)
                    break
    return found


@lru_cache(maxsize=256)
def _solved(rule: Expr) -> list[tuple[Expr, Expr]]:
    """The rule solved for each entry that is a side of it, or a term of its left side."""
    solutions = []
    equation, index, first, last = parts(rule)
    sides = [equation.lhs, equation.rhs, *sp.Add.make_args(equation.lhs)]
    for family in dict.fromkeys(side.base for side in sides if side.is_Indexed and side.rank == 1):
        terms = split(equation.lhs - equation.rhs, family)
        own = {entry: factor for entry, factor in terms.items() if entry.has(family)}
        rest = terms.get(sp.S.One, sp.S.Zero)
        if not all(
            entry.is_Indexed and (entry.indices[0] - index).is_Integer and factor.is_Number
            for entry, factor in own.items()
        ):
            continue
        i = sp.Dummy(integer=True)
        match sorted((entry.indices[0] - index, factor) for entry, factor in own.items()):
            case [(shift, factor)]:
                value, start = plain(-rest / factor, ((index, i - shift),)), first + shift
            case [(before, minus), (shift, factor)] if shift == before + 1 and minus == -factor:
                start = first + before  # each entry is the one before it, and a step
                value = family[start] + raw_sum(-rest / factor, sp.Tuple(index, first, i - shift))
            case _:
                continue
        equal = sp.Eq(family[i], value, evaluate=False)
        solutions.append((family, ForAll(equal, i, expanded(start), expanded(last + shift))))
    return solutions


def with_inner_sums_named(goal: Expr) -> tuple[Expr, list[Expr]]:
    """The goal with a new family for each sum within a sum, and what holds of those families.

    Entry t of such a family is the sum from 1 to t. Its steps and its order are then plain facts.
    """
    totals = outermost([goal], sp.Sum)
    i, free = sp.Dummy(integer=True), free_symbols(goal)
    families: dict[Expr, Expr] = {}  # by term
    entries = {}
    for inner in outermost([parts(total)[0] for total in totals], sp.Sum):
        body, index, first, last = parts(inner)
        if free_symbols(body) - {index} <= free and not body.has(sp.Sum):
            new: Expr = sp.IndexedBase(sp.Dummy(real=True), real=True)
            family: Expr = families.setdefault(plain(body, ((index, i),)), new)
            entries[inner] = family[expanded(last)] - family[expanded(first - 1)]
    flat = plain(goal.xreplace(entries))
    ends = dict.fromkeys(parts(total)[3] for total in totals)
    facts = []
    for term, family in families.items():
        facts.append(sp.Eq(family[0], 0))
        for end in ends:
            facts.append(ForAll(sp.Eq(family[i], family[i - 1] + term), i, sp.S.One, end))
            if term.is_nonnegative:
                facts.append(ForAll(at_most(family[i], family[i + 1]), i, sp.S.Zero, end))
        for place in singled_out([flat]) + list(ends):
            facts.append(sp.Eq(family[place], raw_sum(term, sp.Tuple(i, 1, place)), evaluate=False))
    return flat, list(map(plain, dict.fromkeys(facts)))
