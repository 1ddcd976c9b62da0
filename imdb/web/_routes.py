"""The routes of the JSON API. Each calls the same function as the matching command does.

NumPy is imported by the routes that need it, so that a cold start need not wait for it.
"""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from .. import names
from .._arguments import check_choice, parse_years
from .._errors import InputError, NotFoundError
from .._game import puzzles
from .._game.rules import GameState, Position, completions, error_sentence
from .._queries import answers
from .._queries.name_resolver import NameResolver
from .._queries.paths import Paths
from .._queries.picture import PictureRow, layout_rows, whole_row
from .._queries.question import Question
from .._store.database import imdb, records_of
from .._store.records import ACTORS
from ._schemas import (
    MAX_AVOIDED,
    MAX_TOUR_STOPS,
    ActorQuery,
    ActorsAt,
    AtQuery,
    CompleteQuery,
    FilmQuery,
    FindQuery,
    OnePathQuery,
    Pair,
    PathQuery,
    PathsQuery,
    PictureQuery,
    PlayQuery,
    PuzzleQuery,
    Query,
    RowQuery,
    Stop,
    TourQuery,
    WholeRow,
)

RouteHandler = Callable[[imdb, Any], object]


class ApiRoute(NamedTuple):
    """One route of the API.

    Attributes:
        path: Its URL path.
        pool: The name of the thread pool that it runs in. The pools are in _api.py.
        inline: Whether a simple request with exact names may be answered without the pool.
        handler: The function that answers it. Its docstring is the route's summary in OpenAPI.
        query_model: The model that its query string is validated by.
    """

    path: str
    pool: str
    inline: bool
    handler: RouteHandler
    query_model: type[Query]


ROUTES: list[ApiRoute] = []
# This is true while a handler runs on the event loop.
IS_INLINE = ContextVar("is_inline", default=False)


class NeedsPoolError(Exception):
    """A request has turned out to be too slow to answer inline."""


def _route(path: str, pool: str, *, inline: bool = False) -> Callable[[RouteHandler], None]:
    """Return a decorator that registers a handler, with the model that annotates its `query`."""

    def register(handler: RouteHandler) -> None:
        ROUTES.append(ApiRoute(path, pool, inline, handler, handler.__annotations__["query"]))

    return register


def _resolve_ends(
    db: imdb, resolver: NameResolver, source: str, target: str | None
) -> tuple[str, str]:
    target = target or answers.default_target(db)
    if target is None:
        raise InputError(
            "name a second actor as the target, since this database has no Kevin Bacon"
        )
    return resolver.actor("source", source), resolver.actor("target", target)


def _resolve_question(db: imdb, query: PathQuery) -> tuple[Question, NameResolver]:
    for avoided, noun in ((query.avoid, "actors"), (query.avoid_film, "films")):
        if len(avoided) > MAX_AVOIDED:
            raise InputError(f"a search can avoid at most {MAX_AVOIDED} {noun}")
    resolver = NameResolver(db, exact=query.exact)
    ends = _resolve_ends(db, resolver, query.source, query.target)
    years = parse_years(query.years) if query.years else None
    path_filter = resolver.filter(years, query.avoid, query.avoid_film, query.via, query.via_film)
    return Question(db, *ends, query.max_links, path_filter), resolver


@_route("/api/path", "names", inline=True)
def _path(db: imdb, query: OnePathQuery) -> answers.PathAnswer:
    """The shortest chain between two actors. `links` is null if there is none."""
    question, resolver = _resolve_question(db, query)
    found = replace(question, best_known=query.best_known).shortest_path()
    if found is None and IS_INLINE.get():
        raise NeedsPoolError  # Saying who is cut off may mean mapping the graph.
    return resolver.added_to(question.answer(found))


@_route("/api/paths", "paths")
def _paths(db: imdb, query: PathsQuery) -> answers.PathAnswer:
    """The exact number of shortest paths, and a page of them."""
    question, resolver = _resolve_question(db, query)
    return resolver.added_to(question.answer_all(question.all_paths(), query.start, query.limit))


@_route("/api/tour", "paths")
def _tour(db: imdb, query: TourQuery) -> Stop:
    """A stop on a tour of the shortest paths: the best known, and then others that differ."""
    from .._queries.best_known import diverse_path_indexes

    question, resolver = _resolve_question(db, query)
    layers = question.layers()
    indexes = diverse_path_indexes(records_of(db), layers)
    # One stop more than is asked for shows whether the one asked for is the last.
    stops = list(islice(indexes, min(query.stop + 2, MAX_TOUR_STOPS)))
    if not stops:
        return resolver.added_to(Stop(**question.answer(None), index=None, last=True))
    index = stops[min(query.stop, len(stops) - 1)]
    answer = question.answer(Paths(db, layers)[index])
    answer["count"] = layers.count
    return resolver.added_to(Stop(**answer, index=index, last=index == stops[-1]))


@_route("/api/picture", "paths")
def _picture(db: imdb, query: PictureQuery) -> list[PictureRow]:
    """All the shortest paths, summed up in a row of cells for each step."""
    question, resolver = _resolve_question(db, query)
    layers = question.layers()
    if query.index >= max(layers.count, 1):
        raise InputError(f"index: there are only {layers.count} paths")
    if not layers.count:
        return []
    first, *rest = layout_rows(records_of(db), layers, query.index, query.width)
    return [resolver.added_to(first), *rest]


@_route("/api/row", "paths")
def _row(db: imdb, query: RowQuery) -> WholeRow:
    """All the films or actors of one row of the picture, those on most paths first."""
    question, resolver = _resolve_question(db, query)
    layers = question.layers()
    if query.depth >= len(layers.path_counts):
        raise InputError(f"depth: there are only {len(layers.path_counts)} rows")
    page = slice(query.start, query.start + query.limit)
    total, cells = whole_row(records_of(db), layers, query.depth, page)
    return resolver.added_to(WholeRow(total=total, cells=cells))


@_route("/api/find", "names")
def _find(db: imdb, query: FindQuery) -> list[answers.Actor]:
    """The actors whom some text may mean, best first."""
    search = names.complete if query.complete else names.find
    return answers.actors_json(db, search(db, query.q, query.limit))


@_route("/api/center", "distances")
def _center(db: imdb, query: ActorQuery) -> answers.CenterAnswer:
    """How many actors lie at each distance from one."""
    from .. import center

    resolver = NameResolver(db, exact=query.exact)
    name = resolver.actor("name", query.name)
    return resolver.added_to(answers.center_json(db, name, center(db, name, threads=1)))


@_route("/api/at", "distances")
def _at(db: imdb, query: AtQuery) -> ActorsAt:
    """The actors at some distance from one, the best known first."""
    from .._derived.popularity import POPULARITY
    from .._queries.centers import links_from

    records, resolver = records_of(db), NameResolver(db, exact=query.exact)
    name = resolver.actor("name", query.name)
    (ranks,) = (links_from(records, name, None, threads=1) == query.links).nonzero()
    offsets = POPULARITY.get(records).sorted_offsets(ACTORS, ranks)
    page = records.names(offsets[query.start : query.start + query.limit].tolist())
    return resolver.added_to(ActorsAt(name=name, total=len(offsets), actors=page))


_TOP_CACHE: WeakKeyDictionary[imdb, answers.TopAnswer] = WeakKeyDictionary()


@_route("/api/top", "top")
def _top(db: imdb, query: Query) -> answers.TopAnswer:
    """The ten best centres."""
    from .. import top

    if db not in _TOP_CACHE:
        _TOP_CACHE[db] = answers.top_json(top(db, threads=1))
    return _TOP_CACHE[db]


@_route("/api/separation", "top")
def _separation(db: imdb, query: Query) -> answers.SeparationAnswer:
    """How many pairs of actors lie at each distance, in the largest component."""
    from .._queries.separation import SEPARATION

    return answers.separation_json(SEPARATION.get(records_of(db)))


@_route("/api/credits", "names", inline=True)
def _credits(db: imdb, query: ActorQuery) -> answers.Credits:
    """An actor's films, by year."""
    resolver = NameResolver(db, exact=query.exact)
    return resolver.added_to(answers.credits_json(db, resolver.actor("name", query.name)))


@_route("/api/cast", "names")
def _cast(db: imdb, query: FilmQuery) -> answers.Cast:
    """A film's actors."""
    resolver = NameResolver(db, exact=query.exact)
    return resolver.added_to(answers.cast_json(db, resolver.movie("title", query.title)))


_INFO_CACHE: WeakKeyDictionary[imdb, dict[str, str | int | None]] = WeakKeyDictionary()


@_route("/api/info", "other")
def _info(db: imdb, query: Query) -> dict[str, str | int | None]:
    """Which database this is, its size, its years, its credit line and when it was fetched."""
    if db not in _INFO_CACHE:
        _INFO_CACHE[db] = answers.info_json(db)
    return _INFO_CACHE[db]


@_route("/api/random", "paths")
def _random(db: imdb, query: Query) -> Pair:
    """Two well-known actors who are connected, though not directly if that can be had."""
    source, target = puzzles.random_pair(records_of(db))
    return Pair(source=source, target=target)


@_route("/api/puzzle", "paths")
def _puzzle(db: imdb, query: PuzzleQuery) -> puzzles.Puzzle:
    """Two well-known actors and their par: always the same for a seed, level and database."""
    check_choice(query.level, "level", puzzles.LEVELS)
    seed = puzzles.todays_seed() if query.seed is None else query.seed
    return puzzles.make_puzzle(records_of(db), seed, query.level)


@_route("/api/play", "names")
def _play(db: imdb, query: PlayQuery) -> Position:
    """Replay a game's steps, and make a move. One that is not allowed is answered by `refused`."""
    resolver = NameResolver(db, exact=False)
    source, target = _resolve_ends(db, resolver, query.source, query.target)
    day = puzzles.day_of(query.seed or 0, puzzles.DEFAULT_LEVEL)
    game = replace(GameState.between(db, source, target), hints=query.hints, day=day)
    for step in query.step:
        game = game.move(NameResolver(db, exact=True), step)
    try:
        game = game.move(resolver, query.move) if query.move else game
    except (InputError, NotFoundError) as error:
        position = game.position()
        position["refused"] = error_sentence(error)
        position["suggestions"] = error.suggestions if isinstance(error, NotFoundError) else []
        return resolver.added_to(position)
    position = (game.give_up() if query.give_up else game).position()
    if query.hint and position["turn"]:
        position["hint"] = game.hint(query.hint)
        if query.hint == "list":
            position["listed"] = game.listed()
    return resolver.added_to(position)


@_route("/api/complete", "names")
def _complete(db: imdb, query: CompleteQuery) -> list[str]:
    """Titles or names for a player who is typing a move."""
    return completions(db, query.q, query.turn, query.limit)


@_route("/healthz", "other", inline=True)
def _health(db: imdb, query: Query) -> dict[str, str]:
    """For probes."""
    return {"status": "ok"}
