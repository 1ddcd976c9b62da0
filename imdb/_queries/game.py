"""The rules of the game, for the page and the terminal alike.

A Game is a value: two ends, the steps so far, and the hints taken. A step is a film or an actor,
in turn. Every move gives a new Game, so a server need keep nothing.
"""

from dataclasses import dataclass, replace
from typing import Literal, NotRequired

from .._errors import InputError, NotFoundError
from .._io.messages import plural
from .._store.database import imdb, records_of
from .._store.records import ACTORS, FILMS, Records
from .._values import film, link, path
from ..names import complete, find
from ..names._choose import film_of, new_ranking, refuse_if_long
from .answers import Answer, Link, links
from .filter import NO_FILTER, Filter
from .naming import Naming
from .puzzles import LEAST_PAR
from .question import Question
from .search import first_path

MOST_LINKS = 15  # in a player's chain
_TITLES_WEIGHED = 100
_MARKS = {-1: "●", 0: "◐", 1: "○"}  # for a link, by what it did to the distance from the target

Step = str | film


class Position(Answer):
    source: str
    target: str
    par: int
    steps: list[str]  # a film, as "Heat (1995)", and an actor, in turn
    hints: int
    turn: Literal["film", "actor"] | None  # None once it is over
    refused: NotRequired[str]
    suggestions: NotRequired[list[str]]
    hint: NotRequired[str]
    links: NotRequired[list[Link]]  # this and the rest, only once it is over
    shortest: NotRequired[list[Link]]
    verdict: NotRequired[str]
    score: NotRequired[str]


@dataclass(frozen=True)
class Game:
    db: imdb
    source: str
    target: str
    par: int
    steps: tuple[Step, ...] = ()
    hints: int = 0
    given_up: bool = False

    @staticmethod
    def between(db: imdb, source: str, target: str) -> "Game":
        found = first_path(records_of(db), source, target, MOST_LINKS, NO_FILTER)
        if found is None:
            raise InputError(f"no chain of up to {MOST_LINKS} links joins {source} and {target}")
        if source == target:
            raise InputError("a puzzle needs two different people")
        if len(found) < LEAST_PAR:
            raise InputError(f"too easy: {source} and {target} were both in {found.links[0].film}")
        return Game(db, source, target, len(found))

    @property
    def last(self) -> Step:
        return self.steps[-1] if self.steps else self.source

    @property
    def won(self) -> bool:
        return self.last == self.target

    @property
    def turn(self) -> Literal["film", "actor"] | None:
        if self.won or self.given_up:
            return None
        return "film" if isinstance(self.last, str) else "actor"

    def move(self, naming: Naming, text: str) -> "Game":
        """Take the step that some text means. A refusal is an InputError, or a NotFoundError."""
        if self.turn is None:
            raise InputError("the game is over")
        if len(self.steps) == 2 * MOST_LINKS:
            raise InputError(f"a chain may have {MOST_LINKS} links; undo a step, or give up")
        step: Step
        if isinstance(self.last, str):
            try:
                step = naming.movie("move", text, among=(films := self.db.credits(self.last)))
            except NotFoundError:
                for name, _ in find(self.db, text, 1):
                    if name.casefold() == text.casefold():
                        first = f"first name a film with {self.last}"
                        raise InputError(f"{name} is an actor; {first}") from None
                raise
            actor, movie, listed = self.last, step, step in films
        else:
            step = naming.actor("move", text, among=(cast := self.db.cast(self.last)))
            actor, movie, listed = step, self.last, step in cast
        if not listed:
            raise InputError(
                f"this database doesn't list {actor} in {movie}. "
                "Its casts are partial, so you may well be right; try another"
            )
        if step in (self.source, *self.steps):
            raise InputError(f"your chain already has {step}")
        return replace(self, steps=(*self.steps, step))

    def undo(self) -> "Game":
        return replace(self, steps=self.steps[:-1])

    def give_up(self) -> "Game":
        return replace(self, given_up=not self.won)

    def hint(self, *, outright: bool) -> str:
        """A clue to the best next step, or its name."""
        step = self._best_step()
        if step is None:
            return f"There is no way from here to {self.target}, so undo a step"
        if outright:
            return f"Try {step}"
        if isinstance(step, str):
            return f"Try {_masked(step)}"
        return f"Try a film of {step.year}: {_masked(step.title)}"

    def chain(self) -> path:
        """The links that are whole."""
        actors = [self.source, *(step for step in self.steps if isinstance(step, str))]
        films = (step for step in self.steps if isinstance(step, film))
        return path(self.source, map(link, actors, films, actors[1:]))

    def shortest(self) -> path:
        """The best-known shortest chain; but another, if there is one, than the player's own."""
        tour = Question(self.db, self.source, self.target, self.par, NO_FILTER).tour()
        best = next(tour)
        return next(tour, best) if best == self.chain() else best

    def verdict(self) -> str:
        if not self.won:
            return f"It takes {self.par} links"
        over = len(self.chain()) - self.par
        return f"Connected, {over} over par" if over else "Par! There is no shorter chain"

    def score(self) -> str:
        """A line to share, which names nothing between the ends."""
        records, marks, before = records_of(self.db), "", self.par
        for step in self.chain():
            after = len(first_path(records, step.costar, self.target, None, NO_FILTER) or ())
            marks += _MARKS[after - before]
            before = after
        result = plural(len(self.chain()), "link") if self.won else "gave up"
        hints = f", {plural(self.hints, 'hint')}" if self.hints else ""
        ends = f"{self.source} to {self.target}"
        return f"Six Degrees, {ends}: {result}, par {self.par}{hints} {marks}".rstrip()

    def position(self) -> Position:
        position = Position(
            source=self.source,
            target=self.target,
            par=self.par,
            steps=[*map(str, self.steps)],
            hints=self.hints,
            turn=self.turn,
        )
        if self.turn is None:
            position["links"], position["shortest"] = links(self.chain()), links(self.shortest())
            position["verdict"], position["score"] = self.verdict(), self.score()
        return position

    def _best_step(self) -> Step | None:
        """The next on the best-known shortest way that repeats nothing of the chain."""
        records, used = records_of(self.db), (self.source, *self.steps)
        unused = Filter(
            avoid=tuple(step for step in used[:-1] if isinstance(step, str)),
            avoid_films=tuple(step for step in used if isinstance(step, film)),
        )
        if isinstance(self.last, str):
            way = next(Question(self.db, self.last, self.target, None, unused).tour(), None)
            return way.links[0].film if way else None
        cast = _best_known_first(records, self.last)
        ways = (first_path(records, a, self.target, None, unused) for a in cast if a not in used)
        nearest = min(filter(None, ways), key=len, default=None)
        return nearest.source if nearest else None


def _best_known_first(records: Records, movie: film) -> list[str]:
    from .fame import FAME  # NumPy

    cast = records.links(FILMS, records.locate(movie).offset)
    points = dict(zip(cast, FAME.get(records).points(ACTORS, cast), strict=True))
    return records.names(sorted(cast, key=lambda offset: -points[offset]))


def _masked(name: str) -> str:
    """Such as "K···· B····"."""
    return " ".join(word[0] + "·" * (len(word) - 1) for word in name.split())


def completions(db: imdb, text: str, turn: str, limit: int) -> list[str]:
    """They come from the whole database, whatever the position, so they give nothing away."""
    refuse_if_long(text)
    if not text.strip():
        return []
    if turn == "film":
        return [*map(str, _titles(db, text, limit))]
    return [name for name, _ in complete(db, text, limit) or find(db, text, limit)]


def _titles(db: imdb, text: str, limit: int) -> list[film]:
    from .fame import FAME  # NumPy

    records, ranking = records_of(db), new_ranking(db, FILMS, progress=False)
    ranking.complete(text, _TITLES_WEIGHED)
    if not (begun := ranking.best()):
        ranking.search(text)
        return [*map(film_of, ranking.best()[:limit])]
    films = [*map(film_of, begun)]
    points = FAME.get(records).points(FILMS, (records.locate(movie).offset for movie in films))
    typed = text.strip().casefold()
    order = sorted(
        zip(films, points, strict=True),
        key=lambda each: (
            typed not in (each[0].title.casefold(), str(each[0]).casefold()),
            -each[1],
        ),
    )
    return [movie for movie, _ in order[:limit]]


def sentence(error: Exception) -> str:
    """Why a move was not made, for the player to read."""
    words = str(error).removesuffix(".")
    return f"{words[0].upper()}{words[1:]}."
