"""run.py, with pip and venv replaced by stand-ins. CI runs it for real."""

import ast
import importlib.util
import shutil
import subprocess
import sys
import tomllib
from unittest.mock import Mock

import pytest
import yaml
from lessons import ROOT
from packaging.specifiers import SpecifierSet

from gtdue_course.cli.clone import WORKING_COPY


@pytest.fixture
def script(tmp_path, monkeypatch):
    for name in ("run.py", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    spec = importlib.util.spec_from_file_location("run", tmp_path / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.log, module.pip_ends_with = [], 0

    def create(folder, **_):
        module.log.append("create")
        shutil.rmtree(folder, ignore_errors=True)
        module.PYTHON.parent.mkdir(parents=True)
        module.PYTHON.touch()

    def pip(command, **_):
        module.log.append(command[-1])
        if module.pip_ends_with is KeyboardInterrupt:
            raise KeyboardInterrupt
        return module.pip_ends_with

    monkeypatch.setattr("venv.create", create)
    monkeypatch.setattr("subprocess.call", pip)
    return module


def test_installs_once_and_again_only_when_dependencies_change(script):
    project = script.ROOT / "pyproject.toml"
    for extras in ([], [], ["test"], [], ["test"]):
        script.set_up(extras)
    project.write_text(project.read_text() + "\n# a comment\n")
    script.set_up([])
    assert script.log == ["create", ".", ".[test]"]
    project.write_text(project.read_text().replace("numpy>=2", "numpy>=2.1"))
    script.set_up([])
    assert script.log[3:] == [".[test]"]


def test_an_interrupted_install_starts_afresh(script):
    script.pip_ends_with = KeyboardInterrupt
    with pytest.raises(KeyboardInterrupt):
        script.set_up([])
    script.pip_ends_with = 0
    script.set_up([])
    script.set_up([])
    assert script.log == ["create", ".", "create", "."]


def test_a_failed_download_leaves_a_working_environment_alone(script):
    script.set_up([])
    script.pip_ends_with = 1
    with pytest.raises(SystemExit, match="install failed"):
        script.set_up(["test"])
    script.set_up([])
    assert script.log == ["create", ".", ".[test]"]


def test_a_moved_folder_gets_a_new_environment(script):
    script.set_up([])
    script.STAMP.write_text(script.STAMP.read_text().replace('"root": "', '"root": "old'))
    script.set_up([])
    assert script.log == ["create", ".", "create", "."]


@pytest.mark.parametrize("arguments", [["tset"], ["setup", "tset"]])
def test_a_typing_slip_installs_nothing(script, arguments):
    with pytest.raises(SystemExit, match="'tset'"):
        script.main(arguments)
    assert script.log == []


def test_the_course_opens_in_a_folder_that_git_ignores(script, monkeypatch):
    monkeypatch.setattr(script, "run", lambda arguments: arguments)
    assert script.main(["--no-browser"]) == [
        "-m",
        "gtdue",
        "course",
        WORKING_COPY,
        "--",
        "--no-browser",
    ]
    assert f"/{WORKING_COPY}/" in (ROOT / ".gitignore").read_text().split()


@pytest.mark.parametrize("layout", ["Lib", "lib/python3.11"])
def test_the_path_file_reads_the_same_in_any_code_page(script, layout):
    script.set_up([])
    file = script.VENV / layout / "site-packages" / "_editable_impl_gtdue.pth"
    file.parent.mkdir(parents=True)
    file.write_text("C:/Users/Zoë/课程", encoding="utf-8")
    script.set_up([])
    assert (file.parent / file.read_text(encoding="ascii")).samefile(script.ROOT)


def test_a_students_modules_do_not_hide_pythons_own(script):
    for name in ("random", "json", "logging"):
        (script.ROOT / f"{name}.py").write_text("raise SystemExit('mine')")
    command = [sys.executable, script.ROOT / "run.py", "--help"]
    assert "python run.py test" in subprocess.check_output(command, text=True)
    script.PYTHON = sys.executable
    assert script.run(["-c", "import json"]) == 0


def test_an_old_python_is_told_which_one_is_needed(script, monkeypatch):
    ast.parse((ROOT / "run.py").read_text(), feature_version=(3, 6))
    monkeypatch.setattr(script, "sys", Mock(version_info=(3, 7, 9), version="3.7.9", exit=sys.exit))
    with pytest.raises(SystemExit, match="3.11 or later, and this is 3.7.9"):
        script.main([])


def test_conda_environment_is_in_step_with_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    python, *conda, pip, from_pip = yaml.safe_load((ROOT / "environment.yml").read_text())[
        "dependencies"
    ]
    assert python.removeprefix("python=") in SpecifierSet(project["requires-python"])
    listed = [name.replace("matplotlib-base", "matplotlib") for name in conda + from_pip["pip"]]
    assert pip == "pip" and sorted(listed) == sorted([*project["dependencies"], "--editable ."])


@pytest.mark.parametrize(("windows", "longest"), [(True, 20), (True, 1000), (False, 20)])
def test_a_path_that_is_too_long_for_windows_gets_a_warning(script, capsys, windows, longest):
    script.WINDOWS, script.LONGEST_ROOT = windows, longest
    script.set_up([])
    assert ("shorter path" in capsys.readouterr().out) == (windows and longest == 20)


@pytest.mark.parametrize(("windows", "words"), [(True, "Ctrl-C to"), (False, "Ctrl-C twice to")])
def test_it_says_how_to_stop_jupyterlab_on_this_system(script, capsys, windows, words):
    script.WINDOWS, script.run = windows, Mock()
    script.main([])
    assert words in capsys.readouterr().out


def test_a_new_version_is_installed_again(script):
    project = script.ROOT / "pyproject.toml"
    script.set_up([])
    project.write_text(project.read_text().replace('\nversion = "', '\nversion = "1'))
    script.set_up([])
    assert script.log == ["create", ".", "."]


def test_one_command_sets_up_builds_and_serves_the_book(script):
    script.run = lambda arguments: arguments
    assert script.main(["book", "--static"]) == ["-m", "gtdue", "book", "--serve", "--static"]
    assert script.log == ["create", ".[book]"]
