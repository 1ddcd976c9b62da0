"""Two or three tables that join by id, such as MovieLens's, Dartmouth's and CS50's.

One has the credits. For its films, its people or both it has only ids, which the others explain.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import NamedTuple

from .._errors import use
from .._io.cells import column
from .._io.text import TextFile
from .._io.vocabulary import heading
from ._columns import Columns
from ._credit_table import TablePlan
from ._options import BuildOptions
from ._staging import AMBIGUOUS, NO_PERSON, NO_TITLE, Credit, Staging
from ._table_detection import FILE_OF_FILMS, FILE_OF_PEOPLE, TableGuess

_FILE_OF_OTHERS = re.compile(
    "direct|crew|writer|produc|genre|compan|studio|countr|languag|keyword|charact|user|tags",
    re.IGNORECASE,
)
_CS50_HEADINGS = {"personid", "movieid"}  # That course's ids are IMDb's.

Lookup = dict[str, Credit]


class _Part(NamedTuple):
    file: TextFile
    plan: TablePlan
    holds: str | None
    needs: set[str]
    ordered: bool


@dataclass(frozen=True)
class JoinPlan:
    parts: Sequence[_Part]

    @property
    def files(self) -> list[TextFile]:
        return [part.file for part in self.parts]

    def load(self, staging: Staging) -> None:
        """Only the films and the people whose ids some credit has are held in memory."""
        credits = [part for part in self.parts if part.holds == "credits"]
        scheme = "i" if {*map(heading, credits[0].plan.table.headings)} == _CS50_HEADINGS else "j"
        jobs = staging.options.categories
        every = (row for part in credits for row in part.plan.credits(part.file, jobs, scheme))
        ids = {id for row in every for id in (row.film, row.person) if id}
        films, people = (self._lookup(staging, what, scheme, ids) for what in ("films", "people"))
        for part in credits:
            plan = part.plan if part.ordered else _with_ids_in_order(part, scheme, films, people)
            with staging.reading(part.file, str(plan)):
                rows = _join(plan.credits(part.file, jobs, scheme), part.needs, films, people)
                staging.add_rows(rows, guarded=True)

    def _lookup(self, staging: Staging, what: str, scheme: str, ids: set[str]) -> Lookup:
        found: Lookup = {}
        for part in (part for part in self.parts if part.holds == what):
            with staging.reading(part.file, str(part.plan)):
                for row in part.plan.credits(part.file, staging.options.categories, scheme):
                    id = row.film if what == "films" else row.person
                    if id in ids and found.setdefault(id, row) != row:
                        found[id] = found[id]._replace(skip_reason=AMBIGUOUS)
        return found


def _join(
    rows: Iterator[Credit], needs: set[str], films: Lookup, people: Lookup
) -> Iterator[Credit]:
    for name, person, title, year, film, reason in rows:
        if "films" in needs:
            found = films.get(film) or Credit(
                "", "", f"title id {film[1:] or '?'}", "", "", NO_TITLE
            )
            title, year, reason = found.title, found.year, reason or found.skip_reason
        if "people" in needs:
            found = people.get(person) or Credit(
                f"person id {person[1:]}", "", "", "", "", NO_PERSON
            )
            name, reason = found.name, reason or found.skip_reason
        yield Credit(name, person, title, year, film, reason)


def _with_ids_in_order(part: _Part, scheme: str, films: Lookup, people: Lookup) -> TablePlan:
    """Of the two ways to take two columns of ids, choose one that breaks under half as many."""
    broken = broken_if_swapped = 0
    for row in part.plan.credits(part.file, ["all"], scheme):
        broken += row.film not in films or row.person not in people
        broken_if_swapped += row.person not in films or row.film not in people
    if broken * 2 < broken_if_swapped:
        return part.plan
    if broken_if_swapped * 2 < broken:
        return replace(part.plan, columns=Columns(person=0, film=1))
    raise part.file.error(
        None,
        "either column could have the actors' ids",
        use("if it is the first", format="joined", columns=[1, 2]),
        use("if it is the second", format="joined", columns=[2, 1]),
    )


def plan(
    tables: Sequence[TableGuess], options: BuildOptions, guesses: list[str]
) -> JoinPlan | None:
    """Join those of the tables that can be joined, and that could not stand alone."""
    usable = _usable_parts(tables, options)
    present = {each.holds for each in usable}
    credits = [each for each in usable if each.holds == "credits" and _can_join(each, present)]
    needed = {what for each in credits for what in _needs(each)}
    chosen = credits + [each for each in usable if each.holds in needed]
    parts = [
        _Part(e.file, e.finish(options, guesses), e.holds, _needs(e), e.ordered) for e in chosen
    ]
    return JoinPlan(parts) if parts else None


def _usable_parts(tables: Sequence[TableGuess], options: BuildOptions) -> list[TableGuess]:
    parts = [each for each in tables if _needs(each)]
    kept = [each for each in parts if not _is_about_others(each, parts)]
    if not any(each.holds == "credits" for each in kept):
        kept = [*map(_as_credits, kept)]
    need_years = options.unknown_year is None
    return [each for each in kept if each.holds != "films" or each.plan.has_years or not need_years]


def _needs(table: TableGuess) -> set[str]:
    columns = table.plan.columns
    has = {"films": columns.title is not None and table.plan.has_years, "people": columns.actors}
    return {what for what in has if not has[what]}


def _can_join(table: TableGuess, present: set[str | None]) -> bool:
    needs = _needs(table)
    return needs <= present and ("films" not in needs or table.plan.columns.film is not None)


def why_unused(table: TableGuess) -> str:
    if table.holds == "credits":
        tables = " and of ".join(sorted(_needs(table)))
        return (
            f"these credits have ids, but there is no table of {tables}, with years for any films"
        )
    return f"this lists {table.holds} by id, but no table of credits joins to it"


def _is_about_others(table: TableGuess, tables: Sequence[TableGuess]) -> bool:
    """Directors and genres come in tables of the same shape, which only their names give away."""
    name = PurePath(table.file.name).name
    rivals = [other for other in tables if other.holds == table.holds and other is not table]
    if _FILE_OF_OTHERS.search(name) and not re.search("cast|actor", name, re.IGNORECASE):
        return bool(rivals) or table.holds == "people"
    named = FILE_OF_FILMS if table.holds == "films" else FILE_OF_PEOPLE
    better = any(named.search(PurePath(other.file.name).name) for other in rivals)
    return table.holds != "credits" and better and not named.search(name)


def _as_credits(table: TableGuess) -> TableGuess:
    """With no other credits, `id, name` is a table of them if an id comes with several names."""
    columns = table.plan.columns
    ids = column(table.rows, columns.person)
    if table.holds != "people" or len(set(ids)) == len(ids):
        return table
    columns = replace(columns, film=columns.person, person=None)
    return replace(table, plan=replace(table.plan, columns=columns))
