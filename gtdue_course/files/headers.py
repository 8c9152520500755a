"""Find a table's header row, and tell which column is which."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from gtdue_course.files import limits, units
from gtdue_course.files.cells import Cell, Row, trimmed
from gtdue_course.files.origin import Origin, column_place, listed, quoted

REQUIRED = ("group", "processing_time", "position_weight", "setup", "due_date_cost")
JOB_WEIGHT = "weight"  # not a column of the model, but one that is easily taken for one

# Headers are compared in lower case, without spaces, punctuation, units or a plural s.
SYNONYMS = {
    "group": "group groupname groupid groupno groupnumber jobgroup family familyname familyid "
    "jobfamily partfamily productfamily",
    "job": "job jobname jobid jobno jobnumber",
    "processing_time": "processingtime processtime proctime processing runtime duration jobtime "
    "jobduration",
    "position_weight": "positionweight positionalweight positiondependentweight posweight "
    "slotweight weightofposition weightposition ωij ωj omegaij omegaj",
    "setup": "setup setuptime groupsetup groupsetuptime familysetup familysetuptime "
    "setupduration changeover changeovertime",
    "due_date_cost": "duedatecost duedateweight duedatepenalty duedateassignmentcost quotecost "
    "w0 ω0 omega0 wi0 ωi0 omegai0",
    "position": "position pos slot",
    JOB_WEIGHT: "weight w wj wij wt jobweight",
}
# These count only where no column has a name from above: "batch" beside "group" is a remark.
LOOSE_SYNONYMS = {
    "group": "batch grp gi",
    "job": "task taskname part item name id jij",
    "processing_time": "time p pj pij pt",
    "setup": "s si",
}
NOT_IN_THE_MODEL = {
    "due(?!.*(cost|price))|deadline|^d_?i?j?$": "the model assigns due dates, and is given none",
    "release|ready|arrival|^r_?i?j?$": "in the model every job is ready at time 0",
    r"machine|^m_?\d$": "the model has one machine",
    "weight|priority|penalty|^w_?i?j?$": "weights here belong to positions, not to jobs",
}
_MEANINGS = {
    word: (field, loose)
    for loose, synonyms in ((False, SYNONYMS), (True, LOOSE_SYNONYMS))
    for field, words in synonyms.items()
    for word in words.split()
}
BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]")
LONGEST_HEADER = 200


@dataclass(frozen=True)
class Label:
    """One header cell."""

    index: int
    text: str
    field: str | None = None
    loose: bool = False
    unit: str = ""

    @property
    def place(self) -> str:
        return column_place(self.index, self.text)


@dataclass(frozen=True)
class Header:
    """The row that looks most like a header. It may lack columns."""

    row: int
    labels: Sequence[Label]
    passed: Sequence[Row] = ()  # every row that was read in the search for it

    @property
    def fields(self) -> set[str]:
        return {label.field for label in self.labels if label.field}

    @property
    def likeness(self) -> int:
        """How many of the required columns it has."""
        return len(self.fields.intersection(REQUIRED))

    @property
    def is_complete(self) -> bool:
        return self.likeness == len(REQUIRED)

    @property
    def rank(self) -> tuple[int, int]:
        """Of rows that are equally like a header, the one with most words is shown."""
        return self.likeness, sum(any(map(str.isalpha, label.text)) for label in self.labels)


def find_header(rows: Iterator[Row]) -> Header:
    """Consume rows up to the header. If none is complete, return the nearest miss."""
    best = Header(0, [])
    further: Sequence[Cell] = []
    passed = []
    filled = ((number, cells) for number, cells in rows if any(map(trimmed, cells)))
    for number, cells in islice(filled, limits.MOST_ROWS_ABOVE_HEADER + 1):
        passed.append((number, cells))
        searched = enumerate(cells[: limits.MOST_COLUMNS])
        header = Header(number, [_label(index, cell) for index, cell in searched])
        if header.rank > best.rank:
            best, further = header, cells[limits.MOST_COLUMNS :]
        if best.is_complete:
            break
    rest = (Label(i, str(trimmed(cell))) for i, cell in enumerate(further, limits.MOST_COLUMNS))
    return Header(best.row, [*best.labels, *rest], passed)


def choose_columns(header: Header, origin: Origin) -> dict[str, Label]:
    """The column of each field. Every other named column gets a warning."""
    _require_complete(header, origin)
    chosen: dict[str, Label] = {}
    for label in sorted(header.labels, key=lambda label: label.loose):
        if label.field is None or label.field == JOB_WEIGHT:
            continue
        first = chosen.setdefault(label.field, label)
        if first is not label and first.loose == label.loose:
            cause = f"this and {first.place} both mean {label.field}; rename or remove one"
            raise origin.error(cause, header.row, label.place)
    for label in header.labels:
        if label.text and label not in chosen.values():
            origin.warn(f"ignored: {why_ignored(label.text)}", where=label.place)
    return chosen


def why_ignored(name: str, otherwise: str = "the model does not use it") -> str:
    """What to tell someone who expected this column to count."""
    reasons = (why for words, why in NOT_IN_THE_MODEL.items() if re.search(words, name, re.I))
    return next(reasons, otherwise)


def _require_complete(header: Header, origin: Origin) -> None:
    missing = [field for field in REQUIRED if field not in header.fields]
    if missing == ["position_weight"] and JOB_WEIGHT in header.fields:
        weight = next(label for label in header.labels if label.field == JOB_WEIGHT)
        raise origin.error(
            "this header is ambiguous. Weights here belong to positions, not to jobs: a group's "
            "k-th weight prices whichever job runs k-th. If that is what you mean, rename the "
            "column position_weight",
            header.row,
            weight.place,
        )
    if not missing:
        return
    seen = [label.text for label in header.labels if label.text]
    cause = f"no column for {', '.join(missing)}"
    foreign = [f"{quoted(text)}: {why}" for text in seen if (why := why_ignored(text, ""))]
    if header.fields and foreign and {"position_weight", "due_date_cost"} <= {*missing}:
        cause = f"this looks like another scheduling problem ({'; '.join(foreign[:3])})"
    elif header.likeness < 2:
        limit = limits.MOST_ROWS_ABOVE_HEADER
        cause = f"these are not the headers needed (at most {limit} rows may be above those)"
    has = f"This row has {listed(seen, 8)}" if seen else "The table is empty"
    raise origin.error(f"{cause}. {has}; a job table needs {', '.join(REQUIRED)}", header.row)


def _label(index: int, cell: Cell) -> Label:
    text = str(trimmed(cell))
    if not 0 < len(text) <= LONGEST_HEADER:
        return Label(index, text)
    plain = unicodedata.normalize("NFKC", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)).casefold()
    plain = re.sub(r"_\{([\w,]+)}", r"\1", plain)  # a subscript in LaTeX, not a remark
    for name, unit in _name_and_unit(plain):
        key = re.sub(r"[\W_]", "", name)
        if meaning := _MEANINGS.get(key) or _MEANINGS.get(key.removesuffix("s")):
            return Label(index, text, *meaning, unit)
    return Label(index, text)


def _name_and_unit(header: str) -> Iterator[tuple[str, str]]:
    """The ways to split a header such as 'setup (h)', 'setup_min' or 'setup in hours'."""
    name, remarks = BRACKETS.sub(" ", header), " ".join(BRACKETS.findall(header))
    if "position" in remarks:  # weight (position)
        yield header, ""
    for gap in re.finditer(r"[\W_]+", name):
        if units.is_unit(name[gap.start() :]):
            yield name[: gap.start()], f"{name[gap.start() :]} {remarks}"
    yield name, remarks
