"""Measures fuzzy name matching: its accuracy on real databases, and its speed beside RapidFuzz."""

import csv
import operator
import random
import shutil
import string
import tempfile
from pathlib import Path

import numpy as np
from common import (
    DATA,
    PUBLIC,
    built_database,
    duration,
    median_and_p99,
    report,
    synthetic,
    time_each,
    timed,
)
from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from imdb import NotFoundError, imdb, names
from imdb.build import build

ABSENT_ACTORS = 800


def with_typo(rng: random.Random, name: str) -> str:
    """Insert, delete, replace or swap a character, anywhere: spaces and the first letter too."""
    while True:
        at, letter = rng.randrange(len(name)), rng.choice(string.ascii_lowercase)
        before, here, after = name[:at], name[at], name[at + 1 :]
        endings = letter + here + after, after, letter + after, after[:1] + here + after[1:]
        if (typed := before + rng.choice(endings)) != name:
            return typed


def resolved(db: imdb, text: str) -> str | None:
    try:
        return names.resolve(db, text)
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


def false_matches(db: imdb, people: list[str], seed: int) -> list[tuple[str, str]]:
    """Remove some actors, ask for each by name, and return the names taken for someone else."""
    absent = random.Random(seed).sample(people, ABSENT_ACTORS)
    with tempfile.TemporaryDirectory() as folder:
        with open(table := Path(folder, "credits.csv"), "w", newline="") as file:
            rows = csv.writer(file)
            rows.writerow(["actor", "title", "year"])
            for name in {*db.actors()}.difference(absent):
                rows.writerows((name, *movie) for movie in db.credits(name))
        without = imdb(build(table, Path(folder, "db")).directory)
    return [(name, answer) for name in absent if (answer := resolved(without, name))]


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


def main() -> None:
    if PUBLIC.exists():
        report_accuracy("Wikipedia", built_database("wikipedia", lambda: PUBLIC / "wikipedia"))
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
