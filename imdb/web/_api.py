"""The JSON API. Each route parses, calls the function that the command calls, and renders."""

import json
import random
import time
from collections.abc import Callable
from functools import cache
from typing import Annotated, Any

from anyio import CapacityLimiter, to_thread
from fastapi import FastAPI, Query, Response
from pydantic import BaseModel, Field, StringConstraints
from typing_extensions import TypedDict

from .. import _answers as answers
from .. import names
from .._core import ACTORS
from .._database import imdb
from .._errors import InputError, NotFoundError
from .._info import info
from .._picture import Row, picture
from .._search import parse_years, shortest_path
from ..names._fold import LONGEST
from ..names._resolve import choose_actor, choose_film

Name = Annotated[str, StringConstraints(min_length=1, max_length=LONGEST)]


class Problem(TypedDict):
    error: str
    suggestions: list[str]


class Pair(TypedDict):
    source: str
    target: str


class Centre(answers.Around):
    name: str


class PathQuery(BaseModel):
    source: Name
    target: Name
    max_links: int = Field(6, ge=0, le=50)
    years: str = Field("", max_length=20, examples=["1980-1999"])
    avoid: list[Name] = Field([], max_length=20)
    avoid_film: list[Name] = Field([], max_length=20, examples=[["Heat (1995)"]])
    exact: bool = False


class PathsQuery(PathQuery):
    start: int = Field(0, ge=0, description="how many paths to skip")
    limit: int = Field(10, ge=0, le=100)


class PictureQuery(PathQuery):
    index: int = Field(0, ge=0, description="the path that must be drawn in full")
    width: int = Field(5, ge=2, le=12, description="the most cells in a row")


def json_response(content: object, status: int = 200) -> Response:
    """ASCII, since a name that is not valid Unicode can then be sent too."""
    return Response(json.dumps(content), status, media_type="application/json")


class _Lane:
    """Threads for one kind of request. A slow kind fills its own lane, and no other."""

    def __init__(self, threads: int) -> None:
        self._limiter = CapacityLimiter(threads)

    async def answer(self, work: Callable[[], object]) -> Response:
        def timed() -> Response:
            start = time.perf_counter()
            content = work()
            took = 1000 * (time.perf_counter() - start)
            response = json_response(content)
            response.headers["server-timing"] = f"search;dur={took:.3f}"
            return response

        return await to_thread.run_sync(timed, limiter=self._limiter)


def _question(db: imdb, query: PathQuery) -> answers.Question:
    source, target, *avoid = (
        choose_actor(db, name, exact=query.exact).best
        for name in (query.source, query.target, *query.avoid)
    )
    films = [choose_film(db, title, exact=query.exact).best for title in query.avoid_film]
    years = parse_years(query.years) if query.years else None
    return answers.Question(db, source, target, query.max_links, years, avoid, films)


def _random_pair(db: imdb) -> Pair:
    """Two fairly well-known actors who are connected, though not directly if that can be had."""
    core = db._core
    if core.count(ACTORS) < 2:
        raise NotFoundError("the database has no two actors")
    sample = random.sample(range(core.count(ACTORS)), min(core.count(ACTORS), 400))
    labels = core.label(ACTORS, core.entries(ACTORS, sample))
    known = sorted(zip(labels.counts, db._texts(labels), strict=True), reverse=True)[:20]
    for _ in range(20):
        (_, source), (_, target) = random.sample(known, 2)
        if len(shortest_path(db, source, target) or ()) > 1:
            break
    return Pair(source=source, target=target)


def routes(app: FastAPI, db: imdb) -> None:
    # A name that is not exact may have to wait for an index to be made.
    quick, naming, listing, sweeping = _Lane(4), _Lane(4), _Lane(2), _Lane(1)

    def get(path: str, model: Any) -> Callable[[Any], Any]:
        problems: dict[int | str, dict[str, Any]] = {"4XX": {"model": Problem}}
        return app.get(path, response_model=model, responses=problems)

    @get("/api/path", answers.PathAnswer)
    async def path(query: Annotated[PathQuery, Query()]) -> Response:
        """The shortest chain between two actors. `links` is null if there is none."""

        def work() -> answers.PathAnswer:
            question = _question(db, query)
            return question.answer(question.first())

        plain = not (query.years or query.avoid or query.avoid_film)
        lane = quick if plain and query.source in db and query.target in db else naming
        return await lane.answer(work)

    @get("/api/paths", answers.PathAnswer)
    async def paths(query: Annotated[PathsQuery, Query()]) -> Response:
        """The exact number of shortest paths, and a page of them."""

        def work() -> answers.PathAnswer:
            question = _question(db, query)
            return question.answer_all(question.every(), query.start, query.limit)

        return await listing.answer(work)

    @get("/api/picture", list[Row])
    async def drawing(query: Annotated[PictureQuery, Query()]) -> Response:
        """All the shortest paths, summed up in a row of cells for each step."""

        def work() -> list[Row]:
            every = _question(db, query).every()
            if query.index >= max(every.count, 1):
                raise InputError(f"index: there are only {every.count} paths")
            return picture(every, query.index, query.width) if every else []

        return await listing.answer(work)

    @get("/api/find", list[answers.Actor])
    async def find(
        q: Name, limit: Annotated[int, Query(ge=1, le=50)] = 10, complete: bool = False
    ) -> Response:
        """The actors whom some text may mean, or with `complete` may start; best first."""
        search = names.complete if complete else names.find
        return await naming.answer(lambda: answers.actors(db, search(db, q, limit)))

    @get("/api/center", Centre)
    async def centre(name: Name, exact: bool = False) -> Response:
        """How many actors lie at each distance from one."""

        def work() -> Centre:
            from .. import center  # NumPy, which a cold start need not wait for

            chosen = choose_actor(db, name, exact=exact).best
            return Centre(name=chosen, **answers.around(center(db, chosen, threads=1)))

        return await sweeping.answer(work)

    @get("/api/credits", answers.Credits)
    async def credits(name: Name, exact: bool = False) -> Response:
        """An actor's films, by year."""
        return await (quick if name in db else naming).answer(
            lambda: answers.credits(db, choose_actor(db, name, exact=exact).best)
        )

    @get("/api/cast", answers.Cast)
    async def cast(title: Name, exact: bool = False) -> Response:
        """A film's actors. The title may end in its year."""
        return await naming.answer(
            lambda: answers.cast(db, choose_film(db, title, exact=exact).best)
        )

    facts = cache(lambda: info(db)._asdict())

    @get("/api/info", dict[str, str | int | None])
    async def about() -> Response:
        """Which database this is, its size, its years and its credit line."""
        return await quick.answer(facts)

    @get("/api/random", Pair)
    async def random_pair() -> Response:
        """Two actors to try."""
        return await quick.answer(lambda: _random_pair(db))

    @get("/healthz", dict[str, str])
    async def health() -> Response:
        """For probes."""
        return json_response({"status": "ok"})
