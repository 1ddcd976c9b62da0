"""A pandas or Polars frame as a table. Each is known by its methods, so neither is imported."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .._arguments import with_index_as_columns
from .._arrays import Array
from .table import ROWS_PER_BLOCK, RowBlock, Table, as_cell


class Frame(Table):
    """Its headings are its first row, as in a spreadsheet. A named index counts as a column."""

    name = "the data frame"

    def __init__(self, frame: Any) -> None:
        frame = with_index_as_columns(frame)
        self.headings, self.size = list(map(str, frame.columns)), len(frame)
        self._columns = [
            frame.iloc[:, at].array if hasattr(frame, "iloc") else frame.to_series(at)
            for at in range(len(self.headings))
        ]
        self.text_columns = [
            at
            for at, values in enumerate(self._columns)
            if any(isinstance(value, str) for value in values[:ROWS_PER_BLOCK])
        ]

    def row_blocks(self, above: int = 0, wanted: Sequence[int] = ()) -> Iterator[RowBlock]:
        if not above:
            yield 1, [self.headings]
        for start in range(0, self.size or 0, ROWS_PER_BLOCK):
            pieces = [values[start : start + ROWS_PER_BLOCK] for values in self._columns]
            cells = [
                map(as_cell, _as_list(piece)) if at in wanted or not wanted else [""] * len(piece)
                for at, piece in enumerate(pieces)
            ]
            rows = list(map(list, zip(*cells, strict=True)))
            yield start + 2, rows
            self.advance(len(rows))

    def integer_pairs(self, columns: Sequence[int]) -> Iterator[Array] | None:
        arrays = [self._columns[at].to_numpy() for at in columns]
        if all(array.dtype.kind == "i" and array.ndim == 1 for array in arrays):
            return iter([np.column_stack(arrays).astype(np.int64, copy=False)])
        return None


def _as_list(values: Any) -> list[Any]:
    return values.to_list() if hasattr(values, "to_list") else values.tolist()  # type: ignore[no-any-return]
