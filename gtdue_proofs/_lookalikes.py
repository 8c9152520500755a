"""Two different things never print alike in one verdict.

A name that would is written out. Letters have nothing to be written out as, so they are refused.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from functools import lru_cache

import sympy as sp
from sympy.core.function import AppliedUndef

from gtdue_proofs._as_typed import arranged, unevaluated
from gtdue_proofs._names import Expr, Label, Named, aliases_in, free_symbols
from gtdue_proofs._sums import plain
from gtdue_proofs._typeset import latex

_ANY = sp.Symbol("?")


def lookalikes(formulas: Iterable[Expr], names: bool = True) -> list[set[Expr]]:
    """Each set of letters and names that print alike, though they do not all mean the same."""
    whole = sp.Tuple(*formulas)
    aliases = aliases_in(whole)
    alike: dict[str, dict[Expr, Hashable]] = defaultdict(dict)
    things = free_symbols(whole) | whole.atoms(sp.Indexed, AppliedUndef, *[Named] * names)
    for thing in (each for each in things if not isinstance(each, Label)):
        for look, meaning in _looks(thing, aliases):
            alike[look][thing] = meaning
    return [set(things) for things in alike.values() if _differ(list(things.values()))]


def written_out(formula: Expr, names: set[Expr]) -> Expr:
    """The formula, with what they stand for in place of these names."""
    if formula in names:
        return arranged(formula.args[0])
    if not names or not formula.has(*names):
        return formula
    return unevaluated(formula.func, *(written_out(part, names) for part in formula.args))


def _looks(thing: Expr, aliases: dict[Expr, Expr]) -> Iterator[tuple[str, Hashable]]:
    """How it prints, with what it means. W_j and W_k share a W, so that has a meaning too."""
    if isinstance(thing, Named):
        yield _look(thing), thing
        if given := len(thing.args) - 1:
            yield _look(thing.func(*[_ANY] * (given + 1))), thing.func
    elif isinstance(thing, sp.Indexed):
        yield _look(thing), thing.base
        yield _look(thing.base[(_ANY,) * thing.rank]), thing.base
    elif isinstance(thing, AppliedUndef):
        yield _look(thing.func(*[_ANY] * len(thing.args))), thing.func
    else:
        yield _look(thing), aliases.get(thing, [thing])[0]


@lru_cache(maxsize=1024)
def _look(thing: Expr) -> str:
    return re.sub(r"[{} ]|\\left|\\right", "", re.sub("[Α-ω]", _spelled, latex(thing)))


def _spelled(greek: re.Match[str]) -> str:
    """LaTeX's name for the letter."""
    name = unicodedata.name(greek[0], "?").split()[-1].replace("LAMDA", "LAMBDA")
    return "\\" + (name.lower() if greek[0].islower() else name.title())


def _differ(meanings: list[Hashable]) -> bool:
    return len(set(meanings)) > 1 and len(set(map(_in_any_index, meanings))) > 1


def _in_any_index(meaning: Expr) -> Hashable:
    """A name's formula. Two sums may each have a j of their own, and W_j is the same in both."""
    if not isinstance(meaning, Named):
        return meaning
    whole = (each for each in free_symbols(meaning) if each.is_integer)
    return plain(meaning, tuple((each, sp.Symbol(_look(each), integer=True)) for each in whole))
