"""A table of text, whatever it came from: as rows for Python, or as a DuckDB relation for SQL."""

import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from functools import cached_property
from itertools import islice, zip_longest
from typing import Any

import numpy as np

from .._arrays import Array
from .._errors import InputError
from .cells import Row, trimmed
from .part import Part
from .text import HEAD_LINES
from .workspace import Workspace

RowBlock = tuple[int, list[Row]]  # Some rows, with the line that the first of them starts on.

MAX_COLUMNS = 2000
ROWS_PER_BLOCK = 1 << 12
_BLOCKS_PER_BATCH = 16
_SAMPLE_CHARACTERS = 1 << 20


class Table(Part, ABC):
    """Rows count from 1, with any header among them. `above` always says how many to pass over.

    Attributes:
        headed: The first row is surely a header, as in Parquet or a frame.
        text_columns: The columns that a schema declares to be text.
        overflow: Why a row that has something in `extra` is left out.
    """

    headed = True
    text_columns: Sequence[int] = ()
    overflow = "a row with more cells than headings (quote any cell that holds the separator)"

    def __str__(self) -> str:
        return "a table"

    @abstractmethod
    def row_blocks(self, above: int = 0, wanted: Sequence[int] = ()) -> Iterator[RowBlock]:
        """Yield every row as it stands. If some columns are `wanted`, the others may be empty."""

    def numbered(self, first: int, rows: list[Row]) -> Iterator[tuple[int, Row]]:
        return enumerate(rows, first)

    def rows(self, above: int = 0) -> Iterator[tuple[int, Row]]:
        """Yield the rows that are not blank, trimmed, each with its line."""
        for block in self.row_blocks(above):
            for line, cells in self.numbered(*block):
                if row := trimmed(cells):
                    yield line, row

    def integer_pairs(self, columns: Sequence[int]) -> Iterator[Array] | None:
        """Return two columns as arrays, if they are stored as integers with no gaps."""
        return None

    @cached_property
    def sample(self) -> dict[int, Row]:
        """The first of `rows`, by line."""
        rows = {line: trimmed(cells) for line, cells in self._first_rows.items()}
        return {line: row for line, row in rows.items() if row}

    def padded(self, line: int) -> Row:
        """Return a line of the sample with any empty cells at its end, as a header may have."""
        return [cell.strip() for cell in self._first_rows[line]]

    def below(self, line: int) -> list[Row]:
        return [row for number, row in self.sample.items() if number > line]

    def batches(self, space: Workspace, above: int, width: int, select: str) -> Iterator[int]:
        """Put the rows in the SQL table `batch`, many at a time, and yield how many each time.

        `select` picks from the columns c0, c1... and `extra`, which has any cells beyond `width`.
        """
        blocks = self.row_blocks(above)
        while True:
            cells: dict[str, list[str]] = {f"c{at}": [] for at in range(width)} | {"extra": []}
            for _, rows in islice(blocks, _BLOCKS_PER_BATCH):
                if set(map(len, rows)) != {width}:
                    rows = [[*(row + [""] * width)[:width], "".join(row[width:])] for row in rows]
                for values, more in zip_longest(cells.values(), zip(*rows, strict=True)):
                    values.extend(more or [""] * len(rows))
            if not cells["extra"]:
                return
            try:
                register(space, "given_rows", cells)
                yield make_batch(space, select, "given_rows")
            except UnicodeError:
                raise self.error(None, "it has text that is not Unicode") from None

    @cached_property
    def _first_rows(self) -> dict[int, Row]:
        rows, size = {}, 0
        for block in self._first_blocks():
            for line, cells in self.numbered(*block):
                rows[line] = cells
                size += len("".join(cells))
                if len(rows) >= HEAD_LINES or (size > _SAMPLE_CHARACTERS and len(rows) > 2):
                    return rows
        return rows

    def _first_blocks(self) -> Iterator[RowBlock]:
        return self.row_blocks()


class Values(Table):
    """Rows of Python's values, which `read` gives afresh each time."""

    def __init__(
        self,
        name: str,
        read: Callable[[], Iterable[Sequence[Any]]],
        note: str | None = None,
        *,
        headed: bool = True,
    ) -> None:
        self.name, self._read, self.note, self.headed = name, read, note, headed

    def row_blocks(self, above: int = 0, wanted: Sequence[int] = ()) -> Iterator[RowBlock]:
        rows, first = islice(self._read(), above, None), above + 1
        while block := list(islice(rows, ROWS_PER_BLOCK)):
            yield first, [[x if type(x) is str else as_cell(x) for x in row] for row in block]
            first += len(block)
            self.advance(len(block))


def register(space: Workspace, name: str, columns: Mapping[str, Sequence[Any]]) -> None:
    """Let SQL read Python's strings as a table."""
    space.sql.register(name, {key: np.array(cells, object) for key, cells in columns.items()})


def make_batch(space: Workspace, select: str, relation: str) -> int:
    made = space.sql.execute(f"CREATE OR REPLACE TABLE batch AS SELECT {select} FROM {relation}")
    return int(made.fetchall()[0][0])


def lost_rows(counts: str) -> InputError:
    return InputError(f"{counts}, so nothing was written. This is a fault in six-degrees")


def as_cell(value: Any) -> str:
    """A missing value is empty, 1993.0 is 1993, and a list is JSON."""
    if type(value) in (str, int):
        return str(value)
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
        return list(map(_as_plain_value, value))
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    return None if str(value) in ("nan", "NaN", "NaT", "<NA>") else value
