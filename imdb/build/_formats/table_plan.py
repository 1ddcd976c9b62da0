"""Planning how to read a table: where its header is, and what its columns hold.

It may hold whole credits. Or it may be one of several that join by id, and hold only films, only
people, or credits whose films or people are ids.
"""

import re
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import PurePath

from ..._errors import use
from ..._tables.cells import MISSING, Row, Rows, column, counts_up, headed, heading, mostly
from ..._tables.json_records import JsonRecords
from ..._tables.table import Table
from .._options import BuildOptions
from .._titles import is_dated
from .cast_separator import describe
from .casts import is_full_name
from .columns import PERSON, Columns, RivalsError, as_chosen, by_heading, is_id

NAME_COLUMNS = use(
    "to name them, by heading or by number (ACTOR may be A+B, and YEAR may be left off)",
    columns=["ACTOR", "TITLE", "YEAR"],
)
_MAX_HEADER_ROW = 50


@dataclass(frozen=True)
class TablePlan:
    """How to read a table.

    Attributes:
        above: How many lines come before the data.
        headings: One for each column. They are empty if there is no header.
        dated_titles: Titles may end in their years, as in `Heat (1995)`.
        cast_separator: What splits a cell that holds a whole cast, or "none".
        has_roles: A role follows each name of a cast, as in `Al Pacino as Vincent`.
        scraped: This is JSON, whose casts hold junk and links to Wikipedia's pages.
        exact: This is one of our own databases, so even a name such as Unknown is somebody.
    """

    above: int
    headings: tuple[str, ...]
    columns: Columns
    dated_titles: bool = False
    cast_separator: str = "none"
    has_roles: bool = False
    scraped: bool = False
    exact: bool = False

    @property
    def has_years(self) -> bool:
        return self.columns.year is not None or self.dated_titles

    @property
    def has_names_and_titles(self) -> bool:
        return bool(self.columns.actors) and self.columns.title is not None

    @property
    def needs(self) -> list[str]:
        """The other tables that it would have to be joined to."""
        needed = [] if self.columns.title is not None and self.has_years else ["films"]
        return needed if self.columns.actors else [*needed, "people"]

    def ids_of(self, side: str) -> tuple[int, ...]:
        return self.columns.films if side == "films" else self.columns.people

    def called(self, at: int) -> str:
        return f'"{self.headings[at][:40]}"' if self.headings[at] else f"column {at + 1}"

    def __str__(self) -> str:
        columns, parts = self.columns, []
        if names := columns.actors + columns.other_names:
            cast = describe(self.cast_separator) + (" without roles" if self.has_roles else "")
            parts.append(f"actor {' + '.join(map(self.called, names))}{cast}")
        others = {"title": [columns.title], "year": [columns.year], "actor id": columns.people[:1]}
        others |= {"film id": columns.films[:1], "job": [columns.job]}
        for role, indexes in others.items():
            parts += [f"{role} {self.called(at)}" for at in indexes if at is not None]
        if self.dated_titles and columns.year is None:
            parts.append("year from the title")
        return ", ".join(parts)


def plan_table(table: Table, options: BuildOptions) -> TablePlan | None:
    """Return the plan as far as the columns go, or None if they are not those of a cast list."""
    may_be_joined = not options.columns or options.joins
    if may_be_joined and not table.headed and (plan := _without_header(table, options)):
        return plan
    found = []
    for line in islice(table.sample, 1 if table.headed else _MAX_HEADER_ROW):
        try:
            plan = (_by_heading if may_be_joined else _as_chosen)(table, line, options)
        except RivalsError as error:
            raise table.error(line, str(error), NAME_COLUMNS) from None
        if plan and (not plan.needs or not may_be_joined):
            return plan
        found += [plan] if plan else []  # It may yet be a caption, such as "Actors, films".
    return max(found, key=lambda plan: plan.has_names_and_titles, default=None)


def named_for(table: Table) -> str | None:
    name = PurePath(table.name).name
    if re.search("(?i)actor|actress|people|person|name|star|cast", name):
        return "people"
    return "films" if re.search("(?i)movie|film|title", name) else None


def _plan(table: Table, above: int, cells: Row, columns: Columns) -> TablePlan:
    titles = column(table.below(above), columns.title)
    if not isinstance(table, JsonRecords):
        return TablePlan(above, tuple(cells), columns, mostly(is_dated, titles))
    if "href" in cells:  # The Wikipedia set names a film's page there.
        columns = replace(columns, films=(cells.index("href"),))
    dated = columns.year is not None or any(map(is_dated, titles))
    return TablePlan(above, tuple(cells), columns, dated, scraped=True)


def _headings(table: Table, line: int) -> Row:
    """R gives the rows' own numbers no heading."""
    cells, rows = table.padded(line), table.below(line)
    is_short = set(map(len, rows)) == {len(cells) + 1} and counts_up(column(rows, 0))
    return ["", *cells] if is_short else cells


def _as_chosen(table: Table, line: int, options: BuildOptions) -> TablePlan | None:
    cells, rows, chosen = _headings(table, line), table.below(line), options.columns or ()
    columns = as_chosen(cells, chosen, rows)
    if not columns or columns.title is None:
        return None
    # Columns that are given by number do not say whether the first row is a header.
    if table.headed or not chosen[1].isdigit():
        is_header = True
    elif columns.year is not None:
        is_header = heading(cells[columns.year]).isalpha() and cells[columns.year] not in MISSING
    elif mostly(is_dated, column(rows, columns.title)):
        is_header = not is_dated(cells[columns.title])
    else:
        is_header = columns.actors[0] in headed(cells, f"({PERSON}|name|cast).*")
    if is_header:
        return _plan(table, line, cells, columns)
    return _plan(table, line - 1, [""] * len(cells), columns)


def _by_heading(table: Table, line: int, options: BuildOptions) -> TablePlan | None:
    """In tables that join, "actor" and "film" may hold ids, and "name" may be a film's."""
    cells, rows = _headings(table, line), table.below(line)
    columns = _chosen_ids(cells, rows, options) or by_heading(cells, rows)
    actors, title = columns.actors, columns.title
    if columns.year is None and len(actors) == 1 and mostly(is_id, column(rows, actors[0])):
        columns = replace(columns, actors=(), people=actors)
    if columns.year is None and title is not None and mostly(is_id, column(rows, title)):
        columns = replace(columns, title=None, films=(title,))
    if title is None and not columns.people and actors and list(actors) == headed(cells, "name"):
        dated = columns.year is not None or mostly(is_dated, column(rows, actors[0]))
        if named_for(table) == "films" or (dated and not named_for(table)):
            columns = replace(columns, actors=(), title=actors[0])
    named = {*columns.actors[:1], columns.title, *columns.keys} - {None}
    return _plan(table, line, cells, columns) if len(named) > 1 else None


def _chosen_ids(cells: Row, rows: Rows, options: BuildOptions) -> Columns | None:
    """In the format "joined", the user's two columns are the ids in the table of credits."""
    chosen = as_chosen(cells, options.columns, rows) if options.columns else None
    if not chosen or chosen.title is None:
        return None
    are_ids = all(mostly(is_id, column(rows, at)) for at in (chosen.actors[0], chosen.title))
    return Columns(people=chosen.actors[:1], films=(chosen.title,)) if are_ids else None


def _without_header(table: Table, options: BuildOptions) -> TablePlan | None:
    """Here each row is an id, and then another id, a title with its year, or a name."""
    rows = table.below(0)
    second, third = column(rows, 1), column(rows, 2)
    if not second or not is_id(rows[0][0]) or not mostly(is_id, column(rows, 0)):
        return None
    cells = [""] * max(map(len, rows))
    if mostly(is_id, second):
        columns = _chosen_ids(cells, rows, options) or Columns(ids=(0, 1))
    elif mostly(is_dated, second):
        columns = Columns(title=1, ids=(0,))
    elif named_for(table) == "films":
        has_years = mostly(re.compile(r"\d{4}\b").match, third)
        columns = Columns(title=1, year=2 if has_years else None, ids=(0,))
    elif not third or (mostly(is_full_name, second) and not mostly(is_dated, third)):
        columns = Columns(actors=(1,), ids=(0,))
    else:
        return None
    return _plan(table, min(table.sample) - 1, cells, columns)
