"""What a format is given, and what it gives back."""

from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field
from typing import Any

from ..._arguments import as_integer, as_pair, as_switch, check_choice
from ..._choices import GRAPH_FORMATS, ID_KINDS, QUOTINGS
from ..._engine.direction import Direction
from ..._errors import Guess, InputError, use
from ..._terminal.messages import for_terminal
from .._relabel import Edges, Node, as_integers

UNNAMED = "source", "target"  # These stand for the headings of a file that has none.
IF_A_HEADER = use("if it is a header", header=True)
IF_AN_EDGE = use("if it is an edge", header=False)
NAME_THE_ENDS = use("to name the ends", columns=["A", "B"])
AS_EDGES = use("if a row is one edge, between nodes of one kind", format="edges")
AS_BIPARTITE = use("if the ends are of two kinds, each with its own ids", format="bipartite")
AS_ADJACENCY = use("if a line is a node and its neighbours", format="adjacency")
AS_MATRIX = use("if it is a matrix", format="matrix")
WEIGHTED = Guess("any weights were ignored")
KEPT_AS_WRITTEN = Guess(
    "the ids are text, since some are beyond 64 bits or differ only by zeros in front, as 007 and 7"
)


@dataclass(frozen=True)
class GraphOptions:
    """What the user has settled. None leaves it to the file. A column is a heading or a number."""

    format: str | None = None
    ids: str | None = None
    header: bool | None = None
    columns: tuple[str, str] | None = None
    quoting: str | None = None
    directed: bool | None = None

    @classmethod
    def checked(
        cls, format: Any, ids: Any, header: Any, columns: Any, quoting: Any, directed: Any
    ) -> "GraphOptions":
        check_choice(format, "format", GRAPH_FORMATS)
        check_choice(quoting, "quoting", QUOTINGS)
        check_choice(ids, "ids", ID_KINDS)
        header, directed = as_switch(header, "header"), as_switch(directed, "directed")
        if columns is None:
            return cls(format, ids, header, None, quoting, directed)
        if format not in (None, "edges", "bipartite"):
            raise InputError(f"the format {format} has no columns to choose")
        first, second = (
            end if isinstance(end, str) else str(as_integer(end, "a column's number", 1))
            for end in as_pair(columns, "columns", 'two columns, such as ("from", "to") or (1, 3)')
        )
        return cls(format, ids, header, (first, second), quoting, directed)


@dataclass(frozen=True)
class Sides:
    """The ids of two kinds of node as the file has them, and what keeps the second's apart."""

    headings: tuple[str, str]
    ids: tuple[Container[Node], Container[Node]]
    shift: int = 0

    def node(self, side: int, id: Node) -> Node:
        """Return the node that an id of one side became."""
        if isinstance(id, int):
            return id + self.shift * side
        return f"{id} ({self.headings[1]})" if side and id in self.ids[0] else id


@dataclass
class EdgeStream:
    """A file that is being read. Its other fields are complete once its edges are taken.

    A node with no edge comes as a self-loop. With `text`, ids stay text even if all are numbers.
    Where a file has edges of both kinds, each undirected one comes as a link each way.
    """

    edges: Iterable[Edges]
    remarks: list[str] = field(default_factory=list)
    text: bool = False
    names: dict[str, str] = field(default_factory=dict)
    sides: Sides | None = None
    direction: Direction = field(default_factory=Direction)


@dataclass(frozen=True)
class WholeFile:
    """The plan for a format that is read from start to end on one machine."""

    what: str
    read: Callable[[], EdgeStream]
    has_two_kinds: bool = False


def with_labels_as_ids(pairs: list[tuple[str, str]], stream: EdgeStream) -> EdgeStream:
    """Pajek and GML number their nodes in order, and keep a node's own number in its label."""
    labels = stream.names
    complete = all(id in labels for pair in pairs for id in pair)
    if not complete or list(labels) == list(labels.values()) or not as_integers(labels.values()):
        return stream
    edges = [(labels[a], labels[b]) for a, b in pairs]
    remarks = [*stream.remarks, "the labels are numbers, so they are the ids"]
    return EdgeStream([edges], remarks, direction=stream.direction)


def with_reverses(
    pairs: list[tuple[str, str]], two_way: list[tuple[str, str]], has_one_way: bool
) -> list[tuple[str, str]]:
    """Return the pairs, and if the file has both kinds of edge, the reverse of each two-way one."""
    return pairs + [(b, a) for a, b in two_way] if has_one_way else pairs


def describe(what: str, remarks: Iterable[str]) -> str:
    """Say on one line of a terminal how a file was read."""
    return "; ".join(map(for_terminal, dict.fromkeys([what, *remarks])))
