"""The JSON answers. The commands print them and the web API returns them, so the two agree."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NotRequired

from typing_extensions import TypedDict  # the one that pydantic can describe on Python 3.11

from ._core import ACTORS, FILMS
from ._database import imdb
from ._paths import Paths, Reason, all_paths, why_no_path
from ._search import Years, shortest_path
from ._values import film, path
from .names import Match

if TYPE_CHECKING:
    from .graph._engine import Center


class Film(TypedDict):
    title: str
    year: int


class Link(TypedDict):
    actor: str
    title: str
    year: int
    costar: str


class PathAnswer(TypedDict):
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


class Credits(TypedDict):
    name: str
    films: list[Film]


class Cast(TypedDict):
    title: str
    year: int
    cast: list[str]


class Around(TypedDict):
    counts: list[int]
    unreachable: int
    mean: float


@dataclass(frozen=True)
class Question:
    """Two stored names, and what the path between them must keep to."""

    db: imdb
    source: str
    target: str
    max_links: int | None = 6
    years: Years | None = None
    avoid: Sequence[str] = ()
    avoid_films: Sequence[film] = ()

    def first(self) -> path | None:
        return shortest_path(self.db, self.source, self.target, self.max_links, **self._filters())

    def every(self) -> Paths:
        return all_paths(self.db, self.source, self.target, self.max_links, **self._filters())

    def answer(self, found: path | None) -> PathAnswer:
        answer = PathAnswer(source=self.source, target=self.target, links=None)
        if found is None:
            why = why_no_path(self.db, self.source, self.target, **self._filters())
            answer["reason"], answer["links_needed"] = why
        else:
            answer["links"] = links(found)
        return answer

    def answer_all(self, paths: Paths, start: int = 0, limit: int | None = None) -> PathAnswer:
        """The first path and the count; with a limit, that many paths from `start` on as well."""
        answer = self.answer(paths[0] if paths else None)
        answer["count"] = paths.count
        if limit is not None:
            answer["paths"] = [links(paths[i]) for i in range(paths.count)[start : start + limit]]
        return answer

    def _filters(self) -> dict[str, Any]:
        return {"years": self.years, "avoid": self.avoid, "avoid_films": self.avoid_films}


def links(found: path) -> list[Link]:
    return [Link(actor=a, title=title, year=year, costar=b) for a, (title, year), b in found]


def films(movies: Iterable[film]) -> list[Film]:
    return [Film(title=title, year=year) for title, year in movies]


def actor(db: imdb, name: str) -> Actor:
    """Enough to tell namesakes apart: their years, and the films with the largest casts."""
    labels = db._core.label(FILMS, db._core.links(ACTORS, db._offset(name)))
    movies = map(film, db._texts(labels), labels.years)
    by_cast = sorted(zip(labels.counts, movies, strict=True), key=lambda pair: -pair[0])
    return Actor(
        name=name,
        credits=len(by_cast),
        first_year=min(labels.years, default=None),
        last_year=max(labels.years, default=None),
        known_for=films(movie for _, movie in by_cast[:3]),
    )


def actors(db: imdb, matches: Iterable[Match]) -> list[Actor]:
    return [actor(db, match.name) for match in matches]


def credits(db: imdb, name: str) -> Credits:
    by_year = sorted(db.credits(name), key=lambda movie: (movie.year, movie.title))
    return Credits(name=name, films=films(by_year))


def cast(db: imdb, movie: film) -> Cast:
    return Cast(title=movie.title, year=movie.year, cast=sorted(db.cast(movie)))


def around(center: "Center") -> Around:
    return Around(counts=center.counts, unreachable=center.unreachable, mean=center.mean)
