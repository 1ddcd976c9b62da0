"""Test cases for a student's program, and a way to draw them from a real database.

Each case is one run of the program, and tests for one mistake. By default the cases come from the
generated database of exam.py instead.
"""

import random
import re
from enum import Enum
from typing import NamedTuple

from ..._errors import InputError
from ..._queries.search import shortest_path
from ..._store.database import imdb, records_of
from ..._store.records import ACTORS, FILMS

# The cases for a real database are looked for among this many of its actors.
_SAMPLED_ACTORS = 400
_CASES_PER_DISTANCE = 2
# This matches the titles that only those cases have.
DRAWN_TITLE = re.compile(
    r"two co-stars|an actor at random|a busy actor|actors (\d+ links apart|who are not connected)"
)


class Pitfall(Enum):
    """A common mistake that a case tests for.

    The value is reported as the likely cause when the case fails while simpler cases pass.
    """

    NONE = ""
    ACTOR_PADDING = (
        "wrong padding in an actor's record: after the name and its NUL, pad to an even length; "
        "after the two-byte count, pad to a multiple of 4"
    )
    FILM_PADDING = (
        "wrong padding in a film's record: after the title, its NUL and the year byte, pad to an "
        "even length; after the two-byte count, pad to a multiple of 4"
    )
    FIRST = (
        "the first record is never found: check the lower bound of your binary search. The offset "
        "table starts at byte 4, after the count"
    )
    LAST = "the last record is never found: check the upper bound of your binary search"
    BEFORE_FIRST = (
        "a name that sorts before the first record takes your binary search off the front of the "
        "table: check its lower bound, and beware of subtracting 1 from an unsigned 0"
    )
    AFTER_LAST = (
        "a name that sorts after the last record takes your binary search past the end of the "
        "table: check for the end before you read what it returned"
    )
    UNKNOWN = (
        "any unknown name is mishandled: a binary search can find nothing, or only a neighbour, so "
        "check what it returned before you use it"
    )
    PREFIX = (
        "a name or title is confused with one that it is the start of: compare whole strings, as "
        "strcmp does, and not just their first letters"
    )
    ACCENTS = (
        "letters beyond ASCII are compared or read wrongly: the files are Latin-1, sorted as "
        "unsigned bytes, as strcmp compares them"
    )
    CAPITALS = "names are compared without regard to case, but the files have capitals first"
    LIST_ENDS = "the first or the last entry of a list is missed: check the bounds of its loop"
    REMAKE = (
        "the year is ignored, so remakes are taken for one film: compare films by title and then "
        "by year, in the binary search and in the set of films seen"
    )
    EARLY_YEAR = (
        "the year byte is read as unsigned, which shows only before 1900: it is a signed char that "
        "holds year - 1900"
    )
    LONG_LIST = "the count is read as one byte, so 300 entries become 44: it is a two-byte short"
    LONG_PATH = "the search gives up too soon: paths of up to {limit} links must be found"
    TOO_LONG = (
        "paths of more than {limit} links must count as no path: check where the search stops"
    )
    SHORTCUT = (
        "the path is not a shortest one: search breadth-first, taking paths from the front of a "
        "queue and adding them at the back"
    )
    UNCONNECTED = (
        "the search does not end properly when there is no path: stop when the queue is empty, and "
        "keep sets of the actors and films seen"
    )
    SAME = "the same name given twice has no path, and needs no search"
    SESSION = (
        "something is left over from one question to the next: start each with an empty queue and "
        "empty sets and lists"
    )
    SKIPPING = "a list of over 20 shows its first ten and last ten entries; a shorter one shows all"
    COSTARS = "list each co-star once, with the number of films shared if it is more than one"
    LINEAR_ACTORS = (
        "finding an actor takes time in proportion to the size of the file: binary-search the "
        "offset table in getCredits, without copying it"
    )
    LINEAR_FILMS = (
        "finding a film takes time in proportion to the size of the file: binary-search the "
        "offset table in getCast, without copying it"
    )
    INDEX = (
        "the program reads a whole file before its first answer: do not scan, copy or index the "
        "files, but binary-search them where they lie"
    )
    NO_SEEN_SETS = (
        "the search visits the same actors again and again: keep sets of the actors and films seen"
    )
    ENDS_EARLY = (
        "the program ends after its first answer, or after an unknown name: go on asking until "
        "the name is empty"
    )
    END_OF_INPUT = (
        "the program goes on asking after its input has ended: stop when reading a line fails. "
        "Most solutions do this, so it costs no mark"
    )


class Case(NamedTuple):
    """One run of the student's program.

    Attributes:
        title: What the report calls the case.
        pitfall: The mistake that the case tests for.
        questions: What the program is asked. A question is two names for the game, and one name
            for the listing.
        unknown_name: A name that is not in the database, which is given before the questions.
    """

    title: str
    pitfall: Pitfall
    questions: list[tuple[str, ...]]
    unknown_name: str | None = None


def unknown_name_cases(question: tuple[str, ...], first: str, last: str, inner: str) -> list[Case]:
    """Return cases whose unknown names sort next to the given names of the database.

    `first` and `last` are its first and last names, and `inner` is one between them.
    """
    # "!" is the lowest visible character of ASCII, and "{" comes just after "z".
    initial_before_first = chr(max(ord(first[:1] or "!") - 1, ord("!")))
    return [
        Case(f"an unknown name {where}", pitfall, [question], unknown_name)
        for where, pitfall, unknown_name in [
            ("between two records", Pitfall.UNKNOWN, f"{inner[:2]}{{ Nobody"),
            ("before the first record", Pitfall.BEFORE_FIRST, f"{initial_before_first}! Nobody"),
            ("after the last record", Pitfall.AFTER_LAST, f"{max(last[:1], 'z')}{{ Nobody"),
            ("that is the start of a real one", Pitfall.PREFIX, inner[:-2].strip()),
            ("that starts with a real one", Pitfall.PREFIX, f"{inner}sky"),
        ]
    ]


def cases_from_database(db: imdb, seed: int) -> tuple[list[Case], list[Case]]:
    """Draw the game's cases and the listing's cases at random from a real database.

    The first case of each list is the simplest. A real record usually has several pitfalls at
    once, so few of these cases can name the one that they test for.
    """
    records = records_of(db)
    count = records.count(ACTORS)
    ranks = random.Random(seed).sample(range(count), min(count, _SAMPLED_ACTORS))
    people = [name for name in records.names(records.offsets(ACTORS, ranks)) if _can_be_typed(name)]

    costars = next(((name, other) for name in people if (other := _any_costar(db, name))), None)
    if costars is None:
        raise InputError("too few actors share a film here to make cases from", file=db.directory)
    actor = costars[0]
    first, last = records.names(records.offsets(ACTORS, [0, count - 1]))
    game = [Case("two co-stars", Pitfall.NONE, [costars]), *_table_end_cases(db, first, last)]
    # The listing is asked about the first actor of each of those pairs.
    listing = [Case(case.title, case.pitfall, [case.questions[0][:1]]) for case in game]

    game += _distance_cases(db, people)
    game.append(Case("the same name twice", Pitfall.SAME, [(actor, actor)]))
    busiest = max(people, key=lambda name: len(db.credits(name)))
    listing += [Case("an actor at random", Pitfall.NONE, [(name,)]) for name in people[1:9]]
    listing.append(Case("a busy actor", Pitfall.NONE, [(busiest,)]))

    for cases in (game, listing):
        for case in unknown_name_cases(cases[0].questions[0], first, last, actor):
            if case.unknown_name and case.unknown_name not in db:
                cases.append(case)
    return game, listing


def _table_end_cases(db: imdb, first_actor: str, last_actor: str) -> list[Case]:
    """Return the game's cases that need the first or the last record of either file."""
    records, cases = records_of(db), []
    for end, pitfall, name, film_rank in [
        ("first", Pitfall.FIRST, first_actor, 0),
        ("last", Pitfall.LAST, last_actor, records.count(FILMS) - 1),
    ]:
        if _can_be_typed(name) and (costar := _any_costar(db, name)):
            cases.append(Case(f"the {end} actor in the file", pitfall, [(name, costar)]))
        (movie,) = records.films(records.offsets(FILMS, [film_rank]))
        cast = [actor for actor in db.cast(movie) if _can_be_typed(actor)]
        if len(cast) > 1:
            cases.append(Case(f"the {end} film in the file", pitfall, [(cast[0], cast[-1])]))
    return cases


def _distance_cases(db: imdb, people: list[str]) -> list[Case]:
    """Pair the people off, and return a few cases for each distance that occurs among the pairs."""
    by_length: dict[int | None, list[tuple[str, str]]] = {}
    for pair in zip(people[::2], people[1::2], strict=False):
        found = shortest_path(db, *pair, None)
        by_length.setdefault(len(found) if found else None, []).append(pair)
    cases = []
    for length in [*sorted(filter(None, by_length)), None]:
        title = f"actors {length} links apart" if length else "actors who are not connected"
        pairs = by_length.get(length, [])[:_CASES_PER_DISTANCE]
        cases += [Case(title, Pitfall.NONE, [pair]) for pair in pairs]
    return cases


def _any_costar(db: imdb, name: str) -> str | None:
    others = (other for movie in db.credits(name) for other in db.cast(movie))
    return next((other for other in others if other != name and _can_be_typed(other)), None)


def _can_be_typed(name: str) -> bool:
    return bool(name) and "\n" not in name and "\r" not in name
