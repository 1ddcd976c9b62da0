"""A bidirectional search of a graph must give the same answers as a search from one end."""

import random
from itertools import product

import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import cli

from imdb import InputError, NotFoundError
from imdb._engine import pair_distances as _pair_distances
from imdb.graph import Graph

NODE = st.integers(0, 40)


def least_path(edges, source, target):
    """Search the whole graph from the source, then walk back from the target by the least ids."""
    level = oracle.distances(edges, source)
    if target not in level:
        return None
    path = [target]
    while path[0] != source:
        neighbours = (b for edge in edges for a, b in (edge, edge[::-1]) if a == path[0])
        path.insert(0, min(node for node in neighbours if level[node] == level[path[0]] - 1))
    return path


@given(
    st.lists(st.tuples(NODE, NODE), min_size=1, max_size=70), st.sampled_from([int, "ñ{}".format])
)
def test_a_graphs_paths_and_distances(edges, rename):
    edges = [(rename(a), rename(b)) for a, b in edges]
    graph = Graph(edges)
    nodes = sorted({node for edge in edges for node in edge})
    pairs = [*product(nodes[:9], nodes[-9:])]
    expected = [least_path(edges, *pair) for pair in pairs]
    assert [graph.path(*pair) for pair in pairs] == expected
    assert graph.distances(pairs).tolist() == [len(path or ()) - 1 for path in expected]


@pytest.mark.parametrize("divisor", [10**-9, 10**9], ids=["bidirectional", "full bfs"])
@pytest.mark.parametrize("count", [700, 1500, 6000])
@pytest.mark.slow
def test_larger_graphs_with_hubs_leaves_and_repeated_edges(monkeypatch, count, divisor):
    monkeypatch.setattr(_pair_distances, "_FULL_BFS_COST_DIVISOR", divisor)
    rng = random.Random(count)
    edges = [(int(900 * rng.random() ** 3), rng.randrange(900)) for _ in range(count)]
    graph = Graph(edges + edges[:99] * 5)
    ends = graph.nodes.tolist()
    pairs = [(rng.choice(ends[-6:]), rng.choice(ends)) for _ in range(40)]
    pairs += [pair[::-1] for pair in pairs]
    expected = [least_path(edges, *pair) for pair in pairs]
    assert [graph.path(*pair) for pair in pairs] == expected
    assert graph.distances(np.array(pairs), threads=3).tolist() == [
        len(p or ()) - 1 for p in expected
    ]


def test_a_graph_names_the_row_of_an_unknown_id():
    for graph, known, unknown in [
        (Graph([(1, 2)]), 1, 7),
        (Graph([(1, 2)]), 1, "1"),
        (Graph([("a", "b")]), "a", "c"),
    ]:
        with pytest.raises(NotFoundError, match="row 1: no node"):
            graph.distances([(known, known), (known, unknown)])
        with pytest.raises(TypeError, match="row 1: a node must be"):
            graph.distances([(known, known), (known, None)])
        assert graph.distances([]).shape == (0,)


@given(
    st.lists(st.tuples(st.integers(0, 15), st.integers(0, 15)), max_size=40),
    st.sets(st.integers(2, 15), max_size=4),
)
def test_avoiding_nodes_is_like_removing_them(edges, avoid):
    edges = [*edges, *((node, node) for node in range(16))]
    graph, without = Graph(edges), Graph([edge for edge in edges if avoid.isdisjoint(edge)])
    before = graph.path(0, 1)
    assert graph.path(0, 1, avoid=avoid) == without.path(0, 1)
    assert graph.path(0, 1) == before


def test_what_may_be_avoided(tmp_path):
    graph = Graph([("ann", "bo"), ("bo", "cy"), ("ann", "di"), ("di", "cy")])
    assert graph.path("ann", "cy", avoid="bo") == ["ann", "di", "cy"]
    with pytest.raises(InputError, match="cannot avoid cy, which is one end"):
        graph.path("ann", "cy", avoid=["cy"])
    with pytest.raises(NotFoundError):
        graph.path("ann", "cy", avoid=["eve"])
    graph.save(tmp_path / "g")
    path = "graph", "path", tmp_path / "g", "ann", "cy", "--avoid", "bo"
    assert cli(*path)[0].split() == ["Distance", "2", "(undirected)", "ann", "di", "cy"]
    assert '"reason": "filtered"' in cli(*path, "--avoid", "di", "--json", status=1)[0]
    assert "--avoid does not go with --spark" in cli(*path, "--spark", "local", status=2)[1]
