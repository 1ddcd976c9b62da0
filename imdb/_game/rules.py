"""The rules of the game, for the page and the terminal alike.

A GameState is immutable: it has the two ends, the steps so far, and the number of hints taken. The
steps are films and actors in turn. Every move returns a new state, so a server need keep nothing.
"""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NotRequired, get_args

from .._errors import InputError
from .._queries.answers import Link, WithGuesses, links_json
from .._queries.filter import NO_FILTER, Filter
from .._queries.name_resolver import NameResolver
from .._queries.question import Question
from .._queries.search import first_path
from .._store.database import imdb, records_of
from .._store.records import ACTORS, FILMS, Records, kind_of
from .._terminal.messages import plural
from .._values import film, link, path
from ..names import complete, find
from ..names.internal import OtherKindError, SeveralFilmsError, film_of, new_ranking, refuse_if_long
from .puzzles import MIN_PAR

MAX_CHAIN_LINKS = 15
# This many titles that start with the typed text are ranked.
_MAX_TITLE_CANDIDATES = 100
# The score has one of these marks for each link, by how it changed the distance to the target.
_MARKS = {-1: "●", 0: "◐", 1: "○"}

# The last hint lists at most this many films or actors, the best known.
_MAX_LISTED = 100

Step = str | film
# These are the hints that a player may take at one position, in order.
Hint = Literal["clue", "name", "list"]
HINTS: tuple[Hint, ...] = get_args(Hint)


# This is a game as JSON. `steps` has films, written as "Heat (1995)", and actors in turn. Once the
# game is over, `turn` is None, and only then are `links` and the keys after it present.
class Position(WithGuesses):
    source: str
    target: str
    par: int
    steps: list[str]
    hints: int
    turn: Literal["film", "actor"] | None
    refused: NotRequired[str]
    suggestions: NotRequired[list[str]]
    hint: NotRequired[str]
    listed: NotRequired[list[str]]
    links: NotRequired[list[Link]]
    shortest: NotRequired[list[Link]]
    verdict: NotRequired[str]
    score: NotRequired[str]


@dataclass(frozen=True)
class GameState:
    db: imdb
    source: str
    target: str
    par: int
    steps: tuple[Step, ...] = ()
    hints: int = 0
    given_up: bool = False
    day: datetime.date | None = None  # Only a daily puzzle has one.

    @staticmethod
    def between(db: imdb, source: str, target: str) -> "GameState":
        """Start a game between two actors. Raise an InputError if they make no puzzle."""
        found = first_path(records_of(db), source, target, MAX_CHAIN_LINKS, NO_FILTER)
        if found is None:
            raise InputError(
                f"no chain of up to {MAX_CHAIN_LINKS} links joins {source} and {target}"
            )
        if source == target:
            raise InputError("a puzzle needs two different people")
        if len(found) < MIN_PAR:
            raise InputError(f"too easy: {source} and {target} were both in {found.links[0].film}")
        return GameState(db, source, target, len(found))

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

    def move(self, resolver: NameResolver, text: str) -> "GameState":
        """Take the step that the text means, or raise an InputError or a NotFoundError."""
        if self.turn is None:
            raise InputError("the game is over")
        if len(self.steps) == 2 * MAX_CHAIN_LINKS:
            raise InputError(f"a chain may have {MAX_CHAIN_LINKS} links; undo a step, or give up")
        step: Step
        if isinstance(self.last, str):
            films = self.db.credits(self.last)
            step = self._resolve_film(resolver, text, films)
            actor, movie, listed = self.last, step, step in films
        else:
            cast = self.db.cast(self.last)
            step = resolver.actor("move", text, among=cast)
            actor, movie, listed = step, self.last, step in cast
        if not listed:
            raise _not_listed(actor, movie)
        if step in (self.source, *self.steps):
            raise InputError(f"your chain already has {step}")
        return replace(self, steps=(*self.steps, step))

    def undo(self) -> "GameState":
        return replace(self, steps=self.steps[:-1])

    def give_up(self) -> "GameState":
        return replace(self, given_up=not self.won)

    def hint(self, kind: Hint) -> str:
        """Return a clue to the best next step, or its name, or words to go before `listed`."""
        if kind == "list":
            count = len(_linked(records_of(self.db), self.last))
            what = plural(count, self.turn or "")
            what += f" with {self.last}" if self.turn == "film" else f" in {self.last}"
            return f"This database has {what}{', such as' if count > _MAX_LISTED else ''}"
        step = self._best_step()
        if step is None:
            return f"There is no way from here to {self.target}, so undo a step"
        if kind == "name":
            return f"Try {step}"
        if isinstance(step, str):
            return f"Try {_masked(step)}"
        return f"Try a film of {step.year}: {_masked(step.title)}"

    def listed(self) -> list[str]:
        """Return the last actor's films or the last film's cast, in alphabetical order."""
        return sorted(map(str, _linked(records_of(self.db), self.last)[:_MAX_LISTED]))

    def chain(self) -> path:
        """Return the player's complete links, without a last film that has no co-star yet."""
        actors = [self.source, *(step for step in self.steps if isinstance(step, str))]
        films = (step for step in self.steps if isinstance(step, film))
        return path(self.source, map(link, actors, films, actors[1:]))

    def shortest(self) -> path:
        """Return the best-known shortest chain, or another if that one is the player's own."""
        paths = Question(self.db, self.source, self.target, self.par, NO_FILTER).diverse_paths()
        best = next(paths)
        return next(paths, best) if best == self.chain() else best

    def verdict(self) -> str:
        if not self.won:
            return f"It takes {self.par} links in this database"
        over = len(self.chain()) - self.par
        if over:
            return f"Connected, {over} over par"
        return "Par! There is no shorter chain in this database"

    def score(self) -> str:
        """Return a line to share, which names nothing between the two ends."""
        records, marks, before = records_of(self.db), "", self.par
        for step in self.chain():
            after = len(first_path(records, step.costar, self.target, None, NO_FILTER) or ())
            marks += _MARKS[after - before]
            before = after
        result = plural(len(self.chain()), "link") if self.won else "gave up"
        hints = f", {plural(self.hints, 'hint')}" if self.hints else ""
        ends = f"{self.source} to {self.target}"
        name = f"Six Degrees {self.day}" if self.day else "Six Degrees"
        return f"{name}, {ends}: {result}, par {self.par}{hints} {marks}".rstrip()

    def position(self) -> Position:
        position = Position(
            source=self.source,
            target=self.target,
            par=self.par,
            steps=list(map(str, self.steps)),
            hints=self.hints,
            turn=self.turn,
        )
        if self.turn is None:
            position["links"], position["shortest"] = (
                links_json(self.chain()),
                links_json(self.shortest()),
            )
            position["verdict"], position["score"] = self.verdict(), self.score()
        return position

    def _resolve_film(self, resolver: NameResolver, text: str, films: list[film]) -> film:
        """Return the film that the text means, or explain why it is no move."""
        try:
            return resolver.movie("move", text, among=films)
        except SeveralFilmsError:
            raise _not_listed(self.last, f'"{text}"') from None
        except OtherKindError as error:
            if error.suggestions:
                raise
            advice = f"first name a film with {self.last}"
            raise InputError(f"{error.others[0]} is an actor; {advice}") from None

    def _best_step(self) -> Step | None:
        """Return the next step of the best-known shortest path that repeats no earlier step."""
        records, used = records_of(self.db), (self.source, *self.steps)
        unused = Filter(
            avoid=tuple(step for step in used[:-1] if isinstance(step, str)),
            avoid_films=tuple(step for step in used if isinstance(step, film)),
        )
        if isinstance(self.last, str):
            question = Question(self.db, self.last, self.target, None, unused)
            best = next(question.diverse_paths(), None)
            return best.links[0].film if best else None
        cast = map(str, _linked(records, self.last))
        paths = (first_path(records, a, self.target, None, unused) for a in cast if a not in used)
        nearest = min(filter(None, paths), key=len, default=None)
        return nearest.source if nearest else None


def _not_listed(actor: Step, movie: Step) -> InputError:
    return InputError(
        f"this database doesn't list {actor} in {movie}. "
        "Its casts are partial, so you may well be right; try another"
    )


def _linked(records: Records, step: Step) -> Sequence[Step]:
    """Return an actor's films or a film's cast, the best known first."""
    from .._derived.popularity import POPULARITY  # This loads NumPy.

    offsets = records.links(kind_of(step), records.locate(step).offset)
    if isinstance(step, str):
        return records.films(POPULARITY.get(records).best_first(FILMS, offsets))
    return records.names(POPULARITY.get(records).best_first(ACTORS, offsets))


def _masked(name: str) -> str:
    """Hide all but the first letter of each word, so "Kevin Bacon" becomes "K···· B····"."""
    return " ".join(word[0] + "·" * (len(word) - 1) for word in name.split())


def completions(db: imdb, text: str, turn: str, limit: int) -> list[str]:
    """Return the titles or the names that may complete a player's move.

    They come from the whole database, whatever the position, so they give nothing away.
    """
    refuse_if_long(text)
    if not text.strip():
        return []
    if turn == "film":
        return list(map(str, _complete_title(db, text, limit)))
    return [name for name, _ in complete(db, text, limit) or find(db, text, limit)]


def _complete_title(db: imdb, text: str, limit: int) -> list[film]:
    """Return the best-known films that start with the text, or else those spelt most like it."""
    ranking = new_ranking(records_of(db), FILMS, progress=False)
    ranking.complete(text, _MAX_TITLE_CANDIDATES)
    if not ranking.best():
        ranking.search(text)
    return list(map(film_of, ranking.best()[:limit]))


def error_sentence(error: Exception) -> str:
    """Return the reason why a move was refused, as a sentence for the player to read."""
    words = str(error).removesuffix(".")
    return f"{words[0].upper()}{words[1:]}."
