"""Checks whether a program's paths and lists are right, regardless of how they are laid out."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ..._store.database import imdb
from ..._terminal.messages import plural
from ..._values import link, path
from ..classic.editions import GameSpec, ListingSpec
from ..classic.listing import ENTRIES_PER_END, films_and_costars
from .cases import Case, Pitfall
from .output_parser import (
    NO_YEAR,
    normalize_entry,
    parse_entries,
    parse_links,
    parse_totals,
    reference_links,
)

MISSING_FROM_END = "It left out an entry at the end of a list:"
ACTOR_NOT_FOUND = "It did not find an actor who is in the database."
NO_PATH_PRINTED = "It printed no path, though there is one."

# These are the causes that a wrong answer can show by itself.
_NO_YEARS = "a film is known by its title and its year, so print both"
_PATH_AND_NO_PATH = "it goes on after printing the path: return as soon as the target is reached"
_UNCHAINED = "print the links from the first actor on, each starting with the last one's co-star"
_MISCOUNTED = "a total is wrong: count each film and each co-star once, and not the actor"
_NO_BASE_YEAR = "the year byte holds year - 1900, so add 1900 to it"
_BACKWARDS = (
    "a search from the second actor finds the path backwards, so reverse it before printing"
)


class WrongAnswer(NamedTuple):
    """What is wrong with an answer.

    `cause` is what the answer itself shows. If it is empty, the case's pitfall may explain the
    answer. If it is None, that pitfall cannot.
    """

    description: str
    cause: str | None = ""


def check_game(
    case: Case, output: str, expected: Sequence[path], db: imdb, game: GameSpec
) -> WrongAnswer | list[path]:
    """Return what is wrong with the game's output or, if nothing is, the paths that it gave.

    `expected` has the paths that the reference gave, of which there is at least one.
    """
    links = parse_links(output, db)
    if not links:
        return _describe_output_without_links(case, output, expected[0], game)
    for step in links:
        if wrong := _check_link(step, db):
            return wrong

    chains = _split_into_chains(links) if len(expected) > 1 else [links]
    if len(chains) != len(expected):
        cause = _UNCHAINED if len(chains) > len(expected) else ""
        counts = f"{plural(len(chains), 'path')} for {len(expected)} questions"
        return WrongAnswer(f"It printed {counts}.", cause)
    if game.no_path.strip() in output:
        return WrongAnswer(
            "It printed a path, and also said that there is none.", _PATH_AND_NO_PATH
        )
    for chain, expected_path in zip(chains, expected, strict=True):
        if wrong := _check_chain(chain, expected_path):
            return wrong
    return [path(chain[0].actor, chain) for chain in chains]


def _describe_output_without_links(
    case: Case, output: str, expected: path, game: GameSpec
) -> WrongAnswer:
    if _says_not_found(case, output, game.unknown):
        return WrongAnswer(ACTOR_NOT_FOUND)
    if game.no_path.strip() not in output:
        if all(step.film.title in output for step in expected):
            return WrongAnswer("It names the films, but not the two actors that each links.", None)
        if len(expected) > 1 and all(step.costar in output for step in expected):
            return WrongAnswer("It names the actors, but not the films that link them.", None)
    return WrongAnswer(NO_PATH_PRINTED)


def _says_not_found(case: Case, output: str, message: str) -> bool:
    """Has it the reference's message for an unknown name, about a name that is known?"""
    first_line = message.partition("\n")[0]
    names = (name for question in case.questions for name in question)
    return bool(message) and any(first_line.format(name=name) in output for name in names)


def check_refusal(case: Case, output: str, plain_output: str, db: imdb) -> WrongAnswer | None:
    """Check a case whose right answer is no path, or no lists. Any words will do, or none.

    `plain_output` is the program's right answer to the simplest case, and shows its layout.
    """
    if any(len(names) == 1 for names in case.questions):
        lines = output.split("\n")
        if parse_entries(output) or any(line.strip() in db for line in lines):
            return WrongAnswer("It gave lists for a name that is not in the database.")
        return None
    # From a program that prints links as the reference does, anything else is debugging output.
    parse = reference_links if reference_links(plain_output, db) else parse_links
    links = parse(output, db)
    if not links:
        return None
    is_too_long = (links[0].actor, links[-1].costar) in case.questions and len(links) > 1
    if is_too_long and case.pitfall is not Pitfall.SAME:
        return WrongAnswer(f"It printed a path of {len(links)} links.", Pitfall.TOO_LONG.value)
    cause = None if case.pitfall in (Pitfall.LONG_PATH, Pitfall.UNCONNECTED) else ""
    return WrongAnswer("It printed a path, or part of one, where there should be none.", cause)


def _split_into_chains(links: list[link]) -> list[list[link]]:
    """Start a new chain at each link that does not begin with the previous link's co-star."""
    chains = [[links[0]]]
    for previous, step in pairwise(links):
        if previous.costar != step.actor:
            chains.append([])
        chains[-1].append(step)
    return chains


def _check_link(step: link, db: imdb) -> WrongAnswer | None:
    actor, movie, costar = step
    for name in (actor, costar):
        if name not in db:
            return WrongAnswer(f'There is no actor "{name}".')
        films = db.credits(name)
        if movie not in films:
            true_years = [year for title, year in films if title == movie.title]
            if movie.year == NO_YEAR and true_years:
                return WrongAnswer(f'Its path gives no year for "{movie.title}".', _NO_YEARS)
            if movie.year == NO_YEAR:
                return WrongAnswer(f'{name} was not in "{movie.title}".')
            return WrongAnswer(f"{name} was not in {movie}.", _year_cause(movie.year, true_years))
    return None


def _year_cause(printed: int, true_years: list[int]) -> str:
    """Return the mistake that would turn one of the true years into the printed one, if any."""
    if printed - 256 in true_years:
        return Pitfall.EARLY_YEAR.value
    return _NO_BASE_YEAR if printed + 1900 in true_years else ""


def _check_chain(chain: list[link], expected: path) -> WrongAnswer | None:
    ends = chain[0].actor, chain[-1].costar
    if any(a.costar != b.actor for a, b in pairwise(chain)):
        return WrongAnswer("Its links do not follow on from one another.", _UNCHAINED)
    if ends == (expected.target, expected.source):
        return WrongAnswer("Its path runs from the second actor to the first.", _BACKWARDS)
    if ends != (expected.source, expected.target):
        return WrongAnswer(f"Its path runs from {ends[0]} to {ends[1]}.")
    if len(chain) > len(expected):
        return WrongAnswer(
            f"Its path has {len(chain)} links, where {len(expected)} will do.",
            Pitfall.SHORTCUT.value,
        )
    return None


def check_listing(case: Case, output: str, db: imdb, listing: ListingSpec) -> WrongAnswer | None:
    """Return what is wrong with the listing's output, or None if it is right."""
    names = [name for (name,) in case.questions]
    lists = [
        list(map(normalize_entry, entries))
        for name in names
        for entries in films_and_costars(db, name)
    ]
    true_entries = Counter(entry for entries in lists for entry in entries)
    printed = _printed_entries(output, true_entries)

    if not printed:
        not_found = _says_not_found(case, output, listing.unknown)
        return WrongAnswer(ACTOR_NOT_FOUND if not_found else "It listed no film and no co-star.")
    if extra := list(printed - true_entries):
        return _extra_entry(extra[0], true_entries)
    if missing := list(_required_entries(lists) - printed):
        # If a whole list is missing, its ends are not to blame.
        ends = [(each[0], each[-1]) for each in lists if printed.keys() & each]
        at_an_end = len(ends) == len(lists) and any(missing[0] in pair for pair in ends)
        lead = MISSING_FROM_END if at_an_end else "It did not list"
        return WrongAnswer(f'{lead} "{missing[0]}".')
    return _check_totals(parse_totals(output, {*true_entries, *names}), lists)


def _printed_entries(output: str, true_entries: Counter[str]) -> Counter[str]:
    """Count the numbered entries or, if there are none, the lines that are true entries."""
    lines = map(normalize_entry, output.split("\n"))
    return Counter(parse_entries(output) or [line for line in lines if line in true_entries])


def _required_entries(lists: list[list[str]]) -> Counter[str]:
    """Count the entries that must be printed, which are those near either end of each list."""
    return Counter(
        entry
        for entries in lists
        for entry in dict.fromkeys(entries[:ENTRIES_PER_END] + entries[-ENTRIES_PER_END:])
    )


def _extra_entry(entry: str, true_entries: Counter[str]) -> WrongAnswer:
    """Describe an entry that is printed too often, or that should not be printed at all."""
    if any(re.fullmatch(rf"{re.escape(entry)} \(\d{{4}}\)", each) for each in true_entries):
        return WrongAnswer(f'It listed "{entry}" with no year.', _NO_YEARS)
    title, _, year = entry.rpartition(" (")
    cause = ""
    if re.fullmatch(r"-?\d{1,9}\)", year):
        same_title = re.compile(rf"{re.escape(title)} \((\d{{4}})\)")
        true_years = [int(found[1]) for found in map(same_title.fullmatch, true_entries) if found]
        cause = _year_cause(int(year.removesuffix(")")), true_years)
    how = " too often." if entry in true_entries else ", wrongly."
    return WrongAnswer(f'It listed "{entry}"{how}', cause)


def _check_totals(totals: list[int], lists: list[list[str]]) -> WrongAnswer | None:
    """Check that the length of each list is among the totals that were printed.

    A program may print no totals at all if its lists are short enough to be shown in full.
    """
    for length in Counter(map(len, lists)) - Counter(totals):
        is_abridged = length > 2 * ENTRIES_PER_END
        if totals or is_abridged:
            cause = "" if is_abridged else _MISCOUNTED
            return WrongAnswer(f"It did not give the total of {length}.", cause)
    return None
