"""The one place where DuckDB is opened."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


@contextmanager
def connect(**settings: Any) -> Iterator["DuckDBPyConnection"]:
    """Open an in-memory database that never touches the network, and draws no progress bar.

    DuckDB reports Ctrl-C as an error of its own, which leaves this block as KeyboardInterrupt.
    """
    import duckdb

    try:
        with duckdb.connect(config={"autoinstall_known_extensions": False, **settings}) as sql:
            # DuckDB turns its bar on in an interactive Python. In a Jupyter kernel without
            # ipywidgets it turns the bar off, and raises if anyone sets the option, even to false.
            if sql.execute("SELECT current_setting('enable_progress_bar')").fetchall() == [(True,)]:
                sql.execute("SET enable_progress_bar = false")
            yield sql
    except (duckdb.InterruptException, RuntimeError) as error:
        if "interrupt" not in str(error).lower():
            raise
        raise KeyboardInterrupt from None


def quoted(name: str) -> str:
    """Quote the name of a table or a column, for DuckDB or SQLite."""
    return '"{}"'.format(name.replace('"', '""'))


def literal(text: str) -> str:
    """Quote a string."""
    return "'{}'".format(text.replace("'", "''"))
