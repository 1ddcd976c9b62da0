"""Forgiving names: accuracy on the Wikipedia set, and speed beside a RapidFuzz scan."""

import random
import shutil
import string

import numpy as np
from common import DATA, PUBLIC, built, duration, report, spread, synthetic, time_each, timed
from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from imdb import imdb, names


def slip(rng: random.Random, name: str) -> str:
    """Insert, delete, replace or swap a character, anywhere: spaces and the first letter too."""
    while True:
        at, letter = rng.randrange(len(name)), rng.choice(string.ascii_lowercase)
        before, here, after = name[:at], name[at], name[at + 1 :]
        endings = letter + here + after, after, letter + after, after[:1] + here + after[1:]
        if (typed := before + rng.choice(endings)) != name:
            return typed


def accuracy(db: imdb, people: list[str], slips: int) -> str:
    rng, right = random.Random(1), 0
    for name in people:
        typed = name
        for _ in range(slips):
            typed = slip(rng, typed)
        right += [match.name for match in names.find(db, typed, 1)] == [name]
    return f"{right / len(people):.1%} of {len(people):,}"


def main() -> None:
    if (PUBLIC / "wikipedia").exists():
        db = built("wikipedia", lambda: PUBLIC / "wikipedia")
        known = [name for name in db.actors() if len(db.credits(name)) >= 10]
        print("The Wikipedia set, actors with 10 or more credits")
        report("right actor first, after one slip", accuracy(db, known, 1))
        report("right actor first, after two", accuracy(db, known, 2))

    db, rng = synthetic(), random.Random(1)
    everyone = list(db.actors())
    print(f"Synthetic, scale 1: {len(everyone):,} names")
    shutil.rmtree(DATA / "cache", ignore_errors=True)
    seconds, _ = timed(lambda: names.find(db, "first use"))
    size = sum(file.stat().st_size for file in DATA.glob("cache/derived/*/names*"))
    report("making the index", f"{duration(seconds)}, {size / 1e6:.0f} MB")

    people = rng.sample(everyone, 500)
    typed = [slip(rng, name) for name in people]
    ours = time_each(lambda text: names.find(db, text), typed)
    report("names.find, one slip", spread(ours))
    for label, settings in {
        "fuzz.ratio": {"scorer": fuzz.ratio},
        "OSA, cut off at 2": {"scorer": OSA.distance, "score_cutoff": 2},
    }.items():
        scan = time_each(lambda text, s=settings: process.extract(text, everyone, **s), typed[:30])
        ratio = np.median(scan) / np.median(ours)
        report(f"RapidFuzz scan, {label}", f"{spread(scan)}: {ratio:.0f} times as long")
    starts = [name[: rng.randint(1, len(name))] for name in people]
    report(
        "names.complete, any length of prefix",
        spread(time_each(lambda text: names.complete(db, text), starts)),
    )
    report("right actor first, after one slip", accuracy(db, people, 1))


if __name__ == "__main__":
    main()
