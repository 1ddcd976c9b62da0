"""The one place where DuckDB is opened."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

# This is DuckDB's share. With its overheads and the writer, a build stays under 2 GB.
MEMORY_LIMIT = "900MB"


def connect(**settings: Any) -> "DuckDBPyConnection":
    """Open an in-memory database that never touches the network, and draws no progress bar."""
    import duckdb

    sql = duckdb.connect(config={"autoinstall_known_extensions": False, **settings})
    # DuckDB turns its bar on in an interactive Python. In a Jupyter kernel without ipywidgets it
    # turns the bar off itself, and then raises if anyone sets that option, even to false.
    if sql.execute("SELECT current_setting('enable_progress_bar')").fetchall() == [(True,)]:
        sql.execute("SET enable_progress_bar = false")
    return sql


def quoted(name: str) -> str:
    """Quote the name of a table or a column, for DuckDB or SQLite."""
    return '"{}"'.format(name.replace('"', '""'))
