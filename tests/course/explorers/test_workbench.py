"""The workbench, driven through its widgets."""

import re
from dataclasses import replace
from datetime import UTC, datetime
from fractions import Fraction
from pathlib import Path

import pytest

from gtdue import (
    METHODS,
    Group,
    InputError,
    Instance,
    evaluate,
    load,
    paper_example,
    random_instance,
    save,
    solve,
)
from gtdue_course._drafts import MOST_JOBS, samples
from gtdue_course.explorers import results
from gtdue_course.workbench import Workbench

HEADER = "group,job,processing_time,position_weight,setup,due_date_cost"
TABLE = f"{HEADER}\nA,a,2.5,2,1.37,2\nA,b,4,4,,\nB,c,5,3,4,1\n"


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def upload(bench, name, content):
    data = content.encode() if isinstance(content, str) else content
    file = {"name": name, "type": "", "size": len(data), "content": memoryview(data)}
    bench.controls["upload"].value = [file | {"last_modified": datetime.now(UTC)}]


def move(bench, **values):
    for name, value in values.items():
        bench.controls[name].value = value


@pytest.mark.parametrize("method", METHODS)
def test_sliders_change_the_chosen_numbers_and_the_schedule_stays_optimal(method):
    bench = Workbench()
    move(bench, method=method, group="G2", position=3)
    g1, g2, g3 = paper_example().groups
    assert bench.schedule.instance == paper_example()
    for end in (-1, 0):
        for name in ("setup", "due_date_cost", "weight"):
            value, picture = bench.controls[name].options[end][1], bench._image.value
            move(bench, **{name: value})
            change = {"position_weights": [3, 2, value, 3]} if name == "weight" else {name: value}
            g2 = replace(g2, **change)
            expected = Instance([g1, g2, g3])
            assert bench.schedule.instance == expected
            cost = evaluate(expected, method, bench.schedule.plan).cost
            assert cost == solve(expected, method).cost
            assert f"Cost {float(cost):g} =" in bench._readout.value
            assert name != "setup" or bench._image.value != picture
            assert bench.schedule.jobs[-1].completion <= bench._chart.get_xlim()[1]


def test_looking_around_changes_no_number_and_loses_no_change():
    bench = Workbench()
    move(bench, group="G3", position=5, weight=1)
    changed = bench.schedule.instance
    upload(bench, "jobs.csv", TABLE)
    move(bench, group="B", method="DIF")
    move(bench, group="A", position=2, weight=1)
    assert bench.schedule.instance["A"].setup == Fraction("1.37")
    move(bench, table="Example 1", group="G3", position=5)
    assert bench.schedule.instance == changed != paper_example()
    assert bench.controls["weight"].value == 1
    bench._undo_button.click()
    assert (bench.schedule.instance, bench.controls["weight"].value) == (paper_example(), 7)


def test_a_workbook_uploads_and_a_second_of_that_name_does_not_replace_it():
    bench, first = Workbench(), random_instance([2, 3])
    save(first, "jobs.xlsx")
    upload(bench, "jobs.xlsx", Path("jobs.xlsx").read_bytes())
    assert "jobs.xlsx: 5 jobs in 2 groups" in bench._messages._text.value
    save(paper_example(), "jobs.xlsx")
    upload(bench, "jobs.xlsx", Path("jobs.xlsx").read_bytes())
    assert (bench.controls["table"].value, bench.schedule.cost) == ("jobs.xlsx (2)", 389)
    move(bench, table="jobs.xlsx")
    assert bench.schedule.instance == first


def test_every_sample_loads_and_the_sliders_keep_their_length():
    bench = Workbench()
    sliders = [bench.controls[name] for name in ("setup", "due_date_cost", "weight")]
    lengths = [len(slider.options) for slider in sliders]
    assert "example1.csv" in samples()
    for title, path in samples().items():
        move(bench, table=title)
        assert f"<b>Loaded</b> {title}" in bench._messages._text.value
        assert bench.schedule.instance == load(path)
        # The browser would go on sending positions from the old range.
        assert [len(slider.options) for slider in sliders] == lengths


def test_a_bad_file_is_explained_as_text_and_the_work_stays():
    Path("data").mkdir()
    Path("data/empty.csv").touch()
    bench = Workbench()
    move(bench, setup=9)
    before = bench.schedule.instance
    upload(bench, "<i>.csv", TABLE.replace("2.5", "<b>$"))
    message = bench._messages._text.value
    assert "Not loaded" in message and "&lt;i&gt;.csv" in message and "row 2" in message
    assert "<i>" not in message and "<b>$" not in message
    move(bench, table="empty.csv")
    assert (
        "Not loaded" in bench._messages._text.value and "empty.csv" in bench._messages._text.value
    )
    assert bench.controls["table"].value == "Example 1"
    assert (bench.schedule.instance, bench.controls["setup"].value) == (before, 9)


def test_a_warning_shows_whenever_its_table_does():
    bench = Workbench()
    upload(bench, "jobs.csv", f"{HEADER},release time\nA,a,2,2,1,2,5\n")
    for table, warned in [("jobs.csv", True), ("Example 1", False), ("jobs.csv", True)]:
        move(bench, table=table)
        assert ("Warning" in bench._messages._text.value) == warned
    assert "release time" in bench._messages._text.value


def test_too_many_jobs_to_draw_are_refused():
    with pytest.raises(InputError, match="5,001 jobs.*gtdue solve"):
        Workbench(random_instance([MOST_JOBS + 1]))


def test_a_table_of_zeros_has_working_sliders_and_a_still():
    bench = Workbench(Instance([Group("$a^$", 0, [0], [0], 0)]))
    move(bench, setup=10, due_date_cost=10, weight=10)
    data, _ = bench._repr_mimebundle_()
    assert data["image/png"].startswith(b"\x89PNG") and "Cost 100 =" in data["text/plain"]


def test_saving_twice_keeps_both_and_the_changed_table_loads_again():
    bench = Workbench()
    bench._save_button.click()
    move(bench, setup=9)
    bench._save_button.click()
    first, second = Path("results/example-1-con"), Path("results/example-1-con-2")
    assert second.as_posix() in bench._messages._text.value
    assert load(first / "instance.csv") == paper_example()
    assert load(second / "instance.csv") == bench.schedule.instance != paper_example()
    assert (second / "gantt.png").read_bytes().startswith(b"\x89PNG")
    for name in ("schedule.csv", "solution.md", "solution.tex"):
        assert str(bench.schedule.cost) in (second / name).read_text(encoding="utf-8")


def test_a_failed_save_says_why_and_leaves_nothing_half_done(monkeypatch):
    def disk_full(schedule):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(results, "gantt", disk_full)
    bench = Workbench()
    bench._save_button.click()
    assert (
        "Not saved" in bench._messages._text.value
        and "No space left" in bench._messages._text.value
    )
    assert list(Path("results").iterdir()) == []


def test_an_option_reads_the_file_again_and_its_warnings_outlast_other_messages():
    bench = Workbench()
    messages, said = bench._messages, bench._messages._text
    assert messages._form.layout.display == "none"
    upload(bench, "shop.csv", "B;b;4;3;1;2\n" + HEADER.replace(",", ";") + "\nA;a;1.250;1;1;1")
    assert "set the decimal option" in said.value and messages._form.layout.display is None
    assert re.findall(r"<td style.*?>(.*?)<", said.value) == ["1.250"]
    messages._options["decimal"].value = "."
    messages._again.click()
    assert bench.schedule.instance["A"].processing_times == (Fraction(5, 4),)
    bench._save_button.click()
    assert "Saved" in said.value and "row 1: ignored" in said.value
    move(bench, table="Example 1")
    assert "ignored" not in said.value
