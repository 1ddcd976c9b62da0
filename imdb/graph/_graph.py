"""Graph: any graph, under its own ids."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arguments import (
    PathLike,
    as_file_name,
    as_iterable,
    as_pairs,
    as_switch,
)
from .._engine.bidirectional import BidirectionalSearch
from .._engine.centrality import Columns, measure_centrality
from .._engine.folded import totals_from
from .._engine.levels import BreadthFirstSearch, Center, Engine
from .._engine.packed import Packed, check_output
from .._engine.pair_distances import pair_distances
from .._engine.separation import Separation, diameter_search, measure_separation
from .._errors import InputError
from .._output.files import new_file
from .._output.tables import Rows
from .._system.mapped import Buffer
from .._system.threads import thread_count
from .._tables.containers import Opener
from .._tables.magic import storage_of
from .._tables.workspace import Workspace
from .._terminal.messages import plural
from . import _read
from ._formats.plan import GraphOptions
from ._from_objects import pack_matrix, pack_object
from ._level_table import level_table
from ._node_ids import ID_TYPES, NodeIds
from ._paths import GraphPaths, WaysBack
from ._relabel import Node

_NOTHING: tuple[Node, ...] = ()


class Graph:
    """A graph with integer or text ids. It never changes, and threads may share it.

    Self-loops and repeated edges are dropped. Pickling it copies the whole packed graph.

    Args:
        edges: Pairs of ids, all integers or all text; an integer array of two columns; a pandas or
            Polars frame with a row for each edge; a NetworkX graph; or an open database, whose
            actors are joined to their films, with ids such as `"Heat" (1995)`.
        directed: Whether each edge leads only from its first end to its second. By default, pairs
            do not, a NetworkX graph says, and a frame is judged by its links as a file is.
    """

    def __init__(
        self, edges: Iterable[tuple[Node, Node]] | Any, *, directed: bool | None = None
    ) -> None:
        self._open(pack_object(edges, as_switch(directed, "directed")), "the graph")

    @classmethod
    def read(
        cls,
        path: PathLike,
        *,
        names: PathLike | None = None,
        directed: bool | None = None,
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
            directed: Whether each link leads only from its first end to its second. By default
                the file says, or its links show it; if neither, that is an InputError.
            format: "edges", "bipartite", "adjacency", "matrix" or "metis", if the file should not
                decide.
            ids: "integer" or "text", likewise.
            header: Whether the first line is a header, likewise.
            columns: The two that hold an edge's ends, by heading or by number from 1.
            quoting: "csv" if quotes are syntax, or "none" if they are part of the ids.
            input_encoding: The encoding of text that is not Unicode, such as "cp1252".
            progress: Show progress, and how the file was read, on stderr. Without it, anything
                that was left out or renumbered is raised as a GuessWarning.
        """
        options = GraphOptions.checked(format, ids, header, columns, quoting, directed)
        path = as_file_name(path, "path")
        names = None if names is None else as_file_name(names, "names")
        with Workspace() as space:
            opener = Opener(space, input_encoding)
            file = opener.find(path)
            if storage_of(file.start()) == "packed graph":
                if names is not None:
                    raise InputError("a packed graph gets its names when it is packed", file=path)
                return cls._of(_read.open_packed(file.path, file.name, directed), file.name)
            part = opener.only_part(path, file)
            named = None if names is None else opener.only_part(names)
            data = _read.read(part, named, options, progress)
        given = [each for each in (path, names) if each is not None]
        return cls._of(data, part.name, [x if x == "-" else os.path.abspath(x) for x in given])

    @classmethod
    def from_scipy(cls, matrix: Any, *, directed: bool | None = None) -> Graph:
        """The graph of nodes 0 to n - 1 that has an edge for each finite entry but a zero.

        Args:
            matrix: A matrix, sparse or not. If it is not square, its columns are further nodes,
                numbered after its rows.
            directed: Whether an entry leads only from its row to its column. By default it does
                in a square matrix whose edges are not symmetric.
        """
        return cls._of(pack_matrix(matrix, as_switch(directed, "directed")), "the graph")

    def to_scipy(self) -> Any:
        """A `scipy.sparse.csr_array` in the order of `nodes`: 1 where a row leads to a column."""
        from scipy.sparse import csr_array

        engine = self._engine
        columns = self._ids.ranks[engine.checked(engine.neighbours)]
        indptr = engine.indptr.astype(np.int32 if len(columns) < 2**31 else np.int64)
        matrix = csr_array((np.ones(len(columns)), columns, indptr), (len(self), len(self)))
        matrix = matrix[self._ids.indexes]
        matrix.sort_indices()
        return matrix

    def to_networkx(self) -> Any:
        """A `networkx.Graph` or `DiGraph` with the same ids, and each name as a `label`."""
        import networkx

        graph: Any = networkx.DiGraph() if self.directed else networkx.Graph()
        graph.add_nodes_from(self._ids.by_rank)
        graph.add_edges_from(self.edges())
        labels = {
            self._ids.by_rank[rank]: name for rank, name in enumerate(self._ids.names) if name
        }
        networkx.set_node_attributes(graph, labels, "label")
        return graph

    def save(self, path: PathLike, *, force: bool = False) -> None:
        """Write the packed file, which `read` maps instead of parsing.

        Args:
            path: The file to write.
            force: Replace it if it exists, unless the graph was parsed from it.
        """
        check_output(path := as_file_name(path, "path"), force, self._sources)
        with new_file(path, force=force) as written, written.open("wb") as file:
            self._engine.packed.write(file)

    @property
    def nodes(self) -> NDArray[np.int64] | list[str]:
        """The ids in order: an array if they are integers, and a list if they are text."""
        return self._ids.nodes

    @property
    def directed(self) -> bool:
        """Whether each edge leads only one way."""
        return self._engine.directed

    @property
    def edge_count(self) -> int:
        """How many edges there are. In a directed graph, a link and its reverse are two."""
        arcs = len(self._engine.neighbours)
        return arcs if self.directed else arcs // 2

    def edges(self) -> Iterator[tuple[Node, Node]]:
        """Each edge once: the way that it points, or if undirected, the lesser id first."""
        for rank, index in enumerate(self._ids.indexes):
            others = np.sort(self._ids.ranks[self._engine.neighbours_of(index)])
            for other in others if self.directed else others[others > rank]:
                yield self._ids.by_rank[rank], self._ids.by_rank[other]

    def name(self, node: Node) -> str | None:
        """What the names file calls a node, if anything.

        Args:
            node: Its id.
        """
        rank = self._ids.rank(node)
        if not self._ids.names:
            return None
        return self._ids.names[rank] or None

    def find(self, text: str) -> Node:
        """The node with this id, or else with this name, in any letter case.

        If there is none, the NotFoundError has near ids and names as its `suggestions`.

        Args:
            text: An id or a name, as a person typed it.
        """
        return self._ids.find(text)

    def levels(
        self, source: Node, *, reverse: bool = False, threads: int | None = None
    ) -> NDArray[np.int32]:
        """Each node's distance from the source, in the order of `nodes`; -1 if unreachable.

        Args:
            source: A node's id.
            reverse: Give each node's distance to it instead.
            threads: How many to use; by default, one for each core.
        """
        return self._along(reverse).levels(self._ids.index(source), threads).take(self._ids.indexes)

    def center(self, source: Node, *, reverse: bool = False, threads: int | None = None) -> Center:
        """How many nodes lie at each distance from the source.

        Args:
            source: A node's id.
            reverse: Count the distances to it instead.
            threads: How many to use; by default, one for each core.
        """
        counts = BreadthFirstSearch(self._along(reverse), threads).run(self._ids.index(source))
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
        totals = totals_from(self._engine, self._ids.indexes_of(ids), threads)
        means: NDArray[np.float64] = totals.sums / totals.reached
        return means

    def centrality(
        self, *, betweenness: bool = False, threads: int | None = None, progress: bool = False
    ) -> Columns:
        """Every node's measures, exactly, as a dict of columns in the order of `nodes`.

        They are `node`, its `name` if there are names, `component`, `degree`, `closeness`,
        `harmonic` and `eccentricity`. The definitions and scaling are NetworkX's.

        Args:
            betweenness: Add that column, which takes up to 50 times as long as the rest.
            threads: How many to use; by default, one for each core.
            progress: Show how far it has got, on stderr.
        """
        table: Columns = {"node": self.nodes.copy()}
        if self._ids.names:
            table["name"] = [name or None for name in self._ids.names]
        indexes = self._ids.indexes
        return table | measure_centrality(self._engine, indexes, betweenness, threads, progress)

    def separation(
        self, *, exact: bool = False, threads: int | None = None, progress: bool = False
    ) -> Separation[Node]:
        """How far apart the nodes of the largest component are, over all its pairs.

        In a directed graph, those are the ordered pairs of the largest strong component.

        Args:
            exact: Count every pair, however long that takes. Otherwise, the counts come from a
                sample if that would take more than about ten seconds.
            threads: How many to use; by default, one for each core.
            progress: Show how far it has got, on stderr.
        """

        def ids_of(*indexes: int) -> tuple[Node, Node]:
            ranks = self._ids.ranks[list(indexes)].tolist()
            first, second = ranks if self.directed else sorted(ranks)
            return self._ids.by_rank[first], self._ids.by_rank[second]

        return measure_separation(self._engine, ids_of, exact, threads, progress)

    def diameter(self, *, threads: int | None = None) -> int:
        """The diameter that `separation` gives, exactly, without counting the pairs.

        Args:
            threads: How many to use; by default, one for each core.
        """
        components = self._engine.components(threads)
        return diameter_search(self._engine, components, threads).run().distance if len(self) else 0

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
        ids = self._ids
        start, end = ids.index(source), ids.index(target)
        avoided = None if avoid is _NOTHING else ids.avoided(avoid, (start, end))
        path: list[Any] | None = self._pairs.path(start, end, ids.ranks_pointer, avoided)
        if path:
            by_rank = ids.by_rank
            for step, rank in enumerate(path):
                path[step] = by_rank[rank]
        return path

    def all_paths(
        self, source: Node, target: Node, *, avoid: Iterable[Node] = _NOTHING
    ) -> GraphPaths:
        """Every shortest path, as a sequence with their `count`. It is empty if there is none.

        Args:
            source: The id to start from.
            target: The id to reach.
            avoid: As for `path`.
        """
        ends = self._ids.index(source), self._ids.index(target)
        between = self._pairs.between(*ends, self._ids.avoided(avoid, ends))
        return GraphPaths(self._ids.by_rank, WaysBack(self._engine, self._ids.ranks, ends, between))

    def distances(
        self, pairs: Iterable[tuple[Node, Node]] | NDArray[Any], *, threads: int | None = None
    ) -> NDArray[np.int32]:
        """The distance from the first of each pair to the second, as an array, with -1 for no path.

        An unknown id raises NotFoundError, which names its row, counting from 0.

        Args:
            pairs: Pairs of ids; or an array or a data frame of two columns.
            threads: How many to use; by default, one for each core.
        """
        if isinstance(pairs, np.ndarray) and pairs.dtype.kind == "i" and pairs.shape[1:] == (2,):
            ids: Any = np.asarray(pairs).ravel()
        else:
            ids = as_pairs(pairs, "pairs", "two ids")
        indexes = self._ids.indexes_of(ids, ids_per_row=2)
        return pair_distances(self._pairs, indexes.reshape(-1, 2), threads)

    def __len__(self) -> int:
        return len(self._ids.indexes)

    def __contains__(self, node: object) -> bool:
        return isinstance(node, ID_TYPES) and self._ids.find_rank(node) is not None

    def __repr__(self) -> str:
        edges = plural(self.edge_count, "directed edge" if self.directed else "edge")
        return f"<Graph: {plural(len(self), 'node')}, {edges}>"

    def __getstate__(self) -> tuple[Buffer, str, Sequence[str]]:
        return bytes(self._engine.packed.data), self._engine.packed.name, self._sources

    def __setstate__(self, state: tuple[Buffer, str, Sequence[str]]) -> None:
        self._open(*state)
        self._engine.packed.verify()

    @classmethod
    def _of(cls, data: Buffer, name: str, sources: Sequence[str] = ()) -> Graph:
        graph = cls.__new__(cls)
        graph._open(data, name, sources)  # noqa: SLF001
        return graph

    def _open(self, data: Buffer, name: str, sources: Sequence[str] = ()) -> None:
        self._sources = sources  # the files that it was parsed from
        self._engine = Engine(packed := Packed(data, name))
        self._pairs = BidirectionalSearch(self._engine)
        self._ids = NodeIds(packed)
        if len(self._ids.indexes) != self._engine.nodes or packed.split or len(packed["weights"]):
            raise InputError("this is a file from the cache, not a graph of its own", file=name)

    def _along(self, reverse: bool) -> Engine:
        return self._engine.reversed if reverse else self._engine


def level_table_of(graph: Graph, source: Node, reverse: bool, threads: int | None) -> Rows:
    """Return each node's distance and parent, as the command line saves them."""
    engine, ids = graph._along(reverse), graph._ids  # noqa: SLF001
    return level_table(engine, ids, engine.levels(ids.index(source), threads))
