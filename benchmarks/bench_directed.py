"""Time questions about real directed graphs beside NetworKit, on the same cores.

A path is timed from Python, by the file's own ids, between random pairs that have one. NetworKit's
`BidirectionalBFS` is given node numbers, and needs a new object for each pair. Every node's mean
distance is our `mean_distances` beside its `Closeness`. The answers are compared.
"""

import networkit
import numpy as np
from bench_separation import median_time, report_beside
from common import PUBLIC, duration, report, time_each

from imdb.graph import Graph

PAIRS, ROUNDS = 2000, 5


def compare_paths(graph: Graph, peer: networkit.Graph) -> None:
    ids = list(graph.nodes) if isinstance(graph.nodes, list) else graph.nodes.tolist()
    drawn = np.random.default_rng(1).integers(len(graph), size=(20 * PAIRS, 2)).tolist()
    numbered = [(a, b) for a, b in drawn if a != b and graph.path(ids[a], ids[b])][:PAIRS]
    named = [(ids[a], ids[b]) for a, b in numbered]

    def theirs(pair: tuple[int, int]) -> list[int]:
        return networkit.distance.BidirectionalBFS(peer, *pair).run().getPath()

    # NetworKit leaves the two ends out of a path.
    assert [len(theirs(pair)) + 2 for pair in numbered] == [len(graph.path(*x)) for x in named]
    rounds = [
        (time_each(lambda pair: graph.path(*pair), named), time_each(theirs, numbered))
        for _ in range(ROUNDS)
    ]
    ours, seconds = np.median(rounds, axis=(0, 2))
    report("A path, median", f"{duration(ours):>8}")
    report_beside("NetworKit", seconds, ours)
    counting = time_each(lambda pair: graph.all_paths(*pair).count, named)
    report("all_paths(...).count, median", f"{duration(np.median(counting)):>8}")


def compare_means(graph: Graph, peer: networkit.Graph) -> None:
    ours, means = median_time(lambda: graph.mean_distances(graph.nodes))
    report("Every node's mean distance", f"{duration(ours):>8}")
    variant = networkit.centrality.ClosenessVariant.GENERALIZED
    seconds, closeness = median_time(
        lambda: networkit.centrality.Closeness(peer, True, variant).run()
    )
    reached = np.array([sum(graph.center(node).counts) for node in graph.nodes])
    expected = (reached - 1) ** 2 / np.maximum(means * reached, 1) / (len(graph) - 1)
    assert np.allclose(closeness.scores(), expected)
    report_beside("NetworKit", seconds, ours)


def main() -> None:
    for name in ("wikispeedia-links.tsv", "Wiki-Vote.txt"):
        graph = Graph.read(PUBLIC / "directed" / name, directed=True)
        print(f"{name}: {len(graph):,} nodes, {graph.edge_count:,} links")
        peer = networkit.Graph(len(graph), directed=True)
        peer.addEdges(tuple(ends.astype(np.uint64) for ends in graph.to_scipy().tocoo().coords))
        compare_paths(graph, peer)
        compare_means(graph, peer)
        for call in (graph.diameter, graph.separation):
            report(call.__name__, f"{duration(median_time(call)[0]):>8}")


if __name__ == "__main__":
    main()
