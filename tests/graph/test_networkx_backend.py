"""The NetworkX backend must give NetworkX's own results and exceptions."""

import copy
import inspect
import os
import pickle
import re
import subprocess
import sys
import warnings

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from imdb.graph import _networkx_backend as backend

pytestmark = pytest.mark.filterwarnings("error:Note. conversions to backend graphs")

NODES = [0, 1, "1", 2.5, (1, 2), (3, 4), frozenset({1}), b"x", "", -7, 10**30]
CALLS = [
    (nx.average_shortest_path_length, {}),
    (nx.average_shortest_path_length, {"method": "dijkstra"}),
    (nx.closeness_centrality, {}),
    (nx.closeness_centrality, {"wf_improved": False}),
    (nx.closeness_centrality, {"u": (1, 2)}),
    (nx.wiener_index, {}),
    (nx.diameter, {}),
    (nx.diameter, {"usebounds": True}),
    (nx.all_pairs_shortest_path_length, {}),
    (nx.betweenness_centrality, {}),
    (nx.betweenness_centrality, {"normalized": False, "seed": 1}),
    (nx.betweenness_centrality, {"endpoints": True}),
    (nx.betweenness_centrality, {"endpoints": True, "normalized": False}),
    (nx.harmonic_centrality, {}),
    (nx.harmonic_centrality, {"nbunch": [(1, 2), -7, "absent"]}),
    (nx.eccentricity, {}),
    (nx.eccentricity, {"v": (1, 2)}),
    (nx.eccentricity, {"v": [-7, (1, 2)]}),
    (nx.eccentricity, {"v": 99}),
    (nx.barycenter, {}),
    *((f, {"usebounds": b}) for f in (nx.radius, nx.center, nx.periphery) for b in (False, True)),
]


class Close(dict):
    def __eq__(self, other):
        return dict(self) == pytest.approx(dict(other), rel=1e-12, abs=1e-15)


def outcome(function, graph, **arguments):
    try:
        result = function(graph, **arguments)
    except (nx.NetworkXException, ValueError) as error:
        return type(error), str(error)
    if function is nx.all_pairs_shortest_path_length:
        return [(source, lengths, [*lengths.values()]) for source, lengths in result]
    if function in (nx.betweenness_centrality, nx.harmonic_centrality):  # Sums round differently.
        kinds = [(node, type(value)) for node, value in result.items()]
        return kinds, Close(result)
    return repr(result)  # This compares types, and the order of a dict, as well as values.


@given(
    st.lists(st.tuples(st.sampled_from(NODES), st.sampled_from(NODES)), max_size=25),
    st.sampled_from([nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph]),
    st.booleans(),
)
def test_any_hashable_nodes(edges, kind, as_view):
    graph = kind(edges)
    graph = graph.subgraph(NODES[3:]) if as_view else graph
    for function, arguments in CALLS:
        ours = outcome(function, graph, backend="six_degrees", **arguments)
        assert ours == outcome(function, graph, **arguments)


@pytest.mark.parametrize(
    "graph",
    [
        nx.karate_club_graph(),
        nx.random_labeled_tree(40, seed=1),
        nx.path_graph(6),
        nx.lollipop_graph(5, 9),
        nx.grid_2d_graph(5, 6),
        nx.disjoint_union_all([nx.path_graph(3)] * 300),
    ],
)
def test_graphs_of_many_shapes(graph):
    for function, arguments in CALLS:
        ours = outcome(function, graph, backend="six_degrees", **arguments)
        assert ours == outcome(function, graph, **arguments)


@pytest.mark.parametrize("seed", range(3))
def test_a_strongly_connected_graph(seed):
    graph = nx.gnm_random_graph(40, 30, seed, directed=True)
    nx.add_cycle(graph, [*graph, (1, 2)])
    for function, arguments in CALLS:
        ours = outcome(function, graph, backend="six_degrees", **arguments)
        assert ours == outcome(function, graph, **arguments)


@pytest.mark.parametrize(
    ("function", "graph", "arguments"),
    [
        (nx.diameter, nx.path_graph(3), {"weight": "weight"}),
        (nx.diameter, nx.path_graph(3), {"e": {0: 5}}),
        (nx.wiener_index, nx.path_graph(3), {"weight": lambda *_: 2}),
        (nx.closeness_centrality, nx.path_graph(3), {"distance": "km"}),
        (nx.closeness_centrality, nx.path_graph(3), {"unknown": 1}),
        (nx.average_shortest_path_length, nx.path_graph(3), {"method": "floyd-warshall"}),
        (nx.all_pairs_shortest_path_length, nx.path_graph(3), {"cutoff": 1}),
        (nx.betweenness_centrality, nx.path_graph(3), {"k": 2}),
        (nx.betweenness_centrality, nx.path_graph(3), {"weight": "km"}),
        (nx.harmonic_centrality, nx.path_graph(3), {"sources": [0]}),
        (nx.eccentricity, nx.path_graph(3), {"sp": {}}),
        (nx.barycenter, nx.path_graph(3), {"weight": "km"}),
    ],
)
def test_what_is_declined(function, graph, arguments):
    with pytest.raises(NotImplementedError, match="six_degrees"):
        function(graph, backend="six_degrees", **arguments)


def test_an_argument_of_a_later_networkx_is_accepted_at_its_default(monkeypatch):
    def later(G, u=None, distance=None, wf_improved=True, *, new=None): ...

    monkeypatch.setattr(backend, "_their_signature", lambda name: inspect.signature(later))
    graph = nx.path_graph(3)
    assert backend.can_run("closeness_centrality", (graph,), {"new": None}) is True
    assert backend.can_run("closeness_centrality", (graph,), {"new": 1}) == "new is not supported"
    assert backend.closeness_centrality(backend.convert_from_nx(graph), 1, new=None) == 1


@pytest.fixture
def conversions(monkeypatch):
    """Give the backend priority, and list the graphs that it is handed."""
    graphs, convert = [], backend.convert_from_nx
    monkeypatch.setattr(
        backend, "convert_from_nx", lambda graph, **_: graphs.append(graph) or convert(graph)
    )
    with nx.config.backend_priority(algos=["six_degrees"]):
        yield graphs


RING = nx.cycle_graph(100)


@pytest.mark.parametrize(
    ("is_ours", "function", "graph", "arguments"),
    [
        (True, nx.closeness_centrality, RING, {}),
        (True, nx.betweenness_centrality, RING, {}),
        (True, nx.barycenter, RING, {}),
        (True, nx.eccentricity, RING, {"v": range(50)}),
        (True, nx.diameter, RING, {"usebounds": True}),
        (False, nx.closeness_centrality, RING, {"u": 0}),
        (False, nx.eccentricity, RING, {"v": 0}),
        (False, nx.harmonic_centrality, RING, {"nbunch": [0, 1]}),
        (False, nx.closeness_centrality, nx.cycle_graph(9), {}),
        (False, nx.center, nx.path_graph(100), {}),
        (False, nx.radius, RING, {"usebounds": True}),
    ],
)
def test_with_priority_it_leaves_what_networkx_does_sooner(
    conversions, is_ours, function, graph, arguments
):
    ours = outcome(function, graph, **arguments)
    assert bool(conversions) == is_ours
    assert ours == outcome(function, graph, backend="networkx", **arguments)


def test_a_view_with_a_one_way_edge_is_declined(conversions):
    view = nx.subgraph_view(RING, filter_edge=lambda a, b: (a, b) != (1, 0))
    with pytest.raises(NotImplementedError):
        nx.closeness_centrality(view, backend="six_degrees")
    assert nx.closeness_centrality(view) == nx.closeness_centrality(view, backend="networkx")


def test_a_graph_that_was_converted_can_still_be_changed_copied_and_pickled():
    graph = nx.path_graph(5)
    assert nx.diameter(graph, backend="six_degrees") == 4
    for other in (copy.deepcopy(graph), pickle.loads(pickle.dumps(graph)), graph):
        assert nx.diameter(other, backend="six_degrees") == 4
        other.add_edge(0, 4)
        assert nx.diameter(other, backend="six_degrees") == 2


def test_views_follow_the_graph_behind_them():
    graph = nx.MultiGraph(nx.cycle_graph(6))
    part = graph.edge_subgraph([(0, 1, 0), (1, 2, 0), (2, 3, 0)])
    assert nx.diameter(part, backend="six_degrees") == 3
    view = graph.subgraph(range(5))
    assert nx.diameter(view, backend="six_degrees") == 4
    graph.add_edge(0, 4)
    assert nx.diameter(view, backend="six_degrees") == 2


def test_importing_networkx_imports_nothing_of_ours():
    code = "import sys, networkx; print('six_degrees' in networkx.config.backends, 'imdb' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "True False\n"


THEIR_TESTS = [
    "shortest_paths.tests.test_generic",
    "shortest_paths.tests.test_unweighted",
    "centrality.tests.test_closeness_centrality",
    "centrality.tests.test_betweenness_centrality",
    "centrality.tests.test_harmonic_centrality",
    "tree.tests.test_distance_measures",
    "tests.test_distance_measures",
    "tests.test_wiener",
]

# This plugin names each of their tests in which a graph is handed to us.
PLUGIN = """
import os
from imdb.graph import _networkx_backend as backend
convert, reached = backend.convert_from_nx, set()
def spy(*args, **kwargs):
    reached.add(os.environ.get("PYTEST_CURRENT_TEST", "").rpartition(" ")[0])
    return convert(*args, **kwargs)
backend.convert_from_nx = spy
def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"{len(reached - {''})} tests reached the backend")
"""


@pytest.mark.slow
def test_networkx_own_tests(tmp_path):
    pytest.importorskip("scipy", reason="NetworkX needs SciPy to test a backend")
    (tmp_path / "spy.py").write_text(PLUGIN)
    modules = [f"networkx.algorithms.{name}" for name in THEIR_TESTS]
    result = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-p", "spy", "-p", "no:cacheprovider", "--pyargs", *modules],
        cwd=tmp_path,
        env={**os.environ, "NETWORKX_TEST_BACKEND": "six_degrees", "NETWORKX_FALLBACK_TO_NX": "1"},
        capture_output=True,
        text=True,
    )  # fmt: skip
    assert result.returncode == 0, result.stdout
    reached = re.search(r"(\d+) tests reached the backend", result.stdout)
    assert int(reached[1]) >= 100
    # A warning is the one kind of note that reaches the summary from another process.
    report = f"NetworkX {nx.__version__}: {result.stdout.splitlines()[-1]}; {reached[0]}"
    warnings.warn(report, stacklevel=1)
