"""Time whole-network questions beside NetworKit, with igraph and NetworkX for scale.

Each graph is the largest component, with the same nodes and edges for every library. We and
NetworKit use every core; igraph and NetworkX use one. "Every node's mean distance" is our
`mean_distances` beside NetworKit's `Closeness`, and the diameter is our `diameter` beside its exact
`Diameter`. The answers are compared. A quick call is timed by the median of several, and a slow one
once. No library's graph is built within the time, except for the NetworkX backend: it converts
NetworkX's graph afresh in each call.

Memory is what a call adds to the peak resident size of a new process that only opens the packed
graph. That includes the pages of the file which the call is the first to read. A random regular
graph needs the most, since it has no leaves to fold and is not bipartite.
"""

import argparse
import sys
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import igraph
import networkit
import networkx
import numpy as np
from common import (
    DATA,
    PUBLIC,
    built_database,
    duration,
    edges_of,
    measure,
    networkit_graph,
    report,
    synthetic,
    timed,
)
from numpy.typing import NDArray

from imdb import center, imdb, separation
from imdb.graph import Graph

T = TypeVar("T")
REPEAT_FOR_SECONDS = 2
CALLS = ("mean_distances(graph.nodes, ", "diameter(", "separation(")


def median_time(function: Callable[[], T]) -> tuple[float, T]:
    seconds, result = timed(function)
    times = [seconds]
    while sum(times) < REPEAT_FOR_SECONDS:
        times.append(timed(function)[0])
    return float(np.median(times)), result


def largest_component(edges: Any) -> NDArray[np.int64]:
    """Return its edges, with its nodes numbered from 0."""
    numbered = np.unique(edges, return_inverse=True)[1].reshape(-1, 2)
    return np.array(igraph.Graph(numbered.tolist()).connected_components().giant().get_edgelist())


def real_databases() -> dict[str, imdb]:
    return {
        "Wikipedia": built_database("wikipedia", lambda: PUBLIC / "wikipedia"),
        "algs4": imdb(PUBLIC / "algs4" / "db"),
    }


def facebook_edges() -> NDArray[np.int64]:
    return largest_component(list(Graph.read(PUBLIC / "snap" / "facebook_combined.txt").edges()))


def report_beside(label: str, seconds: float, ours: float) -> None:
    report(f"  {label}", f"{duration(seconds):>8}   {seconds / ours:,.1f} times as long")


def compare(title: str, edges: NDArray[np.int64], with_igraph: bool) -> None:
    graph, peer = Graph(edges), networkit_graph(edges)
    size = len(graph)
    print(f"{title}: {size:,} nodes, {graph.edge_count:,} edges")

    ours, means = median_time(lambda: graph.mean_distances(graph.nodes))
    report("Every node's mean distance", f"{duration(ours):>8}")
    variant = networkit.centrality.ClosenessVariant.STANDARD
    seconds, closeness = median_time(
        lambda: networkit.centrality.Closeness(peer, False, variant).run()
    )
    assert np.allclose(closeness.scores(), (size - 1) / (size * means))
    report_beside("NetworKit", seconds, ours)
    if with_igraph:
        report_beside("igraph", median_time(igraph.Graph(edges.tolist()).closeness)[0], ours)

    ours, diameter = median_time(graph.diameter)
    report(f"The diameter, {diameter}", f"{duration(ours):>8}")
    exact = networkit.distance.DiameterAlgo.EXACT
    seconds, theirs = median_time(lambda: networkit.distance.Diameter(peer, exact).run())
    assert theirs.getDiameter()[0] == diameter
    report_beside("NetworKit", seconds, ours)

    seconds, result = median_time(graph.separation)
    assert result.exact and np.isclose(result.mean, means.mean() * size / (size - 1))
    report(f"separation: mean {result.mean:.4f}", f"{duration(seconds):>8}")


def compare_backend(edges: NDArray[np.int64]) -> None:
    networkx.config.cache_converted_graphs = False
    graph = networkx.Graph(edges.tolist())
    print("NetworkX on Facebook, with the backend and without")
    calls: dict[str, Callable[[str], object]] = {
        function.__name__: lambda backend, function=function: function(graph, backend=backend)
        for function in (
            networkx.average_shortest_path_length,
            networkx.closeness_centrality,
            networkx.harmonic_centrality,
            networkx.betweenness_centrality,
            networkx.eccentricity,
            networkx.wiener_index,
            networkx.diameter,
        )
    }
    calls["diameter, usebounds=True"] = lambda backend: networkx.diameter(
        graph, usebounds=True, backend=backend
    )
    calls["all_pairs_shortest_path_length"] = lambda backend: deque(
        networkx.all_pairs_shortest_path_length(graph, backend=backend), maxlen=1
    )
    for label, call in calls.items():
        ours, result = median_time(lambda call=call: call("six_degrees"))
        seconds, theirs = median_time(lambda call=call: call("networkx"))
        if label in ("harmonic_centrality", "betweenness_centrality"):  # Sums round differently.
            assert np.allclose([result[node] for node in theirs], list(theirs.values()), 1e-9, 0)
        else:
            assert result == theirs
        report(label, f"{duration(ours):>8}")
        report_beside("NetworkX alone", seconds, ours)


def measure_memory(title: str, edges: NDArray[np.int64], calls: Sequence[str] = CALLS) -> None:
    """Each call lacks its last argument, which is the number of threads."""
    graph, file = Graph(edges), DATA / "separation.graph"
    graph.save(file, force=True)
    opening = "import sys; from imdb.graph import Graph; graph = Graph.read(sys.argv[1])"
    at_rest = measure(sys.executable, "-c", opening, file)[1]
    print(f"{title}: bytes a node for each thread, with one thread and with two")
    for call in calls:
        figures = []
        for threads in (1, 2):
            program = f"{opening}; graph.{call}threads={threads})"
            peak = measure(sys.executable, "-c", program, file)[1]
            figures.append(f"{(peak - at_rest) / len(graph) / threads:>5.0f}")
        report(call.partition("(")[0], *figures)
    report("the packed file itself", f"{file.stat().st_size / len(graph):>5.0f}")


def time_database(title: str, db: imdb) -> None:
    center(db, next(iter(db.actors())))  # This makes the cached graph.
    print(f"{title}, as a database of actors")
    seconds, result = median_time(lambda: separation(db))
    if not result.exact:
        low, high = result.interval
        report(f"separation: mean {low:.4f} to {high:.4f}", f"{duration(seconds):>8}")
        seconds, result = timed(lambda: separation(db, exact=True))
    label = f"exact: mean {result.mean:.4f}, diameter {result.diameter}"
    report(label, f"{duration(seconds):>8}")


def main() -> None:
    parts = ["graphs", "memory", "networkx", "databases"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    options = parser.parse_args()
    databases, facebook = real_databases(), facebook_edges()
    if "graphs" in options.only:
        compare("Facebook", facebook, with_igraph=True)
        for title, db in databases.items():
            compare(title, largest_component(edges_of(db)), with_igraph=title == "Wikipedia")
    if "memory" in options.only:
        for title, db in databases.items():
            measure_memory(title, largest_component(edges_of(db)))
        measure_memory("Random", np.array(igraph.Graph.K_Regular(200_000, 6).get_edgelist()))
    if "networkx" in options.only:
        compare_backend(facebook)
    if "databases" in options.only:
        for title, db in {**databases, "Synthetic": synthetic()}.items():
            time_database(title, db)


if __name__ == "__main__":
    main()
