"""Measures fuzzy name matching: its accuracy on real databases, and its speed beside RapidFuzz."""

import csv
import io
import operator
import random
import re
import shutil
import string
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

import numpy as np
from common import (
    DATA,
    HERE,
    PUBLIC,
    built_database,
    duration,
    listed_lines,
    median_and_p99,
    report,
    synthetic,
    time_each,
    timed,
)
from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from imdb import NotFoundError, film, imdb, names
from imdb._derived.popularity import POPULARITY
from imdb._store.database import records_of
from imdb._store.records import FILMS
from imdb.build import build
from imdb.cli.main import main as imdb_command
from imdb.names._fold import fold
from imdb.names._title_parts import with_digits
from imdb.names.internal import SeveralFilmsError

ABSENT_ACTORS, WELL_KNOWN_TITLES = 800, 1500


def with_typo(rng: random.Random, name: str) -> str:
    """Insert, delete, replace or swap a character, anywhere: spaces and the first letter too."""
    while True:
        at, letter = rng.randrange(len(name)), rng.choice(string.ascii_lowercase)
        before, here, after = name[:at], name[at], name[at + 1 :]
        endings = letter + here + after, after, letter + after, after[:1] + here + after[1:]
        if (typed := before + rng.choice(endings)) != name:
            return typed


def resolved(db: imdb, text: str, resolve: Callable[[imdb, str], Any] = names.resolve) -> Any:
    try:
        return resolve(db, text)
    except NotFoundError:
        return None


def accuracy(db: imdb, people: list[str], typos: int) -> str:
    rng, answers = random.Random(1), []
    for name in people:
        typed = name
        for _ in range(typos):
            typed = with_typo(rng, typed)
        answers.append(resolved(db, typed))
    right = sum(map(operator.eq, answers, people))
    wrong = len(people) - right - answers.count(None)
    return f"{right / len(people):.1%} right, {wrong / len(people):.1%} wrong, of {len(people):,}"


@contextmanager
def without(db: imdb, absent: set[str]) -> Iterator[imdb]:
    """Give a copy of a database that lacks some actors, or the films of some titles."""
    with tempfile.TemporaryDirectory() as folder:
        with open(table := Path(folder, "credits.csv"), "w", newline="") as file:
            rows = csv.writer(file)
            rows.writerow(["actor", "title", "year"])
            for name in set(db.actors()) - absent:
                kept = (movie for movie in db.credits(name) if movie.title not in absent)
                rows.writerows((name, *movie) for movie in kept)
        yield imdb(build(table, Path(folder, "db")).directory)


def is_taken_for_two(db: imdb, name: str) -> bool:
    """Type a name without quotes, as people say it."""
    surname, _, given = re.sub(r" \([IVXL]+\)$", "", name).partition(", ")
    words = f"{given} {surname}".split()
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        imdb_command(["path", "--data", db.directory, "--", *words])
    return bool(out.getvalue()) and "as two names" in err.getvalue()


def report_absent(db: imdb, people: list[str]) -> None:
    """Remove some actors, and ask for each. List the matches, as many are second spellings."""
    matches, split, trials = [], 0, 5 * ABSENT_ACTORS
    for seed in range(5):
        absent = random.Random(seed).sample(people, ABSENT_ACTORS)
        with without(db, set(absent)) as smaller:
            matches += [(name, answer) for name in absent if (answer := resolved(smaller, name))]
            split += sum(is_taken_for_two(smaller, name) for name in absent)
    print(
        *(f"({name} is taken for {answer})" for name, answer in matches), sep="\n", file=sys.stderr
    )
    report(f"absent, yet answered: of {trials:,}", f"{len(matches) / trials:.2%}")
    report("absent and unquoted, taken for two people", f"{split / trials:.2%}")


def films_for(db: imdb, text: str) -> list[film]:
    """Return the film that some text means, or those that are offered as a choice."""
    try:
        return [names.resolve_film(db, text)]
    except SeveralFilmsError as error:
        return [film(each[:-7], int(each[-5:-1])) for each in error.suggestions]
    except NotFoundError:
        return []


def report_outcomes(label: str, trials: Iterable[list[bool]]) -> None:
    """A trial says whether each film that was given is the one that was meant."""
    outcomes: Counter[str] = Counter()
    for are_meant in trials:
        if len(are_meant) == 1:
            outcomes["right" if are_meant[0] else "wrong"] += 1
        else:
            outcomes["offered" if any(are_meant) else "missed"] += 1
    kinds = "right", "offered", "missed", "wrong"
    report(label, ", ".join(f"{outcomes[kind] / outcomes.total():.1%} {kind}" for kind in kinds))


def letters(title: str) -> str:
    """Return what is left of a title without its case, article, punctuation and spaces."""
    return with_digits(fold([title], titles=True)[0]).replace(" ", "")


def report_titles(db: imdb) -> None:
    """Remove some titles and ask for each, and then ask for others with a typo."""
    titles = sorted({movie.title for name in db.actors() for movie in db.credits(name)})
    answers: list[tuple[str, film | None]] = []
    for seed in range(5):
        absent = random.Random(seed).sample(titles, len(titles) // 40)
        with without(db, set(absent)) as smaller:
            answers += [(title, resolved(smaller, title, names.resolve_film)) for title in absent]
    alike = [letters(title) == letters(movie.title) for title, movie in answers if movie]
    report(
        f"absent title, yet another: of {len(answers):,}",
        f"{alike.count(False) / len(answers):.1%}",
    )
    report("or the same but for article or punctuation", f"{sum(alike) / len(answers):.1%}")
    rng = random.Random(1)
    report_outcomes(
        "a title after one typo",
        (
            [
                letters(title) == letters(movie.title)
                for movie in films_for(db, with_typo(rng, title))
            ]
            for title in rng.sample(titles, 2000)
        ),
    )
    records = records_of(db)
    famous = records.films(POPULARITY.get(records).best_known(FILMS, WELL_KNOWN_TITLES))
    report_outcomes(
        "a well-known title, without its year",
        ([each == movie for each in films_for(db, movie.title)] for movie in famous),
    )
    actors = sum(title not in db and bool(resolved(db, title)) for title, _ in famous)
    report("a well-known title, taken for an actor", f"{actors} of {len(famous):,}")


def report_typed_titles(db: imdb) -> None:
    """Ask for the titles of typed_titles.txt. Sources differ on a film's year, by one at most."""
    trials = []
    for line in listed_lines(HERE / "typed_titles.txt"):
        typed, meant = line.split(" = ")
        year, words = meant.split(" ", 1)
        trials.append(
            [
                letters(words) in letters(movie.title) and abs(movie.year - int(year)) <= 1
                for movie in films_for(db, typed)
            ]
        )
    report_outcomes("titles as people type them", trials)


def report_accuracy(title: str, db: imdb) -> None:
    everyone = list(db.actors())
    people = [name for name in everyone if len(db.credits(name)) >= 3]
    print(f"{title}: random actors of the {len(people):,} with three or more credits")
    report_absent(db, people)
    sample = random.Random(1).sample(people, 4000)
    report("after one typo", accuracy(db, sample, 1))
    report("after two", accuracy(db, sample, 2))
    report(
        "after one typo, any number of credits",
        accuracy(db, random.Random(1).sample(everyone, 4000), 1),
    )
    report_titles(db)


def main() -> None:
    if PUBLIC.exists():
        wikipedia = built_database("wikipedia", lambda: PUBLIC / "wikipedia")
        report_accuracy("Wikipedia", wikipedia)
        report_typed_titles(wikipedia)
        report_accuracy("algs4", imdb(PUBLIC / "algs4" / "db"))

    db, rng = synthetic(), random.Random(1)
    everyone = list(db.actors())
    print(f"Synthetic, scale 1: {len(everyone):,} names")
    shutil.rmtree(DATA / "cache", ignore_errors=True)
    seconds, _ = timed(lambda: names.find(db, "first use"))
    size = sum(file.stat().st_size for file in DATA.glob("cache/derived/*/names*"))
    report("making the index", f"{duration(seconds)}, {size / 1e6:.0f} MB")

    people = rng.sample(everyone, 500)
    typed = [with_typo(rng, name) for name in people]
    report(
        "names.find, one typo", median_and_p99(time_each(lambda text: names.find(db, text), typed))
    )
    ours = time_each(lambda text: resolved(db, text), typed)
    report("names.resolve, one typo", median_and_p99(ours))
    for label, settings in {
        "fuzz.ratio": {"scorer": fuzz.ratio},
        "OSA, cut off at 2": {"scorer": OSA.distance, "score_cutoff": 2},
    }.items():
        scan = time_each(lambda text, s=settings: process.extract(text, everyone, **s), typed[:30])
        ratio = np.median(scan) / np.median(ours)
        report(f"RapidFuzz scan, {label}", f"{median_and_p99(scan)}: {ratio:.0f} times as long")
    starts = [name[: rng.randint(1, len(name))] for name in people]
    report(
        "names.complete, any length of prefix",
        median_and_p99(time_each(lambda text: names.complete(db, text), starts)),
    )
    report("after one typo", accuracy(db, people, 1))


if __name__ == "__main__":
    main()
