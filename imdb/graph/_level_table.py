"""The table that `imdb graph levels --output` saves: each node's distance, and its parent."""

from collections.abc import Iterator

import numpy as np

from .._arrays import Array
from .._engine.levels import Engine
from .._output.tables import Rows, Show
from ._node_ids import NodeIds
from ._relabel import Node

_ROWS_PER_BLOCK = 1 << 16


def level_table(engine: Engine, nodes: NodeIds, levels: Array) -> Rows:
    """`levels` is by index. A node's parent is the least id that is a step nearer the source."""
    ranks, ids, names = nodes.ranks, nodes.by_rank, nodes.names
    distances, parents = np.empty_like(levels), np.full(len(ids), len(ids), np.int32)
    distances[ranks] = levels
    for starts, ends in engine.arcs():
        is_step = (levels[starts] >= 0) & (levels[ends] == levels[starts] + 1)
        np.minimum.at(parents, ranks[ends[is_step]], ranks[starts[is_step]])

    def row(rank: int, show: Show) -> list[object]:
        distance, parent = distances.item(rank), parents.item(rank)
        cells: list[Node | None] = [ids[rank], distance if distance >= 0 else None]
        cells.append(ids[parent] if parent < len(ids) else None)
        if names:
            cells.append(names[rank] or None)
        return [show(cell) if isinstance(cell, str) else cell for cell in cells]

    def blocks(show: Show) -> Iterator[list[list[object]]]:
        for start in range(0, len(ids), _ROWS_PER_BLOCK):
            yield [row(rank, show) for rank in range(len(ids))[start : start + _ROWS_PER_BLOCK]]

    id_type = str if isinstance(ids, list) else int
    columns = {"node": id_type, "distance": int, "parent": id_type}
    return Rows(columns | {"name": str} if names else columns, blocks)
