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


def test_every_link_leads_to_a_file_and_a_heading():
    links = [
        (page, (page.parent / name if name else page), anchor)
        for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
        for name, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8"))
    ]
    assert len(links) > 50
    for page, target, anchor in links:
        assert target.exists(), (page.name, target)
        assert target.name != "README.md", "the book has the manual, but not the README"
        if anchor:
            headings = re.findall(r"(?m)^#+ (.+)", target.read_text("utf-8").lower())
            slugs = [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
            assert anchor in slugs, (page.name, anchor)


def test_the_verdicts_on_show_are_the_checker_s_own():
    def plain(text):
        return re.sub(r"\\left|\\right|\\displaystyle|[${}>\s]", "", text)

    page = (ROOT / "docs/proofs.md").read_text(encoding="utf-8")
    *setting, claim = re.search(r"```python\n(.*?)\n```", page, re.DOTALL)[1].splitlines()
    names = {}
    exec("\n".join([*setting, f"tick = {claim}"]), names)
    quoted = re.findall(r"(?m)^> (.+)", page)
    assert len(quoted) > 2
    shown = plain(names["tick"]._repr_markdown_())
    assert [line for line in quoted if plain(line) not in shown] == []
    refuted = eval(claim.replace("in_order(C, 1, n), *median]", "*median], raises=False"), names)
    assert repr(refuted).splitlines()[0] in page
