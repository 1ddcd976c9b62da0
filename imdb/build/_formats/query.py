"""A user's own SELECT over the files of a build. Its result is an ordinary table of credits.

Once the tables are loaded, DuckDB is cut off from files, the network and extensions.
"""

import re
from collections.abc import Sequence
from pathlib import PurePath

import duckdb

from ..._errors import InputError, use
from ..._tables.cells import list_columns
from ..._tables.json_records import JsonRecords
from ..._tables.relations import Relation
from ..._tables.sql import literal, quoted
from ..._tables.table import Table
from .._staging import Staging

WRITE_A_QUERY = use(
    "to choose and join the columns yourself", sql="SELECT ... AS actor, ... AS title, ... AS year"
)
_HINTS = 'A name such as "cast" or "2020_films" needs its quotes. raw.NAME has columns c1, c2...'
_RESULT_COLUMNS = "actor", "title", "year", "actor_id", "film_id"


def run_query(query: str, tables: Sequence[Table], staging: Staging) -> Table:
    named: dict[str, Table] = {}  # Only the tables that the query names are loaded.
    for table in (each for each in tables if re.search(rf"(?i)\b{_name(each)}\b", query)):
        if (twin := named.setdefault(_name(table).casefold(), table)) is not table:
            raise InputError(f"{twin.name} and {table.name} are both the table {_name(table)}")
    staging.run("CREATE SCHEMA loaded; CREATE SCHEMA headed; CREATE SCHEMA raw")
    for table in named.values():
        with staging.reading(table):
            _load(table, staging, query)
    described = describe(tables)
    staging.run("SET enable_external_access = false; USE headed")
    try:
        columns = _run(staging.space.sql, query)
    except (duckdb.InterruptException, duckdb.OutOfMemoryException):
        raise
    except duckdb.Error as error:
        raise InputError(f"the query failed: {error}\n{_HINTS}\n{described}") from None
    staging.run("USE main; DROP SCHEMA headed CASCADE; DROP SCHEMA raw CASCADE")
    staging.run("DROP SCHEMA loaded CASCADE")
    return Relation("the query's result", staging.space, f"(SELECT {columns} FROM result)")


def describe(tables: Sequence[Table]) -> str:
    lines = (f"\n  {_name(table)}: {list_columns(_header(table)[1])}" for table in tables)
    return "The tables and their columns are:" + "".join(lines)


def _name(table: Table) -> str:
    """A file's suffix is left off, but a sheet's name has none."""
    name = PurePath(table.name).name
    if table.note not in ("SQLite", "a workbook"):
        name = PurePath(re.sub(r"\.(gz|bz2|xz)$", "", name)).stem
    return re.sub(r"\W", "_", name)


def _header(table: Table) -> tuple[int, list[str]]:
    """The first line that has several cells gives the headings."""
    lines = [line for line in table.sample if len(table.padded(line)) > 1] or list(table.sample)
    return (lines[0], table.sample[lines[0]]) if lines else (0, [])


def _load(table: Table, staging: Staging, query: str) -> None:
    above, headings = _header(table)
    name, width = quoted(_name(table)), len(table.padded(above)) if above else 1
    if re.search(rf'(?i)\braw"?\s*\.\s*"?{_name(table)}\b', query):
        width = max([width, *map(len, table.below(above))])
    headings = headings + [""] * (width - len(headings))
    raw = ", ".join(f"c{number}" for number in range(1, width + 1))
    staging.run(f"CREATE TABLE loaded.{name} ({raw.replace(',', ' TEXT,')} TEXT)")
    cells = [*(f"c{at}" for at in range(width)), "extra"]
    select = ", ".join(f"nullif(trim({cell}), '') AS {cell}" for cell in cells)
    for _ in table.batches(staging.space, above, width, select):
        if staging.value("SELECT count(extra) FROM batch") and not isinstance(table, JsonRecords):
            line, row = next((n, row) for n, row in table.rows(above) if len(row) > width)
            raise table.error(line, f"{len(row)} cells in a table of {width} columns")
        staging.run(f"INSERT INTO loaded.{name} SELECT * EXCLUDE extra FROM batch")
    named = ", ".join(quoted(text or f"c{number}") for number, text in enumerate(headings, 1))
    first_row = ", ".join(f"nullif({literal(text)}, '')" for text in headings)
    staging.run(f"""CREATE VIEW headed.{name}({named}) AS FROM loaded.{name};
        CREATE VIEW raw.{name} AS FROM loaded.{name} UNION ALL SELECT {first_row}""")


def _run(sql: duckdb.DuckDBPyConnection, query: str) -> str:
    """Make the table `result`, and return the columns that count, so no other is guessed at."""
    statements = sql.extract_statements(query)
    if [each.type for each in statements] != [duckdb.StatementType.SELECT]:
        raise duckdb.Error("it must be one SELECT")
    result = sql.sql(statements[0])
    found = [text for text in result.columns if text.lower() in _RESULT_COLUMNS]
    names = set(map(str.lower, found))
    if not {"actor", "title"} <= names or len(names) < len(found):
        raise duckdb.Error(
            f"it must give actor, title and year, not {list_columns(result.columns)}"
        )
    result.to_table("main.result")
    return ", ".join(map(quoted, found))
