"""The code of earlier releases' notebooks still runs on today's gtdue."""

import json
import re

import pytest
from lessons import ROOT

NOTEBOOKS = [
    pytest.param(cells, id=f"{path.parent.name}-{name}")
    for path in sorted(ROOT.glob("tests/formats/*/code_cells.json"))
    for name, cells in json.loads(path.read_text(encoding="utf-8")).items()
]
LONG_SEARCH = re.compile(r"(tries=|seed in range\()\d{3,}")


@pytest.mark.slow
@pytest.mark.parametrize("cells", NOTEBOOKS)
def test_every_cell_runs_and_every_model_answer_passes(cells, monkeypatch):
    """A cell raises if a proof step, an assertion or a sheet's hidden test fails."""
    monkeypatch.chdir(ROOT / "notebooks")  # for the sample tables
    names = {}
    for cell in cells:
        exec(LONG_SEARCH.sub(r"\g<1>30", cell), names)
