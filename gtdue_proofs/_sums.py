"""The algebra of finite sums with symbolic ends: a normal form in which equal sums cancel.

Each rule holds for any number of terms. A sum splits over +, a factor without the index moves
outside, the index may be shifted or reversed, and a sum over a..b is the sum over 1..b less the
sum over 1..a-1. The last is the ordinary meaning whenever b >= a - 1. A sum keeps its own ends if
moving them would take in a term that divides by 0.
"""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache, reduce
from itertools import product
from typing import TypeAlias

import sympy as sp
from sympy.functions.elementary.piecewise import ExprCondPair

from gtdue_proofs._names import NO_VALUE, Expr, ForAll, Named, free_symbols, made, parts
from gtdue_proofs._stopping import TooLarge, stop_if_due

Indices: TypeAlias = tuple[tuple[Expr, Expr], ...]  # what each index in scope stands for

MOST_TERMS = 500  # in a product that is multiplied out, or a sum that is written out
SHORT = 12  # a sum with up to this many terms is simply written out


@lru_cache(maxsize=4096)  # SymPy is slow to rebuild an abs or a Min
def plain(formula: Expr, renamed: Indices = ()) -> Expr:
    """Unfold names and let SymPy tidy up, once each index has lost its assumptions.

    An index that was declared positive need not stay so when it is shifted.
    """
    if isinstance(formula, Named):
        return plain(formula.args[0], renamed)
    if isinstance(formula, sp.Sum | ForAll):
        body, index, *ends = parts(formula)
        fresh = _index(depth(body))
        body, ends = plain(body, (*renamed, (index, fresh))), [plain(end, renamed) for end in ends]
        is_sum = isinstance(formula, sp.Sum)
        return sp.Sum(body, (fresh, *ends)) if is_sum else ForAll(body, fresh, *ends)
    if not formula.args or isinstance(formula, sp.IndexedBase):
        return dict(renamed).get(formula, formula)
    args = [plain(part, renamed) for part in formula.args]
    if isinstance(formula, ExprCondPair):  # a Piecewise misreads a 0 = 0 that is not worked out
        args[1] = args[1].replace(lambda part: part.is_Relational, lambda c: c.func(*c.args))
    return rebuilt(formula, args)


def rebuilt(formula: Expr, args: Sequence[Expr]) -> Expr:
    """The same kind of formula, of other parts. A comparison is not decided."""
    if formula.is_Relational:
        return formula.func(*args, evaluate=False)
    return made(formula.func, *args)


def replaced(formula: Expr, old: Expr, new: Expr) -> Expr:
    """As `xreplace`, but by `made`. The symbol d is not taken for the letter of a family d[j]."""
    if formula == old or not formula.has(old) or isinstance(formula, sp.IndexedBase):
        return new if formula == old else formula
    return made(formula.func, *(replaced(part, old, new) for part in formula.args))


def relevant(claim: Expr, facts: Sequence[Expr]) -> list[Expr]:
    """Without facts about the sums of other letters, which slow down every failing question."""
    families = claim.atoms(sp.IndexedBase)

    def is_about_others(fact: Expr) -> bool:
        if isinstance(fact, sp.Eq) and fact.lhs.is_Symbol:
            others = sp.Tuple(claim, *(each for each in facts if each != fact))
            if not others.has(fact.lhs):
                return True
        return not fact.atoms(sp.IndexedBase) <= families

    return [f for f in facts if not (f.has(sp.Sum, ForAll) and is_about_others(f))]


def depth(formula: Expr) -> int:
    """How many ranges lie one within another."""
    if isinstance(formula, sp.Sum | ForAll):
        return 1 + depth(parts(formula)[0])
    inside = formula.args[:1] if isinstance(formula, Named) else formula.args
    return max(map(depth, inside), default=0)


def at_most(small: Expr, large: Expr) -> Expr:
    return sp.Le(small, large, evaluate=False)


def outermost(formulas: Sequence[Expr], *kinds: type) -> list[Expr]:
    """The parts of these kinds that lie inside no sum and no `for_all`."""
    found: dict[Expr, None] = {}
    for formula in formulas:
        if isinstance(formula, kinds):
            found[formula] = None
        elif not isinstance(formula, sp.Sum | ForAll):
            found |= dict.fromkeys(outermost(formula.args, *kinds))
    return list(found)


def singled_out(formulas: Sequence[Expr]) -> list[Expr]:
    """The positions that matter on their own: k in C[k], or in a term such as |j - k|."""
    whole = sp.Tuple(*formulas)
    free = free_symbols(whole)
    places = {place for entry in whole.atoms(sp.Indexed) for place in entry.indices}
    for total in whole.atoms(sp.Sum):
        body = total.function
        gaps = [choice.args[0] for choice in body.atoms(sp.Abs)]
        gaps += [choice.args[0] - choice.args[1] for choice in body.atoms(sp.Rel, sp.Min, sp.Max)]
        gaps += [-gap for gap in gaps]
        turns = (expanded(index - gap) for index, gap in product(total.variables, gaps))
        places |= {turn for turn in turns if turn.is_integer and not turn.has(sp.Sum, sp.Indexed)}
    return sorted((place for place in places if place.free_symbols <= free), key=str)


def offsets(formula: Expr, index: Expr) -> list[Expr]:
    """The 0 and the 1 of C[j] <= C[j + 1]."""
    found = {place - index for entry in formula.atoms(sp.Indexed) for place in entry.indices}
    return sorted(offset for offset in found if offset.is_Integer and abs(offset) <= SHORT)


@cache
def _index(level: int) -> Expr:
    # One index per level of nesting: equal sums then look equal, and no symbol is captured.
    return sp.Dummy(f"index{level}", integer=True)


def split(formula: Expr, *varying: Expr) -> dict[Expr, Expr]:
    """Multiply out, as {the part with something `varying` in it: its constant factor}."""
    if not formula.has(*varying):
        return {sp.S.One: formula}
    if formula.is_Add:
        return _collected(pair for term in formula.args for pair in split(term, *varying).items())
    if formula.is_Mul:
        return reduce(_times, (split(factor, *varying) for factor in formula.args))
    if formula.is_Pow and formula.exp.is_Integer and 1 < formula.exp <= SHORT:
        return reduce(_times, [split(formula.base, *varying)] * int(formula.exp))
    return {formula: sp.S.One}


def _times(left: dict[Expr, Expr], right: dict[Expr, Expr]) -> dict[Expr, Expr]:
    stop_if_due()
    if len(left) * len(right) > MOST_TERMS:
        raise TooLarge
    return _collected((a * b, left[a] * right[b]) for a, b in product(left, right))


def _collected(pairs: Iterator[tuple[Expr, Expr]]) -> dict[Expr, Expr]:
    found: dict[Expr, Expr] = {}
    for part, factor in pairs:
        found[part] = found.get(part, 0) + factor
    return {part: factor for part, factor in found.items() if factor != 0}


def expanded(formula: Expr) -> Expr:
    """Multiply out the outermost brackets, and leave what is inside sums and abs alone."""
    return sp.Add(*(part * number for part, number in split(formula, sp.Symbol).items()))


def normal_form(formula: Expr) -> Expr:
    """Apply every rule. Each sum that is left runs from 1 to an end with no constant part."""
    return expanded(_from_one(formula))


def _from_one(formula: Expr) -> Expr:
    if not formula.has(sp.Sum):
        return formula
    if not isinstance(formula, sp.Sum):
        return rebuilt(formula, list(map(_from_one, formula.args)))
    body, index, *ends = parts(formula)
    near = offsets(sp.Tuple(*outermost([body], sp.Indexed)), index)
    if body.has(sp.Sum) and len(near) == 1 and (shift := near[0]):
        # Shifted as a whole, before the inner sums are brought to their normal form.
        body, ends = replaced(body, index, index - shift), [end + shift for end in ends]
    total = sp.S.Zero
    for piece, factor in split(_from_one(body), index).items():
        term, first, last = _shifted(piece, index, *ends)
        moved = _up_to(term, index, last) - _up_to(term, index, first - 1)
        total += factor * (_sum(term, index, first, last) if moved.has(NO_VALUE) else moved)
    return total


def _shifted(term: Expr, index: Expr, first: Expr, last: Expr) -> tuple[Expr, ...]:
    """The same sum, over w[j] and not w[j + 1] or w[n - j]."""
    places = {place for entry in term.atoms(sp.Indexed) for place in entry.indices}
    for direction in () if term.has(sp.Sum) else (1, -1):
        offsets = [place - direction * index for place in places]
        if offsets := [offset for offset in offsets if not offset.has(index)]:
            offset = min(offsets, key=lambda o: sp.default_sort_key(o.as_coeff_Add()[::-1]))
            ends = [direction * end + offset for end in (first, last)][::direction]
            return replaced(term, index, direction * (index - offset)), *ends
    return term, first, last


def _up_to(term: Expr, index: Expr, end: Expr) -> Expr:
    if (closed := closed_form(term, index, end)) is not None:
        return closed
    extra, base = expanded(end).as_coeff_Add()
    if abs(extra) > SHORT:
        return _sum(term, index, 1, base + extra)
    added = [replaced(term, index, base + i) for i in range(1, extra + 1)]
    removed = [-replaced(term, index, base - i) for i in range(-extra)]
    return normal_form(sp.Add(*added, *removed)) + (_sum(term, index, 1, base) if base != 0 else 0)


def closed_form(term: Expr, index: Expr, end: Expr) -> Expr:
    """The sum over 1..end of a power of the index, and None for any other term."""
    base, power = (index, sp.S.Zero) if term == 1 else term.as_base_exp()
    if base != index or not (power.is_Integer and 0 <= power <= SHORT):
        return None
    return _power_sum(int(power))(end)


@cache
def _power_sum(power: int) -> Expr:
    i, end = sp.symbols("i end", integer=True)
    return sp.Lambda(end, sp.summation(i**power, (i, 1, end)))


def _sum(term: Expr, index: Expr, first: Expr, last: Expr) -> Expr:
    fresh = _index(depth(term))
    return sp.Sum(replaced(term, index, fresh), (fresh, first, last))


def vanishes(formula: Expr, inductions: int = 2) -> bool:
    """Whether algebra alone shows it to be 0. Sums within sums are tried by induction."""
    rest = normal_form(formula)
    if rest == 0 or any(
        not (power.exp.is_Integer and power.exp > 0) for power in rest.atoms(sp.Pow)
    ):
        return bool(rest == 0)
    ends = {parts(total)[3] for total in rest.atoms(sp.Sum) if depth(total) > 1}
    for end in sorted(ends & rest.free_symbols if inductions else (), key=str):
        if end.is_Symbol:
            size = sp.Dummy(integer=True)
            start, this, following = (
                plain(rest, ((end, at),)) for at in (sp.S.Zero, size, size + 1)
            )
            if vanishes(start, inductions - 1) and vanishes(following - this, inductions - 1):
                return True
    return False
