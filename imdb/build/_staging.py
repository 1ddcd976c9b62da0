"""The staging area: a DuckDB database, capped in memory, where every source's credits meet.

Sources differ in how they reach `Staging.add`. From there on, cleaning and judging are the same.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

import duckdb

from .._tables.cells import FORMULA, MISSING
from .._tables.part import Part
from .._tables.sql import literal
from .._tables.table import lost_rows, register
from .._tables.text import UNDECODABLE
from .._tables.workspace import Workspace
from .._terminal.messages import eprint
from .._values import FIRST_YEAR, LAST_YEAR
from ._options import BuildOptions
from ._report import LeftOut
from ._titles import with_years_from_titles

# People write these for a missing cast. Each of them could be a film's title. It is model-compiled.
NOBODY = (
    *("-", "--", "–", "—", "?", "NA", "None", "none", "Unknown", "unknown", "UNKNOWN", "TBA"),
    *("No Cast", "No cast", "no cast", "No Data", "No data", "no data", "Unknown Cast", "missing"),
    *("Not Given", "Not Available", "Not available", "Not Specified", "Not specified", "Missing"),
    "0",
)
UNIDENTIFIED = "?"  # This is the id of a scraped name that has none. See _scraped_people.py.

# Several sources leave credits out for these reasons.
JUNK = "junk in a cast"
NO_CAST = "a film with no cast"
NO_PERSON = "a broken reference: the credit joins to no name"
NO_TITLE = "a broken reference: the credit joins to no title"
AMBIGUOUS = "a broken reference: the id stands for more than one name or title"
NOT_CHOSEN = "a kind of credit that was not chosen (--categories)"
OTHER_TYPE = "a type of title that was not chosen (--title-types)"

_NUL = "a NUL, which no name may hold"
_ROWS_PER_INSERT = 1 << 16
_MISSING, _NOBODY = (f"({', '.join(map(literal, words))})" for words in (MISSING, NOBODY))
_NO_YEAR = "|".join(re.escape(word.lower()) for word in MISSING + NOBODY) + "|tbd|[?–—-]*"

# An id starts with a letter for its scheme; '' means none. `skip_reason` is why a row is left out.
_SCHEMA = rf"""
CREATE TABLE staged (
    name VARCHAR, person VARCHAR, title VARCHAR, year INTEGER, film VARCHAR, skip_reason VARCHAR);
CREATE VIEW credit AS FROM staged WHERE skip_reason IS NULL;

CREATE MACRO repair(text) AS CASE WHEN contains(text, chr(0)) THEN error('{_NUL}')
    ELSE nfc_normalize(regexp_replace(
        regexp_replace(coalesce(text, ''), '\r\n|[\t\n\v\r\xa0]', ' ', 'g'),
        '^[\s\pZ\x{{FEFF}}\x{{200B}}]+|[\s\pZ\x{{FEFF}}\x{{200B}}]+$', '', 'g')) END;

-- Nearly every name needs no repair, and has no guard.
CREATE MACRO unless_plain(text, otherwise) AS
    if(regexp_full_match(text, '[!-&(-~¡-˿]([ -~¡-˿]*[!-~¡-˿])?'), text, otherwise);
CREATE MACRO clean(text) AS unless_plain(text, repair(text));
CREATE MACRO unguard(text) AS
    unless_plain(text, regexp_replace(repair(text), {literal(f"^'({FORMULA})")}, '\1'));

-- A year is the first four digits that stand alone, as in 11/06/1993, 1993.0 or 2004(Canada); or
-- else is written 1,993 or 19930611. This gives NULL for no year, and -1 for text that has none.
CREATE MACRO year_in(text) AS CASE
    WHEN strlen(text) = 4 AND try_cast(text AS INTEGER) >= 1000 THEN text::INTEGER
    WHEN regexp_full_match(lower(repair(text)), '{_NO_YEAR}') THEN NULL
    ELSE coalesce(try_cast(regexp_extract(
        regexp_replace(repair(text), '^(\d)[,.''’\pZ](\d{{3}})\b', '\1\2'),
        '(?:^|\D)(\d{{4}})(?:$|\D|[01]\d[0-3]\d$)', 1) AS INTEGER), -1)
    END;

-- This is an id in the form that joins, in which nm0000102, 102 and 102.0 are one; or NULL.
CREATE MACRO as_key(text) AS CASE
    WHEN regexp_full_match(text, '[1-9]\d*') THEN text
    WHEN repair(text) NOT IN {_MISSING}
        THEN regexp_replace(repair(text), '^(?:tt|nm)?0*(\d+)(?:\.0)?$', '\1') END;
"""


class Staging:
    """It also checks that every credit that is read is written, left out, or a blank row."""

    def __init__(self, space: Workspace, options: BuildOptions) -> None:
        self.space, self.options = space, options
        self.warnings: list[str] = []
        self.sources: list[str] = []  # These say how each file was read.
        self.read = 0  # This counts the credits as the sources give them.
        self._left_out: list[LeftOut] = []
        space.sql.execute(_SCHEMA)

    def run(self, query: str, **parameters: object) -> duckdb.DuckDBPyConnection:
        return self.space.sql.execute(query, parameters)

    def value(self, query: str, **parameters: object) -> Any:
        return self.run(query, **parameters).fetchall()[0][0]

    @contextmanager
    def reading(self, part: Part, plan: object = None) -> Iterator[None]:
        """Show progress through a part, and then say how it was read, if that is known yet."""
        try:
            with part.progress(show=self.options.progress):
                yield
        except duckdb.InvalidInputException as error:
            if _NUL not in str(error):
                raise
            raise part.error(None, f"it has {_NUL}") from None
        if plan is not None:
            self.say(part.read_as(plan))

    def say(self, how_it_was_read: str) -> None:
        self.sources.append(how_it_was_read)
        if self.options.progress:
            eprint(how_it_was_read)

    def add(self, query: str, *, guarded: bool = False) -> None:
        """Stage a query's name, person, title, year, film and skip_reason, which is NULL for none.

        `guarded` takes off the apostrophe that keeps a spreadsheet from running a cell.
        """
        tidy = "unguard" if guarded else "clean"
        first, last = self.options.years or (None, None)
        latin_1 = "regexp_matches(name || title, '[^\\x00-\\xff]')"
        named_encoding = self.options.input_encoding is not None
        undecodable = f"contains(name || title, '{UNDECODABLE}')" if named_encoding else "false"
        self.run(
            f"""INSERT INTO staged SELECT name, person,
                if(year = -1, title || ' (' || written || ')', title), year, film, CASE
                WHEN name = '' AND title = '' THEN 'blank'
                WHEN skip_reason IS NOT NULL THEN skip_reason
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
                FROM ({query}) AS source)""",
            first=first,
            last=last,
            unknown=self.options.unknown_year,
        )

    def add_dated(self, credits: Iterable[tuple[str, str, str]]) -> None:
        """Stage rows of a name, a title with its year, and a reason to leave it out or else ""."""
        rows = iter(credits)
        while batch := list(islice(rows, _ROWS_PER_INSERT)):
            names, titles, reasons = zip(*batch, strict=True)
            register(self.space, "dated", {"name": names, "title": titles, "reason": reasons})
            self.read += len(batch)
            self.add(
                with_years_from_titles("""SELECT name, '' AS person, title, '' AS year, '' AS film,
                    nullif(reason, '') AS skip_reason FROM dated""")
            )

    def leave_out(self, reason: str, count: int, example: str) -> None:
        """Account for rows that never reach the staging table."""
        if count:
            self._left_out.append(LeftOut(reason, count, example))

    def check_counts(self, written: int) -> None:
        read = self.read - self.value("SELECT count(*) FROM staged WHERE skip_reason = 'blank'")
        left_out = sum(item.count for item in self.left_out())
        if read != written + left_out:
            counts = f"{written:,} written and {left_out:,} left out"
            raise lost_rows(f"{read:,} credits were read, but {counts}")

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
