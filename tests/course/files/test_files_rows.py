"""A row that could be a job is in the instance, or is named in a warning or a refusal."""

import re
import warnings
from io import BytesIO, StringIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from gtdue import InputError, load
from gtdue_course.files.excerpts import excerpt, span_of

HEADER = ["group", "job", "processing_time", "position_weight", "setup", "due_date_cost"]
TITLES = [["Week 12"], ["Paint shop", "2027"], ["Monday", "March 3", "2025"], ["# checked"]]


def job(number, is_first=True):
    shared = ["1", "2"] if is_first else ["", ""]
    return [f"g{number // 2}", f"job{number}", str(number + 3), str(20 - number), *shared]


def as_csv(rows):
    return "".join(",".join(row) + "\n" for row in rows).encode()


def as_workbook(*sheets):
    book = Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet() if number else book.active
        for row in rows:
            sheet.append([int(cell) if cell.isdecimal() else cell or None for cell in row])
    book.save(content := BytesIO())
    return content.getvalue()


def read(content, **options):
    """The jobs' names, and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        instance = load(BytesIO(content), name="t", **options)
    names = [name for group in instance.groups for name in group.job_names]
    return names, [str(each.message) for each in caught]


def rows_left_out(messages):
    places = (re.search(r"rows? ([\d, to]+): ignored", message) for message in messages)
    runs = [run.split(" to ") for place in places if place for run in place[1].split(", ")]
    return {row for run in runs for row in range(int(run[0]), int(run[-1]) + 1)}


@st.composite
def untidy_tables(draw):
    repeats = draw(st.booleans())
    rows = [HEADER, *(job(number, repeats or number % 2 == 0) for number in range(6))]
    for _ in range(draw(st.integers(1, 4))):
        at, to = (draw(st.integers(0, len(rows) - 1)) for _ in range(2))
        match draw(
            st.sampled_from(["move", "heading", "mistype", "title", "gap", "shift", "tabs"])
        ):
            case "move":
                rows.insert(to, rows.pop(at))
            case "heading":
                rows.insert(to, HEADER)
            case "mistype" if len(rows[at]) == len(HEADER):
                rows[at] = [cell + "x" * (i == 2) for i, cell in enumerate(rows[at])]
                rows.insert(to, HEADER)
            case "title":
                rows.insert(to, draw(st.sampled_from(TITLES)))
            case "gap":
                rows.insert(to, [])
            case "shift":
                rows[at] = [""] * len(HEADER) + rows[at]
            case "tabs":
                rows[at] = ["\t".join(rows[at])]
    return rows


@pytest.mark.parametrize(("write", "examples"), [(as_csv, 1000), (as_workbook, 150)])
def test_no_job_goes_missing_unnamed(write, examples):
    solved = []

    @settings(max_examples=examples)
    @given(untidy_tables())
    def holds(rows):
        try:
            names, messages = read(write(rows))
        except InputError as refusal:
            assert re.search(r"row \d", str(refusal))
            return
        written = {n: re.search(r"job\d", " ".join(row)) for n, row in enumerate(rows, 1)}
        missing = {n for n, name in written.items() if name and name[0] not in names}
        assert missing <= rows_left_out(messages)
        solved.append(bool(missing))

    holds()
    assert min(solved.count(True), solved.count(False)) > examples / 20


@pytest.mark.parametrize("write", [as_csv, as_workbook])
def test_a_plain_title_needs_no_warning(write):
    assert read(write([*TITLES, [], HEADER, job(0)])) == (["job0"], [])


def test_of_two_tables_with_different_delimiters_the_first_is_not_passed_over():
    text = "\t".join(HEADER) + "\n" + "\t".join(job(0)) + "\n\n" + as_csv([HEADER, job(2)]).decode()
    names, messages = read(text.encode())
    assert names == ["job0"] and 5 in rows_left_out(messages)


def test_jobs_on_another_sheet_are_named_unless_a_sheet_was_chosen():
    book = as_workbook([HEADER, job(0)], [["grp?", "tme"], job(2)], [["Notes"]])
    [warning] = read(book)[1]
    assert warning.startswith("t, sheet 'Sheet1', row 2: jobs may start here")
    assert read(book, sheet="Sheet") == (["job0"], [])


@pytest.mark.parametrize("write", [as_csv, as_workbook])
def test_an_excerpt_boxes_the_cell_that_a_refusal_names(write):
    content = write([["Title"], HEADER, job(0), ["g0", "job1", "<soon>", "4"], job(2), job(4)])
    with pytest.raises(InputError) as refusal:
        read(content)
    shown = excerpt(str(refusal.value), "t", content)
    assert re.findall(r"<td style.*?>(.*?)<", shown) == ["&lt;soon&gt;"]
    assert re.findall(r"job\d", shown) == ["job0", "job1", "job2"]
    assert excerpt("t: the file is empty", "t", content) == ""


def test_a_span_is_the_named_cell_even_after_a_quoted_delimiter():
    text = ";".join(HEADER) + '\n"a;b"; 𝒜;  soon ;1;1;1'
    with pytest.raises(InputError) as refusal:
        load(StringIO(text), name="t")
    assert span_of(str(refusal.value), "t", text) == (2, '"a;b"; 𝒜;  ', "soon")
