"""Seeded properties of the readers and writers."""

import csv
import io
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gtdue import Group, InputError, Instance, load, save
from gtdue_course.files.cells import as_seen

pytestmark = pytest.mark.filterwarnings("ignore::gtdue.InputWarning")

FROZEN = Path(__file__).parents[2] / "formats" / "v1"
SUFFIXES = ["csv", pytest.param("tsv", marks=pytest.mark.slow), "xlsx", "json"]  # TSV repeats CSV
PIECES = [*"'\"=-#,;|/\\.0 1aé\t\r\n\xa0\ufeff\x1a\x85", "Total", "#N/A", "_x000D_", "x005F_", "e9"]
tricky = st.lists(st.sampled_from(PIECES), max_size=4).map("".join)
any_text = st.text(st.characters(min_codepoint=1, exclude_categories=["Cs"]), max_size=4)
any_names = (tricky | any_text).filter(str.strip)
plain_names = st.sampled_from(["a", "Tür", "007", "1e3", "NA", "null", "x, y", 'say "a"', "b;c"])
decimals = st.builds(Fraction, st.integers(0, 10**6), st.sampled_from([1, 10, 100, 1000]))
any_numbers = decimals | st.fractions(0, 10**20, max_denominator=50)


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, deadline=None, database=None)


@st.composite
def instances(draw, names, numbers):
    groups = []
    for name in draw(st.lists(names, min_size=1, max_size=3, unique_by=as_seen)):
        jobs = draw(st.lists(names, min_size=1, max_size=3, unique=True))
        times, weights = ([draw(numbers) for _ in jobs] for _ in range(2))
        groups.append(Group(name, draw(numbers), times, weights, draw(numbers), jobs))
    return Instance(groups)


@pytest.mark.parametrize("suffix", SUFFIXES)
@seeded(50)
@given(instances(any_names, any_numbers))
def test_any_instance_reads_back_unchanged(tmp_path_factory, suffix, instance):
    path = tmp_path_factory.getbasetemp() / f"round-trip.{suffix}"
    save(instance, path)
    assert load(path) == instance


@seeded(120)
@given(instances(plain_names, decimals), st.data())
def test_any_mix_of_habits_reads_like_the_clean_table(instance, data):
    def pick(*choices):
        return data.draw(st.sampled_from(choices))

    delimiter, mark = pick((",", "."), (";", ","))
    once_only, padding = pick(False, True), pick("", " ")

    def written(number):
        return f"{Decimal(number.numerator) / number.denominator:f}".replace(".", mark)

    rows = [["Group", "JOB", "Processing time (h)", "position_weight", "set-up", "Due-date cost"]]
    for group in instance.groups:
        for k, job in enumerate(group.job_names):
            numbers = [group.processing_times[k], group.position_weights[k]]
            shared = [group.name, written(group.setup), written(group.due_date_cost)]
            name, *rest = ["", "", ""] if once_only and k else shared
            rows += [[name, job, *map(written, numbers), *rest]] + [[""] * 6] * pick(0, 0, 1)
    order = data.draw(st.permutations(range(6)))
    text = io.StringIO()
    quoting, line_end = pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL), pick("\n", "\r\n", "\r")
    writer = csv.writer(text, delimiter=delimiter, lineterminator=line_end, quoting=quoting)
    writer.writerows([["Week 3"]] * pick(0, 2))
    writer.writerows([padding + row[i] + padding for i in order] for row in rows)
    encoding = pick("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")
    assert load(io.BytesIO(text.getvalue().encode(encoding))) == instance


damage = st.tuples(st.integers(0, 999), st.integers(0, 3), tricky.map(str.encode) | st.binary())


@pytest.mark.parametrize("suffix", SUFFIXES)
@seeded(120)
@given(st.lists(damage, min_size=1, max_size=3))
def test_a_damaged_file_loads_or_gets_a_one_line_input_error(suffix, edits):
    content = bytearray((FROZEN / f"instance.{suffix}").read_bytes())
    for where, removed, inserted in edits:
        start = where * len(content) // 1000
        content[start : start + removed] = inserted
    try:
        instance = load(io.BytesIO(content), name=f"jobs.{suffix}")
    except InputError as problem:
        assert str(problem).startswith(f"jobs.{suffix}") and str(problem).isprintable()
    else:
        assert 1 <= sum(len(group.job_names) for group in instance.groups) <= 4
