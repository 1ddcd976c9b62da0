"""Measures how central every member is, with NetworkX's definitions and scaling."""

from typing import Any

import numpy as np

from .._arrays import Array
from .._terminal.progress import stage
from .betweenness import paths_through
from .folded import FoldedGraph, fold_all
from .levels import Components, Engine
from .totals import Totals

# Each column is a NumPy array of numbers, or a list of texts.
Columns = dict[str, Any]


def measure_centrality(
    engine: Engine, nodes: Array, betweenness: bool, threads: int | None, progress: bool
) -> Columns:
    """`nodes` has the node of each member, in the order of the table's rows."""
    folded = fold_all(engine, engine.components(threads))
    # This needs the most memory, so it is done before the other columns take up any.
    last = {"betweenness": _betweenness(folded, nodes, threads, progress)} if betweenness else {}
    with stage(
        "Measuring distances",
        len(folded.roots()) * (2 if engine.directed else 1),
        show=progress,
        announce=False,
    ) as advance:
        outward = inward = folded.totals(nodes, threads, advance)
        if engine.directed:  # Closeness and harmonic centrality are by the distances to a node.
            inward = fold_all(engine.reversed, folded.components).totals(nodes, threads, advance)

    is_of_films = bool(engine.packed.split)
    step = 2 if is_of_films else 1  # In a film graph, a link is two edges.
    degrees = outward.two_away if is_of_films else engine.degrees()[nodes]
    return {
        "component": _numbers_by_size(folded.components)[nodes],
        "degree": degrees.astype(np.int64),
        "closeness": step * closeness(inward, len(nodes)),
        "harmonic": step * inward.harmonic,
        "eccentricity": outward.eccentricities.astype(np.int64) // step,
        **last,
    }


def closeness(totals: Totals, members: int | None) -> Array:
    """Return one over the mean distance of the others that are reached.

    Given how many `members` there are, scale that by the share of them that is reached, as in
    Wasserman and Faust, "Social Network Analysis", 1994, page 201.
    """
    others = totals.reached - 1.0
    values: Array = others / np.maximum(totals.sums, 1)
    return values if members is None else values * (others / max(members - 1, 1))


def _numbers_by_size(components: Components) -> Array:
    """Number each node's component, from 0 for the largest."""
    numbers = np.empty(len(components.sizes), np.int64)
    numbers[np.argsort(-components.sizes, kind="stable")] = np.arange(len(numbers))
    by_node: Array = numbers[components.roots]
    return by_node


def _betweenness(folded: FoldedGraph, nodes: Array, threads: int | None, progress: bool) -> Array:
    through = paths_through(folded, threads, progress)[nodes]
    through[folded.engine.member_depths(nodes) > 0] = 0  # An actor with one film is between nobody.
    return through / max((len(nodes) - 1) * (len(nodes) - 2), 1)
