"""The staging area: a DuckDB database, capped in memory, where every source's credits meet.

Sources differ in how they reach `Staging.add`. From there on, cleaning and judging are the same.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import duckdb

from .._errors import InputError
from .._output.files import utf8_name
from .._tables.cells import FORMULA
from .._tables.encodings import UNDECODABLE
from .._tables.rows import as_blocks
from .._tables.sql import MEMORY_LIMIT, connect
from .._tables.text import TextFile
from .._tables.vocabulary import MISSING, NOBODY
from .._terminal.messages import eprint
from .._terminal.progress import ignore, stage
from .._values import FIRST_YEAR, LAST_YEAR
from ._chunks import chunks
from ._options import BuildOptions
from ._report import LeftOut

# Several sources leave credits out for these reasons.
NO_CAST = "a film with no cast"
_NOT_JSON = "a line that is not JSON"
NO_PERSON = "a broken reference: the credit joins to no name"
NO_TITLE = "a broken reference: the credit joins to no title"
AMBIGUOUS = "a broken reference: the id stands for more than one name or title"
NOT_CHOSEN = "a kind of credit that was not chosen (--categories)"
OTHER_TYPE = "a type of title that was not chosen (--title-types)"

_YEAR_FORMS = [
    r"(\d)[,.''’\pZ](\d{3})(?:[.,]0+)?",  # 1,993
    r"(\d+)(?:[.,]0+)?",  # 1993.0
    r"(\d{4})[-/.]\d\d?(?:\D.*)?",  # 1993-06-11
    r"\d\d?[-/.]\d\d?[-/.](\d{4})",  # 11/06/1993, whichever is the month
    r"(?:\d\d?[ -])?\pL{3,9}\.?[ -](?:\d\d?,? )?(\d{4})(?: \(.*)?",  # June 11, 1993 (USA)
    r"(?:[IVXL]+\) \()?(\d{4})(?: ?[-–] ?(?:\d{4})?| TV \pL+| Video)?",  # (II) (1993-1995)
    r"-(\d{4})(?:\.0)?",  # what a spreadsheet makes of (1993)
]

# An id starts with a letter for its scheme; '' means none. `skip_reason` is why a row is left out.
_SCHEMA = r"""
CREATE TABLE staged (
    name VARCHAR, person VARCHAR, title VARCHAR, year INTEGER, film VARCHAR, skip_reason VARCHAR);
CREATE VIEW credit AS FROM staged WHERE skip_reason IS NULL;

CREATE MACRO repair(text) AS nfc_normalize(regexp_replace(
    translate(coalesce(text, ''), E'\t\x0b' || chr(160), '   '),
    '^[\s\pZ\x{FEFF}\x{200B}]+|[\s\pZ\x{FEFF}\x{200B}]+$', '', 'g'));

-- Nearly every name needs no repair and has no guard. ASCII shows that without a pattern.
CREATE MACRO unless_plain(text, otherwise) AS CASE
    WHEN strlen(text) = length(text) AND text >= '(' AND NOT (suffix(text, ' ')
        OR suffix(text, chr(12)) OR contains(text, chr(9)) OR contains(text, chr(11))) THEN text
    WHEN regexp_full_match(text, '[!-&(-~¡-˿]([ -~¡-˿]*[!-~¡-˿])?') THEN text
    ELSE otherwise END;
CREATE MACRO clean(text) AS unless_plain(text, repair(text));

-- This gives NULL for no year, and -1 for text that is not one.
CREATE MACRO year_in(text) AS CASE
    WHEN strlen(text) = 4 AND try_cast(text AS INTEGER) >= 1000 THEN text::INTEGER
    WHEN regexp_full_match(lower(clean(text)), 'NO_YEAR|tbd|[?–—-]*') THEN NULL
    ELSE coalesce(try_cast(regexp_replace(
        clean(text), '^[''(="]*(?:YEAR_FORMS)[)"]*$', '\1\2\3\4\5\6\7\8') AS INTEGER), -1)
    END;

-- This is _ids_and_years.as_key, but with NULL for none.
CREATE MACRO as_key(text) AS CASE WHEN clean(text) NOT IN MISSING
    THEN regexp_replace(clean(text), '^(?:tt|nm)?0*(\d+)(?:\.0)?$', '\1') END;

CREATE MACRO unguard(text) AS
    unless_plain(text, regexp_replace(repair(text), '^''(FORMULA)', '\1'));
"""
_SCHEMA = _SCHEMA.replace("YEAR_FORMS", "|".join(_YEAR_FORMS))
_SCHEMA = _SCHEMA.replace("FORMULA", FORMULA.replace("'", "''"))
_MISSING, _NOBODY = ("('" + "', '".join(words) + "')" for words in (MISSING, NOBODY))
_SCHEMA = _SCHEMA.replace("MISSING", _MISSING)
_SCHEMA = _SCHEMA.replace("NO_YEAR", "|".join(re.escape(w.lower()) for w in MISSING + NOBODY))


class Credit(NamedTuple):
    """A credit from a source that is parsed in Python."""

    name: str = ""
    person: str = ""
    title: str = ""
    year: str = ""
    film: str = ""
    skip_reason: str = ""


class Staging:
    """It also checks that every credit that is read is written, left out, or a blank row."""

    def __init__(
        self, sql: duckdb.DuckDBPyConnection, scratch: Path, options: BuildOptions
    ) -> None:
        self._sql = sql
        self.scratch = scratch
        self.options = options
        self.warnings: list[str] = []
        self.sources: list[str] = []  # These say how each file was read.
        self.blank = 0  # So many rows of only separators never reached the staging table.
        self._read = 0  # This counts credits before DuckDB has seen them.
        self._taken = 0  # DuckDB has given so many rows of the current chunk.
        self._name = ""  # This is the name of the file being read.
        self._left_out: list[LeftOut] = []
        sql.execute(_SCHEMA)

    def run(self, query: str, **parameters: object) -> duckdb.DuckDBPyConnection:
        return self._sql.execute(query, parameters)

    def value(self, query: str, **parameters: object) -> Any:
        return self.run(query, **parameters).fetchall()[0][0]

    @contextmanager
    def reading(self, file: TextFile, how: str) -> Iterator[None]:
        """Show progress through a file, and then say how it was read."""
        self._name, show = file.name, self.options.progress
        with stage(f"Reading {file.name}", file.size, show=show, unit="B") as file.advance:
            yield
            self.add_rows(Credit(text, skip_reason=_NOT_JSON) for text in file.skipped)
        file.advance = ignore
        self.warnings += file.guesses
        self.sources.append(file.read_as(how))
        if show:
            eprint(self.sources[-1])

    def chunks(
        self, separator: str, lines: Iterator[bytes], width: int, *, credits: bool
    ) -> Iterator[None]:
        """Show unquoted lines as the view `chunk`, a piece at a time, with columns c0, c1...

        The caller must `take` or `add` every row of each. `credits` says that a row is a credit.
        """
        for chunk in chunks(self.scratch, separator, lines, width):
            self.run(f"CREATE OR REPLACE VIEW chunk AS {chunk.query}")
            self._taken = 0
            yield
            rows = chunk.lines - (0 if self._taken == chunk.lines else chunk.empty_lines())
            if self._taken != rows:
                raise _lost(f"{self._name}: of {rows:,} rows, {self._taken:,} were read")
            if credits:
                self._read += rows

    def take(self, statement: str, **parameters: object) -> None:
        """Run a statement that stores rows, and count them."""
        self._taken += self.value(statement, **parameters)

    def add(self, query: str, *, guarded: bool = False) -> None:
        """Stage a query's rows. They have the columns of a Credit, with NULL for no `skip_reason`.

        `guarded` takes off the apostrophe that keeps a spreadsheet from running a cell.
        """
        tidy = "unguard" if guarded else "clean"
        first, last = self.options.years or (None, None)
        latin_1 = "regexp_matches(name || title, '[^\\x00-\\xff]')"
        named_encoding = self.options.input_encoding is not None
        undecodable = f"contains(name || title, '{UNDECODABLE}')" if named_encoding else "false"
        self.take(
            f"""INSERT INTO staged SELECT name, person,
                if(year = -1, title || ' (' || written || ')', title), year, film, CASE
                WHEN skip_reason IS NOT NULL THEN skip_reason
                WHEN name = '' AND title = '' THEN 'blank'
                WHEN {undecodable} THEN 'bytes that are not text in the encoding that was named'
                WHEN name IN {_MISSING} OR name IN {_NOBODY} AND strlen(person) < 2 THEN 'no name'
                WHEN title IN {_MISSING} THEN 'no title'
                WHEN year IS NULL THEN 'no year (--unknown-year keeps them)'
                WHEN year = -1 THEN 'a year that cannot be read'
                WHEN year NOT BETWEEN {FIRST_YEAR} AND {LAST_YEAR}
                    THEN 'a year outside {FIRST_YEAR} to {LAST_YEAR}'
                WHEN year < $first OR year > $last THEN 'a year outside --years'
                WHEN {latin_1 if self.options.encoding == "latin-1" else "false"}
                    THEN 'letters that Latin-1 lacks'
            END FROM (
                SELECT {tidy}(name) AS name, coalesce(person, '') AS person, {tidy}(title) AS title,
                    coalesce(year_in(year), $unknown) AS year, coalesce(film, '') AS film,
                    skip_reason, source.year AS written
                FROM ({query}) AS source(name, person, title, year, film, skip_reason))""",
            first=first,
            last=last,
            unknown=self.options.unknown_year,
        )

    def add_rows(self, rows: Iterable[Credit], *, guarded: bool = False) -> None:
        for _ in self.chunks("\t", as_blocks(rows), len(Credit._fields), credits=True):
            self.add("FROM chunk", guarded=guarded)

    def leave_out(self, reason: str, count: int, example: str) -> None:
        """Account for rows that never reach the staging table."""
        if count:
            self._left_out.append(LeftOut(reason, count, example))

    def has_example(self, reason: str) -> str | None:
        return next((item.example for item in self._left_out if item.reason == reason), None)

    def check_counts(self, written: int) -> None:
        blank = self.blank + self.value("SELECT count(*) FROM staged WHERE skip_reason = 'blank'")
        left_out = sum(item.count for item in self.left_out())
        if self._read - blank != written + left_out:
            counts = f"{written:,} written and {left_out:,} left out"
            raise _lost(f"{self._read - blank:,} credits were read, but {counts}")

    def left_out(self) -> tuple[LeftOut, ...]:
        """Return one entry for each reason, the commonest first."""
        staged = self.run("""
            SELECT skip_reason, count(*), min(concat_ws(' in ', nullif(name, ''), nullif(title, ''))
                || CASE WHEN year >= 0 THEN ' (' || year || ')' ELSE '' END)
            FROM staged WHERE skip_reason <> 'blank' GROUP BY skip_reason""").fetchall()
        merged: dict[str, LeftOut] = {}
        for item in [*self._left_out, *(LeftOut(*row) for row in staged)]:
            known = merged.get(item.reason, LeftOut(item.reason, 0, item.example[:120]))
            merged[item.reason] = LeftOut(item.reason, known.count + item.count, known.example)
        return tuple(sorted(merged.values(), key=lambda item: (-item.count, item.reason)))


def _lost(counts: str) -> InputError:
    return InputError(f"{counts}, so nothing was written. This is a fault in six-degrees")


@contextmanager
def capped_database(spill_folder: Path) -> Iterator[duckdb.DuckDBPyConnection]:
    """Open a DuckDB that spills to a folder in the build's scratch folder when it is full."""
    scratch = spill_folder.parent
    settings = {"memory_limit": MEMORY_LIMIT, "preserve_insertion_order": False}
    try:
        with (
            utf8_name(scratch) as spill,
            connect(**settings, temp_directory=str(spill / spill_folder.name)) as sql,
        ):
            # Each thread needs buffers of its own, so many would not fit under the cap.
            threads = sql.sql("SELECT least(current_setting('threads'), 4)").fetchall()[0][0]
            sql.execute(f"SET threads = {threads}")
            yield sql
    except (duckdb.IOException, duckdb.OutOfMemoryException) as error:
        cause = str(error).partition("\n")[0]
        raise InputError(
            f"no room for the build's work: {cause}", file=str(scratch.parent)
        ) from None
