"""Every public function validates its arguments before it does any work."""

import multiprocessing
import pickle
import shutil
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import oracle
import pytest
from support import CONFORMANCE

import imdb as package
from imdb import (
    DatabaseError,
    InputError,
    NotFoundError,
    actors_at,
    all_paths,
    bfs,
    center,
    check,
    film,
    imdb,
    info,
    names,
    paths_between,
    shortest_path,
    top,
    why_no_path,
)
from imdb._ids import as_id
from imdb.build import build, download, export
from imdb.graph import Graph
from imdb.live import HttpConnections, Index, degrees
from imdb.web import create_app

CLERKS = film("Clerks", 1993)
TABLE = CONFORMANCE / "three" / "credits.tsv"
GRAPH = Graph([(1, 2), (2, 3)])
NAME, FILM = "an actor's name", r"a film, such as film\("


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda db: db.cast("Clerks"), FILM),
        (lambda db: db.cast("Cher"), FILM),
        (lambda db: db.cast("Up"), FILM),
        (lambda db: db.cast(("Clerks", "1993")), FILM),
        (lambda db: db.cast((1993, "Clerks")), FILM),
        (lambda db: db.getCast("Cher", []), FILM),
        (lambda db: db.getCast(CLERKS, None), "a list to append to"),
        (lambda db: db.credits(CLERKS), NAME),
        (lambda db: db.credits(b"Cher"), NAME),
        (lambda db: db.getCredits(CLERKS, []), NAME),
        (lambda db: film("Clerks", "1993") in db, FILM),
        (lambda db: shortest_path(db, CLERKS, "Cher"), f"source must be {NAME}"),
        (lambda db: all_paths(db, "Cher", None), f"target must be {NAME}"),
        (lambda db: bfs.shortest_path(db, "Cher", CLERKS), f"target must be {NAME}"),
        (lambda db: shortest_path(db, "Cher", "Madonna", avoid=[CLERKS]), "go in avoid_films"),
        (lambda db: all_paths(db, "Cher", "Madonna", avoid=CLERKS), "go in avoid_films"),
        (lambda db: why_no_path(db, "Cher", "Madonna", avoid_films=["Liberace"]), FILM),
        (lambda db: shortest_path(db, "Cher", "Madonna", avoid_films="Clerks"), FILM),
        (lambda db: paths_between(db, [], avoid=[CLERKS]), "go in avoid_films"),
        (lambda db: paths_between(db, "Cher", "Madonna"), "whole number"),
        (lambda db: paths_between(db, "pairs.csv"), "a list of pairs"),
        (lambda db: shortest_path(db, "Cher", "Madonna", years=1990), r"\(first, last\)"),
        (lambda db: shortest_path(db, "Cher", "Madonna", years="1990-"), r"\(first, last\)"),
        (lambda db: shortest_path(db, "Cher", "Madonna", 2.5), "max_links must be a whole"),
        (lambda db: all_paths(db, "Cher", "Madonna")["0"], "an index must be a whole"),
        (lambda db: center(db, CLERKS), NAME),
        (lambda db: actors_at(db, CLERKS, 1), NAME),
        (lambda db: actors_at(db, "Cher", "1"), "links must be a whole"),
        (lambda db: top(db, threads="2"), "threads must be a whole"),
        (lambda db: names.resolve(db, CLERKS), "what a person typed"),
        (lambda db: names.find_films(db, CLERKS), "what a person typed"),
        (lambda db: names.complete(db, "ch", None), "limit must be a whole"),
        (lambda db: shortest_path("data", "Cher", "Madonna"), "an open database"),
        (lambda db: bfs.shortest_path("data", "Cher", "Madonna"), "an open database"),
        (lambda db: paths_between("data", []), "an open database"),
        (lambda db: names.find("data", "cher"), "an open database"),
        (lambda db: info("data"), "an open database"),
        (lambda db: create_app("data"), "an open database"),
        (lambda db: export("out.csv", db), "an open database"),
        (lambda db: check(db), "directory must be a path"),
        (lambda db: imdb(7), "directory must be a path"),
        (lambda db: build(TABLE, None), "output must be a path"),
        (lambda db: build([7], "out"), "a source must be a path"),
        (lambda db: build(TABLE, "out", columns="abc"), "columns must be a list"),
        (lambda db: build(TABLE, "out", years=1990), r"\(first, last\)"),
        (lambda db: download(None), "dataset must be a string"),
        (lambda db: Graph("edges.txt"), r"Graph\.read opens a file"),
        (lambda db: Graph(["US", "CA"]), "a pair of ids"),
        (lambda db: Graph([(1, 2, 0.5)]), "a pair of ids"),
        (lambda db: Graph.from_scipy([[0, 1], [1, 0]]), "a SciPy or NumPy matrix"),
        (lambda db: GRAPH.levels([1]), "an integer or a string"),
        (lambda db: Graph([("a", "b")]).mean_distances("ab"), "a list of ids"),
        (lambda db: degrees({1: [2]}, 1, 2), "a function"),
        (lambda db: degrees(list, None, 2), "an integer or a string"),
        (lambda db: degrees(list, 1, 2, deadline="1"), "a number of seconds"),
        (lambda db: HttpConnections(None), "url must be a string"),
        (lambda db: Index("redis://127.0.0.1"), "a client"),
    ],
)
def test_a_wrong_type_says_what_to_pass(three, call, advice, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(TypeError, match=advice):
        call(three)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "call",
    [
        lambda db: bfs.shortest_path(db, "Cher", "Madonna", -1),
        lambda db: paths_between(db, [], threads=0),
        lambda db: names.find(db, "cher", -1),
        lambda db: actors_at(db, "Cher", -1),
        lambda db: top(db, candidates=0),
        lambda db: check(db.directory, limit=-1),
        lambda db: build(TABLE, "out", years=(2000, 1990)),
        lambda db: imdb("a\0b"),
        lambda db: degrees(list, 1, 2, retries=-1),
    ],
)
def test_a_value_out_of_range_is_an_input_error(three, call):
    with pytest.raises(InputError):
        call(three)


@pytest.mark.parametrize("number", [np.int64, np.uint16, np.int32, float])
def test_numpy_integers_give_what_integers_give(three, tmp_path, number):
    def answers(n):
        folder = tmp_path / n.__name__
        path_filter = {"years": (n(1990), n(1999)), "avoid_films": [("Moonstruck", n(1988))]}
        return [
            three.cast(film("Clerks", n(1993))),
            shortest_path(three, "Cher", "Madonna", n(2), **path_filter),
            bfs.shortest_path(three, "Cher", "Madonna", n(2)),
            all_paths(three, "Cher", "Liberace", n(1))[n(1)],
            [*paths_between(three, [("Cher", "Madonna")], n(2), threads=n(2), **path_filter)],
            center(three, "Cher", threads=n(2)),
            actors_at(three, "Cher", n(1)),
            top(three, n(2), candidates=n(2)),
            check(three.directory, limit=n(1)),
            names.find(three, "cher", n(1)) + names.complete(three, "ch", n(1)),
            build(TABLE, folder, columns=[n(1), n(2), n(3)], years=(n(1990), None), unknown_year=n(2000)).credits,
            degrees({1: [2], 2: [1]}.get, 1, 2, n(1), concurrency=n(1), max_calls=n(2), retries=n(0)),
        ]  # fmt: skip

    assert repr(answers(number)) == repr(answers(int))


def test_arrays_and_iterators_serve_as_lists(three):
    for wrap in (np.array, iter, set):
        blocked = {"avoid": wrap(["Liberace"]), "years": np.array([1990, 1999])}
        assert why_no_path(three, "Cher", "Madonna", **blocked) == ("filtered", 1)
    assert len(shortest_path(three, "Cher", "Madonna", avoid_films=("Moonstruck", 1988))) == 2
    assert len(shortest_path(three, np.str_("Cher"), "Madonna", float("inf"), avoid=None)) == 1
    assert GRAPH.path(np.int8(1), np.uint64(3)) == [1, GRAPH.find(np.int64(2)), 3]


def test_a_bad_pair_is_that_pairs_error(three):
    bad = [(None, "Cher"), ("Cher", float("nan")), ("Cher", CLERKS), None, "ab", ("Cher",)]
    *errors, unknown, last = paths_between(
        three, [*bad, ("Cher", "?"), np.array(["Cher", "Madonna"])]
    )
    assert [(type(e), str(e)[:9]) for e in errors] == [
        (InputError, f"pairs[{i}]:") for i in range(6)
    ]
    assert (type(unknown), len(last)) == (NotFoundError, 1)
    assert None not in three and float("nan") not in three


def test_paths_have_a_length_and_slices(tmp_path):
    credits = [
        (f"A{i + end}", f"F{i}-{j}", 2000) for i in range(21) for j in range(10) for end in (0, 1)
    ]
    db = imdb(oracle.write(tmp_path, credits))
    paths = all_paths(db, "A0", "A2")
    listed = [*paths]
    assert len(paths) == len(listed) == 100
    for part in (slice(3), slice(-2, None), slice(None, None, -7), slice(5, 2), slice(90, 900)):
        assert paths[part] == listed[part]
    assert [*reversed(paths)] == listed[::-1]
    assert len(all_paths(db, "A0", "A9")) == 0

    vast = all_paths(db, "A0", "A21", None)
    assert vast[10**21 - 2 :] == [vast[-2], vast[-1]]
    with pytest.raises(OverflowError, match=r"use \.count"):
        len(vast)


def test_a_database_and_a_graph_go_to_other_processes(three):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        found = pool.map(partial(package.shortest_path, three, "Cher"), ["Madonna", "Liberace"])
        assert [chain.target for chain in found] == ["Madonna", "Liberace"]
        assert pool.submit(GRAPH.path, 1, 3).result() == [1, 2, 3]


def test_a_pickle_outlives_a_change_of_directory_and_a_graphs_file(tmp_path, monkeypatch):
    monkeypatch.chdir(CONFORMANCE)
    db = imdb("three")
    monkeypatch.chdir(tmp_path)
    assert "Cher" in pickle.loads(pickle.dumps(db))
    db.close()
    with pytest.raises(DatabaseError, match="closed"):
        pickle.dumps(db)

    file = shutil.copy(CONFORMANCE.parent / "stored" / "version-1.graph", tmp_path / "g")
    graph = Graph.read(file)
    pickled = pickle.dumps(graph)
    file.unlink()
    assert [*pickle.loads(pickled).edges()] == [*graph.edges()] != []


def test_an_integer_id_is_any_that_fits_in_64_bits():
    edges = [2**63 + step * 10**power for step in (-1, 0, 1) for power in range(19)]
    for number in (sign * (edge + off) for edge in edges for sign in (1, -1) for off in (-1, 0, 1)):
        assert as_id(str(number)) == (number if -(2**63) <= number < 2**63 else str(number))
