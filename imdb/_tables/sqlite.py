"""An SQLite file's tables, which are read as a workbook's sheets are. The file is never changed."""

import os
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from .._errors import InputError
from .sql import quoted
from .table import Table, Values

# A view or a virtual table would run a query of the file's own, which need not ever end.
_TABLES = """SELECT CAST(name AS TEXT) FROM sqlite_master WHERE type = 'table' AND rootpage > 0
    AND name NOT LIKE 'sqlite!_%' ESCAPE '!' ORDER BY name"""


def open_sqlite(name: str, path: str) -> list[Table]:
    with _connection(name, path) as database:
        # SQLite notices a missing page, but fills half a page with zeros, and so loses rows.
        (page_size,) = database.execute("PRAGMA page_size").fetchone()
        if os.path.getsize(path) % page_size:
            raise InputError("this SQLite file is cut off; fetch or copy it again", file=name)
        tables = [table for (table,) in database.execute(_TABLES)]
    return [Values(f"{name}/{each}", partial(_rows, name, path, each), "SQLite") for each in tables]


@contextmanager
def _connection(name: str, path: str) -> Iterator[Any]:
    import sqlite3

    # Even a reader makes files beside a database in WAL mode, unless it is told that nothing
    # changes. That is so only if there is no log with later changes in it.
    mode = "mode=ro" if os.path.exists(f"{path}-wal") else "immutable=1"
    address = f"{Path(path).absolute().as_uri()}?{mode}"
    try:
        with closing(sqlite3.connect(address, uri=True, check_same_thread=False)) as database:
            yield database
    except (sqlite3.Error, UnicodeError) as error:
        cause = "it has text that is not UTF-8" if isinstance(error, UnicodeError) else error
        raise InputError(f"cannot be read as SQLite: {cause}", file=name) from None


def _rows(name: str, path: str, table: str) -> Iterator[Sequence[Any]]:
    with _connection(name, path) as database:
        rows = database.execute(f"SELECT * FROM {quoted(table)}")
        yield [column[0] for column in rows.description]
        yield from rows
