"""The end of a working: what remains, factorised, and the reason for its sign."""

from collections.abc import Sequence
from functools import cache, partial
from itertools import product

import sympy as sp

from gtdue_proofs._as_typed import unevaluated
from gtdue_proofs._names import Expr, ForAll, parts, raw_sum
from gtdue_proofs._sums import at_most, expanded, normal_form, outermost, plain
from gtdue_proofs._typeset import Line, plain_text
from gtdue_proofs._working.board import (
    Board,
    NoReason,
    Step,
    cited,
    first_that_works,
    follows,
    in_cases,
    is_about_places,
)

_WHOLE = (sp.Sum, sp.Abs, sp.Min, sp.Max, sp.Piecewise)  # factorising does not look inside these


def factors(board: Board, formula: Expr) -> list[Expr]:
    """The formula as a product. Each factor is ready to be shown."""
    rest = normal_form(formula)
    letters = {part: sp.Dummy(real=True) for part in outermost([rest], *_WHOLE)}
    number, whole = sp.factor(rest.xreplace(letters)).as_coeff_Mul()
    found = []
    for factor in sp.Mul.make_args(whole):
        factor = factor.xreplace({letter: part for part, letter in letters.items()})
        is_worth_a_name = factor.is_Add and whole.is_Mul and not _is_evident(factor)
        name = board.vocabulary.name_for(factor) if is_worth_a_name else None
        sign, tidy = (_condensed(board, factor) if name is None else name).as_coeff_Mul()
        number *= sign
        found.append(tidy)
    if number == 0 or 0 in found:
        return [sp.S.Zero]
    found.sort(key=lambda each: (each.is_Add, each.has(sp.Sum), str(each)))
    turnable = [at for at, each in enumerate(found) if each.is_Add]
    for at in turnable:  # x - y rather than y - x, where x is known to be the larger
        if (
            not _is_evident(found[at])
            and _reasons(board, at_most(found[at], sp.S.Zero)) is not None
        ):
            number, found[at] = -number, -found[at]
    if number < 0 and turnable:
        at = min(turnable, key=lambda at: _reasons(board, at_most(0, found[at])) is not None)
        number, found[at] = -number, -found[at]
    return [board.shown(each) for each in (number, *found) if each != 1] or [sp.S.One]


def tidied(board: Board, formula: Expr) -> Expr:
    found = factors(board, formula)
    return unevaluated(sp.Mul, *found) if len(found) > 1 else found[0]


def _condensed(board: Board, formula: Expr) -> Expr:
    """With A_{k-1} for A_k - w_k, and one sum from k + 1 to m for A_m - A_k."""
    for total in outermost([formula], sp.Sum):
        body, index, first, last = parts(total)
        forms = [formula]
        for end, sign, place in ((last - 1, 1, last), (last + 1, -1, last + 1)):
            if board.in_order(first - 1, end):
                other = plain(raw_sum(body, sp.Tuple(index, first, end)))
                other += sign * plain(body, ((index, place),))
                forms.append(expanded(formula.xreplace({total: other})))
        formula = min(forms, key=lambda form: len(sp.Add.make_args(form)))
    totals = outermost([formula], sp.Sum)
    for long, short in product(totals, totals):
        (body, index, first, last), end = parts(long), parts(short)[3]
        is_difference = long != short and formula in (long - short, short - long)
        if is_difference and parts(short)[:3] == (body, index, first) and board.in_order(end, last):
            between = raw_sum(body, sp.Tuple(index, end + 1, last))
            return between if formula == long - short else -between
    return formula


def by_signs(board: Board, label: Expr, relation: type, gap: Expr, strict: bool) -> list[Step]:
    """That `label`, which is equal to `gap` or at least `gap`, is positive or not negative."""
    ways = (_as_it_stands, _by_factors, _as_multiple_of_a_hypothesis, _by_terms)
    ending = _Ending(board, label, relation, sp.Gt if strict else sp.Ge)
    return first_that_works(partial(way, ending, gap) for way in ways)


class _Ending:
    def __init__(self, board: Board, label: Expr, relation: type, sign: type) -> None:
        self.board, self.label, self.relation, self.sign = board, label, relation, sign

    def step(self, value: Expr, why: Line, *facts: Expr) -> Step:
        """label = value >= 0, and why."""
        first = unevaluated(self.relation, self.label, value)
        last = unevaluated(self.sign, value, sp.S.Zero)
        shown = first if value == 0 else unevaluated(self.relation, self.label, last)
        if plain_text(value) == plain_text(self.label):
            shown = last
        return self.board.line([shown, *why], first, last, *facts)


def _as_it_stands(ending: _Ending, gap: Expr) -> list[Step]:
    value = tidied(ending.board, gap)
    if not _is_evident(value) or (ending.sign is sp.Gt and not plain(value).is_positive):
        raise NoReason
    why = ", as nothing in it is negative"
    if value == 0:
        why = ", as everything cancels" if ending.relation is sp.Eq else ", as the rest cancels"
    needs_words = value.args or (value == 0 and (gap != 0 or ending.relation is sp.Eq))
    return [ending.step(value, [why] if needs_words else [])]


def _by_factors(ending: _Ending, gap: Expr) -> list[Step]:
    board = ending.board
    found = factors(board, gap)
    value = unevaluated(sp.Mul, *found) if len(found) > 1 else found[0]
    unsettled = [each for each in found if sign_of_factor(board, each, ending.sign) is None]
    if not unsettled:
        why, facts = signs_of_product(board, found, ending.sign)
        return [ending.step(value, why, *facts)]
    if len(found) == 1 or board.cases[-1:] and plain(board.cases[-1]).has(plain(unsettled[0])):
        raise NoReason

    def in_one_case(case: Board) -> list[Step]:
        why, facts = signs_of_product(case, found, ending.sign)
        fact = unevaluated(ending.sign, value, sp.S.Zero)
        return [case.line([fact, *why], fact, *facts)]

    stated = unevaluated(ending.relation, ending.label, value)
    cases = [unevaluated(kind, unsettled[0], sp.S.Zero) for kind in (sp.Ge, sp.Lt)]
    return [board.line([stated], stated), *in_cases(board, cases, in_one_case)]


def signs_of_product(board: Board, found: Sequence[Expr], sign: type) -> tuple[Line, list[Expr]]:
    """Why a product is positive, or not negative: the sign of each factor that needs a reason."""
    signs = [sign_of_factor(board, factor, sign) for factor in found]
    known = [each for each in signs if each is not None]
    if len(known) < len(signs) or sum(fact.func in (sp.Le, sp.Lt) for fact, _ in known) % 2:
        raise NoReason
    if len(known) == 1:
        return cited(known[0][1]), []
    why: Line = []
    for fact, reasons in (each for each in known if not each[0].lhs.is_number):
        same = [each for each in (*reasons, *board.cases) if _gap(each) == _gap(fact)]
        if same and len(reasons) < 2:  # it is a hypothesis itself, or the case in hand
            why += ["and" if why else ", as", board.shown(same[0])]
        else:
            source = ["(from", *cited(reasons)[1:], ")"] if reasons else []
            why += ["and" if why else ", as", fact, *source]
    return why, [fact for fact, _ in known]


def sign_of_factor(board: Board, factor: Expr, sign: type) -> tuple[Expr, list[Expr]] | None:
    """The factor against 0, and the hypotheses that say so with no more than adding them up."""
    if sign is sp.Ge and _is_evident(factor):
        return unevaluated(sign, factor, sp.S.Zero), []
    for kind in (sign, sp.Lt if sign is sp.Gt else sp.Le):
        fact = unevaluated(kind, factor, sp.S.Zero)
        if (reasons := _reasons(board, fact)) is not None:
            return fact, reasons
    return None


def plainly_follows(fact: Expr, facts: Sequence[Expr]) -> bool:
    """Whether it follows with no look inside any sum or product."""
    return follows(_opaque(fact), list(map(_opaque, facts)))


def _reasons(board: Board, fact: Expr) -> list[Expr] | None:
    """The hypotheses from which the fact plainly follows."""
    suffice = partial(plainly_follows, fact)
    board.patience.spend(2)
    facts = [each for each in board.facts if not isinstance(each, ForAll) or each.chain()]
    facts += board.instances(normal_form(plain(fact.lhs - fact.rhs)))
    if not suffice(facts):
        return None
    if is_about_places(fact):
        return [] if suffice([]) else [each for each in facts if is_about_places(each)]
    return board.fewest(suffice, facts)


def _as_multiple_of_a_hypothesis(ending: _Ending, gap: Expr) -> list[Step]:
    board = ending.board
    for fact in (each for each in board.facts if isinstance(each, sp.Le | sp.Lt | sp.Ge | sp.Gt)):
        if _gap(fact) == 0 or sp.Tuple(gap, plain(fact)).has(*_WHOLE):
            continue
        multiple = sp.factor(gap / _gap(fact))
        if not multiple.has(sp.Add) and board.holds(at_most(0, multiple)):
            difference = unevaluated(sp.Add, fact.gts, unevaluated(sp.Mul, -sp.S.One, fact.lts))
            value = unevaluated(sp.Mul, board.shown(multiple), difference)
            sign = unevaluated(sp.Ge, board.shown(multiple), sp.S.Zero)
            return [ending.step(value, cited([sign, fact]), sign)]
    raise NoReason


def _by_terms(ending: _Ending, gap: Expr) -> list[Step]:
    """The gap as two products, neither of them negative: those with one letter, and the rest."""
    board, rest = ending.board, normal_form(gap)
    for letter in sorted(outermost([rest], sp.Symbol, sp.Indexed, *_WHOLE), key=str)[:8]:
        first = sp.Add(*(term for term in sp.Add.make_args(rest) if term.has(letter)))
        if first == rest or first == 0:
            continue
        products = [factors(board, part) for part in (first, rest - first)]
        if all(sign_of_factor(board, each, sp.Ge) for found in products for each in found):
            values = [unevaluated(sp.Mul, *found) if found[1:] else found[0] for found in products]
            steps = []
            for value, found in zip(values, products, strict=True):
                why, facts = signs_of_product(board, found, sp.Ge)
                sign = unevaluated(sp.Ge, value, sp.S.Zero)
                steps += [board.line([sign, *why], sign, *facts)] if why else []
            return [*steps, ending.step(unevaluated(sp.Add, *values), [])]
    raise NoReason


def _is_evident(formula: Expr) -> bool:
    """Whether the declared signs alone say that it is not negative."""
    return bool(_opaque_sums(plain(formula)).is_nonnegative)


def _gap(fact: Expr) -> Expr:
    fact = plain(fact)
    is_inequality = isinstance(fact, sp.Le | sp.Lt | sp.Ge | sp.Gt)
    return normal_form(fact.gts - fact.lts) if is_inequality else None


def _opaque(fact: Expr) -> Expr:
    """The fact with an unknown in place of each sum and each product."""
    fact = plain(fact)
    if isinstance(fact, sp.And | sp.Or | sp.Not):
        return fact.func(*map(_opaque, fact.args))
    if not fact.is_Relational:
        return fact
    terms = sp.Add.make_args(_opaque_sums(normal_form(fact.lhs - fact.rhs)))
    pairs = (term.as_coeff_Mul() for term in terms)
    linear = sp.Add(*(c * (_unknown(f) if f.is_Mul or f.is_Pow else f) for c, f in pairs))
    return unevaluated(fact.func, linear, sp.S.Zero)


def _opaque_sums(formula: Expr) -> Expr:
    return formula.xreplace({total: _unknown(total) for total in outermost([formula], sp.Sum)})


@cache
def _unknown(part: Expr) -> Expr:
    if part.is_positive and not isinstance(part, sp.Sum):
        return sp.Dummy(positive=True)
    term = parts(part)[0] if isinstance(part, sp.Sum) else part
    return sp.Dummy(nonnegative=True) if _is_evident(term) else sp.Dummy(real=True)
