"""The NetworkX backend, as in `networkx.diameter(G, backend="six_degrees")`.

NetworkX finds it by an entry point, and imports it only when it is asked for. Each function has
the arguments, results and exceptions of NetworkX's own, for graphs without weights.
"""

from collections.abc import Callable, Hashable, Iterator, Sized
from functools import cache, wraps
from inspect import Signature, signature
from typing import Any

import networkx as nx
import numpy as np

from .._engine.betweenness import paths_through
from .._engine.centrality import closeness
from .._engine.folded import fold_all, totals_from
from .._engine.separation import diameter_search
from ._networkx_graph import Converted

_METHODS = (None, "unweighted", "dijkstra", "bellman-ford")
# NetworkX is quicker for so few nodes, or sources, than converting its graph and searching that.
_FEW_NODES, _FEW_SOURCES = 64, 16
# NetworkX searches a small component sooner than we pass over an array of all the nodes.
_NODES_PER_STEP_IN_PYTHON = 256


def convert_from_nx(graph: Any, **_: object) -> Converted:
    # NetworkX would keep the result in this cache, and use it for a view even after the graph
    # behind that has changed. Converting is quick, so we take our entry out.
    cache = getattr(graph, "__networkx_cache__", None) or {}
    cache.get("backends", {}).pop(Converted.__networkx_backend__, None)
    return Converted(graph)


def convert_to_nx(result: Any, **_: object) -> Any:
    return result.original if isinstance(result, Converted) else result


@cache
def _their_signature(name: str) -> Signature:
    return signature(getattr(nx, name))


def _given(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> dict[str, Any]:
    """Return the arguments that differ from this NetworkX's defaults, by name."""
    theirs = _their_signature(name)
    return {
        argument: value
        for argument, value in theirs.bind(*args, **kwargs).arguments.items()
        # A seed is used only for a sample, which is declined.
        if value is not theirs.parameters[argument].default and argument != "seed"
    }


def _offered(function: Callable[..., Any]) -> Callable[..., Any]:
    """Let a function name only the arguments that it supports. Any other must have its default."""

    @wraps(function)
    def call(*args: Any, **kwargs: Any) -> Any:
        return function(**_given(function.__name__, args, kwargs))

    return call


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """Return True, or else the reason to decline."""
    try:
        given = _given(name, args, kwargs)
    except TypeError as error:
        return str(error)
    if unsupported := given.keys() - _our_arguments(name):
        return f"{min(unsupported)} is not supported"
    return given.get("method") in _METHODS or "this method is not supported"


@cache
def _our_arguments(name: str) -> frozenset[str]:
    return frozenset(signature(globals()[name]).parameters)


def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """Return True, or else why NetworkX is quicker. It does not ask if the call names a backend."""
    given = _given(name, args, kwargs)
    graph = given["G"]
    if len(graph) <= _FEW_NODES:
        return "the graph is tiny"
    sources = given.get("u", given.get("v", given.get("nbunch", graph)))
    if sources in graph or (isinstance(sources, Sized) and len(sources) <= _FEW_SOURCES):
        return "only a few nodes are asked about"
    if name in ("center", "barycenter", "centroid") and _may_be_tree(graph):
        return "NetworkX has a method for trees"
    if given.get("usebounds") and name != "diameter":
        return "its bounds may spare most of the searches"
    return True


def _may_be_tree(graph: Any) -> bool:
    return not graph.is_directed() and graph.number_of_edges() == len(graph) - 1


@_offered
def average_shortest_path_length(G: Converted, method: Any = None) -> float:
    if (size := len(G.nodes)) < 2 or not G.is_connected():
        # NetworkX answers or raises at once, in its own words.
        return nx.average_shortest_path_length(G.original, backend="networkx")
    return G.total_distance() / (size * (size - 1))


@_offered
def wiener_index(G: Converted) -> float:
    if len(G.nodes) < 2:
        return nx.wiener_index(G.original, backend="networkx")
    if not G.is_connected():
        return float("inf")
    return G.total_distance() if G.engine.directed else G.total_distance() / 2


@_offered
def diameter(G: Converted, usebounds: bool = False) -> int:
    if not G.is_connected():
        # NetworkX raises, in words that depend on the arguments.
        return nx.diameter(G.original, usebounds=usebounds, backend="networkx")
    return diameter_search(G.engine, G.components, None).run().distance


@_offered
def radius(G: Converted, usebounds: bool = False) -> Any:
    if not G.is_connected():
        return nx.radius(G.original, usebounds=usebounds, backend="networkx")
    return int(G.totals().eccentricities.min())


@_offered
def center(G: Converted, usebounds: bool = False) -> Any:
    if not G.is_connected():
        return nx.center(G.original, usebounds=usebounds, backend="networkx")
    return G.extremes(G.totals().eccentricities, np.min)


@_offered
def periphery(G: Converted, usebounds: bool = False) -> Any:
    if not G.is_connected():
        return nx.periphery(G.original, usebounds=usebounds, backend="networkx")
    return G.extremes(G.totals().eccentricities, np.max)


@_offered
def barycenter(G: Converted) -> Any:
    if not G.is_connected() or _may_be_tree(G.original):  # A tree's are in an order of their own.
        return nx.barycenter(G.original, backend="networkx")
    return G.extremes(G.totals().sums, np.min)


# This is its name from NetworkX 3.7 on. Before that, the name is another function's.
if nx.barycenter.name == "centroid":
    centroid = barycenter


@_offered
def eccentricity(G: Converted, v: Any = None) -> Any:
    if not len(G.nodes):
        return nx.eccentricity(G.original, v, backend="networkx")
    nodes = list(G.original.nbunch_iter(v))
    totals = totals_from(G.engine, G.indexes_of(nodes), None)
    cut_off = np.flatnonzero(totals.reached < len(G.nodes))
    if len(cut_off):
        return nx.eccentricity(G.original, nodes[cut_off[0]], backend="networkx")
    found = dict(zip(nodes, totals.eccentricities.tolist(), strict=True))
    return found[v] if v in G.original else found


@_offered
def closeness_centrality(G: Converted, u: Hashable = None, wf_improved: bool = True) -> Any:
    if u is not None and u not in G.original:
        raise nx.NodeNotFound(f"Source {u} is not in G")
    nodes = G.indexes if u is None else G.indexes_of([u])
    totals = totals_from(G.engine.reversed, nodes, None)  # It is by the distances to a node.
    values = closeness(totals, len(G.nodes) if wf_improved else None)
    return G.by_node(values) if u is None else values.item()


@_offered
def harmonic_centrality(G: Converted, nbunch: Any = None) -> dict[Hashable, float]:
    # NetworkX gives them in a set's order, with the integer 0 for a node that none reaches.
    nodes = list(set(G.original.nodes if nbunch is None else G.original.nbunch_iter(nbunch)))
    values = totals_from(G.engine.reversed, G.indexes_of(nodes), None).harmonic
    return {node: value or 0 for node, value in zip(nodes, values.tolist(), strict=True)}


@_offered
def betweenness_centrality(G: Converted, normalized: bool = True, endpoints: bool = False) -> Any:
    if (size := len(G.nodes)) < 3:
        return nx.betweenness_centrality(
            G.original, normalized=normalized, endpoints=endpoints, backend="networkx"
        )
    through = paths_through(fold_all(G.engine, G.components), None, progress=False)[G.indexes]
    if endpoints:
        outward = G.totals()
        inward = G.totals(reverse=True) if G.engine.directed else outward
        through += outward.reached - 1
        through += inward.reached - 1
    if normalized:
        return G.by_node(through / ((size - 1) * (size if endpoints else size - 2)))
    return G.by_node(through if G.engine.directed else through / 2)


@_offered
def all_pairs_shortest_path_length(
    G: Converted,
) -> Iterator[tuple[Hashable, dict[Hashable, int]]]:
    sizes = G.components.sizes[G.components.roots]
    is_small = sizes * _NODES_PER_STEP_IN_PYTHON < len(G.nodes)
    for source, index in G.index_of.items():
        if is_small[index] and not G.engine.directed:
            yield source, nx.single_source_shortest_path_length(G.original, source)
            continue
        levels = G.engine.levels(index, threads=1)
        found = np.flatnonzero(levels >= 0)
        # NetworkX also gives the nearest nodes first.
        found = found[levels[found].argsort(kind="stable")]
        yield source, dict(zip(G.nodes[found].tolist(), levels[found].tolist(), strict=True))
