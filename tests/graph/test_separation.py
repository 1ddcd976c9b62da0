"""Separation and diameters are compared with igraph's, on graphs and on film databases."""

import json
import pickle
import random
from collections import Counter
from dataclasses import replace
from itertools import combinations, pairwise
from unittest.mock import patch

import igraph
import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import cli, shared

from imdb import imdb, separation, shortest_path
from imdb._engine import diameter as _diameter
from imdb._engine import folded as _folded
from imdb._engine import pair_counts as _pair_counts
from imdb._engine import separation as _separation
from imdb.graph import Graph


def of_igraph(peer):
    return Graph([*peer.get_edgelist(), *((node, node) for node in range(peer.vcount()))])


def assert_agrees_with_igraph(peer):
    graph = of_igraph(peer)
    result = graph.separation()
    components = peer.connected_components()
    assert (result.component, result.components) == (max(components.sizes()), len(components))
    assert result.exact and result.diameter_exact and result.interval is None
    if result.component == 1:
        assert (result.counts, result.mean, result.farthest) == ([0], 0, None)
        assert graph.diameter() == 0
        return
    largest = components.subgraph(components.membership[result.farthest[0]])
    assert largest.vcount() == result.component
    assert result.counts == [0, *(count for _, _, count in largest.path_length_hist().bins())]
    assert result.mean == pytest.approx(largest.average_path_length())
    assert result.diameter == graph.diameter() == largest.diameter()
    assert peer.distances(*result.farthest) == [[result.diameter]]
    with patch.object(_diameter, "_SEARCHES_PER_BATCH", 1):
        assert graph.diameter() == result.diameter
    found = np.ma.masked_invalid(np.array(peer.distances(), float))
    assert graph.mean_distances(graph.nodes).tolist() == pytest.approx(found.mean(axis=1).tolist())


@given(st.integers(1, 60), st.lists(st.tuples(st.integers(0, 59), st.integers(0, 59)), max_size=90))
def test_random_graphs(size, edges):
    assert_agrees_with_igraph(igraph.Graph(size, [(a % size, b % size) for a, b in edges]))


@given(st.lists(st.integers(1, 5), min_size=1, max_size=70), st.integers(0, 3), st.randoms())
def test_deep_trees_with_a_few_cycles(steps_back, cycles, rng):
    edges = [(node, max(node - back, 0)) for node, back in enumerate(steps_back, 1)]
    edges += [(rng.randrange(len(edges)), rng.randrange(len(edges))) for _ in range(cycles)]
    assert_agrees_with_igraph(igraph.Graph(edges))


SHAPES = {
    "one node": lambda: igraph.Graph(1),
    "two nodes": lambda: igraph.Graph([(0, 1)]),
    "chain": lambda: igraph.Graph.Ring(1100, circular=False),
    "even ring": lambda: igraph.Graph.Ring(600),
    "odd ring": lambda: igraph.Graph.Ring(601),
    "star": lambda: igraph.Graph.Star(1500),
    "grid": lambda: igraph.Graph.Lattice([30, 40], circular=False),
    "binary tree": lambda: igraph.Graph.Tree(1400, 2),
    "complete": lambda: igraph.Graph.Full(530),
    "random": lambda: igraph.Graph.Erdos_Renyi(1500, m=2200),
    "regular": lambda: igraph.Graph.K_Regular(1200, 4),
    "bipartite": lambda: igraph.Graph.Random_Bipartite(1200, 300, m=2500),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes(shape):
    random.seed(1)  # igraph draws from this.
    assert_agrees_with_igraph(SHAPES[shape]())


def test_no_nodes():
    result = Graph([]).separation()
    assert (result.counts, result.component, result.components) == ([0], 0, 0)
    assert (result.mean, result.within_six) == (0, 0)
    assert Graph([]).diameter() == 0


@given(oracle.small_worlds(actors=24, films=14, max_credits=40))
def test_film_databases(tmp_path, credits):
    db = imdb(oracle.write(tmp_path, credits, uncredited=["Idle"]))
    edges = [(actor, (title, year)) for actor, title, year in credits]
    steps = {name: oracle.distances(edges, name) for name in db.actors()}
    groups = {frozenset(n for n in found if isinstance(n, str)) for found in steps.values()}
    result = separation(db)
    assert (result.component, result.components) == (max(map(len, groups)), len(groups))
    if result.component > 1:
        a, b = result.farthest
        (group,) = (each for each in groups if a in each)
        counts = Counter(steps[x][y] // 2 for x, y in combinations(group, 2))
        assert result.counts == [counts[links] for links in range(max(counts) + 1)]
        assert a < b and steps[a][b] == 2 * result.diameter


@pytest.mark.parametrize(
    ("file", "size", "mean", "diameter"),
    [("snap/facebook_combined.txt", 4039, 3.6925, 8), ("graphs/CA-GrQc.txt", 4158, 6.0494, 17)],
)
def test_known_values(file, size, mean, diameter):
    result = Graph.read(shared(file)).separation()
    assert (result.component, round(result.mean, 4), result.diameter) == (size, mean, diameter)


@pytest.fixture
def sampling(monkeypatch):
    monkeypatch.setattr(_folded, "_MAX_EXACT_WORK", 0)


def test_a_sample_is_seeded_and_accounts_for_every_pair(sampling):
    db = imdb()
    exact, sample = separation(db, exact=True), separation(db, threads=1)
    assert (exact.exact, sample.exact, sample.diameter_exact) == (True, False, True)
    assert sample == separation(db, threads=3)
    assert sum(sample.counts) == sum(exact.counts)
    assert sample.counts[:6] == pytest.approx(exact.counts[:6], rel=0.1)
    assert len(shortest_path(db, *sample.farthest, None)) == sample.diameter == exact.diameter
    assert "95% interval" in sample._repr_html_()


@pytest.mark.parametrize("oddity", ["a large tree", "a few remote nodes", "long distances"])
@pytest.mark.slow
def test_the_interval_holds_the_true_mean_about_95_times_in_100(sampling, monkeypatch, oddity):
    random.seed(2)
    if oddity == "a large tree":  # Its pairs are known without sampling.
        peer = igraph.Graph.Erdos_Renyi(2500, m=2900)
        peer.add_vertices(400)
        peer.add_edges([(0, leaf) for leaf in range(2500, 2900)])
    elif oddity == "long distances":  # With no work to spare, this gets the smallest sample.
        peer = igraph.Graph.Lattice([3, 400], circular=False)
        monkeypatch.setattr(_pair_counts, "MAX_WORK", 0)
    else:  # An even draw would miss these in most samples, and see no variance at all.
        peer = igraph.Graph.Hypercube(12)
        peer.add_vertices(6)
        peer.add_edges(pairwise([0, *range(4096, 4102)]))
    graph, hits = of_igraph(peer), 0
    mean = graph.separation(exact=True).mean
    for seed in range(200):
        monkeypatch.setattr(_pair_counts, "_SEED", seed)
        low, high = graph.separation().interval
        hits += low <= mean <= high
    assert 182 <= hits <= 198


def test_separate_searches_of_a_deep_graph_give_the_same_sample(sampling, monkeypatch):
    random.seed(3)
    peer = igraph.Graph.Ring(700)
    peer.add_vertices(400)  # These hang from the ring in trees.
    peer.add_edges([(node, random.randrange(node)) for node in range(700, 1100)])
    graph, separately = of_igraph(peer), _folded.FoldedGraph._run_separately
    monkeypatch.setattr(_diameter, "_SEARCHES_PER_BATCH", 1)
    with patch.object(_folded.FoldedGraph, "_run_separately", autospec=True) as spy:
        spy.side_effect = separately
        result = graph.separation()
    assert spy.called and (result.exact, result.diameter) == (False, peer.diameter())
    assert result == graph.separation(threads=3)
    monkeypatch.setattr(_folded, "_DEEP", 1000)
    assert result == graph.separation()


def test_a_few_sources_in_deep_components_are_searched_separately():
    random.seed(4)
    peer = igraph.Graph.Ring(700) + igraph.Graph.Lattice([2, 500], circular=False)
    peer.add_vertices(300)  # These hang from both components in trees.
    peer.add_edges([(node, random.randrange(node)) for node in range(1700, 2000)])
    peer += igraph.Graph.Star(5) + igraph.Graph(1)
    sources = [*random.sample(range(2000), 60), 2000, 2001, 2005, 2005]
    reached = [[d for d in row if d < float("inf")] for row in peer.distances(sources)]
    separately = _folded.FoldedGraph._run_separately
    with patch.object(_folded.FoldedGraph, "_run_separately", autospec=True) as spy:
        spy.side_effect = separately
        means = of_igraph(peer).mean_distances(sources)
    assert spy.called
    assert means.tolist() == [sum(row) / len(row) for row in reached]


def test_a_diameter_that_takes_too_long_is_called_a_bound(sampling, monkeypatch):
    monkeypatch.setattr(_separation, "MAX_WORK", 0)
    graph = of_igraph(igraph.Graph.Lattice([40, 40]))
    result = graph.separation()
    assert (result.diameter, result.diameter_exact) == (40, False)
    assert len(graph.path(*result.farthest)) == 41
    assert "Diameter at least 40" in result._repr_html_()


@pytest.mark.parametrize(
    ("peer", "expected"),
    [
        (igraph.Graph.Famous("Zachary"), 3.3178082191780827),
        (igraph.Graph.Full(5), 0.875),
        (igraph.Graph.Ring(30, circular=False), 20),
        (igraph.Graph.Ring(12, directed=True), 9.8),
        (igraph.Graph(), 0),
    ],
)
def test_the_effective_diameter_is_what_snap_6_gives(peer, expected):
    graph = Graph(peer.get_edgelist(), directed=peer.is_directed())
    assert graph.separation().effective_diameter == pytest.approx(expected)


def test_a_result_can_be_pickled_and_keeps_its_ids_as_text():
    result = Graph([("<b>", "x"), ("x", "y")]).separation()
    assert pickle.loads(pickle.dumps(result)) == result
    assert "between &lt;b&gt; and y" in result._repr_html_()
    assert repr(result).startswith("<Separation: Mean 1.3333 among")
    assert replace(result, counts=[0, 1, 0, 0, 0, 0, 2, 1]).within_six == 0.75


def test_the_commands(tmp_path):
    (tmp_path / "edges").write_text("1 2\n2 3\n2 4\n8 9\n")
    (tmp_path / "names").write_text("1 Ann\n2 Bo\n3 Cy\n4 Di\n")
    answer = json.loads(cli("graph", "separation", tmp_path / "edges", "--json")[0])
    a, b = answer.pop("farthest")
    assert {a, b} < {1, 3, 4}
    assert answer.pop("effective_diameter") == pytest.approx(1 + 4.4 / 6)
    assert answer == {
        "counts": [0, 3, 3], "mean": 1.5, "within_six": 1, "exact": True, "interval": None,
        "diameter": 2, "diameter_exact": True, "component": 4, "components": 2, "directed": False,
    }  # fmt: skip
    lines = cli("graph", "separation", tmp_path / "edges", "--names", tmp_path / "names")[0]
    assert "Mean 1.5000 among 4 nodes, in the largest of 2 components" in lines
    assert f"Diameter 2, between {a} ({['Ann', '', 'Cy'][a - 1]}) and {b}" in lines
    assert (
        json.loads(cli("separation", "--exact", "--json")[0])["counts"] == separation(imdb()).counts
    )
    assert "no films of those years" in cli("separation", "--years", "1850", status=1)[1]
