"""Find numbers that make some facts true, and among them numbers that a student can learn from."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import chain, combinations, islice, takewhile
from typing import Any, TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef

from gtdue_proofs._effort import Effort
from gtdue_proofs._names import Expr, ForAll, LeastCost, aliases_in, free_symbols, parts
from gtdue_proofs._second_judge import Trial, trial
from gtdue_proofs._smt import Questions, joined, number
from gtdue_proofs._stopping import TooLarge
from gtdue_proofs._values import entries, truth

Values: TypeAlias = dict[Expr, Any]  # as `with_numbers` takes them

_LARGEST_SIZE = 6
_MOST_SIZES = 2000
_EXAMPLE_STEPS = 400_000
_MOST_FOR_COMPLETE_SEARCH = 10  # unknowns
_SIZES_FOR_BETTER = 6  # how many more are tried, for an example without zeros or ties
_MOST_KEPT_APART = 12  # unknowns; more are only given distinct values one by one, if they allow
_LAST_RESORTS = list(map(Fraction, ["-1", "-2", "-3", "1/2", "3/2", "1/3", "2/3", "1/4", "-1/2"]))


def find(facts: Sequence[Expr], effort: Effort, polish: Effort | None = None) -> Values | None:
    """Values for which every fact holds, as confirmed without Z3, or None if none are found.

    With an allowance to `polish` them, they are small, positive and distinct where they can be.
    """
    with suppress(TooLarge):
        candidates = _written_out(facts, effort)
        for sizes, questions in candidates:
            if not questions.possible():
                continue
            found = [sizes | questions.example()]
            if polish:
                later = islice(candidates, _SIZES_FOR_BETTER)
                with suppress(TooLarge):
                    for better in _polished(chain([(sizes, questions)], later), polish):
                        found.append(better)
            for values in map(_listed, reversed(found)):
                if _confirmed(facts, values):
                    return values
    return None


def size_symbols(facts: Sequence[Expr]) -> list[Expr]:
    """The symbols that say where a sum ends, which entry is meant, or how high a power is."""
    whole = sp.Tuple(*facts)
    places = [place for entry in whole.atoms(sp.Indexed) for place in entry.indices]
    places += [power.exp for power in whole.atoms(sp.Pow)]
    for binder in whole.atoms(sp.Sum, ForAll):
        body, _, *ends = parts(binder)
        places += [*ends, *size_symbols([body])]
    return sorted(sp.Tuple(*places).atoms(sp.Symbol) & free_symbols(whole), key=str)


def _written_out(facts: Sequence[Expr], effort: Effort) -> Iterator[tuple[Values, Questions]]:
    """The facts at each size in turn. Sizes that reach a position below 1 come last."""
    symbols = size_symbols(facts)
    simple = [f for f in facts if f.free_symbols <= set(symbols) and not f.has(sp.Sum, ForAll)]
    postponed = []
    for sizes in islice(_sizes(symbols, facts), _MOST_SIZES):
        if not _all_true(simple, sizes):
            continue
        questions = Questions(effort)
        for fact in facts:
            questions.know(questions.text(fact, tuple(sizes.items())))
        if len(questions.unknowns) > _MOST_FOR_COMPLETE_SEARCH:
            questions.solvers = 1
        read = [entry for entry in questions.unknowns if isinstance(entry, sp.Indexed)]
        if all(place >= 1 for entry in read for place in entry.indices):
            yield sizes, questions
        else:
            postponed.append((sizes, questions))
        if sum(map(abs, sizes.values())) > 2 * len(sizes):
            yield from postponed
            postponed = []
    yield from postponed


def _sizes(symbols: list[Expr], facts: Sequence[Expr]) -> Iterator[Values]:
    """Whole numbers for the symbols, small ones first, then those near a number in the facts."""
    small = [*range(_LARGEST_SIZE + 1)]
    named = {abs(n) + more for n in sp.Tuple(*facts).atoms(sp.Integer) for more in (0, 1, 2)}
    pool = [*small[:3], -1, *small[3:], -2, *sorted(n for n in named if _LARGEST_SIZE < n <= 40)]
    options = [[n for n in map(sp.Integer, pool) if _allows(symbol, n)] for symbol in symbols]

    def with_total(total: int, options: list[list[Expr]]) -> Iterator[list[Expr]]:
        if not options and not total:
            yield []
        for rank, size in enumerate(options[0][: total + 1] if options else ()):
            yield from ([size, *rest] for rest in with_total(total - rank, options[1:]))

    for total in range(sum(map(len, options)) + 1):
        yield from (dict(zip(symbols, sizes, strict=True)) for sizes in with_total(total, options))


def _polished(candidates: Iterator[tuple[Values, Questions]], effort: Effort) -> Iterator[Values]:
    """Ever better examples: fewer zeros first, then no ties. More terms may allow either."""
    zeros, has_ties = None, False
    for sizes, questions in candidates:
        questions.effort = effort
        names = _names(questions)
        if zeros is not None:
            count = joined("+", (f"(ite (= {name} 0) 1 0)" for name in names.values()))
            spare = number(Fraction(zeros - list(sizes.values()).count(0)))
            no_ties = joined("and", [f"(<= {count} {spare})", *_different(names)])
            better = f"(or (< {count} {spare}) {no_ties})" if has_ties else f"(< {count} {spare})"
            if len(names) > _MOST_KEPT_APART or not questions.possible(better):
                continue
            questions.know(better)
        best = _plainest(questions)
        yield sizes | best
        zeros = list((sizes | best).values()).count(0)
        has_ties = len(set(best.values())) < len(best)
        if not zeros and not has_ties:
            return


def _names(questions: Questions) -> dict[Expr, str]:
    return {u: questions.unknowns[u] for u in sorted(questions.unknowns, key=_as_shown)}


def _different(names: dict[Expr, str]) -> list[str]:
    pairs = combinations(names.values(), 2) if len(names) <= _MOST_KEPT_APART else ()
    return [f"(distinct {a} {b})" for a, b in pairs]


def _plainest(questions: Questions) -> Values:
    """Not 0, then positive, then distinct, then whole and small: each as far as the rest allow."""
    best, names = questions.example(), _names(questions)

    def require_if_possible(demands: list[str]) -> bool:
        """Require all of the demands, or as many as can be met. Whether it was all."""
        nonlocal best
        if possible := bool(questions.possible(*demands)):
            best = questions.example()
            questions.know(joined("and", demands))
        elif len(demands) > 1:
            require_if_possible(demands[: len(demands) // 2])
            require_if_possible(demands[len(demands) // 2 :])
        return possible

    def of_each(demand: str) -> list[str]:
        return [demand.format(name) for name in names.values()]

    top = max(9, len(names) + 3)
    options = [*map(Fraction, range(1, top + 1)), *_LAST_RESORTS]
    with suppress(TooLarge):  # the best so far will do
        if not require_if_possible([joined("and", of_each("(> {} 0)"))]):
            require_if_possible(of_each("(distinct {} 0)"))
            require_if_possible(of_each("(> {} 0)"))
        require_if_possible(_different(names))
        require_if_possible(of_each("(is_int {})"))
        require_if_possible(of_each(f"(<= (size {{}}) {top})"))
        taken: list[Fraction] = []
        for unknown, name in names.items():
            plainer = takewhile(best[unknown].__ne__, sorted(options, key=taken.count))
            demands = [f"(= {name} {number(value)})" for value in plainer]
            if questions.possible(joined("or", demands)):
                any(require_if_possible([demand]) for demand in demands)  # stops at the first
            questions.know(f"(= {name} {number(best[unknown])})")
            taken.append(best[unknown])
    return best


def _as_shown(unknown: Expr) -> tuple[Any, ...]:
    """Sizes, then other symbols, then each family's entries in order."""
    if isinstance(unknown, sp.Indexed):
        return 2, unknown.base.name, sp.default_sort_key(unknown.indices)
    return int(not unknown.is_integer), str(unknown), ()


def trial_with_help(goals: Sequence[Expr], facts: Sequence[Expr], steps: int) -> Trial:
    """The second judge's trial. Where chance meets no point, as for 3x + y = 100, Z3 gives one."""
    if (found := trial(goals, facts, steps)).points:
        return found
    example = find([fact for fact in facts if not fact.has(LeastCost)], Effort(_EXAMPLE_STEPS))
    return trial(goals, facts, 10 * steps, _as_entries(example or {}))


def _as_entries(values: Values) -> dict[tuple[Any, ...], Any]:
    """Values in the second judge's form: (x,) for a symbol, and (w, 2) for w[2]."""
    return {
        (key.base, *map(int, key.indices)) if key.is_Indexed else (key,): Fraction(str(value))
        for key, value in entries(values).items()
    }


def as_values(numbers: dict[tuple[Any, ...], Any], claim: Expr) -> Values:
    """The second judge's numbers, in the form of a counterexample to the claim."""
    found = {
        letter[tuple(places)] if isinstance(letter, sp.IndexedBase) else
        letter(*places) if places else letter: value
        for (letter, *places), value in numbers.items()
        if not isinstance(value, bool)
    }  # fmt: skip
    aliases = aliases_in(claim).items()
    return _listed(found | {alias: numbers[entry] for alias, entry in aliases if entry in numbers})


def _listed(found: Values) -> Values:
    """Python's numbers, with a family as a list where its entries are 1, 2, 3, ..."""
    values = {}
    for key in sorted(found, key=_as_shown):
        if isinstance(key, sp.Symbol | sp.Indexed) or _is_at_numbers(key):
            exact = Fraction(str(found[key]))
            values[key] = int(exact) if exact.denominator == 1 else exact
    for family in dict.fromkeys(key.base for key in values if isinstance(key, sp.Indexed)):
        row: list[Any] = []
        while family[len(row) + 1] in values:
            row.append(values.pop(family[len(row) + 1]))
        values |= {family: row} if row else {}
    return values


def _is_at_numbers(term: Expr) -> bool:
    """Whether it is like f(2), for a function of which only the sign is known."""
    return isinstance(term, AppliedUndef) and all(part.is_Rational for part in term.args)


def _allows(symbol: Expr, value: Expr) -> bool:
    declared = symbol.base if isinstance(symbol, sp.Indexed) else symbol
    return all(getattr(value, f"is_{key}") == has for key, has in declared.assumptions0.items())


def _confirmed(facts: Sequence[Expr], values: Values) -> bool:
    numbers = entries(values)
    return all(_allows(*pair) for pair in numbers.items()) and _all_true(facts, numbers)


def _all_true(facts: Sequence[Expr], numbers: Values) -> bool:
    return all(truth(fact, numbers) is sp.true for fact in facts)
