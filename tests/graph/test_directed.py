"""Every question about a directed graph is compared with igraph's answer."""

import pickle
import random
from collections import Counter
from itertools import product
from math import comb
from unittest.mock import patch

import igraph
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import shared

from imdb._engine import csr, directed_diameter, folded, levels, pair_counts, pair_distances
from imdb._native import lib
from imdb.graph import Graph

STEPS = [lib.SD_ANY_STEP, lib.SD_QUEUE_STEP, lib.SD_PUSH_STEP, lib.SD_PULL_STEP]


def of_igraph(peer):
    loops = [(node, node) for node in range(peer.vcount())]
    return Graph(peer.get_edgelist() + loops, directed=peer.is_directed())


def distances_of(peer):
    return np.nan_to_num(np.array(peer.distances(), float), posinf=-1).astype(int)


def assert_paths_agree(graph, peer, source, target, avoid=()):
    """Ours come in order of their ids from the target back, and `path` gives the first."""
    peer = peer.copy().simplify()
    peer.delete_edges([edge for node in avoid for edge in peer.incident(node, "all")])
    expected = sorted(peer.get_all_shortest_paths(source, target), key=lambda path: path[::-1])
    paths = graph.all_paths(source, target, avoid=avoid)
    assert (list(paths), paths.count) == (expected, len(expected))
    assert graph.path(source, target, avoid=avoid) == next(iter(expected), None)
    assert [paths.index(path) for path in expected[:20]] == list(range(len(expected)))[:20]


def assert_separation_agrees(graph, peer, matrix):
    result, components = graph.separation(), peer.connected_components("strong")
    assert (result.component, result.components) == (max(components.sizes()), len(components))
    assert result.directed and result.exact and result.diameter_exact
    if result.component == 1:
        assert (result.counts, result.farthest, graph.diameter()) == ([0], None, 0)
        return
    members = components[components.membership[result.farthest[0]]]
    assert result.counts == [0, *np.bincount(matrix[np.ix_(members, members)].ravel())[1:]]
    assert result.farthest[1] in members
    assert matrix[result.farthest] == result.diameter == graph.diameter()
    for pivots in (0, 1, 1000):
        with patch.object(directed_diameter, "_PIVOTS", pivots):
            assert graph.diameter() == result.diameter


def assert_agrees(peer):
    graph, matrix, size = of_igraph(peer), distances_of(peer), peer.vcount()
    links = sorted({(a, b) for a, b in peer.get_edgelist() if a != b})
    assert (graph.directed, list(graph.edges()), graph.edge_count) == (True, links, len(links))
    some = random.Random(size).sample(range(size), min(size, 6))
    for node, step in zip(some, STEPS * 2, strict=False):
        assert graph.levels(node).tolist() == matrix[node].tolist()
        assert graph.levels(node, reverse=True).tolist() == matrix[:, node].tolist()
        reaching = matrix[matrix[:, node] >= 0, node]
        assert graph.center(node, reverse=True).counts == np.bincount(reaching).tolist()
        counts = levels.BreadthFirstSearch(graph._engine, 2, step=step).run(graph._ids.index(node))
        assert counts == np.bincount(matrix[node][matrix[node] >= 0]).tolist()
    pairs = [*product(some, range(size)), *product(range(size), some)]
    for divisor in (10**-9, 10**9):
        with patch.object(pair_distances, "_FULL_BFS_COST_DIVISOR", divisor):
            assert graph.distances(pairs).tolist() == [matrix[pair] for pair in pairs]
    for source, target in product(some[:4], some[2:]):
        assert_paths_agree(graph, peer, source, target)
    means = np.ma.masked_less(matrix, 0).mean(axis=1).tolist()
    for simd in range(lib.sd_widest_simd() + 1):
        with patch.object(folded, "SIMD", simd):
            assert graph.mean_distances(graph.nodes).tolist() == pytest.approx(means)
    assert graph.mean_distances(some).tolist() == pytest.approx([means[node] for node in some])
    assert_separation_agrees(graph, peer, matrix)


LINKS = st.lists(st.tuples(st.integers(0, 39), st.integers(0, 39)), max_size=90)


@given(st.integers(1, 40), LINKS)
def test_random_graphs(size, links):
    assert_agrees(igraph.Graph(size, [(a % size, b % size) for a, b in links], directed=True))


@given(st.randoms(use_true_random=False), st.booleans())
def test_long_paths_with_links_that_lead_far_back(rng, directed):
    links = [(node, node + rng.randint(1, 3)) for node in range(40) for _ in range(2)]
    links += [(node, max(node - rng.randint(1, 9), 0)) for node in range(40) if directed]
    peer = igraph.Graph(43, links, directed=directed)
    graph = of_igraph(peer)
    for _ in range(6):
        source, target, *avoid = rng.sample(range(43), rng.randint(2, 5))
        assert_paths_agree(graph, peer, source, target, avoid)


def sparse(size, count, keep=lambda a, b: True):
    rng = random.Random(count)
    links = [(int(size * rng.random() ** 2), rng.randrange(size)) for _ in range(count)]
    return igraph.Graph(size, [link for link in links if keep(*link)], directed=True)


def ring_with_a_tail():
    return igraph.Graph.Ring(300, directed=True) + 200 + [(n, n + 1) for n in range(299, 499)]


SHAPES = {
    "cycle": lambda: igraph.Graph.Ring(600, directed=True),
    "chain": lambda: igraph.Graph.Ring(600, directed=True, circular=False),
    "deep, with a way out": ring_with_a_tail,
    "every link mutual": lambda: sparse(300, 500).as_undirected().as_directed(),
    "star": lambda: igraph.Graph.Star(700, "in"),
    "DAG": lambda: sparse(700, 5000, lambda a, b: a < b),
    "many strong components": lambda: sparse(900, 40_000, lambda a, b: a // 30 == b // 30 or (a < b and b % 50 == 0)),
    "near the threshold": lambda: sparse(1200, 1900),
    "dense": lambda: sparse(600, 30_000),
}  # fmt: skip


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.slow
def test_shapes(monkeypatch, shape):
    monkeypatch.setattr(csr, "_ARCS_PER_BUCKET", 2000)
    assert_agrees(SHAPES[shape]())


@pytest.mark.parametrize("shape", ["deep, with a way out", "near the threshold"])
def test_a_sample_counts_only_the_strong_component(monkeypatch, shape):
    graph = of_igraph(SHAPES[shape]())
    exact = graph.separation()
    monkeypatch.setattr(folded.FoldedGraph, "is_affordable", lambda self: False)
    monkeypatch.setattr(pair_counts, "_SAMPLE_SIZE", 1024)
    sampled = graph.separation()
    assert not sampled.exact and sampled.diameter == exact.diameter
    assert sum(sampled.counts) == exact.component * (exact.component - 1)
    assert sampled.mean == pytest.approx(exact.mean, rel=0.02)


def test_a_cycle_too_deep_for_a_recursive_search():
    ring = np.arange(300_000)
    graph = Graph(np.column_stack((ring, np.roll(ring, -1))), directed=True)
    assert graph.diameter() == 299_999 == len(graph.path(1, 0)) - 1


def test_more_paths_than_could_be_listed():
    grid = igraph.Graph.Lattice([40, 40], circular=False, directed=True, mutual=False)
    paths = of_igraph(grid).all_paths(0, 1599)
    assert paths.count == comb(78, 39)
    assert paths.index(paths[-1]) == paths.count - 1
    assert [len(path) for path in paths[10**20 : 10**20 + 2]] == [79, 79]
    assert not any(each in paths for each in ([], [0, 1599], ["0"], None, paths[0][::-1]))
    assert not of_igraph(grid).all_paths(1599, 0)


def test_direction_survives_every_form(tmp_path):
    pytest.importorskip("scipy", reason="needs SciPy")
    links = [(0, 1), (1, 0), (1, 2), (3, 1)]
    graph = Graph(links, directed=True)
    graph.save(tmp_path / "g")
    copies = [Graph(graph.to_networkx()), Graph.from_scipy(graph.to_scipy())]
    copies += [Graph.read(tmp_path / "g"), pickle.loads(pickle.dumps(graph))]
    assert [(each.directed, list(each.edges())) for each in copies] == [(True, links)] * 4
    assert repr(graph) == "<Graph: 4 nodes, 4 directed edges>"
    undirected = Graph.read(tmp_path / "g", directed=False)
    assert (list(undirected.edges()), undirected.path(2, 3)) == (
        [(0, 1), (1, 2), (1, 3)],
        [2, 1, 3],
    )


@pytest.mark.parametrize(
    ("name", "directed", "expected"),
    [
        ("Wiki-Vote.txt", None, (7115, 103_689, 1300, 2.879283, 9)),
        ("wikispeedia-links.tsv", True, (4592, 119_772, 4051, 3.181301, 9)),
    ],
)
def test_real_graphs(name, directed, expected):
    graph = Graph.read(shared(f"directed/{name}"), directed=directed)
    found = graph.separation()
    assert (
        len(graph),
        graph.edge_count,
        found.component,
        round(found.mean, 6),
        found.diameter,
    ) == expected
    assert graph.diameter() == found.diameter
    peer, rng = igraph.Graph.TupleList(graph.edges(), directed=True), random.Random(1)
    ids = peer.vs["name"]
    for a, b in (rng.sample(range(len(ids)), 2) for _ in range(100)):
        paths = [[ids[node] for node in path] for path in peer.get_all_shortest_paths(a, b)]
        assert Counter(map(tuple, graph.all_paths(ids[a], ids[b]))) == Counter(map(tuple, paths))
