"""Finding a graph's nodes by their ids and names.

A node's *rank* is its position in the order of the ids, and its *index* is the engine's number.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import Any
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from .._arguments import as_iterable, as_text, wrong_type
from .._engine.levels import pointer
from .._engine.packed import Packed
from .._errors import InputError, NotFoundError, inexact_name_error
from .._system.forks import cached_attribute
from ._relabel import Node, as_node
from ._suggest import near

ID_TYPES = (int, str, np.integer)
_PLAIN_TYPES = (int, str)
_MAX_HASHED_IDS = 1 << 16


class NodeIds:
    """`indexes` has each node's index, by rank. The other tables are made when first needed."""

    def __init__(self, packed: Packed) -> None:
        self._packed = packed
        self.indexes: NDArray[np.uint32] = packed["indexes"]

    @cached_attribute
    def nodes(self) -> NDArray[np.int64] | list[str]:
        integers = len(self._packed["integer_ids"]) == len(self.indexes)
        return self._packed["integer_ids"] if integers else self._packed.texts("text_ids")

    @cached_attribute
    def names(self) -> list[str]:
        packed = self._packed
        return packed.texts("names") if len(packed["names"]) else []

    @cached_attribute
    def ranks(self) -> NDArray[np.int32]:
        """For each index in the engine's arrays, the node's rank in `nodes`."""
        ranks = np.zeros(len(self.indexes), np.int32)
        ranks[self.indexes] = np.arange(len(self.indexes))
        return ranks

    @cached_attribute
    def ranks_pointer(self) -> Any:
        return pointer(self.ranks, "int32_t")

    @cached_attribute
    def by_rank(self) -> Sequence[Node]:
        """`nodes`, in a form whose items are Python's own integers, and quick to get at."""
        return self.nodes if isinstance(self.nodes, list) else self.nodes.data

    @cached_attribute
    def _index_of(self) -> dict[Node, int]:
        """In a small graph, a binary search for an id would take as long as finding a path."""
        if len(self.indexes) > _MAX_HASHED_IDS:
            return {}
        return dict(zip(self.by_rank, self.indexes.tolist(), strict=True))

    def _near(self, text: str) -> list[str]:
        ids = self.nodes if isinstance(self.nodes, list) else []
        return near(text, [*ids, *self.names])

    def find_rank(self, node: Any) -> int | None:
        ids: Sequence[Any] = self.by_rank
        if isinstance(node, str) != isinstance(ids, list):
            return None
        if type(node) is int and 0 <= node < len(ids) and ids[node] == node:  # as is common
            return node
        rank = bisect_left(ids, node)
        return rank if rank < len(ids) and ids[rank] == node else None

    def rank(self, node: Node) -> int:
        if not isinstance(node, ID_TYPES):
            raise wrong_type("a node", "its id: an integer or a string", node)
        rank = self.find_rank(node)
        if rank is None:
            message = f"no node {node!r} in {self._packed.name}"
            if isinstance(node, str):
                raise inexact_name_error(message, "Ids are exact.", lambda: self._near(node))
            raise NotFoundError(message)
        return rank

    def index(self, node: Node) -> int:
        if type(node) in _PLAIN_TYPES and (index := self._index_of.get(node)) is not None:
            return index
        return self.indexes.item(self.rank(node))

    def indexes_of(self, ids: Any, ids_per_row: int | None = None) -> NDArray[np.uint32]:
        """Return the indexes of many ids. If they are rows of a table, an error names the row."""
        nodes, indexes = self.nodes, np.zeros(len(ids), np.uint32)
        unsure: Iterable[int] = range(len(ids))
        if len(nodes) and not isinstance(nodes, list) and (given := _as_integers(ids)) is not None:
            ranks = nodes.searchsorted(given).clip(max=len(nodes) - 1)
            indexes, unsure = self.indexes[ranks], np.flatnonzero(nodes[ranks] != given).tolist()
        elif isinstance(nodes, list) and isinstance(ids, list) and ids == nodes:
            return self.indexes
        for at in unsure:
            try:
                indexes[at] = self.index(ids[at])
            except (NotFoundError, TypeError) as error:
                if ids_per_row is None:
                    raise
                error.args = (f"row {at // ids_per_row}: {error.args[0]}",)
                raise
        return indexes

    def avoided(self, avoid: object, ends: tuple[int, int]) -> list[int]:
        if avoid is None:
            return []
        ids = [avoid] if isinstance(avoid, ID_TYPES) else avoid
        indexes = list(map(self.index, as_iterable(ids, "avoid", "a list of ids")))
        for end in set(ends).intersection(indexes):
            node = self.by_rank[self.ranks[end]]
            raise InputError(f"cannot avoid {node}, which is one end of the path")
        return indexes

    def find(self, text: str) -> Node:
        text = str(text) if isinstance(text, int | np.integer) else as_text(text, "text")
        for spelling in (text, normalize("NFC", text), normalize("NFD", text)):
            id = as_node(spelling, integers=not isinstance(self.nodes, list))
            if self.find_rank(id) is not None:
                return id
        wanted = normalize("NFC", text).strip().casefold()
        names = [name.strip().casefold() for name in self.names] if wanted else []
        matches = [self.by_rank[rank] for rank, name in enumerate(names) if name == wanted]
        if len(matches) > 1:
            ids = ", ".join(map(str, matches[:10]))
            raise InputError(f'several nodes are named "{text}"; give one of their ids: {ids}')
        if matches:
            return matches[0]
        message = f'no node "{text[:300]}" in {self._packed.name}'
        raise NotFoundError(message, self._near(text))


def _as_integers(ids: Any) -> NDArray[Any] | None:
    """Return the ids as an array of signed integers, or None if they are anything else."""
    try:
        array = np.asarray(ids)
    except ValueError:
        return None
    return array if array.dtype.kind == "i" and array.ndim == 1 else None
