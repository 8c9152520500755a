"""An equation with one new name in it defines that name, with or without the word "Let"."""

import re
from typing import Any

import sympy as sp

from gtdue_proofs._as_typed import arranged, unevaluated
from gtdue_proofs._names import Expr, unfolded
from gtdue_proofs._naming import name_kind
from gtdue_proofs._sums import expanded, plain
from gtdue_proofs._written.formulas import Letters, Meaning, lone_letter, sides_of, signs_of
from gtdue_proofs._written.tokens import GREEK

_NEW_NAME = re.compile(r"(?<![\w'])([^\W\d_]'?)(?:_\{?(\w+)\}?|(\([a-z]\)))\s*=")
_SPELT_OUT = {letter: name for name, letter in reversed(GREEK.items())}


def announced(line: str, letters: Letters) -> dict[str, set[str]]:
    """The kinds of the names that the line is about to define: g_j, f(x) or D_1."""
    kinds, new = letters.kinds(), {}
    for name, below, brackets in _NEW_NAME.findall(line):
        if brackets and name not in kinds:
            new[name] = {"FUNCTION"}
        elif below and name not in letters.families and f"{name}_{below}" not in kinds:
            if below in letters.indices:
                new[name] = {"FAMILY", *kinds.get(name, ())}
            elif below not in letters.values:
                new[f"{name}_{below}"] = {"LETTER"}
    return new


def definition(
    line: str, chain: Any, letters: Letters, is_supposed: bool
) -> tuple[Letters, Expr] | None:
    """The letters with the new name, and an equation that has all that it needs for a meaning."""
    sides, known = sides_of(chain), letters.kinds()
    if (
        signs_of(chain)[:1] != ["="]
        or len(sides) > len(signs_of(chain)) + 1
        or isinstance(sides[1], str)
    ):
        return None
    left = list(sides[0].scan_values(bool))
    name, meaning = str(left[0]), Meaning(line, letters)
    if lone_letter(sides[0]) and name not in known and name != "…":
        value = meaning.of(sides[1])
        return letters.with_value(name, _named(name, value)), unevaluated(sp.Eq, value, value)
    table = {"FAMILY": "families", "FUNCTION": "functions"}.get(left[0].type)
    if (
        table
        and [x.type for x in left[1:]] == ["LETTER"]
        and name not in {*getattr(letters, table), "abs"}
    ):
        letter = str(left[1])

        def function(given: Expr) -> Expr:
            value = Meaning(line, letters.with_value(letter, given)).of(sides[1])
            return _named(name + "_" * (table == "families"), value, given)

        changed: dict[str, Any] = {table: {**getattr(letters, table), name: function}}
        new = letters._replace(**changed)
        if letter not in known:
            new = new.with_value(letter, sp.Symbol(letter, real=True))
        return new, sp.true
    unknown = {
        str(x) for side in sides[:2] for x in side.scan_values(lambda x: x and x.type == "LETTER")
    } - known.keys()
    if is_supposed and len(unknown) == 1:  # as in "Let q = B_k + x"
        name, stand_in = unknown.pop(), sp.Dummy(real=True)
        equation = [
            Meaning(line, letters.with_value(name, stand_in)).of(side) for side in sides[:2]
        ]
        rest, term = expanded(plain(equation[0]) - plain(equation[1])).as_independent(
            stand_in, as_Add=True
        )
        if (slope := term / stand_in).is_Rational and slope != 0:
            value = arranged(-rest / slope)
            return letters.with_value(name, _named(name, value)), unevaluated(sp.Eq, value, value)
    return None


def _named(name: str, value: Expr, *given: Expr) -> Expr:
    return name_kind(_SPELT_OUT.get(name[0], name[0]) + name[1:])(unfolded(value), *given)
