"""The workbench in the built book, and the pictures that point to it."""

import pytest
from lessons import ROOT
from live_support import SLOW, axe_faults, data_of, expect

from gtdue import load, solve
from gtdue.text import number_text
from gtdue_course._drafts import editable_text
from gtdue_course.files.export import schedule_csv
from tools import reader

pytestmark = SLOW
NAME = "<img src=x>$a$*b*\\"
PASTED = f"group\ttime\tposition weight\tsetup\tw0\n{NAME}\t2,5\t3\t1\t2\n{NAME}\t1\t3\t\t\n"
WORKBOOK = ROOT / "notebooks/data/booth_week.xlsx"


@pytest.mark.parametrize("layout", reader.SCREENS)
def test_a_table_is_pasted_mended_replaced_by_a_workbook_and_downloaded(page, book, tmp_path):
    reader.visit(page, f"{book}notebooks/11_workbench.html")
    bench, result = page.locator(".gtdue-workbench"), page.locator(".gtdue-result")
    table = bench.get_by_label("Your jobs.")
    reader.press(bench, "Solve")
    assert "CON schedule costs 389" in result.inner_text()

    table.fill(PASTED.replace("2,5", "soon"))
    expect(bench.get_by_role("button", name="The schedule (.csv)")).to_be_disabled()
    reader.press(bench, "Solve")
    assert "your table, row 2, column B" in bench.get_by_role("alert").inner_text()
    assert result.is_hidden()
    bench.get_by_role("button", name="Go to row 2").click()
    assert table.evaluate("box => box.value.slice(box.selectionStart, box.selectionEnd)") == "soon"
    table.fill(PASTED)
    reader.press(bench, "Solve")
    result.locator("details").evaluate_all("all => all.forEach(fold => { fold.open = true })")
    for part in ("chart", "methods", "jobs", "worked"):
        assert NAME in result.locator(f"[data-part={part}]").text_content(), part

    with page.expect_file_chooser() as chooser:
        bench.get_by_role("button", name="Open a file").click()
    chooser.value.set_files(WORKBOOK)
    expect(bench.get_by_role("status")).to_contain_text("Solved booth_week.xlsx")
    bench.get_by_role("radio", name="DIF").check()
    best = solve(load(WORKBOOK), "DIF")
    expect(result).to_contain_text(f"DIF schedule costs {number_text(best.cost)}")
    reader.finish(page)
    with page.expect_download() as arriving:
        bench.get_by_role("button", name="The schedule (.csv)").click()
    arriving.value.save_as(saved := tmp_path / arriving.value.suggested_filename)
    assert saved.name == "dif-schedule.csv" and saved.read_bytes().decode() == schedule_csv(best)
    # axe takes a header that is only a formula for an empty one, though it has MathML.
    assert [fault for fault in axe_faults(page) if fault[0] != "empty-table-header"] == []
    rows = result.locator(".track, .axis").all()
    assert len({(box["x"], box["width"]) for box in (row.bounding_box() for row in rows)}) == 1
    assert page.evaluate(reader.OVERHANG) == ""

    bench.get_by_role("button", name="Example 1").click()
    table.fill(edited := table.input_value() + "G4, J1, 1, 1, 1, 1")
    bench.get_by_role("button", name="Example 1").click()
    reader.visit(page, page.url)
    found = []
    for _ in range(3):
        bench.get_by_role("button", name="Put back my table").click()
        found.append(table.input_value())
    assert found == [edited, editable_text(load(WORKBOOK)), PASTED]


@pytest.mark.parametrize("layout", reader.SCREENS)
def test_an_option_applies_to_the_open_file_whose_warnings_stay(page, book, tmp_path):
    reader.visit(page, f"{book}notebooks/11_workbench.html")
    bench = page.locator(".gtdue-workbench")
    said = bench.get_by_role("alert")
    rows = "ash;4;3;1;2\ngroup;time;position weight;setup;w0\noak;1.250;1;1;1\noak;2;3;;"
    (tmp_path / "shop.csv").write_text(rows)
    with page.expect_file_chooser() as chooser:
        bench.get_by_role("button", name="Open a file").click()
    chooser.value.set_files(tmp_path / "shop.csv")
    expect(said).to_contain_text("set the decimal option")
    expect(said.locator("td[style]")).to_have_text("1.250")
    assert page.evaluate(reader.OVERHANG) == ""
    bench.get_by_label("decimal mark").select_option("point")
    reader.press(bench, "Solve")
    assert "Solved shop.csv: 2 jobs" in bench.get_by_role("status").inner_text()
    bench.get_by_role("radio", name="DIF").check()
    reader.finish(page)
    assert "row 1: ignored" in said.inner_text()
    table = bench.get_by_label("Your jobs.")
    table.fill(table.input_value() + "elm, J1, 1, 1, 1, 1")
    reader.press(bench, "Solve")
    assert "Solved your table: 3 jobs" in bench.get_by_role("status").inner_text()
    assert "shop.csv, row 1: ignored" in said.inner_text()
    bench.get_by_role("button", name="Example 1").click()
    assert said.inner_text() == ""


def test_a_picture_says_when_it_cannot_follow_an_edit(page, book):
    reader.visit(page, f"{book}notebooks/08_lemma7_group_order.html")
    sources = [cell["source"] for cell in data_of(page)["cells"]]
    index = next(i for i, source in enumerate(sources) if "shop = paper_example()" in source)
    cell, explorer = page.locator(f".tag_cell-{index}"), page.locator(".gtdue-explorer").first
    cell.locator("summary").first.click()
    assert "cannot follow" not in explorer.inner_text()
    reader.type_in(cell, sources[index] + "\nshop = Instance(shop.groups[:2])")
    assert "cannot follow" in explorer.inner_text()
    link = explorer.get_by_role("link", name="the workbench")
    assert page.request.get(link.evaluate("link => link.href")).ok
    reader.press(cell, "Reset")
    assert "cannot follow" not in explorer.inner_text()
