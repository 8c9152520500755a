"""Each usual slip in typing a claim gets advice, and the advice works."""

import json
import re
import subprocess
import sys

import pytest

SHELL = """
import json, sys
from IPython import InteractiveShell
from IPython.utils.capture import capture_output
shell = InteractiveShell.instance()
shell.run_cell("from gtdue_course.notation import *; from gtdue_proofs import *")
notes = {}
for cell in json.load(sys.stdin):
    with capture_output() as shown:
        shell.run_cell(cell)
    notes[cell] = " ".join(output.data.get("text/markdown", "") for output in shown.outputs)
print(json.dumps(notes))
"""
ADVICE = {
    "check_at_most(A(k), T, given=[1 <= k <= n])": "(1 <= k) & (k <= n)",
    "facts = [\n    x > 0,\n    1 < k + 1 <= n,\n]": "(1 < k + 1) & (k + 1 <= n)",
    "check_at_most(0, x^2)": "x**2",
    "check_at_most(0, T, given=[w0 = T])": "Eq(a, b)",
    "check_equal(Z(d) = T)": "check_equal(a, b)",
    "facts = [k >= 1 and k <= n]": "(k >= 1) & (k <= n)",
    "facts = [k >= 1 & k <= n]": "(k >= 1) & (k <= n)",
    "check_at_most(min(x, y), x)": "Min",
    "best = C[k] if k >= 1 else 0": "Piecewise((a, k >= 1), (b, True))",
}
NO_SLIP = ["len(3)  # x^2", "bits = 1 ^ 2\nlen(3)", "if k = 0: pass", "0 <= len(3) <= 2", "1 / 0"]


@pytest.fixture(scope="module")
def notes():
    cells = json.dumps([*ADVICE, *NO_SLIP])
    done = subprocess.run(
        [sys.executable, "-c", SHELL], input=cells, capture_output=True, text=True
    )
    return json.loads(done.stdout.splitlines()[-1])


@pytest.mark.parametrize("cell", ADVICE)
def test_a_slip_gets_one_note_whose_code_runs(notes, cell):
    assert notes[cell].count("**Note.**") == 1
    code = re.findall(r"`([^`]+)`", notes[cell])
    assert ADVICE[cell] in code
    names = {}
    exec("from gtdue_course.notation import a, b, k, n, x", names)
    exec("def check_equal(left, right): return left, right", names)
    exec("\n".join(each for each in code if each.startswith("from ")), names)
    assert eval(ADVICE[cell], names) is not None


@pytest.mark.parametrize("cell", NO_SLIP)
def test_another_error_gets_no_note(notes, cell):
    assert notes[cell] == ""
