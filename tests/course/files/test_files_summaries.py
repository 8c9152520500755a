"""Rows that sum up others are left out, jobs are not, and either way a doubt is named."""

import io
import random
import warnings

import pytest

from gtdue import Group, InputError, Instance, load, save

HEADER = "group,job,processing_time,position_weight,setup,due_date_cost\n"
OAK, ASH = "oak,door,5,2,3,1\noak,sill,8,7,3,1\n", "ash,beam,4,1,2,6\n"
FULL = HEADER + OAK + ASH
ONCE = FULL.replace("oak,sill,8,7,3,1", ",sill,8,7,,")
NO_JOBS = "group,processing_time,position_weight,setup,due_date_cost\n"
NO_JOBS += "oak,5,2,3,1\noak,8,7,3,1\nash,4,1,2,6\n"


def read(source):
    """Each group's times, and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        instance = load(io.StringIO(source))
    times = {group.name: list(group.processing_times) for group in instance.groups}
    return times, [str(warning.message) for warning in caught]


def subtotals(table, oak, ash):
    return table.replace("ash,", f"{oak}\nash,") + f"{ash}\n"


LEFT_OUT = {
    "sum": (FULL + "合计,,17,10,8,8", [5]),
    "average": (FULL + "Moyenne,,5.67,3.33,2.67,2.67", [5]),
    "average to one place": (FULL + "Media,,5.7,3.3,,", [5]),
    "setups once per group": (FULL + "Razem,,17,10,5,7", [5]),
    "time alone": (FULL + "Итого,,17,,,", [5]),
    "zeros for filling": (FULL + "Totaal,,17,10,0,0", [5]),
    "no label": (FULL + ",,17,10,8,8", [5]),
    "label in the job column": (FULL + ",Summa,17,10,,", [5]),
    "groups named once": (ONCE + ",Summa,17,10,5,7", [5]),
    "no job column": (NO_JOBS + "Toplam,17,10,8,8", [5]),
    "average, no job column": (NO_JOBS + "Mittel,5.67,3.33,2.67,2.67", [5]),
    "two footers": (FULL + "Σ,,17,10,8,8\nØ,,5.67,3.33,,", [5, 6]),
    "a word we do not know": (FULL + "Yhteensä,,17,10,8,8\nKeskiarvo,,5.67,3.33,2.67,2.67", [5, 6]),
    "no label, no job column": (NO_JOBS + ",17,10,,", [5]),
    "no setup, no job column": (NO_JOBS + "Yhteensä,17,10,,", [5]),
    "above the jobs": (HEADER + "Alle,,17,10,8,8\n" + OAK + ASH, [2]),
    "subtotals and a total": (
        subtotals(FULL, "oak Ergebnis,,13,9,,", "ash Ergebnis,,4,1,,") + "Gesamt,,17,10,,",
        [4, 6, 7],
    ),
    "a total that counts the subtotals": (
        subtotals(FULL, "Σ oak,,13,9,,", "Σ ash,,4,1,,") + "Σ,,34,20,,",
        [4, 6, 7],
    ),
    "subtotals in the job column": (subtotals(FULL, ",Somme,13,9,,", ",Somme,4,1,,"), [4, 6]),
    "subtotals, no job column": (subtotals(NO_JOBS, "oak 计,13,9,6,2", "ash 计,4,1,2,6"), [4, 6]),
    "the word, in a full row": (FULL + "all,Grand total,17,0,0,0", [5]),
}


@pytest.mark.parametrize("form", LEFT_OUT)
def test_a_summary_is_left_out_with_a_warning_that_says_how_to_keep_it(form):
    table, rows = LEFT_OUT[form]
    times, messages = read(table)
    assert times == {"oak": [5, 8], "ash": [4]}
    for row, message in zip(rows, messages, strict=True):
        assert f"row {row}: ignored: it holds the" in message and "If it is a job, " in message


def test_a_total_of_numbers_that_were_rounded_for_display():
    thirds = "G,a,0.33,1,1,1\nG,b,1.33,2,1,1\nG,c,1.33,2,1,1\n"
    times, [message] = read(HEADER + thirds + "Summe,,3.00,5,3,3")
    assert list(times) == ["G"] and "the total of rows 2 to 4." in message


DOUBTFUL = {
    "every cell filled": FULL + "elm,post,17,10,8,8",
    "in its group": FULL + "ash,post,17,10,2,6",
    "an average": FULL + "elm,post,5.67,3.33,2.67,2.67",
    "no job column": NO_JOBS + "elm,17,10,8,8",
    "unnamed, with a setup of its own": FULL + "elm,,17,10,1,1",
    "groups named once": ONCE + ",post,17,10,,",
    "a stale sum": FULL + "Summe,,16,9,8,8",
    "called a total, and an average": FULL + "elm,Total care,5.67,1,1,1",
    "a median": FULL + "Median,,5,2,3,1",
}


@pytest.mark.parametrize("form", DOUBTFUL)
def test_a_doubtful_row_stays_a_job_with_a_warning(form):
    times, [message] = read(DOUBTFUL[form])
    assert sum(map(len, times.values())) == 4
    assert "row 5: read as a job, although it looks like a total" in message


def test_subtotals_that_are_filled_in_like_jobs_share_one_warning():
    ash = ASH + "ash,peg,2,2,2,6\nash,Somme,6,3,2,6"
    times, [message] = read(HEADER + OAK + "oak,Somme,13,9,3,1\n" + ash)
    assert times == {"oak": [5, 8, 13], "ash": [4, 2, 6]}
    assert "rows 4, 7: read as a job" in message


@pytest.mark.parametrize(
    "body",
    [
        "G,a,2,3,1,1\nG,b,4,1,1,1\nG,c,3,2,1,1",
        "G,a,1,1,1,1\n,b,1,1,,\n,c,1,1,,\nH,,1,1,1,1",
        "G,,1.5,1,1,1\nH,,1.5,1,1,1\nK,,1.5,1,1,1",
        "Mean,,1,1,1,1\nMean,,1,1,1,1",
    ],
)
def test_a_job_that_merely_repeats_others_or_lies_between_them_gets_no_warning(body):
    times, messages = read(HEADER + body)
    assert (sum(map(len, times.values())), messages) == (body.count("\n") + 1, [])


@pytest.mark.parametrize("job_column", [True, False])
def test_no_small_table_loses_a_row(job_column):
    draw = random.Random(job_column).randint
    coincidences = 0
    for _ in range(600):
        rows, expected = [HEADER.strip().split(",")], {}
        for group in "ABCD"[: draw(1, 4)]:
            name_once, setup_once, shared = draw(0, 1), draw(0, 1), [draw(1, 3), draw(1, 3)]
            expected[group] = [draw(1, 3) for _ in range(draw(1, 3))]
            for k, time in enumerate(expected[group]):
                row = ["" if k and name_once else group, f"job {k}", time, draw(1, 3)]
                rows.append(row + (["", ""] if k and setup_once else shared))
        table = "\n".join(",".join(map(str, r if job_column else r[:1] + r[2:])) for r in rows)
        times, messages = read(table)
        assert times == expected, table
        coincidences += bool(messages)
    assert coincidences >= 5  # so the rule was put to the test


def test_the_label_of_a_total_does_not_make_unnamed_jobs_look_incomplete():
    times, [message] = read(HEADER + "G,,1,2,1,1\nG,,1,2,1,1\nG,,2,4,1,1\n,Summe,4,8,,")
    assert times == {"G": [1, 1, 2]} and "row 5: ignored" in message


def test_a_forgotten_weight_is_still_refused():
    with pytest.raises(InputError, match="row 4, column D.*blank"):
        read(HEADER + OAK + "oak,post,13,,3,1")


@pytest.mark.filterwarnings("ignore:.*read as a job")
@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx"])
@pytest.mark.parametrize("name", ["Summe", "Total", "Grand total", " sum "])
def test_a_saved_job_that_equals_the_sum_comes_back(tmp_path, suffix, name):
    oak = Group("oak", 3, [5, 8, 13], [2, 7, 9], 1, ["door", "sill", name])
    instance = Instance([oak, Group(name, 9, [26], [18], 3, [name])])
    save(instance, tmp_path / f"jobs.{suffix}")
    assert load(tmp_path / f"jobs.{suffix}") == instance
