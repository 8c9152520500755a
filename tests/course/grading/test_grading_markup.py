"""What a feedback page makes of a student's text."""

import re

import grading_support  # noqa: F401 (skips this file without the instructor extra)
import pytest

from gtdue_course.grading._markup import cleaned, typeset

DATA = "QUJD" * 100


def visible(page):
    return re.sub("<[^>]*>", "", page)


@pytest.mark.parametrize(
    "text",
    [
        "![](attachment:my%20page.png)",
        '<img src="attachment:my page.png" width=300>',
        f"![image.png](data:image/png;base64,{DATA})",
        f'<img alt="x" src="data:image/png;base64,{DATA}"/>',
        "No mention of it.",
    ],
)
def test_a_pasted_picture_is_shown_once_and_never_as_text(text):
    page = typeset(text, {} if "data:" in text else {"my page.png": {"image/png": DATA}})
    assert page.count(f'<img src="data:image/png;base64,{DATA}"') == 1
    assert "QUJD" not in visible(page) and "attachment" not in page


def test_formulas_and_tables_are_typeset():
    page = typeset(
        "| $k$ | pull |\n|---|---|\n| 1 | $w_0 < T$ |\n\n"
        "$$\\begin{aligned} a &\\le b \\\\ &= c \\end{aligned}$$"
    )
    assert "<td>1</td>" in page and "<msub><mi>w</mi><mn>0</mn></msub><mo>&lt;</mo>" in page
    assert page.count("<mtr>") == 2 and "≤" in page and "&amp;" not in page


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("<script>f()</script>", "&lt;script&gt;f()"),
        (r"$\text{<img src=x>}$", "&lt;img"),
        (r"$\href{https://example.org}{x}$", "x"),
        (r"$\frac{<b>$", "&lt;"),
        ("![a](https://example.org/a.png)", "not in the notebook: https://example.org/a.png"),
        ("[here](https://example.org)", "here (https://example.org)"),
        (f"![](data:image/svg+xml;base64,{DATA})", "base64,…"),
    ],
)
def test_anything_else_stays_text(text, kept):
    page = typeset(text)
    assert kept in visible(page)
    assert not re.search(r"<(script|img|a|b)\b|<[^>]*href", page)


def test_an_output_keeps_its_table_and_loses_its_script():
    output = '<table onclick="f()"><tr><td>1</td></tr></table><script>f()</script>'
    assert cleaned(output) == "<table><tbody><tr><td>1</td></tr></tbody></table>"
