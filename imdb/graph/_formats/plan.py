"""What a format is given, and what it gives back."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from ..._arguments import as_integer, as_pair, check_choice, wrong_type
from ..._choices import GRAPH_FORMATS, ID_KINDS
from ..._errors import Guess, InputError, use
from ..._terminal.messages import for_terminal
from .._relabel import Edges, as_integers

IF_A_HEADER = use("if it is a header", header=True)
IF_AN_EDGE = use("if it is an edge", header=False)
NAME_THE_ENDS = use("to name the ends", columns=["A", "B"])
DIRECTED = Guess("directions were dropped")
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

    @classmethod
    def checked(cls, format: Any, ids: Any, header: Any, columns: Any) -> "GraphOptions":
        check_choice(format, "format", GRAPH_FORMATS)
        check_choice(ids, "ids", ID_KINDS)
        if header is not None and not isinstance(header, bool):
            raise wrong_type("header", "True, False or None", header)
        if columns is None:
            return cls(format, ids, header)
        if format not in (None, "edges", "bipartite"):
            raise InputError(f"the format {format} has no columns to choose")
        first, second = (
            end if isinstance(end, str) else str(as_integer(end, "a column's number", 1))
            for end in as_pair(columns, "columns", 'two columns, such as ("from", "to") or (1, 3)')
        )
        return cls(format, ids, header, (first, second))


@dataclass
class EdgeStream:
    """A file that is being read. Its remarks and names are complete once its edges are taken.

    A node with no edge comes as a self-loop. With `text`, ids stay text even if all are numbers.
    """

    edges: Iterable[Edges]
    remarks: list[str] = field(default_factory=list)
    text: bool = False
    names: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class WholeFile:
    """The plan for a format that is read from start to end, as `read(file, *settings)`."""

    what: str
    read: Callable[..., EdgeStream]
    settings: tuple[object, ...] = ()


def with_labels_as_ids(pairs: list[tuple[str, str]], stream: EdgeStream) -> EdgeStream:
    """Pajek and GML number their nodes in order, and keep a node's own number in its label."""
    labels = stream.names
    complete = all(id in labels for pair in pairs for id in pair)
    differ = any(id != label for id, label in labels.items())
    if not (complete and differ) or as_integers(labels.values()) is None:
        return stream
    edges = [(labels[a], labels[b]) for a, b in pairs]
    return EdgeStream([edges], [*stream.remarks, "the labels are numbers, so they are the ids"])


def describe(what: str, remarks: Iterable[str]) -> str:
    """Say on one line of a terminal how a file was read."""
    return "; ".join(map(for_terminal, dict.fromkeys([what, *remarks])))
