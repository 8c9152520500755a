"""Sphinx's settings for the book."""

import re
from hashlib import sha256
from pathlib import Path
from typing import Any

from docutils import nodes
from pygments.lexers import TextLexer
from sphinx.highlighting import lexers

lexers["csv"] = TextLexer()

project = "gtdue"
extensions = ["myst_nb", "sphinx.ext.mathjax", "sphinx-mathjax-offline"]
extensions += ["sphinx.ext.githubpages"]  # without its .nojekyll, Pages drops folders like _static

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"  # the tests keep the saved outputs true
nb_render_markdown_format = "myst"
nb_code_prompt_show, nb_code_prompt_hide = "Show the code", "Hide the code"
# A reader's own formulas are typeset too, and may not hold links or styles.
mathjax3_config = {
    "loader": {"load": ["ui/safe"]},
    "startup": {"elements": [".math:not(.verdict details *)"]},  # static/typeset.js does the rest
    "options": {"safeOptions": {"allow": {"URLs": "none", "styles": "none"}}},
}

html_theme = "furo"
html_title = "Due dates under group technology"
html_static_path = ["static", "../explorers/dragging.js"]
html_favicon = "static/icon.svg"
html_css_files = sorted(path.name for path in Path(__file__).with_name("static").glob("*.css"))
html_js_files: list[tuple[str, dict[str, Any]]] = [
    (f"{name}.js", {"defer": "defer"})
    for name in ("dragging", "explorer", "lecture", "place", "fit", "typeset", "print", "live")
]
html_js_files += [("policy.js", {"priority": 0})]
html_show_copyright = False
html_show_sourcelink = False
html_copy_source = False
html_theme_options: dict[str, Any] = {"top_of_page_buttons": []}
html_show_search_summary = False  # summaries are fetched, which a page opened from disk may not do


def number_formulas(_app: Any, page: Any) -> None:
    """Set a formula's tag beside it. MathJax would join the two in a table that cannot wrap."""
    for formula in page.findall(nodes.math_block):
        parts = re.split(r"\\tag\{(\w+)\}", formula.astext())
        if len(parts) == 3:
            formula[:], formula["number"] = [nodes.Text(parts[0] + parts[2])], parts[1]


def load_mathjax(_app: Any, name: str, _template: str, context: Any, _page: Any) -> None:
    """A notebook's outputs and written proofs may have formulas, even if its text has none."""
    if name.startswith(("notebooks/", "exercises/")):
        context["has_maths_elements"] = True


# For screen readers, in markup of Sphinx, Furo and MyST-NB that no setting reaches.
MENDS = {
    'role="heading">': 'role="heading" aria-level="2">',
    '<aside class="sidebar-drawer"': '<aside aria-label="The book" class="sidebar-drawer"',
    '<aside class="toc-drawer': '<aside aria-label="This page" class="toc-drawer',
    '<summary aria-label="Toggle hidden content">': "<summary>",
}


def mend_markup(app: Any, _error: Exception | None) -> None:
    for page in Path(app.outdir).rglob("*.html"):
        text = page.read_text(encoding="utf-8")
        for fault, mended in MENDS.items():
            text = text.replace(fault, mended)
        page.write_text(_without_inline_scripts(text, Path(app.outdir)), encoding="utf-8")


def _without_inline_scripts(text: str, book: Path) -> str:
    """Sphinx and Furo write some, and a strict host forbids them. Each becomes a file."""
    root = "".join(re.findall(r'data-content_root="(.*?)"', text)[:1])

    def as_file(script: re.Match[str]) -> str:
        name = f"_static/inline-{sha256(script[1].encode()).hexdigest()[:12]}.js"
        (book / name).write_text(script[1], encoding="utf-8")
        return f'<script src="{root}{name}"></script>'

    return re.sub(r"(?s)<script>(.*?)</script>", as_file, text)


def setup(app: Any) -> None:
    app.connect("build-finished", mend_markup)
    app.connect("html-page-context", load_mathjax, priority=100)
    app.connect("doctree-read", number_formulas)
