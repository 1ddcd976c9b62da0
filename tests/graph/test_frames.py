"""Graphs from data frames and from NetworkX, and back."""

from functools import partial

import networkx as nx
import pandas as pd
import polars as pl
import pytest

from imdb import GuessWarning, InputError, distances, imdb
from imdb.build import build
from imdb.graph import Graph

frames = pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame], ids=["pandas", "polars"])


@frames
@pytest.mark.parametrize(
    ("columns", "edges"),
    [
        ({"u1": [10, 20], "u2": [20, 30]}, [(10, 20), (20, 30)]),
        ({"u1": ["ab", "cd"], "u2": ["cd", "ef"]}, [("ab", "cd"), ("cd", "ef")]),
        ({"a": ["007", "7"], "b": ["7", "8"]}, [("007", "7"), ("7", "8")]),
        ({"a": [1.0, 2.0], "b": [2, 3]}, [(1, 2), (2, 3)]),
        ({"who": [1, 2], "what": ["Heat", "Heat"]}, [("1", "Heat"), ("2", "Heat")]),
        ({"weight": [9, 9], "target": [2, 3], "source": [1, 2]}, [(1, 2), (2, 3)]),
        ({"a": [], "b": []}, []),
    ],
)
def test_a_frame_has_a_row_for_each_edge(frame, columns, edges):
    assert list(Graph(frame(columns)).edges()) == edges


def test_the_types_that_pandas_gives_columns():
    edges = pd.DataFrame({"a": [1, 2], "b": [2, 3]}, index=["x", "y"])
    for kind in ("Int64", "uint64", "uint8", "category", "object", "float32"):
        assert list(Graph(edges.astype(kind)).edges()) == [(1, 2), (2, 3)], kind
    assert Graph(edges.astype("string")).nodes == ["1", "2", "3"]
    assert Graph(pd.DataFrame([[2**64 - 1, 1]], dtype="uint64")).nodes == ["1", str(2**64 - 1)]


@frames
@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"a": [1.0, 2.5], "b": [2, 3]}, "row 1: expected whole numbers, not '2.5,3'"),
        ({"a": [1], "b": [[2, 3]]}, "holds lists"),
        ({"actor": ["A"], "role": ["B"], "studio": ["C"]}, "which two"),
        ({"a": [1]}, "Its columns are a;"),
    ],
)
def test_a_frame_that_is_not_plainly_edges(frame, columns, cause):
    with pytest.raises(InputError, match=cause):
        Graph(frame(columns))


@frames
@pytest.mark.parametrize(
    ("columns", "edges", "warning"),
    [
        ({"a": [1, 2], "b": [2, None]}, [(1, 2)], "left out 1 row"),
        ({"u": ["a", "", "c"], "v": ["b", "c", "N/A"]}, [("a", "b")], "left out 2 rows"),
        (
            {"userId": [0, 2], "movieId": [5, 0]},
            [(0, 8), (2, 3)],
            "3 was added to each id of movieId$",
        ),
        ({"source": [1], "target": [2], "weight": [0.5]}, [(1, 2)], "weights were ignored"),
    ],
)
def test_what_is_assumed_of_a_frame_is_a_warning(frame, columns, edges, warning):
    with pytest.warns(GuessWarning, match=warning):
        assert list(Graph(frame(columns)).edges()) == edges


def test_a_named_index_is_a_column():
    edges = pd.DataFrame({"source": ["US", "US"], "target": ["CA", "MX"], "n": 5, "year": 1990})
    for frame in (edges.groupby(["source", "target"]).sum(), edges.iloc[:, :3].set_index("source")):
        assert list(Graph(frame).edges()) == [("CA", "US"), ("MX", "US")]


def test_what_is_nearly_a_frame_says_what_to_pass(tmp_path):
    lazy = pl.LazyFrame({"a": ["Cher"], "b": ["Cher"]})
    for use in (Graph, partial(distances, imdb()), partial(build, output=tmp_path)):
        with pytest.raises(TypeError, match=r"frame\.collect\(\)"):
            use(lazy)
    with pytest.raises(TypeError, match="a data frame"):
        build({"Sheet1": pd.DataFrame()}, tmp_path)
    with pytest.raises(InputError, match="row 2: a list of films"):
        build(pd.DataFrame({"Actor": ["Al"], "Film": [["Heat"]], "Year": [1995]}), tmp_path)


@pytest.mark.parametrize("size", [2, 3, 5])
def test_an_adjacency_frame_is_not_taken_for_edges(size):
    with pytest.raises(InputError, match="from_scipy"):
        Graph(nx.to_pandas_adjacency(nx.path_graph("abcde"[:size])))


def test_networkx_there_and_back():
    borders = nx.Graph([("US", "CA"), ("US", "MX")])
    borders.add_node("CU", label="Cuba")
    graph = Graph(borders)
    assert (graph.nodes, graph.find("cuba")) == (["CA", "CU", "MX", "US"], "CU")
    assert nx.utils.graphs_equal(graph.to_networkx(), borders)
    club = nx.karate_club_graph()
    back = Graph(nx.MultiGraph(club)).to_networkx()
    assert {*map(type, back)} == {int}
    assert nx.utils.edges_equal(back.edges, club.edges)
    with pytest.raises(InputError, match="relabel_nodes"):
        Graph(nx.grid_2d_graph(2, 2))
