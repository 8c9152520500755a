"""Workbooks, JSON and DataFrames; the samples; and files that earlier releases saved."""

import datetime
import io
import json
import re
import subprocess
import sys
import zipfile
from fractions import Fraction
from pathlib import Path

import pandas as pd
import pytest
from openpyxl import Workbook

from gtdue import Group, InputError, InputWarning, Instance, load, paper_example, solve
from gtdue_course.files import limits

pytestmark = pytest.mark.filterwarnings("error::gtdue.InputWarning")

SAMPLES = Path(__file__).parents[3] / "notebooks" / "data"
FROZEN = Path(__file__).parents[2] / "formats" / "v1"
HEADER = ["group", "job", "processing_time", "position_weight", "setup", "due_date_cost"]
ROWS = [["red", "gate", 0.1, 3, 1, 2], ["red", "fence", 1.125, 4, 1, 2]]
RED = Instance([Group("red", 1, [Fraction(1, 10), Fraction(9, 8)], [3, 4], 2, ["gate", "fence"])])


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in (sheets or {"jobs": [HEADER, *ROWS]}).items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def read_book(book, edits=(), **options):
    """`edits` change the XML, to get what Excel writes and openpyxl does not."""
    saved, edited = io.BytesIO(), io.BytesIO()
    book.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(edited, "w") as target:
        parts = {name: source.read(name).decode() for name in source.namelist()}
        for pattern, new in edits:
            [name] = [name for name, xml in parts.items() if re.search(pattern, xml)]
            parts[name] = re.sub(pattern, new, parts[name])
        for name, xml in parts.items():
            target.writestr(name, xml)
    return load(io.BytesIO(edited.getvalue()), name="jobs.xlsx", **options)


def test_the_job_sheet_is_found_among_others():
    book = workbook(notes=[["hello"]], old=[HEADER], jobs=[["Week 3"], [], HEADER, *ROWS])
    book["old"].sheet_state = "hidden"
    assert read_book(book) == RED


def test_two_job_sheets_need_a_choice():
    book = workbook(Mon=[HEADER, ROWS[0]], Tue=[HEADER, *ROWS])
    with pytest.raises(InputError, match="'Mon', 'Tue' each hold a job table"):
        read_book(book)
    with pytest.raises(InputError, match="no sheet 'Wed'; the workbook has 'Mon', 'Tue'"):
        read_book(book, sheet="Wed")
    assert read_book(book, sheet="tue") == RED


def test_merged_cells_and_a_wrongly_stated_size():
    book = workbook()
    for cells in ("A2:A3", "E2:E3", "F2:F3"):
        book["jobs"].merge_cells(cells)
    assert read_book(book, [('ref="A1:F3"', 'ref="A1:F2"')]) == RED


def test_cells_are_read_as_the_spreadsheet_shows_them():
    book = workbook(jobs=[HEADER, [7, datetime.date(2026, 3, 1), 0.25, 1, 1, 1]])
    book["jobs"]["A2"].number_format = "000"
    instance = read_book(book, [("<v>0.25</v>", "<v>0.30000000000000004</v>")])
    assert instance == Instance([Group("007", 1, [Fraction(3, 10)], [1], 1, ["2026-03-01"])])


@pytest.mark.parametrize(
    ("value", "number_format", "name"),
    [
        (1.1, "0.00", "1.10"),
        (1.25, "0.0", "1.3"),
        (0.5, "#.##", ".5"),
        (7, '"Line "0', "Line 7"),
        (7, r"\A\-000;[Red]\-0", "A-007"),
        (12345, "00-000", "12-345"),
        (1234567, "#,##0", "1,234,567"),
        (0.15, "0%", "15%"),
        (2.5, 'General" mm"', "2.5 mm"),
        (1e-7, "0.00E+00", "1E-7"),
        ("x", '"Lot "@', "Lot x"),
        (datetime.date(2026, 3, 2), "dddd", "Monday"),
        (datetime.date(2026, 3, 2), "[$-409]d.m.yy", "2.3.26"),
        (datetime.date(2026, 3, 2), "mm-dd-yy", "2026-03-02"),
    ],
)
def test_a_name_is_the_text_that_its_cell_displays(value, number_format, name):
    book = workbook()
    book["jobs"]["B2"] = value
    book["jobs"]["B2"].number_format = number_format
    assert read_book(book)["red"].job_names == (name, "fence")


def formatted(**formats):
    """Number formats by column letter."""
    book = workbook()
    for letter, number_format in formats.items():
        for cell in book["jobs"][letter][1:]:
            cell.number_format = number_format
    return book


def test_one_number_displayed_in_two_ways_names_two_groups():
    book = formatted(A='"A"0')
    book["jobs"]["A2"] = book["jobs"]["A3"] = 1
    book["jobs"]["A3"].number_format = '"B"0'
    assert [group.name for group in read_book(book).groups] == ["A1", "B1"]


def test_a_format_that_rounds_or_names_one_unit_changes_no_number():
    accounting = '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)'
    assert read_book(formatted(C='0" h"', D=accounting, E=r"0.0\ \h", F='0" $/h"')) == RED


@pytest.mark.parametrize(
    ("formats", "cause"),
    [
        ({"C": '0.0" min"', "E": '0" s"'}, "column E .* seconds, but in column C .* minutes"),
        ({"C": "0.00 [$€-407]"}, "column C .*'0.10 €' is an amount of money"),
        ({"D": '"£"0', "F": "[$€-2] 0"}, "column F .* currency here is €"),
    ],
)
def test_units_in_a_format_must_agree(formats, cause):
    with pytest.raises(InputError, match=f"row 2, {cause}"):
        read_book(formatted(**formats))


def test_an_unknown_unit_in_a_format_gets_a_warning():
    with pytest.warns(InputWarning, match="row 2, column C .*'heures' is not a known unit"):
        assert read_book(formatted(C='0.0" heures"', E='0" min"')) == RED


def test_hidden_rows_are_read_and_named():
    total = ["Summe", None, 1.125, 4]  # of the visible row, as under a filter
    book = workbook(jobs=[HEADER, *ROWS, total], notes=[["a"], ["b"], ["c"]])
    book["jobs"].row_dimensions[2].hidden = book["notes"].row_dimensions[3].hidden = True
    with pytest.warns(InputWarning) as caught:
        assert read_book(book) == RED
    ignored, hidden = (str(warning.message) for warning in caught)
    assert "row 4: ignored" in ignored and "'jobs', row 2: hidden" in hidden


def test_a_merged_cell_counts_in_every_row_that_it_covers():
    book = workbook(jobs=[HEADER, *ROWS, ["blue", "lid", 5, 6, None, 7]])
    for cells in ("D2:D3", "E3:E4"):
        book["jobs"].merge_cells(cells)
    red, blue = read_book(book).groups
    assert (red.position_weights, blue.setup) == ((3, 3), 1)


def test_a_calculated_third_is_a_third_and_a_typed_decimal_stays_one():
    book = workbook()
    book["jobs"]["C2"], book["jobs"]["C3"] = "=40/60", 0.666666666666667
    instance = read_book(book, [(r"</f><v\s*(/>|></v>)", "</f><v>0.666666666666667</v>")])
    assert instance["red"].processing_times == (Fraction(2, 3), Fraction("0.666666666666667"))


@pytest.mark.parametrize(
    ("part", "content", "cause"),
    [
        ("META-INF/manifest.xml", "", "an OpenDocument file .* save the table as"),
        ("xl/workbook.bin", "", "a binary workbook"),
        ("xl/workbook.xml", "http://purl.oclc.org/ooxml/spreadsheetml/main", "a Strict Open XML"),
        ("jobs.csv", "", "a zip archive of 'jobs.csv'; unpack"),
    ],
)
def test_another_kind_of_archive_is_named(part, content, cause):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(part, content)
    with pytest.raises(InputError, match=f"this is {cause}"):
        load(io.BytesIO(file.getvalue()))


def test_a_formula_gives_its_saved_result():
    book = workbook()
    book["jobs"]["D3"], book["jobs"]["E3"] = "=D2+1", "=T(0)"
    results = [
        (r"<f>D2\+1</f><v\s*(/>|></v>)", "<f>D2+1</f><v>4</v>"),
        ('<c r="E3"', '<c r="E3" t="str"'),
    ]
    assert read_book(book, results) == RED


def test_a_zero_result_counts_only_if_it_was_calculated():
    book = workbook()
    book["jobs"]["D3"] = "=D2*0"
    zero = (r"</f><v\s*(/>|></v>)", "</f><v>0</v>")
    with pytest.raises(InputError, match="no saved result"):
        read_book(book, [zero])
    calculated = read_book(book, [zero, ('fullCalcOnLoad="1"', "")])
    assert calculated["red"].position_weights == (3, 0)


@pytest.mark.parametrize(
    ("cell", "value", "cause"),
    [
        ("A3", "=A2", "the formula has no saved result"),
        ("C3", "#REF!", "spreadsheet error value"),
        ("C3", True, "'True' is not a number"),
        ("C3", datetime.time(1, 30), "a date or a clock time"),
        ("C3", datetime.date(2026, 5, 1), "a date or a clock time"),
        ("C3", -0.5, "is negative"),
        ("C3", "1,200", "is ambiguous"),
    ],
)
def test_a_bad_cell_is_named_with_its_sheet(cell, value, cause):
    book = workbook()
    book["jobs"][cell] = value
    with pytest.raises(InputError, match=f"xlsx, sheet 'jobs', row 3, column {cell[0]} .*{cause}"):
        read_book(book)


def test_damaged_and_oversized_workbooks(monkeypatch):
    with pytest.raises(InputError, match="damaged workbook"):
        load(io.BytesIO(b"PK\x03\x04 and no more"))
    with pytest.raises(InputError, match="damaged workbook"):
        read_book(workbook(), [("</sheetData>", "")])
    with pytest.raises(InputError, match="damaged workbook"):
        read_book(workbook(), [("<worksheet ", '<!DOCTYPE x [<!ENTITY a "b">]><worksheet ')])
    monkeypatch.setattr(limits, "MOST_ROWS", 2)
    with pytest.raises(InputError, match="more rows"):
        read_book(workbook())
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more"):
        read_book(workbook())


GROUP = """{"name": "red", "setup": 1, "due_date_cost": 2, "job_names": ["gate", "fence"],
"processing_times": [0.1, 1.125], "position_weights": [3, 4]}"""
DOCUMENT = '{"format": "gtdue-instance", "version": 1, "groups": [' + GROUP + "]}"


def read_json(text):
    return load(io.BytesIO(text.encode()), name="jobs.json")


def test_json_with_a_version_without_one_and_as_job_rows():
    rows = json.dumps([dict(zip(HEADER, row, strict=True)) for row in ROWS])
    for text in (DOCUMENT, '{"groups": [' + GROUP + "]}", rows):
        assert read_json(text) == RED
        assert load(io.BytesIO(text.encode("utf-16"))) == RED


def test_json_rows_keep_a_number_that_is_a_name_as_written():
    rows = json.dumps([dict(zip(HEADER, row, strict=True)) for row in ROWS])
    instance = read_json(rows.replace('"gate"', "1.1").replace('"fence"', "1.10"))
    assert instance["red"].job_names == ("1.1", "1.10")


def test_an_unknown_json_key_gets_a_warning():
    with pytest.warns(InputWarning, match="key 'due_dates': ignored: the model assigns"):
        assert read_json(DOCUMENT.replace('"setup"', '"due_dates": [1, 2], "setup"')) == RED


BAD_JSON = {
    "needs a newer release": DOCUMENT.replace('"version": 1', '"version": 2'),
    "the format is 'other'": DOCUMENT.replace("gtdue-instance", "other"),
    "line 2, column 27: not valid JSON": DOCUMENT.replace("0.1,", "0.1 "),
    "group 'red', processing_times, entry 2: 'NaN' is not": DOCUMENT.replace("1.125", "NaN"),
    "entry 1: expected a number, got true": DOCUMENT.replace("0.1", "true"),
    "entry 1: '-1' is negative": DOCUMENT.replace("0.1", "-1"),
    "exponent past the limit": DOCUMENT.replace("0.1", "1e99999999999999999999"),
    "more digits than the limit": DOCUMENT.replace("0.1", "1" * 5000),
    "expected 2 entries": DOCUMENT.replace("[3, 4]", "[3]"),
    "position_weights: expected a list": DOCUMENT.replace("[3, 4]", "3"),
    "belong to positions": DOCUMENT.replace("position_weights", "weights"),
    "'setup' stands twice": DOCUMENT.replace('"setup"', '"setup": 5, "setup"'),
    "'red' is used 2 times": DOCUMENT.replace(GROUP, f"{GROUP}, {GROUP}"),
    "not text": DOCUMENT.replace("gate", "\\ud800"),
    "nested deeper than the limit": "[" * 100_000,
    "record 1: expected an object": "[3]",
    "more different keys": json.dumps([{f"k{n}": 1} for n in range(101)]),
    'expected "groups"': "{}",
    'expected an object with "groups"': "null",
}


@pytest.mark.parametrize("expected", BAD_JSON)
def test_bad_json_is_refused_with_its_cause(expected):
    with pytest.raises(InputError, match=f"^jobs.json.*{re.escape(expected)}"):
        read_json(BAD_JSON[expected])


def test_json_limits_count_structure_and_not_text(monkeypatch):
    monkeypatch.setattr(limits, "MOST_JSON_VALUES", 30)
    assert read_json(DOCUMENT.replace("gate", "[," * 50))["red"].job_names[0] == "[," * 50
    with pytest.raises(InputError, match="more values than the limit"):
        read_json(DOCUMENT.replace("0.1,", "0.1," * 30))


def test_data_frames():
    frame = pd.DataFrame(ROWS, columns=HEADER)
    assert load(frame) == RED
    assert load(frame.set_index(["group", "job"])) == RED
    assert load(frame.astype({"processing_time": "float32", "group": "category"})) == RED
    assert load(frame.assign(setup=pd.array([1, None], dtype="Int64"))) == RED
    assert load(pd.read_csv(SAMPLES / "example1.csv")) == paper_example()
    with pytest.raises(InputError, match="DataFrame, row 2, column C .* is blank"):
        load(frame.assign(processing_time=[1, None]))
    with pytest.raises(InputError, match="more digits"):
        load(frame.assign(setup=pd.Series([10**5000] * 2, dtype=object)))


def test_a_group_name_that_pandas_lost_gets_a_warning():
    text = ",".join(HEADER) + "\n1,a,1,1,1,1\nNA,b,1,1,1,1"
    with pytest.warns(InputWarning, match="row 2.*keep_default_na"):
        assert load(pd.read_csv(io.StringIO(text)))["1"].job_names == ("a", "b")


def test_reading_text_needs_only_the_standard_library():
    script = "import sys, gtdue; print(len(gtdue.load(sys.argv[1]).groups))"
    done = subprocess.run(
        [sys.executable, "-S", "-c", script, SAMPLES / "example1.csv"],
        cwd=SAMPLES.parents[1],
        capture_output=True,
        text=True,
    )
    assert (done.stdout, done.stderr) == ("3\n", "")


@pytest.mark.parametrize(
    ("name", "jobs"),
    [
        ("example1.csv", 12),
        ("booth_monday.csv", 12),
        ("booth_week.xlsx", 21),
        ("booth_rush_order.json", 8),
    ],
)
def test_the_samples_load_without_a_warning(name, jobs):
    assert len(solve(load(SAMPLES / name), "CON").jobs) == jobs


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "json"])
def test_files_that_release_0_1_saved_still_open(suffix):
    """Never save these files again. A new format gets a new folder."""
    assert load(FROZEN / f"instance.{suffix}") == Instance(
        [
            Group("Café, rot", Fraction(9, 8), [Fraction(1, 3), 10**20], [3, 0], 2, ["007", "=1"]),
            Group(" NA ", 0, [Fraction(1, 10), 4], [1, 2], Fraction(1, 2), ["#N/A", "Total"]),
        ]
    )
