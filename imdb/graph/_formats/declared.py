"""The counts that a file declares, and checking the file against them."""

from dataclasses import dataclass

from ..._errors import InputError
from ..._io.ids import MAX_ID
from ..._io.messages import plural

# A count costs nothing to write, so the nodes that it alone can make are limited.
_FREE_NODES = 1 << 18
_NODES_FOR_EACH_EDGE = 8


@dataclass(frozen=True)
class Declared:
    line: int
    edges: int | None = None
    nodes: int | None = None  # in a bipartite graph, those of the first column
    others: int | None = None  # and those of the second
    bipartite: bool = False  # each column numbers its own nodes
    least: int = 1  # 0 where the file may count from 0 or from 1
    both_ways: bool = False  # an edge may be counted once and listed twice, or the reverse

    @property
    def greatest(self) -> tuple[int, int]:
        """The greatest id that each end may have."""
        first, second = self.nodes, self.others if self.bipartite else self.nodes
        return MAX_ID // 2 if first is None else first, MAX_ID // 2 if second is None else second

    def check(self, name: str, edges: int) -> None:
        if self.edges in (None, edges):
            return
        if self.edges and self.both_ways and (self.edges == 2 * edges or edges == 2 * self.edges):
            return
        raise InputError(
            f"{name}, line {self.line}: {plural(self.edges or 0, 'edge')} declared, but the file "
            f"has {edges:,}. If it is not cut off or damaged, read it as it is with --format edges"
        )

    def all_nodes(self, edges: int, has_zero: bool, remarks: list[str]) -> range:
        """The nodes that exist even if no edge touches them."""
        count = (self.nodes or 0) + (self.others or 0)
        if count > _FREE_NODES + _NODES_FOR_EACH_EDGE * edges:
            remarks.append(f"of the {count:,} nodes declared, those with no edge were left out")
            return range(0)
        return range(count) if has_zero else range(1, count + 1)
