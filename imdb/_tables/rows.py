"""Rows of values as lines of text, which is the form in which any table that is not text is read.

Cells are split by tabs and never quoted, so that row n is line n.
"""

import json
from collections.abc import Iterable, Iterator, Sequence, Set
from typing import Any

CELLS = "cells"  # As a separator, this means such lines.
LINE_BREAK = "\v"  # This stands for a line break inside a cell.
BLOCK = 1 << 20

_as_json = json.JSONEncoder(ensure_ascii=False, default=str).encode


def as_blocks(rows: Iterable[Sequence[Any]]) -> Iterator[bytes]:
    """Yield the rows' lines, about BLOCK bytes at a time."""
    block = bytearray()
    for row in rows:
        block += as_line(row)
        if len(block) >= BLOCK:
            yield bytes(block)
            block.clear()
    if block:
        yield bytes(block)


def as_line(row: Sequence[Any]) -> bytes:
    try:
        line = "\t".join(row)
    except TypeError:
        line = "\t".join(row := [value if type(value) is str else as_cell(value) for value in row])
    if line.count("\t") >= len(row):
        line = "\t".join(cell.replace("\t", " ") for cell in row)
    if "\n" in line or "\r" in line:
        line = line.replace("\r\n", "\n").replace("\r", "\n").replace("\n", LINE_BREAK)
    return line.encode(errors="backslashreplace") + b"\n"


def as_cell(value: Any) -> str:
    """A missing value is empty, 1993.0 is 1993, and a list is JSON."""
    value = _as_plain_value(value)
    if isinstance(value, (list, dict)):
        return _as_json(value)
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else str(value)


def _as_plain_value(value: Any) -> object:
    """Turn the values of NumPy and pandas into Python's own, with None for NaN, NaT and NA."""
    if value is None or isinstance(value, (str, int, dict)):
        return value
    if getattr(value, "ndim", None):
        value = value.tolist()
    if isinstance(value, (list, tuple, Set)):
        return [item if type(item) is str else _as_plain_value(item) for item in value]
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    return None if str(value) in ("nan", "NaN", "NaT", "<NA>") else value
