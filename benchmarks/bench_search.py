"""Time every kind of path query beside NetworKit's BidirectionalBFS.

The pairs are random and connected. They are asked from Python, on two real databases and on the
synthetic one.

Ours take names, and NetworKit node numbers. Each path is read to its end. NetworKit cannot use a
search object twice, so its time includes making one, which grows with the graph. Neither has a
limit on the length. They take turns, in rounds, so that a busy host slows all alike.

Single calls are compared by their medians, and batches by their means. `distances` uses the cached
graph; the time to make that is given apart. A batch of fifty times as many pairs is set beside the
same mean of NetworKit's, whose cost for a pair does not depend on their number.
"""

import argparse
import random
import shutil
from collections import defaultdict, deque
from collections.abc import Callable, Sequence
from typing import Any

import networkit
import numpy as np
from common import (
    DATA,
    PUBLIC,
    built_database,
    duration,
    edges_of,
    median_and_p99,
    networkit_graph,
    report,
    synthetic,
    time_each,
    timed,
)

from imdb import all_paths, center, distances, imdb, paths_between, shortest_path
from imdb.graph import Graph

ROUNDS = 10
LARGE_BATCH = "distances, fifty times as many"
Pair = tuple[int, int]


def connected_pairs(peer: Any, actors: int, count: int) -> list[Pair]:
    component = networkit.components.ConnectedComponents(peer).run().getPartition().getVector()
    rng, pairs = random.Random(1), []
    while len(pairs) < count:
        a, b = rng.sample(range(actors), 2)
        if component[a] == component[b]:
            pairs.append((a, b))
    return pairs


def compare(title: str, db: imdb, count: int) -> dict[str, float]:
    """Return, for each kind of query, how many times as fast as NetworKit it is."""
    names, edges = list(db.actors()), edges_of(db)
    peer, graph = networkit_graph(edges), Graph(edges)
    pairs = connected_pairs(peer, len(names), count)
    named = [(names[a], names[b]) for a, b in pairs]
    many = [(names[a], names[b]) for a, b in connected_pairs(peer, len(names), 50 * count)]
    star = max(names, key=lambda name: len(db.credits(name)))
    shutil.rmtree(DATA / "cache" / "derived", ignore_errors=True)
    mapping, _ = timed(lambda: center(db, star))

    def theirs(pair: Pair) -> int:
        return len(networkit.distance.BidirectionalBFS(peer, *pair, True).run().getPath()) + 1

    def filtered(**path_filter: Any) -> Callable[[tuple[str, str]], object]:
        return lambda pair: star in pair or shortest_path(db, *pair, None, **path_filter)

    singles: dict[str, tuple[Callable[[Any], object], Sequence[Any]]] = {
        "NetworKit": (theirs, pairs),
        "shortest_path": (lambda pair: list(shortest_path(db, *pair, None).links), named),
        "  avoiding the busiest actor": (filtered(avoid=[star]), named),
        "  within 1930 to 2015": (filtered(years=(1930, 2015)), named),
        "all_paths(...).count": (lambda pair: all_paths(db, *pair, None).count, named),
        "Graph.path": (lambda pair: graph.path(*pair), pairs),
    }
    batches: dict[str, Callable[[], object]] = {
        "distances": lambda: distances(db, named),
        "distances, one thread": lambda: distances(db, named, threads=1),
        LARGE_BATCH: lambda: distances(db, many),
        "paths_between": lambda: deque(paths_between(db, named, None), 0),
        "paths_between, one thread": lambda: deque(paths_between(db, named, None, threads=1), 0),
        "Graph.distances": lambda: graph.distances(pairs),
    }
    times = defaultdict(list)
    for turn in range(ROUNDS):
        for label, (ask, items) in singles.items():
            times[label].extend(time_each(ask, items[turn::ROUNDS]))
        for label, batch in batches.items() if turn % 2 else ():
            times[label].append(timed(batch)[0] / len(many if label == LARGE_BATCH else pairs))
    steps = list(map(theirs, pairs[:500]))
    assert steps == [2 * len(shortest_path(db, *pair, None)) for pair in named[:500]]
    assert steps == [len(graph.path(*pair)) - 1 for pair in pairs[:500]]
    assert steps == (2 * distances(db, named)[:500]).tolist()
    assert steps == (2 * distances(db, many)[:500]).tolist()

    print(f"{title}: {len(names):,} actors, {count:,} pairs, mean {np.mean(steps) / 2:.1f} links")
    report(
        "NetworKit",
        f"{median_and_p99(times['NetworKit'])}, mean {duration(np.mean(times['NetworKit']))}",
    )
    ratios = {}
    for label in [*singles, *batches][1:]:
        ours = np.median(times[label])
        ratios[label] = (np.median if label in singles else np.mean)(times["NetworKit"]) / ours
        took = median_and_p99(times[label]) if label in singles else f"{duration(ours)} a pair"
        report(label, f"{took}: {ratios[label]:.1f} times as fast")
    report("making the cached graph", duration(mapping))
    bench_lookups(db, names, star)
    return ratios


def bench_lookups(db: imdb, names: list[str], star: str) -> None:
    rng = random.Random(1)
    actors, films = rng.choices(names, k=20_000), rng.choices(list(db.films()), k=20_000)
    report("getCredits", median_and_p99(time_each(lambda name: db.getCredits(name, []), actors)))
    report("getCast", median_and_p99(time_each(lambda movie: db.getCast(movie, []), films)))
    turns = [time_each(lambda n: center(db, star, threads=n), (1, 2)) for _ in range(200)]
    report("center, on one thread and on two", *map(duration, np.median(turns, axis=0)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1, help="0 skips the synthetic database")
    parser.add_argument("--pairs", type=int, default=20_000, help="a tenth of it for the synthetic")
    options = parser.parse_args()
    if PUBLIC.exists():
        wikipedia = compare(
            "Wikipedia", built_database("wikipedia", lambda: PUBLIC / "wikipedia"), options.pairs
        )
        algs4 = compare("algs4", imdb(PUBLIC / "algs4" / "db"), options.pairs)
        print("The geometric mean of the two")
        for label in wikipedia:
            report(label, f"{np.sqrt(wikipedia[label] * algs4[label]):.1f} times as fast")
    if options.scale:
        compare(
            f"Synthetic, scale {options.scale:g}", synthetic(options.scale), options.pairs // 10
        )
    chain = Graph(np.column_stack((np.arange(999_999), np.arange(1, 1_000_000))))
    report("Graph.path along a million nodes", duration(timed(lambda: chain.path(0, 999_999))[0]))


if __name__ == "__main__":
    main()
