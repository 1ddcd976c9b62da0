"""Makes puzzles: two well-known actors, with a shortest chain of well-known people and films.

The ends are drawn evenly from the stars, and a pair is only then checked against the level. A level
that asked for few chains would keep picking the stars who are worst connected.

Within a release, a seed gives the same puzzle on any machine and under any Python, because the
random order comes from SHA-256.
"""

import datetime
from collections import defaultdict
from contextlib import suppress
from typing import NamedTuple

from typing_extensions import TypedDict

from .._errors import NotFoundError
from .._queries.filter import NO_FILTER
from .._queries.search import first_path
from .._store.records import ACTORS, FILMS, Records, kind_at

MIN_PAR = 2
_MAX_PAR = 4

# These are the adjacency lists of the well-known actors and of the well-known films, by offset.
_Subgraph = tuple[dict[int, list[int]], dict[int, list[int]]]


class _Level(NamedTuple):
    """What a level of difficulty looks for.

    The two ends are among the `stars` best-known actors, and the `stars_per_decade` of each earlier
    decade. At least `min_chains` shortest chains should have only well-known actors and films.
    """

    stars: int
    stars_per_decade: int
    min_par: int
    max_par: int
    min_chains: int

    def penalty(self, par: int, chains: int) -> tuple[int, int]:
        """Return how far a pair is from this level, in par and then in chains. (0, 0) suits it.

        Where par is lower than the level wants, having few chains makes up for it.
        """
        if par < self.min_par:
            return self.min_par - par, abs(chains - self.min_chains)
        return max(par - self.max_par, 0), max(self.min_chains - chains, 0)


LEVELS = {
    "easy": _Level(stars=100, stars_per_decade=0, min_par=2, max_par=2, min_chains=8),
    "medium": _Level(stars=210, stars_per_decade=12, min_par=2, max_par=3, min_chains=2),
    "hard": _Level(stars=600, stars_per_decade=30, min_par=3, max_par=3, min_chains=3),
}
DEFAULT_LEVEL = "medium"

# The best-known third of the actors and of the films count as well known, within these bounds.
_RECORDS_PER_WELL_KNOWN = 3
_WELL_KNOWN_BOUNDS = {ACTORS: (30, 1000), FILMS: (500, 4000)}
# So do the stars of earlier decades, and this many of the films of each of them.
_WELL_KNOWN_FILMS_PER_STAR = 10
# At most a tenth of the actors are stars, unless that is below the lower bound for actors.
_ACTORS_PER_STAR = 10
# The search for a pair that suits the level tries this many sources, and then takes the best pair
# so far. If it has no pair at all, it goes on up to the second limit.
_MAX_SOURCES_FOR_LEVEL = 24
_MAX_SOURCES = 100
# If the well-known records make no puzzle, this many times as many are tried.
_WIDENING_FACTOR = 4
# A seed below this is short enough to pass on, and is never a date.
_RANDOM_SEED_LIMIT = 1_000_000


class Puzzle(TypedDict):
    source: str
    target: str
    par: int
    seed: int
    level: str


def todays_seed() -> int:
    return int(datetime.date.today().strftime("%Y%m%d"))


def day_of(seed: int, level: str) -> datetime.date | None:
    """Return the day whose puzzle this is, if it is a daily one."""
    if level == DEFAULT_LEVEL and len(str(seed)) == len("20301231"):
        with suppress(ValueError):
            return datetime.date.fromisoformat(str(seed))
    return None


def random_seed() -> int:
    import secrets  # It loads OpenSSL, which every command would otherwise pay for.

    return secrets.randbelow(_RANDOM_SEED_LIMIT)


def random_pair(records: Records) -> tuple[str, str]:
    """Return the ends of a random puzzle or, if there is none, the two best-known actors."""
    from .._derived.popularity import POPULARITY  # This loads NumPy.

    if records.count(ACTORS) < 2:
        raise NotFoundError("the database has no two actors")
    try:
        chosen = make_puzzle(records, random_seed(), DEFAULT_LEVEL)
    except NotFoundError:
        source, target = records.names(POPULARITY.get(records).best_known(ACTORS, 2))
        return source, target
    return chosen["source"], chosen["target"]


def make_puzzle(records: Records, seed: int, level: str, progress: bool = False) -> Puzzle:
    """Return the first fair pair that suits the level or, failing that, the one nearest to it."""
    from .._derived.earlier_stars import EARLIER_STARS
    from .._derived.popularity import POPULARITY  # These load NumPy.

    popularity, wanted = POPULARITY.get(records, progress), LEVELS[level]
    decades = EARLIER_STARS.get(records, progress)
    earlier_stars = [star for decade in decades for star in decade[: wanted.stars_per_decade]]
    earlier_actors = [star for decade in decades for star in decade]
    earlier_films = [
        movie
        for actor in earlier_actors
        for movie in popularity.best_first(FILMS, records.links(ACTORS, actor))[
            :_WELL_KNOWN_FILMS_PER_STAR
        ]
    ]
    actors, films = (
        min(max(records.count(kind) // _RECORDS_PER_WELL_KNOWN, lowest), highest)
        for kind, (lowest, highest) in _WELL_KNOWN_BOUNDS.items()
    )
    max_stars = max(records.count(ACTORS) // _ACTORS_PER_STAR, _WELL_KNOWN_BOUNDS[ACTORS][0])
    stars = min(wanted.stars, max_stars)
    while True:
        known_films = {*popularity.best_known(FILMS, films), *earlier_films}
        known_actors = {*popularity.best_known(ACTORS, actors), *earlier_actors}
        subgraph = _subgraph(records, known_actors, known_films)
        candidates = {*popularity.best_known(ACTORS, stars), *earlier_stars}
        found = _choose_pair(records, candidates, subgraph, wanted, f"{seed} {level}")
        if found:
            source, target, par = found
            return Puzzle(source=source, target=target, par=par, seed=seed, level=level)
        if stars >= records.count(ACTORS) and films >= records.count(FILMS):
            raise NotFoundError(f"found no two actors {MIN_PAR} or more links apart for a puzzle")
        stars *= _WIDENING_FACTOR
        actors *= _WIDENING_FACTOR
        films *= _WIDENING_FACTOR


def _subgraph(records: Records, actors: set[int], films: set[int]) -> _Subgraph:
    """Return the graph of the credits that join these actors to these films."""
    subgraph: _Subgraph = defaultdict(list), defaultdict(list)
    for actor in actors:
        for movie in films.intersection(records.links(ACTORS, actor)):
            subgraph[ACTORS][actor].append(movie)
            subgraph[FILMS][movie].append(actor)
    return subgraph


def _choose_pair(
    records: Records, stars: set[int], subgraph: _Subgraph, wanted: _Level, key: str
) -> tuple[str, str, int] | None:
    """Return the fair pair of stars that best suits the level, and its par; or None.

    A pair is fair if the whole database has no shorter chain for it than the subgraph has. `key`
    decides the order in which pairs are tried.
    """
    import hashlib

    shuffled = sorted(stars, key=lambda star: hashlib.sha256(f"{key} {star}".encode()).digest())
    names = dict(zip(shuffled, records.names(shuffled), strict=True))
    chosen: tuple[str, str, int] | None = None
    chosen_penalty = (0, 0)
    for tried, source in enumerate(shuffled[:_MAX_SOURCES]):
        if chosen and (tried >= _MAX_SOURCES_FOR_LEVEL or chosen_penalty == (0, 0)):
            break
        reached = _count_shortest_chains(subgraph, source)
        targets = [star for star in reversed(shuffled) if star in reached]
        targets.sort(key=lambda star: wanted.penalty(*reached[star]))
        for target in targets:
            par, penalty = reached[target][0], wanted.penalty(*reached[target])
            if chosen and penalty >= chosen_penalty:
                break
            if not first_path(records, names[source], names[target], par - 1, NO_FILTER):
                chosen, chosen_penalty = (names[source], names[target], par), penalty
    return chosen


def _count_shortest_chains(subgraph: _Subgraph, source: int) -> dict[int, tuple[int, int]]:
    """Search the subgraph breadth-first, counting shortest chains.

    For each actor from MIN_PAR to _MAX_PAR links away, return that distance and the count.
    """
    reached: dict[int, tuple[int, int]] = {}
    frontier = {source: 1}
    seen: tuple[set[int], set[int]] = {source}, set()
    for depth in range(1, 2 * _MAX_PAR + 1):
        neighbours, visited = subgraph[kind_at(depth - 1)], seen[kind_at(depth)]
        previous, frontier = frontier, defaultdict(int)
        for offset, chains in previous.items():
            for step in neighbours[offset]:
                if step not in visited:
                    frontier[step] += chains
        visited.update(frontier)
        if kind_at(depth) == ACTORS and depth >= 2 * MIN_PAR:
            reached |= {actor: (depth // 2, chains) for actor, chains in frontier.items()}
    return reached
