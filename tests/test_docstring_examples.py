"""The examples in the docstrings of the solver and the checker print what they say."""

import doctest
import inspect
from importlib import import_module

import pytest
from lessons import ROOT

import gtdue
import gtdue_proofs
from gtdue import solver
from gtdue_course import _source, show_source

MODULES = [
    f"{package}.{path.stem}".removesuffix(".__init__")
    for package in ("gtdue", "gtdue_proofs")
    for path in sorted((ROOT / package).glob("*.py"))
] + ["gtdue_course.files", "gtdue_course.worked", "gtdue_proofs._written"]
EXAMPLES = [
    test
    for module in map(import_module, MODULES)
    for test in doctest.DocTestFinder().find(module)
    if test.examples
]


@pytest.mark.parametrize("test", EXAMPLES, ids=lambda test: test.name)
def test_an_example_prints_what_it_says(test, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed


@pytest.mark.parametrize("module", [gtdue, solver, gtdue_proofs])
def test_every_public_function_has_an_example(module):
    own = [n for n, f in vars(module).items() if getattr(f, "__module__", "") == module.__name__]
    public = [getattr(module, name) for name in getattr(module, "__all__", own)]
    names = {f"{f.__module__}.{f.__name__}" for f in public if inspect.isfunction(f)}
    assert names and names - {test.name for test in EXAMPLES} == set()


def test_a_lesson_shows_the_source_without_its_examples(monkeypatch):
    shown = []
    monkeypatch.setattr(_source, "display", shown.append)
    show_source(solver.never_early, solver.coefficients)
    assert 'costs more."""\n    return min(due_date, completion)' in shown[0].data
    assert 'weight * ready.\n    """\n' in shown[0].data and ">>>" not in shown[0].data
