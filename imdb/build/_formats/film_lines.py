"""One film a line, as `Title (year)` and then names; or one name a line, and then their films.

Heat (1995)/Al Pacino/Robert De Niro
Al Pacino/Heat (1995)/Serpico (1973)
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from ..._tables.cells import Row, is_number, mostly
from ..._tables.delimited import Delimited
from ..._tables.table import Table
from .._options import BuildOptions
from .._staging import NO_CAST, Staging
from .._titles import is_dated
from . import casts
from .cast_separator import Cell, describe, find_cast_separator
from .columns import is_id

_LINES = 50  # So many decide the shape.
_GENRE = re.compile(
    "(?i)action|adventure|animation|children('s)?|comedy|crime|documentary|drama|family|fantasy|"
    "history|horror|music(al)?|mystery|romance|sci-fi|thriller|war|western"
)


@dataclass(frozen=True)
class LinesPlan:
    table: Table
    separator: str
    by_actor: bool
    cast_separator: str = "none"

    def __str__(self) -> str:
        order = "an actor and then films" if self.by_actor else "a film and then its cast"
        return f"{self.table} with no header: {order}{describe(self.cast_separator)}"

    def load(self, staging: Staging) -> None:
        with staging.reading(self.table, self):
            staging.add_dated(self._credits())

    def first_lines(self) -> dict[int, Row]:
        return {line: self._cells(row) for line, row in islice(self.table.sample.items(), _LINES)}

    def fit(self) -> float:
        """Return the share of the first lines that have this shape, or 0 if it is in doubt."""
        rows = [row for row in self.first_lines().values() if row[1:] or not is_dated(row[0])]
        if not rows or (len(rows[0]) > 1 and not any(map(is_dated, rows[0]))):
            return 0  # That is a header.
        fitting = self._careers(rows) if self.by_actor else self._casts(rows)
        return len(fitting) / len(rows)

    def _careers(self, rows: list[Row]) -> list[Row]:
        """Between commas, a cell with no year may be the start of a title."""
        if self.separator == "," and not all(is_dated(cell) for row in rows for cell in row[1:]):
            return []
        named = (row for row in rows if not is_dated(row[0]) and not is_id(row[0]))
        return [row for row in named if mostly(is_dated, row[1:])]

    def _casts(self, rows: list[Row]) -> list[Row]:
        """What follows a film may as well be its genres or its ratings."""
        dated = [row for row in rows if is_dated(row[0])]
        others = (cell for row in dated for cell in row[1:])
        return dated if mostly(self._may_be_a_name, others) else []

    def _may_be_a_name(self, cell: str) -> bool:
        if is_dated(cell) or is_number(cell) or _GENRE.fullmatch(cell):
            return False
        return self.separator not in (",", ";") or casts.is_full_name(cell)

    def _cells(self, row: Row) -> Row:
        """Return the filled cells. A title may hold a slash, so one ends only with its year."""
        cells, start = row[: self.by_actor], int(self.by_actor)
        for end in range(start + 1, len(row) + 1) if self.separator == "/" else ():
            if is_dated(title := "/".join(row[start:end])):
                cells, start = [*cells, title], end
                if not self.by_actor:
                    break
        return [cell for cell in cells + row[start:] if cell] or [""]

    def _credits(self) -> Iterator[tuple[str, str, str]]:
        for _, rows in self.table.row_blocks():
            for first, *others in map(self._cells, rows):
                if self.by_actor:
                    yield from ((first, film, "") for film in others or [""])
                elif self.cast_separator == "none" and others:
                    yield from ((name, first, "") for name in others)
                else:
                    cast = [x for cell in others for x in casts.members(cell, self.cast_separator)]
                    for member in cast or [casts.Member("", skip_reason=NO_CAST)]:
                        yield member.name, first, member.skip_reason


def plan_lines(table: Table, options: BuildOptions) -> LinesPlan | None:
    tables = {"": table}
    if isinstance(table, Delimited):
        tables = {mark: Delimited(table.text, mark, options.quoting) for mark in "\t/|;,"}
    plans = [
        LinesPlan(tables[mark], mark, by_actor) for by_actor in (False, True) for mark in tables
    ]
    plan = max(plans, key=LinesPlan.fit)
    if plan.fit() < 0.5 and options.format != "lines":
        return None
    if not plan.fit():
        plan = max(plans, key=lambda each: sum(len(row) > 1 for row in each.table.sample.values()))
    if options.cast_separator or plan.by_actor:
        return replace(plan, cast_separator=options.cast_separator or "none")
    rows = plan.first_lines().items()
    cells = [Cell(line, row[0], name) for line, row in rows for name in row[1:20]]
    return replace(plan, cast_separator=find_cast_separator(table, cells, plural=False))
