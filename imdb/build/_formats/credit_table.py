"""Loading a table that has a row for each credit, or for each film and its cast."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..._tables.cells import column, headed, mostly
from ..._tables.sql import literal
from ..._tables.table import ROWS_PER_BLOCK, Table, register
from .._options import BuildOptions
from .._staging import NO_CAST, NOBODY, NOT_CHOSEN, Staging
from .._titles import has_several_films, with_years_from_titles
from . import casts, scraped_names
from .cast_separator import Cell, check_not_an_export, find_cast_separator
from .casts import Member
from .columns import is_plural
from .jobs import is_chosen_job
from .table_plan import TablePlan

_MAX_LONG_ROWS = 0.1  # Up to this share are left out. More mean that the header is wrong.


@dataclass(frozen=True)
class CreditTable:
    table: Table
    plan: TablePlan

    def __str__(self) -> str:
        header = "" if any(self.plan.headings) else " with no header"
        return f"{self.table}{header}: {self.plan}"

    @cached_property
    def holds(self) -> str | None:
        """This is "credits", "films" or "people", or None if it can join no other table."""
        columns, headings = self.plan.columns, self.plan.headings
        if columns.title is not None:
            return (
                ("credits" if columns.actors or columns.people else "films")
                if columns.keys
                else None
            )
        if not columns.actors:
            return "credits" if columns.people or columns.ids == (0, 1) else None
        # Beside a name, a bare id is the film's if it has several names, or a part in a film.
        ids = column(self.table.below(self.plan.above), columns.ids[0]) if columns.ids else []
        has_casts = len(columns.actors) > 1 or is_plural(headings[columns.actors[0]])
        by_film = 2 * len(set(ids)) <= len(ids) or has_casts or headed(headings, "role|characters?")
        return "credits" if columns.films or (ids and by_film) else "people"

    def with_casts(self, options: BuildOptions) -> "CreditTable":
        """Finish the plan of a table whose credits are going to be read."""
        table, plan = self.table, self.plan
        rows = {line: row for line, row in table.sample.items() if line > plan.above}
        long = [line for line, row in rows.items() if len(row) > len(plan.headings)]
        if len(long) > _MAX_LONG_ROWS * len(rows):
            cause = f"{len(rows[long[0]])} cells in a table of {len(plan.headings)} columns"
            raise table.error(long[0], f"{cause}; quote any cell that holds the separator")
        for line, row in rows.items():
            if any(map(has_several_films, column([row], plan.columns.title))):
                raise table.error(line, "a list of films in one cell; give each film a row")
        # Several columns of actors share one separator, which is the first that any of them shows.
        for actor in plan.columns.actors:
            if (separator := self._cast_separator(actor, options)) != "none":
                cells = column(list(rows.values())[:200], actor)
                names = [each.name for cell in cells for each in casts.members(cell, separator)]
                plan = replace(plan, cast_separator=separator, has_roles=casts.have_roles(names))
                break
        return CreditTable(table, plan)

    def _cast_separator(self, actor: int, options: BuildOptions) -> str:
        plan, columns = self.plan, self.plan.columns
        film = [at for at in (columns.title, columns.year, *columns.films) if at is not None]
        cells = [
            Cell(line, tuple(row[at] for at in film or columns.ids if at < len(row)), row[actor])
            for line, row in self.table.sample.items()
            if line > plan.above and actor < len(row)
        ]
        if mostly(casts.LIST.match, (cell.text for cell in cells if cell.text not in NOBODY)):
            return "list"
        if options.cast_separator or columns.people or columns.other_names:
            return options.cast_separator or "none"
        mark = find_cast_separator(self.table, cells, plural=is_plural(plan.headings[actor]))
        if plan.headings == ("actor", "title", "year") and all(cell.film for cell in cells):
            check_not_an_export(self.table, cells, mark)
        return mark

    def load(self, staging: Staging) -> None:
        """Stage a table that stands alone."""
        guarded = not (self.plan.scraped or self.plan.exact)
        with staging.reading(self.table, self):
            if self.plan.columns.earliest_year:
                staging.read += self.save(staging, "dated_credit", "t")
                year = "min(nullif(year_in(year), -1)) OVER (PARTITION BY coalesce(film, title))"
                query = f"SELECT * REPLACE (coalesce(({year})::VARCHAR, year) AS year)"
                staging.add(f"{query} FROM dated_credit", guarded=guarded)
                return
            for count, query in self._credits(staging, "t"):
                staging.read += count
                staging.add(query, guarded=guarded)

    def save(self, staging: Staging, name: str, scheme: str) -> int:
        """Put its rows in an SQL table, with each column of ids as k0, k1... Return how many."""
        keys = dict.fromkeys(f"k{at}" for at in self.plan.columns.keys)
        columns = ["name", "person", "title", "year", "film", "skip_reason", *keys]
        staging.run(f"CREATE OR REPLACE TABLE {name} ({' VARCHAR, '.join(columns)} VARCHAR)")
        total = 0
        for count, query in self._credits(staging, scheme):
            staging.run(f"INSERT INTO {name} SELECT {', '.join(columns)} FROM ({query})")
            total += count
        return total

    def _credits(self, staging: Staging, scheme: str) -> Iterator[tuple[int, str]]:
        """Yield each batch's number of credits, and their query. Every row gives one or more."""
        plan, columns = self.plan, self.plan.columns
        used = {*columns.actors, *columns.other_names, columns.title, columns.year, columns.job}
        select = ", ".join(["extra", *(f"c{at}" for at in {*used, *columns.keys} - {None})])
        has_casts = len(columns.actors) > 1 or plan.cast_separator != "none"
        for count in self.table.batches(staging.space, plan.above, len(plan.headings), select):
            if columns.job is not None:
                _find_other_jobs(staging, f"c{columns.job}")
            if has_casts:
                yield from (
                    (found, self._query(scheme, within))
                    for found, within in _split_casts(staging, plan, count)
                )
            else:
                yield count, self._query(scheme, None)

    def _query(self, scheme: str, casts_of: str | None) -> str:
        """`casts_of` picks the rows whose casts are in the table `member`, if there is one."""
        plan, columns = self.plan, self.plan.columns
        name = _cell(*columns.actors[:1])
        if columns.other_names:
            parts = (f"nullif(trim(c{at}), '')" for at in columns.actors + columns.other_names)
            name = f"concat_ws(' ', {', '.join(parts)})"
        person = "'d1'" if plan.exact else f"'{scheme}' || as_key({_cell(*columns.people[:1])})"
        title, film = _cell(columns.title), f"'{scheme}' || as_key({_cell(*columns.films[:1])})"
        reasons = [f"if(extra <> '' AND trim(extra) <> '', {literal(self.table.overflow)}, NULL)"]
        if columns.job is not None:
            reasons.append(f"if(c{columns.job} IN (FROM other_job), '{NOT_CHOSEN}', NULL)")
        source = "batch"
        if casts_of:
            source = f"batch JOIN member ON batch.rowid = member.row WHERE {casts_of}"
            name = "member.name"
            person = f"coalesce('{scheme}' || as_key(member.id), {person}, nullif(member.page, ''))"
            reasons.append("nullif(member.reason, '')")
        if plan.scraped:
            name = f"if(extra <> '', extra, {name})"
        keys = "".join(f", as_key(c{at}) AS k{at}" for at in set(columns.keys))
        query = f"""SELECT {name} AS name, {person} AS person, {title} AS title,
            {_cell(columns.year)} AS year, {film} AS film,
            coalesce({", ".join(reasons)}) AS skip_reason{keys} FROM {source}"""
        if plan.dated_titles:
            query = with_years_from_titles(query)
        if plan.scraped:
            film = "film" if columns.films else "'p' || title"
            title = f"regexp_replace(title, '{scraped_names.FILM_QUALIFIER}', '')"
            query = f"SELECT * REPLACE ({film} AS film, {title} AS title) FROM ({query})"
        return query


def _cell(at: int | None = None) -> str:
    return "NULL::VARCHAR" if at is None else f"c{at}"


def _find_other_jobs(staging: Staging, column: str) -> None:
    jobs = staging.run(f"SELECT DISTINCT {column} FROM batch WHERE {column} NOT NULL").fetchall()
    others = [job for (job,) in jobs if not is_chosen_job(job, staging.options.categories)]
    staging.run("CREATE OR REPLACE TABLE other_job AS SELECT unnest($jobs::VARCHAR[])", jobs=others)


def _split_casts(staging: Staging, plan: TablePlan, rows: int) -> Iterator[tuple[int, str]]:
    """Show some rows' casts as the table `member`. Yield its size, and the test for those rows."""
    cells = ", ".join(f"coalesce(c{at}, '')" for at in plan.columns.actors)
    for first in range(0, rows, ROWS_PER_BLOCK):
        within = f"batch.rowid >= {first} AND batch.rowid < {first + ROWS_PER_BLOCK}"
        page = staging.run(f"SELECT rowid, {cells} FROM batch WHERE {within}").fetchall()
        found = [
            (
                row,
                member.name,
                member.id,
                member.page,
                _why_left_out(member, staging.options.categories),
            )
            for row, *cast in page
            for member in _members(cast, plan)
        ]
        names = "row", "name", "id", "page", "reason"
        register(staging.space, "member", dict(zip(names, zip(*found, strict=True), strict=True)))
        yield len(found), within


def _members(cells: Sequence[str], plan: TablePlan) -> list[Member]:
    if plan.scraped:
        cast = scraped_names.members(cells, plan.cast_separator)
    else:
        cast = [member for cell in cells for member in casts.members(cell, plan.cast_separator)]
    if plan.has_roles:
        cast = [member._replace(name=casts.without_role(member.name)) for member in cast]
    return cast or [Member("", skip_reason=NO_CAST)]


def _why_left_out(member: Member, categories: Sequence[str]) -> str:
    if member.job and not is_chosen_job(member.job, categories):
        return NOT_CHOSEN
    return member.skip_reason
