"""Time `imdb build` as a whole process, beside a plain Python writer and `gzip -dc`."""

import argparse
import filecmp
import sys
from functools import partial

import imdb_like
import numpy as np
from common import BIN, DATA, HERE, duration, generated, measure, report, synthetic_table

from imdb import imdb, info

OUTPUT = DATA / "rebuilt"


def compare(peer: str, ours: list[object], theirs: list[object], runs: int) -> float:
    build = [BIN / "imdb", "build", *ours, "--output", OUTPUT, "--force"]
    figures = np.array([(measure(*build), measure(*theirs)) for _ in range(runs)])
    for label, column in zip(("imdb build", peer), figures.transpose(1, 2, 0), strict=True):
        report(label, f"{duration(np.median(column[0]))}, peak {column[1].max() / 1e6:,.0f} MB")
    return float(np.median(figures[:, 0, 0]) / np.median(figures[:, 1, 0]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scales", type=float, nargs="*", default=[0.1, 1], help="of IMDb's size")
    options = parser.parse_args()

    print("The scale-1 synthetic table, medians of 3")
    table, plain = synthetic_table(1), DATA / "plain"
    ratio = compare(
        "plain Python", [table], [sys.executable, HERE / "plain_writer.py", table, plain], 3
    )
    for name in ("actors.data", "movies.data"):
        assert filecmp.cmp(OUTPUT / name, plain / name, shallow=False), "the writers disagree"
    report("times faster", f"{1 / ratio:.1f}")

    for scale in options.scales:
        folder = generated(f"imdb-like-{scale:g}", partial(imdb_like.generate, scale=scale))
        files = sorted(folder.iterdir())
        size = sum(file.stat().st_size for file in files)
        print(f"Files like IMDb's at {scale:g} of its size: {size / 1e6:,.0f} MB gzipped")
        ratio = compare("gzip -dc", [folder], ["gzip", "-dc", *files], 1)
        report("times as long", f"{ratio:.1f}")
        facts = info(imdb(OUTPUT))
        report(
            "written", f"{facts.actors:,} actors, {facts.films:,} films, {facts.credits:,} credits"
        )


if __name__ == "__main__":
    main()
