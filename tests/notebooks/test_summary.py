"""The summary's formulas, read from its own table, are the solver's."""

import re

import nbformat
from hypothesis import given, settings
from lessons import ROOT
from strategies import groups

from gtdue import METHODS, Instance, solve
from gtdue.solver import coefficients, median_position
from gtdue_course import notation

CELLS = {c.id: c.source for c in nbformat.read(ROOT / "notebooks/summary.ipynb", 4).cells}
TO_PYTHON = [
    (r"[$\\]", ""),
    (r"_\{(.+?)\}|_(\w)", r"[\1\2]"),
    (r"(\w+)\[(\w)\] \+ dots \+ \1\[n\]", r"sum(\1[\2:])"),
    (r"lvert (.+) rvert", r"abs(\1)"),
    (r"(.+), or 0 if k = 0", r"0 if k == 0 else \1"),
    (r", else", " else"),
    (r"\] ([dq(])", r"] * \1"),
]


def rows(cell):
    return [line.strip("| ").split(" | ") for line in CELLS[cell].splitlines() if line[:2] == "| "]


def value(row, method, names):
    [formula] = [each[1 + METHODS.index(method)] for each in rows("methods") if each[0] == row]
    for pattern, replacement in TO_PYTHON:
        formula = re.sub(pattern, replacement, formula)
    return eval(formula, names)


@settings(max_examples=40)
@given(groups())
def test_the_three_methods_side_by_side(group):
    w = [group.due_date_cost, *group.position_weights]
    A = [sum(w[1 : j + 1]) for j in range(len(w))]
    k = min(k for k in range(len(w)) if w[0] + A[k] >= A[-1] - A[k])
    assert k == median_position(group)
    for method in METHODS:
        best = solve(Instance([group]), method)
        quote = best.plan.due_dates[group.name]
        names = {"w": w, "A": A, "T": A[-1], "k": k, "eta": [min(each, w[0]) for each in w]}
        names["B"] = [None, *(job.start for job in best.jobs)]
        names["C"] = [None, *(job.completion for job in best.jobs)]
        names["p"] = [None, *(job.completion - job.start for job in best.jobs)]
        names["d"] = names["q"] = [None, *quote] if method == "DIF" else quote
        prices, weight = coefficients(group, method)
        assert value("Weight", method, names) == weight
        cost = value("Cost of quoting", method, names)
        for j, job in enumerate(best.jobs, 1):
            names["j"] = j
            assert value("Price", method, names) == prices[j - 1]
            assert value("Due date", method, names) == job.due_date
            assert value("Best quote", method, names) == (
                quote[j - 1] if method == "DIF" else quote
            )
            cost += w[j] * value("Gap", method, names)
        assert cost == best.cost


def test_every_name_in_code_is_the_notations():
    names = [name for row in rows("symbols") for name in re.findall("`(.+?)`", row[2])]
    assert len(names) > 30
    for name in names:
        assert eval(name, dict(vars(notation))) is not None


def test_every_lesson_links_to_it_before_its_first_section():
    for path in ROOT.glob("notebooks/[0-9]*.ipynb"):
        text = "\n".join(cell.source for cell in nbformat.read(path, 4).cells)
        assert "(summary.ipynb)" in text.partition("\n## ")[0], path.name
