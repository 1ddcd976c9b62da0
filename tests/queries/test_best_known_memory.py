"""Choosing the best-known path takes memory in proportion to the path's length."""

import tracemalloc

import oracle

from imdb import imdb
from imdb._queries.best_known import diverse_path_indexes
from imdb._queries.filter import Filter
from imdb._queries.layers import layers_for
from imdb._store.database import records_of


def peak_bytes(folder, links):
    credits = [(f"A {film + end}", f"F {film}", 2000) for film in range(links) for end in (0, 1)]
    records = records_of(imdb(oracle.write(folder, credits)))
    layers = layers_for(records, "A 0", f"A {links}", None, Filter())
    assert list(diverse_path_indexes(records, layers)) == [0]  # This fills the caches.
    tracemalloc.start()
    try:
        next(diverse_path_indexes(records, layers))
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_chain_ten_times_as_long_takes_ten_times_the_memory(tmp_path):
    assert peak_bytes(tmp_path / "long", 2000) < 15 * peak_bytes(tmp_path / "short", 200)
