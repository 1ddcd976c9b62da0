"""Every kind of BFS step and every thread count is compared with a naive search."""

import gc
import os
import random
import signal
import threading
from collections import Counter

import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

from imdb import InputError, top
from imdb._engine import csr as _csr
from imdb._engine import folded as _folded
from imdb._engine.betweenness import paths_through
from imdb._engine.levels import BreadthFirstSearch
from imdb._native import lib
from imdb.graph import Graph, _relabel

STEPS = [lib.SD_ANY_STEP, lib.SD_QUEUE_STEP, lib.SD_PUSH_STEP, lib.SD_PULL_STEP]
EDGES = st.lists(st.tuples(st.integers(0, 70), st.integers(0, 70)), min_size=1, max_size=120)


def random_edges(nodes, count, seed=1):
    rng = random.Random(seed)
    return [(int(nodes * rng.random() ** 2), rng.randrange(nodes)) for _ in range(count)]


def assert_every_kernel_agrees(edges, source):
    graph, found = Graph(edges), oracle.distances(edges, source)
    expected = [found.get(node, -1) for node in graph.nodes.tolist()]
    assert graph.levels(source).tolist() == expected
    for step in STEPS:
        for threads in (1, 2, 7):
            levels = np.full(len(graph), -1, np.int32)
            counts = BreadthFirstSearch(graph._engine, threads, levels, step).run(
                graph._ids.index(source)
            )
            assert levels[graph._ids.indexes].tolist() == expected
            assert dict(enumerate(counts)) == Counter(found.values())


@given(EDGES)
def test_small_graphs(edges):
    assert_every_kernel_agrees(edges, edges[0][0])


@pytest.mark.parametrize(("nodes", "count"), [(64, 500), (60_000, 50_000), (40_000, 300_000)])
@pytest.mark.slow
def test_large_graphs_packed_in_many_buckets(monkeypatch, nodes, count):
    monkeypatch.setattr(_csr, "_ARCS_PER_BUCKET", 20_000)
    monkeypatch.setattr(_relabel, "_EDGES_PER_CHUNK", 7000)
    assert_every_kernel_agrees(random_edges(nodes, count), 0)


def test_a_long_chain():
    graph = Graph(np.arange(200_001).repeat(2)[1:-1].reshape(-1, 2))
    assert graph.center(0).counts == [1] * 200_001
    assert graph.path(5000, 0) == list(range(5000, -1, -1))


@pytest.mark.parametrize("simd", range(lib.sd_widest_simd() + 1))
@pytest.mark.parametrize("count", [600, 9000])
def test_many_sources_at_once(monkeypatch, simd, count):
    monkeypatch.setattr(_folded, "SIMD", simd)
    edges = random_edges(700, count)
    graph = Graph(edges)
    sources = graph.nodes.tolist() + graph.nodes.tolist()[:100]
    found = [oracle.distances(edges, source).values() for source in sources[::7]]
    means = graph.mean_distances(sources, threads=2)
    assert means[::7].tolist() == [sum(each) / len(each) for each in found]
    assert graph.mean_distances(sources[:3]).tolist() == [graph.center(s).mean for s in sources[:3]]


@given(EDGES, st.sampled_from([lambda n: n, lambda n: (n - 30) * 10**16, lambda n: f"ñ{n}"]))
def test_paths_under_dense_sparse_and_text_ids(edges, rename):
    edges = [(rename(a), rename(b)) for a, b in edges]
    graph, source = Graph(edges), edges[0][0]
    found = oracle.distances(edges, source)
    assert list(graph.nodes) == sorted({node for edge in edges for node in edge})
    assert graph.edge_count == len({frozenset(edge) for edge in edges if len({*edge}) == 2})
    for target in list(graph.nodes)[:8]:
        path = graph.path(source, target)
        assert (path and (path[0], path[-1], len(path) - 1)) == (
            (source, target, found[target]) if target in found else None
        )
        assert all(
            step in edges or step[::-1] in edges
            for step in zip(path or (), (path or ())[1:], strict=False)
        )


def test_to_and_from_scipy():
    sparse = pytest.importorskip("scipy.sparse", reason="needs SciPy")

    matrix = sparse.coo_array(([2.5, 1, 0, 1], ([0, 3, 1, 2], [3, 1, 2, 2])), shape=(5, 5))
    graph = Graph.from_scipy(matrix, directed=False)
    assert graph.levels(0).tolist() == [0, 2, -1, 1, -1]
    assert np.argwhere(graph.to_scipy().toarray()).tolist() == [[0, 3], [1, 3], [3, 0], [3, 1]]
    assert len(Graph.from_scipy(sparse.coo_array((2, 3)))) == 5


@pytest.mark.parametrize("edges", [[(1, "a")], [(1.5, 2)], [(2**63, 1)], [("a\0", "b")]])
def test_ids_that_cannot_be_kept_apart(edges):
    with pytest.raises(InputError):
        Graph(edges)


def test_an_empty_graph():
    graph = Graph([])
    assert (len(graph), graph.edge_count, 0 in graph) == (0, 0, False)


@pytest.mark.filterwarnings("ignore:.*fork")
def test_it_works_in_a_forked_child(edges):
    graph = Graph(random_edges(40_000, 300_000))
    expected = graph.center(0, threads=4), top(edges, threads=4)
    if not (child := os.fork()):
        os._exit(int((graph.center(0, threads=4), top(edges, threads=4)) != expected))
    assert os.waitpid(child, 0)[1] == 0


@pytest.mark.parametrize("work", ["means", "separation", "pairs", "centrality", "betweenness"])
@pytest.mark.slow
def test_ctrl_c_stops_work_that_would_take_hours(work, request):
    gc.disable()  # Python drops an interrupt that lands in Hypothesis's gc callback.
    request.addfinalizer(gc.enable)
    chain = Graph(np.arange(1_000_001).repeat(2)[1:-1].reshape(-1, 2))
    ends = np.arange(100_000)
    threading.Timer(0.5, signal.pthread_kill, [threading.get_ident(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        if work == "pairs":
            chain.distances(np.column_stack((ends, 10**6 - ends)))
        elif work == "centrality":
            chain.centrality()
        elif work == "betweenness":
            folded = _folded.fold_all(chain._engine, chain._engine.components(None))
            paths_through(folded, None, progress=False)
        elif work == "separation":
            chain.separation(exact=True)
        else:
            chain.mean_distances(ends)
