"""What SymPy has no word for: a formula with a name, and a hypothesis about every position."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple, TypeAlias

import sympy as sp
from sympy.logic.boolalg import Boolean

from gtdue_proofs._stopping import TooLarge, stop_if_due

Expr: TypeAlias = Any  # SymPy ships no type information

USE_EQ = (
    "Python's `==` and `!=` compare how two formulas are written. To compare their values, run "
    "`from sympy import Eq, Ne` and write `Eq(a, b)` or `Ne(a, b)`."
)
NOT_NUMBERS = (sp.zoo, sp.nan, sp.oo, -sp.oo, sp.I)
# A term may be worked out at a place that the claim never reaches, where it divides by 0. Any
# real number will do there. SymPy's own zoo would swallow the terms beside it: zoo + 1 is zoo.
NO_VALUE = sp.Dummy("undefined", real=True)
_MOST_BITS = 100_000


class UnclearIndex(sp.Dummy):
    """The index of a named function's sum, when an argument may or may not be meant to vary."""


class Ordering(NamedTuple):
    """The item with the smallest `key` goes to the place with the smallest `along`, and so on."""

    cost: Expr
    index: Expr
    count: Expr
    key: Expr
    along: Expr
    moving: Sequence[Expr]


class LeastCost(sp.Dummy):
    """The cost of a sorted order. The prover knows no formula for it, only what a tick says."""

    ordering: Ordering  # for the second judge, which sorts


class Named(sp.Expr):
    """A formula that shows as its name. Its args are the formula, then what the name is given."""

    name = ""
    function: Any = None  # the named function that made it, if one did
    is_commutative = is_real = True
    is_number = False

    @property
    def free_symbols(self) -> set[Expr]:
        return set(self.args[0].free_symbols)

    def doit(self, **hints: Any) -> Expr:
        return self.args[0].doit(**hints)

    def _eval_subs(self, old: Expr, new: Expr) -> Expr:
        changed = self.args[0].subs(old, new)
        return self if changed == self.args[0] else changed  # the name would now mislead

    def _latex(self, printer: Any) -> str:
        name = self.name.rstrip("_")
        letter = printer._print(sp.Symbol(name.removesuffix("'"))) + "'" * name.endswith("'")
        return self._applied(printer, letter, "%s_{%s}", r"%s{\left(%s\right)}")

    def _sympystr(self, printer: Any) -> str:
        return self._applied(printer, self.name.rstrip("_"), "%s(%s)", "%s(%s)")

    def _applied(self, printer: Any, letter: str, below: str, beside: str) -> str:
        given = ", ".join(map(printer._print, self.args[1:]))
        form = below if self.name.endswith("_") else beside
        return form % (letter, given) if given else letter


class Label(Named):
    """A name that a working brings in and defines itself, as in "Let Delta = ..."."""


class NamedHypotheses(tuple[Expr, ...]):
    """Hypotheses that a tick shows by a few words, such as "k is the median"."""

    name: str


def free_symbols(formula: Expr) -> set[Expr]:
    """The plain symbols that no range binds. SymPy would count the d of a family d[j] too."""
    if isinstance(formula, sp.Sum | ForAll):
        body, index, *ends = parts(formula)
        return free_symbols(body) - {index} | free_symbols(sp.Tuple(*ends))
    if isinstance(formula, sp.Symbol | sp.IndexedBase):
        return {formula} if isinstance(formula, sp.Symbol) else set()
    inside = formula.args[:1] if isinstance(formula, Named) else formula.args
    return set().union(*map(free_symbols, inside))


def entry_called(symbol: Expr) -> tuple[str, int] | None:
    """("w", 0) for the symbol w_0, which on the page cannot be told from the entry w[0]."""
    family, _, place = symbol.name.rpartition("_")
    return (family, int(place)) if family and place.isdecimal() else None


def aliases_in(formula: Expr) -> dict[Expr, tuple[Expr, int]]:
    """{w_0: (w, 0)}, if the formula has both."""
    return {
        symbol: (family, place)
        for symbol, family in product(formula.atoms(sp.Symbol), formula.atoms(sp.IndexedBase))
        if (place := place_in(family, symbol)) is not None
    }


def place_in(family: Expr, symbol: Expr) -> int | None:
    """0 for w and w_0. They look the same on the page, so w[0] and w_0 are one number."""
    name, place = entry_called(symbol) or ("", 0)
    return place if name == family.name and family.assumptions0 == symbol.assumptions0 else None


def unfolded(formula: Expr) -> Expr:
    """The formula with every name replaced by what it stands for."""
    if isinstance(formula, Named) or not formula.has(Named):
        return formula.args[0] if isinstance(formula, Named) else formula
    return made(formula.func, *map(unfolded, formula.args))


@lru_cache(maxsize=4096)
def made(kind: Any, *args: Expr) -> Expr:
    """kind(*args), with `NO_VALUE` for 1/0 and the like."""
    stop_if_due()
    is_of_numbers = kind is sp.Pow and all(part.is_Rational for part in args)
    if is_of_numbers and abs(args[1]) * (args[0].p * args[0].q).bit_length() > _MOST_BITS:
        raise TooLarge
    # SymPy is slow to compare the sums in a Min, and seldom gains by it.
    compares_sums = kind in (sp.Min, sp.Max) and any(part.has(sp.Sum) for part in args)
    result = kind(*args, evaluate=False) if compares_sums else kind(*args)
    is_partial = kind is sp.Pow or issubclass(kind, sp.Function)
    return NO_VALUE if is_partial and result.has(*NOT_NUMBERS) else result


class ForAll(Boolean):
    """A fact that holds at each index of a range. Its args are those that `parts` returns."""

    @property
    def free_symbols(self) -> set[Expr]:
        fact, index, first, last = self.args
        return set(fact.free_symbols - {index} | first.free_symbols | last.free_symbols)

    def _eval_subs(self, old: Expr, new: Expr) -> Expr:
        return self if old == self.args[1] else None

    def chain(self) -> tuple[Expr, Expr] | None:
        """The two sides, if the fact compares a term with the same term one place on."""
        fact, index, _, _ = self.args
        if isinstance(fact, sp.Le | sp.Lt | sp.Ge | sp.Gt | sp.Eq) and not fact.has(sp.Sum):
            for this, following in (fact.args, fact.args[::-1]):
                if this.xreplace({index: index + 1}) == following != this:
                    return this, following
        return None


def for_all(index: Expr, first: Expr, last: Expr, fact: Expr) -> Expr:
    """The hypothesis that `fact` holds for every `index` from `first` to `last`.

    >>> from sympy import IndexedBase, Sum, symbols
    >>> from gtdue_proofs import check_at_most
    >>> u, (j, n) = IndexedBase("u", real=True), symbols("j n", integer=True, positive=True)
    >>> bool(check_at_most(Sum(u[j], (j, 1, n)), n, given=[for_all(j, 1, n, u[j] <= 1)]))
    True
    """
    if not isinstance(index, sp.Symbol):
        raise ValueError(f"for_all: expected the index first, such as j, got {index!r}")
    if not isinstance(fact, Boolean) or isinstance(fact, sp.Symbol):
        raise ValueError(f"for_all: expected an inequality last, got {fact!r}. {USE_EQ}")
    return ForAll(fact, index, *(sp.sympify(end, strict=True) for end in (first, last)))


def in_order(times: Expr, first: Expr, last: Expr) -> Expr:
    """The hypothesis times[first] <= ... <= times[last].

    >>> from sympy import IndexedBase
    >>> from gtdue_proofs import check_at_most
    >>> u = IndexedBase("u", real=True)
    >>> bool(check_at_most(u[2], u[7], given=[in_order(u, 1, 9)]))
    True
    """
    if not isinstance(times, sp.IndexedBase):
        raise ValueError(f"in_order: expected a whole family, such as C, got {times!r}")
    i = sp.Dummy("i", integer=True)
    return for_all(i, first, last - 1, times[i] <= times[i + 1])


def parts(binder: Expr) -> tuple[Expr, Expr, Expr, Expr]:
    """The body, the index and the two ends of a sum or a `for_all`."""
    if isinstance(binder, ForAll):
        return binder.args
    *inner, (index, first, last) = binder.limits
    return raw_sum(binder.function, *inner) if inner else binder.function, index, first, last


def least_value(count: Expr) -> Expr:
    """Of a whole number that was declared not to be negative."""
    return sp.S.One if count.is_positive else sp.S.Zero


def starts_too_low(binder: Expr) -> bool:
    """Whether the range starts at 0, say, and its index was declared positive."""
    _, index, first, _ = parts(binder)
    return bool(index.is_nonnegative and (least_value(index) - first).is_positive)


def names_its_index(binder: Expr) -> bool:
    """Whether a name within the range depends on the index, or was given it."""
    body, index, _, _ = parts(binder)
    return any(index in free_symbols(sp.Tuple(*name.args)) for name in body.atoms(Named))


def ranges_in(formula: Expr) -> Iterator[Expr]:
    """Every `for_all` and every sum. One with two indices is two sums."""
    for binder in formula.atoms(sp.Sum, ForAll):
        while isinstance(binder, sp.Sum | ForAll):
            yield binder
            binder = parts(binder)[0]


def raw_sum(term: Expr, *limits: Expr) -> Expr:
    """A sum of exactly this term. SymPy's own constructor would work out a `Piecewise` in it."""
    total = sp.Basic.__new__(sp.Sum, term, *limits)
    total.is_commutative = True
    return total
