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

FORMATS = ROOT / "tests/formats"


def frozen(file):
    """Each entry of the file, in every release that has one."""
    return [
        pytest.param(key, value, id=f"{path.parent.name}-{key}")
        for path in sorted(FORMATS.glob(f"*/{file}"))
        for key, value in json.loads(path.read_bytes()).items()
    ]


@pytest.mark.parametrize(("module", "names"), frozen("public_names.json"))
def test_each_name_takes_the_arguments_that_it_took(module, names):
    """Each name has its parameters in their order. One that may be left out ends in "="."""
    for name, released in names.items():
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


@pytest.mark.parametrize(("command", "flags"), frozen("flags.json"))
def test_each_command_has_the_flags_that_it_had(command, flags, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(flags.split()) <= set(re.findall(r"-[\w-]+", capsys.readouterr().out))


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
    for name in json.loads((FORMATS / "v3/public_names.json").read_bytes())["gtdue.teach"]:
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


@pytest.mark.parametrize("release", ["v3", "release_0.4"])
def test_the_released_checks_still_load(release):
    """An instructor's own checks began as copies of these."""
    with ZipFile(FORMATS / release / "checks.zip") as archive:
        assert len(archive.namelist()) == 11
        for name in archive.namelist():
            exec(archive.read(name), variables := {"__name__": __name__})
            assert all(hasattr(each, "judge") for each in variables["EXERCISES"].values())
