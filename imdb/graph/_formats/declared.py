"""The counts that a file declares, and checking the file against them."""

from dataclasses import dataclass

from ..._errors import Guess, InputError, use
from ..._ids import MAX_ID
from ..._terminal.messages import plural

# A count costs nothing to write, so the nodes that it alone can make are limited.
_FREE_NODES = 1 << 18
_NODES_FOR_EACH_EDGE = 8


@dataclass(frozen=True)
class Declared:
    """In a bipartite graph, `nodes` counts the first column's nodes and `others` the second's.

    `least` is 0 where the file may count from 0 or from 1. With `both_ways`, an edge may be counted
    once and listed twice, or the reverse.
    """

    line: int
    edges: int | None = None
    nodes: int | None = None
    others: int | None = None
    bipartite: bool = False
    least: int = 1
    both_ways: bool = False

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
        cause = f"{plural(self.edges or 0, 'edge')} declared, but the file has {edges:,}"
        advice = use("if it is not cut off or damaged", format="edges")
        raise InputError(cause, file=name, line=self.line, advice=[advice])

    def all_nodes(self, edges: int, has_zero: bool, remarks: list[str]) -> range:
        """Return the nodes that exist even if no edge touches them."""
        count = (self.nodes or 0) + (self.others or 0)
        if count > _FREE_NODES + _NODES_FOR_EACH_EDGE * edges:
            remarks.append(Guess(f"of {count:,} nodes declared, those with no edge were left out"))
            return range(0)
        return range(count) if has_zero else range(1, count + 1)
