"""Cut a line into words and formulas. ASCII, signs such as ≤, LaTeX and Python are read alike."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from gtdue_proofs._language import NotUnderstood

DEEPEST = 12  # brackets and bars within each other
_GREEK = "alpha beta gamma delta epsilon eta theta lambda mu rho sigma tau phi omega"
GREEK = {
    case(name): unicodedata.lookup(f"GREEK {size} LETTER {name.replace('mbd', 'md').upper()}")
    for name in _GREEK.split()
    for case, size in ((str.lower, "SMALL"), (str.title, "CAPITAL"))
} | {"varphi": "φ", "ell": "ℓ"}

_END = r"(?![A-Za-z])"
_RANGE = r"([^\s,.]+(?: *[-+] *\w+)?)"
_UP_TO = r"(?:\.\.+|,(?: *\w+ *,)? *\.\.\. *,| to )"
_OTHER_THAN = r"\b([a-z]) *(?:!=|other than|except) *"
_SPELLINGS = [
    (r"\$|\\[()\[\]]|&(?= *[=<>\\])|\\\\\s*$", ""),
    (rf"\\(left|right|[bB]igg?[lr]?|displaystyle|(no)?limits){_END}", ""),
    (r"\\(text(?:rm|bf)?|mathrm|operatorname)\s*\{([^{}]*)\}", r" \2 "),
    (r"\\[,;:! ]|\\q?quad|~|[\u200b\u2060\ufeff]|\bsp\.", " "),
    (r"[₀-₉₊₋ₐₕᵢⱼₖₘₙ]+", lambda found: "_{" + found[0] + "}"),
    (r"[⁰¹²³⁴-⁹ⁿ]+", lambda found: "^{" + found[0] + "}"),
    ("[^ℓ]+", lambda found: unicodedata.normalize("NFKC", found[0])),
    (r"[\u2010-\u2015\u2212]", "-"),
    (r"[“”„]", '"'),
    (r"[’′]|\^\{?\\prime\}?", "'"),
    (r"<?=+>|->|[⇒⟹⇔→∴]", " so "),
    (rf"\\(implies|iff|therefore|(Long)?[Rr]ightarrow|Leftrightarrow){_END}", " so "),
    (rf"\\le(q|qslant)?{_END}|[≤⩽]|=<", "<="),
    (rf"\\ge(q|qslant)?{_END}|[≥⩾]", ">="),
    (rf"\\neq?{_END}|≠|=/=", "!="),
    (rf"\\lt{_END}", "<"),
    (rf"\\gt{_END}", ">"),
    (r":=|==", "="),
    (r"\*\*(?=\w|[({])(?<=\S\*\*)", "^"),
    (r"\\[lc]?dots[bc]?|⋯|···", "..."),
    (r"\\cdot|\\times|[×·⋅∗]", "*"),
    (r"\\[lr]?vert|\\mid|∣", "|"),
    (r"\\?(?<![A-Za-z])[Ss]um(?![A-Za-z])|\\sum|∑|\\?Sigma", "Σ"),
    (r"\\[dt]?frac", "÷"),
    (r"\\([{}])", r"\1"),
    (r"\\forall|∀", " for all "),
    (rf"\\in{_END}|∈", " in "),
    (rf"\\(min|max){_END}", r" \1"),
    (rf"(\\|(?<![A-Za-z]))({'|'.join(GREEK)}){_END}", lambda found: GREEK[found[2]]),
    # The ways to say that j runs from a to b.
    (r"(?<==)( *[^\s,]+ *),(?: *[^\s,.]+ *,)? *\.\.\. *,", r"\1.."),
    (rf"\b([a-z]) (?:in|from) [{{\[]?{_RANGE} *{_UP_TO} *([^\s,:\]}}]+)[}}\]]?", r"\1 = \2..\3"),
    (rf"\b([a-z] *= *{_RANGE}) to ", r"\1.."),
    (rf"Σ (?:from|over|for) ([^,:]+?) of{_END}", r"Σ(\1)"),
    (_OTHER_THAN + r"(\w) *(?:,|and) *(\w)\b(?! *[-+<>=!_])", r"\1 != \2 and \1 != \3"),
]  # fmt: skip
_NO_FORMULA_FOLLOWS = r"(?![\w.]*\s*[-+*/^<>=!]|\w)"
_TOKEN = re.compile(
    rf"""(?P<WORD>(?i:(?:lines?|lemma|steps?|cases?|equation|eq\.)\ *\d+[a-z]?{_NO_FORMULA_FOLLOWS}
            (?:(?:,|\ and|\ to|-)\ *\d+{_NO_FORMULA_FOLLOWS})*|i\.e\.|e\.g\.|w\.l\.o\.g\.)
        |^\s*\(?\d+[.)](?=\s)|(?<!\S)\((?:\d+|\*+)\)(?=\s*(?:$|[,.:;]|[A-Za-z]{{2,}}\b))|(?:\#|//).*
        |[A-Za-z]{{2,}}(?:['-][a-z]{{2,}}\b|'[st]\b)+(?![_(\[]))
    |(?P<NUMBER>\d+(?:\.\d+)?)|(?P<DOTS>\.\.+)|(?P<REL>[<>!]=|[<>=])|(?P<SIGN>[-+])
    |(?P<TIMES>\*)|(?P<OVER>/)|(?P<FRAC>÷)|(?P<SUM>Σ)|(?P<POWER>\^)|(?P<BELOW>_)|(?P<BAR>\|)
    |(?P<OPEN>[(\[{{])|(?P<CLOSE>[)\]}}])|(?P<COMMA>,)|(?P<NAME>[^\W\d_Σ]+)|(?P<GAP>\?)
    |(?P<MARK>[.:;!"•✓∎■□])|(?P<STRAY>\\[A-Za-z]+|\S)""",
    re.VERBOSE,
)
_JOINS = {"DOTS", "REL", "SIGN", "TIMES", "OVER", "POWER", "BELOW"}
_ENDS_A_FACTOR = {"NUMBER", "LETTER", "CLOSE", "CLOSE_BAR"}
_SMALL_WORD = re.compile("add|and|as|but|by|for|hence|if|is|let|now|or|so|then|thus|we|with")
BUILT_IN = ("min", "max", "abs")


class Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int


class Unreadable(NotUnderstood):
    """The pieces say where, and what would be read."""


def unreadable(line: str, at: int, advice: str) -> Unreadable:
    before, rest = line[:at].strip()[-30:], line[at:].strip()[:20]
    place = ["at", Typed(rest)] if rest else ["at its end"]
    return Unreadable(
        "Reading stopped", *place, *[", after", Typed(before)] * bool(before), ".", advice
    )


class Typed(str):
    """The writer's own characters, which are shown as code and never as markup."""


def spelt_plainly(text: str) -> str:
    for pattern, plain in _SPELLINGS:
        text = re.sub(pattern, plain, text)  # type: ignore[call-overload]
    return text


def tokens_of(line: str, letters: Mapping[str, set[str]]) -> list[Token]:
    """`letters` says of each name whether it is a LETTER, a FAMILY, a FUNCTION, or several."""
    raw = [Token(str(m.lastgroup), m[0], *m.span()) for m in _TOKEN.finditer(line)]
    tokens: list[Token] = []
    for at, token in enumerate(raw):
        if tokens and token.end <= tokens[-1].end:  # it was part of a name such as w_0
            continue
        if tokens and token.start < tokens[-1].end:
            token = token._replace(start=tokens[-1].end, text=line[tokens[-1].end : token.end])
        near = [other for other in raw[max(at - 1, 0) : at + 2] if other is not raw[at]]
        if token.kind == "NAME" and not _is_word(token, near, letters):
            tokens += _names(line, token, letters, bool(tokens) and tokens[-1].kind == "BELOW")
        elif token.kind == "NAME" or (
            token.kind == "SUM"
            and re.match(r" *([a-z]{2,} |[,.:]|$)", line[token.end :])
            and not re.match(" *(min|max|abs) ", line[token.end :])
        ):
            tokens.append(token._replace(kind="WORD", text=token.text.replace("Σ", "sum")))
        else:
            tokens.append(token)
    return _paired(line, tokens)


def _is_word(token: Token, near: list[Token], letters: Mapping[str, set[str]]) -> bool:
    """Several letters are a product or a name only if a sign or a subscript ties them in."""
    text = token.text
    if text in letters or len(text) == 1:
        return (
            text in ("a", "A", "I")
            and text not in letters
            and not any(x.kind in _JOINS for x in near)
        )
    touching = [x for x in near if x.end == token.start or x.start == token.end]
    if text.lower() in BUILT_IN:
        return not any(x.kind == "OPEN" and x.start >= token.end for x in near)
    if _SMALL_WORD.fullmatch(text.lower()) and not any(x.kind == "BELOW" for x in touching):
        return True
    is_called = any(x.start == token.end and x.kind in ("OPEN", "BELOW") for x in touching)
    if all(letter in letters for letter in text) and len(text) <= 3:
        return not (is_called or any(x.kind in (*_JOINS, "NUMBER", "BAR", "CLOSE") for x in near))
    return not (is_called or any(x.kind in _JOINS - {"SIGN", "DOTS", "REL"} for x in touching))


def _names(
    line: str, token: Token, letters: Mapping[str, set[str]], is_below: bool
) -> Iterator[Token]:
    """The longest known name first, so that w_0 and Z_j are not taken for entries of a family."""
    at = token.start
    if token.text.lower() in BUILT_IN:
        yield token._replace(kind="FUNCTION", text=token.text.lower())
        return
    while at < token.end:
        found = ((name, _spelling(name).match(line, at)) for name in letters)
        ends = {name: each.end() for name, each in found if each and not (is_below and name[1:])}
        name = max(ends, key=ends.__getitem__, default=line[at])
        end = ends.get(name, at + 1)
        if name not in letters and line[end : end + 1] == "'":
            name, end = f"{name}'", end + 1
        kinds, after = letters.get(name, set()), line[end : end + 1]
        if is_below:
            kind = "LETTER"
        elif "FAMILY" in kinds and (after in ("_", "[") or kinds == {"FAMILY"}):
            kind = "FAMILY"
        else:
            kind = "FUNCTION" if "FUNCTION" in kinds else "LETTER"
        yield Token(kind, name, at, end)
        at, is_below = end, False


def _spelling(name: str) -> re.Pattern[str]:
    """w_0 may be typed w0, w_{0} or w[0], and d^* as d^{*}."""
    letter, below, above = re.fullmatch(r"(?s)([^_^]*)(?:_([^^]*))?(?:\^(.*))?", name).groups("")  # type: ignore[union-attr]
    below, above = re.escape(below), re.escape(above)
    pattern = re.escape(letter) + (rf"(_?{below}(?!\d)|_?[{{\[]{below}[}}\]])" if below else "")
    return re.compile(pattern + (rf"(\^?{above}|\^\{{{above}\}})" if above else ""))


def _paired(line: str, tokens: list[Token]) -> list[Token]:
    """Tell an opening bar from a closing one, and a remark in brackets from a formula."""
    opened: list[int] = []
    comparing: set[int] = set()  # the brackets that directly hold a comparison
    for at, token in enumerate(tokens):
        if token.kind == "BAR":
            closes = bool(opened) and tokens[opened[-1]].kind == "OPEN_BAR"
            closes = closes and tokens[at - 1].kind in _ENDS_A_FACTOR
            token = tokens[at] = token._replace(kind="CLOSE_BAR" if closes else "OPEN_BAR")
        if token.kind in ("OPEN", "OPEN_BAR"):
            opened.append(at)
        elif token.kind in ("CLOSE", "CLOSE_BAR") and opened:
            first = opened.pop()
            has_words = any(each.kind == "WORD" for each in tokens[first:at])
            is_limit = bool(first) and tokens[first - 1].kind in ("SUM", "BELOW")
            is_aside = first in comparing and not (opened or is_limit)
            if token.kind == "CLOSE" and (has_words or is_aside):
                for end in (first, at):
                    tokens[end] = tokens[end]._replace(kind="MARK")
                tokens[first:at] = [
                    t._replace(kind="MARK") if t.kind == "COMMA" and is_aside else t
                    for t in tokens[first:at]
                ]
        elif token.kind == "REL" and opened:
            comparing.add(opened[-1])
        elif token.kind == "COMMA" and not opened:
            tokens[at] = token._replace(kind="MARK")
        if len(opened) > DEEPEST:
            raise unreadable(line, token.start, f"Brackets may be nested only {DEEPEST} deep.")
    return tokens
