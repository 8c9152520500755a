"""The gtdue command, and the examples in its help and in docs/files.md."""

import csv
import io
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path
from unittest.mock import Mock

import pytest

from gtdue import Group, Instance, load, paper_example, random_instance, save, solve
from gtdue_course.cli import main
from gtdue_course.cli.solve_command import EXAMPLES as SOLVE_EXAMPLES
from gtdue_course.files import headers, limits

ROOT = Path(__file__).parents[3]
DOCS = (ROOT / "docs" / "files.md").read_text(encoding="utf-8")
COSTS = {"CON": 389, "SLK": 324, "DIF": 739}
COMMAND = [sys.executable, "-m", "gtdue"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command line in a folder that holds jobs.csv. Gives status, output and messages."""
    monkeypatch.chdir(tmp_path)
    save(paper_example(), "jobs.csv")

    def run(line):
        try:
            status = main(shlex.split(line))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize("method", COSTS)
def test_json_has_the_schedule_s_fields(run, method):
    status, out, err = run(f"solve jobs.csv --method {method} --format json")
    schedule = solve(paper_example(), method)
    assert (status, err) == (0, "")
    assert json.loads(out) == {
        "method": method,
        "cost": COSTS[method],
        "group_order": schedule.group_order,
        "jobs": [job._asdict() for job in schedule.jobs],
    }


def test_all_methods_in_each_format(run):
    table, as_json, as_csv = (
        run(f"solve jobs.csv --method all --format {form}")[1] for form in ("table", "json", "csv")
    )
    for line, (method, cost) in zip(table.splitlines()[1:], COSTS.items(), strict=True):
        name, total, *parts = line.split()[:5]
        assert (name, int(total), sum(map(int, parts))) == (method, cost, cost)
    assert {one["method"]: one["cost"] for one in json.loads(as_json)} == COSTS
    rows = list(csv.DictReader(io.StringIO(as_csv)))
    assert len(rows) == 36 and {row["method"]: int(row["total_cost"]) for row in rows} == COSTS


def test_the_table_shows_every_job(run):
    save(random_instance([100]), "long.json")
    assert len(re.findall(r" J\d+ ", run("solve long.json")[1])) == 100


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "start"), [("c.PNG", b"\x89PNG"), ("c.svg", b"<?xml"), ("c.pdf", b"%PDF")]
)
def test_charts_take_any_name(run, name, start):
    save(Instance([Group(r"$\frac{$", 1, [1], [1], 1, ["涂装"])]), "odd.csv")
    status, _, err = run(f"solve odd.csv --gantt {name}")
    assert (status, err) == (0, f"gtdue: saved {name}\n")
    assert Path(name).read_bytes().startswith(start)


def test_all_methods_give_a_worked_solution_each(run):
    assert run("solve jobs.csv --method all --worked key.tex")[0] == 0
    for method, cost in COSTS.items():
        text = Path(f"key-{method.lower()}.tex").read_text(encoding="utf-8")
        assert r"\begin{document}" in text and str(cost) in text


def test_output_takes_its_format_from_its_name(run):
    assert run("solve jobs.csv --output out.json")[:2] == (0, "")
    assert json.loads(Path("out.json").read_text())["cost"] == 389


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("absent.csv", "absent.csv: cannot be read"),
        ("bad.csv --worked a.md", "bad.csv, row 2, column C ('processing_time'): '-2' is negative"),
        ("jobs.csv --output ./jobs.csv", "this is the input file"),
        ("jobs.csv --worked linked.md", "this is the input file"),
        ("jobs.csv --method all --gantt linked.png", "linked-dif.png: this is the input file"),
        ("jobs.csv --worked a.md --output a.md", "two results"),
        ("jobs.csv --worked a.md --output absent/a.csv", "there is no folder absent"),
        ("jobs.csv --output .", "this is a folder"),
        ("jobs.csv --output a.xlsx", "use .csv"),
        ("jobs.csv --gantt a.bmp", "must end in .png, .svg or .pdf"),
        ("jobs.csv --encoding none", "not a known text encoding"),
        ("jobs.csv --sheet a", "not a workbook"),
    ],
)
def test_a_refusal_is_one_line_and_changes_no_file(run, line, cause):
    Path("bad.csv").write_text(Path("jobs.csv").read_text().replace("J1-1,2", "J1-1,-2"))
    os.link("jobs.csv", "linked.md")
    os.link("jobs.csv", "linked-dif.png")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    status, out, err = run(f"solve {line}")
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert err.startswith("gtdue: error: ") and cause in err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_failed_write_is_one_line(run, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(os, "replace", locked)
    assert run("solve jobs.csv --output a.csv") == (
        1,
        "",
        "gtdue: error: a.csv: Permission denied\n",
    )


def test_warnings_stay_out_of_the_result(run):
    Path("a.tsv").write_text("group\tp\tposition weight\ts\tw0\tdue\nG\t1,500\t1\t0\t1\t9")
    status, out, err = run("solve a.tsv --format json --decimal ,")
    assert (status, json.loads(out)["cost"]) == (0, 1.5)
    assert err.startswith("gtdue: warning: a.tsv, column F ('due'): ignored")


def test_a_table_can_be_piped_in(run, monkeypatch):
    for content, expected in (
        (Path("jobs.csv").read_bytes(), run("solve jobs.csv")[:2]),
        (b"", (1, "")),
    ):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
        status, out, err = run("solve -")
        assert (status, out) == expected
    assert err.startswith("gtdue: error: standard input")


@pytest.mark.skipif(not Path("/dev/stdin").exists(), reason="needs /dev/stdin")
def test_a_result_does_not_replace_a_redirected_input(run):
    before = Path("jobs.csv").read_bytes()
    with open("jobs.csv") as file:
        command = [*COMMAND, "solve", "-", "--output", "jobs.csv"]
        result = subprocess.run(command, stdin=file, capture_output=True, text=True)
    assert "this is the input file" in result.stderr
    assert Path("jobs.csv").read_bytes() == before


def test_running_out_of_memory_is_one_line(run, monkeypatch):
    monkeypatch.setattr("gtdue_course.cli.solve_command.solve", Mock(side_effect=MemoryError))
    status, out, err = run("solve jobs.csv")
    assert (status, out, err.count("\n")) == (1, "", 1) and "not enough memory" in err


def test_the_instructor_s_commands_word_errors_like_the_rest(run):
    for command in ("release", "grade", "key"):
        status, out, err = run(f"{command} 03")
        assert (status, out) == (1, "") and err.startswith("gtdue: error: ")


def test_version_help_and_bad_arguments(run):
    assert run("--version") == (0, f"gtdue {version('gtdue')}\n", "")
    for line in ("", "--help", "solve --help", "course --help"):
        status, out, _ = run(line)
        assert status == 0 and "examples:" in out and out.isascii()
    for line in ("solve", "solve jobs.csv --method edd", "solve jobs.csv --meth con", "course"):
        assert run(line)[:2] == (2, "")


def test_course_hands_its_arguments_on(run, monkeypatch):
    calls = []
    monkeypatch.setattr(
        "gtdue_course.cli.course.run_course", lambda *given: calls.append(given) or 7
    )
    assert run("course a --no-solutions -- --port 9 --no-launch")[0] == 7
    assert run("course --no-launch b")[0] == 7
    assert calls == [
        (Path("a"), True, False, ["--port", "9", "--no-launch"]),
        (Path("b"), False, None, []),
    ]


@pytest.mark.parametrize(("form", "name"), [("table", rb"\xe9\u6d82"), ("csv", "é涂".encode())])
def test_a_narrow_output_encoding_loses_no_name(run, form, name):
    save(Instance([Group("é涂", 1, [1], [1], 1)]), "odd.csv")
    done = subprocess.run(
        [*COMMAND, "solve", "odd.csv", "--format", form],
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
        capture_output=True,
    )
    assert (done.returncode, done.stderr) == (0, b"") and name in done.stdout


def test_a_closed_pipe_ends_quietly(run):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, "solve", "jobs.csv"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


def test_the_examples_in_the_help_run(run):
    from openpyxl import Workbook

    table = re.findall(r"^  (\S+,\S+)$", SOLVE_EXAMPLES, re.MULTILINE)
    Path("jobs.csv").write_text("\n".join(table))
    book = Workbook()
    book.active.title = "Monday"
    for row in csv.reader(table):
        book.active.append(row)
    book.save("jobs.xlsx")
    lines = re.findall(r"^  gtdue (.*)", SOLVE_EXAMPLES, re.MULTILINE)
    assert [run(line)[0] for line in lines] == [0] * 4


def blocks(language):
    found = re.findall(rf"```{language}\n(.*?)```", DOCS, re.DOTALL)
    assert found
    return found


def test_the_examples_in_the_docs_print_what_they_show(run, capsys):
    shutil.copytree(ROOT / "notebooks" / "data", "notebooks/data")
    Path("jobs.csv").write_text(blocks("csv")[0])
    Path("mistyped.csv").write_text(blocks("csv")[0].replace("4.5,1,,", "4.5,1,2,"))
    for block in blocks("console"):
        for example in block.split("$ gtdue ")[1:]:
            line, _, shown = example.partition("\n")
            _, out, err = run(line)
            assert err + out == shown
    for block in blocks("python"):
        exec(block, {})
    assert Path("jobs.json").read_text() == blocks("json")[0]
    assert load("jobs.json") == load("jobs.csv")


def test_the_docs_state_the_limits_and_samples_that_there_are():
    stated = DOCS[DOCS.index("## Limits") :]
    for name, value in vars(limits).items():
        if name.isupper():
            figure = f"{value // 10**6} MB" if name.endswith("BYTES") else f"{value:,}"
            assert re.search(rf"\| {figure}[ ,]", stated), name
    for sample in (ROOT / "notebooks" / "data").glob("*.*"):
        assert f"`{sample.name}`" in DOCS


def test_the_header_names_in_the_docs_are_understood():
    rows = re.findall(r"^\| `(\w+)` \|[^|]*\| ([^|]*) \|$", DOCS, re.MULTILINE)
    assert len(rows) == 7
    for field, others in rows:
        found = headers.find_header(iter([(1, [*others.split(", "), "group"])]))
        assert {label.field for label in found.labels[:-1]} == {field}
