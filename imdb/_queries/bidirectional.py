"""The bridge to csrc/paths: one path, a batch of them, or every shortest path between two actors.

The C search knows about years and about records to avoid, but not about `via`. See via.py for that.
"""

import sys
from collections.abc import Callable, Iterator
from typing import Any, Literal, TypeVar

from .._arguments import as_limit, as_name
from .._errors import DatabaseError
from .._store.core import NoSuchRecord, ffi, lib
from .._store.records import MAX_YEAR, Records, new_tuple, read_list, read_texts
from .._values import film, link, path, unchecked_path
from .filter import NO_FILTER, Filter

T = TypeVar("T")

_NO_LIMIT = 2**32 - 1

# Looking these up takes long enough to show in a search of a few microseconds.
_sd_shortest_path, _unpack, _NULL = lib.sd_shortest_path, ffi.unpack, ffi.NULL


def find_path(
    records: Records, source: str, target: str, max_links: int | None, path_filter: Filter
) -> path | None:
    """Return the first shortest path in stored order, or None."""
    return _call_search(
        records, _sd_shortest_path, _read_path, source, target, max_links, path_filter
    )


def find_paths(
    records: Records, names: list[str], max_links: int | None, path_filter: Filter
) -> Iterator[path | Literal[False] | None]:
    """Search between each two names now, in one call into C, and make each path when it is wanted.

    Paths that are dropped as they come then cost the garbage collector nothing.
    False stands for a pair that failed. Give that pair to `find_path`, which raises the reason.
    """
    pairs = len(names) // 2
    lengths = ffi.new("int32_t[]", pairs)

    def read(records: Records, scratch: Any) -> Iterator[path | Literal[False] | None]:
        texts, years = read_texts(records, scratch), read_list(scratch.years)
        return _make_paths(texts, years, _unpack(lengths, pairs))

    arguments = *records.encode_all(names), pairs, link_limit(max_links)
    c_filter = _c_filter(records, path_filter)
    return records.call(lib.sd_shortest_paths, read, *arguments, c_filter, lengths) or iter(())


def path_along(records: Records, offsets: list[int]) -> path:
    """Return the path through these records, which alternate between actors and films."""
    found = records.call(lib.sd_label_path, _read_path, offsets, len(offsets))
    assert found is not None
    return found


class PathDag:
    """The records on all the shortest paths, as the directed acyclic graph of csrc/paths/paths.h.

    A *node* is a record's index in `offsets`. The source is node 0, and the target is the last.
    """

    def __init__(self, records: Records, scratch: Any) -> None:
        result = scratch.offsets
        self._data: bytes = ffi.buffer(result.items, 4 * result.count)[:]
        self._nodes, steps, self._limbs = self._words[:3]
        self._steps_at = 4 + 3 * self._nodes
        self._counts_at = self._steps_at + steps

    @property
    def _words(self) -> memoryview:
        """Made afresh each time, since a stored memoryview could not be pickled."""
        return memoryview(self._data).cast("I")

    @property
    def offsets(self) -> memoryview:
        return self._words[3 : 3 + self._nodes]

    @property
    def depths(self) -> memoryview:
        return self._words[3 + self._nodes : 3 + 2 * self._nodes]

    def successors(self, node: int) -> memoryview:
        """Return the nodes that are one step nearer the target, in stored order."""
        words, at = self._words, 3 + 2 * self._nodes + node
        return words[self._steps_at + words[at] : self._steps_at + words[at + 1]]

    def path_count(self, node: int) -> int:
        """Return the number of paths from this node to the target."""
        at = self._counts_at + node * self._limbs
        return int.from_bytes(self._data[4 * at : 4 * (at + self._limbs)], sys.byteorder)

    def layers(self) -> list[set[int]]:
        """Return the offsets at each depth."""
        layers: list[set[int]] = [set() for _ in range(self.depths[-1] + 1)]
        for offset, depth in zip(self.offsets, self.depths, strict=True):
            layers[depth].add(offset)
        return layers


def find_dag(
    records: Records, source: str, target: str, max_links: int | None, path_filter: Filter
) -> PathDag | None:
    """Return all the shortest paths, or None if there are none."""
    return _call_search(records, lib.sd_all_paths, PathDag, source, target, max_links, path_filter)


def link_limit(max_links: object) -> int:
    """Check a caller's `max_links`, and return it as a number that C can take."""
    if max_links is None:
        return _NO_LIMIT
    if type(max_links) is int and 0 <= max_links <= _NO_LIMIT:
        return max_links
    limit = as_limit(max_links, "max_links")
    return _NO_LIMIT if limit is None else min(limit, _NO_LIMIT)


def _call_search(
    records: Records,
    function: Any,
    read: Callable[[Records, Any], T],
    source: str,
    target: str,
    max_links: int | None,
    path_filter: Filter,
) -> T | None:
    start = records.encode(as_name(source, "source"))
    end = records.encode(as_name(target, "target"))
    limit, c_filter = link_limit(max_links), _NULL
    if path_filter is not NO_FILTER:
        path_filter.check_ends(source, target)
        c_filter = _c_filter(records, path_filter)
    try:
        return records.call(function, read, start, len(start), end, len(end), limit, c_filter)
    except NoSuchRecord:
        pass
    for name in (source, target):
        records.locate(name)  # This raises the error that names the unknown actor.
    raise DatabaseError(f"{records.folder}: the files changed during a search")


def _c_filter(records: Records, path_filter: Filter) -> Any:
    if path_filter is NO_FILTER:
        return _NULL
    years, actors, films, _ = path_filter
    first, last = years or (None, None)
    if first is None or not 0 <= first <= MAX_YEAR:
        first = MAX_YEAR if first and first > 0 else 0
    if last is None or not 0 <= last <= MAX_YEAR:
        last = 0 if last and last < 0 else MAX_YEAR
    avoided = [records.locate(item).offset for item in actors + films]
    return ffi.new("sd_filter *", (first, last, (len(actors), len(films)), avoided))


def _read_path(records: Records, scratch: Any) -> path:
    texts = read_texts(records, scratch)
    return _make_path(texts, _unpack(scratch.years.items, len(texts)), 0, len(texts))


def _make_paths(
    texts: list[str], years: list[int], lengths: list[int]
) -> Iterator[path | Literal[False] | None]:
    end = 0
    for length in lengths:
        if length >= 0:
            start, end = end, end + 2 * length + 1
            yield _make_path(texts, years, start, end)
        else:
            yield None if length == lib.SD_PAIR_HAS_NO_PATH else False


def _make_path(texts: list[str], years: list[int], start: int, end: int) -> path:
    """Make a path from this range of labels, which alternate between actors and films."""
    links = []
    for at in range(start + 1, end, 2):
        movie = new_tuple(film, (texts[at], years[at]))
        links.append(new_tuple(link, (texts[at - 1], movie, texts[at + 1])))
    return unchecked_path(texts[start], tuple(links))
