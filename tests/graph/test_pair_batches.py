"""Many pairs get the same distances from the multi-source search as from searches of their own."""

import random
from unittest.mock import patch

import igraph
import numpy as np
import pytest

from imdb import distances, imdb
from imdb._engine import folded as _folded
from imdb._engine import pair_distances as _pair_distances
from imdb.graph import Graph

SHAPES = {
    "trees and islands": lambda: igraph.Graph.Erdos_Renyi(1500, m=1400),
    "dense": lambda: igraph.Graph.Erdos_Renyi(700, m=9000),
    "bipartite": lambda: igraph.Graph.Random_Bipartite(400, 900, m=1900),
    "directed": lambda: igraph.Graph.Erdos_Renyi(1200, m=2200, directed=True),
    "grid": lambda: igraph.Graph.Lattice([30, 40], circular=False),
}


@pytest.fixture
def batches():
    run = _folded.FoldedGraph.run
    with patch.object(_folded.FoldedGraph, "run", autospec=True, side_effect=run) as spy:
        yield spy


@pytest.mark.parametrize("patience", [2, 0.3, 0], ids=["finished", "some given up", "given up"])
@pytest.mark.parametrize("shape", SHAPES)
def test_graphs(monkeypatch, batches, shape, patience):
    monkeypatch.setattr(_pair_distances, "_PATIENCE", patience)
    random.seed(1)
    peer = SHAPES[shape]()
    loops = [(node, node) for node in range(peer.vcount())]
    graph = Graph([*peer.get_edgelist(), *loops], directed=peer.is_directed())
    pairs = np.random.default_rng(1).integers(len(graph), size=(40_000, 2))
    expected = np.nan_to_num(np.array(peer.distances(), float), posinf=-1)[*pairs.T]
    assert graph.distances(pairs, threads=2).tolist() == expected.tolist()
    assert batches.called


def test_a_few_pairs_take_no_batch(batches):
    graph = Graph(SHAPES["grid"]().get_edgelist())
    assert graph.distances([(node, node + 30) for node in range(1000)]).tolist() == [1] * 1000
    assert graph.distances([(node, node) for node in range(1000)] * 3).tolist() == [0] * 3000
    assert not batches.called


@pytest.mark.parametrize("options", [{}, {"max_links": 3}, {"years": (1930, 1959)}])
def test_a_database(monkeypatch, batches, options):
    db, rng = imdb(), random.Random(1)
    names = list(db.actors())
    pairs = [rng.choices(names, k=2) for _ in range(60_000)] + [(name, name) for name in names]
    monkeypatch.setattr(_pair_distances, "_WORK_PER_TOUCH", 100)
    found = distances(db, pairs, **options)
    assert batches.called
    monkeypatch.setattr(_pair_distances, "_MANY_PAIRS", 10**9)
    assert found.tolist() == distances(db, pairs, **options).tolist()
