"""Finds the number of links between each of many pairs, on the cached graph."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from .._arguments import Years, as_limit, as_name, as_pairs, as_years
from .._engine.bidirectional import NO_LIMIT, BidirectionalSearch
from .._engine.levels import Engine, pointer
from .._engine.pair_distances import pair_distances
from .._errors import NotFoundError
from .._store.core import lib
from .._store.database import imdb, records_of
from .._store.records import NO_NAME, Records
from .._system.threads import parallel_map, thread_count
from .film_graph import FILM_GRAPH, film_graph
from .filter import Filter
from .search import first_path

_NAMES_PER_BATCH = 2048
# One search of the files takes as long as converting this many of their bytes to a graph.
_BYTES_PER_SEARCH = 1000

_SEARCHES: WeakKeyDictionary[Records, BidirectionalSearch] = WeakKeyDictionary()


def distances(
    db: imdb,
    pairs: Iterable[tuple[str, str]],
    max_links: int | None = None,
    *,
    years: Years | None = None,
    threads: int | None = None,
) -> NDArray[np.int32]:
    """Return the number of links between each pair, as an array, with -1 for no path.

    An unknown name raises NotFoundError, which names its row, counting from 0.

    Args:
        db: An open database.
        pairs: Pairs of exact names, or a data frame of two columns.
        max_links: A longer path counts as none. By default there is no limit.
        years: (first, last): use only the films of these years. None leaves an end open.
        threads: How many to use; by default, one for each core.
    """
    records = records_of(db)
    limit = as_limit(max_links, "max_links")
    years = as_years(years)
    threads = thread_count(threads)
    names = as_pairs(pairs, "pairs", "two names")
    ranks = _look_up_ranks(records, names, threads).reshape(-1, 2)
    database_bytes = sum(len(file.data) for file in records.files)
    graph_costs_more = len(ranks) * _BYTES_PER_SEARCH < database_bytes
    if graph_costs_more and (years or not FILM_GRAPH.ready(records)):
        paths = (
            first_path(records, source, target, limit, Filter(years))
            for source, target in zip(names[::2], names[1::2], strict=True)
        )
        return np.array([len(found) if found else -1 for found in paths], np.int32)
    return _distances_on_graph(records, film_graph(records, years), ranks, limit, threads)


def _look_up_ranks(records: Records, names: list[str], threads: int) -> NDArray[np.int32]:
    # A long list of pairs repeats its names, and each is looked up once.
    number_of: dict[object, int] = defaultdict(count().__next__)
    try:
        numbers = np.fromiter(map(number_of.__getitem__, names), np.intp, len(names))
    except TypeError:  # Something cannot be hashed. It is reported below, with its row.
        numbers = np.array([number_of[name if isinstance(name, str) else None] for name in names])
    distinct = [name if isinstance(name, str) else NO_NAME for name in number_of]
    distinct_ranks = np.empty(len(distinct), np.int32)

    def look_up(start: int) -> None:
        batch = distinct[start : start + _NAMES_PER_BATCH]
        found = pointer(distinct_ranks[start:], "int32_t")
        records.call(lib.sd_ranks, lambda *_: None, *records.encode_all(batch), len(batch), found)

    for _ in parallel_map(look_up, range(0, len(distinct), _NAMES_PER_BATCH), threads):
        pass
    ranks = distinct_ranks[numbers]
    # Looking up a failed name by itself raises the error that says what is wrong with it.
    for at in np.flatnonzero(ranks < 0).tolist():
        try:
            ranks[at] = records.locate(as_name(names[at], f"each name in row {at // 2}")).rank
        except NotFoundError as error:
            raise NotFoundError(f"row {at // 2}: {error}", error.suggestions) from None
    return ranks


def _distances_on_graph(
    records: Records, engine: Engine, ranks: NDArray[np.int32], limit: int | None, threads: int
) -> NDArray[np.int32]:
    indexes = engine.packed["indexes"][ranks]
    max_steps = NO_LIMIT if limit is None else min(2 * limit, NO_LIMIT)
    search = _SEARCHES.get(records)
    if search is None or search.engine is not engine:  # It may be that of other years.
        search = _SEARCHES[records] = BidirectionalSearch(engine)
    steps = pair_distances(search, indexes, threads, max_steps)
    # A link is two steps. An actor with one credit is represented by that film's node, and so is
    # one step further away than the node.
    depths = engine.member_depths(indexes)
    links: NDArray[np.int32] = (steps + depths[:, 0] + depths[:, 1]) // 2
    links[(steps < 0) | (links > max_steps // 2)] = -1
    links[ranks[:, 0] == ranks[:, 1]] = 0
    return links
