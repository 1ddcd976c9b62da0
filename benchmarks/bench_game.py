"""Measures how the game treats a fan: true moves that it refuses, and a year of daily puzzles.

The chains in fan_chains.txt are played on the starter. A link is refused if either of its moves is.
Two ends count as real co-stars if Wikipedia's or algs4's cast lists have them in one film.
"""

import datetime
from collections import Counter

from common import HERE, PUBLIC, built_database, listed_lines, report

from imdb import InputError, NotFoundError, film, imdb, names
from imdb._game.puzzles import DEFAULT_LEVEL, Puzzle, make_puzzle
from imdb._game.rules import GameState
from imdb._queries.name_resolver import NameResolver
from imdb._store.database import records_of
from imdb._store.default import starter_folder

YEAR = 2027


def is_taken(db: imdb, actor: str, title: str, costar: str) -> bool:
    try:
        game = GameState(db, names.resolve(db, actor), "", 2)
        for move in (title, costar):
            game = game.move(NameResolver(db, exact=False), move)
    except (InputError, NotFoundError):
        return False
    return True


def report_chains(db: imdb) -> None:
    chains = [line.split(" / ") for line in listed_lines(HERE / "fan_chains.txt")]
    taken = [
        [is_taken(db, *chain[at : at + 3]) for at in range(0, len(chain) - 1, 2)]
        for chain in chains
    ]
    links = [link for chain in taken for link in chain]
    report("true links refused", f"{links.count(False) / len(links):.1%} of {len(links)}")
    report("chains refused somewhere", f"{sum(not all(chain) for chain in taken)} of {len(taken)}")


def daily_puzzles(db: imdb) -> list[Puzzle]:
    days = (datetime.date(YEAR, 1, 1) + datetime.timedelta(day) for day in range(365))
    return [make_puzzle(records_of(db), int(f"{day:%Y%m%d}"), DEFAULT_LEVEL) for day in days]


def report_year(puzzles: list[Puzzle]) -> None:
    pairs = [frozenset((puzzle["source"], puzzle["target"])) for puzzle in puzzles]
    days = Counter(name for pair in pairs for name in pair)
    report("different pairs, and people", len(set(pairs)), len(days))
    report("most days for one person", *days.most_common(1)[0])
    report("days of par 3", sum(puzzle["par"] == 3 for puzzle in puzzles))


def films_of(db: imdb, name: str) -> set[film]:
    try:
        return set(db.credits(names.resolve(db, name)))
    except NotFoundError:
        return set()


def main() -> None:
    starter, public = imdb(starter_folder()), {}
    if PUBLIC.exists():
        public["Wikipedia"] = built_database("wikipedia", lambda: PUBLIC / "wikipedia")
        public["algs4"] = imdb(PUBLIC / "algs4" / "db")
    print(f"The starter, and the days of {YEAR}")
    report_chains(starter)
    report_year(puzzles := daily_puzzles(starter))
    if public:
        costars = (
            any(
                films_of(db, each["source"]) & films_of(db, each["target"])
                for db in public.values()
            )
            for each in puzzles
        )
        report("days on which the two are real co-stars", sum(costars))
    for title, db in public.items():
        print(title)
        report_year(daily_puzzles(db))


if __name__ == "__main__":
    main()
