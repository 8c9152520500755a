"""Students' Markdown, formulas and tables as HTML that runs nothing and fetches nothing."""

import html
import re
from collections.abc import Mapping
from functools import cache
from typing import Any
from xml.etree.ElementTree import tostring

import nh3
from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

_MATHML = "math mrow mi mn mo ms mtext mspace msub msup msubsup mfrac msqrt mroot mstyle munder"
_MATHML += " mover munderover mtable mtr mtd mpadded mphantom menclose"
_LAYOUT = "display displaystyle mathvariant stretchy fence form accent width lspace rspace"
_LAYOUT += " minsize maxsize linethickness columnalign scriptlevel movablelimits"
_SPELLINGS = {  # what the converter sets badly, and what it sets well
    r"\{(aligned|align|eqnarray\*?)\}": "{align*}",
    r"\\(begin|end)\{equation\*?\}": "",
    r"(?<!\\left)(?<!\\right)\\[lr]vert\b": "|",
}
_TEXT = "p div br b i em strong code pre sub sup ul ol li table thead tbody tr th td"
_PICTURE = re.compile(r"data:image/(png|jpeg|gif|webp);base64,[\w+/=\s]+")
_IMG_TAG = re.compile(r"""<img\s[^<>]*?src=["']((?:data|attachment):[^"'<>]+)["'][^<>]*>""")
_ENCODED = re.compile(r"(?<=base64,)[\w+/=]{80,}")


def typeset(text: str, pictures: Mapping[str, Mapping[str, str]] | None = None) -> Markup:
    """HTML in the text stays text. A pasted picture that the text does not place comes last."""
    addresses = {
        name: f"data:{kind};base64,{data}"
        for name, bundle in (pictures or {}).items()
        for kind, data in bundle.items()
    }
    unplaced = dict(addresses)
    text = _IMG_TAG.sub(r"![](<\1>)", text)
    page = markdown().render(text, {"addresses": addresses, "unplaced": unplaced})
    return Markup(page) + Markup("").join(picture(each, name) for name, each in unplaced.items())


def typeset_line(text: str) -> Markup:
    return Markup(markdown().renderInline(text))


def picture(address: str, description: str) -> Markup:
    if not _PICTURE.fullmatch(address):
        return Markup("[a picture that is not in the notebook: {}]").format(address[:80])
    return Markup('<img src="{}" alt="{}">').format(address, description or "A pasted picture")


def cleaned(output: str) -> Markup:
    """The words and tables of a cell's HTML output."""
    return Markup(nh3.clean(output, tags=set(_TEXT.split()), attributes={"*": {"colspan"}}))


def without_base64(text: str) -> str:
    return _ENCODED.sub("…", text)


@cache
def markdown() -> MarkdownIt:
    """The parser, which the exam uses too."""
    parser = MarkdownIt("js-default", {"html": False}).disable("autolink")
    parser.use(dollarmath_plugin, allow_labels=False, allow_blank_lines=True, double_inline=True)
    parser.use(amsmath_plugin)
    for kind in ("math_inline", "math_inline_double", "math_block", "amsmath"):
        parser.add_render_rule(kind, _formula)
    for kind, rule in (("image", _image), ("text", _text), ("link_open", _nothing)):
        parser.add_render_rule(kind, rule)
    parser.add_render_rule("link_close", _link_address)
    return parser


def _formula(_: Any, tokens: Any, at: int, *__: Any) -> str:
    """MathML, which browsers typeset by themselves. What does not convert is shown as typed."""
    tex, inline = tokens[at].content, tokens[at].type == "math_inline"
    try:
        plain = tex
        for pattern, replacement in _SPELLINGS.items():
            plain = re.sub(pattern, replacement, plain)
        tree = convert_to_element(plain, display="inline" if inline else "block")
    except Exception:  # the converter has an error of its own for each kind of slip
        return f"<code>{html.escape(tex)}</code>"
    for element in tree.iter():
        element.text = html.unescape(element.text or "")  # it leaves entities in the text
    return nh3.clean(
        tostring(tree, "unicode", short_empty_elements=False),
        tags=set(_MATHML.split()),
        attributes={"*": set(_LAYOUT.split())},
    )


def _image(_: Any, tokens: Any, at: int, __: Any, env: dict[str, Any]) -> str:
    address = markdown().normalizeLinkText(tokens[at].attrs["src"])
    name = address.removeprefix("attachment:")
    env.get("unplaced", {}).pop(name, None)
    return str(picture(env.get("addresses", {}).get(name, address), tokens[at].content))


def _text(_: Any, tokens: Any, at: int, *__: Any) -> str:
    return html.escape(without_base64(tokens[at].content))


def _nothing(*_: Any) -> str:
    return ""


def _link_address(_: Any, tokens: Any, at: int, *__: Any) -> str:
    opening = next(token for token in reversed(tokens[:at]) if token.type == "link_open")
    return f" ({html.escape(opening.attrs['href'][:200])})"
