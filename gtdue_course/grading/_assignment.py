"""One sheet: its source as it is now, and the folder in which it is graded."""

from pathlib import Path

from gtdue import InputError
from gtdue_course.exercises._checks import checks_for
from gtdue_course.exercises._source import completed, find_sources, student_copy
from gtdue_course.grading._editions import Edition, scheme_of
from gtdue_course.grading._notebooks import read_notebook
from gtdue_course.sheets.cells import is_grade, is_solution, name_of

_GRADING = Path("grading")


class Assignment:
    def __init__(self, number: str, source: Path) -> None:
        self.number = number
        self.checks = checks_for(source)
        self.source = _as_edition(source, self.checks)  # as it would be released now
        self.folder = _GRADING / number
        self.handout = self.folder / source.name
        self.record = self.folder / "record.json"
        self.submitted = self.folder / "submitted"
        self.collected = self.folder / "collected"
        self.settings = self.collected / "options.json"
        self.roster = self.folder / "roster.csv"
        self.autograded = self.folder / "autograded"
        self.proofs = self.folder / "proofs.ipynb"
        self.decisions = self.folder / "decisions.csv"

    @property
    def downloads(self) -> list[Path]:
        """In the order in which they were collected."""
        found = [path for path in self.collected.glob("*/") if path.name.isdecimal()]
        return sorted(found, key=lambda path: int(path.name))

    def make_folder(self) -> None:
        grading_folder()
        self.submitted.mkdir(parents=True, exist_ok=True)


def grading_folder() -> Path:
    """Made if need be."""
    _GRADING.mkdir(exist_ok=True)
    if not (ignore := _GRADING / ".gitignore").exists():
        ignore.write_text("# Students' work and marks stay out of the repository.\n*\n")
    return _GRADING


def find_assignment(sheet: str) -> Assignment:
    """The sheet with this number, in the course that is laid out in the current folder."""
    sources, number = find_sources(Path()), sheet.zfill(2)
    if not sheet or number not in sources:
        raise InputError(f"sheet: expected one of {', '.join(sources)}, got {sheet!r}")
    return Assignment(number, sources[number])


def _as_edition(path: Path, checks: Path | None) -> Edition:
    raw = read_notebook(path)
    try:
        source, handout = completed(raw, checks), student_copy(raw, checks)
    except InputError as fault:
        raise InputError(f"{path}, {fault}") from fault
    withheld = {name_of(c): c.source for c in source.cells if is_grade(c) or is_solution(c)}
    text = checks.read_text(encoding="utf-8-sig") if checks else ""
    return Edition(handout, scheme_of(source), withheld, text)
