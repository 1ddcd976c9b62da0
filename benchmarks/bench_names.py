"""Measures fuzzy name matching: its accuracy on real databases, and its speed beside RapidFuzz."""

import csv
import operator
import random
import shutil
import string
import tempfile
from collections import Counter
from collections.abc import Callable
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
from imdb.build import build
from imdb.names._fold import fold
from imdb.names._title_parts import with_digits

ABSENT_ACTORS = 800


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


def without(db: imdb, absent: set[str]) -> imdb:
    """Return a copy of a database that lacks some actors, or the films of some titles."""
    with tempfile.TemporaryDirectory() as folder:
        with open(table := Path(folder, "credits.csv"), "w", newline="") as file:
            rows = csv.writer(file)
            rows.writerow(["actor", "title", "year"])
            for name in set(db.actors()) - absent:
                kept = (movie for movie in db.credits(name) if movie.title not in absent)
                rows.writerows((name, *movie) for movie in kept)
        return imdb(build(table, Path(folder, "db")).directory)


def false_matches(db: imdb, people: list[str], seed: int) -> list[tuple[str, str]]:
    """Remove some actors, ask for each by name, and return the names taken for someone else."""
    absent = random.Random(seed).sample(people, ABSENT_ACTORS)
    smaller = without(db, set(absent))
    return [(name, answer) for name in absent if (answer := resolved(smaller, name))]


def letters(title: str) -> str:
    """Return what is left of a title without its case, article, punctuation and spaces."""
    return with_digits(fold([title], titles=True)[0]).replace(" ", "")


def report_titles(db: imdb) -> None:
    """Remove some titles and ask for each, and then ask for others with a typo."""
    titles = sorted({movie.title for name in db.actors() for movie in db.credits(name)})
    answers: list[tuple[str, film | None]] = []
    for seed in range(5):
        absent = random.Random(seed).sample(titles, len(titles) // 40)
        smaller = without(db, set(absent))
        answers += [(title, resolved(smaller, title, names.resolve_film)) for title in absent]
    alike = [letters(title) == letters(movie.title) for title, movie in answers if movie]
    report(
        f"absent title, yet another: of {len(answers):,}",
        f"{alike.count(False) / len(answers):.1%}",
    )
    report("or the same but for article or punctuation", f"{sum(alike) / len(answers):.1%}")
    rng = random.Random(1)
    answers = [
        (title, resolved(db, with_typo(rng, title), names.resolve_film))
        for title in rng.sample(titles, 2000)
    ]
    alike = [letters(title) == letters(movie.title) for title, movie in answers if movie]
    report(
        "a title after one typo",
        f"{sum(alike) / 2000:.1%} right, {alike.count(False) / 2000:.1%} wrong",
    )


def report_typed_titles(db: imdb) -> None:
    """Ask for the titles of typed_titles.txt. Sources differ on a film's year, by one at most."""
    outcomes: Counter[str] = Counter()
    for line in listed_lines(HERE / "typed_titles.txt"):
        typed, meant = line.split(" = ")
        year, words = meant.split(" ", 1)
        movie = resolved(db, typed, names.resolve_film)
        if movie is None:
            outcomes["missed"] += 1
        elif letters(words) in letters(movie.title) and abs(movie.year - int(year)) <= 1:
            outcomes["right"] += 1
        elif letters(typed) == letters(movie.title):
            outcomes["the same title in another year"] += 1
        else:
            outcomes["wrong"] += 1
    report(
        "titles as people type them", ", ".join(f"{n} {what}" for what, n in outcomes.most_common())
    )


def report_accuracy(title: str, db: imdb) -> None:
    everyone = list(db.actors())
    people = [name for name in everyone if len(db.credits(name)) >= 3]
    print(f"{title}: random actors of the {len(people):,} with three or more credits")
    shares = [len(false_matches(db, people, seed)) / ABSENT_ACTORS for seed in range(5)]
    report(
        f"absent, yet answered: 5 draws of {ABSENT_ACTORS}",
        f"{np.mean(shares):.1%}, at worst {max(shares):.1%}",
    )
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
