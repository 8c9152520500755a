"""Made-up bulk downloads and class lists, in each platform's layout. No kernel runs."""

from zipfile import ZIP_DEFLATED, ZipFile

import nbformat
import pytest
from grading_support import cell, decide, grade, grades_in, outcomes, read, run, tiny_answers

pytestmark = pytest.mark.usefixtures("runs")

CANVAS_LIST = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz 42 (7),Sheet 42 (8),Current Score
,,,,,Manual Posting,,
    Points Possible,,,,,5.00,14.00,(read only)
"Lee, Ann",11,s1,alee,A,4.00,,80
"Öz, Bo",12,s2,boz,A,,9.00,
"Roe, Cy",13,s3,croe,A,,,
"Orr, Di",14,s4,dorr,A,,,
"""
MOODLE_LIST = """\
\ufeffIdentifier,"Full name","Email address",Status,Grade,"Maximum grade","Grade can be changed",\
"Last modified (submission)","Last modified (grade)","Feedback comments"
"Participant 501","Ann Lee",alee@example.org,"Submitted for grading - 2 hours late -  - ",,100.00,\
Yes,"Monday, 1 March 2027, 7:00 PM",-,
"Participant 502","Bo Öz",boz@example.org,"Submitted for grading -  - ",,100.00,Yes,-,-,
"Participant 503","Cy Roe",croe@example.org,"No submission - 3 days overdue",,100.00,Yes,-,-,
"""
RECEIPT = """\
Name: Ann Lee (a_lee)
Submission Field:
There is no student submission text data for this assignment.
Comments:
There are no student comments for this assignment.
"""


def work(folder, student, **answers):
    return nbformat.writes(tiny_answers(folder, student, **answers))


def collect(folder, files, *options, roster=None, zipped=True, status=0):
    course = folder.parent.parent
    download = course / f"download-{len(list(course.glob('download-*')))}"
    with ZipFile(download if zipped else course / "packed.zip", "w", ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
        if not zipped:
            archive.extractall(download)
    if roster:
        (course / "list.csv").write_bytes(roster if isinstance(roster, bytes) else roster.encode())
        options += ("--roster", "list.csv")
    return run(course, "collect", "42", download.name, *options, status=status)


@pytest.mark.parametrize("zipped", [True, False])
def test_canvas_from_download_to_import(folder, runs, zipped):
    files = {
        "submissions/leeann_11_901_42_tiny-1.ipynb": work(folder, "S1"),
        "submissions/özbo_LATE_12_902_42_tiny.ipynb": work(folder, "s1"),
        "submissions/roecy_13_text.html": "<p>Sorry.</p>",
        "__MACOSX/._x": "",
    }
    printed = collect(folder, files, roster=CANVAS_LIST, zipped=zipped)
    assert "Late (1): boz" in printed and "Nothing handed in (1): dorr" in printed
    grade(folder)
    assert sorted(runs) == ["boz", "s1"]
    assert outcomes(folder) == {
        "alee": ("graded", "3"),
        "boz": ("held", ""),
        "croe": ("not graded", ""),
        "dorr": ("nothing handed in", ""),
    }
    decide(folder, "dorr", "total", "0", "--reason", "Nothing came")
    assert "in the column 'Sheet 42 (8)', out of 14" in grade(folder)
    assert (folder / "canvas-import.csv").read_text().splitlines() == [
        "Student,ID,SIS User ID,SIS Login ID,Section,Sheet 42 (8)",
        "Points Possible,,,,,14",
        '"Lee, Ann",11,s1,alee,A,6',
        '"Orr, Di",14,s4,dorr,A,0',
    ]


def test_canvas_never_has_another_assignments_column_filled(folder):
    files = {"leeann_11_901_x.ipynb": work(folder, "alee")}
    collect(folder, files, roster=CANVAS_LIST.replace("Sheet 42", "Sheet 421"))
    assert "in the column 'Sheet 42', out of 7" in grade(folder)


@pytest.mark.parametrize("joint", ["/", "_/", "_"])
def test_moodle_from_download_to_import(folder, joint):
    files = {
        f"Ann Lee_501_assignsubmission_file{joint}x.ipynb": work(folder, "alee"),
        f"Bo Öz_502_assignsubmission_file{joint}x.ipynb": work(folder, "boz@example.org"),
        f"Bo Öz_502_assignsubmission_onlinetext{joint}onlinetext.html": "My proof",
    }
    assert "Nothing handed in (1): croe@" in collect(folder, files, roster=MOODLE_LIST)
    assert "onlinetext.html beside the notebook" in grade(folder)
    assert [row["status"] for row in grades_in(folder).values()][:2] == ["graded", "held"]
    assert grades_in(folder)["alee@example.org"]["notes"].startswith("late by 2 hours")
    assert (folder / "moodle-import.csv").read_text().splitlines() == [
        "Identifier,Full name,Maximum grade,Last modified (grade),Grade",
        "Participant 501,Ann Lee,100.00,,42.86",
    ]


def test_late_moodle_work_asks_for_a_new_worksheet(folder):
    first = {"Bo Öz_502_assignsubmission_file/x.ipynb": work(folder, "boz")}
    late = first | {"Cy Roe_503_assignsubmission_file/x.ipynb": work(folder, "croe")}
    assert "Download it again" not in collect(folder, first, roster=MOODLE_LIST)
    printed = collect(folder, late)
    assert "Download it again" in printed and "Late (1): croe@" in printed
    grade(folder)
    assert grades_in(folder)["croe@example.org"]["notes"].startswith("late, perhaps")
    fresh = MOODLE_LIST.replace("No submission - 3 days overdue", "Submitted - 3 days late - ")
    collect(folder, late, roster=fresh)
    grade(folder)
    assert grades_in(folder)["croe@example.org"]["notes"].startswith("late by 3 days")


@pytest.mark.parametrize("dash", ["\N{EN DASH}", "\N{EM DASH}"])
def test_lateness_is_read_after_an_editor_changed_the_dashes(dash, folder):
    files = {"Ann Lee_501_assignsubmission_file/x.ipynb": work(folder, "alee")}
    printed = collect(folder, files, roster=MOODLE_LIST.replace(" - ", f" {dash} "))
    assert "Late (1): alee@" in printed


def test_blackboard_keeps_the_latest_attempt_and_its_receipts_are_nobody(folder):
    first, second = (f"Sheet_42_a_lee_attempt_2027-03-0{day}-10-30-00" for day in (1, 2))
    files = {
        f"{second}_x.ipynb": work(folder, "007", a="a = 2 - 1"),
        f"{first}_x.ipynb": work(folder, "007"),
        f"{first}.txt": RECEIPT,
        f"{second}.txt": RECEIPT,
    }
    roster = '"Last Name"\t"Username"\t"Student ID"\n"Lee"\t"a_lee"\t"007"\n"Öz"\t"boz"\t""\n'
    printed = collect(folder, files, "--due", "2027-03-02 10:29", roster=roster.encode("utf-16"))
    assert "Late (1): a_lee" in printed
    grade(folder)
    assert outcomes(folder) == {"a_lee": ("graded", "3"), "boz": ("nothing handed in", "")}
    assert cell(read(folder / "autograded/a_lee.ipynb"), "a_answer").source == "a = 2 - 1"
    assert "Late" not in collect(folder, files, "--due", "2027-03-02 10:30")
    assert [path.name for path in (folder / "collected").glob("*/") if path.is_dir()] == ["1"]
    collect(folder, {"Sheet_42_a_lee_attempt_2027-03-03-10-30-00.txt": RECEIPT})
    assert "Held a_lee: the latest attempt has no filled-in notebook" in grade(folder)


def test_a_later_upload_wins_in_whatever_order_it_is_collected(folder):
    collect(folder, {"leeann_LATE_11_1000_x-1.ipynb": work(folder, "s1", a="a = 2 - 1")})
    collect(folder, {"leeann_11_999_x.ipynb": work(folder, "s1")})
    grade(folder)
    assert cell(read(folder / "autograded/leeann_11.ipynb"), "a_answer").source == "a = 2 - 1"
    assert len(list(folder.glob("collected/*/*.ipynb"))) == 2


def test_with_no_class_list_a_typed_id_counts_if_nobody_else_has_it(folder, runs):
    for name, typed in (("a_1_7_x", "s1"), ("b_LATE_2_8_x", "s2"), ("c_3_9_x", "s2")):
        (folder / f"submitted/{name}.ipynb").write_text(work(folder, typed))
    grade(folder)
    assert outcomes(folder) == {"a_1": ("graded", "3"), "b_2": ("held", ""), "c_3": ("held", "")}
    assert "s1" in runs


def test_an_id_that_the_class_list_lacks_is_held_unless_typed_ids_are_trusted(folder):
    files = {"leeann_11_901_x.ipynb": work(folder, "x9"), "guest_99_902_x.ipynb": work(folder, "g")}
    assert "Not on the class list (1): guest_99" in collect(folder, files, roster=CANVAS_LIST)
    assert "2 held" in grade(folder)
    collect(folder, files, "--typed-ids")
    assert "1 held" in grade(folder)
    assert outcomes(folder)["alee"] == ("graded", "3")


@pytest.mark.parametrize(
    ("files", "roster", "message"),
    [
        ({"export/submission_1/x.ipynb": "", "export/metadata.yml": ""}, None, "holds 'metadata"),
        ({"a_1_2_x.ipynb": "", "../outside": ""}, None, "'../outside' points outside"),
        ({"a_1_2_x.ipynb": "", "C:\\outside": ""}, None, "points outside"),
        ({"a_1_2_x.ipynb": "", "A_1_2_X.ipynb": ""}, None, "holds two files called"),
        ({"a_1_2_x.ipynb": "x" * 1001}, None, "the limits are 3 and"),
        ({f"a_1_{n}_x.ipynb": "" for n in range(1, 5)}, None, "unpacks to 4 files"),
        ({"a_1_2_x.ipynb": ""}, "Name,Email\nAnn,a\n", "has the columns 'Name', 'Email'"),
        ({"a_1_2_x.ipynb": ""}, MOODLE_LIST, "is from Canvas, and list.csv is not"),
        ({"a_1_2_x.ipynb": ""}, CANVAS_LIST, "nobody in download-0 is on list.csv"),
    ],
)
def test_a_refused_download_leaves_nothing_behind(folder, monkeypatch, files, roster, message):
    monkeypatch.setattr("gtdue_course.grading._collect.MOST_FILES", 3)
    monkeypatch.setattr("gtdue_course.grading._collect.MOST_BYTES", 1000)
    before = set(folder.parent.rglob("*"))
    assert message in collect(folder, files, roster=roster, status=1)
    assert set(folder.parent.rglob("*")) == before


def test_a_file_that_is_no_zip_is_named(folder):
    printed = run(folder.parent.parent, "collect", "42", "grading/42/42_tiny.ipynb", status=1)
    assert "42_tiny.ipynb is not a folder or a zip that opens" in printed


@pytest.mark.parametrize("row", ["Total,,,,250", ",Average,,,83.3"])
def test_a_row_that_was_added_to_a_class_list_is_no_student(folder, row):
    files = {"Ann Lee_501_assignsubmission_file/x.ipynb": work(folder, "alee")}
    for printed in (collect(folder, files, roster=MOODLE_LIST + row), grade(folder)):
        assert f"as they name no student (1): {row.strip(',').partition(',')[0]}" in printed
        assert "Nothing handed in (2)" in printed
    assert len(grades_in(folder)) == 3


def test_the_rows_that_canvas_puts_above_its_students_get_no_note(folder):
    files = {"leeann_11_901_42_tiny.ipynb": work(folder, "s1")}
    assert "name no student (1): Sum" in collect(folder, files, roster=CANVAS_LIST + "Sum,,,,,4")
