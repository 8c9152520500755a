"""Text tables as people save them: the same instance, or a message with the place and cause."""

import io
import re
import sys
import warnings
from fractions import Fraction

import pytest

from gtdue import Group, InputError, InputWarning, Instance, load
from gtdue_course.files import limits, progress

pytestmark = pytest.mark.filterwarnings("error::gtdue.InputWarning")

HEADER = "group,job,processing_time,position_weight,setup,due_date_cost\n"
BODY = "Café rot,Tür,2.5,3,0.1,2\nCafé rot,007,1200,4,0.1,2\nNA,nan,3,1,0,1\n"
CLEAN = HEADER + BODY
SHOP = Instance(
    [
        Group("Café rot", Fraction(1, 10), [Fraction(5, 2), 1200], [3, 4], 2, ["Tür", "007"]),
        Group("NA", 0, [3], [1], 1, ["nan"]),
    ]
)
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


def read(content, name="jobs.csv", **options):
    data = content.encode() if isinstance(content, str) else content
    return load(io.BytesIO(data), name=name, **options)


def read_with_warnings(content, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        instance = read(content, **options)
    assert all(warning.category is InputWarning for warning in caught)
    return instance, [str(warning.message) for warning in caught]


def times(*cells, delimiter="\t", **options):
    rows = [["G", f"J{i}", f'"{cell}"', "1", "1", "1"] for i, cell in enumerate(cells)]
    text = "\n".join(map(delimiter.join, [HEADER.strip().split(","), *rows]))
    return list(read(text, **options)["G"].processing_times)


SAME = {
    "clean": CLEAN,
    **{code: CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "DOS end of file": CLEAN + "\x1a",
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": SEMICOLONS,
    "thousands point": SEMICOLONS.replace("1200", "1.200"),
    "thousands comma": CLEAN.replace("1200", '"1,200"'),
    "thousands space": CLEAN.replace("1200", "1\u202f200"),
    "exponent": CLEAN.replace("1200", "1.2E+03"),
    "fraction": CLEAN.replace("2.5", "5/2"),
    "full width": CLEAN.replace("2.5", "２．５"),
    "sep hint": "sep=:\n" + CLEAN.replace(",", ":"),
    "text formula": CLEAN.replace("007", '"=""007"""'),
    "padding": CLEAN.replace(",", " , ").replace("\n", ",,\n") + ",,,,,,,\n",
    "padded quotes": CLEAN.replace("Tür", ' "Tür" '),
    "title": 'Week 3; booth, "north"\nsetup,notes\n\n' + CLEAN,
    "blank rows": CLEAN.replace("\n", "\n \n,,,\n"),
    "comment": CLEAN.replace("NA,", "# rush order\nNA,"),
    "header again": CLEAN.replace("NA,", HEADER + "NA,"),
    "column order": "\n".join(",".join(line.split(",")[::-1]) for line in CLEAN.splitlines()),
    "synonyms": "Family,Job ID,Duration,Positional weights,Set-up time,W0\n" + BODY,
    "units": "GROUP,Job,processingTime_h,Weight (position),Setup [hrs],Due date cost (€/h)\n"
    + BODY,
    "paper's symbols": "G_i,J_ij,p_ij,ω_ij,s_i,ω_i0\n" + BODY,
    "LaTeX": "$G_i$,$J_{ij}$,$p_{ij}$,$\\omega_{ij}$,$s_i$,$\\omega_{i0}$\n" + BODY,
    "Markdown": re.sub("(?m)^|,|$", " | ", f"{HEADER}:--,:-:,--:,--:,--:,--:\n{BODY.strip()}"),
    "fenced": f"```csv\n{CLEAN}```\n",
    "ruled": CLEAN.replace(",", " | ").replace("\n", "\n------+-----+----\n"),
    "units row": HEADER + ",,hours,-,h,$\n" + BODY,
    "units in cells": HEADER + "Café rot,Tür,2.5 h,$3,0.1h,2\n,007,1200 h,$4\nNA,nan,3 h,$1,0h,1",
    "once only": HEADER + "Café rot,Tür,2.5,3,0.1,2\n,007,1200,4,,\nNA,nan,3,1,0,1\n",
    "rows apart": HEADER + "Café rot,Tür,2.5,3,,2\nNA,nan,3,1,0,1\nCafé rot,007,1200,4,0.10,\n",
    "invisible difference": CLEAN.replace("Café rot,007", "Cafe\u0301\u00a0rot,007"),
    "positions": HEADER.replace("\n", ",position\n")
    + "Café rot,Tür,2.5,4,0.1,2,2\nCafé rot,007,1200,3,0.1,2,1\nNA,nan,3,1,0,1,1\n",
}


@pytest.mark.parametrize("form", SAME)
def test_a_table_as_people_save_it_reads_like_the_clean_one(form):
    assert read(SAME[form]) == SHOP


def with_columns(headers, cells):
    return HEADER.replace("\n", f",{headers}\n") + BODY.replace("\n", f",{cells}\n")


WARNED = {
    "code page": (CLEAN.encode("cp1252"), ["read as cp1252. If 'Café rot' is wrong"]),
    "dates": (
        with_columns("Due date,release_time", "9,0"),
        ["G ('Due date'): ignored: the model assigns", "H ('release_time'): ignored: in the model"],
    ),
    "job weight": (with_columns("weight", "9"), ["belong to positions"]),
    "loose synonym": (with_columns("batch", "x"), ["('batch'): ignored"]),
    "no header": (with_columns("", "x"), ["row 2, column G: ignored"]),
    "total": (CLEAN + "Total,,1205.5,8,0.2,5\n", ["row 5: ignored: it holds the total"]),
    "subtotal": (CLEAN.replace("NA,", ",Subtotal,1202.5,7,,\nNA,"), ["row 4: ignored"]),
    "remark": (
        CLEAN + "\nNotes\nchecked on Monday\n",
        ["rows 6, 7: ignored: this is taken for a remark"],
    ),
    "an empty second table": (
        f"{CLEAN}\nTuesday\n{HEADER}",
        ["row 6: ignored: this is taken for a remark"],
    ),
    "a block for each group": (
        "Red\n" + CLEAN.replace("NA,", f"\nThe rest,booth 2\nfrom Monday\n{HEADER}NA,"),
        ["rows 6, 7: ignored: taken for a title"],
    ),
    "ragged": (CLEAN.replace("4,0.1,2", "4,0.1,2,"), ["row 3: the row ends in more blank cells"]),
    "unknown unit": (
        CLEAN.replace("_time", "_time (h)").replace("setup", "setup (1/100 h)"),
        ["'1/100 h' is not a known unit"],
    ),
}


@pytest.mark.parametrize("form", WARNED)
def test_each_thing_left_out_or_guessed_gets_one_warning(form):
    content, expected = WARNED[form]
    instance, messages = read_with_warnings(content)
    assert instance == SHOP
    assert len(messages) == len(expected)
    for message, part in zip(messages, expected, strict=True):
        assert message.startswith("jobs.csv") and part in message


def test_names_that_differ_in_case_stay_two_groups_with_a_warning():
    instance, [message] = read_with_warnings(CLEAN.replace("Café rot,007", "café rot,007"))
    assert len(instance.groups) == 3
    assert "row 3" in message and "two groups" in message


@pytest.mark.parametrize("typed", ["Ca\u200bfé rot", "Café rot.", "**Café rot**"])
def test_names_that_differ_by_a_stray_mark_get_a_warning(typed):
    _, [message] = read_with_warnings(CLEAN.replace("Café rot,007", f"{typed},007"))
    assert "row 3" in message and "two groups" in message


def test_a_total_that_is_no_sum_is_a_job_with_a_warning():
    instance, [message] = read_with_warnings(CLEAN + "Total,drums,4,1,1,1\n")
    assert instance["Total"].processing_times == (4,)
    assert "row 5: read as a job" in message


def test_the_encoding_option_names_the_code_page():
    instance = read(
        CLEAN.replace("Café rot", "Łódź").replace("ü", "u").encode("cp1250"), encoding="cp1250"
    )
    assert instance.groups[0].name == "Łódź"


def test_jobs_are_numbered_when_there_is_no_job_column():
    text = "group,processing_time,position_weight,setup,due_date_cost\n1,2,3,4,5\n1,6,7,4,5"
    assert read(text) == Instance([Group("1", 4, [2, 6], [3, 7], 5)])


TIME = "jobs.csv, row 2, column C ('processing_time'): "
REFUSED = {
    "blank time": (CLEAN.replace("2.5", ""), TIME + "the cell is blank"),
    "negative": (CLEAN.replace("2.5", "-2.5"), TIME + "'-2.5' is negative"),
    "accountant's negative": (CLEAN.replace("2.5", "(2.5)"), TIME + "'(2.5)' is negative"),
    "negative money": (CLEAN.replace("2.5,3", "2.5,-$3"), "row 2, column D"),
    "error value": (CLEAN.replace("2.5", "#DIV/0!"), TIME + "'#DIV/0!' is a spreadsheet error"),
    "error as name": (CLEAN.replace("NA,", "#N/A,"), "row 4, column A ('group'): '#N/A' is a"),
    "NaN": (CLEAN.replace("2.5", "NaN"), TIME + "'NaN' is not a number"),
    "underscore": (CLEAN.replace("2.5", "1_0"), TIME + "'1_0' is not a number"),
    "superscript": (CLEAN.replace("2.5", "2²"), TIME + "'2²' is not a number"),
    "clock": (CLEAN.replace("2.5", "2:30"), TIME + "'2:30' is a date or a clock time"),
    "zero denominator": (CLEAN.replace("2.5", "1/0"), TIME + "'1/0' divides by zero"),
    "one cell's unit": (CLEAN.replace("2.5", "30 min"), TIME + "'30 min' has a unit"),
    "money as time": (CLEAN.replace("2.5", "$2"), TIME + "'$2' is an amount of money"),
    "cell against header": (
        CLEAN.replace("setup", "setup (h)").replace("2.5", "30 min"),
        TIME + "the time unit here is minutes, but in column E",
    ),
    "two units": (
        CLEAN.replace("_time", "_time (h)").replace("setup", "setup_min"),
        "row 1, column E ('setup_min'): the time unit here is minutes",
    ),
    "two units below": (HEADER + ",,h,,min,\n" + BODY, "row 2, column E ('setup'): the time unit"),
    "two setups": (
        CLEAN.replace("4,0.1", "4,0.2"),
        "row 3, column E ('setup'): group 'Café rot' has setup 0.2 here, but 0.1 in row 2",
    ),
    "no setup": (CLEAN.replace("1,0,1", "1,,1"), "row 4, column E ('setup'): group 'NA' has no"),
    "bare weight": (
        CLEAN.replace("position_weight", "Weight"),
        "row 1, column D ('Weight'): this header is ambiguous. Weights here belong to positions",
    ),
    "missing column": (CLEAN.replace("setup", "x"), "row 1: no column for setup"),
    "column twice": (with_columns("Setup time", "1"), "column G ('Setup time'): this and column E"),
    "job twice": (CLEAN.replace("007", "Tür"), "row 3, column B ('job'): group 'Café rot' has job"),
    "job unnamed": (CLEAN.replace("007", ""), "row 3, column B ('job'): the cell is blank"),
    "position twice": (with_columns("position", "1"), "row 3, column G ('position')"),
    "position too far": (with_columns("pos", "1").replace("3,0.1,2,1", "3,0.1,2,3"), "1 to 2"),
    "first group blank": (CLEAN.replace("Café rot,T", ",T"), "row 2, column A ('group')"),
    "group forgotten": (CLEAN.replace("NA,", ",x,1,1,0.1,2\nNA,"), "row 4, column A ('group')"),
    "heading among jobs": (CLEAN.replace("NA,", "\nNew order\nNA,"), "row 5, column C"),
    "two tables": (f"Monday\n{CLEAN}\nTuesday\n{CLEAN}", "row 8: a second table starts here"),
    "two tables, close up": (f"{CLEAN}Tuesday,booth 2\n{CLEAN}", "row 6: a second table"),
    "a block that names no group": (
        f"{CLEAN}\nelm\n{HEADER},post,1,1,0,1",
        "row 7: a second table",
    ),
    "a block below half a job": (f"{CLEAN}oak,leg,,1,1,1\n{HEADER}elm,post,1,1,1,1", "row 5"),
    "two headers": (f"{CLEAN}\n{HEADER.upper()}elm,post,1,1,1,1", "row 6: a second table"),
    "bare decimal comma": (CLEAN.replace("2.5", "2,5"), "row 2, column G: the row has more cells"),
    "open quote": (with_columns("note", '"x'), "row 2: a quotation mark"),
    "open quote at the end": (CLEAN.strip()[:-1] + '"1', "row 4: a quotation mark"),
    "stray byte": (CLEAN.encode().replace(b"nan", b"n\xe4n"), "row 4: byte 0xe4"),
    "no jobs": (HEADER, "row 1: there are no jobs"),
    "no header": (BODY, "This row has 'Café rot', 'Tür', '2.5'"),
    "French headers": (
        "Semaine 3\nFamille;Tâche;Durée;Poids;Réglage;Coût\nrouge;porte;2,5;3;0,1;2",
        "row 2: these are not the headers needed (at most 100 rows may be above those). This row "
        "has 'Famille', 'Tâche', 'Durée', 'Poids', 'Réglage', 'Coût'; a job table needs group, ",
    ),
    "due dates given": (
        "Job,Duration,Weight,Due date\na,1,2,3",
        "another scheduling problem ('Weight': weights here belong to positions, not to jobs; "
        "'Due date': the model assigns",
    ),
    "flow shop": ("Job,M1,M2\na,1,2", "problem ('M1': the model has one machine"),
    "headers in a code page": ("组,工件".encode("gbk"), "not UTF-8, and was read as"),
    "web page": ("<html><body><table>", "This row has '<html><body><table>'"),
    "empty": ("\ufeff \n", "the file is empty"),
    "picture": (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "is not CSV, TSV, XLSX or JSON"),
    "old workbook": (b"\xd0\xcf\x11\xe0\xa1\xb1", "old .xls"),
    "digits": (CLEAN.replace("2.5", "1" * 101), "more digits than the limit of 100"),
    "many digits": (CLEAN.replace("2.5", "1" * 9000), "more digits than the limit of 100"),
    "exponent": (CLEAN.replace("2.5", "1e999999999"), "exponent past the limit of 100"),
    "long name": (CLEAN.replace("Tür", "x" * 1001), "longer than the limit of 1,000"),
    "long line": (CLEAN + "," * 100_001, "row 5: longer than the limit of 100,000"),
    "rows": (CLEAN + "\n" * 2_000_000, "more rows than the limit of 2,000,000"),
    "title rows": ("title\n" * 101 + CLEAN, "at most 100 rows"),
}


@pytest.mark.parametrize("fault", REFUSED)
def test_a_fault_is_refused_with_its_place_and_cause(fault):
    content, expected = REFUSED[fault]
    with pytest.raises(InputError, match=re.escape(expected)) as caught:
        read(content)
    assert str(caught.value).startswith("jobs.csv") and len(str(caught.value)) < 400


@pytest.mark.parametrize(
    ("cells", "options", "first"),
    [
        (["1.250"], {"delimiter": ","}, Fraction(5, 4)),
        (["1,250"], {"delimiter": ";"}, Fraction(5, 4)),
        (["1,250", "0,5"], {}, Fraction(5, 4)),
        (["1,250", "0.5"], {}, 1250),
        (["1.250", "1.250,5"], {}, 1250),
        (["1,250"], {"decimal": ","}, Fraction(5, 4)),
        (["1,250"], {"decimal": ".", "delimiter": ";"}, 1250),
        (["0.1000000000000000000001"], {}, Fraction(10**21 + 1, 10**22)),
    ],
)
def test_the_decimal_mark_comes_from_the_option_the_other_cells_or_the_delimiter(
    cells, options, first
):
    assert times(*cells, **options)[0] == first


@pytest.mark.parametrize(
    ("cells", "delimiter"),
    [
        (["1,250"], "\t"),
        (["1,250"], ","),
        (["1.250"], ";"),
        (["1.250", "0,5"], ","),
        (["1.250", "0,5", "0.5"], ","),
    ],
)
def test_a_mark_that_the_file_does_not_settle_is_refused(cells, delimiter):
    with pytest.raises(InputError, match="row 2, column C.* is ambiguous"):
        times(*cells, delimiter=delimiter)


def test_fractions_whose_sum_would_be_huge_are_refused():
    with pytest.raises(InputError, match="denominator"):
        times(*(f"1/{n}" for n in range(1, 300)))


def test_size_is_checked_for_paths_and_for_open_files(tmp_path, monkeypatch):
    path = tmp_path / "jobs.csv"
    path.write_bytes(CLEAN.encode())
    monkeypatch.setattr(limits, "MOST_BYTES", path.stat().st_size)
    assert load(path) == SHOP
    monkeypatch.setattr(limits, "MOST_BYTES", path.stat().st_size - 1)
    for source in (path, io.BytesIO(CLEAN.encode())):
        with pytest.raises(InputError, match="larger than the limit"):
            load(source)


@pytest.mark.parametrize("terminal", [True, False])
def test_a_long_load_counts_on_a_terminal_and_wipes_the_count(monkeypatch, capsys, terminal):
    monkeypatch.setattr(progress, "PAUSE", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    assert len(times(*range(1, 151))) == 150
    shown = capsys.readouterr().err
    assert shown.startswith("gtdue: reading row 100\r") == shown.endswith(" \r") == terminal
    assert bool(shown) == terminal


def test_a_text_stream_loads():
    assert load(io.StringIO(CLEAN)) == SHOP


def test_bad_arguments_are_named(tmp_path):
    for source, options, expected in [
        (tmp_path / "absent.csv", {}, "absent.csv: cannot be read"),
        (tmp_path, {}, "cannot be read"),
        (3, {}, "source: expected a path"),
        (io.BytesIO(b"x"), {"decimal": ";"}, "decimal: expected"),
        (io.BytesIO(b"x"), {"sheet": 0}, "sheet: expected text"),
        (io.BytesIO(b"x"), {"sheet": "a"}, "not a workbook"),
        (io.BytesIO(b"x"), {"encoding": "hex"}, "not a known text encoding"),
    ]:
        with pytest.raises(InputError, match=expected):
            load(source, **options)
