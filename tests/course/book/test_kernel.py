"""The browser's kernel, which is plain Python, run natively."""

import json

import pytest

from gtdue import Group, Instance, Plan, evaluate
from gtdue_course.book.kernel import cells, pictures, shell, ticks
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
    assert texts(run("a = 1 +", "a"))[0].startswith(
        f"{cells.ABOVE.format('a = 1 +')}\nLine 1\n    a = 1 +"
    )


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


START = """import sympy as sp
from gtdue_proofs import check_at_most, check_chain, check_equal, named
x, y = sp.symbols("x y", positive=True)"""


@pytest.fixture
def proofs(monkeypatch):
    """The checks that are really made, by a kernel that has kept nothing yet."""
    made = []

    def evaluate_and_note(code, names):
        made.extend(name for name in code.co_names if name.startswith("check_"))
        return eval(code, names)

    monkeypatch.setattr(ticks, "_kept", {})
    monkeypatch.setattr(ticks, "eval", evaluate_and_note, raising=False)
    return made


def test_a_tick_is_proved_once_for_all_the_cells_below_it(proofs):
    page = [
        START,
        "@named('g')\ndef g(t): return t + y\nfacts = [x <= 3]",
        "one = check_at_most(x, g(x), given=facts)\none",
        "two = check_chain(g(x), x, x - 1, given=facts, using=[one])\ntwo",
        "bool(two)",
    ]
    run(*page[:3])
    run(*page[:4])
    run(*page[:3])  # the cell that is asked for always runs
    assert len(proofs) == 3
    page[1] += "\nunused = 1"
    page[0] += "  # a remark"
    assert texts(run(*page)) == ["True"]
    assert len(proofs) == 5  # the text of g's cell has changed
    page[0] += " that goes on"
    assert texts(run(*page)) == ["True"]
    assert len(proofs) == 5


@pytest.mark.parametrize(
    ("above", "claim", "below", "old", "new"),
    [
        ("", "check_at_most(0, x)", "", "positive", "real"),
        ("k = 1", "check_at_most(k, x + 1)", "", "k = 1", "k = 2"),
        ("", "check_at_most(1, x + 1)", "", "(1,", "(2,"),
        ("v = x", "check_equal(v / v, 1)", "", "v = x", "v = y - 1"),
        ("facts = [x >= 2]", "check_at_most(1, x, given=facts)", "", "[x >= 2]", "[x >= 2][1:]"),
        ("k = 1\ndef f(): return k", "check_at_most(f(), x + 1)", "", "k = 1", "k = 2"),
        ("k = 1\n@named('f')\ndef f(t): return t + k", "check_at_most(x, f(x))", "", "1", "-1"),
        ("k, v = 1, x", "check_at_most(eval('k'), v + 1)", "", "= 1,", "= 2,"),
        ("h = named('h', [x >= 2])", "check_at_most(1, x, given=[h])", "", ">= 2", "<= 2"),
        ("class A: k = 1", "check_at_most(A.k, x + 1)", "", "k = 1", "k = 2"),
        ("import random as r\nr.seed(1)", "check_at_most(r.randrange(9), x + 2)", "", "(1)", "(0)"),
        ("ks = [5, 1]", "check_at_most(ks.pop(), x + 1)", "other = ks", "r = ks", "r = ks[-1]"),
        ("", "check_at_most(0, x)", "tick.heading = 'Mine'", "tick.heading = 'Mine'", ""),
    ],
)  # fmt: skip
def test_what_a_cell_shows_does_not_depend_on_earlier_runs(proofs, above, claim, below, old, new):
    before = [START, above, f"tick = {claim}", f"other = 0\n{below}", "tick, other"]
    after = [source.replace(old, new) for source in before]
    shown_before = texts(run(*before))
    shown_after = texts(run(*after))
    ticks._kept.clear()
    assert shown_after == texts(run(*after)) != shown_before


def test_a_new_dummy_matters_to_a_kept_tick_only_where_it_is_free(proofs):
    sums = "u = sp.Dummy('u', integer=True)\ntotal = sp.Sum(x, (u, 1, 3))"
    page = [
        START,
        sums,
        "one = check_equal(total, 3 * x)\ntwo = check_at_most(u, u + 1)",
        "one, two",
    ]
    assert texts(run(*page)) == texts(run(*page))
    assert proofs == ["check_equal", "check_at_most", "check_at_most"]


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


def as_in_a_notebook(sources):
    """The last cell's value, with every cell run in turn."""
    names = {}
    exec("\n".join(sources[:-1]), names)
    return repr(eval(sources[-1], names))


@pytest.mark.parametrize(
    "sources",
    [
        ["facts = []", "facts.append(1)", "facts"],
        ["facts = [0]", "facts[0] = 1", "facts"],
        ["facts = [0, 1]", "del facts[0]", "facts"],
        ["facts = [0, 1]", "first = facts.pop()", "facts"],
        ["facts = []", "other = facts", "other += [1]", "facts"],
        ["facts = []", "both = [facts]", "facts.append(1)", "both"],
        ["facts = []", "def add(x): facts.append(x)", "add(1)", "facts"],
        ["def add(to): to.append(1)", "facts = []", "add(facts)", "facts"],
        ["k = 1", "def bump():\n    global k\n    k += 1", "bump()", "k"],
        ["k = 1\ndef f(): return k", "k = 2", "f()"],
        ["def f(): return k", "g = f", "k = 2", "g()"],
        ["k = 1", "if k > 1: k = 5", "k"],
        ["k = 1", "for k in []: pass", "k"],
        ["import random", "random.seed(1)", "random.random()"],
        ["from heapq import heappush\nrow = [2]", "heappush(row, 1)", "row"],
        ["class Bag:\n    def put(self, x): self.x = x", "bag = Bag()", "bag.put(1)", "bag.x"],
    ],
    ids="; ".join,
)
def test_a_cell_gives_what_it_would_in_a_notebook(sources):
    assert texts(run(*sources)) == [as_in_a_notebook(sources)]


def test_a_cell_that_changes_only_its_own_list_is_not_needed():
    assert needed(["k = 1", "rows = [k]\nrows.append(k)", "k"], 2, 2) == [0]


def test_a_comparison_in_a_cell_above_is_refused_although_the_tick_was_kept(proofs):
    page = [START, "facts = [x >= 2]", "tick = check_at_most(1, x, given=facts)", "tick"]
    assert "Proved" in texts(run(*page))[0]
    page[1] = "facts = [(y == 1) | (x >= 2)]"
    assert "`y == 1` became" in json.dumps(run(*page))


def test_a_reply_says_which_cell_above_has_failed_and_what_every_cell_now_needs():
    request = {"sources": ["a = 1", "b = a / 0", "b", "a"], "first": 2, "last": 2, "allNeeds": True}
    replies = []
    cells.serve(json.dumps(request), lambda reply: replies.append(json.loads(reply)))
    assert (replies[-1]["failed"], replies[-1]["allNeeds"]) == (1, [[], [0], [0, 1], [0]])
