"""What a format is given, and what it gives back."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from ..._arguments import as_integer, as_pair, check_choice, wrong_type
from ..._errors import InputError
from ..._io.text import TextFile
from .._relabel import Edges

FORMATS = ("edges", "bipartite", "adjacency", "metis")  # the others are never in doubt
ID_KINDS = ("integer", "text")
DIRECTED = "directions were dropped"


@dataclass(frozen=True)
class Options:
    """What the user has settled. None leaves it to the file."""

    format: str | None = None
    ids: str | None = None
    header: bool | None = None
    columns: tuple[str, str] | None = None  # headings, or numbers from 1

    @classmethod
    def checked(
        cls,
        format: str | None,
        ids: str | None,
        header: bool | None,
        columns: Sequence[str | int] | None,
    ) -> "Options":
        check_choice(format, "format", FORMATS)
        check_choice(ids, "ids", ID_KINDS)
        if header is not None and not isinstance(header, bool):
            raise wrong_type("header", "True, False or None", header)
        if columns is None:
            return cls(format, ids, header)
        if format not in (None, "edges", "bipartite"):
            raise InputError(f"--columns does not go with --format {format}")
        first, second = (
            end if isinstance(end, str) else str(as_integer(end, "a column's number", 1))
            for end in as_pair(columns, "columns", 'two columns, such as ("from", "to") or (1, 3)')
        )
        return cls(format, ids, header, (first, second))

    @property
    def shape_given(self) -> bool:
        """Has the user said what a line is? Then no format is told by its shape."""
        return bool(self.format or self.columns)


@dataclass
class Reading:
    """A file being read. The remarks and names are complete once the edges have been taken."""

    edges: Iterable[Edges]  # a node without any comes as a self-loop
    remarks: list[str] = field(default_factory=list)  # what was assumed, or left out
    text: bool = False  # ids stay text, even if all are whole numbers
    names: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Reader:
    """A format that is read from its start to its end, and so only on one machine."""

    what: str
    read: Callable[[TextFile], Reading]


def account(parts: Iterable[str]) -> str:
    """How a file was read: its format, and then the remarks."""
    return "; ".join(dict.fromkeys(parts))


def shown(text: str) -> str:
    """A line or a cell, short enough for a message."""
    return repr(text if len(text) < 60 else f"{text[:57]}...")
