"""What the book's workbench answers, run natively."""

import re
from base64 import b64encode
from fractions import Fraction
from io import StringIO

import pytest
from lessons import ROOT

from gtdue import Group, Instance, load, solve
from gtdue_course._drafts import editable_text
from gtdue_course.book.kernel import workbench
from gtdue_course.book.kernel.pictures import chart
from gtdue_course.cli import main

PASTED = "group\ttime\tposition weight\tsetup\tw0\r\nred\t2,5\t3\t1\t2\r\nred\t1\t3\t\t\r\n"


def answer(content, name="mine.csv", method="CON", **options):
    data = b64encode(content.encode() if isinstance(content, str) else content).decode()
    return workbench.answer(name, data, False, method, options)


def test_rows_from_a_spreadsheet_are_solved_and_the_downloads_are_the_commands(tmp_path):
    parts = answer(PASTED, method="SLK")
    # The long job goes last. With q = 1, the start of the first, it misses by 1 at 3 an hour.
    assert "The best SLK schedule costs 5<" in parts["chart"]
    assert re.findall(r"<td>([A-Z]+)</td><td>(.*?)<", parts["methods"])[1] == ("SLK", "5")
    (table := tmp_path / "mine.csv").write_bytes(PASTED.encode())
    outputs = ["--output", tmp_path / "schedule.csv", "--worked", tmp_path / "solution.tex"]
    main(["solve", str(table), "--method", "slk", *map(str, outputs)])
    for name in ("schedule.csv", "solution.tex"):
        assert parts["files"][name] == (tmp_path / name).read_bytes().decode()


@pytest.mark.parametrize("text", ["", "red,1,2,3,4", PASTED.replace("2,5", "-1")])
def test_a_bad_table_gets_the_commands_message(text, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.csv").write_bytes(text.encode())
    assert main(["solve", "mine.csv"]) != 0
    assert capsys.readouterr().err.endswith(f": {answer(text)['error']['text']}\n")


def test_the_options_reach_the_reader():
    workbook = (ROOT / "notebooks/data/booth_week.xlsx").read_bytes()
    assert "no sheet 'May'" in answer(workbook, "week.xlsx", sheet="May")["error"]["text"]


def test_the_text_that_stands_for_a_file_reads_back_as_the_same_shop():
    names = ["a, b", 'say "x"', "=1+1", "007", "two\nlines", "Total", "é;" * 20, "end,"]
    times = [Fraction(1, 3), Fraction(1234, 1000), 1000, 0, 1, 2, 3, 4]
    shop = Instance([Group(name, 1, times, times[::-1], Fraction(5, 4), names) for name in names])
    assert load(StringIO(editable_text(shop))) == shop


@pytest.mark.parametrize(
    ("time", "ticks"),
    [(Fraction(3, 10), "0 0.1 0.2 0.3"), (66, "0 10 20 30 40 50 60"), (450_000, "0 200000 400000")],
)
def test_the_time_axis_has_as_many_round_ticks_as_fit(time, ticks):
    drawn = chart(solve(Instance([Group("G", 0, [time], [1], 0)]), "CON"), "")
    assert re.findall(r'class="tick".*?>(.*?)<', drawn) == ticks.split()


@pytest.mark.parametrize(("name", "warns"), [("Пётр", True), ("木", True), ("Łoś – Ștefan", False)])
def test_a_name_that_pdflatex_cannot_print_gets_a_warning(name, warns, tmp_path, capsys):
    (table := tmp_path / "mine.csv").write_bytes(text := PASTED.replace("red", name).encode())
    main(["solve", str(table), "--format", "json", "--worked", str(tmp_path / "a.tex")])
    assert (name in capsys.readouterr().err) == bool(answer(text)["aboutFiles"]) == warns
