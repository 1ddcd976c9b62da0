"""Time exact betweenness beside NetworKit and igraph, and the rest of the table of centralities.

Each graph is the largest component, with the same nodes and edges for every library. Our time is
that of the whole table, with its other columns too. NetworKit uses every core, and igraph one, so
each is set beside our time on as many. The answers are compared. With --sample, igraph is timed on
so many random sources of algs4, and the time is scaled up.

Memory is measured as in bench_separation.py. A ring needs the most, since no two sources reach a
node at the same level.
"""

import argparse
from math import comb
from unittest.mock import patch

import igraph
import networkit
import numpy as np
from bench_separation import (
    facebook_edges,
    largest_component,
    measure_memory,
    median_time,
    real_databases,
    report_beside,
)
from common import duration, edges_of, networkit_graph, report, synthetic, timed
from numpy.typing import NDArray

from imdb import center, centrality, imdb, top
from imdb._engine import betweenness
from imdb.graph import Graph


def compare(title: str, edges: NDArray[np.int64], with_networkit: bool, sample: int = 0) -> None:
    graph = Graph(edges)
    print(f"{title}: {len(graph):,} nodes, {graph.edge_count:,} edges")
    report("The table, without betweenness", f"{duration(median_time(graph.centrality)[0]):>8}")
    ours, table = median_time(lambda: graph.centrality(betweenness=True))
    report("With betweenness", f"{duration(ours):>8}")
    through = table["betweenness"] * comb(len(graph) - 1, 2)
    if with_networkit:
        peer = networkit_graph(edges)
        seconds, theirs = median_time(lambda: networkit.centrality.Betweenness(peer).run())
        assert np.allclose(theirs.scores(), 2 * through, rtol=1e-9)
        report_beside("NetworKit", seconds, ours)

    ours, _ = median_time(lambda: graph.centrality(betweenness=True, threads=1))
    report("The same, on one core", f"{duration(ours):>8}")
    peer = igraph.Graph(edges.tolist())
    if sample:
        sources = np.random.default_rng(1).choice(len(graph), sample, replace=False).tolist()
        seconds, _ = timed(lambda: peer.betweenness(sources=sources))
        report_beside(f"igraph, from {sample:,} sources", seconds * len(graph) / sample, ours)
    else:
        seconds, theirs = median_time(peer.betweenness)
        assert np.allclose(theirs, through, rtol=1e-9)
        report_beside("igraph", seconds, ours)


def compare_instruction_sets(edges: NDArray[np.int64]) -> None:
    graph, widest = Graph(edges), betweenness.SIMD
    print("Wikipedia, with betweenness in each instruction set, on one core")
    for simd, name in enumerate(["portable", "AVX2", "AVX-512"][: widest + 1]):
        with patch.object(betweenness, "SIMD", simd):
            report(name, duration(timed(lambda: graph.centrality(betweenness=True, threads=1))[0]))


def time_database(title: str, db: imdb, with_betweenness: bool) -> None:
    center(db, next(iter(db.actors())))  # This makes the cached graph.
    print(f"{title}, as a database of actors")
    seconds, best = median_time(lambda: top(db))
    report(f"top, with a chance of error of {best.error_chance:g}", f"{duration(seconds):>8}")
    seconds, table = median_time(lambda: centrality(db))
    assert best.centers[0][0] == table["name"][table["closeness"].argmax()]
    report("centrality", f"{duration(seconds):>8}")
    if with_betweenness:
        seconds, _ = median_time(lambda: centrality(db, betweenness=True))
        report("centrality, with betweenness", f"{duration(seconds):>8}")


def main() -> None:
    parts = ["graphs", "simd", "memory", "databases"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    parser.add_argument("--sample", type=int, default=0, help="all of algs4 takes half an hour")
    options = parser.parse_args()
    databases = real_databases()
    films = {title: largest_component(edges_of(db)) for title, db in databases.items()}
    if "graphs" in options.only:
        compare("Facebook", facebook_edges(), with_networkit=True)
        grid = igraph.Graph.Lattice([100, 100], circular=False)
        compare("A grid", np.array(grid.get_edgelist()), with_networkit=True)
        compare("Wikipedia", films["Wikipedia"], with_networkit=False)
        compare("algs4", films["algs4"], with_networkit=False, sample=options.sample)
    if "simd" in options.only:
        compare_instruction_sets(films["Wikipedia"])
    if "memory" in options.only:
        others = {"Random": igraph.Graph.K_Regular(50_000, 6), "A ring": igraph.Graph.Ring(30_000)}
        graphs = films | {title: np.array(peer.get_edgelist()) for title, peer in others.items()}
        for title, edges in graphs.items():
            measure_memory(title, edges, ["centrality(betweenness=True, "])
    if "databases" in options.only:
        for title, db in databases.items():
            time_database(title, db, with_betweenness=True)
        time_database("Synthetic", synthetic(), with_betweenness=False)


if __name__ == "__main__":
    main()
