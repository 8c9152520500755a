"""The grammar of a formula, and what it means in the letters of a claim. Nothing is simplified."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

import lark
import sympy as sp

from gtdue_proofs._as_typed import arranged, unevaluated
from gtdue_proofs._limits import refuse_if_too_large
from gtdue_proofs._names import Expr, Named, free_symbols, raw_sum
from gtdue_proofs._sums import plain
from gtdue_proofs._written.tokens import Token, Typed, Unreadable, unreadable

GRAMMAR = """
chain: sum (REL (sum | DOTS))* (DOTS sum)?
sum: SIGN* product (SIGN+ product | SIGN DOTS)*
product: factor ((TIMES | OVER)? factor)*
?factor: atom
    | atom _POWER script                       -> power
    | SUM [_BELOW script [_POWER script]]      -> sigma
?atom: script
    | FAMILY _BELOW? script                    -> entry
    | FUNCTION group                           -> call
    | OPEN_BAR sum CLOSE_BAR                   -> size
    | FRAC group group                         -> fraction
?script: NUMBER -> number | LETTER -> letter | group
group: _OPEN chain (_COMMA chain)* _CLOSE
%declare REL DOTS SIGN TIMES OVER SUM FAMILY FUNCTION OPEN_BAR CLOSE_BAR FRAC NUMBER LETTER
%declare _POWER _BELOW _OPEN _CLOSE _COMMA
"""
RELATIONS = {"=": sp.Eq, "<=": sp.Le, "<": sp.Lt, ">=": sp.Ge, ">": sp.Gt, "!=": sp.Ne}
_BUILT_IN = {"min": sp.Min, "max": sp.Max, "abs": sp.Abs}
_UNNAMED = ("POWER", "BELOW", "OPEN", "CLOSE", "COMMA")
_LONGEST_NUMBER = 20
_A_SUM = "Write a sum as `sum(j=1..n) w_j`."
_EXPECTED = {  # the first of these that could have come next
    "_BELOW": "A subscript goes here, as in `w_j` or `w_{k-1}`.",
    "LETTER": "A number, a letter or a bracket goes here.",
    "CLOSE_BAR": "A closing `|` is missing.",
    "_CLOSE": "A closing bracket is missing.",
    "_OPEN": "This name takes brackets, as in `Z(d)`.",
}


class Letters(NamedTuple):
    """What each name means, by its spelling in `spelt_plainly`."""

    values: Mapping[str, Expr]
    families: Mapping[str, Callable[..., Expr]]  # which take a subscript
    functions: Mapping[str, Callable[..., Expr]]
    indices: Mapping[str, Expr]  # letters that only ever run over a range
    usual: tuple[Expr, Expr, Expr] | None  # the index and the ends of the claim's own sum

    def kinds(self) -> dict[str, set[str]]:
        tables = {"LETTER": {**self.values, **self.indices}, "FAMILY": self.families}
        tables["FUNCTION"] = self.functions
        names = (name for table in tables.values() for name in table)
        return {name: {kind for kind in tables if name in tables[kind]} for name in names}

    def with_value(self, name: str, value: Expr) -> "Letters":
        return self._replace(values={**self.values, name: value})

    def listed(self) -> list[str]:
        index = self.usual[0].name if self.usual else "j"
        shown = [*self.values, *(f"{name}_{index}" for name in self.families)]
        return [*shown, *(f"{name}()" for name in self.functions)]


class Stretch(NamedTuple):
    """An end that was not given is None."""

    letter: Expr
    first: Expr = None
    last: Expr = None


class _Given(lark.lexer.Lexer):
    """tokens.py has done this work, as it depends on what the letters are."""

    def __init__(self, _settings: object) -> None:
        pass

    def lex(self, tokens: Any) -> Iterator[lark.Token]:  # type: ignore[override]
        for kind, text, start, _ in tokens:
            yield lark.Token("_" * (kind in _UNNAMED) + kind, text, start)


@cache
def _parser() -> lark.Lark:
    return lark.Lark(GRAMMAR, start="chain", parser="lalr", lexer=_Given)


def parsed(line: str, tokens: Sequence[Token]) -> Any:
    try:
        return _parser().parse(tokens)
    except lark.UnexpectedToken as error:
        kind, at = error.token.type, error.token.start_pos or 0
        advice = next((words for name, words in _EXPECTED.items() if name in error.accepts), "")
        if kind == "GAP":
            advice = "That is a gap: put a formula in its place."
        elif kind in ("STRAY", "_BELOW") or not advice:
            advice = "A formula has only the claim's letters, + - * / ^, |x|, min, max and sums."
        elif "REL" in error.accepts or "_CLOSE" in error.accepts:
            advice = _EXPECTED["CLOSE_BAR" if "CLOSE_BAR" in error.accepts else "_CLOSE"]
        raise unreadable(line, tokens[-1].end if kind == "$END" else at, advice) from None


def sides_of(chain: Any) -> list[Any]:
    return [part for part in chain.children if not _is(part, "REL")]


def signs_of(chain: Any) -> list[str]:
    return [str(part) for part in chain.children if _is(part, "REL")]


def lone_letter(tree: Any) -> str:
    """The letter, if the formula is nothing more, or else ""."""
    while isinstance(tree, lark.Tree) and len(tree.children) == 1:
        tree = tree.children[0]
    return str(tree) if _is(tree, "LETTER") else ""


def _is(part: Any, kind: str) -> bool:
    return isinstance(part, lark.Token) and part.type == kind


class Meaning:
    """Turns the grammar's trees into formulas. Each rule has a method of its name."""

    def __init__(self, line: str, letters: Letters) -> None:
        self.line, self.letters = line, letters

    def of(self, tree: Any) -> Expr:
        if isinstance(tree, lark.Token):
            raise unreadable(self.line, tree.start_pos or 0, "Dots stand between two terms.")
        refuse_if_too_large([formula := getattr(self, f"_{tree.data}")(*tree.children)])
        return formula

    def stretch(self, chain: Any) -> Stretch | None:
        """The range that `a <= j <= b`, `j > a`, `j = a..b` or `j` gives to an index."""
        sides, signs = sides_of(chain), signs_of(chain)
        names = [
            name if name not in self.letters.values else "" for name in map(lone_letter, sides)
        ]
        if not any(names) or "!=" in signs:
            return None
        is_between = len(signs) == 2 and names[1]
        at = 1 if is_between else next(at for at, name in enumerate(names) if name)
        index = self._index(names[at])
        if signs == ["="] and at == 0:
            return Stretch(index, self._place(sides[1]), self._place(sides[-1]))
        found = Stretch(index)
        for other in (side for side in (at - 1, at + 1) if 0 <= side < len(sides)):
            if (sign := signs[min(at, other)]) == "=" or len(sides) > 3:
                return None
            is_lower = (sign[0] == "<") == (other < at)
            if (found.first if is_lower else found.last) is not None:
                raise Unreadable(
                    "The two signs of a range must point one way, as in `1 <= j <= n`."
                )
            end = self._place(sides[other], 0 if sign[1:] else 1 if is_lower else -1)
            found = found._replace(**{"first" if is_lower else "last": end})
        return found

    def _index(self, name: str) -> Expr:
        return self.letters.indices.get(name) or sp.Symbol(name, integer=True)

    def _place(self, tree: Any, more: int = 0) -> Expr:
        return arranged(plain(self.of(tree)) + more)

    def _chain(self, *children: Any) -> Expr:
        if len(children) > 1:
            raise unreadable(self.line, children[1].start_pos, "A bracket may hold no comparison.")
        return self.of(children[0])

    def _group(self, *chains: Any) -> Expr:
        if len(chains) > 1:
            raise Unreadable("Commas belong in `min(a, b)` and the like. Write a half as `0.5`.")
        return self.of(chains[0])

    def _number(self, digits: Any) -> Expr:
        if len(digits) > _LONGEST_NUMBER:
            raise unreadable(
                self.line, digits.start_pos, f"A number may have {_LONGEST_NUMBER} digits."
            )
        return sp.Rational(str(digits))

    def _letter(self, name: Any) -> Expr:
        if (value := {**self.letters.indices, **self.letters.values}.get(name)) is None:
            known = Typed(", ".join(self.letters.listed()))
            place = unreadable(self.line, name.start_pos, "The letters here are").args
            raise Unreadable(*place, known, ". Bring in another with `Let`.")
        return value

    def _entry(self, name: Any, script: Any) -> Expr:
        places = [self._place(x) for x in (script.children if script.data == "group" else [script])]
        if (letter := self.letters.values.get(f"{name}_{places[0]}")) is not None:
            return letter
        return self._applied(name, self.letters.families[name], places)

    def _call(self, name: Any, group: Any) -> Expr:
        given = list(map(self.of, group.children))
        if name in _BUILT_IN and (len(given) == 1) == (name == "abs"):
            return unevaluated(_BUILT_IN[name], *given)
        return self._applied(name, self.letters.functions.get(name), given)

    def _applied(self, name: Any, function: Any, given: list[Expr]) -> Expr:
        try:
            result = function(*map(plain, given))
        except (TypeError, ValueError, IndexError):
            raise unreadable(
                self.line, name.start_pos, "It does not take that many numbers."
            ) from None
        return (
            result.func(result.args[0], *given) if isinstance(result, Named) else arranged(result)
        )

    def _size(self, _left: Any, inside: Any, _right: Any) -> Expr:
        return unevaluated(sp.Abs, self.of(inside))

    def _fraction(self, _sign: Any, top: Any, bottom: Any) -> Expr:
        return unevaluated(sp.Mul, self.of(top), unevaluated(sp.Pow, self.of(bottom), sp.S(-1)))

    def _power(self, base: Any, exponent: Any) -> Expr:
        if not ((power := plain(self.of(exponent))).is_Integer and abs(power) <= 12):
            raise Unreadable("A power has to be a whole number, up to 12.")
        return unevaluated(sp.Pow, self.of(base), power)

    def _sum(self, *children: Any) -> Expr:
        terms: list[Expr] = []
        sign, dots = 1, None
        for child in children:
            if _is(child, "SIGN"):
                sign *= -1 if child == "-" else 1
            elif _is(child, "DOTS"):
                sign, dots = 1, child
            else:
                term = self.of(child)
                term = term if sign > 0 else unevaluated(sp.Mul, sp.S(-1), term)
                terms.append(self._between(terms.pop(), term, dots) if dots else term)
                sign, dots = 1, None
        return self.of(dots) if dots else unevaluated(sp.Add, *terms)

    def general_term(self, first: Expr, last: Expr, dots: Any) -> tuple[Expr, Expr, Expr, Expr]:
        """For `w_1 + ... + w_k`: the term w_i, its index and the two ends."""
        index = sp.Dummy("i", integer=True)
        ends: set[Any] = set()

        def general(a: Expr, b: Expr) -> Expr:
            if (
                a != b
                and a.func == b.func
                and isinstance(a, sp.Indexed | Named)
                and len(a.args) == 2
            ):
                if not (family := a.args[0].__getitem__ if a.is_Indexed else a.function):
                    return a
                ends.add((a.args[1], b.args[1]))
                return family(index)
            if a == b or a.func != b.func or len(a.args) != len(b.args) or not a.args:
                ends.update([(a, b), None] if a != b else [])
                return a
            return unevaluated(a.func, *map(general, a.args, b.args))

        term = general(first, last)
        if len(ends) != 1:
            raise unreadable(self.line, dots.start_pos, f"The pattern is not clear. {_A_SUM}")
        return term, index, *ends.pop()

    def _between(self, first: Expr, last: Expr, dots: Any) -> Expr:
        term, *limits = self.general_term(first, last, dots)
        return raw_sum(term, sp.Tuple(*limits))

    def _product(self, *children: Any) -> Expr:
        factors: list[Expr] = []
        kinds = [getattr(child, "type", None) or child.data for child in children]
        for at, child in enumerate(children):
            if kinds[at] == "sigma":
                total = self._total(child, list(children[at + 1 :]))
                is_divisor = at and kinds[at - 1] == "OVER"
                return unevaluated(
                    sp.Mul, *factors, total[0] ** -1 if is_divisor else total[0], *total[1:]
                )
            if (
                kinds[at] == "OVER"
                and at + 2 < len(kinds)
                and kinds[at + 2] not in ("TIMES", "OVER")
                and kinds[at + 1] != "number"
            ):
                raise unreadable(
                    self.line, child.start_pos, "Is `a/b c` a/(b c) or (a/b) c? Add brackets."
                )
            if (
                kinds[at] == "size"
                and "size" in kinds[: max(at - 1, 0)]
                and not {"TIMES", "size"} & {kinds[at - 1]}
            ):
                raise unreadable(
                    self.line,
                    child.children[0].start_pos,
                    "Bars can pair in two ways. Write `abs(a) b abs(c)`, or `abs(a abs(b) c)`.",
                )
            if isinstance(child, lark.Tree):
                is_divisor = at and kinds[at - 1] == "OVER"
                factors.append(
                    unevaluated(sp.Pow, self.of(child), sp.S(-1)) if is_divisor else self.of(child)
                )
        return unevaluated(sp.Mul, *factors)

    def _total(self, sign: Any, rest: list[Any]) -> list[Expr]:
        """A sum takes in the factors after it, as on paper. Return it, and any that it leaves."""
        sigma, below, above = sign.children
        given = rest[0].children if rest and getattr(rest[0], "data", "") == "group" else []
        after: list[Any] = []
        if below is not None:
            limits = below.children if below.data == "group" else [lark.Tree("chain", [below])]
        elif given and signs_of(given[0]):  # sum(j=1..n) w_j
            limits, rest = given, rest[1:]
        elif len(given) > 1:  # sum(w_j, j=1..n), and SymPy's Sum(w_j, (j, 1, n))
            limits, rest, after = given[1:], given[:1], rest[1:]
            limits = next(
                (g.children for g in limits[0].find_data("group") if g.children[2:]), limits
            )
        else:
            limits = []
        index, first, last = self._limits(limits, above, sigma)
        if not rest or isinstance(rest[0], lark.Token):
            raise unreadable(self.line, sigma.start_pos, f"This sum has no term. {_A_SUM}")
        inner = Meaning(self.line, self.letters.with_value(index.name, index))
        total = raw_sum(inner._product(*rest), sp.Tuple(index, first, last))
        return [total, self._product(lark.Tree("number", ["1"]), *after)] if after else [total]

    def _limits(self, limits: list[Any], above: Any, sigma: Any) -> tuple[Expr, Expr, Expr]:
        name = lone_letter(sides_of(limits[0])[0]) if limits else ""
        if len(limits) == 3 and name:
            return self._index(name), self._place(limits[1]), self._place(limits[2])
        is_named = limits and signs_of(limits[0]) == ["="]  # so it may be a letter that is in use
        outer = {
            key: value
            for key, value in self.letters.values.items()
            if not (is_named and key == name)
        }
        found = (
            Meaning(self.line, self.letters._replace(values=outer)).stretch(limits[0])
            if len(limits) == 1
            else None
        )
        usual = Stretch(*self.letters.usual or [None])
        if limits and not found and above is not None and not signs_of(limits[0]):  # sum_1^k
            found = usual._replace(first=self._place(limits[0]))
        index, first, last = (
            a if a is not None else b for a, b in zip(found or usual, usual, strict=True)
        )
        last = last if above is None else self._place(above)
        is_one_term = is_named and above is None and len(sides_of(limits[0])) == 2
        if (
            (limits and not found)
            or None in (index, first, last)
            or is_one_term
            or index in free_symbols(sp.Tuple(first, last))
        ):
            raise unreadable(self.line, sigma.start_pos, f"Its range is not clear. {_A_SUM}")
        return index, first, last
