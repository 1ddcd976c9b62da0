"""Sources in memory: a data frame, or rows of an actor, a title and a year."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from itertools import chain, islice
from typing import Any

from .._arguments import as_file_name, as_rows, is_frame, wrong_type
from .._tables.frames import Frame
from .._tables.table import ROWS_PER_BLOCK, Table, Values

_SOURCES = "paths, a data frame, or rows of (actor, title, year)"
_HEADER = ["actor", "title", "year"]
_DEFAULT_HEADING = re.compile(r"(?:column_)?\d+")


def as_sources(sources: Any) -> list[str | Table]:
    """The first item tells rows from files: a string is a file's name, and never a row."""
    if isinstance(sources, Mapping) and not all(map(_is_file, sources)):
        raise wrong_type("sources", f"{_SOURCES}; of several sheets, a list", sources)
    if isinstance(sources, str | os.PathLike) or is_frame(sources):
        sources = [sources]
    items = iter(as_rows(sources, "sources", _SOURCES))
    first = list(islice(items, 1))
    if first and _is_row(first[0]):
        return [_of_rows(chain(first, items))]
    return [
        _of_frame(each) if is_frame(each) else as_file_name(each, "a source")
        for each in chain(first, items)
    ]


def _is_file(key: object) -> bool:
    return isinstance(key, str | os.PathLike) and os.path.exists(key)


def _is_row(value: object) -> bool:
    ordered = not isinstance(value, str | bytes | os.PathLike | Mapping | Set)
    return ordered and isinstance(value, Iterable) and not is_frame(value)


def _of_rows(rows: Iterable[Any]) -> Table:
    """The rows may come only once. A build reads a block for its sample, and then them all."""

    def checked() -> Iterator[list[object]]:
        for number, row in enumerate(rows):
            if not _is_row(row) or len(cells := list(row)) != len(_HEADER):
                raise wrong_type(f"row {number} of sources", "(actor, title, year)", row)
            yield cells

    rest = checked()
    start: list[Sequence[object]] = [_HEADER, *islice(rest, ROWS_PER_BLOCK)]
    return Values("the rows", lambda: chain(start, rest))


def _of_frame(frame: Any) -> Table:
    table = Frame(frame)
    if len(table.headings) == len(_HEADER) and all(map(_DEFAULT_HEADING.fullmatch, table.headings)):
        table.headings = _HEADER
    return table
