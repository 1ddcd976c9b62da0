"""Two or three tables that join by id, such as MovieLens's, Dartmouth's and CS50's.

One has the credits. For its films, its people or both it has only ids, which the others explain.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath

from .._errors import use
from .._tables.cells import column
from .._tables.vocabulary import heading
from ._columns import Columns
from ._options import BuildOptions
from ._staging import AMBIGUOUS, NO_PERSON, NO_TITLE, Credit, Staging
from ._table_detection import FILE_OF_FILMS, FILE_OF_PEOPLE, TableGuess

_FILE_OF_OTHERS = re.compile(
    "(?i)direct|crew|writer|produc|genre|compan|studio|countr|languag|keyword|charact|user|tags"
)
_CS50_HEADINGS = {"personid", "movieid"}  # That course's ids are IMDb's.

Lookup = dict[str, Credit]


def plan(tables: list[TableGuess], options: BuildOptions, guesses: list[str]) -> list[TableGuess]:
    """Return those of the tables that can be joined, and that could not stand alone."""
    parts = [each for each in tables if each.needs]
    parts = [each for each in parts if not _is_about_others(each, parts)]
    if not any(each.holds == "credits" for each in parts):
        parts = list(map(_as_credits, parts))
    if options.unknown_year is None:
        parts = [each for each in parts if each.holds != "films" or each.plan.has_years]
    credits = [each for each in parts if _can_join(each, parts)]
    needed = [each for each in parts if any(each.holds in other.needs for other in credits)]
    return [each.finish(options, guesses) for each in credits + needed]


def load(parts: Sequence[TableGuess], staging: Staging) -> None:
    """Only the films and the people whose ids some credit has are held in memory."""
    scheme = "i" if set(map(heading, parts[0].plan.table.headings)) == _CS50_HEADINGS else "j"

    def rows(part: TableGuess) -> Iterator[Credit]:
        return part.plan.credits(part.file, staging.options.categories, scheme)

    credits = [part for part in parts if part.holds == "credits"]
    ids = {id for part in credits for row in rows(part) for id in (row.film, row.person) if id}
    films, people = Lookup(), Lookup()
    for part in sorted(parts[len(credits) :], key=lambda part: part.holds != "films"):
        with staging.reading(part.file, str(part.plan)):
            for row in rows(part):
                found, id = (films, row.film) if part.holds == "films" else (people, row.person)
                if id in ids and found.setdefault(id, row) != row:
                    found[id] = found[id]._replace(skip_reason=AMBIGUOUS)
    for part in credits:
        if not part.ordered and _are_swapped(part, rows(part), films, people):
            part = part.with_columns(Columns(person=0, film=1))
        with staging.reading(part.file, str(part.plan)):
            staging.add_rows(_join(rows(part), part.needs, films, people), guarded=True)


def _join(
    rows: Iterator[Credit], needs: set[str], films: Lookup, people: Lookup
) -> Iterator[Credit]:
    for name, person, title, year, film, reason in rows:
        if "films" in needs:
            found = films.get(film) or Credit(title=f"title id {film[1:] or '?'}")
            title, year = found.title, found.year
            reason = reason or (found.skip_reason if film in films else NO_TITLE)
        if "people" in needs:
            name = people[person].name if person in people else f"person id {person[1:]}"
            reason = reason or (people[person].skip_reason if person in people else NO_PERSON)
        yield Credit(name, person, title, year, film, reason)


def _are_swapped(part: TableGuess, rows: Iterator[Credit], films: Lookup, people: Lookup) -> bool:
    """Of the two ways to take two columns of ids, choose one that breaks under half as many."""
    broken = broken_if_swapped = 0
    for row in rows:
        broken += row.film not in films or row.person not in people
        broken_if_swapped += row.person not in films or row.film not in people
    if 2 * min(broken, broken_if_swapped) < max(broken, broken_if_swapped):
        return broken_if_swapped < broken
    first = use("if it is the first", format="joined", columns=[1, 2])
    second = use("if it is the second", format="joined", columns=[2, 1])
    raise part.file.error(None, "either column could have the actors' ids", first, second)


def _can_join(table: TableGuess, parts: Sequence[TableGuess]) -> bool:
    has_ids = "films" not in table.needs or table.plan.columns.film is not None
    return table.holds == "credits" and has_ids and table.needs <= {each.holds for each in parts}


def why_unused(table: TableGuess) -> str:
    if table.holds != "credits":
        return f"this lists {table.holds} by id, but no table of credits joins to it"
    tables = " and of ".join(sorted(table.needs))
    return f"these credits have ids, but there is no table of {tables}, with years for any films"


def _is_about_others(table: TableGuess, tables: Sequence[TableGuess]) -> bool:
    """Directors and genres come in tables of the same shape, which only their names give away."""
    name = PurePath(table.file.name).name
    rivals = [other for other in tables if other.holds == table.holds and other is not table]
    if _FILE_OF_OTHERS.search(name) and not re.search("(?i)cast|actor", name):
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
    return table.with_columns(replace(columns, film=columns.person, person=None))
