"""Sources in memory: a data frame, or rows of an actor, a title and a year.

Each becomes a table, and is read as a file's would be. No library of frames is imported.
"""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import chain, islice
from typing import Any

from .._arguments import as_file_name, as_rows, is_frame, with_index_as_columns, wrong_type
from .._tables.text import TextFile

_SOURCES = "paths, a data frame, or rows of (actor, title, year)"
_HEADER = "actor", "title", "year"
_DEFAULT_HEADING = re.compile(r"(?:column_)?\d+")


def as_sources(sources: Any) -> list[str | TextFile]:
    """The first item tells rows from files: a string is a file's name, and never a row."""
    if isinstance(sources, Mapping) and not all(map(_is_file, sources)):
        raise wrong_type("sources", f"{_SOURCES}; of several sheets, a list", sources)
    if isinstance(sources, str | os.PathLike) or is_frame(sources):
        sources = [sources]
    items = iter(as_rows(sources, "sources", _SOURCES))
    first = list(islice(items, 1))
    if first and _is_row(first[0]):
        return [TextFile.of_rows("the rows", chain([_HEADER], _credits(chain(first, items))))]
    return [
        _of_frame(each) if is_frame(each) else as_file_name(each, "a source")
        for each in chain(first, items)
    ]


def _is_file(key: object) -> bool:
    return isinstance(key, str | os.PathLike) and os.path.exists(key)


def _is_row(value: object) -> bool:
    ordered = not isinstance(value, str | bytes | os.PathLike | Mapping | Set)
    return ordered and isinstance(value, Iterable) and not is_frame(value)


def _credits(rows: Iterable[Any]) -> Iterator[list[object]]:
    for number, row in enumerate(rows):
        if not _is_row(row) or len(cells := list(row)) != len(_HEADER):
            raise wrong_type(f"row {number} of sources", "(actor, title, year)", row)
        yield cells


def _of_frame(frame: Any) -> TextFile:
    frame = with_index_as_columns(frame)
    header = list(map(str, frame.columns))
    if len(header) == len(_HEADER) and all(map(_DEFAULT_HEADING.fullmatch, header)):
        header = list(_HEADER)
    return TextFile.of_rows("the data frame", chain([header], as_rows(frame, "sources", _SOURCES)))
