"""The worked solution: its numbers, and that names stay text in both formats."""

import html
import re
import shutil
import subprocess
from fractions import Fraction

import mistune
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gtdue import (
    METHODS,
    Group,
    InputError,
    Instance,
    exhaustive_search,
    paper_example,
    random_instance,
)
from gtdue_course.worked import worked_solution

AWKWARD_NAMES = [
    r"$x$ \(y\) \input{missing}",
    "<b>a</b> &amp; | b",
    "**c** _d_ `e` ~~f~~ ",
    "[g](h) ![i](j) @@0@@",
    "100% #1 ^_^ {",
    "www.example.org http://example.org",
    "[1]",
    "*",
    "Müller Łódź 中文",
]
AWKWARD = Instance([Group(name, 1, [2], [3], 1, [name]) for name in AWKWARD_NAMES])
EXTREME = Instance(
    [
        Group("thirds", Fraction(1, 3), [Fraction(5, 2), Fraction(2, 7)], [1, Fraction(1, 3)], 9),
        Group("free", 0, [1, 2], [0, 0], 0, ["W" * 300, "two\nlines"]),
        Group("floats", 0.1, [1 / 3, 2e-9, 1e30, 2 / 7], [1 / 7, 3.3, 1 / 9, 5 / 3], 0.2),
        Group("huge", 10**40, [10**30 + 1, Fraction(10**20 + 1, 3**30)], [7, 8], 3),
        *random_instance([70] + [1] * 45).groups,
    ]
)


def tables(markdown, *headers):
    """Each table that has these headers, as a list of just those columns."""
    for block in markdown.split("\n\n"):
        rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in block.splitlines()]
        if set(headers) <= set(rows[0]):
            yield [[row[rows[0].index(header)] for row in rows[2:]] for header in headers]


def value(tex):
    """The exact value of a number, or of sums and products of numbers."""
    text = re.sub(r"\\tfrac{(\d+)}{(\d+)}", r"\1/\2", tex).strip("$").replace("−", "-")
    total = 0
    for term in text.split("+"):
        left, _, right = term.partition(r"\cdot")
        total += Fraction(left.strip()) * Fraction(right.strip() or 1)
    return total


def test_example_1_shows_the_numbers_of_the_paper():
    text = worked_solution(paper_example(), "con").markdown
    assert re.findall(r"right pull at \$k = (\d)", text) == ["2", "2", "3"]
    assert [" ".join(W) for _, W in tables(text, "left pull", "$W_j$")] == [
        " 2 4 3",
        " 1 4 5 3",
        " 5 9 11 10 7",
    ]
    assert list(tables(text, "group", r"$\theta$")) == [
        [["G3", "G1", "G2"], ["$5.6$", "$7$", "$24$"]]
    ]
    assert re.findall(r"\$d = C_{(\d)} = (\d+)", text) == [("3", "18"), ("2", "38"), ("2", "58")]


@pytest.mark.parametrize(("method", "cost"), [("CON", 389), ("SLK", 324), ("DIF", 739)])
def test_four_steps_end_in_the_cost(method, cost):
    solution = worked_solution(paper_example(), method)
    for text in (solution.markdown, solution.latex, solution._repr_markdown_()):
        assert re.findall(r"Step (\d)\. ", text) == ["1", "2", "3", "4"]
        assert text.removesuffix("\\end{document}\n").strip().endswith(rf"\mathbf{{{cost}}}$.")


NUMBERS = st.sampled_from([0, 1, 2, 5, Fraction(1, 3), Fraction(5, 2)])
ROWS = st.lists(st.tuples(NUMBERS, NUMBERS), min_size=1, max_size=3)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.lists(st.tuples(NUMBERS, ROWS, NUMBERS), min_size=1, max_size=2), st.sampled_from(METHODS)
)
def test_the_arithmetic_on_the_page_is_right(data, method):
    instance = Instance(
        [Group(f"G{i}", s, *zip(*rows, strict=True), w_0) for i, (s, rows, w_0) in enumerate(data)]
    )
    text = worked_solution(instance, method).markdown
    optimum = exhaustive_search(instance, method).cost
    assert value(re.search(r"\\mathbf{(.*)}\$", text)[1]) == optimum

    [(by_coefficients, by_definition)] = tables(text, "sum", "Step 4")
    assert by_coefficients == by_definition
    assert sum(map(value, by_definition)) == optimum

    due = {"CON": "$d$", "SLK": "$p_j + q$", "DIF": "$d_j$"}[method]
    timetables = list(tables(text, "$C_j$", due, "$L_j$", "$w_j$", r"$w_j \lvert L_j \rvert$"))
    assert len(timetables) == len(data)
    for columns in timetables:
        for C, d, L, w, cost in (map(value, row) for row in zip(*columns, strict=True)):
            assert (L, cost) == (C - d, w * abs(C - d))

    sentences = re.findall(r"misses cost \$(.*?)\$.*?\$.*? = (.*?)\$, which makes \$(.*?)\$", text)
    assert len(sentences) == len(data)
    for misses, quote, total in sentences:
        [missed], [quoted] = ({*map(value, chain.split("="))} for chain in (misses, quote))
        assert missed + quoted == value(total)


@pytest.mark.parametrize(("method", "letter"), [("CON", "d"), ("SLK", "q")])
def test_a_dear_quote_and_a_weightless_group_are_explained(method, letter):
    instance = Instance([Group("free", 1, [1], [4], 0), Group("dear", 1, [2, 3], [1, 1], 7)])
    text = worked_solution(instance, method).markdown
    assert r"as $7 \ge 2$, so $k = 0$. The weight is $\Omega = \min(7, 2) = 2$" in text
    assert f"Since $k = 0$, ${letter} = 0$." in text
    assert list(tables(text, "group", r"$\theta$")) == [[["dear", "free"], ["$3$", r"$\infty$"]]]
    assert "goes last" in text


def test_only_the_screen_is_shortened():
    solution = worked_solution(random_instance([200] + [1] * 40), "SLK")
    screen = solution._repr_markdown_()
    assert "176 rows left out" in screen and "33 more groups left out" in screen
    assert screen.splitlines()[-1] == solution.markdown.splitlines()[-1]
    assert "left out" not in solution.markdown + solution.latex
    assert sum(len(jobs) for jobs, _ in tables(solution.markdown, "job", "$C_j$")) == 240
    assert len(re.findall(r"& J\d+ &", solution.latex)) == 2 * 240


def test_names_stay_text_in_markdown():
    render = mistune.create_markdown(escape=False, plugins=["table", "strikethrough", "url"])
    text = worked_solution(AWKWARD, "CON").markdown
    page = render(text)
    bold = [re.sub("</?span>", "", name) for name in re.findall("<strong>(.*?)</strong>", page)]
    assert [html.unescape(name) for name in bold] == AWKWARD_NAMES * 3
    assert not {"a", "b", "code", "del", "em", "img"} & set(re.findall(r"<(\w+)", page))
    plain = Instance([Group(f"G{i}", 1, [2], [3], 1) for i in range(len(AWKWARD_NAMES))])
    assert text.count("$") == worked_solution(plain, "CON").markdown.count("$")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize(("instance", "method"), [(AWKWARD, "DIF"), (EXTREME, "SLK")], ids=[1, 2])
def test_one_run_of_pdflatex_fits_everything_on_the_page(instance, method, tmp_path):
    (tmp_path / "key.tex").write_text(worked_solution(instance, method).latex, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "key.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120)
    log = run.stdout.decode(errors="replace")
    assert run.returncode == 0, log
    assert "Overfull" not in log and "Rerun" not in log
    if instance is AWKWARD and shutil.which("pdftotext"):
        text = subprocess.check_output(["pdftotext", "key.pdf", "-"], cwd=tmp_path).decode()
        for name in [*AWKWARD_NAMES[:-1], "[U+4E2D][U+6587]"]:
            assert name.replace(" ", "") in text.replace(" ", "")


def test_an_unknown_method_is_refused_at_once():
    with pytest.raises(InputError, match="expected CON, SLK or DIF"):
        worked_solution(paper_example(), "EDD")
