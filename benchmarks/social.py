"""Generate a social graph with heavy-tailed degrees, communities and shuffled ids."""

from pathlib import Path

import duckdb
import numpy as np

MEAN_DEGREE = 55  # Friendster's


def generate(path: Path, edges: int) -> None:
    """Write a SNAP edge list. Repeats leave a little under `edges` distinct ones."""
    rng, nodes = np.random.default_rng(1), 2 * edges // MEAN_DEGREE
    popularity = np.cumsum(np.minimum(rng.pareto(1.3, nodes) + 0.2, 100))
    popularity /= popularity[-1]
    ids = rng.permutation(nodes).astype(np.int32)
    here = np.sort(rng.random(edges))
    reach = rng.choice([1000 / nodes, 20_000 / nodes, 1], edges, p=[0.6, 0.3, 0.1])
    there = (here + reach * rng.standard_normal(edges)) % 1
    table = {"a": ids[popularity.searchsorted(here)], "b": ids[popularity.searchsorted(there)]}
    with duckdb.connect() as sql:
        sql.execute("SET enable_progress_bar = false")
        sql.register("edges", table)
        sql.execute(rf"COPY edges TO '{path}' (FORMAT csv, DELIMITER '\t', HEADER false)")
