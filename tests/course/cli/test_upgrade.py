"""A newer course reaches the student's folder, and takes nothing of theirs away."""

import json
import os
import shutil
import subprocess

import nbformat
import pytest
from lessons import ROOT

from gtdue import InputError
from gtdue_course.cli import course, working_copy
from gtdue_course.cli.lab import FIRST_LESSON as LESSON

SHEET, NEW_SHEET = "exercises/03_median.ipynb", "exercises/03_median-new.ipynb"
needs_git = pytest.mark.skipif(not shutil.which("git"), reason="needs git")


def save(path, *texts, output="", **extras):
    cells = [
        {"cell_type": "code", "metadata": {}, "outputs": [output], "source": [t]} for t in texts
    ]
    cells[0].update(extras)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({"cells": cells}, indent=1))


def texts(path):
    return ["".join(cell["source"]) for cell in json.loads(path.read_text())["cells"]]


def publish(source, version):
    save(source / LESSON, f"lesson {version}")
    save(source / SHEET, f"sheet {version}")


def lay_out(folder, solutions=True):
    assert course.run_course(folder, launch=False, solutions=solutions) == 0


@pytest.fixture
def source(tmp_path, monkeypatch):
    publish(tmp_path / "source", 1)
    monkeypatch.setattr(course, "course_root", lambda: tmp_path / "source")
    return tmp_path / "source"


@pytest.fixture
def folder(source, tmp_path):
    lay_out(tmp_path / "mine")
    return tmp_path / "mine"


@pytest.fixture
def git(source, monkeypatch):
    for variable in [name for name in os.environ if name.startswith("GIT_")]:
        monkeypatch.delenv(variable)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)

    def git(line):
        command = ["git", "-c", "user.name=test", "-c", "user.email=", *line.split()]
        return subprocess.run(command, cwd=source, capture_output=True).returncode

    shutil.copy(ROOT / ".gitignore", source)
    assert [git("init"), git("add ."), git("commit -m first")] == [0, 0, 0]
    return git


def test_a_lesson_that_was_only_run_keeps_its_outputs_until_it_is_corrected(source, folder, capsys):
    save(folder / LESSON, "lesson 1", "", output="my run")
    lay_out(folder)
    assert "my run" in (folder / LESSON).read_text()
    publish(source, 2)
    lay_out(folder)
    assert texts(folder / LESSON) == ["lesson 2"]
    save(source / LESSON, "lesson 2", output="a better picture")
    lay_out(folder)
    assert "a better picture" in (folder / LESSON).read_text()
    assert "Kept" not in capsys.readouterr().out


@pytest.mark.parametrize(
    "change",
    [
        lambda path: save(path, "sheet 1 "),
        lambda path: save(path, "sheet 1", "my note"),
        lambda path: save(path, "sheet 1", attachments={"proof.png": {"image/png": "AAAA"}}),
        lambda path: save(path, "sheet 1", metadata={"nbgrader": {"points": 9}}),
        lambda path: path.write_text('{"cells": [{"source": "cut sho'),
    ],
)
def test_a_changed_sheet_stays_and_the_new_one_is_put_beside_it(source, folder, change):
    change(folder / SHEET)
    mine = (folder / SHEET).read_bytes()
    lay_out(folder)
    assert not (folder / NEW_SHEET).exists()
    for version in (2, 3):
        publish(source, version)
        lay_out(folder)
        assert (folder / SHEET).read_bytes() == mine
        assert texts(folder / NEW_SHEET) == [f"sheet {version}"]


def test_the_copy_beside_is_offered_once_and_is_safe_to_work_in(source, folder):
    save(folder / SHEET, "my answer")
    publish(source, 2)
    lay_out(folder)
    (folder / NEW_SHEET).unlink()
    lay_out(folder)
    assert not (folder / NEW_SHEET).exists()
    save(folder / NEW_SHEET, "my second answer")
    publish(source, 3)
    lay_out(folder)
    assert texts(folder / NEW_SHEET) == ["my second answer"]


@pytest.mark.parametrize("damage", ["", "[1]", '{"x": 1}'])
def test_with_a_damaged_record_nothing_is_replaced(source, folder, damage):
    (folder / working_copy.RECORD).write_text(damage)
    publish(source, 2)
    lay_out(folder)
    assert texts(folder / SHEET) == ["sheet 1"]


def test_a_folder_from_the_first_release_needs_no_record(source, tmp_path):
    first = json.loads((ROOT / "tests/formats/v1/lesson_01_cells.json").read_text("utf-8"))
    name = "notebooks/01_lemma1_no_idle_time.ipynb"
    save(source / name, "corrected")
    for added, expected in (("", "corrected"), (" My note.", first[0]["source"] + " My note.")):
        path = tmp_path / f"old{len(added)}" / name
        path.parent.mkdir(parents=True)
        cells = [first[0] | {"source": first[0]["source"] + added}, *first[1:]]
        path.write_text(json.dumps({"cells": cells}))
        lay_out(path.parents[1])
        assert texts(path)[0] == expected


def test_a_handout_drops_the_cells_that_link_to_solutions(source, tmp_path):
    link = nbformat.v4.new_markdown_cell("a link", metadata={"tags": ["needs-solutions"]})
    cells = [link, nbformat.v4.new_markdown_cell("a question")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), source / SHEET)
    lay_out(tmp_path / "class", solutions=False)
    assert texts(tmp_path / "class" / SHEET) == ["a question"]
    for folder in (source, tmp_path / "class"):
        lay_out(folder, solutions=folder != source)
        assert texts(folder / SHEET) == ["a link", "a question"]


@needs_git
@pytest.mark.parametrize(
    ("stash", "pop"),
    [("stash", False), ("stash -u -- notebooks exercises", False), ("stash", True)],
)
def test_work_stashed_for_a_pull_arrives_in_the_working_copy(source, git, stash, pop):
    folder = source / "my-course"
    save(source / LESSON, "lesson 1", output="my run")
    save(source / SHEET, "my answer")
    (source / "notebooks" / "my jobs.csv").write_text("my jobs")
    assert git(stash) == 0
    publish(source, 2)
    assert git("commit -am second") == 0
    if pop:
        assert git("stash pop") == 1
        with pytest.raises(InputError, match="conflict marks") as refusal:
            lay_out(folder)
        assert git(str(refusal.value).split("  git ")[1].splitlines()[0]) == 0
    lay_out(folder)
    assert {p.name: texts(p) for p in folder.rglob("*.ipynb")} == {
        "00_the_problem.ipynb": ["lesson 2"],
        "03_median.ipynb": ["my answer"],
        "03_median-new.ipynb": ["sheet 2"],
    }
    assert (folder / "notebooks" / "my jobs.csv").read_text() == "my jobs"
    assert git("diff --quiet HEAD") == git("rev-parse stash") == 0


@needs_git
def test_each_stashed_version_is_kept(source, git):
    for answer in ("first try", "second try"):
        save(source / SHEET, answer)
        assert git("stash") == 0
    lay_out(source / "my-course")
    assert texts(source / "my-course" / SHEET) == ["second try"]
    assert texts(source / "my-course/exercises/03_median-2.ipynb") == ["first try"]


@needs_git
@pytest.mark.parametrize("name", ["my-course", "elsewhere"])
@pytest.mark.parametrize("git_on_path", [True, False])
def test_work_in_the_clone_never_passes_for_an_original(
    source, git, name, git_on_path, monkeypatch
):
    save(source / SHEET, "my answer")
    save(source / "exercises/.ipynb_checkpoints/03_median-checkpoint.ipynb", "my answer")
    if not git_on_path:
        monkeypatch.setenv("PATH", "")
    lay_out(source / name)
    publish(source, 1)
    shutil.rmtree(source / "exercises/.ipynb_checkpoints")
    lay_out(source / name)
    assert texts(source / name / SHEET) == ["my answer"]
