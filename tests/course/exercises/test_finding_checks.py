"""Which checks a sheet runs on, what they may import, and what happens when they break."""

import ast
import os
import re
import subprocess
import sys
from importlib import import_module

import pytest
from sheet_support import NAMES, ROOT, checks_file

from gtdue import InputError
from gtdue_course.exercises import _feedback, answer_key, open_sheet
from gtdue_course.exercises._checks import digest

CHECKS = """\
from gtdue_course.exercises import ByHand, Counterexample, Part

EXERCISES = {{
    "riddle": ByHand((2,), lambda group: True, lambda group: [Part("x", {answer}, "No.")]),
    "broken": Counterexample(("x",), lambda x: 1 / 0),
}}
"""


def write(path, answer=1):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(CHECKS.format(answer=answer))
    return path


def answer_of(sheet):
    return sheet._exercises["riddle"].parts(None)[0].right


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("folder", [".", "exercises", "exercises/solutions/source"])
def test_a_course_folders_checks_come_before_the_stock_ones(folder, tmp_path, monkeypatch):
    write(tmp_path / "exercises/checks/03_other_name.py", 3)
    write(tmp_path / "exercises/checks/12_new.py", 12)
    (tmp_path / folder).mkdir(parents=True, exist_ok=True)
    monkeypatch.chdir(tmp_path / folder)
    assert [answer_of(open_sheet(number, "s1")) for number in ("03", "12")] == [3, 12]
    assert answer_key("12", "s1")[0][2] == "x = 12"
    assert answer_key("04", "s1")[0][0] == "slack"


def test_a_students_script_is_not_taken_for_checks(tmp_path):
    write(tmp_path / "03_scratch.py")
    assert answer_key("03", "s1")[0][0] == "balance"


def test_two_files_of_one_number_are_refused(tmp_path):
    write(tmp_path / "checks/12_a.py"), write(tmp_path / "checks/12_b.py")
    with pytest.raises(InputError, match="12_a.py and .*12_b.py have the same number"):
        open_sheet("12", "s1")


def test_a_sheet_with_its_own_checks_never_runs_on_the_stock_ones(tmp_path, capsys):
    stock = checks_file(NAMES[3])
    own = write(tmp_path / stock.name, 7)
    named = f"{own.name}@{digest(own)}"
    (tmp_path / "checks").mkdir()
    (tmp_path / "checks" / stock.name).write_bytes(stock.read_bytes())
    own.write_bytes(b"\r\n".join([*own.read_bytes().splitlines(), b""]))
    assert answer_of(open_sheet("03", "s1", checks=named)) == 7 and not capsys.readouterr().out

    write(own, 8)
    assert answer_of(open_sheet("03", "s1", checks=named)) == 8
    assert "not the version that this sheet was made with" in capsys.readouterr().out

    own.unlink()
    with pytest.raises(InputError, match=f"checks of its own. Put the file {own.name}"):
        open_sheet("03", "s1", checks=named)


def test_grading_loads_its_own_file_and_no_other(tmp_path, monkeypatch):
    theirs = write(tmp_path / "checks/12_new.py", 1)
    monkeypatch.setenv("GTDUE_GRADED_CHECKS", str(write(tmp_path / "recorded.py", 2)))
    assert answer_of(open_sheet("12", "s1", checks=f"12_new.py@{digest(theirs)}")) == 2
    (tmp_path / "recorded.py").unlink()
    with pytest.raises(InputError, match="recorded.py: cannot read"):
        open_sheet("12", "s1")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\nEXERCISES = oops", "12_new.py, line 2: NameError"),
        ("def f(:", r"SyntaxError.*line 1"),
        ("EXERCISES = {'a': 1}", "expected a dict such as"),
    ],
)
def test_a_file_that_does_not_load_is_named(text, message, tmp_path):
    write(tmp_path / "checks/12_new.py").write_text(text)
    with pytest.raises(InputError, match=message):
        open_sheet("12", "s1")


def test_each_verdict_is_in_the_metadata_and_a_crash_is_our_fault(tmp_path, monkeypatch):
    write(tmp_path / "checks/12_new.py")
    sheet, shown = open_sheet("12", "s1"), []
    monkeypatch.setattr(_feedback, "get_ipython", object)
    monkeypatch.setattr(_feedback, "display", lambda x, metadata: shown.append((x, metadata)))
    for name, answer in (("riddle", 1), ("riddle", 2), ("riddle", ...), ("broken", 1)):
        sheet.check(name, answer)
    assert [facts["gtdue"]["verdict"] for _, facts in shown] == ["right", "wrong", "blank", "fault"]
    said = repr(shown[-1][0])
    assert "our fault" in said and "12_new.py, line 5: ZeroDivisionError" in said
    with pytest.raises(AssertionError, match="Not checked"):
        sheet.grade("broken", 1)


def test_under_nbgraders_validate_a_blank_answer_raises(tmp_path, monkeypatch):
    write(tmp_path / "checks/12_new.py")
    monkeypatch.setenv("NBGRADER_EXECUTION", "validate")
    sheet = open_sheet("12", "s1")
    sheet.check("riddle", 1)
    with pytest.raises(AssertionError, match="Not answered"):
        sheet.check("riddle", ...)


def test_the_stock_checks_import_only_public_names_and_the_guide_has_them_all():
    nodes = (node for name in NAMES for node in ast.parse(checks_file(name).read_bytes()).body)
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and node.module.startswith("gtdue"):
            module = import_module(node.module)
            public = getattr(module, "__all__", [x for x in vars(module) if x[0] != "_"])
            assert "._" not in node.module and {x.name for x in node.names} <= set(public)
    guide = (ROOT / "docs/exercises.md").read_text(encoding="utf-8")
    words = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", guide))))
    for part in ("", ".read", ".pricing", ".working"):
        assert set(import_module(f"gtdue_course.exercises{part}").__all__) <= words


def test_every_kind_of_check_runs_with_what_a_browser_has():
    script = """
import sys, threading
class Absent:
    def find_spec(name, *_):
        if name in ("matplotlib", "numpy", "ipywidgets", "psutil"):
            raise ModuleNotFoundError(name)
sys.meta_path.insert(0, Absent)
from IPython import InteractiveShell
from gtdue import Group
from gtdue_course.exercises import open_sheet
from gtdue_course.notation import T, n, w0
import sympy
InteractiveShell.instance()
threading.Thread.start = None
sheets = [open_sheet(f"{number:02d}", "s1") for number in range(11)]
sheets[5].check("trim", lambda d, C: list(map(min, d, C)))
sheets[5].check("padding", sympy.Symbol("h") * (T + n * w0))
sheets[5].check("mirror", (3, Group("G1", 1, [1], [1], 2)))
sheets[5].check("assembly", "GCIEAH")
sheets[5].check("trimming", ([1, 2, 3, 4], 0))
sheets[5].check("trim", lambda d, C: C)
"""
    done = subprocess.run([sys.executable, "-X", "utf8", "-c", script], capture_output=True)
    said = done.stdout.decode()
    assert (said.count("✓ Right."), said.count("✗ Not yet.")) == (4, 2), done.stderr.decode()
    assert said.count("DIF schedule, cost") == 2  # the charts, as tables


def test_a_verdict_can_be_piped_under_a_legacy_code_page():
    script = (
        "from gtdue_course.exercises import open_sheet\n"
        "sheet = open_sheet('03', 's1')\n"
        "sheet.check('median_position', lambda w, w_0: 0)\n"
        "sheet.check('assembly', list('ABC'))"
    )
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True)
    assert (done.stderr, done.stdout.count(b"Not yet.")) == (b"", 2)
