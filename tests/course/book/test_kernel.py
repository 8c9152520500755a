"""The browser's kernel, which is plain Python, run natively."""

import json

import pytest

from gtdue import Group, Instance, Plan, evaluate
from gtdue_course.book.kernel import cells, pictures, shell
from gtdue_course.book.kernel.needs import needed


def run(*sources, first=None, **options):
    last = len(sources) - 1
    request = {"sources": sources, "first": last if first is None else first, "last": last}
    replies = []
    cells.serve(json.dumps(request | options), lambda reply: replies.append(json.loads(reply)))
    return [output for reply in replies for output in reply.get("outputs", ())]


def texts(outputs):
    return [
        "\n".join(o.get("traceback", ())) or o.get("text") or o["data"]["text/plain"]
        for o in outputs
    ]


@pytest.mark.parametrize(
    ("sources", "expected"),
    [
        (["a = 1", "b = 2", "c = a", "c"], [0, 2]),
        (["a = 1", "a = 2", "a"], [1]),
        (["a = 1", "a += 1", "a"], [0, 1]),
        (["k = 1", "def f(k): return [k for j in k]", "f([])"], [1]),
        (["j = 1", "x = [j for j in []]", "x, j"], [0, 1]),
        (["k = 1", "def f(): return lambda: k", "f"], [0, 1]),
        (["sum = 0", "sum([1])"], [0]),
        (["slow = 1", "a = 1\ncheck(slow)\nassert slow", "a"], [1]),
        (["from math import *", "b = 1", "pi"], [0]),
        (["a = 1", "a = (", "a"], [1]),
    ],
)
def test_a_cell_needs_the_latest_definition_of_each_name_that_it_uses(sources, expected):
    assert needed(sources, len(sources) - 1, len(sources) - 1) == expected


def test_cells_above_run_silently_and_leave_nothing_for_the_next_run():
    above = "print('hello')\nrows = [1]\nrows.append(2)\nassert False"
    assert texts(run(above, "rows.pop()")) == texts(run(above, "rows.pop()")) == ["2"]
    assert "NameError" in texts(run("rows"))[0]


def test_the_page_hears_of_each_cell_above_as_it_ends():
    replies = []
    request = {"sources": ["a = 1", "b = a", "c = 2", "b"], "first": 3, "last": 3}
    cells.serve(json.dumps(request), replies.append)
    assert [json.loads(reply).get("index") for reply in replies] == [None, None, 3]


def test_an_error_names_the_readers_line_and_ends_the_run_unless_told_otherwise():
    sources = ["print('before')\nimport json\njson.loads('')", "exit(3)", "7"]
    printed, error = texts(run(*sources, first=0))
    assert printed == "before\n"
    assert error.startswith("Line 3: json.loads('')\njson.decoder.JSONDecodeError")
    assert texts(run("raise SystemExit", "7", first=0, keepGoing=True))[1:] == ["7"]
    assert texts(run("a = 1 +", "a"))[0].startswith(f"{cells.ABOVE}\nLine 1\n    a = 1 +")


def test_a_loop_that_prints_is_cut_short():
    outputs = run("for i in range(5_000): print(i)\nfor i in range(500): display(i); print(i)")
    assert len(outputs) <= shell.MOST_OUTPUTS + 1
    assert outputs[0]["text"].endswith(shell.CUT)
    assert len(outputs[0]["text"]) == shell.MOST_CHARACTERS + len(shell.CUT)


def test_a_verdict_is_kept_however_much_was_shown_before_it():
    outputs = run("display(*range(500))\ndisplay('no', metadata={'gtdue': {'verdict': 'wrong'}})")
    assert outputs[-1]["metadata"] == {"gtdue": {"verdict": "wrong"}}


def test_the_checker_can_read_a_cells_source():
    start = "from sympy.abc import x\nfrom gtdue_proofs import check_equal"
    assert "presuming x" in texts(run(start, "check_equal(x / x, 1)"))[0]


def test_the_chart_places_each_mark_by_its_time_and_keeps_names_as_text():
    shop = Instance([Group('<b>"', 2, [2, 6], [1, 1], 1)])
    schedule = evaluate(shop, "CON", Plan(due_dates={'<b>"': 5}))
    chart = pictures.Gantt(schedule, "<i>")._repr_mimebundle_()[pictures.CHART]
    marks = [
        ("setup", 0, 20),
        ("job", 40, 60),
        ("early", 40, 10),
        ("tardy", 50, 50),
        ("due", 50, 0),
    ]
    for kind, left, width in marks:
        assert f'class="{kind}" style="left: {left}.00%; width: {width}.00%"' in chart
    assert '<b>"' not in chart and "<i>" not in chart
