"""The JSON answers. The commands print them and the web API returns them, so the two agree.

The classes have comments instead of docstrings, because a docstring would become part of the
OpenAPI description.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NotRequired, TypeVar, cast

# On Python 3.11, pydantic can describe only this TypedDict, and not the one in typing.
from typing_extensions import TypedDict

from .._arguments import Years
from .._store.database import imdb, records_of
from .._store.records import ACTORS, FILMS
from .._values import film, path
from ..names import Match
from .filter import Reason

if TYPE_CHECKING:
    from .._engine.levels import Center
    from .._engine.separation import Separation
    from .top import Top

T = TypeVar("T")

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
    cut_off: NotRequired[list[str]]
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
    cut_off: bool


class Ranked(TypedDict):
    name: str
    mean: float


class TopAnswer(TypedDict):
    centers: list[Ranked]
    component: int
    candidates: int
    exact: bool
    error_chance: float


class SeparationAnswer(TypedDict):
    counts: list[int]
    mean: float
    within_six: float
    effective_diameter: float
    exact: bool
    interval: tuple[float, float] | None
    diameter: int
    diameter_exact: bool
    farthest: tuple[str | int, str | int] | None
    component: int
    components: int


def info_json(db: imdb) -> dict[str, str | int | None]:
    """Return the fields of `info`, the time when the data was fetched, and the default target."""
    from .._describe.about import about
    from .._describe.info import info

    fetched = about(records_of(db)).fetched
    return {**info(db)._asdict(), "fetched": fetched, "default_target": default_target(db)}


def default_target(db: imdb) -> str | None:
    """Return Kevin Bacon as this database spells him. He is the target when none is named."""
    spellings = (name + numeral for name in _BACON_SPELLINGS for numeral in ("", " (I)"))
    return next((name for name in spellings if name in db), None)


def links_json(found: path) -> list[Link]:
    return [Link(actor=a, title=title, year=year, costar=b) for a, (title, year), b in found]


def films_json(movies: Iterable[film]) -> list[Film]:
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
        known_for=films_json(movie for _, movie in by_cast[:3]),
    )


def actors_json(db: imdb, matches: Iterable[Match]) -> list[Actor]:
    return [actor_json(db, match.name) for match in matches]


def credits_json(db: imdb, name: str) -> Credits:
    by_year = sorted(db.credits(name), key=lambda movie: (movie.year, movie.title))
    return Credits(name=name, films=films_json(by_year))


def cast_json(db: imdb, movie: film) -> Cast:
    return Cast(title=movie.title, year=movie.year, cast=sorted(db.cast(movie)))


def _attributes(result: object, shape: type[T]) -> T:
    """Return the attributes of a result that a JSON answer has keys for."""
    return shape(**{key: getattr(result, key) for key in shape.__annotations__})


def distance_counts_json(center: "Center") -> DistanceCounts:
    return _attributes(center, DistanceCounts)


def center_json(db: imdb, name: str, center: "Center", years: Years | None = None) -> CenterAnswer:
    from .centers import is_cut_off

    reaches_most = sum(center.counts) > center.unreachable
    cut_off = not reaches_most and is_cut_off(records_of(db), name, years)
    return cast(CenterAnswer, {"name": name, **distance_counts_json(center), "cut_off": cut_off})


def top_json(top: "Top") -> TopAnswer:
    answer = _attributes(top, TopAnswer)
    answer["centers"] = [Ranked(name=name, mean=mean) for name, mean in top.centers]
    return answer


def separation_json(result: "Separation[Any]") -> SeparationAnswer:
    return _attributes(result, SeparationAnswer)
