"""A chain of inequalities, which may build on earlier ticks."""

import ast
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, pairwise, product
from typing import NamedTuple

import sympy as sp

from gtdue_proofs import _checks as checks
from gtdue_proofs._as_typed import Call, unevaluated
from gtdue_proofs._claim import Claim, UnknownLeastCost
from gtdue_proofs._effort import Effort
from gtdue_proofs._gate import concluded
from gtdue_proofs._language import NotUnderstood
from gtdue_proofs._names import Expr, ForAll, LeastCost, parts
from gtdue_proofs._principles import (
    ByPrinciple,
    Cited,
    Explained,
    Premise,
    PremiseFails,
    premise,
    read,
    remarks_of,
    setting_of,
    tick_to_build_on,
)
from gtdue_proofs._prover import proves
from gtdue_proofs._sums import at_most, plain
from gtdue_proofs._verdicts import Proved, Verdict


def check_chain(
    *formulas: Expr, given: Sequence[Expr] = (), using: Sequence[Verdict] = (), raises: bool = True
) -> Verdict:
    """Prove that each formula is at least the next. `using` lists earlier ticks to build on.

    >>> from gtdue_proofs import check_at_most
    >>> x, y = sp.symbols("x y", nonnegative=True)
    >>> check_chain(x + y, 2 * x, x, using=[check_at_most(2 * x, x + y, given=[x <= y])])
    ✓ Proved. x + y ≥ 2*x ≥ x
    if x <= y; for all x, y >= 0.
    By a chain.
    """

    def argument(call: Call) -> Verdict:
        if len(formulas) < 2:
            raise NotUnderstood("A chain needs two formulas or more, the largest first.")
        hypotheses = [read(call, sp.Ge, pair, given) for pair in pairwise(formulas)][0].given
        shown = [call.as_typed(call.argument(at, ""), each) for at, each in enumerate(formulas)]
        ticks = list(map(tick_to_build_on, checks.as_list(using)))
        nodes = call.entries(call.argument(len(formulas), "using"), len(ticks))
        return _chain(shown, hypotheses, ticks, list(map(_called, nodes)))

    return concluded(argument, check_chain, raises)


def _called(node: ast.expr | None) -> str:
    return f"the tick `{node.id}`" if isinstance(node, ast.Name) else "an earlier tick"


def _chain(
    formulas: list[Expr], given: Sequence[Expr], ticks: list[Proved], names: list[str]
) -> Verdict:
    sources = [given, *(tick._facts() for tick in ticks)]
    _refuse_two_definitions(sources)
    hypotheses = list({plain(fact): fact for source in sources for fact in source}.values())
    links = [at_most(smaller, larger) for larger, smaller in pairwise(formulas)]
    results = [tick._claim.goal for tick in ticks]
    whole = Claim(at_most(formulas[-1], formulas[0]), hypotheses, also_shown=[*links, *results])
    setting = setting_of(whole)
    remarks = [remark for tick in ticks for remark in remarks_of(tick)]
    statement, stated, premises = [formulas[0]], [], []
    for number, link in enumerate(links, 1):
        earlier = next((result for result in results if _says(result, link)), None)
        statement += ["=" if isinstance(earlier, sp.Eq) else "≥", link.lhs]
        stated.append(unevaluated(sp.Eq if isinstance(earlier, sp.Eq) else sp.Ge, *link.args[::-1]))
        heading = [f"Link {number},", link.rhs, *statement[-2:]]
        if earlier is not None:
            cited = Cited(Claim(link, hypotheses), [], has_example=True)
            premises.append(Premise([*heading, f", is {names[results.index(earlier)]}."], cited))
            continue
        relevant = [each for each in results if link.has(LeastCost) or not each.has(LeastCost)]
        try:
            verdict = _judged(link, [*setting._facts(), *relevant])
        except UnknownLeastCost:
            if not link.atoms(LeastCost) <= sp.Tuple(*results).atoms(LeastCost):
                raise
            reason = ["was not shown to follow from the hypotheses and the ticks in `using`."]
            return PremiseFails(whole, [*heading, ",", *reason])
        if isinstance(verdict, Proved):
            verdict = _with_fewest(results, verdict)
            facts = verdict._claim.given
            used = [name for name, result in zip(names, results, strict=True) if result in facts]
            source = [f", with {' and '.join(dict.fromkeys(used))}"] if used else []
            premises.append(Premise([*heading, *source, "."], verdict))
        elif verdict.counterexample is None or any(each.conditions for each in remarks):
            # Numbers that break the link might not meet a condition that is put in words.
            return PremiseFails(whole, [f"Link {number} was not proved."], verdict)
        else:
            place = [f"The chain breaks at link {number}, from", link.rhs, "to", link.lhs, "."]
            return Explained(place, verdict._claim, verdict.counterexample)
    return ByPrinciple(setting, ["By a chain."], premises, statement, remarks, stated)


def _says(result: Expr, link: Expr) -> bool:
    """Whether an earlier result is this very link, or the same with = for <=."""
    if not isinstance(result, sp.Le | sp.Eq):
        return False
    sides, wanted = plain(result).args, plain(link).args
    return bool(sides == wanted or (isinstance(result, sp.Eq) and sides[::-1] == wanted))


def _judged(link: Expr, facts: list[Expr]) -> Verdict:
    """Most links need only the facts about their own families, and are far quicker with those."""
    own = [fact for fact in facts if fact.atoms(sp.IndexedBase) <= link.atoms(sp.IndexedBase)]
    with suppress(NotUnderstood):
        if own != facts and (verdict := premise(link, own)):
            return verdict
    return premise(link, facts)


def _with_fewest(results: list[Expr], tick: Proved) -> Proved:
    """The same tick, without the earlier results that it can do without."""
    goal, facts = tick._claim.goal, tick._claim.given
    for result in (each for each in results if each in facts):
        if checks.follows(goal, others := [fact for fact in facts if fact != result]):
            facts = others
    return Proved(Claim(goal, facts), [], tick._has_example)


class _Definition(NamedTuple):
    """A hypothesis that gives a letter its value: a symbol, or a family's entries in a range."""

    fact: Expr
    letter: Expr
    value: Expr
    where: list[Expr]


def _refuse_two_definitions(sources: Sequence[Sequence[Expr]]) -> None:
    """Taken together they would quietly narrow the claim to where the two values agree."""
    place = sp.Dummy(integer=True)
    definitions = [list(_definitions(source, place)) for source in sources]
    for one, other in (pair for lists in combinations(definitions, 2) for pair in product(*lists)):
        is_repeated = plain(one.fact) == plain(other.fact) or one.value == other.value
        if one.letter != other.letter or is_repeated:
            continue
        facts = [each for source in sources for each in source if each != other.fact]
        facts += [*one.where, *other.where]
        if not proves(unevaluated(sp.Eq, one.value, other.value), facts, Effort(checks.STEPS // 5)):
            raise NotUnderstood(
                "The chain would have two definitions of", one.letter, ":", one.fact, ", and",
                other.fact, ". Use another letter for one of them, or make two chains.",
            )  # fmt: skip


def _definitions(facts: Sequence[Expr], place: Expr) -> Iterator[_Definition]:
    for fact in facts:
        equation, where = plain(fact), []
        if isinstance(equation, ForAll):
            body, index, first, last = parts(equation)
            own = sp.Dummy(integer=True)
            equation, where = plain(body, ((index, own),)), [first <= own, own <= last]
        if not isinstance(equation, sp.Eq):
            continue
        for letter, value in (equation.args, equation.args[::-1]):
            if letter.is_Symbol or (letter.is_Indexed and letter.rank == 1):
                if letter.is_Indexed:
                    letter, where = letter.base, [*where, sp.Eq(place, letter.indices[0])]
                yield _Definition(fact, letter, value, where)
                break
