"""Many pairs of actors at once must give the same answers as one pair at a time."""

import contextlib
import gc
import sys
from itertools import product

import numpy as np
import oracle
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from imdb import (
    DatabaseError,
    InputError,
    NotFoundError,
    all_paths,
    distances,
    film,
    imdb,
    paths_between,
    shortest_path,
)
from imdb._queries import distances as distances_module
from imdb._store.database import open_with
from imdb.graph import Graph


@given(
    oracle.small_worlds(actors=20, max_credits=30), st.sampled_from([None, 0, 1, 2]), st.booleans()
)
def test_batches_agree_with_single_searches(tmp_path, monkeypatch, credits, limit, on_the_graph):
    monkeypatch.setattr(distances_module, "_BYTES_PER_SEARCH", 10**9 if on_the_graph else 0)
    monkeypatch.setenv("IMDB_CACHE", "/dev/null/none")
    db = imdb(
        oracle.write(
            tmp_path, [*credits, ("Zoë", "F0", 1990)], encoding="latin-1", uncredited=["Idle"]
        )
    )
    pairs = [*product(db.actors(), repeat=2)]
    expected = [shortest_path(db, *pair, limit) for pair in pairs]
    assert [*paths_between(db, pairs, limit)] == expected
    assert distances(db, pairs, limit).tolist() == [len(path) if path else -1 for path in expected]


def test_a_filter_in_a_batch(edges):
    pairs = [("Link 0", "Link 2"), ("Link 1", "Link 2"), ("Link 2", "Link 4")]
    blocked, refused, found = paths_between(edges, pairs, avoid=["Link 1"])
    assert (blocked, type(refused), len(found)) == (None, InputError, 2)
    assert {type(each) for each in paths_between(edges, pairs, avoid=["Nobody"])} == {NotFoundError}


def test_distances_name_the_row_of_a_bad_pair(three):
    good = ("Cher", "Madonna")
    with pytest.raises(NotFoundError, match='row 9000: no actor named "Nobody"'):
        distances(three, [good] * 9000 + [("Cher", "Nobody")])
    for bad in [("Cher", None), "ab", ("Cher", film("Clerks", 1993))]:
        with pytest.raises(TypeError, match="row 1"):
            distances(three, [good, bad])
    assert distances(three, []).dtype == distances(three, np.array([good])).dtype == np.int32


def test_queries_leak_no_objects_even_when_they_fail(edges, tmp_path):
    files = oracle.encode([("Ann", "X", 2000), ("Bob", "X", 2000), ("Eve", "Y", 2000)])

    damaged = open_with(
        oracle.save(tmp_path, [files[0], files[1][:20] + b"\xff" * 4 + files[1][24:]]), probe=False
    )

    def ask():
        for name in ("Link 2", "Zoë Ångström", "Nobody", "\ud800"):
            for db, call in [
                (edges, lambda db, name=name: [db.cast(movie) for movie in db.credits(name)]),
                (edges, lambda db, name=name: shortest_path(db, name, "de Lower", avoid="Link 1")),
                (edges, lambda db, name=name: all_paths(db, name, "Link 4")[:1]),
                (damaged, lambda db: db.cast(("X", 2000))),
            ]:
                with contextlib.suppress(NotFoundError, DatabaseError):
                    call(db)
            list(paths_between(edges, [(name, "Link 4"), (7, "Link 4")], threads=1))

    def blocks():
        for _ in range(300):
            ask()
        gc.collect()
        sys._clear_type_cache()  # It keeps up to 4,096 names of attributes alive.
        return sys.getallocatedblocks()

    before = blocks()
    assert blocks() - before < 100


frames = pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame], ids=["pandas", "polars"])


@frames
def test_pairs_in_a_frame(frame):
    db = imdb()
    pairs = frame({"ab": ["Kevin Bacon", "Cher"], "cd": ["Meryl Streep", "Cher"]})
    assert distances(db, pairs).tolist() == [1, 0]
    assert [len(path) for path in paths_between(db, pairs)] == [1, 0]
    assert Graph([(1, 2), (2, 3)]).distances(frame({"a": [1, 2], "b": [3, 3]})).tolist() == [2, 1]
