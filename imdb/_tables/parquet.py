"""The one reader of Parquet. It streams a file's rows as the lines of `rows.as_line`."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from .._errors import InputError
from .rows import BLOCK, LINE_BREAK, as_line
from .sql import MEMORY_LIMIT, connect
from .stored import Stored, Temporary


def open_parquet(name: str, path: str | Temporary) -> Stored:
    """Reads only the schema. The rows are read each time that somebody asks for them."""
    with _table(name, path) as (_, table):
        text = tuple(at for at, sql_type in enumerate(table.types) if str(sql_type) == "VARCHAR")
    return Stored(name, path, None, "Parquet", partial(_lines, name, path), text)


@contextmanager
def _table(name: str, path: str | Temporary) -> Iterator[tuple[Any, Any]]:
    with open(path, "rb") as file:
        try:
            # With one thread the rows stream in order. DuckDB would read a path as a pattern.
            with connect(memory_limit=MEMORY_LIMIT, threads=1) as sql:
                yield sql, sql.sql(f"FROM read_parquet('/dev/fd/{file.fileno()}')")
        except ImportError:
            raise
        except Exception as error:  # On a damaged file, DuckDB raises built-in errors too.
            cause = re.sub(r"/dev/fd/\d+", lambda _: name, str(error).partition("\n")[0])
            if isinstance(error, UnicodeError) or cause.startswith("nanobind::str()"):
                cause = "it has text that is not UTF-8"
            raise InputError(f"cannot be read as Parquet: {cause}", file=name) from None


def _lines(name: str, path: str | Temporary, columns: Sequence[int] = ()) -> Iterator[bytes]:
    """Yield the headings, and then the rows in blocks: of these columns, or else of them all."""
    with _table(name, path) as (sql, table):
        columns = columns or range(len(table.columns))
        yield as_line([table.columns[at] for at in columns])
        cells = ", chr(9), ".join(_cell(at + 1, str(table.types[at])) for at in columns)
        lines = sql.execute(f"SELECT concat({cells}, chr(10)) FROM ({table.sql_query()})")
        count = 256
        while rows := lines.fetchmany(count):
            block = "".join([line for (line,) in rows]).encode()
            count = count * BLOCK // len(block) + 1
            yield block


def _cell(number: int, sql_type: str) -> str:
    """Return the SQL that writes a column's values as `rows.as_cell` does."""
    value = f"#{number}"
    if sql_type.endswith(("INT", "INTEGER")):
        return value
    if sql_type in ("FLOAT", "DOUBLE"):
        return rf"regexp_replace({value}::VARCHAR, '\.0$|^-?nan$', '')"
    if sql_type == "BLOB":
        value = f"try(decode({value}))"
    elif sql_type.endswith("]") or sql_type.startswith(("STRUCT", "MAP")):
        value = f"to_json({value})"
    one_line = rf"regexp_replace({value}::VARCHAR, '\r\n?|\n', '{LINE_BREAK}', 'g')"
    return f"replace({one_line}, chr(9), ' ')"
