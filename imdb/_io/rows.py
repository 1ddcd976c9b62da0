"""Rows of values as lines of text, which is the form in which any table that is not text is read.

Cells are split by tabs and never quoted, so that row n is line n.
"""

import json
from collections.abc import Iterable, Set
from typing import Any

LINE_BREAK = "\v"  # This stands for a line break inside a cell.


def as_line(row: Iterable[object]) -> bytes:
    cells = (as_cell(value).replace("\t", " ") for value in row)
    line = "\t".join(cells).replace("\r\n", "\n").replace("\r", "\n").replace("\n", LINE_BREAK)
    return line.encode(errors="backslashreplace") + b"\n"


def as_cell(value: Any) -> str:
    """A missing value is empty, 1993.0 is 1993, and a list is JSON."""
    if type(value) is str:
        return value
    value = _as_plain_value(value)
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False, default=str)
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else str(value)


def _as_plain_value(value: Any) -> object:
    """Turn the values of NumPy and pandas into Python's own, with None for NaN, NaT and NA."""
    if value is None or isinstance(value, str | int | dict):
        return value
    if getattr(value, "ndim", None):
        value = value.tolist()
    if isinstance(value, list | tuple | Set):
        return [*map(_as_plain_value, value)]
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    return None if str(value) in ("nan", "NaN", "NaT", "<NA>") else value
