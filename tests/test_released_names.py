"""Every name, argument and flag of an earlier release works, and gives today's objects."""

import inspect
import json
import re
import subprocess
import sys
from importlib import import_module
from operator import attrgetter
from zipfile import ZipFile

import pytest
from lessons import ROOT

import gtdue
import gtdue_course
import gtdue_proofs
from gtdue_course.cli import main

FROZEN = ROOT / "tests/formats/v3"
# By module and name, the parameters in their order. One that may be left out ends in "=".
NAMES = json.loads((FROZEN / "public_names.json").read_bytes())
FLAGS = json.loads((FROZEN / "flags.json").read_bytes())


@pytest.mark.parametrize("module", NAMES)
def test_each_name_takes_the_arguments_that_it_took(module):
    for name, released in NAMES[module].items():
        found = attrgetter(name)(import_module(module))
        if released:
            today = inspect.signature(found).parameters.values()
            for old, new in zip(
                released.split(), list(today)[: len(released.split())], strict=True
            ):
                assert old.strip("*=") == new.name, name
                assert not old.endswith("=") or new.default is not new.empty, name
            added = list(today)[len(released.split()) :]
            assert all(new.default is not new.empty or "*" in str(new) for new in added), name


@pytest.mark.parametrize("command", FLAGS)
def test_each_command_has_the_flags_that_it_had(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(FLAGS[command].split()) <= set(re.findall(r"-[\w-]+", capsys.readouterr().out))


@pytest.mark.parametrize(
    "old",
    [
        "teach.notation",
        "teach.workbench",
        "exercises",
        "exercises.pricing",
        "grading",
        "_cli",
        "_server",
    ],
)
def test_an_old_path_is_the_very_module_of_the_new_one(old):
    new = f"gtdue_course.{old.removeprefix('teach.').lstrip('_')}"
    assert import_module(f"gtdue.{old}") is import_module(new)
    assert import_module(new).__spec__.name == new


def test_teach_has_the_objects_of_the_course_and_of_the_checker():
    names = {}
    exec("from gtdue.teach import *", names)
    for name in NAMES["gtdue.teach"]:
        if "." not in name:
            home = gtdue_proofs if name in gtdue_proofs.__all__ else gtdue_course
            assert names[name] is getattr(home, name) and name in dir(gtdue.teach)


@pytest.mark.parametrize(
    "line", ["import gtdue.exercises.nothing", "import gtdue.teacher", "from gtdue.teach import no"]
)
def test_a_path_that_never_was_is_not_found(line):
    with pytest.raises(ImportError):
        exec(line)


@pytest.mark.parametrize(
    "arguments",
    [
        ["-m", "gtdue.grading", "release", "--help"],
        ["-c", "from gtdue._cli import main; main(['--help'])"],  # an older install's `gtdue`
    ],
)
def test_an_old_command_runs_without_a_warning(arguments):
    done = subprocess.run([sys.executable, "-W", "error", *arguments], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"") and done.stdout.startswith(b"usage: gtdue")


def test_the_released_checks_still_load():
    """An instructor's own checks began as copies of these."""
    with ZipFile(FROZEN / "checks.zip") as archive:
        assert len(archive.namelist()) == 11
        for name in archive.namelist():
            exec(archive.read(name), variables := {"__name__": __name__})
            assert all(hasattr(each, "judge") for each in variables["EXERCISES"].values())
