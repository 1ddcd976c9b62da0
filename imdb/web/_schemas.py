"""What a client may send, with every limit, and the answers that only the web API gives."""

import json
from typing import Annotated, Literal, NotRequired

from pydantic import BaseModel, ConfigDict, Field, StringConstraints
from starlette.responses import Response
from typing_extensions import TypedDict

from .._game.puzzles import DEFAULT_LEVEL, LEVELS
from .._game.rules import MAX_CHAIN_LINKS, Hint
from .._queries.answers import Film, PathAnswer, WithGuesses
from .._queries.picture import Cell
from ..names.internal import MAX_NAME_LENGTH

MAX_TOUR_STOPS = 20
MAX_AVOIDED = 20

Name = Annotated[str, StringConstraints(min_length=1, max_length=MAX_NAME_LENGTH)]


class Query(BaseModel):
    # Each model is built on first use, so a cold start pays only for the route that it needs.
    model_config = ConfigDict(defer_build=True)


class PagedQuery(Query):
    start: int = Field(0, ge=0, description="how many to skip")
    limit: int = Field(100, ge=1, le=200)


class PathQuery(Query):
    source: Name
    target: Name | None = Field(None, description="by default, Kevin Bacon")
    max_links: int = Field(6, ge=0, le=50)
    years: str = Field("", max_length=20, examples=["1980-1999"])
    # A visitor to the page can reach this limit, so the routes check it, and refuse in a sentence.
    avoid: list[Name] = Field([], json_schema_extra={"maxItems": MAX_AVOIDED})
    avoid_film: list[Name] = Field(
        [], json_schema_extra={"maxItems": MAX_AVOIDED}, examples=[["Heat (1995)"]]
    )
    via: list[Name] = Field([], description="one actor to go through")
    via_film: list[Name] = Field([], description="or one film")
    exact: bool = False


class OnePathQuery(PathQuery):
    best_known: bool = Field(False, description="the best-known path, and not the reference's")


class TourQuery(PathQuery):
    stop: int = Field(0, ge=0, lt=MAX_TOUR_STOPS, description="0 is the best-known path")


class RowQuery(PathQuery, PagedQuery):
    depth: int = Field(ge=0, description="the row of the picture, from 0")


class PathsQuery(PathQuery):
    start: int = Field(0, ge=0, description="how many paths to skip")
    limit: int = Field(10, ge=0, le=100)


class PictureQuery(PathQuery):
    index: int = Field(0, ge=0, description="the path that must be drawn in full")
    width: int = Field(5, ge=2, le=12, description="the most cells in a row")


class FindQuery(Query):
    q: Name
    limit: int = Field(10, ge=1, le=50)
    complete: bool = Field(False, description="take the text as the start of a name")


class ActorQuery(Query):
    name: Name
    exact: bool = False


class AtQuery(ActorQuery, PagedQuery):
    links: int = Field(ge=0, le=10**6)


class PuzzleQuery(Query):
    seed: int | None = Field(None, ge=0, lt=10**19, description="by default today, as 20301231")
    level: str = Field(DEFAULT_LEVEL, json_schema_extra={"enum": list(LEVELS)})


class PlayQuery(Query):
    source: Name
    target: Name | None = Field(None, description="by default, Kevin Bacon")
    step: list[str] = Field(
        [], max_length=2 * MAX_CHAIN_LINKS, description="the last answer's `steps`"
    )
    hints: int = Field(0, ge=0, le=999, description="how many have been taken, for the score")
    move: Name | None = Field(None, description="the next film or actor, as it was typed")
    hint: Hint | None = None
    give_up: bool = False
    seed: int | None = Field(
        None, ge=0, lt=10**19, description="a daily puzzle's, to date the score"
    )


class CompleteQuery(Query):
    q: Name
    turn: Literal["film", "actor"]
    limit: int = Field(10, ge=1, le=50)


class FilmQuery(Query):
    title: Name = Field(description="it may end in its year")
    exact: bool = False


class Problem(TypedDict):
    error: str
    suggestions: list[str]
    films: NotRequired[list[Film]]  # These are the films meant, if one was given for an actor.


class Pair(TypedDict):
    source: str
    target: str


# This is one path of /api/tour. `index` is its number among all the shortest paths.
class Stop(PathAnswer):
    index: int | None
    last: bool


class WholeRow(WithGuesses):
    total: int
    cells: list[Cell]


class ActorsAt(WithGuesses):
    name: str
    total: int
    actors: list[str]


def json_response(content: object, status: int = 200) -> Response:
    """Return the content as JSON in ASCII, which can carry a name that is not valid Unicode."""
    return Response(json.dumps(content), status, media_type="application/json")
