"""shortest_path beside NetworKit's BidirectionalBFS: random pairs, called from Python.

Ours takes names and returns a path object; NetworKit takes node numbers and returns them. Neither
has a limit on the length. The two take turns, in rounds, and no pair is asked twice.
"""

import argparse
import random
from collections import deque

import networkit
import numpy as np
from common import PUBLIC, edges_of, networkit_graph, report, spread, synthetic, time_each, timed

from imdb import imdb, paths_between, shortest_path

Pair = tuple[int, int]


def compare(title: str, db: imdb, count: int) -> None:
    names = list(db.actors())
    graph = networkit_graph(edges_of(db))
    component = networkit.components.ConnectedComponents(graph).run().getPartition().getVector()
    rng = random.Random(1)
    pairs = [(a, b) for a, b in (rng.sample(range(len(names)), 2) for _ in range(50 * count))]
    connected = [(a, b) for a, b in pairs if component[a] == component[b]]
    unconnected = [(a, b) for a, b in pairs if component[a] != component[b]][:count]
    our_lengths, their_lengths = [], []

    def ours(pair: Pair) -> None:
        found = shortest_path(db, names[pair[0]], names[pair[1]], None)
        our_lengths.append(found and 2 * len(found))

    def theirs(pair: Pair) -> None:
        # A search object cannot be reused, and does not cope with unconnected pairs.
        search = networkit.distance.BidirectionalBFS(graph, *pair, True).run()
        their_lengths.append(len(search.getPath()) + 1)

    rounds = [connected[start : start + count // 10] for start in range(0, count, count // 10)]
    times = [(time_each(ours, batch), time_each(theirs, batch)) for batch in rounds]
    our_times, their_times = (np.concatenate(column) for column in zip(*times, strict=True))
    assert our_lengths == their_lengths, "the two searches disagree"

    links = np.mean(our_lengths) / 2
    print(f"{title}: {len(names):,} actors, {count:,} pairs, mean {links:.1f} links")
    report("shortest_path", spread(our_times))
    report("NetworKit", spread(their_times))
    report("ratio of medians", f"{np.median(their_times) / np.median(our_times):.1f}")
    if unconnected:
        report(f"{len(unconnected):,} unconnected pairs", spread(time_each(ours, unconnected)))
    named = [(names[a], names[b]) for a, b in connected[count : 11 * count]]
    for threads in (1, 2):
        answers = paths_between(db, named, None, threads=threads)
        seconds, _ = timed(lambda answers=answers: deque(answers, 0))
        report(f"paths_between, threads={threads}", f"{len(named) / seconds:,.0f} pairs/s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--pairs", type=int, default=2000)
    options = parser.parse_args()
    compare(f"Synthetic, scale {options.scale:g}", synthetic(options.scale), options.pairs)
    if (PUBLIC / "algs4").exists():
        compare("algs4", imdb(PUBLIC / "algs4" / "db"), options.pairs)


if __name__ == "__main__":
    main()
