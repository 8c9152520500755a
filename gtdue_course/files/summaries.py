"""Tell jobs from rows that hold the total or the average of other rows.

A job can equal a total by chance, so arithmetic alone only earns a warning. To be left out, a row
must also be called a total, or lack a name or number that the jobs around it have.

A row with all six cells filled, which is how `save` writes a job, is left out only under the
English words Total or Sum.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise, product
from math import fsum, isclose
from typing import NamedTuple

from gtdue_course.files.cells import SUMMARY_WORD, TOTAL
from gtdue_course.files.columns import Columns
from gtdue_course.files.numerals import Exact
from gtdue_course.files.progress import with_progress

FIELDS = ("processing_time", "position_weight", "setup", "due_date_cost")
# To keep the time linear, only so many rows are tried at a group's foot, and on the whole table.
FOOT, MOST_GRAND_TOTALS = 3, 20
Span = Sequence[int]  # the entries that a formula may have covered
TOTAL_ONLY, TOTAL_OR_AVERAGE = ("total",), ("total", "average")


class Test(NamedTuple):
    """What a row's numbers must be: in each of `fields`, one and the same of `measures`."""

    fields: Sequence[str]
    measures: Sequence[str]


def summary_entries(table: Columns) -> set[int]:
    """The rows to leave out. They get a warning, and so do jobs that look like them."""
    owners: list[str] = list(accumulate(table.values["group"], lambda above, name: name or above))
    marked = dict(_marked(table, owners))
    grand = {*list(marked)[-MOST_GRAND_TOTALS:], len(owners) - 1}
    left_out: set[int] = set()
    group: list[int] = []  # the jobs of the latest group
    doubtful = []
    for entry, owner in enumerate(with_progress(owners, "checking row")):
        following = owners[entry + 1 : entry + 1 + FOOT]
        spans: list[Span] = [group] if entry in grand or following.count(owner) < FOOT else []
        if entry in grand:
            spans += _wide_spans(table, entry, left_out if entry else set(marked))
        if entry in marked and (found := _match(table, entry, spans, marked[entry])):
            advice = "If it is a job, fill in its cells, and do not call it a total"
            table.origin.leave_out(f"it holds the {found}. {advice}", [table.rows[entry]])
            left_out.add(entry)
            continue
        if entry in marked or (following[:1] != [owner] and _is_suspect(table, entry, spans)):
            doubtful.append(table.rows[entry])
        if group and owners[group[-1]] != owner:
            group = []
        group.append(entry)
    doubt = "read as a job, although it looks like a total. If it is not a job, delete it"
    table.origin.warn_of_rows(doubt, doubtful)
    return left_out


def _marked(table: Columns, owners: list[str]) -> Iterator[tuple[int, Test]]:
    """The rows that show signs of being no job, each with the test that would confirm it."""
    groups, jobs = table.values["group"], table.values.get("job") or [None] * len(owners)
    first_jobs = dict(zip(reversed(owners), reversed(jobs), strict=True))
    named = {owner for owner, job in first_jobs.items() if job}  # groups that name their jobs
    setups = zip(reversed(owners), reversed(table.values["setup"]), strict=True)
    setup_of = {owner: setup for owner, setup in setups if setup is not None}
    only_gap = groups.count(None) == 1 and any(a == b for a, b in pairwise(groups))
    totals, summaries = _called(table, TOTAL.fullmatch), _called(table, SUMMARY_WORD.search)
    times, weights = (table.values[field] for field in FIELDS[:2])
    for entry, numbers in enumerate(zip(*map(table.values.__getitem__, FIELDS), strict=True)):
        owner, group, job = owners[entry], groups[entry], jobs[entry]
        if entry in totals:
            yield entry, Test(FIELDS[: 2 if numbers[0] is None else 1], TOTAL_ONLY)
            continue
        if group and job and None not in numbers:
            continue  # `save` writes rows like this, and guards only the names in TOTAL.
        alone = owner not in owners[entry - 1 : entry] + owners[entry + 1 : entry + 2]
        called = entry in summaries and (alone or SUMMARY_WORD.search(job or ""))
        lacks_group = not group and (
            groups[entry - 2 : entry] == [owner] * 2
            or numbers[2] not in (None, setup_of.get(owner))
        )
        lacks_job = not job and (owner in named or None in numbers[:2])
        lacks_optional_name = not job and (named and alone if group else only_gap)
        if called or lacks_group or lacks_job or owner not in setup_of:
            yield entry, Test(FIELDS[:2], TOTAL_OR_AVERAGE)
        elif lacks_optional_name and numbers[:2] != (times[entry - 1], weights[entry - 1]):
            # This may well be a job, so all must agree. One of many equal jobs is their average.
            yield entry, Test(FIELDS, TOTAL_OR_AVERAGE)


def _called(table: Columns, matches: Callable[[str], object]) -> set[int]:
    """The rows with such a name. An apostrophe in front makes any word a plain name."""
    columns = table.cells.values()
    names = {c for cells in columns for c in set(cells) if matches(str(c)) and str(c)[0] != "'"}
    return {entry for cells in columns for entry, cell in enumerate(cells) if cell in names}


def _wide_spans(table: Columns, entry: int, summaries: set[int]) -> list[Span]:
    """The jobs above (or below a first row), those since a subtotal, the visible, and all rows."""
    rows = range(entry) or range(1, len(table.rows))
    jobs = [e for e in rows if e not in summaries]
    if not summaries and not table.origin.hidden_rows:
        return [jobs]
    subtotal = max((e for e in summaries if jobs and e < jobs[-1]), default=0)
    visible = [e for e in jobs if table.rows[e] not in table.origin.hidden_rows]
    return [jobs, [e for e in jobs if e >= subtotal], visible, rows]


def _is_suspect(table: Columns, entry: int, spans: list[Span]) -> bool:
    """Whole numbers are too often an average by chance, so only a decimal one counts."""
    times = table.values["processing_time"]
    is_decimal = isinstance(times[entry], Fraction) and times[entry] != times[entry - 1]
    measures = TOTAL_OR_AVERAGE if is_decimal else TOTAL_ONLY
    return bool(_match(table, entry, [s for s in spans if len(s) > 1], Test(FIELDS[:2], measures)))


def _match(table: Columns, entry: int, spans: list[Span], test: Test) -> str | None:
    """Such as "total of rows 2 to 4", if the row's numbers pass the test. Blanks do not count."""
    columns = [table.values[f] for f in test.fields if table.values[f][entry] is not None]
    for span, measure in product(spans, test.measures) if columns else ():
        if all(_agrees(column[entry], measure, [column[e] for e in span]) for column in columns):
            word, first, last = table.origin.row_word, table.rows[span[0]], table.rows[span[-1]]
            rows = f"{word}s {first} to {last}" if first < last else f"{word} {first}"
            return f"{measure} of {rows}"
    return None


def _agrees(value: Exact, measure: str, cells: list[Exact | None]) -> bool:
    """Allow for decimals that were rounded for display."""
    numbers = [cell for cell in cells if cell is not None]
    if len(numbers) < 2:
        return numbers == [value]
    finest = value.denominator if value.denominator > 1 else max(n.denominator for n in numbers)
    rounding = 0.51 / 10 ** len(str(finest - 1)) if finest > 1 else 0
    factor = 1 if measure == "total" else len(numbers)
    return isclose(value * factor, fsum(numbers), abs_tol=rounding * len(numbers))
