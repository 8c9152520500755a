"""Go through a proof line by line, keeping track of its cases, its letters and what it has shown.

A case lasts through the lines that are indented under it. If none is, it lasts until the next
case; or, if it shares its line with a claim, for as long as lines begin with "so" or the like.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any, NamedTuple

import sympy as sp

from gtdue_proofs._as_typed import unevaluated
from gtdue_proofs._language import NotUnderstood
from gtdue_proofs._names import Expr, ForAll, free_symbols
from gtdue_proofs._search import Values
from gtdue_proofs._stopping import TooLarge
from gtdue_proofs._typeset import Line
from gtdue_proofs._written.definitions import announced, definition
from gtdue_proofs._written.formulas import (
    RELATIONS,
    Letters,
    Meaning,
    Stretch,
    lone_letter,
    parsed,
    sides_of,
    signs_of,
)
from gtdue_proofs._written.judging import (
    FALSE,
    HOLDS,
    TOO_BIG,
    UNREADABLE,
    Outcome,
    Statement,
    follows_at_once,
    judged,
)
from gtdue_proofs._written.linear import Fact
from gtdue_proofs._written.sentences import Part, Role, sentences_of, words_of
from gtdue_proofs._written.tokens import Token, Typed, Unreadable, spelt_plainly, tokens_of

NO_CLAIM = "·"  # the mark of a heading, a definition or a line of words
_MARKS = {HOLDS: "✓", FALSE: "✗", TOO_BIG: "⋯", UNREADABLE: "?"}
_BRACES = "A longer subscript needs braces: `w_k-1` is read as `w_k` less 1, unlike `w_{k-1}`."
_CARRIES_ON = re.compile(r"(?i)\s*([<>=]|(so|then|hence|thus|therefore|and|which)\b)")
_IS_A_FORMULA = {"REL", "GAP", "STRAY"}
_IS_MORE_THAN_A_LETTER = {"SIGN", "TIMES", "BELOW", "OPEN", "CLOSE", "OPEN_BAR", "POWER"}
_AS_BEFORE = sp.Symbol("…")  # for the left side of a line that begins with its sign


class Words(str):
    """The writer's own prose, which is shown and not checked."""


class ProofLine(NamedTuple):
    """One line of a written proof, and what became of it."""

    number: int
    status: str  # "holds", "false", "too big" or "unreadable"
    text: str
    as_read: Line
    outcome: Outcome
    has_claim: bool

    @property
    def counterexample(self) -> Values | None:
        return self.outcome.counterexample

    @property
    def mark(self) -> str:
        return NO_CLAIM if self.status == HOLDS and not self.has_claim else _MARKS[self.status]


class Scope(NamedTuple):
    """A case, or the stretch of a "For"."""

    line: int
    indent: int
    outer: "Scope | None"
    letters_outside: Letters
    case: Expr = None
    stretch: Stretch | None = None
    rivals: tuple[Expr, ...] = ()  # the cases that an "Otherwise" after it would rule out
    is_heading: bool = False
    is_unreadable: bool = False

    def path(self) -> list["Scope"]:
        return [*(self.outer.path() if self.outer else []), self]


class Chain(NamedTuple):
    first: Expr
    signs: tuple[str, ...]
    last: Expr


@dataclass
class Progress:
    """Where a proof stands after some lines. `after` leaves it as it is, for reuse."""

    given: Sequence[Expr]
    letters: Letters
    facts: tuple[Fact, ...]  # the hypotheses, and each link that is not false, by its line's number
    lines: tuple[ProofLine, ...] = ()
    scope: Scope | None = None
    cases: tuple[Scope, ...] = ()  # all so far
    chain: Chain | None = None
    indent: int = 0
    _outcomes: list[Outcome] = field(default_factory=list)

    def after(self, number: int, text: str) -> "Progress":
        new = replace(self, _outcomes=[])
        new._read(number, text)
        return new

    def _read(self, number: int, text: str) -> None:
        line, spaces = spelt_plainly(text).strip(), re.match(r"\s*", text.expandtabs(4))
        self._close_scopes(len(spaces[0]) if spaces else 0, line)
        self._number, self._line, self._has_claim = number, line, False
        as_read: Line = []
        try:
            if lost := [scope for scope in self._path() if scope.is_unreadable]:
                raise Unreadable(
                    f"It stands under line {lost[0].line}, which has to be mended first."
                )
            kinds = self.letters.kinds() | announced(line, self.letters)
            for sentence in sentences_of(tokens_of(line, kinds)):
                as_read += self._sentence(sentence)
        except (NotUnderstood, TooLarge) as fault:
            why = list(fault.args) or ["It grows too large when it is multiplied out."]
            self._outcomes.append(Outcome(UNREADABLE, why=[why]))
            as_read, self.chain = [Typed(text.strip())], None
            if re.search(r"(?i):$|^(if|for|case|suppose|assume|otherwise)\b[^:]*$", line):
                self._open(is_heading=True, is_unreadable=True)
        worst = (
            x
            for status in (UNREADABLE, FALSE, TOO_BIG)
            for x in self._outcomes
            if x.status == status
        )
        grounds = frozenset().union(*(each.grounds for each in self._outcomes))
        outcome = next(worst, Outcome(HOLDS, grounds - {number}))
        if outcome.status != HOLDS and re.search(r"_[a-z][-+]\d", line):
            outcome = outcome._replace(why=[*outcome.why, [_BRACES]])
        self.lines += (ProofLine(number, outcome.status, text, as_read, outcome, self._has_claim),)

    # Cases and stretches

    def _path(self) -> list[Scope]:
        return self.scope.path() if self.scope else []

    def _close_scopes(self, indent: int, line: str) -> None:
        if re.match("[<>=]", line):  # it goes on with the line above, however it is lined up
            return
        while (scope := self.scope) and scope.indent >= indent:
            had_block = max(self.indent, scope.indent) > indent
            if not had_block and (scope.is_heading or _CARRIES_ON.match(line)):
                break
            self._close(scope)
        self.indent = indent

    def _close(self, scope: Scope) -> None:
        self.scope = scope.outer
        if scope.case is not None:
            self.letters = scope.letters_outside

    def _open(self, **facts: Any) -> Scope:
        self.scope = Scope(self._number, self.indent, self.scope, self.letters, **facts)
        return self.scope

    def _make_way(self, is_heading: bool) -> None:
        """A new case ends the last one that stands level with it, unless that is its heading."""
        level = [
            x
            for x in self._path()
            if x.indent == self.indent and (x.case is not None or x.is_unreadable)
        ]
        if rival := next((x for x in level if is_heading or not x.is_heading), None):
            self._close(rival)

    def _open_case(self, case: Expr, is_heading: bool) -> None:
        self._outcomes.append(judged(self._statement(case), self.given, self.facts, is_case=True))
        before = (
            x for x in reversed(self.cases) if (x.outer, x.indent) == (self.scope, self.indent)
        )
        rivals = (*next((x.rivals for x in before), ()), case)
        self.cases += (self._open(case=case, rivals=rivals, is_heading=is_heading),)

    def _otherwise(self, is_heading: bool) -> Line:
        latest = {x.outer and x.outer.line: x for x in self.cases if x.indent == self.indent}
        open_ones = sorted((x for x in latest.values() if x.rivals), key=lambda x: x.line)
        if not (ones := [x for x in open_ones if x.is_heading == is_heading] or open_ones):
            raise Unreadable("“Otherwise” needs an “If” above it, that is indented as it is.")
        self._close(ones[-1])
        case = _all_of([x.negated if x.is_Relational else sp.Not(x) for x in ones[-1].rivals])
        self.cases += (self._open(case=case, is_heading=is_heading),)
        return ["(", case, ")"]

    def _statement(self, link: Expr) -> Statement:
        """A link that has no index in it does not depend on a case about that index."""
        indices = set(self.letters.indices.values())
        if len(own := free_symbols(link) & indices) > 1:
            raise Unreadable("A line may speak of one position at a time.")
        cases = [x.case for x in self._path() if x.case is not None]
        cases = [case for case in cases if free_symbols(case) & indices <= own]
        if not own:
            return Statement(link, cases, None)
        [index] = own
        ranges = [x.stretch for x in self._path() if x.stretch and x.stretch.letter == index]
        return Statement(link, cases, self._whole(ranges[-1] if ranges else Stretch(index)))

    def _whole(self, stretch: Stretch) -> Stretch:
        """An end that is not given is that of the claim's own sum."""
        usual = self.letters.usual or (None, None, None)
        whole = Stretch(*(a if a is not None else b for a, b in zip(stretch, usual, strict=True)))
        if None in whole or free_symbols(sp.Tuple(*whole[1:])) & set(self.letters.indices.values()):
            raise Unreadable(
                "Say where", stretch.letter, "starts and ends, as in `For 1 <= j <= n:`."
            )
        return whole

    # A sentence

    def _sentence(self, sentence: list[Part]) -> Line:
        """Definitions first, then cases, reasons and claims. Return it as it was read."""
        read: dict[int, Line] = {}
        trees = {at: tree for at in range(len(sentence)) if (tree := self._tree(sentence, at))}
        claims = [at for at in trees if sentence[at].role in (Role.CLAIM, Role.REASON)]
        supposed = [at for at in trees if sentence[at].role is Role.SUPPOSED]
        leading = [at for at in supposed if not claims or at < claims[0]]
        words = [words_of(part.tokens).lower() for part in sentence]
        is_heading = not claims or bool(re.search(r"\b(case|suppose|assume)\b", words[0]))
        is_for = {
            at: bool(re.search(r"\b(for|let|fix|take)\b", " ".join(words[:at]))) for at in supposed
        }
        known = self.letters.values.keys() | {""}
        ranges = [
            at for at in leading if is_for[at] and {*map(lone_letter, sides_of(trees[at]))} - known
        ]
        if any(part.role is Role.OTHERWISE for part in sentence):
            at = [part.role for part in sentence].index(Role.OTHERWISE)
            read[at] = [
                Words(words_of(sentence[at].tokens).rstrip(":,")),
                *self._otherwise(is_heading),
            ]
            read[at] += [":"] * words[at].endswith((":", ","))
        elif leading and leading[0] not in ranges and not re.search(r"\blet$", words[0]):
            self._make_way(is_heading)
        outside, scope_before = self.letters, self.scope
        for at in list(trees):
            role = sentence[at].role
            if role is not Role.AIM and (
                made := definition(self._line, trees[at], self.letters, role is Role.SUPPOSED)
            ):
                self.letters, stated = made
                self._outcomes.append(
                    judged(self._statement(stated), self.given, self.facts, is_case=True)
                )
                read[at] = self._claim([trees.pop(at)], is_defining=True)
        for group in (leading, [at for at in supposed if at not in leading]):
            lasting = self.scope
            for ats in self._alternatives(sentence, [at for at in group if at in trees]):
                read |= dict.fromkeys(ats, [])
                read[ats[0]] = self._suppose([trees[at] for at in ats], is_for[ats[0]], is_heading)
                if self.scope and self.scope.outer is scope_before:
                    self.scope = self.scope._replace(letters_outside=outside)
        claims.sort(key=lambda at: sentence[at].role is not Role.REASON)
        for ats in self._alternatives(sentence, [at for at in claims if at in trees]):
            read |= dict.fromkeys(ats, [])
            chain = self.chain
            read[ats[0]] = self._claim([trees[at] for at in ats])
            if sentence[ats[0]].role is Role.REASON:
                self.chain = chain or self.chain  # a reason does not break into a chain
        if len(leading) < len(supposed):
            self.scope = lasting  # a case that follows its claim is for that claim alone
        is_joint = {at - 1 for at in trees if sentence[at].is_alternative}
        return [
            piece
            for at, part in enumerate(sentence)
            for piece in read.get(at, [] if at in is_joint else [Words(self._typed(part.tokens))])
        ]

    def _typed(self, tokens: Sequence[Token]) -> str:
        return self._line[tokens[0].start : tokens[-1].end].replace("Σ", "sum")

    def _tree(self, sentence: list[Part], at: int) -> Any:
        """The part as the grammar reads it, or None if it is prose, such as a letter in passing."""
        role, tokens, _ = sentence[at]
        kinds = {token.kind for token in tokens}
        if role in (Role.WORDS, Role.OTHERWISE, Role.AIM):
            return None
        if tokens[0].kind == "REL" and len(tokens) > 1 and self.chain:
            tokens = [tokens[0]._replace(kind="LETTER", text=_AS_BEFORE.name), *tokens]
        if kinds & _IS_A_FORMULA:
            return parsed(self._line, tokens)
        is_index = (
            role is Role.SUPPOSED and len(tokens) == 1 and tokens[0].text in self.letters.indices
        )
        if is_index or (len(sentence) == 1 and kinds & _IS_MORE_THAN_A_LETTER):
            return parsed(self._line, tokens)
        return None

    @staticmethod
    def _alternatives(sentence: list[Part], ats: list[int]) -> list[list[int]]:
        groups: list[list[int]] = []
        for at in ats:
            if sentence[at].is_alternative and groups:
                groups[-1].append(at)
            else:
                groups.append([at])
        return groups

    def _suppose(self, trees: list[Any], may_range: bool, is_heading: bool) -> Line:
        meaning = Meaning(self._line, self.letters)
        if may_range and len(trees) == 1 and (stretch := meaning.stretch(trees[0])):
            index = stretch.letter
            self.letters = self.letters._replace(
                indices={**self.letters.indices, index.name: index}
            )
            if self.scope and self.scope.line == self._number and (outer := self.scope.stretch):
                stretch = Stretch(
                    *(a if a is not None else b for a, b in zip(stretch, outer, strict=True))
                )
            self._open(stretch=stretch, is_heading=is_heading)
            _, first, last = self._whole(stretch)
            return [_chained([first, index, last], ["<=", "<="])]
        cases = [_all_of(self._links(tree, meaning)[0]) for tree in trees]
        if any(case.has(ForAll) for case in cases):
            raise Unreadable("A case cannot have dots in it.")
        if (case := cases[0] if len(cases) == 1 else unevaluated(sp.Or, *cases)) is sp.true:
            return [meaning.of(trees[0])]
        if (
            self.scope
            and self.scope.line == self._number
            and self.scope.rivals
            and not self._has_claim
        ):
            case, self.cases = _all_of([self.scope.case, case]), self.cases[:-1]  # "If a and b"
            self.scope = self.scope.outer
        self._open_case(case, is_heading)
        return [cases[0] if len(cases) == 1 else case]

    def _links(self, tree: Any, meaning: Meaning) -> tuple[list[Expr], list[Expr], list[str]]:
        """A chain's comparisons, its sides and its signs."""
        trees, signs = sides_of(tree), signs_of(tree)
        dots = next((at for at, side in enumerate(trees) if isinstance(side, str)), None)
        if dots is not None and 0 < dots < len(signs) and signs[dots - 1] == signs[dots]:
            start, end = meaning.of(trees[0]), meaning.of(trees[-1])
            term, index, first, last = meaning.general_term(start, end, trees[dots])
            following = term.xreplace({index: index + 1})
            return [ForAll(_chained([term, following], signs[:1]), index, first, last - 1)], [], []
        sides = list(map(meaning.of, trees))
        return (
            [_chained(pair, [sign]) for pair, sign in zip(pairwise(sides), signs, strict=False)],
            sides,
            signs,
        )

    def _claim(self, trees: list[Any], is_defining: bool = False) -> Line:
        before = self.chain
        meaning = Meaning(
            self._line,
            self.letters.with_value(_AS_BEFORE.name, before.last) if before else self.letters,
        )
        links, sides, signs = self._links(trees[0], meaning)
        as_read = [_chained(sides, signs)] if sides else links
        if len(trees) > 1:
            as_read = links = [
                unevaluated(sp.Or, *(_all_of(self._links(x, meaning)[0]) for x in trees))
            ]
        elif sides:
            self.chain = Chain(sides[0], tuple(signs), sides[-1])
            if before and _AS_BEFORE.name in trees[0].children[0].scan_values(bool):
                self.chain = Chain(before.first, (*before.signs, *signs), sides[-1])
                as_read = [_chained([_AS_BEFORE, *sides[1:]], signs)]
        for link in links[is_defining:]:
            self._has_claim = True
            self._outcomes.append(
                judged(statement := self._statement(link), self.given, self.facts)
            )
            if self._outcomes[-1].status == FALSE:
                self.chain = self.chain and Chain(self.chain.last, (), self.chain.last)
                return as_read
            self.facts += (Fact(self._number, statement.as_fact()),)
        for overall in map(self._statement, _overall(self.chain) if sides and self.chain else []):
            if overall.stretch and follows_at_once(overall, self.facts):
                self.facts += (Fact(self._number, overall.as_fact()),)
        return as_read


def _chained(sides: Sequence[Expr], signs: Sequence[str]) -> Expr:
    chain = sides[0]
    for sign, side in zip(signs, sides[1:], strict=False):
        chain = unevaluated(RELATIONS[sign], chain, side)
    return chain


def _all_of(facts: Sequence[Expr]) -> Expr:
    return unevaluated(sp.And, *facts) if len(facts) > 1 else facts[0] if facts else sp.true


def _overall(chain: Chain) -> list[Expr]:
    """What the ends of a chain have to do with each other, which can then be added up."""
    directions = {sign[0] for sign in chain.signs} - {"="}
    if len(chain.signs) < 2 or len(directions) > 1 or "!" in directions:
        return []
    return [_chained([chain.first, chain.last], ["".join(directions) + "="])]
