"""Why a proved claim holds, as a teacher would write it on a board.

The prover only has to be sure. This looks for a proof that a person can follow: take the
difference, remove each abs and Min, bound the terms of the sums, and read off the sign.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import sympy as sp

from gtdue_proofs._as_typed import arranged, unevaluated
from gtdue_proofs._board import (
    QUESTION_STEPS,
    Board,
    NoReason,
    OutOfPatience,
    Step,
    difference,
    equal,
    first_that_works,
    follows,
    in_cases,
    is_about_places,
)
from gtdue_proofs._definitions import definitions
from gtdue_proofs._names import Expr, ForAll, Named, free_symbols, named, parts, raw_sum
from gtdue_proofs._resolving import CHOICES, options
from gtdue_proofs._strategies import rising_families
from gtdue_proofs._substituting import with_values_put_in
from gtdue_proofs._sums import TooLarge, at_most, normal_form, outermost, plain, split
from gtdue_proofs._typeset import listing
from gtdue_proofs._vocabulary import DIFFERENCE, Vocabulary
from gtdue_proofs._working_signs import by_signs, factors, signs_of_product, tidied
from gtdue_proofs._working_sums import (
    Stretch,
    after_a_swap,
    bound_for,
    bounded,
    collected,
    decided,
    innermost_choices,
    merged,
    paired,
    terms_of,
    ways_to_bound,
    weighted,
    with_weight,
)

NO_REASON = "Z3 proved this, but no reason was found that is short enough to read."
_MOST_LINES = 20


def working(goal: Expr, facts: Sequence[Expr], names: Sequence[Any]) -> list[Step]:
    claim = sp.Tuple(goal, *facts)
    board = Board(tuple(facts), Vocabulary(claim, names), _index_for(claim))
    with suppress(NoReason, TooLarge, OutOfPatience):
        if len(steps := _explained(board, goal)) <= _MOST_LINES:
            return steps
    return [Step([NO_REASON])]


def _index_for(claim: Expr) -> Expr:
    """The letter that the claim's own sums use, unless it stands for one position too."""
    totals = outermost([claim], sp.Sum, ForAll)
    letters = [parts(total)[1].name for total in totals if not parts(total)[1].is_Dummy]
    taken = {symbol.name for symbol in free_symbols(claim)}
    free = [letter for letter in (*letters, *"jhgt") if letter not in taken]
    return sp.Dummy(free[0] if free else "index", integer=True)


def _explained(board: Board, goal: Expr) -> list[Step]:
    goal = goal.reversed if isinstance(goal, sp.Ge | sp.Gt) else goal
    if not isinstance(goal, sp.Eq | sp.Le | sp.Lt):
        return _by_contradiction(board, goal)
    steps, board = _with_rising_families(board, goal)
    ways = [partial(way, board, goal) for way in (_one_will_do, _factor_by_factor)]
    ways.append(partial(_Comparison(goal).steps, board))
    if _is_linear(plain(goal.rhs - goal.lhs)):
        ways.append(partial(_by_contradiction, board, goal))
    for fact in (each for each in board.hypotheses if isinstance(each, sp.Or)):
        others = replace(board, hypotheses=tuple(each for each in board.hypotheses if each != fact))
        is_likely = goal.has(sp.Min) and not fact.has(sp.Sum)
        ways.insert(
            0 if is_likely else len(ways), partial(_in_the_cases_of, board, others, fact, goal)
        )
    later = first_that_works(ways)
    is_cited = [any(step.facts[0] in each.words for each in later) for step in steps]
    return [step for step, used in zip(steps, is_cited, strict=True) if used] + later


def _is_linear(formula: Expr) -> bool:
    letters = (term.as_coeff_Mul()[1] for term in sp.Add.make_args(formula))
    return all(each.is_Atom or each.is_Indexed for each in letters)


def _in_the_cases_of(board: Board, others: Board, fact: Expr, goal: Expr) -> list[Step]:
    def way(case: Board) -> list[Step]:
        return _explained(others.supposing(case.cases[-1]), goal)

    return in_cases(board, fact.args, way)


def _with_rising_families(board: Board, goal: Expr) -> tuple[list[Step], Board]:
    steps = []
    for rising in rising_families(plain(goal), list(map(plain, board.facts)), QUESTION_STEPS):
        family = rising.atoms(sp.IndexedBase)
        sources = [each for each in board.hypotheses if each.has(*family) and each.has(ForAll)]
        with suppress(NoReason):
            fact, index, first, last = parts(rising)
            general = plain(fact, ((index, board.index),))
            step = board.within(first, last).line([rising], general, because=sources)
            steps.append(step._replace(facts=[rising], supposing=board.facts))
    return steps, replace(board, hypotheses=(*board.hypotheses, *(s.facts[0] for s in steps)))


def _by_contradiction(board: Board, goal: Expr) -> list[Step]:
    if goal.has(sp.Sum):
        raise NoReason
    denials = [sp.Not(case) for case in (goal.args if isinstance(goal, sp.Or) else [goal])]
    denials = [arranged(each.to_nnf(simplify=False)) for each in denials]
    known = [*board.facts, *board.instances(sp.Tuple(goal, *board.facts))]
    known.sort(key=lambda fact: isinstance(fact, ForAll))
    used = board.fewest(lambda facts: follows(goal, facts), known)
    used = used or [fact for fact in known if is_about_places(fact) and not follows(goal, [])]
    step = board.line([], goal, because=used)
    ending = ["That contradicts", *listing(used, "; and")] if used else ["That is impossible"]
    supposition = Step(["Suppose not. Then", *listing(denials, "and"), "."])
    return [supposition, step._replace(words=[*ending, "."])]


def _one_will_do(board: Board, goal: Expr) -> list[Step]:
    """A `Min` of several sums is at most the other side if any one of them is."""
    if isinstance(goal, sp.Eq) or not isinstance(goal.lhs, sp.Min) or not goal.lhs.has(sp.Sum):
        raise NoReason
    sign = sp.Gt if isinstance(goal, sp.Lt) else sp.Ge
    rivals = []
    for rival in goal.lhs.args:
        steps, sides = decided(board, plain(sp.Tuple(rival, goal.rhs)))
        if not sides.has(*CHOICES):
            rivals.append((difference(goal.rhs, rival), steps, factors(board, sides[1] - sides[0])))

    def the_one(case: Board, label: Expr, found: list[Expr]) -> list[Step]:
        why, facts = signs_of_product(case, found, sign)
        fact = unevaluated(sign, label, sp.S.Zero)
        return [case.line([fact, *why], fact, *facts)]

    def any_one(case: Board) -> list[Step]:
        return first_that_works(partial(the_one, case, label, found) for label, _, found in rivals)

    endings = [partial(any_one, board)]
    for factor in dict.fromkeys(each for _, _, found in rivals for each in found[::-1]):
        cases = [unevaluated(kind, factor, sp.S.Zero) for kind in (sp.Ge, sp.Lt)]
        endings.append(partial(in_cases, board, cases, any_one))
    ending = first_that_works(endings)
    rivals = [each for each in rivals if any(step.facts[0].lhs == each[0] for step in ending)]
    lines = {str(step.words): step for _, steps, _ in rivals for step in steps}
    facts = [unevaluated(sp.Eq, label, unevaluated(sp.Mul, *found)) for label, _, found in rivals]
    return [*lines.values(), *(board.line([fact], fact) for fact in facts), *ending]


def _factor_by_factor(board: Board, goal: Expr) -> list[Step]:
    """A product of differences of sums, as it was typed, has the sign that its factors give it."""
    if not (isinstance(goal, sp.Le) and goal.lhs == 0 and goal.rhs.is_Mul):
        raise NoReason
    if not all(factor.is_Add and factor.has(sp.Sum) for factor in goal.rhs.args):
        raise NoReason
    steps, signs = [], []
    for factor in goal.rhs.args:
        known = (sign for sign in (at_most(0, factor), at_most(factor, 0)) if board.holds(sign))
        if (sign := next(known, None)) is None:
            raise NoReason
        signs.append(sign)
        steps += [board.line([sign], sign), *map(Step.indented, _explained(board, sign))]
    return [*steps, board.line([goal], goal, because=signs)]


class _Comparison:
    """The working of an =, a <= or a <. `sides` is what the two sides have come to so far."""

    def __init__(self, goal: Expr) -> None:
        self._goal, self._is_equation = goal, isinstance(goal, sp.Eq)
        self._typed = goal.args[::-1] if self._is_equation else goal.args  # the smaller first
        self._difference = difference(*self._typed[::-1])
        self._label = named(DIFFERENCE, self._difference)

    def steps(self, board: Board) -> list[Step]:
        sides = plain(sp.Tuple(*self._typed))
        ways = [partial(self._by_difference, board, sides)]
        if self._is_equation:
            ways.insert(0, partial(self._side_by_side, board, sides))
        return first_that_works(ways)

    def _side_by_side(self, board: Board, sides: Expr) -> list[Step]:
        """Bring the two sides of an equation to one form."""
        if _has_a_swap(sides):
            raise NoReason
        if sides.has(sp.Piecewise):
            return in_cases(board, _cases_of_a_piecewise(sides), lambda case: self._side_by_side(
                case, _chosen(case, sides)))  # fmt: skip
        given, sides = _substituted(board, sides, only_choices=True)
        board = self._having_reached(board, sides)
        steps, sides = decided(board, sides) if _differ(sides) else ([], sides)
        if _differ(sides) and sides.has(*CHOICES) and not definitions(board.facts):
            raise NoReason
        steps, board = [*given, *steps], self._having_reached(board, sides)
        last = []
        for word, typed, side in zip(
            ("Left:", "Right:"), self._goal.args, sides[::-1], strict=True
        ):
            if side != plain(typed):
                forms = [typed, board.shown(side)]
            else:
                forms = [typed] if _differ(sides) else [typed, _written_out(board, typed)]
            last.append(plain(forms[-1]))
            if isinstance(chain := equal(*forms), sp.Eq):
                steps.append(
                    board.line([word, chain], *(unevaluated(sp.Eq, typed, f) for f in forms))
                )
        if _differ(sides):
            given, sides = _substituted(board, sides)
            steps, last, board = steps + given, list(sides), self._having_reached(board, sides)
        if _differ(sides):
            return [*steps, *collected(board, sp.Tuple(*sides[::-1]))]
        if last[0] == last[1] and not given:
            return [
                *steps,
                board.line(
                    ["These are the same"],
                    *(unevaluated(sp.Eq, each, last[0]) for each in self._typed),
                ),
            ]
        both, other = (merged(board, side) for side in last)
        if plain(both) != plain(other):
            both = tidied(board, sides[0])
        facts = [unevaluated(sp.Eq, side, both) for side in self._typed]
        return [*steps, board.line(["With like terms collected, both sides come to", both], *facts)]

    def _having_reached(self, board: Board, sides: Expr) -> Board:
        for typed, side in zip(self._typed, sides, strict=True):
            board = board.having_shown(unevaluated(sp.Eq, typed, side))
        return board

    def _by_difference(self, board: Board, sides: Expr) -> list[Step]:
        gap = sides[1] - sides[0]
        written = _together(board, gap)
        typed = self._difference
        if not self._goal.has(Named, sp.Sum):
            written = typed
        elif gap.has(sp.Piecewise):
            typed = board.vocabulary.with_names(typed)
            written = difference(*(_written_out(board, side) for side in self._typed[::-1]))
            written = board.vocabulary.with_names(written)
        start = equal(self._label, typed, written)
        fact = unevaluated(sp.Eq, self._difference, written)
        return [board.line(["Let", start], fact), *self._from(board, gap, sp.Eq)]

    def _from(self, board: Board, gap: Expr, relation: type) -> list[Step]:
        """The rest of the working, once the difference is known to equal, or be at least, `gap`."""
        board = board.having_shown(unevaluated(relation, self._label, gap))
        if _has_a_swap(gap):
            ways = [self._after_a_swap]
        elif any(each.has(sp.Piecewise) for each in outermost([gap], sp.Sum)):
            ways = [self._in_the_cases_of_a_piecewise, self._term_by_term]
        elif any(each.has(*CHOICES) for each in outermost([normal_form(gap)], sp.Sum)):
            ways = [self._all_decided, self._bounded, self._term_by_term, self._by_signs]
        elif normal_form(gap).has(*CHOICES):
            ways = [self._all_decided, self._with_one_bracket, self._in_cases, self._by_a_branch]
            ways.append(self._by_signs)
        else:
            ways = [self._by_signs, self._term_by_term, self._by_definitions]
        return first_that_works(partial(way, board, gap, relation) for way in ways)

    def _by_signs(self, board: Board, gap: Expr, relation: type) -> list[Step]:
        if not self._is_equation:
            return by_signs(board, self._label, relation, gap, isinstance(self._goal, sp.Lt))
        value = tidied(board, gap)
        facts = [unevaluated(sp.Eq, each, sp.S.Zero) for each in (self._label, value)]
        if value == 0:
            return [board.line([facts[0], ", as everything cancels"], facts[0])]
        if relation is not sp.Eq or value.has(sp.Sum) or not board.holds(facts[1]):
            raise NoReason
        words = [equal(self._label, value, sp.S.Zero)]
        return [board.line(words, *facts, because=board.used(facts[1]))]

    def _all_decided(self, board: Board, gap: Expr, relation: type) -> list[Step]:
        steps, gap = decided(board, gap)
        if not steps or normal_form(gap).has(*CHOICES):
            raise NoReason
        ending = self._from(board, gap, relation)
        return [step for step in steps if not _is_plain(board, step)] + ending

    def _bounded(self, board: Board, gap: Expr, relation: type) -> list[Step]:
        def on(stretches: Sequence[Stretch]) -> list[Step]:
            steps, exact, total = bounded(board, gap, stretches)
            kind = exact if relation is sp.Eq else relation
            if self._is_equation and kind is not sp.Eq:
                raise NoReason
            fact = unevaluated(kind, self._label, total)
            ending = self._from(board, plain(total), kind)
            if len(ending) == 1 and (total == 0 or not total.is_Add):
                return [*steps, ending[0]._replace(words=["Adding up,", *ending[0].words])]
            return [*steps, board.line(["Adding up,", fact], fact), *ending]

        return first_that_works(partial(on, each) for each in ways_to_bound(board, gap))

    def _with_one_bracket(self, board: Board, gap: Expr, relation: type) -> list[Step]:
        pieces = split(gap, *CHOICES)
        rest = pieces.get(sp.S.One, sp.S.Zero)
        weight, bracket = weighted(gap - rest)
        if weight == 1 or not bracket.is_Add or bracket.has(sp.Piecewise):
            raise NoReason
        kind, bound = bound_for(board, bracket)
        fact = unevaluated(kind, board.shown(bracket), board.shown(bound))
        step = board.line([fact], fact, because=board.used(fact))
        kind = kind if relation is sp.Eq else relation
        return [step, *self._from(board, weight * bound + rest, kind)]

    def _in_cases(self, board: Board, gap: Expr, relation: type) -> list[Step]:
        steps, gap = decided(board, gap)
        steps = [step for step in steps if not _is_plain(board, step)]
        for choice in innermost_choices(gap)[:1]:
            conditions = [sp.And(*reasons) for _, reasons in options(choice)]
            cases = [conditions[0], ~conditions[0]] if len(conditions) == 2 else conditions
            cases = [_balanced(case) for case in cases]
            return steps + in_cases(board, cases, lambda case: self._from(case, gap, relation))
        raise NoReason

    def _by_a_branch(self, board: Board, gap: Expr, relation: type) -> list[Step]:
        """|u| is at least u and at least -u, and one of the two may be enough."""

        def with_branch(choice: Expr, value: Expr) -> list[Step]:
            bound = plain(gap.xreplace({choice: value}))
            if self._is_equation or not board.holds(at_most(bound, gap)):
                raise NoReason
            kind = sp.Le if isinstance(choice, sp.Min) else sp.Ge
            fact = unevaluated(kind, board.shown(choice), board.shown(value))
            return [*steps, board.line([fact], fact), *self._from(board, bound, sp.Ge)]

        steps, gap = decided(board, gap)
        choices = [each for each in innermost_choices(gap) if not each.is_Piecewise]
        return first_that_works(partial(with_branch, c, v) for c in choices for v, _ in options(c))

    def _in_the_cases_of_a_piecewise(self, board: Board, gap: Expr, relation: type) -> list[Step]:
        def way(case: Board) -> list[Step]:
            chosen = _chosen(case, gap)
            fact = unevaluated(relation, self._label, _together(case, chosen))
            return [case.line([fact], fact), *self._from(case, chosen, relation)]

        return in_cases(board, _cases_of_a_piecewise(gap), way)

    def _after_a_swap(self, board: Board, gap: Expr, relation: type) -> list[Step]:
        steps, gap = after_a_swap(board, gap)
        return [*steps, *self._from(board, gap, relation)]

    def _term_by_term(self, board: Board, gap: Expr, relation: type) -> list[Step]:
        """The sums as one, with a multiple of their length shared out, and no term negative."""
        term, stretch, rest = paired(board, gap, sp.Sum)
        if stretch.last.is_Symbol and stretch.first == 1:
            share = sp.expand(rest).coeff(stretch.last)
            term, rest = term + share, sp.expand(rest - share * stretch.last)
        inside = replace(board.within(*stretch), index=sp.Dummy("h", integer=True))
        of_a_term = _Comparison(unevaluated(sp.Eq if self._is_equation else sp.Le, sp.S.Zero, term))
        of_a_term._label = named(f"{DIFFERENCE}_", 0).func(term, board.index)
        total = raw_sum(of_a_term._label, sp.Tuple(board.index, *stretch))
        fact = unevaluated(relation, self._label, total + board.shown(rest))
        words = [fact, ", with", equal(of_a_term._label, board.shown(term))]
        steps = [board.line(words, fact), *map(Step.indented, of_a_term._from(inside, term, sp.Eq))]
        if rest == 0 and not isinstance(self._goal, sp.Lt):
            return steps
        return [*steps, *self._from(board, rest, relation if self._is_equation else sp.Ge)]

    def _by_definitions(self, board: Board, gap: Expr, relation: type) -> list[Step]:
        steps, new = _substituted(board, gap)
        if new == gap:
            raise NoReason
        return [*steps, *self._from(board, new, relation)]


def _is_plain(board: Board, step: Step) -> bool:
    """Whether it only says which way an abs goes, and the heading of its case has said that."""
    if len(step.facts) != 1 or not board.cases or ", as" in step.words:
        return False
    return isinstance(step.facts[0].args[0], sp.Abs)


def _has_a_swap(formula: Expr) -> bool:
    """Whether a `Piecewise` asks if a position is a given one, as those of `swapped` do."""
    conditions = [[pair.cond for pair in each.args[:-1]] for each in formula.atoms(sp.Piecewise)]
    return any(len(each) > 1 and all(isinstance(c, sp.Eq) for c in each) for each in conditions)


def _differ(sides: Expr) -> bool:
    return bool(normal_form(sides[1] - sides[0]) != 0)


def _balanced(case: Expr) -> Expr:
    """x <= y, for 0 <= y - x."""
    if not isinstance(case, sp.Le | sp.Lt | sp.Ge | sp.Gt) or 0 not in case.args:
        return case
    terms = sp.Add.make_args(case.gts - case.lts)
    minus = sp.Add(*(term for term in terms if term.could_extract_minus_sign()))
    return unevaluated(sp.Le if "=" in case.rel_op else sp.Lt, -minus, sp.Add(*terms) - minus)


def _cases_of_a_piecewise(formula: Expr) -> list[Expr]:
    """A condition that is the same all through the formula, such as k = 0, and its opposite."""
    for choice in sorted(formula.atoms(sp.Piecewise), key=str):
        condition = choice.args[0].cond
        if condition.is_Relational and condition.free_symbols <= formula.free_symbols:
            return [condition, ~condition]
    raise NoReason


def _chosen(board: Board, formula: Expr) -> Expr:
    case = board.cases[-1]
    return plain(formula.xreplace({case: sp.true, ~case: sp.false}))


def _written_out(board: Board, formula: Expr) -> Expr:
    """The formula as it was typed, with what each of its names stands for."""
    if isinstance(formula, Named):
        return board.vocabulary.meaning(formula)
    in_sums = sp.Tuple(*outermost([formula], sp.Sum)).atoms(Named)
    if not formula.has(Named) or (
        formula in outermost([formula], sp.Sum) and all(each.name.endswith("_") for each in in_sums)
    ):
        return formula
    return unevaluated(formula.func, *(_written_out(board, part) for part in formula.args))


def _together(board: Board, gap: Expr) -> Expr:
    """The gap with its sums as one where they have one range, and shared factors taken out."""
    pieces = split(gap, *CHOICES)
    with suppress(NoReason):
        term, stretch, rest = paired(board, gap, *CHOICES)
        total = raw_sum(with_weight(board, term), sp.Tuple(board.index, *stretch))
        return unevaluated(sp.Add, total, *terms_of(board, rest))
    rest = pieces.get(sp.S.One, sp.S.Zero)
    return unevaluated(sp.Add, *terms_of(board, gap - rest), *terms_of(board, rest))


def _substituted(
    board: Board, formula: Expr, only_choices: bool = False
) -> tuple[list[Step], Expr]:
    facts = [each for each in board.facts if is_about_places(each) or each.has(*CHOICES)]
    formula, used = with_values_put_in(formula, facts if only_choices else board.facts)
    used = [fact for fact in used if plain(fact).args not in board.aliases()]
    used = [fact for fact in used if not (only_choices and is_about_places(fact))]
    step = Step(["Put in", *listing(map(arranged, used), "; and"), "."], used, board.facts)
    return [step] if used else [], formula
