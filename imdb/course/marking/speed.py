"""The speed cases, which judge how a program's CPU time grows, and never how long it takes.

A trial asks the same questions of a small database and of a large one, which are made so that a
binary search and a search with seen-sets do about the same work in both. A third run asks the
large one something trivial, to learn what it costs to start up and load it. The program passes if

    CPU(large) <= _MAX_GROWTH * (CPU(small) + CPU(trivial)) + _SLACK_SECONDS

Its language and the machine's load change both sides alike. A linear look-up does hundreds of
times the work on the large database, and a search with no seen-sets many thousands of times.

A program could hide an index in that start-up, so one more trial compares only the trivial question
on the two databases, with a tighter limit.
"""

import math
import random
from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle, filterfalse, islice, pairwise, product
from pathlib import Path
from typing import NamedTuple

from ..._store.database import imdb
from ..._values import film
from ..classic.editions import GAME, LISTING, Edition
from .cases import Case, Pitfall
from .databases import create
from .marker import Marker
from .results import CaseResult
from .workspace import Workspace

TITLES = {
    Pitfall.LINEAR_ACTORS: "look-ups among many actors",
    Pitfall.LINEAR_FILMS: "look-ups among many films",
    Pitfall.INDEX: "starting up without an index",
    Pitfall.NO_SEEN_SETS: "a search among many ways round",
}

_MAX_GROWTH, _SLACK_SECONDS = 4, 0.05
_MAX_START_UP_GROWTH, _START_UP_SLACK_SECONDS = 1.5, 0.01
# Short times are noisy. So if its limit is below this, a program must be over it in every one of
# several attempts, each measured afresh.
_NOISY_SECONDS, _ATTEMPTS = 0.75, 3
# These runs do far more work than the other cases, so they get this many times their time limit.
_TIMEOUT_FACTOR = 4

_FILLER_RECORDS, _FILLER_PARTNERS = 400_000, 50
_LOOK_UPS, _CAST_SIZE = 500, 5
_LAYERS, _LAYER_WIDTH = 5, 20
_YEAR = 1999

Credits = list[tuple[str, film]]

# Every database has these. The trivial question is about records at the front of the tables, so
# that even a linear look-up answers it quickly. The others keep any record that is asked about
# from being the first or the last, which is a pitfall with cases of its own.
_TRIVIAL = "Abbbbb Abbbbb", "Accccc Accccc"
_ALWAYS: Credits = [
    ("Aaaaaa Aaaaaa", film("Aaaaaa Aaaaa", _YEAR)),
    *((name, film("Abbbbb Abbbb", _YEAR)) for name in _TRIVIAL),
    ("Zzzzzz Zzzzzz", film("Zzzzzz Zzzzz", _YEAR)),
]


class Trial(NamedTuple):
    case: Case
    small: imdb
    large: imdb


def make_trials(edition: Edition, seed: int, folder: Path) -> dict[str, list[Trial]]:
    """Write the databases into a folder, and return each program's trials."""
    spare_names = _invented_names(random.Random(seed))
    # What is asked about lies in the second half of each table, where a scan is slow to reach it.
    # The ranks are always the same, so a faulty search misses the same records whatever the seed.
    ranks = random.Random(0).sample(range(len(spare_names) // 2, len(spare_names)), 4 * _LOOK_UPS)
    chosen = [spare_names[rank] for rank in ranks]
    spare_names = list(filterfalse(set(chosen).__contains__, spare_names))
    spare_films = list(map(_film_of, spare_names))
    # The films come from the other end, so that no title is the start of a name in use.
    names, films = iter(chosen), map(_film_of, reversed(chosen))

    def database(name: str, credits: Credits) -> imdb:
        return create(_ALWAYS + credits, folder / name)

    def trial(pitfall: Pitfall, questions: list[tuple[str, ...]], *pair: imdb) -> Trial:
        return Trial(Case(TITLES[pitfall], pitfall, questions), *pair)

    source, target, busy = islice(names, 3)
    near, far = list(islice(names, _LOOK_UPS)), list(islice(names, _LOOK_UPS))
    narrow, wide = _layers(source, target, names, films)

    # Every path is source, near, far, target. A breadth-first search looks up all the near actors
    # and their films before it finds one. The busy actor is in all those films.
    wanted: Credits = []
    for end, costars in ((source, near), (target, far)):
        for at in range(0, _LOOK_UPS, _CAST_SIZE):
            movie = next(films)
            wanted += [(name, movie) for name in (end, *costars[at : at + _CAST_SIZE])]
    for one, other in zip(near, far, strict=True):
        movie = next(films)
        wanted += [(one, movie), (other, movie), (busy, movie)]

    # Only one file grows at a time, so a failure shows which look-up is linear.
    filler = zip(spare_names, cycle(spare_films[:_FILLER_PARTNERS]))
    many_actors = database("many-actors", [*wanted, *filler])
    filler = zip(cycle(spare_names[:_FILLER_PARTNERS]), spare_films)
    many_films = database("many-films", [*wanted, *filler])
    small, ends = database("few", wanted), [(source, target)]

    game = [
        trial(Pitfall.LINEAR_ACTORS, list(ends), small, many_actors),
        trial(Pitfall.LINEAR_FILMS, list(ends), small, many_films),
        trial(Pitfall.NO_SEEN_SETS, list(ends), database("narrow", narrow), database("wide", wide)),
    ]
    listing = [trial(Pitfall.LINEAR_FILMS, [(busy,)], small, many_films)]
    # A listing that takes one name looks up one actor, which is too little to measure.
    if not edition.takes_names:
        questions: list[tuple[str, ...]] = [(name,) for name in near]
        listing.insert(0, trial(Pitfall.LINEAR_ACTORS, questions, small, many_actors))
    filler = zip(spare_names, spare_films, strict=True)
    many_of_both = database("many-of-both", [*wanted, *filler])
    game.append(trial(Pitfall.INDEX, [_TRIVIAL], small, many_of_both))
    listing.append(trial(Pitfall.INDEX, [_TRIVIAL[:1]], small, many_of_both))
    return {GAME: game, LISTING: listing}


def _invented_names(chance: random.Random) -> list[str]:
    """Return distinct names in order, of a length that needs no padding."""
    syllables = ["".join(pair) for pair in product("bdfgklmnprstv", "aeiou")]
    words = ["".join(three).capitalize() for three in product(syllables, repeat=3)]
    firsts, lasts = (sorted(chance.sample(words, math.isqrt(_FILLER_RECORDS))) for _ in range(2))
    return [f"{first} {last}" for first, last in product(firsts, lasts)]


def _film_of(name: str) -> film:
    """A title that needs no padding is a letter shorter, so the year stands in for that letter."""
    return film(name[:-1], _YEAR + ord(name[-1]) - ord("a"))


def _layers(
    source: str, target: str, names: Iterator[str], films: Iterator[film]
) -> tuple[Credits, Credits]:
    """Return a plain chain, and the same chain with many actors in place of each inner one.

    The wide one has about a hundred actors, but millions of paths.
    """
    layers = [[source], *(list(islice(names, _LAYER_WIDTH)) for _ in range(_LAYERS)), [target]]
    narrow: Credits = []
    wide: Credits = []
    for one, other in pairwise(layers):
        movie = next(films)
        narrow += [(one[0], movie), (other[0], movie)]
        wide += [(name, movie) for name in one + other]
    return narrow, wide


def run_trial(trial: Trial, marker: Marker, workspace: Workspace) -> CaseResult:
    """Return the trial's result. This leaves one of its databases in the workspace."""
    trivial = trial.case._replace(questions=[_TRIVIAL[: len(trial.case.questions[0])]])
    timeout = _TIMEOUT_FACTOR * marker.timeout_seconds
    on_small, on_large = (replace(marker, db=db, timeout_seconds=timeout) for db in trial[1:])
    for _ in range(_ATTEMPTS):
        workspace.switch_to(trial.small)
        small = on_small.judge(on_small.run(on_small.pose(trial.case)))
        if small.failure:
            return _unjudged(small)
        workspace.switch_to(trial.large)
        details = [f"On the small database: {small.run.cpu_seconds:.3f} s of CPU time."]
        if trial.case.pitfall is Pitfall.INDEX:
            limit = _MAX_START_UP_GROWTH * small.run.cpu_seconds + _START_UP_SLACK_SECONDS
        else:
            start_up = on_large.judge(on_large.run(on_large.pose(trivial)))
            if start_up.failure:
                return _unjudged(start_up)
            details.append(f"Starting up on the large one: {start_up.run.cpu_seconds:.3f} s.")
            seconds = small.run.cpu_seconds + start_up.run.cpu_seconds
            limit = _MAX_GROWTH * seconds + _SLACK_SECONDS

        patient = replace(on_large, timeout_seconds=timeout + limit)
        large = patient.judge(patient.run(patient.pose(trial.case), limit))
        if large.run.cpu_seconds <= limit:
            return _unjudged(large) if large.failure else replace(large, layout_note="")
        if limit > _NOISY_SECONDS:
            break

    used = f"{'over ' if large.run.stop else ''}{large.run.cpu_seconds:.3f} s"
    details.append(f"The same questions on the large one: {used}, where {limit:.3f} s was allowed.")
    failure = "Its CPU time grows too fast from a small database to a large one."
    return replace(large, failure=failure, cause=trial.case.pitfall.value, details=details)


def _unjudged(result: CaseResult) -> CaseResult:
    return replace(result, failure=f"Only a right answer can be timed. {result.failure}")
