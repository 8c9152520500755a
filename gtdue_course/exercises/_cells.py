"""What a notebook's cell is, by its metadata. Making sheets, grading and the book all ask here."""

from nbformat import NotebookNode


def role(cell: NotebookNode) -> NotebookNode:
    """nbgrader's record of the cell: whether it is a `solution`, has a `grade`, and so on."""
    return cell.metadata.get("nbgrader", NotebookNode())


def name_of(cell: NotebookNode) -> str:
    """nbgrader's name for the cell, or "" if it has none."""
    return str(role(cell).get("grade_id", ""))


def points_of(cell: NotebookNode) -> float:
    return float(role(cell).points)


def points_by_exercise(sheet: NotebookNode) -> dict[str, float]:
    """In the sheet's order."""
    return {name_of(cell): points_of(cell) for cell in sheet.cells if role(cell).get("grade")}


def code_of(cell: NotebookNode) -> str:
    return cell.source if cell.cell_type == "code" else ""


def tags_of(cell: NotebookNode) -> list[str]:
    return cell.metadata.get("tags", [])


def add_tags(cell: NotebookNode, *tags: str) -> None:
    """In a page of the book, each becomes a class that begins with `tag_`."""
    cell.metadata.tags = [*tags_of(cell), *tags]
