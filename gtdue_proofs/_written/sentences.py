"""What the words of a line make of its formulas: a case, a claim, a reason or an aim."""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

from gtdue_proofs._written.tokens import Token


class Role(Enum):
    WORDS = auto()
    CLAIM = auto()
    REASON = auto()  # a claim that is checked before the others of its sentence
    SUPPOSED = auto()
    OTHERWISE = auto()
    AIM = auto()  # "We must show that ...", which is not checked


class Part(NamedTuple):
    role: Role
    tokens: Sequence[Token]
    is_alternative: bool = False  # it is joined to the formula before it by "or"


_FILLER = (
    "(?:all|each|every|any|the|other|a|an|positions?|jobs?|groups?|terms?"
    "|that|with|such|in|of|now|first|next)"
)
_SUPPOSES = re.compile(
    rf"(?:\b(?:if|when|whenever|suppose|assume|let|fix|take)(?: \w+){{0,4}}|\bfor(?: {_FILLER})*"
    r"|^(?:\(?\d+[.)] |• )?(?:(?:in |now |consider )*the )?(?:\w+ )?(?:sub)?case\b"
    r"[\w ]*(?:[:.,(]|\([iv]+\):?)?(?: \w+){0,2})$"
)
_GOES_ON = re.compile(r"(?:, )?(?:and|or|with|such that)$")
_REASON = re.compile(r"\b(?:as|since|because|using|by)(?: \w+){0,3}$")
_AIM = re.compile(
    r"\b(?:show|prove|claim|want|need|goal|aim|suffices|enough)\b(?!.*\b(?:so|hence|follows|holds)\b)"
)
_OTHERWISE = re.compile(r"\b(?:otherwise|else)\b")
_NOT_A_CASE = re.compile(r"\b(?:this|that|both|either|each|every|any|all|which) cases?\b")


def sentences_of(tokens: Sequence[Token]) -> list[list[Part]]:
    """A line's sentences. Each has at most one group of cases before its claims, and one after."""
    sentences: list[list[Part]] = [[]]
    parts = list(_with_roles(tokens))
    for at, part in enumerate(parts):
        roles = [each.role for each in sentences[-1]]
        has_claim = Role.CLAIM in roles or Role.REASON in roles
        opens = part.role is Role.WORDS and has_claim and _opens_sentence(parts[at:], roles)
        if opens or (part.role is Role.OTHERWISE and has_claim):
            sentences.append([])
        sentences[-1].append(part)
    return sentences


def words_of(tokens: Sequence[Token]) -> str:
    return re.sub(r" (?=[.,:;)])|(?<=\() ", "", " ".join(token.text for token in tokens))


def _opens_sentence(parts: Sequence[Part], so_far: Sequence[Role]) -> bool:
    if len(parts) < 2 or parts[1].role is Role.OTHERWISE:
        return False
    if any(token.text in ".;" for token in parts[0].tokens):
        return True
    if parts[1].role is not Role.SUPPOSED:  # "A for j <= k, and B for j > k"
        return so_far[-1] is Role.SUPPOSED
    following = next((at for at, x in enumerate(parts) if x.role is Role.CLAIM), 0)
    return bool(
        following
        and re.fullmatch(r",|:.*|.*(then|have|get)", words_of(parts[following - 1].tokens))
    )


def _with_roles(tokens: Sequence[Token]) -> Iterator[Part]:
    runs = [
        (is_prose, list(run))
        for is_prose, run in groupby(tokens, lambda t: t.kind in ("WORD", "MARK"))
    ]
    role, words = Role.CLAIM, ""
    for at, (is_prose, run) in enumerate(runs):
        if not is_prose:
            yield Part(role, run, words.endswith("or") and words.strip(", ") == "or")
            continue
        words = words_of(run).lower()
        later = " ".join(words_of(each).lower() for is_words, each in runs[at + 1 :] if is_words)
        yield Part(Role.OTHERWISE if _OTHERWISE.search(words) else Role.WORDS, run)
        has_case = _SUPPOSES.search(words if not at else f"~ {words}") and not _NOT_A_CASE.search(
            words
        )
        if _AIM.search(words.rpartition(". ")[2]) or (
            role is Role.AIM and not re.search(r"[.;]|\bso\b", words)
        ):
            role = Role.AIM
        elif has_case:
            role = Role.SUPPOSED
        elif role is Role.SUPPOSED and words == "," and re.match(r"(, |and )*(:|,? ?then)", later):
            continue  # "If a, b: c"
        elif not _GOES_ON.fullmatch(words):
            role = Role.REASON if _REASON.search(words) else Role.CLAIM
