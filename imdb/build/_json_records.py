"""Turning a JSON file into a table, with a row for each record and a column for each key."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import chain
from typing import Any

from .._io.detection import Candidate, Evidence
from .._io.rows import as_line
from .._io.sample import MAX_COLUMNS, Sample
from .._io.stored import BLOCK, Stored, Temporary
from .._io.text import TextFile
from .._io.vocabulary import heading
from . import _columns
from ._columns import AmbiguousColumnsError, Columns
from ._json_values import MAX_DEPTH, LogLine, Values
from ._options import BuildOptions

_DETAILS = "info", "credits", "details", "fields"  # These objects' keys count as the record's own.
_MONGO_TYPES = {"$numberInt", "$numberLong", "$numberDouble", "$oid"}

Fields = dict[str, Any]


class JsonTable(TextFile):
    """`unreadable` has the start of each line or item that is no record, to be counted."""

    def __init__(self, file: TextFile, options: BuildOptions) -> None:
        self.source, self.unreadable = file, list[str]()
        keys: dict[str, None] = {}
        rows = Temporary(self._lines(options, keys))

        def lines() -> Iterator[bytes]:
            with open(rows, "rb") as spool:
                yield as_line(keys)
                yield from iter(lambda: b"".join(spool.readlines(BLOCK)), b"")

        super().__init__(Stored(file.name, rows, None, "JSON", ("other",) * len(keys), lines))

    def _lines(self, options: BuildOptions, keys: dict[str, None]) -> Iterator[bytes]:
        """Each new key adds a column to `keys`, so early rows may be shorter than the header."""
        chosen, first_keys = tuple(options.columns or ()), dict[str, str]()
        is_record = _is_flat if options.sql else lambda value: _is_record(value, chosen)
        for line, key, value in Values(self.source, is_record):
            found = [] if isinstance(value, LogLine) else _records(key, value, chosen, options)
            if not found:
                self.unreadable.append(str(value)[:120].replace("\0", " "))
            for fields in found:
                row = fields if options.sql else _with_first_keys(fields, chosen, first_keys)
                if not row.keys() <= keys.keys() and len(keys) < MAX_COLUMNS:
                    keys |= dict.fromkeys(row)
                encoded = as_line(map(row.get, keys))
                if b"\0" in encoded or b"\\u" in encoded:
                    self._refuse_bad_text(line, fields, chosen)
                yield encoded.replace(b"\0", b" ")

    def _refuse_bad_text(self, line: int, fields: Fields, chosen: tuple[str, ...]) -> None:
        keys, columns = [*fields], _roles(tuple(fields), chosen)
        for key in (keys[at] for at in (*columns.actors, columns.title) if at is not None):
            items = fields[key] if isinstance(fields[key], list) else [fields[key]]
            if bad := re.search("[\0\ud800-\udfff]", "".join(i for i in items if type(i) is str)):
                what = "a NUL" if bad[0] == "\0" else "half a surrogate pair"
                raise self.source.error(line, f'"{key}" holds {what}, which no name may hold')


def detect(file: TextFile, sample: Sample, options: BuildOptions) -> Candidate[JsonTable]:
    start = "" if file.is_rows else "\n".join(line[:200] for line in file.head)
    evidence = Evidence.NONE
    if re.match(r'\s*(\[\s*([\[{\]"]|$)|\{\s*")', start):
        evidence = Evidence.SIGNATURE
    elif re.search(r'(?m)^\s*\{\s*"', start):
        evidence = Evidence.KEYS  # The Oracle of Bacon's file starts with lines of a log.
    return Candidate(evidence, lambda: JsonTable(file, options))


def _with_first_keys(fields: Fields, chosen: tuple[str, ...], first_keys: dict[str, str]) -> Fields:
    """One record may say "cast" and the next "Actors". Each role keeps its first key."""
    keys, columns = [*fields], _roles(tuple(fields), chosen)
    if columns.title is None:
        return fields
    roles = {"title": columns.title, "year": columns.year}
    roles |= {f"actor {number}": at for number, at in enumerate(columns.actors)}
    for role, at in roles.items():
        if at is not None and first_keys.setdefault(role, keys[at]) not in fields:
            keys[at] = first_keys[role]
    return dict(zip(keys, fields.values(), strict=True))


def _records(
    key: str, value: object, chosen: tuple[str, ...], options: BuildOptions
) -> list[Fields]:
    """Return the records in a value that stood under this key. Each has only one film."""
    fields = {"cast": value} if key and isinstance(value, list) else _fields(value)
    columns = _roles(tuple(fields), chosen)
    if columns.title is None and columns.actors and key and not key.isdigit():
        return [{"title": key} | fields]
    values = [*fields.values()]
    films = None if columns.title is None else values[columns.title]
    if isinstance(films, dict | bool) or any(type(values[at]) is bool for at in columns.actors):
        return []
    if isinstance(films, list) and columns.actors and not options.sql:
        actor = {"actor": values[columns.actors[0]]}
        return [(_fields(film) or {"title": film}) | actor for film in films or [""]]
    return [fields] if any(values) else []


def _is_flat(value: object) -> bool:
    """A query may want any keys, so for it a record is any object that holds no other."""
    items = [*_fields(value).values()]
    inner = chain.from_iterable(item[:1] if isinstance(item, list) else [item] for item in items)
    return _is_record(value, ()) or (bool(items) and not any(isinstance(i, dict) for i in inner))


def _is_record(value: object, chosen: tuple[str, ...]) -> bool:
    """A title alone makes one, unless it is the title of a collection of films."""
    fields = _fields(value)
    columns = _roles(tuple(fields), chosen)
    if columns.title is None:
        return bool(columns.actors) and columns.year is not None
    title = [*fields.values()][columns.title]
    if not columns.actors:
        return not isinstance(title, list | dict) and not _holds_casts(fields, chosen)
    return not isinstance(title, dict) and not _holds_casts({"": title}, chosen)


def _holds_casts(fields: Fields, chosen: tuple[str, ...], depth: int = 0) -> bool:
    firsts = (item[0] if isinstance(item, list) and item else item for item in fields.values())
    for inner in filter(None, map(_fields, firsts)):
        columns = _roles(tuple(inner), chosen)
        if columns.actors and columns.title is not None:
            return True
        if depth < MAX_DEPTH and _holds_casts(inner, chosen, depth + 1):
            return True
    return False


def _fields(value: object) -> Fields:
    """Return an object's keys and those of its details. SPARQL and MongoDB wrap their values."""
    if not isinstance(value, dict):
        return {}
    fields = dict(value)
    for key, item in value.items():
        if isinstance(item, dict) and item.keys() >= {"type", "value"}:
            fields[key] = item["value"]
        elif isinstance(item, dict) and len(item) == 1 and item.keys() <= _MONGO_TYPES:
            (fields[key],) = item.values()
        elif isinstance(item, dict) and key in _DETAILS:
            del fields[key]
            fields |= {inner: item[inner] for inner in item if inner not in value}
    return fields


@lru_cache(256)
def _roles(keys: Sequence[str], chosen: tuple[str, ...]) -> Columns:
    """Find a record's actors, title and year. It may lack any of those that the user chose."""
    if chosen:
        actors, title, year, *_ = chosen[0].split("+"), *chosen[1:], ""
        at = {heading(key): at for at, key in enumerate(keys)}.get
        found = (at(heading(actor)) for actor in actors)
        return Columns(
            tuple(i for i in found if i is not None), at(heading(title)), at(heading(year))
        )
    with suppress(AmbiguousColumnsError):
        return _columns.by_heading(keys, [])
    return Columns((0,), 0)  # This is a record, and the table will be refused for its rivals.
