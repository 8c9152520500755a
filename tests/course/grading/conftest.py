import pytest


@pytest.fixture
def folder(tmp_path):
    from grading_support import tiny_course  # which skips the test where nbgrader is missing

    return tiny_course(tmp_path)


@pytest.fixture
def runs(monkeypatch):
    """Whose numbers would have been run. Tests of the paperwork need no kernel, and all pass."""
    students = []

    def execute(notebook, student, checks, timeout):
        students.append(student)
        return notebook

    monkeypatch.setattr("gtdue_course.grading._autograde.execute", execute)
    return students
