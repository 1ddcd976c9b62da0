"""Tables that DuckDB reads for itself: Parquet, and the result of a query."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import cast

import numpy as np

from .._arrays import Array
from .._errors import InputError
from .cells import Row
from .sql import literal
from .table import ROWS_PER_BLOCK, RowBlock, Table, make_batch
from .workspace import Workspace

_ROWS_PER_BATCH = 1 << 19
_FIRST_BLOCK_ROWS = 64  # A sample needs few rows, and they may be long.
_INTEGER_TYPES = {"TINYINT", "SMALLINT", "INTEGER", "BIGINT", "UTINYINT", "USMALLINT", "UINTEGER"}


class Relation(Table):
    """`source` is what follows FROM. Its columns have any types, and are read as text."""

    def __init__(self, name: str, space: Workspace, source: str) -> None:
        self.name, self._space, self._source = name, space, source
        with self._errors():
            relation = space.sql.sql(f"FROM {source}")
            self.headings, self._types = relation.columns, list(map(str, relation.types))
        self.text_columns = [at for at, kind in enumerate(self._types) if kind == "VARCHAR"]

    def row_blocks(self, above: int = 0, wanted: Sequence[int] = ()) -> Iterator[RowBlock]:
        if not above:
            yield 1, [self.headings]
        cells = [f"coalesce({cell}, '')" for cell in self._cells()]
        cells = [cell if at in wanted or not wanted else "''" for at, cell in enumerate(cells)]
        first, count = 2, _FIRST_BLOCK_ROWS
        with self._errors():
            result = self._space.sql.execute(f"SELECT {', '.join(cells)} FROM {self._source}")
            while rows := result.fetchmany(count):
                yield first, cast(list[Row], rows)  # Tuples do as well, and cost far less.
                first, count = first + len(rows), min(2 * count, ROWS_PER_BLOCK)
                self.advance(len(rows))

    def batches(self, space: Workspace, above: int, width: int, select: str) -> Iterator[int]:
        cells = ", ".join(f"{cell} AS c{at}" for at, cell in enumerate(self._cells()))
        for page in self._pages():
            with self._errors():
                count = make_batch(
                    space, select, f"(SELECT {cells}, {self._extra} AS extra FROM {page})"
                )
            self.advance(count)
            yield count

    _extra = "''"

    def _pages(self) -> list[str]:
        return [self._source]

    def _cells(self) -> list[str]:
        return [_as_text(f"#{number}", kind) for number, kind in enumerate(self._types, 1)]

    @contextmanager
    def _errors(self) -> Iterator[None]:
        import duckdb

        try:
            yield
        except (duckdb.InterruptException, duckdb.OutOfMemoryException, InputError):
            raise
        except Exception as error:  # On a damaged file, DuckDB raises built-in errors too.
            if "interrupted" in str(error).lower():
                raise
            raise self._fault(str(error).partition("\n")[0]) from None

    def _fault(self, said: str) -> InputError:
        return self.error(None, said)


class Parquet(Relation):
    note = "Parquet"

    def __init__(self, name: str, space: Workspace, path: str) -> None:
        self._path = space.plain_path(path)
        super().__init__(name, space, f"read_parquet({literal(self._path)})")
        with self._errors():
            ((self.size,),) = space.sql.execute(f"SELECT count(*) FROM {self._source}").fetchall()

    def integer_pairs(self, columns: Sequence[int]) -> Iterator[Array] | None:
        if not _INTEGER_TYPES.issuperset(self._types[at] for at in columns):
            return None
        first, second = (f"#{at + 1}" for at in columns)
        gaps = f"FROM {self._source} WHERE {first} IS NULL OR {second} IS NULL LIMIT 1"
        with self._errors():
            if self._space.sql.execute(gaps).fetchall():
                return None
        return (self._array(f"SELECT {first} AS a, {second} AS b FROM {x}") for x in self._pages())

    def _array(self, query: str) -> Array:
        with self._errors():
            columns = self._space.sql.execute(query).fetchnumpy()
        self.advance(len(columns["a"]))
        return np.column_stack((columns["a"], columns["b"])).astype(np.int64, copy=False)

    def _pages(self) -> list[str]:
        starts = range(0, self.size or 0, _ROWS_PER_BATCH)
        within = "{} WHERE file_row_number >= {} AND file_row_number < {}"
        return [within.format(self._source, start, start + _ROWS_PER_BATCH) for start in starts]

    def _fault(self, said: str) -> InputError:
        if "utf-8" in said.lower() or said.startswith("nanobind::str()"):
            said = "it has text that is not UTF-8"
        return self.error(None, f"cannot be read as Parquet: {said.replace(self._path, self.name)}")


def _as_text(value: str, kind: str) -> str:
    """Return the SQL that writes a value as `as_cell` does."""
    if kind in ("FLOAT", "DOUBLE"):
        return rf"regexp_replace({value}::VARCHAR, '\.0$|^-?nan$', '')"
    if kind == "BLOB":
        return f"try(decode({value}))"
    if kind.endswith("]") or kind.startswith(("STRUCT", "MAP")):
        return f"to_json({value})::VARCHAR"
    return f"{value}::VARCHAR"
