"""A graph's table of measures is compared with NetworkX's, and its betweenness with igraph's too."""

import json
import random
from math import comb

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import cli, shared

from imdb import InputError
from imdb._engine import betweenness as _betweenness
from imdb._native import lib
from imdb.graph import Graph

EVERY_SIMD = range(lib.sd_widest_simd() + 1)


def close_to(values):
    return pytest.approx(values, rel=1e-11, abs=1e-15)


def assert_agrees_with_networkx(peer):
    peer.remove_edges_from(list(nx.selfloop_edges(peer)))
    table = Graph(peer, directed=peer.is_directed()).centrality(betweenness=True)
    nodes = list(table.pop("node"))
    assert nodes == sorted(peer)

    members = {}
    for node, number in zip(nodes, table.pop("component"), strict=True):
        members.setdefault(number, set()).add(node)
    find = nx.strongly_connected_components if peer.is_directed() else nx.connected_components
    assert sorted(map(sorted, members.values())) == sorted(map(sorted, find(peer)))
    sizes = [len(members[number]) for number in range(len(members))]
    assert sizes == sorted(sizes, reverse=True)

    expected = {
        "degree": peer.degree,
        "closeness": nx.closeness_centrality(peer),
        "harmonic": nx.harmonic_centrality(peer),
        "eccentricity": {v: max(nx.shortest_path_length(peer, v).values()) for v in peer},
        "betweenness": nx.betweenness_centrality(peer),
    }
    assert list(table) == list(expected)
    for column, values in expected.items():
        assert table[column].tolist() == close_to([values[node] for node in nodes]), column


@given(
    st.lists(st.tuples(st.integers(0, 44), st.integers(0, 44)), max_size=80),
    st.sampled_from([nx.Graph, nx.DiGraph]),
)
def test_random_graphs(edges, kind):
    assert_agrees_with_networkx(kind(edges))


@given(st.lists(st.integers(1, 5), min_size=1, max_size=70), st.integers(0, 3), st.randoms())
def test_deep_trees_with_a_few_cycles(steps_back, cycles, rng):
    edges = [(node, max(node - back, 0)) for node, back in enumerate(steps_back, 1)]
    edges += [rng.sample(range(len(edges) + 1), 2) for _ in range(cycles)]
    assert_agrees_with_networkx(nx.Graph(edges))


def test_a_deep_core_of_few_roots_which_is_searched_separately():
    assert_agrees_with_networkx(nx.path_graph(134))


@pytest.mark.parametrize("simd", EVERY_SIMD)
@pytest.mark.parametrize("shape", ["sparse", "dense", "bipartite", "directed", "grid", "ring"])
def test_every_instruction_set_and_any_number_of_threads(monkeypatch, simd, shape):
    monkeypatch.setattr(_betweenness, "SIMD", simd)
    random.seed(1)
    peer = {
        "sparse": lambda: igraph.Graph.Erdos_Renyi(1500, m=1700),
        "dense": lambda: igraph.Graph.Erdos_Renyi(600, m=20_000),
        "bipartite": lambda: igraph.Graph.Random_Bipartite(300, 900, m=2000),
        "directed": lambda: igraph.Graph.Erdos_Renyi(900, m=2000, directed=True),
        "grid": lambda: igraph.Graph.Lattice([40, 40], circular=False),  # It has over 2^64 paths.
        "ring": lambda: igraph.Graph.Ring(601),  # Its batches are halved.
    }[shape]()
    size, directed = peer.vcount(), peer.is_directed()
    graph = Graph([*peer.get_edgelist(), *((v, v) for v in range(size))], directed=directed)
    values = graph.centrality(betweenness=True, threads=1)["betweenness"]
    pairs = comb(size - 1, 2) * (2 if directed else 1)
    assert (values * pairs).tolist() == pytest.approx(peer.betweenness(), rel=1e-11)
    assert values.tolist() == graph.centrality(betweenness=True, threads=3)["betweenness"].tolist()


def diamonds(count, width):
    """Each step of this chain has `width` ways. Its joints are the multiples of width + 1."""
    step = width + 1
    return Graph(
        (joint + end, joint + way)
        for joint in range(0, count * step, step)
        for way in range(1, step)
        for end in (0, step)
    )


@pytest.mark.slow
@pytest.mark.parametrize("count", [600, 1000], ids=["2^1200 paths", "2^2000 paths"])
def test_more_paths_than_a_double_can_count(count):
    if count == 1000 and np.finfo(np.longdouble).max == np.finfo(float).max:
        pytest.skip("this machine's long double is a double")
    graph = diamonds(count, 4)
    through = graph.centrality(betweenness=True)["betweenness"] * comb(len(graph) - 1, 2)
    before = 5 * np.arange(1, count)
    # A joint also has half of the paths between the ways on each side of it.
    assert through[5:-1:5] == close_to(before * (len(graph) - 1 - before) + comb(4, 2))
    assert through[6:-1:5] == close_to((before + 1) * (len(graph) - 5 - before) / 4)


@pytest.mark.slow
def test_more_paths_than_anything_can_count_are_refused():
    core = diamonds(20_000, 2)._engine
    brandes = _betweenness._Brandes(
        core, np.arange(core.nodes), np.ones(core.nodes, np.uint32), True
    )
    end = np.array([core.packed["indexes"][0]], np.uint32)
    with pytest.raises(InputError, match="too many shortest paths to count"):
        brandes.run(end, _betweenness.ffi.new("int *"))


def test_an_isolated_pair_does_not_rank_first():
    table = Graph([(1, 2), (2, 3), (3, 4), (4, 5), (8, 9)]).centrality()
    assert table["node"][table["closeness"].argmax()] == 3
    assert table["component"].tolist() == [0, 0, 0, 0, 0, 1, 1]


@pytest.mark.parametrize("edges", [[], [(1, 2), (2, 3)], [("a", "b"), ("b", "c")]])
def test_frames_take_the_table_as_it_is(edges):
    graph = Graph(edges)
    table = graph.centrality(betweenness=True)
    assert pd.DataFrame(table).shape == pl.DataFrame(table).shape == (len(graph), 7)
    table["node"][:] = table["node"][::-1]
    assert list(graph.nodes) == sorted(graph.nodes)


def test_facebook():
    graph = Graph.read(shared("snap/facebook_combined.txt"))
    table = graph.centrality(betweenness=True)
    assert (table["betweenness"].argmax(), table["closeness"].argmax()) == (107, 107)
    assert table["betweenness"][107] == pytest.approx(0.480518, abs=1e-6)


@pytest.mark.slow
def test_the_command(tmp_path):
    (file := tmp_path / "g.txt").write_text("1 2\n2 3\n3 4\n3 5\n4 5\n5 6\n8 9\n")
    (names := tmp_path / "names.txt").write_text("3\t=Three\n")
    lines = cli("graph", "centrality", file, "--names", names, "--limit", 2)[0].splitlines()
    assert lines == [
        "The most central nodes (undirected)",
        "   component  degree  closeness  harmonic  eccentricity  node",
        "1          0       3     0.5102      4.00             2  3 (=Three)",
        "2          0       3     0.4464      3.83             3  5",
    ]
    answer = json.loads(cli("graph", "centrality", file, "--by", "eccentricity", "--json")[0])
    assert [row["node"] for row in answer.pop("best")] == [3, 5, 2, 4, 6, 1, 8, 9]
    assert answer == {"by": "eccentricity", "count": 8, "directed": False}

    expected = pl.DataFrame(Graph.read(file, names=names).centrality(betweenness=True))
    readers = {"t.parquet": pl.read_parquet, "t.json": pl.read_json, "t.csv": pl.read_csv}
    for name, read in readers.items():
        cli(
            "graph", "centrality", file, "--names", names, "--by=betweenness", "-o", tmp_path / name
        )
        saved = read(tmp_path / name)
        assert saved["betweenness"].is_sorted(descending=True)
        assert saved.sort("node").drop("name").equals(expected.drop("name"))
        assert saved["name"][0] == ("'=Three" if name == "t.csv" else "=Three")
    assert cli("graph", "centrality", file, "-o", "-")[0].startswith("node\tcomponent\t")


@pytest.mark.slow
def test_equal_measures_are_listed_in_the_order_of_their_ids(tmp_path):
    edges = igraph.Graph.Lattice([7, 9]).get_edgelist()
    (file := tmp_path / "torus.txt").write_text("".join(f"{a} {b}\n" for a, b in edges))
    best = json.loads(cli("graph", "centrality", file, "--by", "betweenness", "--json")[0])["best"]
    assert [row["node"] for row in best] == list(range(10))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("output", "cause"),
    [("t.xlsx", "cannot write this format"), ("none/t.csv", "no such folder"), ("g.txt", "input")],
)
def test_a_bad_output_is_refused_before_the_graph_is_read(tmp_path, output, cause):
    (file := tmp_path / "g.txt").write_bytes(b"\0 not a graph")
    assert cause in cli("graph", "centrality", file, "-o", tmp_path / output, status=2)[1]
