"""A digest of the code that judges a sheet. A pass in a reader's browser counts only under it.

Comments, layout and strings of words are left out, so mending a message voids no pass.
"""

import ast
import re
from functools import cache
from hashlib import sha256
from pathlib import Path

from gtdue_course.sheets.cells import OPENING, code_of, role_of
from gtdue_course.sheets.metadata import Notebook

INSTALLED = Path(__file__).resolve().parents[2]
# What checks are made of, without the two files that only make sheets and solutions.
JUDGES = (
    "gtdue/*.py",
    "gtdue_proofs/**/*.py",
    "gtdue_course/exercises/*.py",
    "gtdue_course/notation.py",
    "gtdue_course/_critic.py",
    "gtdue_course/_printed.py",
    "gtdue_course/sheets/student.py",
)
MAKERS = ("_source.py", "_solutions.py")
WORDS = re.compile(r"[A-Za-z]{2}[,.:]? [A-Za-z]{2}")


def edition_of(sheet: Notebook, checks: Path | None) -> str:
    given = (cell for cell in sheet["cells"] if role_of(cell) not in ("answer", "score"))
    # The call that opens a sheet may name its checks by a digest of their every byte.
    texts = [OPENING.sub("open_sheet()", code_of(cell)) for cell in given if code_of(cell)]
    texts += [checks.read_text(encoding="utf-8-sig")] if checks else []
    parts = [_judges(INSTALLED), *map(without_words, texts)]
    return sha256("\n".join(parts).encode()).hexdigest()[:12]


def without_words(code: str) -> str:
    try:
        tree = ast.parse(code)
    except SyntaxError:  # IPython's own syntax
        return code
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and WORDS.search(str(node.value)):
            node.value = ""
    return ast.unparse(tree)


@cache
def _judges(root: Path) -> str:
    files = sorted(file.as_posix() for pattern in JUDGES for file in root.glob(pattern))
    texts = (Path(file).read_text(encoding="utf-8") for file in files if not file.endswith(MAKERS))
    return "\n".join(map(without_words, texts))
