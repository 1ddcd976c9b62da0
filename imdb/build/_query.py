"""A user's own SELECT over the files of a build. Its result is an ordinary table of credits.

It runs in a DuckDB of its own, which is cut off from files, the network and extensions once the
tables are loaded. The staging area is still empty then, so the build's memory cap holds.
"""

import re
from collections.abc import Sequence
from itertools import chain
from operator import itemgetter
from pathlib import PurePath

import duckdb

from .._errors import Guess, InputError, use
from .._tables.detection import Evidence
from .._tables.sample import Sample
from .._tables.sql import quoted
from .._tables.table import Table, list_columns, with_quoting
from .._tables.text import TextFile
from . import _json_records
from ._chunks import chunks
from ._options import BuildOptions
from ._staging import Staging, capped_database

WRITE_A_QUERY = use(
    "to choose and join the columns yourself", sql="SELECT ... AS actor, ... AS title, ... AS year"
)
_HINTS = 'A name such as "cast" or "2020_films" needs its quotes. raw.NAME has columns c1, c2...'


def run_query(files: Sequence[TextFile], staging: Staging) -> TextFile:
    query, options = staging.options.sql or "", staging.options
    named: dict[str, TextFile] = {}  # Only the tables that the query names are loaded.
    for file in (file for file in files if re.search(rf"(?i)\b{_name(file)}\b", query)):
        if (twin := named.setdefault(_name(file).casefold(), file)) is not file:
            raise InputError(f"{twin.name} and {file.name} are both the table {_name(file)}")
    with capped_database(staging.scratch / "query") as sql:
        sql.execute("CREATE SCHEMA rows; CREATE SCHEMA raw")
        for file in named.values():
            _load(sql, staging, *_as_table(file, options))
        sql.execute("SET enable_external_access = false; SET lock_configuration = true")
        try:
            return _result(sql, query, staging.warnings)
        except (duckdb.InterruptException, duckdb.OutOfMemoryException):
            raise
        except (duckdb.Error, OverflowError) as error:  # Python cannot hold every value of SQL.
            tables = describe_tables(files, options)
            raise InputError(f"the query failed: {error}\n{_HINTS}\n{tables}") from None


def describe_tables(files: Sequence[TextFile], options: BuildOptions) -> str:
    lines = (f"\n  {_name(f)}: {list_columns(_as_table(f, options)[1].headings)}" for f in files)
    return "The tables and their columns are:" + "".join(lines)


def _name(file: TextFile) -> str:
    name = PurePath(file.name).name
    if file.rows_of in ("", "JSON", "Parquet"):
        name = PurePath(re.sub(r"\.(gz|bz2|xz)$", "", name)).stem
    return re.sub(r"\W", "_", name)


def _as_table(file: TextFile, options: BuildOptions) -> tuple[TextFile, Table]:
    """The first line that has a separator gives the headings."""
    if _json_records.evidence(file) > Evidence.NONE:
        file = _json_records.as_table(file, options)
    sample = Sample.of(file)
    number, line = sample.data[0] if sample.data else (1, "")
    table = next(sample.headers(), Table(sample.separators[0], number, (line,)))
    unheaded = max(map(len, sample.below(table)), default=0) - len(table.headings)
    return file, Table(table.separator, table.lines_above, table.headings + ("",) * unheaded)


def _load(sql: duckdb.DuckDBPyConnection, staging: Staging, file: TextFile, table: Table) -> None:
    table = with_quoting(table, file, staging.options.quoting)
    name, width = quoted(_name(file)), len(table.headings)
    raw = ", ".join(f"c{at + 1}" for at in range(width))
    headed = ", ".join(quoted(text or f"c{at}") for at, text in enumerate(table.headings, 1))
    sql.execute(f"CREATE TABLE rows.{name} ({raw.replace(',', ' TEXT,')} TEXT, extra TEXT)")
    for chunk in chunks(staging.scratch, *table.unquoted(file), width + 1):
        sql.execute(f"INSERT INTO rows.{name} {chunk.query}")
    if sql.execute(f"FROM rows.{name} WHERE trim(extra) <> '' LIMIT 1").fetchall():
        all(table.full_rows(file))  # This raises at the row that is too long.
    first = ", ".join("'{}'".format(text.replace("'", "''")) for text in table.headings)
    cells = "SELECT nullif(trim(COLUMNS(* EXCLUDE extra)), '')"
    sql.execute(f"""CREATE VIEW {name}({headed}) AS {cells} FROM rows.{name};
        CREATE VIEW raw.{name}({raw}) AS {cells}
        FROM (FROM rows.{name} UNION ALL SELECT {first}, NULL)""")
    staging.warnings += file.guesses
    if not table.headings[-1] and not re.search(r"(?i)\braw\b", staging.options.sql or ""):
        text = f"{file.name}: rows with more cells than headings run on to c{width}"
        used = sql.execute(f"FROM {name} WHERE c{width} NOT NULL LIMIT 1").fetchall()
        staging.warnings += [Guess(text)] * len(used)


def _result(sql: duckdb.DuckDBPyConnection, query: str, warnings: list[str]) -> TextFile:
    """Only the columns with these very names count, so that no other is guessed to be a cast."""
    statements = sql.extract_statements(query)
    if [each.type for each in statements] != [duckdb.StatementType.SELECT]:
        raise duckdb.Error("it must be one SELECT")
    headings = [column[0] for column in sql.execute(statements[0]).description or ()]
    wanted = "actor", "title", "year", "actor_id", "film_id"
    found = [at for at, text in enumerate(headings) if text.lower() in wanted]
    names = {headings[at].lower() for at in found}
    if not {"actor", "title"} <= names or len(names) < len(found):
        raise duckdb.Error(f"it must give actor, title and year, not {list_columns(headings)}")
    if others := [text for text in headings if text.lower() not in wanted]:
        warnings.append(Guess(f"only {', '.join(wanted)} are read, and not {list_columns(others)}"))
    rows = chain([headings], chain.from_iterable(iter(lambda: sql.fetchmany(1 << 14), [])))
    return TextFile.of_rows("the query's result", map(itemgetter(*found), rows))
