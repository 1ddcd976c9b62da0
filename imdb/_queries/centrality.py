"""Measures how central every actor of a database is."""

import numpy as np

from .._arguments import Years, as_years
from .._engine.centrality import Columns, measure_centrality
from .._store.database import imdb, records_of
from .centers import names_at_ranks
from .film_graph import film_graph


def centrality(
    db: imdb,
    *,
    betweenness: bool = False,
    years: Years | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> Columns:
    """Return every actor's measures, exactly, as a dict of columns in stored order.

    They are `name`, `component`, `degree`, `closeness`, `harmonic` and `eccentricity`. Distances
    are in links, and `degree` counts co-stars.

    Args:
        db: An open database.
        betweenness: Add each actor's share of the shortest chains between other actors. That takes
            10 to 50 times as long as the rest.
        years: (first, last): use only the films of these years, and the actors in them.
        threads: How many to use; by default, one for each core.
        progress: Show how far it has got, on stderr.
    """
    records = records_of(db)
    engine = film_graph(records, as_years(years), progress)
    indexes = engine.packed["indexes"]
    ranks = np.flatnonzero(engine.weights[indexes])
    table: Columns = {"name": names_at_ranks(records, ranks)}
    return table | measure_centrality(engine, indexes[ranks], betweenness, threads, progress)
