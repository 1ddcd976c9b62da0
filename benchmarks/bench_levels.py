"""Time whole-graph searches beside SciPy, NetworKit and igraph.

The sources are random nodes of the largest component. The graphs are the synthetic film database
and a generated social graph.
"""

import argparse
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import igraph
import networkit
import numpy as np
import social
from common import (
    BIN,
    DATA,
    duration,
    edges_of,
    generated,
    measure,
    networkit_graph,
    report,
    synthetic,
    time_each,
    timed,
)
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order, connected_components

from imdb import center, top
from imdb.graph import Graph

SOURCES = 15


def sample_sources(matrix: Any, below: int, count: int) -> list[int]:
    labels = connected_components(matrix, directed=False)[1][:below]
    members = np.flatnonzero(labels == np.bincount(labels).argmax())
    return np.random.default_rng(1).choice(members, count, replace=False).tolist()


def compare(matrix: Any, sources: Sequence[int], ours: dict[str, Callable[[int], object]]) -> float:
    """Report each search's median time, and return the median of the first of ours."""
    # The matrix is symmetric, so SciPy is spared the transpose that directed=False would make.
    searches = {"SciPy": partial(breadth_first_order, matrix, return_predecessors=False), **ours}
    rounds = [[time_each(search, [node])[0] for search in searches.values()] for node in sources]
    medians = dict(zip(searches, np.median(rounds, axis=0), strict=True))

    # The peers are built one at a time, since two of their graphs would not fit in memory together.
    edges = np.column_stack(sparse.triu(matrix, format="coo").coords)
    peer = networkit_graph(edges)
    times = time_each(lambda node: networkit.distance.BFS(peer, node, False).run(), sources)
    medians["NetworKit"], peer = np.median(times), None
    peer = igraph.Graph(matrix.shape[0], edges)
    medians["igraph"] = np.median(time_each(peer.distances, sources))
    for name, median in medians.items():
        report(name, f"{duration(median):>8}   {medians['SciPy'] / median:.1f} times SciPy's speed")
    return float(medians[next(iter(ours))])


def report_multi_source(label: str, seconds: float, sources: int, separately: float) -> None:
    each = seconds / sources
    report(label, f"{duration(each):>8} a source, 1/{separately / each:.1f} of a search of its own")


def films() -> None:
    db = synthetic()
    names, edges = list(db.actors()), edges_of(db)
    size = int(edges.max()) + 1
    matrix = sparse.coo_array((np.ones(len(edges)), edges.T.astype(np.int32)), (size, size))
    matrix = (matrix + matrix.T).tocsr()
    sources = sample_sources(matrix, len(names), 2 * SOURCES)
    reached = breadth_first_order(matrix, sources[0], return_predecessors=False)
    assert sum(center(db, names[sources[0]]).counts) == (reached < len(names)).sum()

    print(f"Synthetic, scale 1: {size:,} nodes, {len(edges):,} edges")
    ours = {
        f"center, threads={n}": lambda node, n=n: center(db, names[node], threads=n) for n in (1, 2)
    }
    # `center` leaves out the actors with one credit, and gives only a histogram. So the whole graph
    # is timed as well.
    whole = Graph(edges)
    ours |= {f"Graph.levels, threads={n}": partial(whole.levels, threads=n) for n in (1, 2)}
    separately = compare(matrix, sources, ours)
    seconds, best = timed(lambda: top(db, candidates=4096, threads=1))
    report_multi_source("top, threads=1", seconds, best.candidates, separately)


def network(edges: int) -> None:
    text = generated(f"social-{edges}.txt", partial(social.generate, edges=edges))
    packed = DATA / "social.graph"
    seconds, peak = measure(
        BIN / "imdb", "graph", "pack", text, "--undirected", "--output", packed, "--force"
    )
    graph = Graph.read(packed)
    print(f"Social: {len(graph):,} nodes, {graph.edge_count:,} edges")
    sizes = f"{text.stat().st_size / 1e6:,.0f} MB of text to {packed.stat().st_size / 1e6:,.0f} MB"
    report("imdb graph pack", f"{duration(seconds)}, peak {peak / 1e6:,.0f} MB; {sizes}")
    seconds, peak = measure(BIN / "imdb", "graph", "levels", packed, graph.nodes[0])
    report(
        "imdb graph levels, the whole process", f"{duration(seconds)}, peak {peak / 1e6:,.0f} MB"
    )

    matrix = graph.to_scipy()
    sources = sample_sources(matrix, len(graph), 1024)
    ours = {
        f"{search.__name__}, threads={n}": lambda i, f=search, n=n: f(graph.nodes[i], threads=n)
        for search in (graph.center, graph.levels)
        for n in (1, 2)
    }
    separately = compare(matrix, sources[:SOURCES], ours)
    seconds, _ = timed(lambda: graph.mean_distances(graph.nodes[sources], threads=1))
    report_multi_source("mean_distances, threads=1", seconds, len(sources), separately)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=112_000_000, help="0 skips the social graph")
    options = parser.parse_args()
    films()
    if options.edges:
        network(options.edges)


if __name__ == "__main__":
    main()
