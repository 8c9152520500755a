"""What is saved reads back unchanged, runs no formula, and never costs the old file."""

import csv
import io
import json
import os
from decimal import Decimal
from fractions import Fraction

import pytest
from openpyxl import load_workbook

from gtdue import Group, InputError, Instance, load, paper_example, save, solve
from gtdue_course.files.atomic import write_atomically
from gtdue_course.files.export import json_lines, schedule_csv

SUFFIXES = ["csv", "tsv", "xlsx", "json"]
FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "\r=1", "a;=1", "a\t=1"]
ODD_NAMES = [*FORMULAS, "'=1", "'t", "'", " a", "a ", "' a '", '="x"', 'a"b', "a\r\nb", "\x1b"]
ODD_NAMES += ["#REF!", "# note", "Total", "NA", "1.0", "01", "_x0041_", "group", "涂装", "\u200b"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links and permission bits")


def named(names):
    return Instance([Group(name, 1, [1], [1], 1, [name]) for name in names])


@pytest.mark.filterwarnings("ignore:.*spelled differently")
@pytest.mark.parametrize("suffix", SUFFIXES)
def test_odd_names_and_numbers_read_back_unchanged(tmp_path, suffix):
    numbers = [Fraction(1, 3), Fraction(9, 8), 2**53 + 1, 10**100, Fraction(1, 10**100), 0]
    instance = Instance([*named(ODD_NAMES).groups, Group("n", 0, numbers, numbers, 1000)])
    save(instance, tmp_path / f"jobs.{suffix.upper()}")
    assert load(tmp_path / f"jobs.{suffix.upper()}") == instance


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_float_comes_back_as_the_decimal_that_python_prints(tmp_path, suffix):
    floats = [0.1, 0.1 + 0.2, 1.125, 1e-7, 1e22]
    save(Instance([Group("G", 1, floats, floats, 1)]), tmp_path / f"jobs.{suffix}")
    times = load(tmp_path / f"jobs.{suffix}")["G"].processing_times
    assert list(times) == [Fraction(repr(value)) for value in floats]


def test_no_cell_is_a_formula_whichever_delimiter_a_spreadsheet_splits_at(tmp_path):
    instance = named(FORMULAS)
    save(instance, tmp_path / "jobs.csv")
    save(instance, tmp_path / "jobs.xlsx")
    for text in (
        (tmp_path / "jobs.csv").read_bytes().decode(),
        schedule_csv(solve(instance, "DIF")),
    ):
        names = [name for row in list(csv.reader(io.StringIO(text)))[1:] for name in row[:2]]
        assert len(names) == 2 * len(FORMULAS)
        assert not any(name.lstrip().startswith(tuple("=+-@")) for name in names)
        assert '"a;=1"' in text and '"a\t=1"' in text
    sheet = load_workbook(tmp_path / "jobs.xlsx").active
    assert {cell.data_type for cell in (*sheet["A"], *sheet["B"])} == {"s"}
    assert sheet["A2"].value == "=1+1"


def test_exports_hold_exact_decimals_and_plain_numbers():
    tenth = Fraction(10**20 + 1, 10**21)
    schedule = solve(Instance([Group('"é"', tenth, [Fraction(1, 5), 1], [3, 9], 1)]), "CON")
    document = json.loads("".join(json_lines([schedule])), parse_float=Fraction)
    assert document == {
        "method": "CON",
        "cost": schedule.cost,
        "group_order": ['"é"'],
        "jobs": [job._asdict() for job in schedule.jobs],
    }
    first = next(csv.DictReader(io.StringIO(schedule_csv(schedule))))
    assert (first["start"], first["lateness"]) == ("0.100000000000000000001", "-0.2")
    assert Decimal(first["total_cost"]) == schedule.cost


@pytest.mark.parametrize(("name", "start"), [("Tür", "\ufeffgroup,"), ("door", "group,")])
def test_a_saved_schedule_is_marked_for_excel_if_a_name_needs_it(name, start):
    schedule = solve(Instance([Group("G", 1, [1], [1], 1, [name])]), "CON")
    assert schedule_csv(schedule).startswith(start)


def test_a_third_is_exported_as_a_number():
    schedule = solve(Instance([Group("G", 0, [Fraction(1, 3)], [1], 1)]), "CON")
    assert json.loads("".join(json_lines([schedule])))["cost"] == pytest.approx(1 / 3, rel=1e-15)


@pytest.mark.parametrize(
    ("instance", "name", "cause"),
    [
        (paper_example(), "jobs.xls", "must end in"),
        ("text", "jobs.csv", "expected Instance"),
        (named(["a\0"]), "jobs.xlsx", "not text"),
        (named(["x" * 1001]), "jobs.json", "longer than the limit"),
        (named(["é", "e\u0301"]), "jobs.csv", "look the same"),
        (Instance([Group("G", 10**5000, [1], [1], 1)]), "jobs.csv", "group 'G' .* more digits"),
        (Instance([Group("G", 1e-200, [1], [1], 1)]), "jobs.json", "exponent past"),
    ],
)
def test_what_could_not_be_read_back_is_not_saved(tmp_path, instance, name, cause):
    (tmp_path / name).write_text("old")
    with pytest.raises(InputError, match=cause):
        save(instance, tmp_path / name)
    assert (tmp_path / name).read_text() == "old"


@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch, step):
    def fail(*_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "jobs.csv"
    path.write_text("old")
    monkeypatch.setattr(os, step, fail)
    with pytest.raises(OSError, match="No space left.*jobs.csv"):
        save(paper_example(), path)
    assert path.read_text() == "old" and list(tmp_path.iterdir()) == [path]


def test_lines_that_stop_half_way_leave_the_old_file(tmp_path):
    def lines():
        yield "new"
        raise MemoryError

    (tmp_path / "kept").write_text("old")
    with pytest.raises(MemoryError):
        write_atomically(tmp_path / "kept", lines())
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@posix_only
def test_a_link_and_the_permissions_survive(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    write_atomically(link, b"new")
    assert link.is_symlink() and real.read_text() == "new"
    assert real.stat().st_mode & 0o777 == 0o640


def test_a_read_only_file_is_not_replaced(tmp_path, monkeypatch):
    (tmp_path / "kept").write_text("old")
    monkeypatch.setattr(os, "access", lambda *_: False)  # chmod would not stop an administrator
    with pytest.raises(PermissionError):
        write_atomically(tmp_path / "kept", b"new")
    assert (tmp_path / "kept").read_text() == "old"
