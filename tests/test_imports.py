"""What imports what, and what can be imported without the drawing libraries."""

import ast
import subprocess
import sys

import pytest
from lessons import ROOT

import gtdue_course

PACKAGES = ("gtdue", "gtdue_proofs", "gtdue_course")
# No part of gtdue_course imports one in a later row. Its loose files belong to the second.
LAYERS = [
    {"course_files", "files", "sheets", "worked"},
    {"pictures", "explorers"},
    {"exercises"},
    {"grading", "book"},
    {"cli", "server"},
]
WITHOUT_PICTURES = """
import sys
absent = ["matplotlib", "numpy", "ipywidgets", "anywidget", "PIL", "psutil"]
sys.modules.update(dict.fromkeys(absent))
from gtdue import paper_example, solve
from gtdue_course import Table, critique, find_counterexample, show_source, solve_as_printed
from gtdue_course.notation import x, y
from gtdue_proofs import check_equal

check_equal((x + y) ** 2, x**2 + 2 * x * y + y**2)
print(critique(solve_as_printed(paper_example(), "SLK"))._repr_html_())
print(find_counterexample(lambda instance: len(instance.groups) == 1))
"""


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def imports_in(package):
    """Pairs of a module and a name that it imports, each split at its dots."""
    pairs = [
        (path.relative_to(ROOT).with_suffix("").parts, name.split("."))
        for path in (ROOT / package).rglob("*.py")
        for name in imported_by(path)
        if path.name != "__main__.py"
    ]
    assert len(pairs) > 30
    return pairs


def needs_of(package):
    """gtdue/__init__.py names the course's `load` and the like, for type checkers alone."""
    needs = {name[0] for module, name in imports_in(package) if module != ("gtdue", "__init__")}
    return needs - sys.stdlib_module_names - {package}


def test_the_solver_is_small_and_needs_only_the_standard_library():
    assert needs_of("gtdue") == set()
    assert sum(path.read_bytes().count(b"\n") for path in ROOT.glob("gtdue/**/*.py")) <= 1200


def test_the_model_of_a_sheet_needs_only_the_standard_library():
    names = {name for path in ROOT.glob("gtdue_course/sheets/*.py") for name in imported_by(path)}
    others = {name for name in names if name.split(".")[0] not in sys.stdlib_module_names}
    assert {n for n in others if not n.startswith("gtdue_course.sheets.")} == {"gtdue.InputError"}


def test_the_checker_needs_neither_the_solver_nor_the_course():
    assert needs_of("gtdue_proofs").isdisjoint(PACKAGES)


def test_the_course_needs_nothing_that_only_a_clone_has():
    assert needs_of("gtdue_course").isdisjoint({"tools", "benchmarks", "tests"})


@pytest.mark.parametrize("package", PACKAGES)
def test_no_package_imports_the_private_names_of_another(package):
    others = [name for _, name in imports_in(package) if name[0] in set(PACKAGES) - {package}]
    assert [name for name in others if any(part.startswith("_") for part in name)] == []


def test_imports_within_the_course_point_one_way():
    def layer(parts):
        return next((row for row, names in enumerate(LAYERS) if parts[1] in names), 1)

    inner = [pair for pair in imports_in("gtdue_course") if pair[1][0] == "gtdue_course"]
    assert [
        (module, name) for module, name in inner if name[1:] and layer(name) > layer(module)
    ] == []


def test_the_checker_and_the_critic_work_without_the_drawing_libraries():
    run = subprocess.run([sys.executable, "-c", WITHOUT_PICTURES], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert "the cost falls from 334" in run.stdout
    assert "The claim is false" in run.stdout


def test_every_public_name_is_listed_and_can_be_imported():
    names = {}
    exec("from gtdue_course import *", names)
    for name in gtdue_course.__all__:
        assert callable(names[name]) and name in dir(gtdue_course)
    with pytest.raises(ImportError, match="BalanseExplorer"):
        from gtdue_course import BalanseExplorer  # noqa: F401
