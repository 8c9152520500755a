"""JSON: our versioned format, and a plain list of job rows."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from gtdue import InputError
from gtdue.model import Group, Instance
from gtdue_course.files import limits, records
from gtdue_course.files.cells import Cell, Formatted, Row, checked_name
from gtdue_course.files.headers import find_header, why_ignored
from gtdue_course.files.layout import instance_below
from gtdue_course.files.numerals import Exact, NumberReader
from gtdue_course.files.origin import BadCell, Origin, quoted
from gtdue_course.files.progress import with_progress

FORMAT = "gtdue-instance"
VERSION = 1
GROUP_KEYS = ("name", "setup", "due_date_cost", "processing_times", "position_weights")
STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)


class Literal(str):
    """A JSON number, kept as written until its place is known."""

    __slots__ = ()


def read(text: str, origin: Origin) -> Instance:
    document = _parsed(text, origin)
    if isinstance(document, list):
        origin.row_word, rows = "record", _rows(document, origin)
        return instance_below(find_header(rows), rows, origin, ".")
    if not isinstance(document, dict):
        raise origin.error('expected an object with "groups", or a list of job rows')
    _require_known_format(document, origin)
    groups = document.get("groups")
    if not isinstance(groups, list) or not groups:
        raise origin.error('expected "groups", a list of at least one group')
    reader = _GroupReader(origin)
    entries = enumerate(with_progress(groups, "reading group"), 1)
    built = [reader.group(entry, number) for number, entry in entries]
    unused = [key for key in document if key not in ("format", "version", "groups")]
    unused += {key: 0 for entry in groups for key in entry if key not in (*GROUP_KEYS, "job_names")}
    for key in dict.fromkeys(unused):
        origin.warn(f"ignored: {why_ignored(key)}", where=f"key {quoted(key)}")
    try:
        return Instance(built)
    except InputError as problem:
        raise origin.error(str(problem)) from None


def _parsed(text: str, origin: Origin) -> Any:
    structure = STRING.sub("", text)
    if structure.count(",") + structure.count("[") + structure.count("{") > limits.MOST_JSON_VALUES:
        raise origin.error(f"there are more values than the limit of {limits.MOST_JSON_VALUES:,}")

    def distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        entries = dict(pairs)
        if len(entries) < len(pairs):
            [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
            raise origin.error(f"the key {quoted(key)} stands twice in one object")
        return entries

    literal = lru_cache(10_000)(Literal)
    try:
        return json.loads(
            text,
            parse_int=literal,
            parse_float=literal,
            parse_constant=literal,
            object_pairs_hook=distinct,
        )
    except json.JSONDecodeError as problem:
        place = f"line {problem.lineno}, column {problem.colno}"
        raise origin.error(f"not valid JSON: {problem.msg}", where=place) from None
    except RecursionError:
        raise origin.error("nested deeper than the limit of Python's JSON parser") from None


def _require_known_format(document: dict[str, Any], origin: Origin) -> None:
    """A file written by hand may leave both keys out, and is then version 1."""
    if document.get("format", FORMAT) != FORMAT:
        raise origin.error(f"the format is {_shown(document['format'])}, not '{FORMAT}'")
    if document.get("version", str(VERSION)) not in (str(VERSION), f"{VERSION}.0"):
        raise origin.error(
            f"the file has format version {_shown(document['version'])}, and this release of "
            f"gtdue reads version {VERSION}; a later version needs a newer release"
        )


class _GroupReader:
    def __init__(self, origin: Origin) -> None:
        self._origin = origin
        self._numbers = NumberReader(origin.decimal, ".")
        self._literal = lru_cache(10_000)(self._numbers.read_literal)
        self._jobs = 0

    def group(self, entry: object, number: int) -> Group:
        place = f"groups, entry {number}"
        if not isinstance(entry, dict):
            raise self._origin.error(f"expected an object, got {_shown(entry)}", where=place)
        if missing := [key for key in GROUP_KEYS if key not in entry]:
            cause = f"no {', '.join(missing)}"
            if "position_weights" in missing and entry.keys() & {"weight", "weights"}:
                cause += "; weights here belong to positions, not to jobs, and the key must say so"
            raise self._origin.error(cause, where=place)
        name = self._one(self._name, entry["name"], f"{place}, name")
        place = f"group {quoted(name)}"
        times = self._each(self._number, entry["processing_times"], f"{place}, processing_times")
        self._jobs += len(times)
        limits.require_rows(self._jobs, self._origin)
        fields = (
            self._one(self._number, entry["setup"], f"{place}, setup"),
            times,
            self._each(self._number, entry["position_weights"], f"{place}, position_weights"),
            self._one(self._number, entry["due_date_cost"], f"{place}, due_date_cost"),
            self._each(self._name, entry.get("job_names") or [], f"{place}, job_names"),
        )
        try:
            return Group(name, *fields)
        except InputError as problem:
            raise self._origin.error(str(problem)) from None

    def _one(self, convert: Any, value: object, place: str) -> Any:
        try:
            return convert(value)
        except BadCell as cause:
            raise self._origin.error(str(cause), where=place) from None

    def _each(self, convert: Any, values: object, place: str) -> list[Any]:
        if not isinstance(values, list):
            raise self._origin.error(f"expected a list, got {_shown(values)}", where=place)
        limits.require_rows(len(values), self._origin)
        converted = []
        try:
            for value in values:
                converted.append(convert(value))
        except BadCell as cause:
            where = f"{place}, entry {len(converted) + 1}"
            raise self._origin.error(str(cause), where=where) from None
        return converted

    def _number(self, value: object) -> Exact:
        if isinstance(value, Literal):
            return self._literal(value)
        if isinstance(value, str) and value.strip():
            return self._numbers.read(value.strip())
        raise BadCell(f"expected a number, got {_shown(value)}")

    def _name(self, value: object) -> str:
        if not isinstance(value, str) or not value.strip():
            raise BadCell(f"expected a name, got {_shown(value)}")
        return checked_name(str(value))


def _shown(value: object) -> str:
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    return quoted(value) if isinstance(value, str) else json.dumps(value)


def _rows(entries: list[Any], origin: Origin) -> Iterator[Row]:
    limits.require_rows(len(entries), origin)
    for number, entry in enumerate(entries, 1):
        if not isinstance(entry, dict):
            raise origin.error(f"expected an object, got {_shown(entry)}", number)
    keys = list(dict.fromkeys(key for entry in entries for key in entry))
    if len(keys) > limits.MOST_JSON_KEYS:
        raise origin.error(
            f"there are more different keys than the limit of {limits.MOST_JSON_KEYS}"
        )
    yield 0, keys
    for number, entry in enumerate(entries, 1):
        yield number, [_cell(entry.get(key)) for key in keys]


def _cell(value: object) -> Cell:
    if isinstance(value, Literal) and "." in value:
        return Formatted(value, str(value))
    if isinstance(value, list | dict):
        return "#VALUE!"
    return str(value) if isinstance(value, str) else "" if value is None else json.dumps(value)


def write(instance: Instance) -> bytes:
    """Decimals are JSON numbers. A fraction with no decimal is a string, "1/3"."""

    def number(text: str) -> str:
        return f'"{text}"' if "/" in text else text

    groups = ",\n".join(
        "    {\n"
        f'      "name": {json.dumps(name, ensure_ascii=False)},\n'
        f'      "setup": {number(setup)},\n'
        f'      "due_date_cost": {number(cost)},\n'
        f'      "job_names": {json.dumps(jobs, ensure_ascii=False)},\n'
        f'      "processing_times": [{", ".join(map(number, times))}],\n'
        f'      "position_weights": [{", ".join(map(number, weights))}]\n'
        "    }"
        for name, setup, cost, jobs, times, weights in records.group_texts(instance)
    )
    head = f'  "format": "{FORMAT}",\n  "version": {VERSION}'
    return f'{{\n{head},\n  "groups": [\n{groups}\n  ]\n}}\n'.encode()
