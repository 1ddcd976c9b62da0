"""Loading a table that has a row for each credit, or for each film and its cast."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from .._tables.table import Table
from .._tables.text import TextFile
from .._tables.vocabulary import MISSING
from . import _casts, _scraped_names
from ._cast_roles import Member, without_role
from ._columns import Columns
from ._ids_and_years import as_key, is_dated, split_films, split_year
from ._staging import NO_CAST, Credit, Staging

DATABASE = "a database"
_LONG_ROW = "a row with more cells than headings (quote any cell that holds the separator)"


@dataclass(frozen=True)
class TablePlan:
    """How to read a table. With only some of the columns, it is one of several that join by id.

    Attributes:
        year_in_title: Titles may end in their years, as in `Heat (1995)`.
        cast_separator: What splits a cell that holds a whole cast, or "none".
        has_roles: A role follows each name of a cast, as in `Al Pacino as Vincent`.
        scraped: This came from JSON, whose casts hold junk and links to Wikipedia's pages.
        exact: This is one of our own databases, so even a name such as Unknown is somebody.
    """

    table: Table
    columns: Columns
    year_in_title: bool = False
    cast_separator: str = "none"
    has_roles: bool = False
    scraped: bool = False
    exact: bool = False

    @property
    def has_years(self) -> bool:
        return self.columns.year is not None or self.year_in_title

    def __str__(self) -> str:
        cast = _casts.describe(self.cast_separator) + (" without roles" if self.has_roles else "")
        year = ", year from the title" if self.year_in_title and self.columns.year is None else ""
        return f"{self.table}: {self.columns.describe(self.table.headings, cast)}{year}"

    def load(self, file: TextFile, staging: Staging) -> None:
        columns = self.columns
        one_name = (len(columns.actors), columns.surname, self.cast_separator) == (1, None, "none")
        needs_python = self.year_in_title or self.scraped or columns.earliest_year
        credits = partial(self.credits, file, staging.options.categories)
        with staging.reading(file, str(self)):
            if one_name and columns.job is None and not needs_python:
                self._load_in_sql(file, staging)
            else:
                rows = _with_earliest_years(credits) if columns.earliest_year else credits()
                staging.add_rows(rows, guarded=not self.scraped)

    def credits(self, file: TextFile, jobs: Sequence[str], scheme: str = "t") -> Iterator[Credit]:
        """Yield at least one for each row. What the table has no column for is left empty."""
        columns = self.columns
        indexes = columns.title, columns.year, columns.person, columns.film, columns.job
        for _, cells in self.table.full_rows(file):
            titles, year, person, film, job = ("" if at is None else cells[at] for at in indexes)
            if len(cells) > len(self.table.headings):
                yield Credit(cells[columns.actors[0]], "", titles, year, "", _LONG_ROW)
                continue
            cast = self._cast(cells, person)
            for title, when in self._films(titles, year.strip(), several=len(cast) == 1):
                film_id = (key := as_key(film)) and scheme + key
                if self.scraped:
                    film_id = film_id if columns.film is not None else f"p{title}"
                    title = _scraped_names.without_qualifier(title)
                for member in cast:
                    id = member.page or ((key := as_key(member.id or person)) and scheme + key)
                    reason = member.why_left_out(jobs, None if columns.job is None else job)
                    yield Credit(member.name, id, title, when, film_id, reason)

    def _films(self, cell: str, year: str, *, several: bool) -> list[tuple[str, str]]:
        """Return each title with its year. One actor's cell may hold `several` films."""
        if not self.year_in_title:
            return [(cell, year)]
        if year in MISSING:
            films = split_films(cell) if several else []
            return list(map(split_year, films if films and all(map(is_dated, films)) else [cell]))
        title, in_title = split_year(cell)
        return [(title if in_title in year else cell, year)]

    def _cast(self, cells: Sequence[str], person: str) -> list[Member]:
        actors, surname, separator = self.columns.actors, self.columns.surname, self.cast_separator
        if surname is not None:
            return [Member(f"{cells[actors[0]].strip()} {cells[surname].strip()}")]
        if self.scraped:
            headed = [(self.table.headings[at], cells[at]) for at in actors]
            cast = _scraped_names.members(headed, separator, has_id=bool(as_key(person)))
        else:
            cast = [member for at in actors for member in _casts.members(cells[at], separator)]
        if self.has_roles:
            cast = [member._replace(name=without_role(member.name)) for member in cast]
        whole_cast = len(actors) > 1 or separator != "none" or self.scraped
        return cast or [Member("", skip_reason=NO_CAST if whole_cast and actors else "")]

    def _load_in_sql(self, file: TextFile, staging: Staging) -> None:
        """Follow the same plan without Python's rows, where each row is one credit as it stands."""
        columns, width = self.columns, len(self.table.headings)
        title, year, person, film = (
            "NULL::VARCHAR" if at is None else f"c{at}"
            for at in (columns.title, columns.year, columns.person, columns.film)
        )
        person = "'d1'" if self.exact else f"'t' || as_key({person})"
        for _ in staging.chunks(*self.table.unquoted(file), width + 1, credits=True):
            query = f"""SELECT c{columns.actors[0]}, {person}, {title}, {year},
                't' || as_key({film}), if(trim(c{width}) <> '', '{_LONG_ROW}', NULL) FROM chunk"""
            staging.add(query, guarded=not self.exact)
        has_long_rows = f"SELECT EXISTS (FROM staged WHERE skip_reason = '{_LONG_ROW}')"
        if not self.table.keeps_long_rows and staging.value(has_long_rows):
            all(self.table.full_rows(file))  # This raises at the row that is too long.


def _with_earliest_years(credits: Callable[[], Iterator[Credit]]) -> Iterator[Credit]:
    """Give each credit the earliest year that any of them gives to its film's id."""
    years: dict[str, str] = {}
    for credit in credits():
        if credit.film and (year := re.search(r"\d{4}", credit.year)):
            years[credit.film] = min(year[0], years.get(credit.film, year[0]))
    return (credit._replace(year=years.get(credit.film, credit.year)) for credit in credits())
