"""Turning a JSON file into a table, with a row for each record and a column for each key."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import astuple
from functools import lru_cache
from itertools import chain
from typing import Any

from .._tables.detection import Evidence
from .._tables.rows import as_line
from .._tables.sample import MAX_COLUMNS
from .._tables.stored import Stored, Temporary
from .._tables.text import TextFile
from .._tables.vocabulary import find_heading, heading
from ._columns import AmbiguousColumnsError, by_heading
from ._json_values import MAX_DEPTH, Values
from ._options import BuildOptions

_DETAILS = "info", "credits", "details", "fields"  # These objects' keys count as the record's own.
_MONGO_TYPES = {"$numberInt", "$numberLong", "$numberDouble", "$oid"}

Fields = dict[str, Any]


def evidence(file: TextFile) -> Evidence:
    start = "" if file.rows_of else "\n".join(line[:200] for line in file.head)
    if re.match(r'\s*(\[\s*([\[{\]"]|$)|\{\s*")', start):
        return Evidence.SIGNATURE
    # The Oracle of Bacon's file starts with lines of a log.
    return Evidence.KEYS if re.search(r'(?m)^\s*\{\s*"', start) else Evidence.NONE


def as_table(file: TextFile, options: BuildOptions) -> TextFile:
    """Each new key adds a column, so early rows may be shorter than the header."""
    records = _Records(file, options)
    rows = Stored(file.name, Temporary(records.lines()), rows_of="JSON")
    lines = Temporary(chain([as_line(list(records.keys))], rows.blocks()))
    table = TextFile(Stored(file.name, lines, rows_of="JSON"))
    table.guesses, table.skipped = file.guesses, records.skipped
    return table


class _Records:
    def __init__(self, file: TextFile, options: BuildOptions) -> None:
        self._file, self._chosen, self._for_query = file, options.columns, options.sql is not None
        self.keys: dict[str, None] = {}
        self.skipped: list[str] = []
        self._first_keys: dict[str, str] = {}
        self._roles = lru_cache(256)(self._find_roles)

    def lines(self) -> Iterator[bytes]:
        for line, key, value in Values(self._file, self._is_record):
            if not (found := self._records_in(key, value)):
                self.skipped.append(str(value)[:120].replace("\0", " "))
            for fields in found:
                row = fields if self._for_query else self._with_first_keys(fields)
                if not row.keys() <= self.keys.keys() and len(self.keys) < MAX_COLUMNS:
                    self.keys |= dict.fromkeys(row)
                encoded = as_line([row.get(key, "") for key in self.keys])
                if b"\0" in encoded or b"\\u" in encoded:
                    self._refuse_bad_text(line, fields)
                yield encoded.replace(b"\0", b" ")

    def _refuse_bad_text(self, line: int, fields: Fields) -> None:
        for key in self._roles(*fields).values():
            items = fields[key] if isinstance(fields[key], list) else [fields[key]]
            if bad := re.search("[\0\ud800-\udfff]", "".join(i for i in items if type(i) is str)):
                what = "a NUL" if bad[0] == "\0" else "half a surrogate pair"
                raise self._file.error(line, f'"{key}" holds {what}, which no name may hold')

    def _with_first_keys(self, fields: Fields) -> Fields:
        """One record may say "cast" and the next "Actors". Each role keeps its first key."""
        roles = self._roles(*fields)
        for role, key in roles.items() if "title" in roles else ():
            if (first := self._first_keys.setdefault(role, key)) not in fields:
                fields = {first if old == key else old: value for old, value in fields.items()}
        return fields

    def _records_in(self, key: str, value: object) -> list[Fields]:
        """Return the records in a value that stood under this key. Each has only one film."""
        fields = {"cast": value} if key and isinstance(value, list) else _fields(value)
        roles = self._roles(*fields)
        if "title" not in roles and "actor" in roles and key and not key.isdigit():
            return [{"title": key} | fields]
        films, cast = (fields[roles[each]] if each in roles else "" for each in ("title", "actor"))
        if isinstance(films, dict | bool) or isinstance(cast, bool):
            return []
        if isinstance(films, list) and "actor" in roles and not self._for_query:
            return [(_fields(film) or {"title": film}) | {"actor": cast} for film in films or [""]]
        return [fields] if any(fields.values()) else []

    def _is_record(self, value: object) -> bool:
        """A title alone makes one, unless it is the title of a collection of films."""
        fields = _fields(value)
        roles = self._roles(*fields)
        if self._for_query and fields and not _inner_objects(fields):
            return True  # A query may want any keys.
        if "title" not in roles:
            return {"actor", "year"} <= roles.keys()
        title = fields[roles["title"]]
        if "actor" not in roles:
            return not isinstance(title, list | dict) and not self._holds_casts(fields)
        return not isinstance(title, dict) and not self._holds_casts({"": title})

    def _holds_casts(self, fields: Fields, depth: int = 0) -> bool:
        return any(
            {"actor", "title"} <= self._roles(*inner).keys()
            or (depth < MAX_DEPTH and self._holds_casts(inner, depth + 1))
            for inner in _inner_objects(fields)
        )

    def _find_roles(self, *keys: str) -> dict[str, str]:
        """Return the keys for "title", "year", "actor", "actor+" and so on, if there are any."""
        actors: Sequence[int | None]
        if self._chosen:
            names = *self._chosen[0].split("+"), *[*self._chosen, "-"][1:3]
            *actors, title, year = (find_heading(keys, heading(name) or "-") for name in names)
        else:
            try:
                actors, title, year, *_ = astuple(by_heading(keys, []))
            except AmbiguousColumnsError:
                actors, title, year = [0], 0, None  # The table will be refused for its rivals.
        present = enumerate(at for at in actors if at is not None)
        roles = {"title": title, "year": year} | {"actor" + "+" * n: at for n, at in present}
        return {role: keys[at] for role, at in roles.items() if at is not None}


def _inner_objects(fields: Fields) -> list[Fields]:
    firsts = (item[0] if isinstance(item, list) and item else item for item in fields.values())
    return [_fields(item) for item in firsts if isinstance(item, dict)]


def _fields(value: object) -> Fields:
    """Return an object's keys and those of its details. SPARQL and MongoDB wrap their values."""
    if not isinstance(value, dict):
        return {}
    fields = dict(value)
    for key, item in [each for each in value.items() if type(each[1]) is dict]:
        if item.keys() >= {"type", "value"}:
            fields[key] = item["value"]
        elif len(item) == 1 and item.keys() <= _MONGO_TYPES:
            (fields[key],) = item.values()
        elif key in _DETAILS:
            del fields[key]
            fields |= {inner: item[inner] for inner in item if inner not in value}
    return fields
