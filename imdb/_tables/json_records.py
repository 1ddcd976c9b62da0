"""JSON as a table, with a row for each record and a column for each key.

The records may be in an array, one on each line, or inside an object: {"movies": [...]}.
"""

import json
import os
import re
from collections.abc import Iterator
from typing import Any

from .._errors import InputError
from .relations import Relation
from .sql import literal
from .table import MAX_COLUMNS, Table
from .text import MAX_LINE, Text
from .workspace import Workspace

_OPENING = re.compile(r'\s*(?:\[\s*[\[{\]]|\[\s*\Z|\{\s*")')
_RECORD_ON_A_LINE = re.compile(r'\s*\{\s*"[^"].*\}\s*')
_REMARK = re.compile(rb'(?m)^(?![ \t]*(?:\{[ \t]*["}]|$)).+')
_DETAILS = "info", "credits", "details", "fields"  # These objects' keys count as the record's own.
_KEYED_RECORDS = 20_000  # The keys of so many records are the columns.
_MAX_WRAPPER_BYTES = 1 << 28
_MAX_DEPTH, _MAX_COLLECTIONS = 4, 20


def is_json(text: Text) -> bool:
    """The Oracle of Bacon's file is a log, with remarks before and between the records."""
    return bool(_OPENING.match(text.start)) or any(map(_RECORD_ON_A_LINE.fullmatch, text.head))


def open_json(text: Text, space: Workspace) -> list[Table]:
    """One object that holds arrays of records is opened into those, as into sheets."""
    first, *others = [line for line in text.head if line.strip()] or [""]
    limit, pieces = MAX_LINE, (piece for _, piece in text.pieces())
    if not _OPENING.match(text.start) or (_RECORD_ON_A_LINE.fullmatch(first) and others):
        form = "newline_delimited"
        pieces = (_REMARK.sub(_as_string, block) for _, block in text.blocks())
    else:
        form = "array" if first.lstrip().startswith("[") else "unstructured"
    path = space.new_file(pieces)
    if form == "unstructured":
        limit = min(max(os.path.getsize(path) + 1, limit), _MAX_WRAPPER_BYTES)
    source = f"read_json_objects({literal(path)}, format='{form}', maximum_object_size={limit})"
    records = JsonRecords(text.name, space, source)
    tables = (records.collections() if form == "unstructured" else []) or [records]
    if len(tables) == 1:
        tables[0].name = text.name
    return tables


class JsonRecords(Relation):
    """`objects` is a relation with a column `json`. A list or an object in a cell stays JSON."""

    note = "JSON"
    overflow = "a line that is not JSON"
    _extra = "if(json ^@ '{', '', json ->> '$')"

    def __init__(self, name: str, space: Workspace, objects: str) -> None:
        self.name, self._space, self._objects = name, space, objects
        self._pointers = self._keys()
        self.headings = list(self._pointers) or [""]
        pointers = ", ".join(map(literal, self._pointers.values())) or "'/'"
        self._source = (
            f"(SELECT json, json_extract_string(json, [{pointers}]) AS cells FROM {objects})"
        )

    def error(self, line: int | None, cause: str, *advice: Any) -> InputError:
        """The first row has the keys."""
        record = max(line - 1, 1) if line else None
        return InputError(cause, file=self.name, line=record, unit="record", advice=advice)

    def collections(self) -> list[Table]:
        """A film's own `cast` or `crew` is no collection."""
        with self._errors():
            query = f"SELECT json_structure(json) FROM {self._objects} LIMIT 2"
            shapes = self._space.sql.execute(query).fetchall()
        shape = json.loads(shapes[0][0]) if len(shapes) == 1 else None
        if not isinstance(shape, dict):
            return []
        if all(isinstance(value, dict) and "".join(value).isdigit() for value in shape.values()):
            return [self._transposed()]
        if {"title", "cast"} <= set(self.headings):
            return []
        if all(
            isinstance(value, dict) and "title" in map(str.lower, value) for value in shape.values()
        ):
            return [self._items("", "$.*")]  # These are records by their ids.
        places = list(_arrays(shape, ""))
        return [self._items(x, "$[*]") for x in places] if len(places) <= _MAX_COLLECTIONS else []

    def _transposed(self) -> Table:
        """By default, pandas writes an object for each column, whose keys number the rows."""
        each = "unnest(json_keys(json)) AS {}, unnest(json_extract(json, '$.*')) AS json"
        records = f"""(SELECT json_group_object(heading, json) AS json FROM (
                SELECT heading, {each.format("number")} FROM (
                    SELECT {each.format("heading")} FROM {self._objects}))
            GROUP BY number ORDER BY length(number), number)"""
        return JsonRecords(self.name, self._space, records)

    def _items(self, place: str, path: str) -> Table:
        inner = f"json -> {literal(place)}" if place else "json"
        items = f"(SELECT unnest(json_extract({inner}, '{path}')) AS json FROM {self._objects})"
        return JsonRecords(self.name + place, self._space, items)

    def _keys(self) -> dict[str, str]:
        """Return the JSON pointer of each key, in the order in which they first appear."""
        prefixes = ["", *(f"/{key}" for key in _DETAILS)]
        with self._errors():
            shapes = self._space.sql.execute(f"""
                SELECT json_keys(json, {["$", *prefixes[1:]]}) AS keys FROM (
                    SELECT json, row_number() OVER () AS n
                    FROM {self._objects} LIMIT {_KEYED_RECORDS})
                GROUP BY keys ORDER BY min(n) LIMIT {MAX_COLUMNS}""").fetchall()
        pointers: dict[str, str] = {}
        for depth, prefix in enumerate(prefixes):
            for (keys,) in shapes:
                for key in keys[depth] or ():
                    if key not in _DETAILS and len(pointers) < MAX_COLUMNS:
                        pointers.setdefault(key, _pointer(prefix, key))
        return pointers

    def _cells(self) -> list[str]:
        return [f"cells[{number}]" for number in range(1, len(self.headings) + 1)]

    def _fault(self, said: str) -> InputError:
        if "maximum_object_size" in said:
            return self.error(
                None, f"a record of over {MAX_LINE >> 20} MiB, or one that never ends"
            )
        found = re.search(r"in (line|record/value) (\d+): (.*?)\.( |$)", said)
        if not found:
            cause = re.sub(r'.*?Error: | in file "[^"]*"|"/[^"]*"', "", said)
            return self.error(None, f"not valid JSON: {cause}")
        unit = "line" if found[1] == "line" else "record"
        cause = f"not valid JSON: {found[3]}"
        return InputError(cause, file=self.name, line=max(int(found[2]) - 1, 1), unit=unit)


def _arrays(shape: Any, pointer: str) -> Iterator[str]:
    """Yield the place of each array of objects that is not inside another array."""
    if isinstance(shape, list) and shape and isinstance(shape[0], dict):
        yield pointer
    elif isinstance(shape, dict) and pointer.count("/") < _MAX_DEPTH:
        for key, value in shape.items():
            yield from _arrays(value, _pointer(pointer, key))


def _pointer(prefix: str, key: str) -> str:
    return f"{prefix}/{key.replace('~', '~0').replace('/', '~1')}"


def _as_string(remark: re.Match[bytes]) -> bytes:
    return json.dumps(remark[0].decode()[:120]).encode()
