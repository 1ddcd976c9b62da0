"""The JSON answers. The commands print them and the web API returns them, so the two agree.

The classes have comments instead of docstrings, because a docstring would become part of the
OpenAPI description.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NotRequired

# On Python 3.11, pydantic can describe only this TypedDict, and not the one in typing.
from typing_extensions import TypedDict

from .._store.database import imdb, records_of
from .._store.records import ACTORS, FILMS
from .._values import film, path
from ..names import Match
from .filter import Reason

if TYPE_CHECKING:
    from ..graph._engine import Center
    from ..graph._separation import Separation
    from .centers import Top

_BACON_SPELLINGS = "Kevin Bacon", "Bacon, Kevin"


class Film(TypedDict):
    title: str
    year: int


class Link(TypedDict):
    actor: str
    title: str
    year: int
    costar: str


# This records one guess about a name. `argument` is such as "source" or "avoid_film". `name` is
# the actor that the typed text was taken for, or the film, written as "Heat (1995)".
class Taken(TypedDict):
    argument: str
    typed: str
    name: str
    rivals: list[str]


# This is the base of every answer that can report guesses. `taken` is present only if some name
# was not given as it is stored.
class WithGuesses(TypedDict):
    taken: NotRequired[list[Taken]]


class PathAnswer(WithGuesses):
    source: str
    target: str
    links: list[Link] | None
    reason: NotRequired[Reason]
    links_needed: NotRequired[int | None]
    count: NotRequired[int]
    paths: NotRequired[list[list[Link]]]


class Actor(TypedDict):
    name: str
    credits: int
    first_year: int | None
    last_year: int | None
    known_for: list[Film]


class Credits(WithGuesses):
    name: str
    films: list[Film]


class Cast(WithGuesses):
    title: str
    year: int
    cast: list[str]


class DistanceCounts(TypedDict):
    counts: list[int]
    unreachable: int
    mean: float


class CenterAnswer(DistanceCounts, WithGuesses):
    name: str


class Ranked(TypedDict):
    name: str
    mean: float


class TopAnswer(TypedDict):
    centers: list[Ranked]
    component: int
    candidates: int
    exact: bool


class SeparationAnswer(TypedDict):
    counts: list[int]
    mean: float
    within_six: float
    exact: bool
    interval: list[float] | None
    diameter: int
    diameter_exact: bool
    farthest: list[str | int] | None
    component: int
    components: int


def info_json(db: imdb) -> dict[str, str | int | None]:
    """Return the fields of `info`, the time when the data was fetched, and the default target."""
    from .._store.about import about
    from .._store.info import info

    fetched = about(records_of(db)).fetched
    return {**info(db)._asdict(), "fetched": fetched, "default_target": default_target(db)}


def default_target(db: imdb) -> str | None:
    """Return Kevin Bacon as this database spells him. He is the target when none is named."""
    spellings = (name + numeral for name in _BACON_SPELLINGS for numeral in ("", " (I)"))
    return next((name for name in spellings if name in db), None)


def links_json(found: path) -> list[Link]:
    return [Link(actor=a, title=title, year=year, costar=b) for a, (title, year), b in found]


def _films_json(movies: Iterable[film]) -> list[Film]:
    return [Film(title=title, year=year) for title, year in movies]


def actor_json(db: imdb, name: str) -> Actor:
    """Return enough to tell namesakes apart: their years, and their films of largest cast."""
    records = records_of(db)
    labels = records.labels(FILMS, records.links(ACTORS, records.locate(name).offset))
    movies = map(film, records.texts(labels), labels.years)
    by_cast = sorted(zip(labels.counts, movies, strict=True), key=lambda pair: -pair[0])
    return Actor(
        name=name,
        credits=len(by_cast),
        first_year=min(labels.years, default=None),
        last_year=max(labels.years, default=None),
        known_for=_films_json(movie for _, movie in by_cast[:3]),
    )


def actors_json(db: imdb, matches: Iterable[Match]) -> list[Actor]:
    return [actor_json(db, match.name) for match in matches]


def credits_json(db: imdb, name: str) -> Credits:
    by_year = sorted(db.credits(name), key=lambda movie: (movie.year, movie.title))
    return Credits(name=name, films=_films_json(by_year))


def cast_json(db: imdb, movie: film) -> Cast:
    return Cast(title=movie.title, year=movie.year, cast=sorted(db.cast(movie)))


def center_json(name: str, center: "Center") -> CenterAnswer:
    return CenterAnswer(
        name=name, counts=center.counts, unreachable=center.unreachable, mean=center.mean
    )


def top_json(top: "Top") -> TopAnswer:
    ranked = [Ranked(name=name, mean=mean) for name, mean in top.centers]
    return TopAnswer(
        centers=ranked, component=top.component, candidates=top.candidates, exact=top.exact
    )


def separation_json(result: "Separation[Any]") -> SeparationAnswer:
    return SeparationAnswer(
        counts=result.counts,
        mean=result.mean,
        within_six=result.within_six,
        exact=result.exact,
        interval=None if result.interval is None else [*result.interval],
        diameter=result.diameter,
        diameter_exact=result.diameter_exact,
        farthest=None if result.farthest is None else [*result.farthest],
        component=result.component,
        components=result.components,
    )


def distance_counts_json(center: "Center") -> DistanceCounts:
    return DistanceCounts(counts=center.counts, unreachable=center.unreachable, mean=center.mean)
