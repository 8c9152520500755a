import re

import pytest
from lessons import ROOT

import gtdue
import gtdue_course
import gtdue_proofs
from gtdue import solver


@pytest.mark.parametrize(
    "page", ["README.md", "docs/python.md", "docs/proofs.md", "docs/explorers.md"]
)
def test_python_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / page).read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    assert examples
    exec("\n".join(examples), {})


@pytest.mark.parametrize(
    ("module", "pages"),
    [
        (gtdue, ["python", "files"]),
        (solver, ["python"]),
        (gtdue_course, ["python", "explorers"]),
        (gtdue_proofs, ["proofs"]),
    ],
)
def test_every_public_name_is_shown_as_code_on_its_own_page(module, pages):
    text = "\n".join((ROOT / f"docs/{page}.md").read_text(encoding="utf-8") for page in pages)
    code = " ".join(re.findall(r"```python\n.*?```|`[^`\n]+`", text, re.DOTALL))
    own = [n for n, f in vars(module).items() if getattr(f, "__module__", "") == module.__name__]
    public = {name for name in getattr(module, "__all__", own) if name[0] != "_"}
    assert public - set(re.findall(r"\w+", code)) == set()
