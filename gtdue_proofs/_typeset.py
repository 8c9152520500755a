"""Formulas as LaTeX and as plain text, with their terms in the order in which they stand."""

import re
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import sympy as sp
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

from gtdue_proofs._as_typed import arranged, renamed, unevaluated
from gtdue_proofs._names import Expr, ForAll, Named, free_symbols, parts, raw_sum
from gtdue_proofs._sums import outermost, plain

Line: TypeAlias = list[Any]  # words and formulas, to be set one after another


def listing(formulas: Iterable[Expr], mark: str = ",") -> Line:
    return [each for formula in formulas for each in (mark, formula)][1:]


def set_line(line: Line, form: Callable[[Expr], str]) -> str:
    texts = [piece if isinstance(piece, str) else form(piece) for piece in line if piece != ""]
    return "".join(text if text[0] in ",.;:)" else f" {text}" for text in texts).lstrip()


def _unsigned(term: Expr) -> tuple[str, Expr]:
    """The sign in front of a term, and the rest of it."""
    if term.is_Number and term < 0:
        return "-", -term
    if term.is_Mul and term.args[0].is_Number and term.args[0] < 0:
        size = [] if term.args[0] == -1 else [-term.args[0]]
        return "-", unevaluated(sp.Mul, *size, *term.args[1:])
    return "+", term


class _InOrder:
    """What the two printers share."""

    BRACKETS: str

    SIGNS: dict[str, str]
    _print: Any
    _print_Symbol: Any

    def terms(self, formula: Expr) -> list[str]:
        """The terms of a sum, each with its sign."""
        if formula.is_Relational:
            first, *others = self.terms(formula.rhs)
            return [*self.terms(formula.lhs), f"{self.sign(formula)} {first}", *others]
        if not formula.is_Add:
            return [self._print(formula)]
        first, *others = formula.args
        signed = map(_unsigned, others)
        return [self._print(first), *(f"{s} {self._operand(term)}" for s, term in signed)]

    def _operand(self, formula: Expr, also: bool = False) -> str:
        text = self._print(formula)
        return self.BRACKETS % text if also or formula.is_Add or text.startswith("-") else text

    def _print_Add(self, formula: Expr) -> str:
        return " ".join(self.terms(formula))

    def _print_Mul(self, formula: Expr) -> str:
        sign, rest = _unsigned(formula)
        if sign == "-":
            return f"-{self._operand(rest)}"
        below = [factor for factor in formula.args if factor.is_Pow and factor.exp == -1]
        if below:
            above = [factor for factor in formula.args if factor not in below]
            top, bottom = (unevaluated(sp.Mul, *f) for f in (above, [f.base for f in below]))
            return self._fraction(top, bottom)
        *early, last = formula.args
        factors = [self._operand(f, f.has(sp.Sum) and f.func in (sp.Sum, sp.Mul)) for f in early]
        return self._product([*factors, self._operand(last)])

    def _fraction(self, top: Expr, bottom: Expr) -> str:
        return f"{self._operand(top)}/{self._operand(bottom, bottom.is_Mul)}"

    def _product(self, factors: list[str]) -> str:
        return "*".join(factors)

    _print_Relational = _print_Add

    def sign(self, fact: Expr) -> str:
        return self.SIGNS.get(fact.rel_op, fact.rel_op)

    def _print_And(self, fact: Expr) -> str:
        word = self.SIGNS["and" if isinstance(fact, sp.And) else "or"]
        texts = (
            self._operand(part, isinstance(part, sp.And | sp.Or | ForAll)) for part in fact.args
        )
        return word.join(texts)

    _print_Or = _print_And

    def _print_ForAll(self, rule: Expr) -> str:
        fact, index, first, last = parts(plain(rule))
        if (chain := plain(rule).chain()) and chain[0] == fact.lhs:
            ends = (arranged(chain[0].xreplace({index: end})) for end in (first, last + 1))
            return f" {self.sign(fact)} {self.SIGNS['...']} {self.sign(fact)} ".join(
                map(self._print, ends)
            )
        fact, index, first, last = parts(rule)
        inside = f" {self.SIGNS['<=']} ".join(map(self._print, (first, index, last)))
        return f"{self._print(fact)}{self.SIGNS['for']}{inside}"

    def _print_Dummy(self, index: Expr) -> str:
        depth = index.name.removeprefix("index")
        return "ihg"[int(depth) % 3] if depth.isdecimal() else self._print_Symbol(index)


class _Latex(_InOrder, LatexPrinter):
    BRACKETS = r"\left(%s\right)"
    SIGNS = {
        **{"==": "=", "<=": r"\le", ">=": r"\ge", "<": r"\lt", ">": r"\gt", "!=": r"\ne"},
        **{"and": r"\text{ and }", "or": r"\text{ or }", "for": r"\text{ for }", "...": r"\dots"},
    }

    def _fraction(self, top: Expr, bottom: Expr) -> str:
        return rf"\frac{{{self._print(top)}}}{{{self._print(bottom)}}}"

    def _product(self, factors: list[str]) -> str:
        no_letters = not re.search(
            "[A-Za-z]", re.sub(r"\\(left|right|frac|cdot|min|max)", "", "".join(factors))
        )
        has_digits = no_letters or any(re.match(r"\d|\\frac", factor) for factor in factors[1:])
        return (r" \cdot " if has_digits else " ").join(factors)

    def _print_Min(self, formula: Expr) -> str:
        inside = ", ".join(map(self._print, formula.args))
        return rf"\{formula.func.__name__.lower()}{self.BRACKETS % inside}"

    _print_Max = _print_Min

    def _print_Indexed(self, entry: Expr) -> str:
        family, places = self._print(entry.base), ",".join(map(self._print, entry.indices))
        return f"{{{family}}}_{{{places}}}" if "_" in family else f"{family}_{{{places}}}"

    def _print_Pow(self, formula: Expr) -> str:
        if not formula.exp.is_Integer:
            return str(super()._print_Pow(formula))
        if formula.exp == -1:
            return self._fraction(sp.S.One, formula.base)
        simple = formula.base.is_Symbol or formula.base.is_Integer or formula.base.is_Indexed
        return f"{{{self._operand(formula.base, not simple)}}}^{{{formula.exp}}}"

    def _print_Symbol(self, symbol: Expr, style: str = "plain") -> str:
        if re.search(r"[$<>`\n]", symbol.name):  # these would end the formula, or start HTML
            return r"\text{%s}" % re.sub(r"[^A-Za-z0-9]", "?", symbol.name)  # noqa: UP031
        text = str(super()._print_Symbol(symbol, style))
        return re.sub(r"(?<![\\A-Za-z])[A-Za-z]{3,}", r"\\text{\g<0>}", text)  # words stand upright


class _Text(_InOrder, StrPrinter):
    BRACKETS = "(%s)"
    SIGNS = {"==": "=", "<=": "<=", "and": " and ", "or": " or ", "for": " for ", "...": "..."}

    def _print_LatticeOp(self, formula: Expr) -> str:
        return f"{formula.func.__name__}({', '.join(map(self._print, formula.args))})"


def _lettered(formula: Expr, taken: frozenset[str] = frozenset()) -> Expr:
    """With an unused letter for each index that the checker made up."""
    if not formula.has(sp.Dummy) or not formula.has(sp.Sum, ForAll) or isinstance(formula, Named):
        return formula
    taken |= {symbol.name for symbol in free_symbols(formula)}
    if isinstance(formula, sp.Sum | ForAll):
        body, index, *ends = parts(formula)
        letter = index
        if isinstance(index, sp.Dummy):
            inner = {parts(each)[1].name for each in outermost([body], sp.Sum, Named, ForAll)
                     if not isinstance(each, Named) and not parts(each)[1].is_Dummy}  # fmt: skip
            unused = (each for each in (index.name, *"jhigt") if each not in taken | inner)
            letter = sp.Symbol(next((each for each in unused if len(each) == 1), index.name))
        body = _lettered(renamed(body, index, letter), taken | {letter.name})
        return ForAll(body, letter, *ends) if isinstance(formula, ForAll) else raw_sum(
            body, sp.Tuple(letter, *ends))  # fmt: skip
    return unevaluated(formula.func, *(_lettered(part, taken) for part in formula.args))


def plain_text(formula: Expr) -> str:
    return str(_Text().doprint(_lettered(formula)))


def latex(formula: Expr) -> str:
    return str(_Latex().doprint(formula))


def typeset(formula: Expr) -> str:
    """Markdown. Each term is a formula of its own, so that a line breaks between terms only."""
    first, *others = _Latex().terms(_lettered(formula))
    lines = [first]
    for piece in others:
        if _width(lines[-1] + piece) < 16:
            lines[-1] += f" {piece}"
        else:
            lines.append(f"{{}} {piece}")  # {} keeps the space that belongs after a leading sign
    tall = r"\displaystyle " if re.search(r"\\sum|\\frac", "".join(lines)) else ""
    # Braces hold a term together, unless it may be too wide for a narrow window.
    return " ".join(
        f"${tall}{{{line}}}$" if _width(line) < 36 else f"${tall}{line}$" for line in lines
    )


def _width(latex: str) -> int:
    """In characters, roughly."""
    return len(re.sub(r"\\[a-z]+", "xx", re.sub(r"\\left|\\right|[{}_^ ]", "", latex)))
