"""A user's own SELECT over the files of a build. Its result is an ordinary table of credits.

It runs in a DuckDB of its own, which is cut off from files, the network and extensions once the
tables are loaded. The staging area is still empty then, so the build's memory cap holds.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from operator import itemgetter
from pathlib import Path, PurePath
from typing import Any

import duckdb

from .._errors import InputError, use
from .._io.sample import Sample
from .._io.table import Table, list_columns, with_quoting
from .._io.text import TextFile
from ._chunks import chunks
from ._options import BuildOptions
from ._staging import capped_database

_RESULT_COLUMNS = "actor", "title", "year", "actor_id", "film_id"
_Select = Callable[[Sequence[Any]], Sequence[Any]]

WRITE_A_QUERY = use(
    "to choose and join the columns yourself", sql="SELECT ... AS actor, ... AS title, ... AS year"
)


@dataclass(frozen=True)
class QueryTable:
    """A file as a query sees it. Its first line that has a separator gives the headings."""

    file: TextFile
    table: Table

    @classmethod
    def of(cls, file: TextFile) -> "QueryTable":
        sample = Sample.of_table(file)
        number, line = sample.data[0] if sample.data else (1, "")
        table = next(sample.headers(), Table(sample.separators[0], number, (line,)))
        width = max(map(len, [table.headings, *sample.below(table)]))
        headings = (*table.headings, *[""] * width)[:width]
        return cls(file, Table(table.separator, table.lines_above, headings))

    @property
    def name(self) -> str:
        name = PurePath(self.file.name).name
        if self.file.rows_of not in ("a workbook", "SQLite", "a database"):
            name = PurePath(re.sub(r"\.(gz|bz2|xz)$", "", name)).stem
        return re.sub(r"\W", "_", name)

    def load(self, sql: duckdb.DuckDBPyConnection, scratch: Path, quoting: str | None) -> None:
        table = with_quoting(self.table, self.file, quoting)
        name, width = _quoted(self.name), len(table.headings)
        raw = ", ".join(f"c{at + 1}" for at in range(width))
        headed = ", ".join(_quoted(text or f"c{at}") for at, text in enumerate(table.headings, 1))
        sql.execute(f"CREATE TABLE rows.{name} ({raw.replace(',', ' TEXT,')} TEXT, extra TEXT)")
        for chunk in chunks(scratch, *table.unquoted(self.file), width + 1):
            sql.execute(f"INSERT INTO rows.{name} {chunk.query}")
        if sql.execute(f"FROM rows.{name} WHERE trim(extra) <> '' LIMIT 1").fetchall():
            for _ in table.full_rows(self.file):  # This raises at the row that is too long.
                pass
        first = ", ".join("'{}'".format(text.replace("'", "''")) for text in table.headings)
        cells = "SELECT nullif(trim(COLUMNS(* EXCLUDE extra)), '')"
        sql.execute(f"""CREATE VIEW {name}({headed}) AS {cells} FROM rows.{name};
            CREATE VIEW raw.{name}({raw}) AS {cells}
            FROM (FROM rows.{name} UNION ALL SELECT {first}, NULL)""")


def describe_tables(files: Sequence[TextFile]) -> str:
    """List each file's table and columns on a line of its own, to follow an error's cause."""
    tables = map(QueryTable.of, files)
    return "".join(f"\n  {each.name}: {list_columns(each.table.headings)}" for each in tables)


def run_query(files: Sequence[TextFile], scratch: Path, options: BuildOptions) -> TextFile:
    """Only the tables that the query names are loaded."""
    query = options.sql or ""
    named = {word.casefold() for word in re.findall(r"\w+", query)}
    tables = [each for each in map(QueryTable.of, files) if each.name.casefold() in named]
    for table in tables:
        if twins := [t.file.name for t in tables if t.name.casefold() == table.name.casefold()][1:]:
            raise InputError(f"{table.file.name} and {twins[0]} are both the table {table.name}")
    with capped_database(scratch / "query") as sql:
        sql.execute("CREATE SCHEMA rows; CREATE SCHEMA raw")
        for table in tables:
            table.load(sql, scratch, options.quoting)
        sql.execute("SET enable_external_access = false; SET lock_configuration = true")
        try:
            statements = sql.extract_statements(query)
            if [each.type for each in statements] != [duckdb.StatementType.SELECT]:
                raise duckdb.Error("it must be one SELECT")
            result = sql.execute(statements[0])
            headings = [column[0] for column in result.description or ()]
            wanted = _result_columns(headings)
            return TextFile.of_rows("the query's result", wanted(headings), _fetch(result, wanted))
        except duckdb.Error as error:
            if isinstance(error, duckdb.InterruptException | duckdb.OutOfMemoryException):
                raise
            quote = 'A name such as "cast" or "2020_films" needs its double quotes.'
            tables_are = "The tables, which raw.NAME gives with no header as c1, c2..., are:"
            raise InputError(
                f"the query failed: {error}\n{quote}\n{tables_are}{describe_tables(files)}"
            ) from None


def _result_columns(headings: list[str]) -> _Select:
    """Only the columns with these very names count, so that no other is guessed to be a cast."""
    found = [at for at, text in enumerate(headings) if text.lower() in _RESULT_COLUMNS]
    names = {headings[at].lower() for at in found}
    if not {"actor", "title"} <= names or len(names) < len(found):
        raise duckdb.Error(f"it must give actor, title and year, not {list_columns(headings)}")
    return itemgetter(*found)


def _fetch(result: duckdb.DuckDBPyConnection, wanted: _Select) -> Iterator[Sequence[object]]:
    while rows := result.fetchmany(1 << 14):
        yield from map(wanted, rows)


def _quoted(name: str) -> str:
    return '"{}"'.format(name.replace('"', '""'))
