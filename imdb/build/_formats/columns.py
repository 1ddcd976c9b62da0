"""What a table's columns hold: the actor, the title, the year, their ids and a job.

Headings say so, and the first rows must bear them out. The word lists are model-compiled.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from ..._tables.cells import Rows, column, find_column, headed, heading, is_number, mostly
from .jobs import are_jobs

PERSON = "actors?|actress(es)?|actor(or)?actress|performer|castmember|star|person"
_FILM = "movies?|films?"
_RANK = r"lead(ing)?|main|top\d*|star|movie|film"
_CAST = f"({_RANK})?(casts?|starring|actors|stars)(names?|list|members)?"

# Each role has the headings that settle it, and then those that serve if nothing better does.
_ACTOR = (
    f"({PERSON})s?(name)?|primaryname",
    f"{_CAST}|({PERSON})s?(names|list)",
    f"({_RANK})({PERSON})",
    "(full)?name",
)
_TITLE = (
    f"({_FILM}|primary)?titles?|({_FILM})name",
    _FILM,
    "(series|show)title",
    f"name|originaltitle|nameof({_FILM})|item",
)
_YEAR = (
    f"({_FILM}|start)?(release)?years?|year(of)?released?",
    f"(title|production|released)year|year({_FILM})",
    f"({_FILM}|original)?released?(date)?|date(of)?(released?)?",
    "pub(lication)?date|datepublished|premiered?",
)
_PERSON_ID = f"(imdb|tmdb)?({PERSON}|people|name)(imdb|tmdb)?(id|key)|id({PERSON})|nconst|[pa]id"
_FILM_ID = f"(imdb|tmdb)?({_FILM}|title|show)(imdb|tmdb)?(id|key)|id({_FILM})|tconst|[mf]id"
_ANY_ID = "id|(imdb|tmdb)id"
_NUMBERED = rf"(?:lead|main)?({PERSON}|cast)(?:name)?\d+(?:name)?"
_MORE_ACTORS = rf"(supporting|voice|co|other|second|third)({PERSON}|cast|stars)\d*"
_JOB = "role|job(title)?|category|department|(credit|role|person)?type|position|relation(ship)?"

_IMDB_PERSON = re.compile(r"nm\d{7,}")  # IMDb's own ids say whose they are.
is_id = re.compile(r"(?:[A-Za-z]{1,2})?\d+(?:\.0)?|(?:https?://|/m/|wd:)\S+").fullmatch


class RivalsError(Exception):
    """Two columns could each play one role."""


@dataclass(frozen=True)
class Columns:
    """Each role has the indexes of its columns, from 0.

    Attributes:
        other_names: Any middle names and the surnames, where the actor's has only first names.
        people: The ids of people. The first tells namesakes apart, and any may join tables.
        films: The ids of films, likewise.
        ids: Ids whose headings do not say whose they are.
        earliest_year: A Wikidata query gives a film once for each of its releases.
    """

    actors: tuple[int, ...] = ()
    title: int | None = None
    year: int | None = None
    other_names: tuple[int, ...] = ()
    job: int | None = None
    people: tuple[int, ...] = ()
    films: tuple[int, ...] = ()
    ids: tuple[int, ...] = ()
    earliest_year: bool = False

    @property
    def keys(self) -> tuple[int, ...]:
        return self.people + self.films + self.ids


def is_plural(cell: str) -> bool:
    """Does this heading promise a whole cast?"""
    return bool(re.fullmatch(f"{_CAST}|.*[^s]s|({PERSON})list", heading(cell)))


def by_heading(cells: Sequence[str], rows: Rows = ()) -> Columns:
    """Return the columns that the headings name."""
    words = list(map(heading, cells))
    labelled = _ids_beside_names(words, rows)
    for name, id in labelled.items():  # "film" and "filmLabel" are read as an id and "film".
        words[name], words[id] = words[id], ""
    for at in headed(words, _CAST):
        if mostly(is_number, column(rows, at)):
            words[at] = ""  # These "stars" are a rating, or the size of the cast.

    actors, other_names = _actors(cells, words, rows)
    free = ["" if at in actors else word for at, word in enumerate(words)]
    title = _only(cells, free, _TITLE, "title", strictly=bool(actors))
    year = _only(cells, free, _YEAR, "year", strictly=bool(actors) and title is not None)
    people = [labelled[at] for at in actors if at in labelled] + headed(words, _PERSON_ID)
    films = headed(words, _FILM_ID)
    earliest_year = title in labelled and not films
    if title in labelled:
        films.insert(0, labelled[title])
    ids = sorted(headed(words, _ANY_ID), key=lambda at: words[at] != "id")
    people += [at for at in ids if mostly(_IMDB_PERSON.fullmatch, column(rows, at))]
    return Columns(
        actors=tuple(actors),
        title=title,
        year=year,
        other_names=tuple(other_names),
        job=_job(cells, actors, rows),
        people=tuple(people) if len(actors) < 2 else (),
        films=tuple(films),
        ids=tuple(ids),
        earliest_year=earliest_year,
    )


def as_chosen(cells: Sequence[str], chosen: Sequence[str], rows: Rows) -> Columns | None:
    """Return the columns that the user names, by heading or by number, if this row has them all."""
    actor, *others = chosen
    actors = [actor] if actor in cells else actor.split("+")
    headings = [""] * len(cells) if others[0].isdigit() else cells
    found = [find_column(headings, name.strip()) for name in (*actors, *others)]
    indexes = [at for at in found if at is not None]
    if len(indexes) < len(found):
        return None
    title, *year = indexes[len(actors) :]
    columns = Columns(tuple(indexes[: len(actors)]), title, year[0] if year else None)
    columns = replace(columns, job=_job(cells, columns.actors, rows))
    try:
        named = by_heading(cells, rows)
    except RivalsError:
        return columns
    # The user cannot name the ids. Those of the chosen columns are kept.
    if named.actors == columns.actors:
        columns = replace(columns, people=named.people)
    if named.title == title:
        columns = replace(columns, films=named.films, ids=named.ids)
    return columns


def _only(
    cells: Sequence[str], words: list[str], patterns: Sequence[str], role: str, *, strictly: bool
) -> int | None:
    """Return the column that matches the first pattern that any column matches."""
    for pattern in patterns:
        if found := headed(words, pattern):
            if len(found) > 1 and strictly:
                rivals = " and ".join(f'"{cells[at]}"' for at in found)
                raise RivalsError(f"{rivals} could each be the {role}")
            return found[0]
    return None


def _actors(cells: Sequence[str], words: list[str], rows: Rows) -> tuple[list[int], list[int]]:
    """Return the columns of actors, and those of their other names if they are separate."""
    numbered = [found[1] for word in words if (found := re.fullmatch(_NUMBERED, word))]
    actors = headed(words, "|".join([_NUMBERED, *(f"{stem}(name)?" for stem in numbered)]))
    if len(both := headed(words, "(lead)?act(or|ress)")) > 1:
        actors = sorted({*actors, *both})
    if not actors:
        has_title = bool(headed(words, "|".join(_TITLE)))
        patterns = _ACTOR[:-1] if headed(words, "firstname") else _ACTOR
        actor = _only(cells, words, patterns, "actor", strictly=has_title)
        actors = [] if actor is None else [actor]
    if actors:
        return actors + headed(words, _MORE_ACTORS) + _overflow(words, actors[-1], rows), []
    first, last = headed(words, "(actor)?firstname"), headed(words, "(actor)?(last|sur)name")
    middle = headed(words, "(actor)?middle(names?|initial)")
    return (first[:1], middle[:1] + last[:1]) if first and last else ([], [])


def _overflow(words: Sequence[str], cast: int, rows: Rows) -> list[int]:
    """Return the columns with no heading into which a cast runs on, with a name in each."""
    unnamed = set(headed(words, r"|unnamed\d+")) if is_plural(words[cast]) else set()
    further = list(takewhile(unnamed.__contains__, range(cast + 1, len(words))))
    names = [name for at in further for name in column(rows, at)]
    is_whole = mostly(re.compile("[,;|]").search, column(rows, cast))
    return (
        further
        if mostly(lambda name: " " in name and name.istitle(), names) and not is_whole
        else []
    )


def _job(cells: Sequence[str], actors: Sequence[int], rows: Rows) -> int | None:
    """Under `actor`, a director by occupation still acted in this film. Under `name`, not so."""
    if len(actors) > 1:
        return None
    anyone = any(at in headed(cells, "(full)?name|person") for at in actors)
    candidates = headed(cells, _JOB + "|profession|occupation" * anyone)
    return next((at for at in candidates if are_jobs(column(rows, at))), None)


def _ids_beside_names(words: Sequence[str], rows: Rows) -> dict[int, int]:
    """Map each column of names, such as `actorLabel`, to its column of ids, such as `actor`."""
    places = {word: at for at, word in enumerate(words) if word}
    return {
        places[word + suffix]: at
        for word, at in places.items()
        for suffix in ("label", "name", "title")
        if word + suffix in places and (suffix == "label" or mostly(is_id, column(rows, at)))
    }
