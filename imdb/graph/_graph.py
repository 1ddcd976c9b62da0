"""Graph: any undirected graph, under its own ids."""

from __future__ import annotations

import os
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from typing import Any
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from .._arguments import PathLike, as_file_name, as_iterable, as_pairs, as_text, wrong_type
from .._engine.bidirectional import BidirectionalSearch
from .._engine.diameter import DiameterSearch
from .._engine.folded import totals_from
from .._engine.levels import BreadthFirstSearch, Center, Engine, pointer
from .._engine.packed import BAD_NEIGHBOUR, Packed, check_output
from .._engine.separation import Separation, measure_separation
from .._errors import InputError, NotFoundError
from .._output.files import new_file
from .._system.forks import cached_attribute
from .._system.mapped import Buffer, map_file
from .._system.threads import thread_count
from .._tables.containers import Opener
from .._tables.magic import storage_of
from .._tables.workspace import Workspace
from .._terminal.messages import plural
from . import _read
from ._formats.plan import GraphOptions
from ._from_objects import pack_object
from ._relabel import Node, as_node, loops, pack

_ID_TYPES = (int, str, np.integer)
_NOTHING: tuple[Node, ...] = ()


class Graph:
    """An undirected graph with integer or text ids. It never changes, and threads may share it.

    Self-loops and repeated edges are dropped. Pickling it copies the whole packed graph.

    Args:
        edges: Pairs of ids, all integers or all text; an integer array of two columns; a pandas or
            Polars frame with a row for each edge; a NetworkX graph; or an open database, whose
            actors are joined to their films, with ids such as `"Heat" (1995)`.
    """

    def __init__(self, edges: Iterable[tuple[Node, Node]] | Any) -> None:
        self._open(pack_object(edges), "the graph")

    @classmethod
    def read(
        cls,
        path: PathLike,
        *,
        names: PathLike | None = None,
        format: str | None = None,
        ids: str | None = None,
        header: bool | None = None,
        columns: Sequence[str | int] | None = None,
        quoting: str | None = None,
        input_encoding: str | None = None,
        progress: bool = False,
    ) -> Graph:
        """Open a packed graph, or read a table, an edge list or a file of another graph format.

        Args:
            path: The file, or "-" for standard input.
            names: A file with an id and a name on each line.
            format: "edges", "bipartite", "adjacency" or "metis", if the file should not decide.
            ids: "integer" or "text", likewise.
            header: Whether the first line is a header, likewise.
            columns: The two that hold an edge's ends, by heading or by number from 1.
            quoting: "csv" if quotes are syntax, or "none" if they are part of the ids.
            input_encoding: The encoding of text that is not Unicode, such as "cp1252".
            progress: Show progress, and how the file was read, on stderr. Without it, anything
                that was left out or renumbered is raised as a GuessWarning.
        """
        options = GraphOptions.checked(format, ids, header, columns, quoting)
        path = as_file_name(path, "path")
        names = None if names is None else as_file_name(names, "names")
        with Workspace() as space:
            opener = Opener(space, input_encoding)
            file = opener.find(path)
            if storage_of(file.start()) == "packed graph":
                if names is not None:
                    raise InputError("a packed graph gets its names when it is packed", file=path)
                return cls._of(map_file(file.path).data, file.name)
            part = opener.only_part(path, file)
            named = None if names is None else opener.only_part(names)
            data = _read.read(part, named, options, progress)
        given = [each for each in (path, names) if each is not None]
        return cls._of(data, part.name, [x if x == "-" else os.path.abspath(x) for x in given])

    @classmethod
    def from_scipy(cls, matrix: Any) -> Graph:
        """The graph of nodes 0 to n - 1 that has an edge for each finite entry but a zero.

        Args:
            matrix: A matrix, sparse or not. If it is not square, its columns are further nodes,
                numbered after its rows.
        """
        if len(getattr(matrix, "shape", ())) != 2 or not hasattr(matrix, "nonzero"):
            raise wrong_type("matrix", "a SciPy or NumPy matrix", matrix)
        rows, columns = matrix.shape
        first_column = 0 if rows == columns else rows
        edges = _finite_entries(matrix) + np.array([0, first_column])
        return cls._of(pack([edges, loops(range(first_column + columns))]), "the graph")

    def to_scipy(self) -> Any:
        """A symmetric `scipy.sparse.csr_array` of ones, in the order of `nodes`."""
        from scipy.sparse import csr_array

        packed = self._engine.packed
        if packed["neighbours"].max(initial=0) >= max(len(self), 1):
            raise packed.damaged(BAD_NEIGHBOUR)
        columns = self._ranks[packed["neighbours"]]
        indptr = packed["indptr"].astype(np.int32 if len(columns) < 2**31 else np.int64)
        matrix = csr_array((np.ones(len(columns)), columns, indptr), (len(self), len(self)))
        matrix = matrix[self._indexes]
        matrix.sort_indices()
        return matrix

    def to_networkx(self) -> Any:
        """A `networkx.Graph` with the same ids. A node's name is its attribute `label`."""
        import networkx

        graph: Any = networkx.Graph()
        graph.add_nodes_from(self._ids)
        graph.add_edges_from(self.edges())
        labels = {self._ids[rank]: name for rank, name in enumerate(self._names) if name}
        networkx.set_node_attributes(graph, labels, "label")
        return graph

    def save(self, path: PathLike, *, force: bool = False) -> None:
        """Write the packed file, which `read` maps instead of parsing.

        Args:
            path: The file to write.
            force: Replace it if it exists, unless the graph was parsed from it.
        """
        check_output(path := as_file_name(path, "path"), force, self._sources)
        with new_file(path, force=force) as written:
            written.write_bytes(self._engine.packed.data)

    @cached_attribute
    def nodes(self) -> NDArray[np.int64] | list[str]:
        """The ids in order: an array if they are integers, and a list if they are text."""
        packed = self._engine.packed
        integers = len(packed["integer_ids"]) == len(self)
        return packed["integer_ids"] if integers else packed.texts("text_ids")

    @property
    def edge_count(self) -> int:
        """How many edges there are."""
        return len(self._engine.packed["neighbours"]) // 2

    def edges(self) -> Iterator[tuple[Node, Node]]:
        """Each edge once, the lesser id first."""
        for rank, index in enumerate(self._indexes):
            others = np.sort(self._ranks[self._engine.neighbours(index)])
            yield from ((self._ids[rank], self._ids[other]) for other in others[others > rank])

    def name(self, node: Node) -> str | None:
        """What the names file calls a node, if anything.

        Args:
            node: Its id.
        """
        rank = self._rank(node)
        return self._names[rank] or None if self._names else None

    def find(self, text: str) -> Node:
        """The node with this id, or else with this name, in any letter case.

        Args:
            text: An id or a name, as a person typed it.
        """
        text = str(text) if isinstance(text, int | np.integer) else as_text(text, "text")
        for spelling in (text, normalize("NFC", text), normalize("NFD", text)):
            if (id := as_node(spelling, integers=not isinstance(self.nodes, list))) in self:
                return id
        wanted = normalize("NFC", text).strip().casefold()
        names = [name.strip().casefold() for name in self._names] if wanted else []
        matches = [self._ids[rank] for rank, name in enumerate(names) if name == wanted]
        if len(matches) > 1:
            ids = ", ".join(map(str, matches[:10]))
            raise InputError(f'several nodes are named "{text}"; give one of their ids: {ids}')
        if matches:
            return matches[0]
        close = [self._names[rank] for rank, name in enumerate(names) if wanted in name]
        raise NotFoundError(f'no node "{text[:300]}" in {self._engine.packed.name}', close[:5])

    def levels(self, source: Node, *, threads: int | None = None) -> NDArray[np.int32]:
        """Each node's distance from the source, in the order of `nodes`; -1 if unreachable.

        Args:
            source: A node's id.
            threads: How many to use; by default, one for each core.
        """
        return self._engine.levels(self._index(source), threads).take(self._indexes)

    def center(self, source: Node, *, threads: int | None = None) -> Center:
        """How many nodes lie at each distance from the source.

        Args:
            source: A node's id.
            threads: How many to use; by default, one for each core.
        """
        counts = BreadthFirstSearch(self._engine, threads).run(self._index(source))
        return Center(counts, len(self) - sum(counts))

    def mean_distances(
        self, sources: Iterable[Node], *, threads: int | None = None
    ) -> NDArray[np.float64]:
        """`center(source).mean` for each source, searching from hundreds of them at once.

        Each mean is over the nodes that the source reaches, including itself at distance 0.

        Args:
            sources: Nodes' ids.
            threads: How many to use; by default, one for each core.
        """
        is_array = isinstance(sources, np.ndarray) and sources.ndim == 1
        ids = sources if is_array else list(as_iterable(sources, "sources", "a list of ids"))
        totals = totals_from(self._engine, self._indexes_of(ids), threads)
        means: NDArray[np.float64] = totals.sums / totals.reached
        return means

    def separation(
        self, *, exact: bool = False, threads: int | None = None, progress: bool = False
    ) -> Separation[Node]:
        """How far apart the nodes of the largest component are, over all its pairs.

        Args:
            exact: Count every pair, however long that takes. Otherwise, the counts come from a
                sample if that would take more than about ten seconds.
            threads: How many to use; by default, one for each core.
            progress: Show how far it has got, on stderr.
        """

        def ids_of(*indexes: int) -> tuple[Node, Node]:
            first, second = sorted(self._ranks[list(indexes)])
            return self._ids[first], self._ids[second]

        return measure_separation(self._engine, ids_of, exact, threads, progress)

    def diameter(self, *, threads: int | None = None) -> int:
        """The greatest distance in the largest component, exactly, without counting the pairs.

        Args:
            threads: How many to use; by default, one for each core.
        """
        components = self._engine.components(threads)
        return DiameterSearch(self._engine, components, threads).run().distance if len(self) else 0

    def path(
        self,
        source: Node,
        target: Node,
        *,
        avoid: Iterable[Node] = _NOTHING,
        threads: int | None = None,
    ) -> list[Node] | None:
        """A shortest path, with both ends. Walking back from the target, it takes the least ids.

        Args:
            source: The id to start from.
            target: The id to reach. If it cannot be reached, the answer is None.
            avoid: Ids that the path may not pass through. A single id stands for a list of one.
                To avoid the source or the target is an InputError.
            threads: Has no effect: a search from both ends is too brief to share out.
        """
        if threads is not None:
            thread_count(threads)
        ends = self._index(source), self._index(target)
        avoided = [] if avoid is _NOTHING else self._avoided(avoid, ends)
        ranks = self._pairs.path(*ends, self._ranks_pointer, avoided)
        return None if ranks is None else list(map(self._ids.__getitem__, ranks))

    def distances(
        self, pairs: Iterable[tuple[Node, Node]] | NDArray[Any], *, threads: int | None = None
    ) -> NDArray[np.int32]:
        """The distance between each pair, as an array, with -1 for no path.

        An unknown id raises NotFoundError, which names its row, counting from 0.

        Args:
            pairs: Pairs of ids; or an array or a data frame of two columns.
            threads: How many to use; by default, one for each core.
        """
        indexes = self._indexes_of(as_pairs(pairs, "pairs", "two ids"), ids_per_row=2)
        return self._pairs.distances(indexes.reshape(-1, 2), threads)

    def __len__(self) -> int:
        return len(self._indexes)

    def __contains__(self, node: object) -> bool:
        return isinstance(node, _ID_TYPES) and self._find_rank(node) is not None

    def __repr__(self) -> str:
        return f"<Graph: {plural(len(self), 'node')}, {plural(self.edge_count, 'edge')}>"

    def __getstate__(self) -> tuple[Buffer, str, Sequence[str]]:
        return bytes(self._engine.packed.data), self._engine.packed.name, self._sources

    def __setstate__(self, state: tuple[Buffer, str, Sequence[str]]) -> None:
        self._open(*state)

    @classmethod
    def _of(cls, data: Buffer, name: str, sources: Sequence[str] = ()) -> Graph:
        graph = cls.__new__(cls)
        graph.__setstate__((data, name, sources))
        return graph

    def _open(self, data: Buffer, name: str, sources: Sequence[str] = ()) -> None:
        self._sources = sources  # the files that it was parsed from
        self._engine = Engine(packed := Packed(data, name))
        self._pairs = BidirectionalSearch(self._engine)
        self._indexes: NDArray[np.uint32] = packed["indexes"]
        if len(self._indexes) != self._engine.nodes or packed.split or len(packed["weights"]):
            raise InputError("this is a file from the cache, not a graph of its own", file=name)

    @cached_attribute
    def _names(self) -> list[str]:
        packed = self._engine.packed
        return packed.texts("names") if len(packed["names"]) else []

    @cached_attribute
    def _ranks(self) -> NDArray[np.int32]:
        """For each index in the engine's arrays, the node's rank in `nodes`."""
        ranks = np.zeros(len(self), np.int32)
        ranks[self._indexes] = np.arange(len(self))
        return ranks

    @cached_attribute
    def _ranks_pointer(self) -> Any:
        return pointer(self._ranks, "int32_t")

    @cached_attribute
    def _ids(self) -> Sequence[Node]:
        """`nodes`, in a form whose items are Python's own integers, and quick to get at."""
        return self.nodes if isinstance(self.nodes, list) else self.nodes.data

    def _find_rank(self, node: Any) -> int | None:
        ids: Sequence[Any] = self._ids
        if isinstance(node, str) != isinstance(ids, list):
            return None
        if type(node) is int and 0 <= node < len(ids) and ids[node] == node:  # as is common
            return node
        rank = bisect_left(ids, node)
        return rank if rank < len(ids) and ids[rank] == node else None

    def _rank(self, node: Node) -> int:
        if not isinstance(node, _ID_TYPES):
            raise wrong_type("a node", "its id: an integer or a string", node)
        rank = self._find_rank(node)
        if rank is None:
            raise NotFoundError(f"no node {node!r} in {self._engine.packed.name}")
        return rank

    def _index(self, node: Node) -> int:
        return self._indexes.item(self._rank(node))

    def _indexes_of(self, ids: Any, ids_per_row: int | None = None) -> NDArray[np.uint32]:
        """Return the indexes of many ids. If they are rows of a table, an error names the row."""
        nodes, indexes = self.nodes, np.zeros(len(ids), np.uint32)
        unsure: Iterable[int] = range(len(ids))
        if len(nodes) and not isinstance(nodes, list) and (given := _as_integers(ids)) is not None:
            ranks = nodes.searchsorted(given).clip(max=len(nodes) - 1)
            indexes, unsure = self._indexes[ranks], np.flatnonzero(nodes[ranks] != given).tolist()
        for at in unsure:
            try:
                indexes[at] = self._index(ids[at])
            except NotFoundError as error:
                if ids_per_row is None:
                    raise
                raise NotFoundError(f"row {at // ids_per_row}: {error}") from None
        return indexes

    def _avoided(self, avoid: object, ends: tuple[int, int]) -> list[int]:
        if avoid is None:
            return []
        ids = [avoid] if isinstance(avoid, _ID_TYPES) else avoid
        indexes = list(map(self._index, as_iterable(ids, "avoid", "a list of ids")))
        for end in set(ends).intersection(indexes):
            node = self._ids[self._ranks[end]]
            raise InputError(f"cannot avoid {node}, which is one end of the path")
        return indexes


def _finite_entries(matrix: Any) -> NDArray[np.int64]:
    """Return the row and the column of each entry that is not zero, infinite or NaN."""
    if hasattr(matrix, "tocoo"):
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
        places, values = np.column_stack((entries.row, entries.col)), entries.data
    else:
        dense = np.asarray(matrix)
        places = np.argwhere(dense)
        values = dense[places[:, 0], places[:, 1]]
    if values.dtype.kind == "O":
        values = values.astype(float)
    kept: NDArray[np.int64] = places[np.isfinite(values) & (values != 0)].astype(np.int64)
    return kept


def _as_integers(ids: Any) -> NDArray[Any] | None:
    """Return the ids as an array of signed integers, or None if they are anything else."""
    try:
        array = np.asarray(ids)
    except ValueError:
        return None
    return array if array.dtype.kind == "i" and array.ndim == 1 else None
