"""Assigning roles to a table's columns: the actor, the title, the year, their ids and a job."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from .._tables import vocabulary as words
from .._tables.cells import Rows, column, mostly
from .._tables.table import find_column
from .._tables.vocabulary import find_heading, heading
from ._ids_and_years import is_id, is_number

_MIN_ACTORS = 0.2  # If this share of a column says "actor", the rest are jobs too.
_IMDB_IDS = {"person": re.compile(r"nm\d{7,}"), "film": re.compile(r"tt\d{7,}")}


class AmbiguousColumnsError(Exception):
    """Two columns could each play one role."""


@dataclass(frozen=True)
class Columns:
    """Each role has a column's index, from 0. `person` and `film` are the columns of their ids.

    `surname` is set where the actor's column has only first names. `earliest_year` is set for a
    Wikidata query, which gives a film once for each of its releases.
    """

    actors: tuple[int, ...] = ()
    title: int | None = None
    year: int | None = None
    person: int | None = None
    film: int | None = None
    surname: int | None = None
    job: int | None = None
    earliest_year: bool = False

    def describe(self, headings: Sequence[str], cast: str) -> str:
        """Return such as `actor "Star1" + "Star2", title "Film"`, with `cast` after the actors."""

        def called(at: int) -> str:
            return f'"{headings[at][:40]}"' if any(headings) else f"column {at + 1}"

        names = [*self.actors, *([] if self.surname is None else [self.surname])]
        parts = [f"actor {' + '.join(map(called, names))}{cast}"] if names else []
        others = {"title": self.title, "year": self.year, "actor id": self.person}
        others |= {"film id": self.film, "job": self.job}
        parts += [f"{role} {called(at)}" for role, at in others.items() if at is not None]
        return ", ".join(parts)


def is_plural(cell: str) -> bool:
    """Does this heading promise a whole cast?"""
    return bool(re.fullmatch(words.WHOLE_CAST, heading(cell)))


def by_heading(cells: Sequence[str], rows: Rows) -> Columns:
    """Return the columns that the headings name, checked against the first rows."""
    headings = list(map(heading, cells))
    ids = _ids_beside_names(headings, rows)
    for name, id in ids.items():  # "film" and "filmLabel" are read as an id and "film".
        headings[name], headings[id] = headings[id], ""
    for at, text in enumerate(headings):
        if is_plural(text) and mostly(is_number, column(rows, at)):
            headings[at] = ""  # These "stars" are a rating, or the size of the cast.
    columns = _match_roles(cells, headings, rows)
    if columns.title in ids:
        columns = replace(columns, film=ids[columns.title], earliest_year=columns.film is None)
    if not columns.actors:
        return replace(columns, job=_job_column(cells, columns.person, rows))
    actor, *others = columns.actors
    others = others or list(_overflow(cells, actor, rows) if is_plural(cells[actor]) else ())
    if others:  # One id or one job cannot be that of several actors.
        return replace(columns, actors=(actor, *others), person=None)
    job = _job_column(cells, actor, rows)
    return replace(columns, person=ids.get(actor, columns.person), job=job)


def _match_roles(cells: Sequence[str], headings: list[str], rows: Rows) -> Columns:
    found = {"actor": _numbered_actors(headings)}
    share_a_cast = bool(found["actor"])
    for role, patterns in words.ROLE_HEADINGS.items():
        free = [at for at in range(len(cells)) if not any(at in used for used in found.values())]
        matches = ([at for at in free if re.fullmatch(each, headings[at])] for each in patterns)
        found[role] = found.get(role) or next(filter(None, matches), [])
        if role in _IMDB_IDS and not found[role]:
            found[role] = _imdb_id_columns(role, headings, free, rows)
    first_name, surname = (find_heading(headings, p) for p in (words.FIRST_NAME, words.LAST_NAME))
    if first_name is None or surname is None or found["actor"]:
        surname = None
    else:
        found["actor"] = [first_name]
    if found["actor"] and found["title"]:
        _refuse_rivals(found | ({"actor": []} if share_a_cast else {}), cells)
    actors = tuple(found.pop("actor"))
    title, year, person, film = (next(iter(columns), None) for columns in found.values())
    return Columns(actors, title, year, person, film, surname)


def _imdb_id_columns(role: str, headings: list[str], free: list[int], rows: Rows) -> list[int]:
    """A bare `id` could be anybody's, but IMDb's own ids say whose they are."""
    ids = [at for at in free if re.fullmatch("|".join(words.OWN_ID), headings[at])]
    return [at for at in ids if mostly(_IMDB_IDS[role].fullmatch, column(rows, at))]


def _refuse_rivals(found: dict[str, list[int]], cells: Sequence[str]) -> None:
    """Any of several ids tells namesakes apart, so only the other roles can be in doubt."""
    for role in ("actor", "title", "year"):
        if len(found[role]) > 1:
            rivals = " and ".join(f'"{cells[at]}"' for at in found[role])
            raise AmbiguousColumnsError(f"{rivals} could each be the {role}")


def _job_column(cells: Sequence[str], actor: int | None, rows: Rows) -> int | None:
    """Return the column that tells actors from crew, or from other nominees for an award."""
    if actor is None:
        return None
    anyone = re.fullmatch(words.ANYONE, heading(cells[actor]))
    for at, text in enumerate(map(heading, cells)):
        values = [cell.lower() for cell in column(rows, at)]
        jobs = words.JOBS.intersection(values)
        if re.fullmatch(words.OCCUPATION, text):
            # Under a heading such as "actor", a director by occupation still acted in this film.
            is_job = bool(anyone) or _varies_for_one_person(rows, actor, at)
        else:
            is_job = bool(re.fullmatch(words.JOB, text))
        # A few characters are called Director, but no column of them has "actor" as well.
        acting_and_crew = jobs & words.ACTING_JOBS and jobs - words.ACTING_JOBS
        many_act = _MIN_ACTORS * len(values) < sum(each in ("actor", "actress") for each in values)
        if is_job and (mostly(words.JOBS.__contains__, values) or acting_and_crew or many_act):
            return at
        if anyone and re.fullmatch(words.AWARD, text) and any(map(words.ACTOR_WORD.search, values)):
            return at
    return None


def _varies_for_one_person(rows: Rows, actor: int, other: int) -> bool:
    pairs = {(row[actor], row[other]) for row in rows if len(row) > max(actor, other)}
    return len(pairs) > len({name for name, _ in pairs})


def _overflow(cells: Sequence[str], cast: int, rows: Rows) -> range:
    """Return the columns with no heading into which a cast runs on, with a name in each."""
    end = cast + 1
    while end < len(cells) and re.fullmatch(r"|unnamed\d+", heading(cells[end])):
        end += 1
    further = [cell for row in rows for cell in row[cast + 1 : end]]
    listed = mostly(re.compile(r"[,;|\n]").search, column(rows, cast))
    named = mostly(lambda cell: cell[0].isupper() and " " in cell, further)
    return range(cast + 1, end if named and not listed else cast)


def as_chosen(cells: Sequence[str], chosen: Sequence[str], rows: Rows) -> Columns | None:
    """Return the columns that the user names, by heading or by number, if this row has them all."""
    headings = [""] * len(cells) if is_by_number(chosen) else cells
    actor, *others = chosen
    actors = [actor] if actor in cells else actor.split("+")
    found = [find_column(headings, name.strip()) for name in (*actors, *others)]
    if None in found:
        return None
    title, year, *_ = *found[len(actors) :], None
    columns = Columns(tuple(at for at in found[: len(actors)] if at is not None), title, year)
    # The user cannot name the ids or the job. Those of the chosen columns are kept.
    with suppress(AmbiguousColumnsError):
        headed = by_heading(cells, rows)
        person = headed.person if headed.actors == columns.actors else None
        film = headed.film if headed.title == title and not headed.earliest_year else None
        job = None if len(columns.actors) > 1 else _job_column(cells, columns.actors[0], rows)
        columns = replace(columns, person=person, film=film, job=job)
    return columns


def is_by_number(chosen: Sequence[str]) -> bool:
    return all(name.replace("+", "").isdecimal() for name in chosen)


def _ids_beside_names(headings: Sequence[str], rows: Rows) -> dict[int, int]:
    """Map each column of names, such as `actorLabel`, to its column of ids, such as `actor`."""
    places = {text: at for at, text in enumerate(headings) if text}
    return {
        places[text + suffix]: at
        for text, at in places.items()
        for suffix in ("label", "name", "title")
        if text + suffix in places and (suffix == "label" or mostly(is_id, column(rows, at)))
    }


def _numbered_actors(headings: Sequence[str]) -> list[int]:
    """Return the columns that share one cast: Star1 and Star2, or Actor and Actress."""
    numbered = [re.fullmatch(words.NUMBERED_ACTOR, text) for text in headings]
    stems = {match[1] or "actor" for match in numbered if match}
    stems |= {stem for stem in ("actor", "star", "cast") if headings.count(stem) > 1}
    for pair in ({"actor", "actress"}, {"leadactor", "leadactress"}):
        stems |= pair if pair <= set(headings) else set()
    return [
        at for at, text in enumerate(headings) if numbered[at] or text.removesuffix("name") in stems
    ]
